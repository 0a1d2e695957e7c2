"""How much wavelet power red noise gives (Torrence and Compo, 1998, sections 4 and 5)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..errors import require_fraction
from ..serial import red_spectrum, sample_acf
from ..series import FloatArray
from .mothers import Mother


@dataclass(frozen=True, eq=False)
class RedNoise:
    """Thresholds by period, for a single time (`pointwise`) and for a time average (`averaged`)."""

    coefficient: float
    level: float
    pointwise: FloatArray
    averaged: FloatArray


def red_noise_levels(
    values: FloatArray,
    shape: Mother,
    scales: FloatArray,
    averaged: np.ndarray,
    level: float,
    corrected: bool,
) -> RedNoise:
    """Chi-square thresholds; `averaged` counts the times in each scale's average."""
    require_fraction("confidence level", level)
    _, r1, r2 = sample_acf(values, 2)
    phi = float(np.clip((r1 + np.sqrt(r2)) / 2 if r1 > 0 and r2 > 0 else r1, 0, 0.99))
    if shape.name == "morlet":
        expected = red_spectrum(phi, 2 * np.pi / (scales * shape.period_per_scale(False)))
        freedom, freedom_per_step = np.full(len(scales), 2.0), 2 / (2.32 * scales)
    else:
        expected, freedom, freedom_per_step = np.transpose(
            [_moments(shape, scale, phi) for scale in scales]
        )
    expected = expected * values.var() / (scales if corrected else 1)

    def threshold(degrees: FloatArray) -> FloatArray:
        return expected[: len(degrees)] * special.chdtri(degrees, 1 - level) / degrees

    rows = slice(len(averaged))
    return RedNoise(
        phi,
        level,
        threshold(freedom),
        threshold(np.hypot(freedom[rows], averaged * freedom_per_step[rows])),
    )


def _moments(shape: Mother, scale: float, phi: float) -> tuple[float, float, float]:
    """The mean of one power value under red noise, its degrees of freedom, and those a step adds.

    A coefficient is a linear filter of Gaussian noise, so these follow from the wavelet's spectrum
    and give what a simulation would, without its sampling error.
    """
    highest = min(np.pi, 200 / scale)
    radians = (np.arange(2048) - 1023.5) / 1024 * highest
    weight = highest / (1024 * 2 * np.pi)
    response = np.sqrt(scale * red_spectrum(phi, radians)) * shape.spectrum(scale * radians)
    density = np.abs(response) ** 2
    mean = max(weight * density.sum(), 1e-100)
    realness = abs(weight * np.sum(response * response[::-1])) / mean
    spread = max(weight * np.sum(density * (density + density[::-1])), 1e-200)
    return mean, 2 / (1 + realness**2), 2 * mean**2 / spread
