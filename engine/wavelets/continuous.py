"""The continuous wavelet transform, normalised as in Torrence and Compo (1998)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import fft

from .. import timeaxis
from ..account import Parts
from ..account.checks import account_of, mean_function_residuals
from ..inputs.errors import InputError, require_whole
from ..inputs.series import FloatArray, SeriesLike, complete
from ..preparation.intake import takes_station
from ..stats.persistence import local_maxima
from ..text import phrases
from ..text.results import Result
from .mothers import Mother, mother
from .significance import RedNoise, SearchedNoise, red_noise_levels, searched_noise

_MOST_CELLS = 20_000_000
# Flat-topped or many-lobed spectra: no calibration gives these one clear peak for a sine.
_BROADBAND = ("shan", "fbsp1", "cmor1-0.1", "bior3.1", "bior3.3")


@dataclass(frozen=True, eq=False, repr=False)
class Scalogram(Result):
    """`coefficients` and `power` have a row for each of `periods` and a column for each value.

    Power is in the record's unit squared, and is divided by scale (in steps) if `corrected`.
    `scales` are in steps. Values marked as `filled` are drawn, but no verdict uses them.
    """

    series: pd.Series
    wavelet: str
    corrected: bool
    scales: FloatArray
    periods: FloatArray
    coefficients: np.ndarray
    power: FloatArray
    filled: pd.Series | None = None

    @property
    def index(self) -> pd.Index:
        return self.series.index

    @property
    def cone_of_influence(self) -> FloatArray:
        """At each time, the longest period that the record's ends do not disturb."""
        position = np.arange(len(self.series))
        distance = np.minimum(position, position[::-1])
        return distance / mother(self.wavelet).reach * self.periods[0] / self.scales[0]

    @cached_property
    def global_power(self) -> FloatArray:
        """Power averaged over all times: the wavelet variance."""
        return self.power.mean(axis=1)

    @cached_property
    def clear_power(self) -> FloatArray:
        """Power averaged outside the cone, for the periods that have a whole cycle there.

        A real wavelet's power swings within each cycle, so its average is tapered: cut off
        mid-swing, it would ripple from scale to scale and shift the peaks.
        """
        rows = [row[margin:-margin] for row, margin in zip(self.power, self._margins, strict=False)]
        if not mother(self.wavelet).is_real:
            return np.array([row.mean() for row in rows])
        return np.array([np.average(row, weights=np.hanning(len(row) + 2)[1:-1]) for row in rows])

    @property
    def main_periods(self) -> FloatArray:
        """The peaks of `clear_power`, the strongest first, placed between scales by a parabola."""
        return _peak_periods(self.clear_power, self.periods)

    @property
    def published_periods(self) -> FloatArray:
        """Main periods as Li et al. (2023) read them, the strongest first: the peaks of the power
        averaged over all times, at periods up to the record's length.

        Random records give long ones too. `published_reading` checks each.
        """
        return _peak_periods(self.to_full_length.global_power, self.to_full_length.periods)

    @cached_property
    def to_full_length(self) -> "Scalogram":
        """The same transform, at periods from 2 steps to the record's length."""
        mother_wavelet, n = mother(self.wavelet), len(self.series)
        octaves = np.log2(n / 2)
        in_steps = np.geomspace(2, n, int(octaves * _usual_voices(n, octaves)) + 1)
        scales = in_steps / mother_wavelet.period_per_scale(self.corrected)
        anomalies = self.series.to_numpy() - self.series.to_numpy().mean()
        # The longest wavelets reach several record lengths beyond each end.
        coefficients = _transform(anomalies, mother_wavelet, scales, most_zeros=4 * n)
        return replace(
            self,
            scales=scales,
            periods=in_steps * timeaxis.step_of(self.index).length,
            coefficients=coefficients,
            power=_power(coefficients, scales, self.corrected),
        )

    def red_noise(self, level: float = 0.95) -> RedNoise:
        """The power that red noise like this record exceeds with probability 1 − `level`."""
        return red_noise_levels(
            self.series.to_numpy(),
            mother(self.wavelet),
            self.scales,
            self._values_averaged,
            level,
            self.corrected,
        )

    @cached_property
    def account(self) -> Parts | None:
        """The record's steps, trend and cycles, as the diagnosis finds them."""
        return account_of(self.series, self.filled)

    @property
    def significant_periods(self) -> FloatArray:
        """The periods that are significant at 95%, allowing for the search, steps and trend."""
        return self.significant_at(0.95)

    def significant_at(self, level: float) -> FloatArray:
        """`significant_periods` at any confidence `level`, the strongest first."""
        rest = self._residual_scalogram
        threshold = np.max([noise.threshold(level) for noise in self._noises], axis=0)
        if self.corrected:
            threshold /= self.scales[: len(threshold)]
        found = rest.main_periods[rest.clear_power[rest._peaks] > threshold[rest._peaks]]
        # Removing the mean function moves a peak a little, so each is reported at the period of
        # the nearest peak in this scalogram, if that is within about 15%.
        named = [
            min(self.main_periods, key=lambda p: abs(np.log(p / each)), default=each)
            for each in found
        ]
        close = np.abs(np.log(np.array(named) / found)) < 0.15
        return np.asarray(pd.unique(np.where(close, named, found)))

    def peaks(self, level: float = 0.95) -> pd.DataFrame:
        """The main periods, with their power and whether it exceeds red noise."""
        power, threshold = (
            self.clear_power[self._peaks],
            self.red_noise(level).averaged[self._peaks],
        )
        return pd.DataFrame(
            {
                "Period": self.main_periods,
                "Power": power,
                "Red-noise level": threshold,
                "Above red noise": power > threshold,
                "Significant after the search": np.isin(
                    self.main_periods, self.significant_at(level)
                ),
            }
        )

    def oscillation(self, period: float) -> pd.Series:
        """The record's swings at `period`, in its own unit: positive is wet, negative is dry.

        The wavelet is applied forwards and back, so that a lopsided one does not shift the phases.
        """
        if not self.periods[0] * 0.99 <= period <= self.periods[-1] * 1.01:
            raise InputError(
                f"Choose a period from {self.periods[0]:.3g} to {self.periods[-1]:.3g}."
            )
        wavelet, n = mother(self.wavelet), len(self.series)
        steps = period / timeaxis.step_of(self.index).length
        size = fft.next_fast_len(2 * n, real=True)
        u = (
            2
            * np.pi
            * np.append(fft.rfftfreq(size), 1 / steps)
            * steps
            / wavelet.period_per_scale(True)
        )
        # The filter is |Ψ(u)|² + |Ψ(−u)|² at each Fourier frequency. The last entry is that of the
        # period itself, and scales the filter so that a sine of this period passes unchanged.
        gain = np.abs(wavelet.spectrum(u)) ** 2 + np.abs(wavelet.spectrum(-u)) ** 2
        anomalies = (self.series - self.series.mean()).to_numpy()
        return pd.Series(
            fft.irfft(fft.rfft(anomalies, size) * gain[:-1] / gain[-1], size)[:n], self.index
        )

    @property
    def headline(self) -> str:
        return self.headline_at(0.95)

    def headline_at(self, level: float) -> str:
        if len(significant := self.significant_at(level)):
            periods = phrases.listing(phrases.period(p, self.index) for p in significant[:3])
            lead = "A period" if len(significant) == 1 else "Periods"
            verb = "is" if len(significant) == 1 else "are"
            return f"{lead} of about {periods} {verb} significant, even with all periods tested."
        if not len(self.main_periods):
            return "No period is significant, and none is stronger than its neighbours."
        lead = f"The strongest period is about {phrases.period(self.main_periods[0], self.index)}."
        if self.peaks(level)["Above red noise"].iloc[0]:
            return (
                f"{lead} It passes the {level:.0%} line, but is not significant when all periods"
                " are tested together."
            )
        return f"{lead} It is not significant, so it does not show a real cycle."

    def finding(self, level: float = 0.95) -> str:
        peaks = self.peaks(level)
        names = [phrases.duration(period, self.index) for period in peaks["Period"]]
        significant = [
            phrases.duration(period, self.index) for period in self.significant_at(level)
        ]
        allowed = f"at the {level:.0%} level, allowing for the search and for steps and trend"
        verdict = (
            f"Significant {allowed}: {phrases.listing(significant[:4])}."
            if significant
            else f"No period is significant {allowed}."
        )
        if peaks.empty:
            return f"{verdict} The wavelet variance has no peak outside the cone of influence."
        alone = [
            name
            for name, above in zip(names, peaks["Above red noise"], strict=True)
            if above and name not in significant
        ]
        return phrases.joined(
            verdict,
            f"Main periods with {self.wavelet}, the strongest first: {phrases.listing(names[:3])}.",
            f"Tested alone, as published, {phrases.listing(alone[:3])} would pass red noise;"
            " in pure noise some period often does."
            if alone
            else "",
        )

    @property
    def caveats(self) -> list[str]:
        caveats = [
            "The red-noise contours test each point alone, so noise also shows a few patches."
        ]
        if self.wavelet.startswith(_BROADBAND):
            caveats.append(
                f"{self.wavelet} answers to a wide band of periods, so its peaks can lie far from a"
                " cycle's period."
            )
        if not mother(self.wavelet).is_symmetric:
            caveats.append(
                f"{self.wavelet} is not symmetric, so the sign of its real part is not wet or dry; "
                "the wet and dry phases allow for that."
            )
        return caveats

    def glance(self) -> pd.DataFrame:
        return self.peaks()

    @cached_property
    def _residuals(self) -> pd.Series:
        return mean_function_residuals(self.series, self.filled, self.account)

    @cached_property
    def _residual_scalogram(self) -> "Scalogram":
        """The scalogram of the residuals from the mean function."""
        if np.allclose(self._residuals, self.series - self.series.mean(), 1e-9, 0):
            return self
        anomalies = self._residuals.fillna(0).to_numpy()
        coefficients = _transform(anomalies, mother(self.wavelet), self.scales)
        power = _power(coefficients, self.scales, self.corrected)
        return replace(self, coefficients=np.empty(0), power=power)

    @cached_property
    def _noises(self) -> list[SearchedNoise]:
        """Red noise fitted to the residuals, and to what the diagnosis's cycles leave of them.

        A period must pass both. A strong slow cycle makes the first too red, and the ordinary noise
        at short periods would then stand out from it.
        """
        present, parts = self._residuals.notna().to_numpy(), self.account
        fitted_to = [self._residuals]
        if parts is not None and {"season", "cycles"} & set(parts.components):
            remainder = parts.remainder.where(present)
            if remainder.std() > 0:
                fitted_to.append(remainder - remainder.mean())
        shape, averaged = mother(self.wavelet), self._values_averaged
        return [
            searched_noise(each.fillna(0).to_numpy(), present, shape, self.scales, averaged)
            for each in fitted_to
        ]

    @property
    def _values_averaged(self) -> np.ndarray:
        """By scale, the effective number of times in the average of `clear_power`."""
        # A Hann taper leaves two thirds of the independent values.
        taper = 2 / 3 if mother(self.wavelet).is_real else 1
        return (len(self.series) - 2 * self._margins) * taper

    @cached_property
    def _margins(self) -> np.ndarray:
        """By scale, how many values at each end lie in the cone of influence.

        Scales that leave less than one whole cycle between the margins are left out.
        """
        margins = np.ceil(self.scales * mother(self.wavelet).reach).astype(int)
        cycle = self.periods / timeaxis.step_of(self.index).length
        return margins[len(self.series) - 2 * margins >= cycle]

    @cached_property
    def _peaks(self) -> np.ndarray:
        return _peak_rows(self.clear_power)


