"""Shifts of level whose p allows for the search and for persistence."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from .. import timeaxis
from ..account import Parts
from ..account.checks import account_of, shift_check, shift_grades
from ..inputs.errors import StepError, require_fraction, require_whole
from ..inputs.progress import Progress, open_ended
from ..inputs.series import FloatArray, SeriesLike, is_constant, observed
from ..records.intake import takes_station
from ..records.transforms import seasonal_mean
from ..stats.persistence import about_line, normal_scores, standardised
from ..text import phrases
from ..text.results import Result
from .scan import Scan, locate, scan

LONGEST_RECORD = 5000
# The significance level is shared between the search for one step and for a pair.
_SHARES = {1: 0.85, 2: 0.15}
_Search = Callable[[FloatArray, int], Scan]


@dataclass(frozen=True, eq=False, repr=False)
class Shifts(Result):
    """`table` has a row for each shift: its `changepoint` (the first value of the new segment),
    the `earliest` and `latest` dates of its 95% interval, its `size` and its `pvalue`.

    `pvalue` is that of the whole record against no shift. `trend_fits` says that a straight line
    describes the record about as well as the shifts do.
    """

    series: pd.Series
    table: pd.DataFrame
    pvalue: float
    trend_fits: bool
    alpha: float

    @property
    def changepoints(self) -> pd.Index:
        return pd.Index(self.table["changepoint"], name=self.series.index.name)

    @cached_property
    def account(self) -> Parts | None:
        """The record's steps and trend as the diagnosis finds them."""
        return account_of(self.series)

    @property
    def grades(self) -> list[str]:
        """For each shift, `"firm"` or `"likely"` if the diagnosis finds it too, else `""`."""
        return shift_grades(self.account, self.table) if len(self.table) else []

    @property
    def firm(self) -> pd.Index:
        """The changepoints that also stand against long-term persistence, and against a trend."""
        return self.changepoints[np.array(self.grades, str) == "firm"]

    def summary(self) -> pd.DataFrame:
        """`table` with headings fit to show, and the grades."""
        headings = ["First new value", "Earliest (95%)", "Latest (95%)", "Size", "p"]
        grades = [grade or "not found" for grade in self.grades]
        return self.table.set_axis(headings, axis=1).assign(**{"In the diagnosis": grades})

    def finding(self, unit: str = "") -> str:
        """The shifts, and how they fare when trends and long-term persistence may compete."""
        trend = "A steady trend explains the record as well." if self.trend_fits else ""
        return phrases.joined(self.sentence(unit), trend, shift_check(self.account, self.table))

    def sentence(self, unit: str = "") -> str:
        """The shifts, each with its size, date and p."""
        index = self.series.index
        if self.table.empty:
            return (
                f"No shift is confirmed at the {100 * self.alpha:g}% level"
                f" ({phrases.p_value(self.pvalue)})."
            )
        if len(self.table) > 3:
            return (
                f"{len(self.table)} shifts are confirmed, in"
                f" {phrases.when(self.changepoints, index)}."
            )
        shifts = [
            f"a {'rise' if row.size > 0 else 'fall'} of {phrases.amount(abs(row.size), unit)} in"
            f" {phrases.when([row.changepoint], index)} (95% interval"
            f" {phrases.when([row.earliest], index)} to {phrases.when([row.latest], index)},"
            f" {phrases.p_value(row.pvalue)})"
            for row in self.table.itertuples()
        ]
        return f"Confirmed: {phrases.listing(shifts)}."

    def glance(self) -> pd.DataFrame:
        return self.summary()


@takes_station("year", "tests")
def confirm_shifts(
    x: SeriesLike,
    *,
    alpha: float = 0.05,
    shortest: int = 5,
    seed: int = 0,
    progress: Progress | None = None,
) -> Shifts:
    """Search for shifts of level, by splitting the record for as long as `scan` confirms one.

    The search uses normal scores, after removing any seasonal cycle, and passes over gaps.
    Segments have at least `shortest` values. A part of the record is tested at its share of
    `alpha`, so that the parts together raise no more false alarms than the whole.
    """
    require_fraction("significance level", alpha)
    shortest = require_whole("shortest segment", shortest, 2)
    series = observed(x, "The search for changepoints", minimum=max(10, 2 * shortest))
    if len(series) > LONGEST_RECORD:
        raise StepError(
            f"The search for changepoints takes at most {LONGEST_RECORD:,} values, and the record"
            f" has {len(series):,}. Choose a monthly or yearly time step."
        )
    values, rng = _without_season(series), np.random.default_rng(seed)
    advance = open_ended(progress, 4)

    def search(scores: FloatArray, steps: int) -> Scan:
        advance()
        return scan(scores, steps, shortest, rng)

    found: dict[int, float] = {}
    pvalue = _split(values, 0, len(values), found, alpha, search)
    _merge_straddlers(values, found, shortest)
    rows = _settle(values, found, alpha, shortest, search)

    bounds = [0, *(row[0] for row in rows), len(values)]
    levels = segment_means(values, bounds)
    dates = np.array([row[:3] for row in rows], int).reshape(-1, 3)
    table = pd.DataFrame(
        {
            "changepoint": series.index[dates[:, 0]],
            "earliest": timeaxis.gap_starts(series.index, dates[:, 1]),
            "latest": series.index[dates[:, 2]],
            "size": np.diff(levels[bounds[:-1]]),
            "pvalue": np.array([row[3] for row in rows], float),
        },
        copy=False,
    )
    trend_fits = bool(rows) and step_advantage(values, timeaxis.times(series.index), bounds) < 2
    return Shifts(series, table, pvalue, trend_fits, alpha)


