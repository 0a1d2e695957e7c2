"""The steps and trend of a record in a hydrologist's words."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from .. import timeaxis
from ..text import phrases
from .parts import Parts

GRADES = {
    "firm": "it also stands against long-term persistence",
    "likely": "it stands against short memory, but long-term persistence could give it",
}


@dataclass(frozen=True)
class Wording:
    """The record's `unit` and `quantity`, and whether a change is `relative` to a true zero.

    A record of `dates` moves earlier or later.
    """

    unit: str = ""
    quantity: str = ""
    relative: bool = True
    dates: bool = False

    def percent(self, parts: Parts, change: float, base: float) -> str:
        """`23%`; empty where a percentage would mean nothing."""
        if (
            not self.relative
            or parts.series.min() < 0
            or base <= abs(change) / 20
            or change < -base
        ):
            return ""
        # A step on a trend can start from a fitted level far below any that the record held.
        if len(parts.steps) and parts.trend and parts.level.min() < parts.series.mean() / 2:
            return ""
        return f"{phrases.amount(100 * abs(change) / base, digits=2)}%"

    def size(self, parts: Parts, change: float, base: float) -> str:
        """The percentage, or failing that the amount."""
        return self.percent(parts, change, base) or phrases.amount(abs(change), self.unit)

    def moved(self, change: float) -> str:
        if self.dates:
            return "moved later" if change > 0 else "moved earlier"
        return "rose" if change > 0 else "fell"


def grade(firm: bool) -> str:
    return "firm" if firm else "likely"


def changes(parts: Parts, wording: Wording) -> list[str]:
    """A clause for each step and for the trend: `fell by 23% in 1899`."""
    clauses = [
        f"{wording.moved(step.size)} by {wording.size(parts, step.size, level_before(parts, step))}"
        f" in {_when(parts, step.changepoint)}"
        for step in parts.steps.itertuples()
    ]
    return clauses if parts.trend is None else [*clauses, _trend_in_all(parts, wording)]


def headline(parts: Parts, wording: Wording) -> str:
    """What changed, when and by how much, and then how sure that is; empty if nothing did."""
    clauses = changes(parts, wording)
    grades = {
        ("step" if len(parts.steps) == 1 else f"step of {_when(parts, step.changepoint)}"): grade(
            step.firm
        )
        for step in parts.steps.itertuples()
    }
    if parts.trend is not None:
        grades["trend"] = grade(parts.trend.firm)
    if not clauses:
        return ""
    sureness = []
    for word, meaning in GRADES.items():
        if names := [f"the {name}" for name, given in grades.items() if given == word]:
            verb, reason = (
                ("is", meaning) if len(names) == 1 else ("are", meaning.replace("it ", "each ", 1))
            )
            sureness.append(phrases.sentence(f"{phrases.listing(names)} {verb} {word}: {reason}"))
    if parts.close_call:
        sureness.append(
            f"{'A step' if parts.steps.empty else 'A gradual change'} fits nearly as well."
        )
    return " ".join([f"{wording.quantity or 'The level'} {phrases.listing(clauses)}.", *sureness])


def hidden_change(parts: Parts, wording: Wording) -> str:
    """How large a step a record with a constant level could have hidden."""
    if parts.hidden is None:
        return ""
    size = phrases.amount(parts.hidden, wording.unit, digits=2)
    if percent := wording.percent(parts, parts.hidden, parts.series.mean()):
        size = f"{percent} ({size})"
    return (
        f"A step of up to about {size} in mid-record could have gone unseen, and more near an end."
    )


def summary(parts: Parts) -> str:
    """`a firm fall in 1899`, `a likely rising trend`, or `no step or trend`."""
    found = [
        f"a {grade(step.firm)} step {'up' if step.size > 0 else 'down'} in"
        f" {_when(parts, step.changepoint)}"
        for step in parts.steps.itertuples()
    ]
    if (trend := parts.trend) is not None:
        direction = "rising" if (parts.slope or 0) > 0 else "falling"
        if trend.before * trend.after < -1e-9 * (trend.before**2 + trend.after**2):
            direction = "reversing"
        bend = "" if trend.bend is None else f" with a bend in {_when(parts, trend.bend)}"
        found.append(f"a {grade(trend.firm)} {direction} trend{bend}")
    return phrases.listing(found) or "no step or trend"


def slopes(parts: Parts, unit: str) -> str:
    """`rises by 2 mm per year`, or the two slopes about a bend."""
    trend = parts.trend
    if trend is None:
        return "is steady"

    def rate(slope: float) -> str:
        if abs(slope) < 1e-9 * max(abs(trend.before), abs(trend.after)):
            return "is steady"
        per = timeaxis.time_unit(parts.series.index)
        return (
            f"{'rises' if slope > 0 else 'falls'} by {phrases.amount(abs(slope), unit)} per {per}"
        )

    if trend.bend is None:
        return rate(trend.after)
    return (
        f"{rate(trend.before)} until about {_when(parts, trend.bend)}, and then {rate(trend.after)}"
    )


def level_before(parts: Parts, step: Any) -> float:
    """The level just before a row of `parts.steps`."""
    return float(parts.level.iloc[parts.series.index.get_loc(step.changepoint) - 1])


def _trend_in_all(parts: Parts, wording: Wording) -> str:
    """The change over each stretch that slopes."""
    path, index = parts.components["trend"], parts.series.index
    bend = None if parts.trend is None else parts.trend.bend
    marks = [index[0], index[-1]] if bend is None else [index[0], bend, index[-1]]
    changes = [(a, b, path[b] - path[a]) for a, b in pairwise(marks)]
    return ", then ".join(
        f"{wording.moved(change)} gradually by {wording.size(parts, change, parts.level[start])}"
        f" from {'about ' if start == bend else ''}{_when(parts, start)} to"
        f" {'about ' if end == bend else ''}{_when(parts, end)}"
        for start, end, change in changes
        if abs(change) > 1e-9 * path.std()
    )


def _when(parts: Parts, label: Any) -> str:
    return phrases.when([label], parts.series.index)
