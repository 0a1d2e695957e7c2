"""Which of a station's indicators changed, allowing for having looked at them all."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np
import pandas as pd

from .. import timeaxis
from ..account import Parts, separate
from ..account.level import best_step
from ..account.regression import regress
from ..account.sentences import grade
from ..change import mann_kendall
from ..inputs.errors import InputError, require_fraction
from ..inputs.progress import Progress, tracked
from ..inputs.series import is_constant
from ..records.preparation import cut
from ..records.station import Kind, Station
from ..text import phrases
from ..text.results import Result
from . import sentences
from .catalogue import Indicator, suited_indicators
from .sentences import Answer
from .table import in_sentence, indicators

FALSE_DISCOVERIES = 0.1
"""Among correlated tests, this rate lets about 5% of records have any false one (Wilks, 2016)."""


@dataclass(frozen=True, eq=False, repr=False)
class Survey(Result):
    """The `accounts` of the `indicators` that could be tested, by key, with their yearly `values`.

    `estimates` has each one's Sen slope for a decade and its largest step, in its own unit.
    `left_out` gives the reason for each of the others. `rate` is the false-discovery rate.
    """

    kind: Kind
    indicators: dict[str, Indicator]
    values: pd.DataFrame
    accounts: dict[str, Parts]
    estimates: pd.DataFrame
    left_out: dict[str, str]
    rate: float = FALSE_DISCOVERIES

    @cached_property
    def adjusted(self) -> pd.Series:
        """Each indicator's p that its level moved, after Benjamini and Hochberg (1995)."""
        from scipy.stats import false_discovery_control

        pvalues = [parts.pvalue for parts in self.accounts.values()]
        return pd.Series(false_discovery_control(pvalues), list(self.accounts))

    @cached_property
    def changed(self) -> list[str]:
        """The keys of those with a likely or firm change that passes the false-discovery control.

        The mean is the question that was asked first, and keeps the diagnosis's own verdict.
        """
        return [
            key
            for key, parts in self.accounts.items()
            if (len(parts.steps) or parts.trend is not None)
            and (self.adjusted[key] <= self.rate or self.indicators[key].family == "mean")
        ]

    @cached_property
    def answers(self) -> list[Answer]:
        """What each family of indicators did, the mean's first."""
        return sentences.by_family(self.kind, self.indicators, self.accounts, self.changed)

    @property
    def tested_years(self) -> pd.Index:
        return reduce(pd.Index.union, (parts.series.index for parts in self.accounts.values()))

    @property
    def main_date(self) -> pd.Timestamp | None:
        """The date at which most of the changed indicators step."""
        dates = [date for key in self.changed for date in self.accounts[key].steps["changepoint"]]
        return max(dates, key=dates.count, default=None)

    def at_rate(self, rate: float) -> "Survey":
        """The same survey under another false-discovery rate."""
        return replace(self, rate=require_fraction("false-discovery rate", rate))

    def table(self) -> pd.DataFrame:
        """The estimates in percent where that has a meaning, with 95% intervals, grades and p."""
        rows = {}
        for key, row in self.estimates.to_dict("index").items():
            each, parts = self.indicators[key], self.accounts[key]
            percent = each.relative and row["before"] > abs(row["step"]) / 20
            trend, step = (100 / row["mean"], 100 / row["before"]) if percent else (1, 1)
            rows[key] = {
                "Indicator": each.name,
                "Changed": key in self.changed,
                "Unit": "%" if percent else each.unit,
                "Trend a decade": trend * row["slope"],
                "Trend, low": trend * row["slope_low"],
                "Trend, high": trend * row["slope_high"],
                "Trend grade": "" if parts.trend is None else grade(parts.trend.firm),
                "Step in": row["changepoint"],
                "Step": step * row["step"],
                "Step, low": step * (row["step"] - row["margin"]),
                "Step, high": step * (row["step"] + row["margin"]),
                "Step grade": row["grade"],
                "p": parts.pvalue,
                "Adjusted p": self.adjusted[key],
                "Mann-Kendall p": row["pvalue"],
                "Years": len(parts.series),
            }
        return pd.DataFrame.from_dict(rows, orient="index")

    def finding(self) -> str:
        changes = [answer.sentence for answer in self.answers if answer.grade]
        if len(self.accounts) == 1:
            return self.answers[0].sentence
        looked = f"{len(self.accounts)} indicators"
        if not changes:
            return f"None of {looked} changed, allowing for having looked at them all."
        counted = (
            f"{len(self.changed)} of {looked} changed, allowing for having looked at them all."
        )
        return phrases.joined(*changes, counted)

    @property
    def caveats(self) -> list[str]:
        caveats = []
        if len(self.accounts) > 1:
            caveats.append(
                f"Up to {self.rate:.0%} of the indicators named may be false discoveries. They"
                " share their weather, so several that change together are not separate evidence."
            )
        for reason in dict.fromkeys(self.left_out.values()):
            keys = [key for key, why in self.left_out.items() if why == reason]
            names = phrases.listing(in_sentence(self.indicators[key].name) for key in keys)
            caveats.append(f"Not tested, {reason}: {names}.")
        return caveats

    def glance(self) -> pd.DataFrame:
        return self.table().sort_values("Adjusted p").iloc[:, :12]


def survey(
    station: Station,
    *,
    start: str | None = None,
    end: str | None = None,
    year_start: int = 1,
    progress: Progress | None = None,
) -> Survey:
    """The diagnosis's account of each of the `indicators`, from year `start` to `end`."""
    values, suited = indicators(station, year_start=year_start), suited_indicators(station)
    if not cut(station.series, start, end).count():
        raise InputError("The chosen span holds no values. Widen it.")
    accounts, left_out = {}, {}
    for key in tracked(list(suited), progress):
        series = cut(values[key], start, end).dropna()
        if len(series) < 10:
            left_out[key] = "for want of 10 years"
        elif is_constant(series.to_numpy()):
            left_out[key] = "for never varying"
        else:
            accounts[key] = separate(series)
    if not accounts:
        raise InputError(
            "No indicator of this record has 10 years of values that vary. Choose a longer span or"
            " another station."
        )
    rows = {key: _trend(parts) | _step(parts) for key, parts in accounts.items()}
    estimates = pd.DataFrame.from_dict(rows, orient="index")
    return Survey(station.kind, suited, values, accounts, estimates, left_out)


def _trend(parts: Parts) -> dict[str, Any]:
    test = mann_kendall(parts.series)
    low, high = test.slope_interval
    slopes = {"slope": 10 * test.slope, "slope_low": 10 * low, "slope_high": 10 * high}
    return slopes | {"pvalue": test.pvalue, "mean": parts.series.mean()}


def _step(parts: Parts) -> dict[str, Any]:
    """The account's largest step beside its other parts, or else the one that fits best alone."""
    index, values = parts.series.index, parts.series.to_numpy()
    if parts.steps.empty:
        rows, others, word = [best_step(values, timeaxis.times(index), []).at], [], ""
    else:
        steps = parts.steps.sort_values("size", key=np.abs, ascending=False)
        rows, word = list(index.get_indexer(steps["changepoint"])), grade(steps["firm"].iloc[0])
        others = list(parts.components.filter(["trend", "cycles"]).to_numpy().T)
    fit = regress(values, [*(np.arange(len(values)) >= row for row in rows), *others])
    return {
        "changepoint": index[rows[0]],
        "step": fit.sizes[0],
        "margin": fit.margins[0],
        "before": values[max((row for row in rows if row < rows[0]), default=0) : rows[0]].mean(),
        "grade": word,
    }
