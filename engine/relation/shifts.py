"""Steps in a record's relation to a reference, found together with the regression."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from .. import timeaxis
from ..account.checks import account_of
from ..account.evidence import Term
from ..account.level import Level, best_step, find_level
from ..account.regression import Regression, regress
from ..account.season import can_have_season
from ..account.sentences import grade, summary
from ..account.shapes import STEP_SHARE
from ..inputs.errors import InputError, require_fraction
from ..inputs.series import FloatArray
from ..records.transforms import seasonal_mean
from ..text import phrases
from ..text.results import Result
from .alignment import Pair, RecordLike, align
from .attribution import Attribution, attribute

_COLUMNS = ["changepoint", "size", "low", "high", "earliest", "latest", "pvalue", "firm"]


@dataclass(frozen=True, eq=False, repr=False)
class Relation(Result):
    """`x` = a constant + `slope` × `reference` + steps + noise, where both were observed.

    `shifts` has each step's `changepoint` with the `earliest` and `latest` dates of its 95%
    interval, its `size` with the `low` and `high` ends of its own, its `pvalue`, and whether it is
    `firm`. `shared` holds dates at which both records step, so that noise in the reference could
    give the difference. `drifts` says that a gradual change fits the relation as well as the steps.
    """

    pair: Pair
    x: pd.Series
    reference: pd.Series
    slope: float
    shifts: pd.DataFrame
    shared: list[Any]
    drifts: bool
    hidden: float | None

    @cached_property
    def unexplained(self) -> pd.Series:
        """The record less what the reference explains, about zero before the first step."""
        rest = self.x - self.slope * self.reference
        return rest - rest.iloc[: self.bounds[1]].mean()

    @property
    def level(self) -> pd.Series:
        """The mean of `unexplained` between the steps."""
        segment = np.searchsorted(self.bounds, np.arange(len(self.x)), side="right")
        return self.unexplained.groupby(segment).transform("mean")

    @cached_property
    def bounds(self) -> list[int]:
        """The row at which each segment starts, and the number of rows."""
        return [0, *self.x.index.get_indexer(self.shifts["changepoint"]).tolist(), len(self.x)]

    @property
    def correlation(self) -> float:
        """Of the two records within the segments."""
        fit = _fit(self.reference.to_numpy(), [], self.bounds[1:-1])
        rest = _fit(self.x.to_numpy(), [], self.bounds[1:-1])
        spread = np.linalg.norm(fit.residuals) * np.linalg.norm(rest.residuals)
        return float(fit.residuals @ rest.residuals / spread) if spread else 0.0

    @property
    def are_amounts(self) -> bool:
        """Whether both records have a true zero, as ratios of their sums need."""
        sides = (self.pair.x, self.pair.y)
        return all(side.relative and side.series.min() >= 0 for side in sides)

    @property
    def double_mass(self) -> pd.DataFrame:
        """The running sums of the `reference` and the `record` (Searcy and Hardison, 1960)."""
        return pd.DataFrame({"reference": self.reference.cumsum(), "record": self.x.cumsum()})

    def segments(self) -> pd.DataFrame:
        """Each segment's means, and the slope of the double-mass curve, which is their ratio."""
        rows = []
        for start, end in pairwise(self.bounds):
            x, reference = self.x.iloc[start:end], self.reference.iloc[start:end]
            row = {"From": x.index[0], "To": x.index[-1], "Values": len(x), "Mean": x.mean()}
            row["Reference's mean"] = reference.mean()
            if self.are_amounts and reference.any():
                row["Double-mass slope"] = x.mean() / reference.mean()
            rows.append(row)
        return pd.DataFrame(rows)

    def table(self) -> pd.DataFrame:
        names = ["First new value", "Step", "Step, low", "Step, high", "Earliest", "Latest", "p"]
        table = self.shifts.assign(firm=self.shifts["firm"].map(grade))
        return table.set_axis([*names, "Grade"], axis=1)

    @cached_property
    def attribution(self) -> Attribution:
        """At the largest step in the relation; without one, where the record's own mean shifts."""
        if len(self.shifts):
            return self.attribute(self.shifts["changepoint"][self.shifts["size"].abs().idxmax()])
        at = best_step(self.x.to_numpy(), timeaxis.times(self.x.index), []).at
        return self.attribute(self.x.index[at])

    def attribute(self, date: Any) -> Attribution:
        """How much of the change in the mean from `date` on the reference explains."""
        return attribute(self.x, self.reference, date, self.pair.x.unit, self.are_amounts)

    def finding(self) -> str:
        name, unit, index = self.pair.y.name, self.pair.x.unit, self.x.index
        steps = [
            f"{'rose' if step.size > 0 else 'fell'} by {phrases.amount(abs(step.size), unit)} in"
            f" {phrases.when([step.changepoint], index)} ({grade(step.firm)}; 95% intervals"
            f" {phrases.amount(step.low)} to {phrases.amount(step.high)}, and"
            f" {phrases.when([step.earliest], index)} to {phrases.when([step.latest], index)})"
            for step in self.shifts.itertuples()
        ]
        if steps:
            lead = f"Against {name}, the record {phrases.listing(steps)}."
        else:
            lead = f"Against {name}, no step stands out from chance."
        shared = (
            f"Both records shift in {phrases.when(self.shared, index)}, by amounts that noise in"
            " the reference could reconcile."
        )
        hidden = self.hidden or 0
        unseen = (
            f"A step of up to about {phrases.amount(hidden, unit, digits=2)}"
            if hidden < np.ptp(self.x.to_numpy())
            else "Even a step as large as the record's whole range"
        )
        alone = account_of(self.x)
        return phrases.joined(
            lead,
            "A gradual drift fits as well." if self.drifts else "",
            shared if self.shared else "",
            f"{unseen} could have gone unseen." if hidden else "",
            "" if alone is None else f"Alone, over the same span, it shows {summary(alone)}.",
            f"The two correlate at {self.correlation:.2f}"
            + (", too weakly for the reference to help." if abs(self.correlation) < 0.3 else "."),
            self.pair.note,
        )

    @property
    def caveats(self) -> list[str]:
        return [
            "A step in the relation may lie in either record, and does not name its cause. A change"
            " that both share is hidden.",
            "A step is likely when it stands against short memory, and firm when it also stands"
            " against long-term persistence.",
        ]


