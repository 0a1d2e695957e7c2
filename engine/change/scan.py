"""The best step (or pair of steps) in a stretch of record, and how often persistence matches it."""

from typing import NamedTuple

import numpy as np

from ..inputs.series import FloatArray
from ..stats.persistence import normal_scores, red_noise

__all__ = ["Scan", "locate", "normal_scores", "scan"]

# Surrogates come in batches, until enough have matched the record (Besag and Clifford, 1991).
_BATCHES = (99, 400, 1500)
_ENOUGH_MATCHES = 25
_PAIR_GRID = 32


class Scan(NamedTuple):
    """A search's result: where the level changes, and its p."""

    points: list[int]
    pvalue: float


def scan(scores: FloatArray, steps: int, shortest: int, rng: np.random.Generator) -> Scan:
    """Find one step, or two that leave and return, and judge it against AR(1) surrogates.

    The surrogates hold the record's own scores, so its ties too, and go through the same search.
    Their coefficient comes from the residuals about the fit, corrected for its bias, and varies
    among them by its standard error.
    """
    n = len(scores)
    starts, ends = _stretches(n, steps, shortest)
    if not starts.size:
        return Scan([], 1.0)
    (statistic,), (best,), (r1,) = _largest_contrast(scores[None], starts, ends)
    phi = min(r1 + (1 + 2 * steps) * (1 + 2 * max(r1, 0)) / n, 0.98)
    ordered, matches, tried = np.sort(scores), 0, 0
    for size in _BATCHES:
        phis = np.clip(rng.normal(phi, np.sqrt((1 - phi**2) / n), size), 0, 0.98)
        surrogates = np.empty((size, n))
        np.put_along_axis(
            surrogates, red_noise(phis, (size, n), rng).argsort(axis=1), ordered, axis=1
        )
        matches += int(
            np.sum(_largest_contrast(surrogates, starts, ends)[0] >= statistic * (1 - 1e-9))
        )
        tried += size
        if matches >= _ENOUGH_MATCHES:
            break
    return Scan([int(starts[best]), int(ends[best])][:steps], (matches + 1) / (tried + 1))


def locate(scores: FloatArray, shortest: int) -> tuple[int, int, int]:
    """A step's position and its 95% interval.

    The position is the median of the likelihood, which errs less than its peak. The interval holds
    the positions whose deviance, deflated for persistence, is within 7.35 of the best
    (Siegmund, 1988).
    """
    n = len(scores)
    starts, ends = _stretches(n, 1, shortest)
    unexplained = np.maximum(1 - _explained(scores[None], starts, ends)[0], 1e-12)
    r1 = max(_largest_contrast(scores[None], starts, ends)[2][0], 0)
    deviance = n * (unexplained / unexplained.min() - 1) * (1 - r1) / (1 + r1)
    weight = np.cumsum(np.exp(-deviance / 2))
    at, near = int(starts[np.searchsorted(weight, weight[-1] / 2)]), starts[deviance <= 7.35]
    return at, min(at, int(near[0])), max(at, int(near[-1]))


def _stretches(n: int, steps: int, shortest: int) -> tuple[np.ndarray, np.ndarray]:
    """The stretches to set against the rest: those that run to the end, or those within."""
    points = np.arange(shortest, n - shortest + 1)
    if steps == 1:
        return points, np.full_like(points, n)
    points = points[:: len(points) // _PAIR_GRID + 1]
    starts, ends = np.nonzero(points[None] - points[:, None] >= shortest)
    return points[starts], points[ends]


def _explained(rows: FloatArray, starts: np.ndarray, ends: np.ndarray) -> FloatArray:
    """The share of each standardised row's variance that each stretch's own mean explains."""
    sums = np.zeros((len(rows), rows.shape[1] + 1))
    np.cumsum(rows, axis=1, out=sums[:, 1:])
    explained = sums.take(ends, axis=1)
    explained -= sums.take(starts, axis=1)
    explained *= explained
    explained /= (ends - starts) * (rows.shape[1] - ends + starts)
    return explained


def _largest_contrast(
    rows: FloatArray, starts: np.ndarray, ends: np.ndarray
) -> tuple[FloatArray, np.ndarray, FloatArray]:
    """For each row: the best stretch's F ratio deflated for persistence, that stretch, and the
    lag-1 correlation of the residuals about it.
    """
    n = rows.shape[1]
    explained = _explained(rows, starts, ends)
    best = explained.argmax(axis=1)
    inside = (np.arange(n) >= starts[best, None]) & (np.arange(n) < ends[best, None])
    size, total = (ends - starts)[best, None], np.einsum("ij,ij->i", rows, inside)[:, None]
    residuals = rows - np.where(inside, total / size, -total / (n - size))
    unexplained = np.einsum("ij,ij->i", residuals, residuals) + 1e-12
    r1 = np.einsum("ij,ij->i", residuals[:, 1:], residuals[:, :-1]) / unexplained
    persistence = np.maximum(r1, 0)
    most = explained[np.arange(len(rows)), best]
    return most / unexplained * (1 - persistence) / (1 + persistence), best, r1
