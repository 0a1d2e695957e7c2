"""Step 1 of Xie et al. (2022): find and remove the jump, trend and periodic parts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .. import phrases, timeaxis
from ..change.confirmation import segment_means
from ..errors import InputError, require_fraction
from ..progress import Progress
from ..records.transforms import seasonal_mean
from ..serial import standardised
from ..series import FloatArray, SeriesLike, complete
from .cycles import find_cycles, harmonics
from .level import Level, find_level, step_on_a_slope

PART_NAMES = {"step": "Step", "trend": "Trend", "season": "Seasonal cycle", "cycles": "Cycles"}


@dataclass(frozen=True, eq=False)
class Parts:
    """`series` = its mean + the `components` that were found + `remainder`.

    `steps` has a `changepoint`, `size` and `pvalue` for each step, and `cycles` a `period`,
    `amplitude` and `pvalue` for each cycle; a part that was given, not found, has no p. Slopes and
    periods are in years on a dated index, else in steps.
    """

    series: pd.Series
    components: pd.DataFrame
    remainder: pd.Series
    steps: pd.DataFrame
    slope: float | None
    trend_pvalue: float | None
    cycles: pd.DataFrame
    close_call: bool

    @property
    def shares(self) -> pd.Series:
        """Each component's share of the variance."""
        return variance_shares(self.series, self.components)

    def require_remainder(self) -> pd.Series:
        """`remainder`, or a message if the parts are the whole record."""
        if not self.remainder.any():
            raise InputError(
                "The jump, trend and periodic parts are the whole record, so nothing is left to"
                " model. Remove fewer."
            )
        return self.remainder

    def table(self, unit: str = "") -> pd.DataFrame:
        index = self.series.index
        details = {
            "step": phrases.listing(
                f"{phrases.amount(row.size, unit)} in {phrases.when([row.changepoint], index)}"
                for row in self.steps.itertuples()
            ),
            "trend": f"{phrases.amount(self.slope or 0, unit)} per {timeaxis.time_unit(index)}",
            "season": "the mean for the time of year",
            "cycles": phrases.listing(
                phrases.duration(period, index) for period in self.cycles["period"]
            ),
        }
        rows = [
            (PART_NAMES[part], details[part], 100 * share) for part, share in self.shares.items()
        ]
        return pd.DataFrame(rows, columns=["Part", "What was removed", "Share of variance (%)"])

    def finding(self) -> str:
        if self.components.columns.empty:
            return "No jump, trend or periodic part was removed."
        shares = (
            f"{PART_NAMES[part].lower()} ({share:.0%} of the variance)"
            for part, share in self.shares.items()
        )
        return f"Removed first: {phrases.listing(shares)}."


def separate(
    x: SeriesLike,
    *,
    jumps: Sequence[object] | None = None,
    trend: bool | None = None,
    season: bool | None = None,
    periods: Sequence[float] | None = None,
    alpha: float = 0.05,
    seed: int = 0,
    progress: Progress | None = None,
) -> Parts:
    """Split off the deterministic parts. Each is searched for if left as None, or can be given:
    `jumps` as the first labels of new segments, and `periods` in the index's time unit.

    Cycles are sought about the level and the level about the cycles, so neither hides the other;
    then all are fitted together by least squares.
    """
    series = complete(x, "Finding the deterministic parts", minimum=10)
    require_fraction("significance level", alpha)
    n, step = len(series), timeaxis.step_of(series.index).length
    components = _seasonal_part(series, season, alpha)
    values = series.to_numpy() - series.mean() - sum(components.values())
    z = standardised(values) if values.var() > 1e-20 * series.var() else np.zeros(n)

    if periods is None:
        rough = step_on_a_slope(z)[0] if z.any() else n // 2
        cycles = dict(find_cycles(z - _fit(z, [rough], True, [])[0].sum(axis=1), alpha))
    else:
        cycles = dict.fromkeys(_given_periods(periods, step, n), np.nan)
    given = _given_jumps(jumps, series.index) if jumps is not None and len(jumps) else []
    known = _fit(z, given, bool(trend), list(cycles))[0].sum(axis=1)
    level = (
        find_level(z - known, alpha, jumps is None, trend is None, seed, progress)
        if jumps is None or trend is None
        else Level({}, None)
    )
    steps = level.steps | dict.fromkeys(given, np.nan)
    sloping = bool(trend) or level.trend_pvalue is not None
    if periods is None:
        cycles = dict(
            find_cycles(
                z - _fit(z, sorted(steps), sloping, list(cycles))[0][:, :2].sum(axis=1), alpha
            )
        )

    fitted, amplitudes = _fit(values, sorted(steps), sloping, list(cycles))
    for name, column, found in zip(
        ("step", "trend", "cycles"), fitted.T, (steps, sloping, cycles), strict=True
    ):
        if found:
            components[name] = column
    remainder = values - fitted.sum(axis=1)
    at = np.array(sorted(steps), int)
    return Parts(
        series,
        pd.DataFrame(
            {name: components[name] for name in PART_NAMES if name in components}, series.index
        ),
        pd.Series(
            remainder * (remainder.var() > 1e-20 * series.var()), series.index, name=series.name
        ),
        pd.DataFrame(
            {
                "changepoint": series.index[at],
                "size": np.diff(fitted[:, 0])[at - 1],
                "pvalue": [steps[k] for k in at],
            }
        ),
        float(fitted[1, 1] - fitted[0, 1]) / step if sloping else None,
        level.trend_pvalue,
        pd.DataFrame(
            {
                "period": np.array(list(cycles)) * step,
                "amplitude": amplitudes,
                "pvalue": list(cycles.values()),
            }
        ),
        level.close_call,
    )


