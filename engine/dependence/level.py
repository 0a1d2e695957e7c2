"""Does the record's level move by steps, by a trend, by both or not at all?"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..change import confirm_shifts
from ..change.confirmation import segment_means, step_advantage
from ..change.pairs import running_score
from ..progress import Progress
from ..serial import about_line, sample_acf
from ..series import FloatArray, is_constant

_SHORTEST = 5
_LONGEST = 1500


@dataclass(frozen=True)
class Level:
    """The positions of `steps`, each with its p, and the trend's p if there is a trend.

    `close_call` says that the rival account, step or trend, fits nearly as well.
    """

    steps: dict[int, float]
    trend_pvalue: float | None
    close_call: bool = False


def find_level(
    values: FloatArray,
    alpha: float,
    steps: bool,
    trend: bool,
    seed: int,
    progress: Progress | None = None,
) -> Level:
    """Test for each kind of change that is allowed, and where both pass, let BIC decide."""
    if len(values) > _LONGEST:
        # Block means keep the level and shed short memory, at a fraction of the cost.
        block = len(values) // 300
        means = values[: len(values) // block * block].reshape(-1, block).mean(axis=1)
        coarse = find_level(means, alpha, steps, trend, seed, progress)
        return Level(
            {at * block: p for at, p in coarse.steps.items()},
            coarse.trend_pvalue,
            coarse.close_call,
        )
    if is_constant(values):
        return Level({}, None)
    n, times = len(values), np.arange(len(values), dtype=float)
    shifts: dict[int, float] = {}
    if steps:
        table = confirm_shifts(values, alpha=alpha, seed=seed, progress=progress).table
        shifts = dict(zip(table["changepoint"].tolist(), table["pvalue"].tolist(), strict=True))
    trend_p = _trend_pvalue(values) if trend else 1.0
    bounds = [0, *shifts, n]
    advantage = step_advantage(values, times, bounds) if shifts else -np.inf

    if steps and trend:
        at, step_p, slope_p, left = step_on_a_slope(values)
        beats_steps = (
            n * np.log(max((values - segment_means(values, bounds)).var() / left, 1e-300))
            + (2 * len(shifts) - 3) * np.log(n)
            > 0
        )
        if max(step_p, slope_p) < alpha / 2 and beats_steps:
            return Level({at: step_p}, slope_p)
    if shifts and (advantage > 0 or not trend):
        return Level(shifts, None, bool(advantage < 4))
    if trend_p < alpha or shifts:
        return Level({}, min([trend_p, *shifts.values()]), bool(advantage > -4))
    return Level({}, None)


def step_on_a_slope(values: FloatArray) -> tuple[int, float, float, float]:
    """The best line with a step: its position and p, the slope's p, and the variance left."""
    n, line = len(values), np.arange(len(values)) - (len(values) - 1) / 2
    at = np.arange(_SHORTEST, n - _SHORTEST + 1)
    spread = at * (n - at) / n - np.cumsum(line)[at - 1] ** 2 / (line @ line)
    gains = np.cumsum(about_line(values))[at - 1] ** 2 / spread
    best = int(at[gains.argmax()])
    about_step = values - segment_means(values, [0, best, n])
    tilt = line - segment_means(line, [0, best, n])
    residuals = about_step - tilt * (tilt @ about_step) / (tilt @ tilt)
    left = max(float(residuals.var()), 1e-12 * float(values.var()))
    noise = left * n / (n - 4) * _inflation(residuals, 4)
    step_p, slope_p = special.fdtrc(
        1, n - 4, np.array([gains.max(), (tilt @ about_step) ** 2 / (tilt @ tilt)]) / noise
    )
    # Bonferroni's bound over the dates that the step could have had.
    return best, min(float(step_p) * len(at), 1.0), float(slope_p), left


def _trend_pvalue(values: FloatArray) -> float:
    """Mann-Kendall, with its variance inflated for the persistence about a straight line."""
    score, variance = running_score(values)
    z = score[-1] / np.sqrt(variance[-1] * _inflation(about_line(values), 2))
    return float(2 * special.ndtr(-abs(z)))


def _inflation(residuals: FloatArray, fitted: int) -> float:
    """How much AR(1) persistence widens the variance of a mean, with r corrected for bias."""
    if residuals.var() < 1e-20:
        return 1.0
    r1 = sample_acf(residuals, 1)[1]
    r1 = np.clip(r1 + fitted * (1 + 2 * max(r1, 0)) / len(residuals), 0, 0.95)
    return float((1 + r1) / (1 - r1))
