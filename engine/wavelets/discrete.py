"""The maximal-overlap discrete wavelet transform (Percival and Walden, 2000), for any length."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy import fft

from .. import timeaxis
from ..inputs.errors import require_whole
from ..inputs.series import FloatArray, SeriesLike, complete
from ..preparation.intake import takes_station
from ..text import phrases
from ..text.results import Result
from .catalogue import filters


@dataclass(frozen=True, eq=False, repr=False)
class Multiresolution(Result):
    """`coefficients` and `parts` have a row for each level and a last one for the smooth.

    Coefficients are as the filters leave them; `parts` are in the record's time and sum to it.
    """

    series: pd.Series
    wavelet: str
    coefficients: FloatArray
    parts: FloatArray

    @property
    def energy(self) -> FloatArray:
        """Each row's sum of squares; under orthogonal filters they add up to the record's."""
        return np.asarray(np.sum(self.coefficients**2, axis=1))

    @property
    def bands(self) -> list[str]:
        """The periods that each row holds."""
        return period_bands(self.series.index, len(self.parts) - 1)

    def table(self) -> pd.DataFrame:
        """Variance by level, and each level's share of their total."""
        variance = self.coefficients.var(axis=1)
        levels = [*map(str, range(1, len(variance))), "Smooth"]
        return pd.DataFrame(
            {
                "Level": levels,
                "Periods": self.bands,
                "Variance": variance,
                "Share (%)": 100 * variance / variance.sum(),
            }
        )

    def finding(self) -> str:
        top = self.table().sort_values("Variance").iloc[-1]
        return (
            f"The largest share of the variance, {top['Share (%)']:.0f}%, lies at periods of"
            f" {top['Periods']}."
        )

    @property
    def headline(self) -> str:
        """The finding beside white noise, whose level j holds 2⁻ʲ of the variance. The smooth
        holds as much as the last level.
        """
        levels = len(self.coefficients) - 1
        level = min(int(self.coefficients.var(axis=1).argmax()) + 1, levels)
        of_noise = phrases.about(100 / 2**level)
        return f"{self.finding()} Independent random values would have about {of_noise}% there."

    @property
    def caveats(self) -> list[str]:
        caveats = [
            "The transform joins the record's end to its start, which disturbs both ends at the"
            " higher levels."
        ]
        if self.wavelet.startswith(("bior", "rbio", "dmey")):
            caveats.append(
                f"{self.wavelet} is not exactly orthogonal, so its variances do not add up to the"
                " record's."
            )
        return caveats


@takes_station("year", "unbroken")
def modwt(x: SeriesLike, wavelet: str = "haar", levels: int | None = None) -> Multiresolution:
    """The periodic MODWT and its multiresolution (Eqs. 7 and 8 of Li et al., 2023).

    There are 5 levels by default, or as many as the record allows.
    """
    series = complete(x, "The MODWT", minimum=4)
    n, levels = len(series), checked_levels(len(series), levels)
    analysis, synthesis = transfer_functions(wavelet, n, levels)
    filtered = analysis * fft.rfft(series.to_numpy())
    return Multiresolution(
        series, wavelet, fft.irfft(filtered, n), fft.irfft(filtered * synthesis, n)
    )


def period_bands(index: pd.Index, levels: int) -> list[str]:
    """The periods of each level j, from 2ʲ to 2ʲ⁺¹ steps, and then those of the smooth."""
    step = timeaxis.step_of(index).length
    edges = [phrases.duration(step * 2**j, index) for j in range(1, levels + 2)]
    return [f"{low} to {high}" for low, high in pairwise(edges)] + [f"over {edges[-1]}"]


def most_levels(n: int) -> int:
    """⌊log₂ n⌋ (Eq. 6 of Li et al., 2023)."""
    return n.bit_length() - 1


def checked_levels(n: int, levels: int | None) -> int:
    return (
        min(5, most_levels(n))
        if levels is None
        else require_whole("number of levels", levels, 1, most_levels(n))
    )


def transfer_functions(wavelet: str, n: int, levels: int) -> tuple[np.ndarray, np.ndarray]:
    """At the Fourier frequencies, the filters from record to level and from level back."""
    low, high, dual_low, dual_high = _responses(filters(wavelet), n)
    # This is 1 for every wavelet but dmey, whose truncated filters would not quite invert.
    identity = low * dual_low.conj() + high * dual_high.conj()
    return _cascade(low, high, levels), _cascade(
        dual_low.conj() / identity, dual_high.conj() / identity, levels
    )


def detail_filters(wavelets: Sequence[str], n: int, levels: int) -> np.ndarray:
    """The filters from record to level, by wavelet, level and Fourier frequency."""
    low = _responses([filters(name).scaling for name in wavelets], n)
    high = _responses([filters(name).wavelet for name in wavelets], n)
    return _cascade(low, high, levels)[:, :-1]


@cache
def delays(wavelet: str, levels: int) -> list[int]:
    """How far each level's coefficients lag the record: the centre of its filter's energy."""
    length = 2**levels * len(filters(wavelet).scaling)
    energy = fft.irfft(detail_filters([wavelet], length, levels)[0], length) ** 2
    return [int(centre + 0.499) for centre in energy @ np.arange(length) / energy.sum(axis=1)]


def _responses(bank: Sequence[FloatArray], n: int) -> np.ndarray:
    """The Fourier transform of each filter, wrapped round a record of `n` values."""
    return fft.fft([np.bincount(np.arange(len(taps)) % n, taps, n) for taps in bank])


def _cascade(scaling: np.ndarray, detail: np.ndarray, levels: int) -> np.ndarray:
    """The frequency response of each level, and then that of the smooth.

    From the `scaling` filter G and the `detail` filter H, both (…, n):

        level j:  H(2ʲ⁻¹f) Π G(2ˡf),  over l < j − 1
        smooth:   Π G(2ˡf),           over l < levels

    The result is (…, levels + 1, n // 2 + 1).
    """
    n = scaling.shape[-1]
    at = np.arange(n // 2 + 1) * 2 ** np.arange(levels)[:, None] % n
    smooth = np.cumprod(scaling[..., at], axis=-2)
    responses = np.concatenate([detail[..., at], smooth[..., -1:, :]], axis=-2)
    responses[..., 1:-1, :] *= smooth[..., :-1, :]
    return responses
