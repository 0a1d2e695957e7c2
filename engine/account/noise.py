"""The kinds of noise that a change has to stand out from, at the times that were observed."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from ..inputs.series import FloatArray
from ..stats.persistence import fgn_acf

# Each model with its prior weight. Short memory is AR(1), by its coefficient φ, and most yearly
# records have little.
_SHORT_MODELS = {
    0.0: 0.46, 0.15: 0.15, 0.3: 0.13, 0.45: 0.1, 0.6: 0.08, 0.72: 0.045, 0.82: 0.022, 0.91: 0.009,
    0.97: 0.003, 0.995: 0.001,
}  # fmt: skip
# Long memory is fGn, by its Hurst coefficient H, or a slow component seen through yearly weather:
# AR(1) plus white noise, by its φ and its share of the variance.
_HURST_MODELS = {0.65: 0.1, 0.75: 0.12, 0.83: 0.14, 0.9: 0.18, 0.95: 0.1, 0.985: 0.06}
_SLOW_MODELS = {(0.75, 0.6): 0.2, (0.88, 0.6): 0.1}
# A lake or an aquifer adds up its inflow, and so wanders nearly as a random walk does.
_STORE_MODELS = {0.82: 0.25, 0.91: 0.25, 0.97: 0.25, 0.995: 0.25}
_SHORT_MEMORY_WEIGHT = 0.85

PHI = np.array(list(_SHORT_MODELS))
"""φ of the AR(1) models, which come first in every array that runs over the noise models."""


def _log_prior(weights: dict) -> FloatArray:
    models = [*_SHORT_MODELS, *_HURST_MODELS, *_SLOW_MODELS]
    return np.array([np.log(weights[m]) if m in weights else -np.inf for m in models])


# The log prior of every noise model under each hypothesis, and under either kind of memory.
SHORT = _log_prior(_SHORT_MODELS)
LONG = _log_prior(_HURST_MODELS | _SLOW_MODELS)
STORE = _log_prior(_STORE_MODELS)
EITHER = np.logaddexp(SHORT + np.log(_SHORT_MEMORY_WEIGHT), LONG + np.log(1 - _SHORT_MEMORY_WEIGHT))


class Noises(NamedTuple):
    """For each noise model, the inverse R⁻¹ of its correlation matrix, and ln |R|. A gap simply
    has no row or column.
    """

    precisions: FloatArray  # (models, n, n)
    log_determinants: FloatArray  # (models,)


@lru_cache(maxsize=4)
def noises_at(positions: tuple[int, ...]) -> Noises:
    lags, which = np.unique(np.abs(np.subtract.outer(positions, positions)), return_inverse=True)
    correlations = [phi**lags for phi in _SHORT_MODELS]
    correlations += [fgn_acf(hurst, lags) for hurst in _HURST_MODELS]
    correlations += [np.where(lags > 0, share * phi**lags, 1) for phi, share in _SLOW_MODELS]
    # Far lags are rounded off, as arithmetic on numbers that tiny is very slow.
    matrices = np.round(correlations, 14).take(which, axis=1)  # R: (models, n, n)
    factors = np.linalg.cholesky(matrices)  # L, with R = LLᵀ
    inverses = np.array([lapack.dtrtri(factor, lower=True)[0] for factor in factors])
    log_determinants = 2 * np.log(np.diagonal(factors, axis1=1, axis2=2)).sum(axis=1)
    return Noises((inverses.mT @ inverses).round(14), log_determinants)


def prewhitened(columns: FloatArray, positions: np.ndarray, phi: float) -> FloatArray:
    """The `columns` (n, k) without AR(1) correlation: (x[t] − ρ x[t−1]) / √(1 − ρ²), where ρ is φ
    to the power of the steps between the two values.
    """
    rho = phi ** np.diff(positions)[:, None]
    return np.vstack([columns[:1], (columns[1:] - rho * columns[:-1]) / np.sqrt(1 - rho**2)])


def variance_ratios(values: FloatArray, design: FloatArray) -> FloatArray:
    """λ for each column of `design` (n, k): the variance of its coefficient if the spread of the
    noise may vary in time, over that if it may not. For one step it is Welch's over Student's.

        λ = Σ a² e² / (1 − h)  ÷  (Σ a² · Σ e² / (n − k))

    Here a is the column's row of the pseudo-inverse, e the residuals, and h the leverages.
    """
    n, k = design.shape
    inverse = np.linalg.pinv(design)  # (k, n)
    residuals = values - design @ (inverse @ values)
    pooled = residuals @ residuals / (n - k)
    if pooled <= 1e-20 * values.var():
        return np.ones(k)
    leverages = np.sum(design * inverse.T, axis=1)
    # A value that the fit mostly follows, such as a store's jump, shows nothing of its own spread.
    local = np.where(leverages > 0.5, pooled, residuals**2 / np.maximum(1 - leverages, 0.5))
    return inverse**2 @ local / (np.sum(inverse**2, axis=1) * pooled)