def variance_shares(series: pd.Series, components: pd.DataFrame) -> pd.Series:
    """Each column's variance as a share, after scaling all so that they and the rest sum to 1.

    Parts that overlap, as a step and a trend do, have variances that do not add up by themselves.
    """
    variances = components.var()
    return variances / (variances.sum() + (series - components.sum(axis=1)).var())


def _seasonal_part(series: pd.Series, wanted: bool | None, alpha: float) -> dict[str, FloatArray]:
    step, n = timeaxis.step_of(series.index), len(series)
    possible = step.unit != "index" and step.length < 1 and n * step.length > 2.9
    if wanted and not possible:
        raise InputError(
            "A seasonal cycle needs three years of values within the year. Do not remove one."
        )
    if not possible or wanted is False:
        return {}
    cycle = seasonal_mean(series).to_numpy()
    cycle = cycle - cycle.mean()
    # An F test of the calendar months, on about one value a month.
    explained, months = min(cycle.var() / series.var(ddof=0), 1), min(n, int(n * step.length * 12))
    terms = min(round(1 / step.length), 12) - 1
    found = special.betainc((months - terms - 1) / 2, terms / 2, 1 - explained) < alpha
    return {"season": cycle} if wanted or found else {}


def _given_jumps(jumps: Sequence[object], index: pd.Index) -> list[int]:
    labels = (
        pd.DatetimeIndex([np.datetime64(str(label)) for label in jumps])
        if isinstance(index, pd.DatetimeIndex)
        and all(isinstance(label, str | int) for label in jumps)
        else jumps
    )
    positions = index.get_indexer(labels)
    if (positions <= 0).any():
        raise InputError(
            "A jump must be at one of the record's times, after the first. Choose another date."
        )
    return sorted(set(positions.tolist()))


def _given_periods(periods: Sequence[float], step: float, n: int) -> list[float]:
    if not all(2 * step * 0.999 <= period <= n * step for period in periods):
        raise InputError(
            f"A period must lie between {2 * step:.3g} and {n * step:.3g}. Choose another."
        )
    return [period / step for period in periods]


def _fit(
    values: FloatArray, steps: list[int], sloping: bool, periods: list[float]
) -> tuple[FloatArray, FloatArray]:
    """The step, trend and cycle parts as columns of mean zero, and the cycles' amplitudes."""
    n, bounds = len(values), [0, *steps, len(values)]
    design = np.column_stack(
        [np.linspace(-1, 1, n) * sloping, *(harmonics(n, period) for period in periods)]
    )
    within = design - np.column_stack([segment_means(column, bounds) for column in design.T])
    weights = np.linalg.lstsq(within, values, rcond=1e-6)[0]
    line, waves = design[:, 0] * weights[0], design[:, 1:] @ weights[1:]
    parts = np.column_stack([segment_means(values - line - waves, bounds), line, waves])
    return parts - parts.mean(axis=0), np.hypot(weights[1::2], weights[2::2])