@takes_station("year", "unbroken")
def cwt(
    x: SeriesLike,
    wavelet: str = "morlet",
    *,
    corrected: bool = False,
    voices: int | None = None,
    smallest_scale: float | None = None,
    scales: int | None = None,
    filled: pd.Series | None = None,
) -> Scalogram:
    """The wavelet transform of `x` about its mean, for any wavelet in `SYSTEMS`.

    `"morlet"` is the complex Morlet with ω0 = 6. Periods are calibrated so that a sine's power,
    raw or `corrected` for scale, peaks at its period. They are years on a dated index, else steps.
    There are `voices` scales to an octave, from `smallest_scale` (in that same unit); by default
    they cover periods from 2 steps to half the record. Cost: one FFT a scale.
    `significant_periods` takes no account of values that are marked as `filled`.
    """
    series = complete(x, "The wavelet transform", minimum=16)
    mother_wavelet, n = mother(wavelet), len(series)
    dt, factor = timeaxis.step_of(series.index).length, mother_wavelet.period_per_scale(corrected)
    if smallest_scale is not None and not smallest_scale > 0:
        raise InputError(f"The smallest scale is {smallest_scale}. Use a positive length of time.")
    first = 2 / factor if smallest_scale is None else smallest_scale / dt
    octaves = max(np.log2(n / 2 / factor / first), 1)
    if voices is None:
        voices = _usual_voices(n, octaves)
    voices = require_whole("number of voices", voices, 1, 64)
    count = (
        int(octaves * voices) + 1
        if scales is None
        else require_whole("number of scales", scales, 3, 40 * voices)
    )
    if count * n > _MOST_CELLS:
        raise InputError(
            f"{n:,} values at {count} scales is too large a scalogram. Choose a coarser time step"
            " or a shorter span."
        )
    steps = first * 2 ** (np.arange(count) / voices)
    coefficients = _transform(series.to_numpy() - series.to_numpy().mean(), mother_wavelet, steps)
    power, periods = _power(coefficients, steps, corrected), steps * factor * dt
    return Scalogram(series, wavelet, corrected, steps, periods, coefficients, power, filled)


