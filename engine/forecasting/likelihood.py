"""The exact Gaussian likelihood of an ARMA model, by a banded Cholesky factor (Ansley, 1979).

Filtering by the AR polynomial leaves a moving average, whose covariance matrix is banded. That
stays positive definite when an MA root lies on the unit circle, as a seasonal one often does.
Polynomials are arrays of coefficients from B⁰ upwards.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from ..inputs.series import FloatArray


class Innovations(NamedTuple):
    """One-step errors of equal variance, the estimated mean, and ln det of the covariance."""

    errors: FloatArray
    mean: float
    log_determinant: float

    @property
    def log_likelihood(self) -> float:
        n = len(self.errors)
        variance = max(float(self.errors @ self.errors) / n, 1e-24)
        return float(-(n * (np.log(2 * np.pi * variance) + 1) + self.log_determinant) / 2)


def innovations(w: FloatArray, ar: FloatArray, ma: FloatArray, mean: float | None) -> Innovations:
    """Whiten `w` about `mean`, or about its generalised least-squares mean if that is None."""
    factor = _factor(ar, ma, len(w))
    errors = _solve(factor, _filtered(w - (mean or 0), ar))
    if mean is None:
        constant = _solve(factor, _filtered(np.ones(len(w)), ar))
        mean = float(constant @ errors / (constant @ constant))
        errors = errors - mean * constant
    return Innovations(errors, mean, 2 * float(np.log(factor[0]).sum()))


def predict(
    errors: FloatArray, ar: FloatArray, ma: FloatArray, steps: int
) -> tuple[FloatArray, FloatArray]:
    """The AR-filtered series' next values, and the matrix from future shocks to their errors."""
    n = len(errors)
    factor = _factor(ar, ma, n + steps)
    known, shocks = np.zeros(steps), np.zeros((steps, steps))
    for lag, diagonal in enumerate(factor):
        rows = np.arange(max(lag - n, 0), min(lag, steps))
        known[rows] += diagonal[n + rows - lag] * errors[n + rows - lag]
        rows = np.arange(lag, steps)
        shocks[rows, rows - lag] = diagonal[n + rows - lag]
    return known, shocks


def _filtered(w: FloatArray, ar: FloatArray) -> FloatArray:
    p = len(ar) - 1
    return np.concatenate([w[:p], np.convolve(w, ar, "valid")]) if p else w


def _solve(factor: FloatArray, values: FloatArray) -> FloatArray:
    return np.asarray(lapack.dtbtrs(factor, values, uplo="L")[0])


@cache
def _places(p: int, q: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The indices that `_factor` needs for an order, which a search meets thousands of times."""
    lags = np.arange(q + 1)[:, None] - np.arange(q + 1)
    k, lag = np.arange(p + 1), np.arange(max(p - 1, q) + 1)[:, None]
    return (
        np.where((lags >= 0) & (lags <= p), lags, p + 1),
        (k[:, None] * (p + 1) + np.abs(k[:, None] - k)).ravel(),
        np.where(lag + np.arange(p) < p, lag, p + 1 + lag),
    )


def _factor(ar: FloatArray, ma: FloatArray, n: int) -> FloatArray:
    """The Cholesky factor's diagonals. The first p values are left unfiltered."""
    p, q = len(ar) - 1, len(ma) - 1
    band = np.zeros((max(p - 1, q) + 1, n), order="F")
    band[: q + 1] = np.correlate(ma, ma, "full")[q:, None]
    if p == 1 and q == 0:
        band[0, 0] = ma[0] ** 2 / (1 - ar[1] ** 2)
    elif p:
        weights, equations, covariances = _places(p, q)
        psi = lapack.dtrtrs(np.append(ar, 0)[weights], ma, lower=1)[0]
        cross = np.zeros(max(p, q) + 1)
        cross[: q + 1] = np.correlate(ma, psi, "full")[q:]
        # The first p + 1 autocovariances solve Σ ar[j]·γ(|k − j|) = cross[k].
        system = np.bincount(equations, np.tile(ar, p + 1), (p + 1) ** 2)
        gamma = np.linalg.solve(system.reshape(p + 1, p + 1), cross[: p + 1])
        band[:, :p] = np.concatenate([gamma, cross])[covariances]
    factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
    if failed:
        raise np.linalg.LinAlgError("the covariance is not positive definite")
    return np.asarray(factor)
