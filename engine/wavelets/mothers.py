"""Each mother wavelet as a function of frequency, which lets one transform serve them all."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import TypeAlias

import numpy as np
from scipy import fft

from ..inputs.errors import InputError
from ..inputs.series import FloatArray
from ..text.results import Result
from .catalogue import DISCRETE, SYSTEM_OF, filters, parameters

Spectrum: TypeAlias = Callable[[FloatArray], np.ndarray]

MORLET_FREQUENCY = 6.0
# The wavelet is tabulated on ±128 time units at 64 points a unit.
_POINTS, _SPACING = 2**14, 1 / 64


@dataclass(frozen=True, eq=False, repr=False)
class Mother(Result):
    """A wavelet of unit energy, centred on time zero.

    `spectrum` gives its Fourier transform at any angular frequency, and `values` its shape at
    `times`. 95% of its energy lies within `reach` of its centre: √2 for Morlet, which is the
    e-folding time of Torrence and Compo (1998).
    """

    name: str
    spectrum: Spectrum
    times: FloatArray
    values: np.ndarray
    reach: float
    is_real: bool

    @property
    def is_symmetric(self) -> bool:
        """Whether a positive real part means a high value at that very time."""
        shape = self.values.real
        return bool(np.allclose(shape, shape[::-1], atol=0.05 * np.abs(shape).max()))

    @cached_property
    def band(self) -> tuple[float, float]:
        """The frequencies beyond which the spectrum is nil, out to ±256."""
        frequency = np.linspace(-256, 256, 4097)
        live = frequency[self.spectrum(frequency) != 0]
        return float(live[0] - 0.125), float(live[-1] + 0.125)

    def __reduce__(self) -> tuple[Callable[[str], "Mother"], tuple[str]]:
        return mother, (self.name,)

    def period_per_scale(self, corrected: bool) -> float:
        """The period of the sine whose power, raw or divided by scale, peaks at scale 1."""
        if self.name == "morlet" and not corrected:
            return float(4 * np.pi / (MORLET_FREQUENCY + np.sqrt(2 + MORLET_FREQUENCY**2)))
        frequency = np.geomspace(0.1, 40, 6000)
        response = np.abs(self.spectrum(frequency)) ** 2 + np.abs(self.spectrum(-frequency)) ** 2
        if not corrected:
            response *= frequency
        # Rough wavelets have later lobes as strong as the first, which is the one that counts.
        highest = np.maximum.accumulate(response)
        past_peak = (response < 0.5 * highest) & (highest > 0.02 * highest[-1])
        lobe = response[: past_peak.argmax() or None]
        return float(2 * np.pi / frequency[np.flatnonzero(lobe >= lobe.max() * (1 - 1e-9))].mean())

    def finding(self) -> str:
        kind = "real" if self.is_real else "complex"
        return f"{self.name} is a {kind} wavelet, which reaches {self.reach:.2g} scales each way."


@cache
def mother(name: str) -> Mother:
    """The wavelet called `name`, from any system in `SYSTEMS`."""
    if name not in SYSTEM_OF:
        raise InputError(f"{name!r} is not a known wavelet. Choose one of {', '.join(SYSTEM_OF)}.")
    frequency = 2 * np.pi * fft.fftfreq(_POINTS, _SPACING)
    times = (np.arange(_POINTS) - _POINTS // 2) * _SPACING
    formula = _cascade(name) if name in DISCRETE else partial(_formula, *parameters(name))
    values = fft.fftshift(fft.ifft(formula(frequency))) / _SPACING
    energy = np.abs(values) ** 2 * _SPACING
    norm = np.sqrt(energy.sum())
    outwards = np.argsort(np.abs(times), kind="stable")
    reach = np.interp(0.9545, np.cumsum(energy[outwards]) / energy.sum(), np.abs(times[outwards]))
    shown = np.abs(times) <= 2.5 * reach
    is_real = bool(np.abs(values.imag).max() < 1e-3 * np.abs(values).max())
    reach = np.sqrt(2) if name == "morlet" else reach
    return Mother(
        name, lambda u: formula(u) / norm, times[shown], values[shown] / norm, float(reach), is_real
    )


def _formula(family: str, numbers: list[float], u: FloatArray) -> np.ndarray:
    """The Fourier transforms of the continuous wavelets, up to a constant."""
    match family, numbers:
        case "morlet", _:
            return _bell(u - MORLET_FREQUENCY, 2) * (u > 0)
        case "morl", _:
            return _bell(np.abs(u) - 5, 2)
        case "mexh", _:
            return u**2 * _bell(u, 2)
        case "gaus", [order]:
            return u**order * _bell(u, 4) * (1j if order % 2 else 1)
        case "cgau", [order]:
            return u**order * _bell(u - 1, 4)
        case "cmor", [bandwidth, centre]:
            return _bell(u - 2 * np.pi * centre, 4 / bandwidth)
        case ("shan", [bandwidth, centre]) | ("fbsp", [1, bandwidth, centre]):
            return 1.0 * (np.abs(u / (2 * np.pi) - centre) < bandwidth / 2)
        case "fbsp", [_, bandwidth, centre]:
            return np.maximum(1 - np.abs(u / (2 * np.pi) - centre) / (bandwidth / 2), 0)
    return _meyer(np.abs(u) * 3 / (2 * np.pi))


def _bell(u: FloatArray, width: float) -> FloatArray:
    """exp(−u² / width), evaluated only where it is above rounding error."""
    near = np.abs(u) < np.sqrt(60 * width)
    values = np.zeros(u.shape)
    values[near] = np.exp(-(u[near] ** 2) / width)
    return values


def _meyer(u: FloatArray) -> FloatArray:
    def ramp(t: FloatArray) -> FloatArray:
        t = np.clip(t, 0, 1)
        return np.pi / 2 * t**4 * (35 - 84 * t + 70 * t**2 - 20 * t**3)

    return np.sin(ramp(u - 1)) * np.cos(ramp(u / 2 - 1))


def _cascade(name: str) -> Spectrum:
    """A discrete wavelet's transform, Ψ(u) = H(u/2) G(u/4) G(u/8)…, centred on its energy."""
    bank = filters(name)
    frequency = 2 * np.pi * fft.rfftfreq(_POINTS, _SPACING)
    table = np.polyval(bank.wavelet[::-1], np.exp(-0.5j * frequency))
    for level in range(2, 22):
        table *= (
            np.polyval(bank.scaling[::-1], np.exp(-1j * frequency / 2**level)) / bank.scaling.sum()
        )
    # Fading out the finest detail gives finite energy to the few wavelets too rough to have it.
    table *= np.exp(-((frequency / 120) ** 4))
    energy = fft.irfft(table)[: _POINTS // 2] ** 2
    table *= np.exp(1j * frequency * np.average(np.arange(len(energy)) * _SPACING, weights=energy))
    table *= np.sign(table.real.sum()) or 1

    def spectrum(u: FloatArray) -> np.ndarray:
        values = np.interp(np.abs(u), frequency, table, right=0)
        return np.where(u < 0, values.conj(), values)

    return spectrum