def _usual_voices(n: int, octaves: float) -> int:
    return int(np.clip(min(100, _MOST_CELLS / n - 1) / octaves, 2, 12))


def _peak_rows(variance: FloatArray) -> np.ndarray:
    peaks = local_maxima(variance)
    # Ripples of rounding error beside a pure cycle are not periods.
    return peaks[variance[peaks] > 1e-3 * variance.max(initial=0)]


def _peak_periods(variance: FloatArray, periods: FloatArray) -> FloatArray:
    peaks = _peak_rows(variance)
    left, top, right = (np.log(variance[peaks + k] + 1e-300) for k in (-1, 0, 1))
    places = peaks + 0.5 * (left - right) / (left - 2 * top + right)
    return np.exp(np.interp(places, np.arange(len(periods)), np.log(periods)))


def _power(coefficients: np.ndarray, scales: FloatArray, corrected: bool) -> FloatArray:
    power = np.empty(coefficients.shape)
    for squares, row in zip(power, coefficients, strict=True):
        np.add(row.real**2, row.imag**2, out=squares)
    if corrected:
        power /= scales[:, None]
    return power


def _transform(
    anomalies: FloatArray, mother_wavelet: Mother, scales: FloatArray, most_zeros: int | None = None
) -> np.ndarray:
    """The wavelet coefficients (scales, n), by Eqs. 1 and 2 of Li et al. (2023).

    They are computed from Fourier transforms, by Eqs. 4 and 6 of Torrence and Compo:

        W(s, ·) = IFFT[ X(ω) √s Ψ*(sω) ]

    Each scale is padded just enough not to wrap round, with up to `most_zeros`, which by default is
    the record's length.
    """
    n = len(anomalies)
    most_zeros = n if most_zeros is None else most_zeros
    coefficients = np.empty((len(scales), n), float if mother_wavelet.is_real else complex)
    forward, inverse = (fft.rfft, fft.irfft) if mother_wavelet.is_real else (fft.fft, fft.ifft)
    paddings = np.minimum(most_zeros, 256 + (4 * mother_wavelet.reach * scales).astype(int))
    # Only the wavelet's own band is multiplied. At long periods, that ends by 200.
    bands = np.where(
        scales[:, None] > 64, np.clip(mother_wavelet.band, -200, 200), mother_wavelet.band
    )
    first = 0
    while first < len(scales):
        size = fft.next_fast_len(n + min(most_zeros, 2 * int(paddings[first])), real=True)
        last = int(np.searchsorted(paddings, size - n, side="right"))
        radians = 2 * np.pi * (fft.rfftfreq if mother_wavelet.is_real else fft.fftfreq)(size)
        order = np.argsort(radians, kind="stable")
        spectrum, radians = forward(anomalies, size)[order], radians[order]
        ends = np.searchsorted(radians, bands / scales[:, None])
        # A few rows at a time are transformed faster than one, and still fit in the cache.
        batch = max(4, 8192 // size)
        for rows in np.array_split(np.arange(first, last), -(-(last - first) // batch)):
            products = np.zeros((len(rows), len(spectrum)), complex)
            for product, scale, (low, high) in zip(products, scales[rows], ends[rows], strict=True):
                daughter = np.sqrt(scale) * np.conj(
                    mother_wavelet.spectrum(scale * radians[low:high])
                )
                product[order[low:high]] = spectrum[low:high] * daughter
            coefficients[rows] = inverse(products, size, overwrite_x=True)[:, :n]
        first = last
    return coefficients