def segment_means(values: FloatArray, bounds: list[int]) -> FloatArray:
    """At each position, the mean of its segment."""
    sizes = np.diff(bounds)
    return np.repeat(np.add.reduceat(values, bounds[:-1]) / sizes, sizes)


def step_advantage(values: FloatArray, times: FloatArray, bounds: list[int]) -> float:
    """BIC of a straight line minus BIC of the steps, in which each date is a parameter too."""
    n, floor = len(values), 1e-12 * values.var()
    about_steps = values - segment_means(values, bounds)
    ratio = (about_line(values, times).var() + floor) / (about_steps.var() + floor)
    return float(n * np.log(ratio) - (2 * (len(bounds) - 2) - 1) * np.log(n))


def _without_season(series: pd.Series) -> FloatArray:
    step, times = timeaxis.step_of(series.index), timeaxis.times(series.index)
    if step.unit == "index" or step.length >= 1 or times[-1] - times[0] < 2.9:
        return series.to_numpy()
    anomalies = (series - seasonal_mean(series)).to_numpy()
    return np.where(np.abs(anomalies) > 1e-12 * series.abs().max(), anomalies, 0)


def _split(
    values: FloatArray, start: int, end: int, found: dict[int, float], alpha: float, search: _Search
) -> float:
    """Add the shifts between `start` and `end` to `found`, and return that stretch's p."""
    if is_constant(values[start:end]):
        return 1.0
    scores, pvalue = normal_scores(values[start:end]), 1.0
    for steps, share in _SHARES.items():
        result = search(scores, steps)
        pvalue = min(pvalue, result.pvalue / share * len(values) / (end - start))
        if pvalue < alpha:
            bounds = [start, *(start + at for at in result.points), end]
            found.update(dict.fromkeys(bounds[1:-1], pvalue))
            for part in pairwise(bounds):
                _split(values, *part, found, alpha, search)
            break
    return pvalue


def _merge_straddlers(values: FloatArray, found: dict[int, float], shortest: int) -> None:
    """Where one shift fits better than two neighbours do, they only stood either side of it."""
    bounds = [0, *sorted(found), len(values)]
    for start, first, second, end in zip(bounds, bounds[1:], bounds[2:], bounds[3:], strict=False):
        part = values[start:end]
        at = locate(standardised(part), shortest)[0]
        one, two = (
            np.var(part - segment_means(part, [0, *cuts, len(part)]))
            for cuts in ([at], [first - start, second - start])
        )
        if one < two:
            found[start + at] = min(found.pop(first), found.pop(second))
            _merge_straddlers(values, found, shortest)
            return


def _settle(
    values: FloatArray, found: dict[int, float], alpha: float, shortest: int, search: _Search
) -> list[tuple[int, int, int, float]]:
    """Drop shifts that do not stand between their neighbours, and date the rest there."""
    bounds = [0, *sorted(found), len(values)]
    pvalues = [found[at] for at in bounds[1:-1]]

    def between(k: int) -> FloatArray:
        return normal_scores(values[bounds[k] : bounds[k + 2]])

    while len(pvalues) > 1:
        local = [search(between(k), 1).pvalue for k in range(len(pvalues))]
        weakest = int(np.argmax(local))
        if local[weakest] < alpha:
            pvalues = np.maximum(pvalues, local).tolist()
            break
        del bounds[weakest + 1], pvalues[weakest]
    rows = []
    for k, pvalue in enumerate(pvalues):
        at, earliest, latest = (bounds[k] + offset for offset in locate(between(k), shortest))
        bounds[k + 1] = at
        rows.append((at, earliest, latest, pvalue))
    return rows