def relate(x: RecordLike, reference: RecordLike, *, alpha: float = 0.05) -> Relation:
    """Regress `x` on `reference`, and search for steps in the same fit.

    A step sought in the residuals of a fit that ignored it would be misplaced. The search and its
    grades are the diagnosis's, with the reference as one more term. Two stations are compared by
    years if they have enough of them. Values within the year lose their seasonal cycle first.
    """
    require_fraction("significance level", alpha)
    pair = align(x, reference)
    record, other = (_without_season(series) for series in pair.observed())
    values, known, index = record.to_numpy(), other.to_numpy(), record.index
    if regress(values, [known]).residuals.std() < 1e-7 * values.std():
        raise InputError(
            "The reference is the record itself in another unit, and leaves nothing to test. Choose"
            " another."
        )

    def search(trend: bool) -> Level:
        times, positions = timeaxis.times(index), timeaxis.positions(index)
        level = alpha if trend else alpha / STEP_SHARE
        return find_level(values, times, positions, level, trend=trend, reference=known)

    level = search(trend=False)
    found = sorted(term.at for term in level.terms)
    shared = [at for at in found if _is_shared(values, known, found, at)]
    rows = [at for at in found if at not in shared]
    fit, table = _fit(values, [known], rows), []
    for at, size, margin in zip(rows, fit.sizes, fit.margins, strict=False):
        verdict = level.terms[Term("step", at)]
        earliest, latest = verdict.interval
        dates = timeaxis.gap_starts(index, np.array([earliest]))[0], index[latest]
        table.append(
            (index[at], size, size - margin, size + margin, *dates, verdict.pvalue, verdict.firm)
        )
    shifts = pd.DataFrame(table, columns=_COLUMNS)
    if not rows:
        shifts = shifts.astype(dict.fromkeys(_COLUMNS, float) | {"firm": bool})
        shifts[["changepoint", "earliest", "latest"]] = pd.DataFrame(
            dict.fromkeys("abc", index[:0])
        )
    drifts = bool(rows) and any(term.kind != "step" for term in search(trend=True).terms)
    slope = float(fit.sizes[-1])
    return Relation(pair, record, other, slope, shifts, list(index[shared]), drifts, level.hidden)


def _fit(values: FloatArray, others: list[FloatArray], rows: list[int]) -> Regression:
    return regress(values, [*(np.arange(len(values)) >= at for at in rows), *others])


def _is_shared(values: FloatArray, reference: FloatArray, rows: list[int], at: int) -> bool:
    """Whether the reference steps there too, and its noise could make the step in the relation.

    Noise in a reference flattens the regression, which then leaves part of a shared step over. The
    true slope lies between that of the regression and that of the reverse one (Frisch, 1934), so a
    real step shows in both.
    """
    k = rows.index(at)
    own = _fit(reference, [], rows)
    if abs(own.sizes[k]) < own.margins[k]:
        return False
    forward, reverse = _fit(values, [reference], rows), _fit(reference, [values], rows)
    expected = -np.sign(forward.sizes[k] * forward.sizes[-1])
    return bool(expected * reverse.sizes[k] < reverse.margins[k])


def _without_season(series: pd.Series) -> pd.Series:
    if not can_have_season(series):
        return series
    return series - seasonal_mean(series) + series.mean()
