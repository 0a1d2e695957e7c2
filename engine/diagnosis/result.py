"""Splitting a record into step, trend, cycles, dependence and noise."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .. import timeaxis
from ..account import Change, Hurst, Parts, hurst, sentences, separate
from ..account.constants import ALPHA as LEVEL_ALPHA
from ..account.parts import PART_NAMES, variance_shares
from ..account.separation import RHYTHM_SHARE
from ..dependence import Dependence, examine, select_order
from ..forecasting.skill import unscored
from ..gaps.finding import measured
from ..inputs.errors import InputError
from ..inputs.progress import Progress
from ..inputs.series import SeriesLike, as_series, observed
from ..preparation.options import suitable_step
from ..preparation.procedure import prepare
from ..preparation.result import Prepared
from ..records.station import Station
from ..regime import Survey, survey
from ..regime.survey import MANY_TESTS
from ..text import phrases
from ..text.results import Result
from . import statements as say
from .months import both_steps, has_months, monthly_memory
from .statements import Statement

ALPHA = RHYTHM_SHARE * LEVEL_ALPHA
"""The level of the tests for cycles and for memory."""
_HIGHEST_ORDER = 10


@dataclass(frozen=True, eq=False, repr=False)
class Diagnosis(Result):
    """`parts` are the deterministic ones, and `dependence` is that of what they leave (None if
    they leave nothing). Both know only the observed values. The forecast test takes longest, and
    runs when first asked for; it does not score the values marked as `filled`.

    A station's diagnosis also has the `survey` of its indicators, and its `months`.
    """

    parts: Parts
    dependence: Dependence | None
    unit: str
    filled: pd.Series | None
    quantity: str = ""
    relative: bool = True
    survey: Survey | None = None
    months: Prepared | None = None
    dates: bool = False

    @property
    def caveats(self) -> list[str]:
        if self.change.reason:
            return []
        caveats = []
        if self.change.grade or self.changed:
            caveats.append("A change does not name its cause.")
        else:
            caveats.append("That no change was found does not prove that there was none.")
        if self.change.grade or self.changed or self.structure[2].found or self.memory.found:
            caveats.append("About one record of pure noise in ten gets some finding here.")
        return caveats

    @property
    def change(self) -> Change:
        """Whether the record changed, in what shape and by how much."""
        return self.parts.change

    @property
    def wording(self) -> sentences.Wording:
        return sentences.Wording(self.unit, self.quantity, self.relative, self.dates)

    @cached_property
    def components(self) -> pd.DataFrame:
        """The parts found, then the noise. With the mean they add up to the record."""
        table = self.parts.components.rename(columns=PART_NAMES)
        if self.dependence is not None and any(self.dependence.order):
            table["Dependence"] = self.dependence.fit.dependent.to_numpy()
        return table.assign(Noise=self.parts.remainder - table.get("Dependence", 0))

    @property
    def shares(self) -> pd.Series:
        """Each component's share of the variance; they sum to 1."""
        return variance_shares(self.parts.series, self.components)

    @cached_property
    def hurst(self) -> Hurst | None:
        """Long-term persistence about the cycles and the firm changes; None if they leave nothing.

        A change that is only likely stays in, as persistence may be just what made it.
        """
        parts, rest = self.parts, self.parts.remainder
        if not rest.any():
            return None
        if parts.trend is not None and not parts.trend.firm:
            rest = rest + parts.components["trend"]
        for step in parts.steps[~parts.steps["firm"]].itertuples():
            rest = rest + step.size * (np.arange(len(rest)) >= rest.index.get_loc(step.changepoint))
        return hurst(rest)

    @cached_property
    def structure(self) -> list[Statement]:
        """The statements on change, trend, cycles and memory."""
        return [
            say.change(self.parts, self.unit, self.relative),
            say.trend(self.parts, self.unit, self.relative),
            say.cycles(self.parts, self.unit),
            say.memory(self.parts, self.dependence, self.hurst),
        ]

    @cached_property
    def memory(self) -> Statement:
        """The statement on memory, which for a station covers its months too."""
        if self.months is None:
            return self.structure[-1]
        monthly = monthly_memory(self.months.series, self.parts, ALPHA)
        return both_steps(monthly, self.structure[-1], "", "From year to year: ")

    @cached_property
    def aspects(self) -> dict[Statement, str]:
        """A statement on each further family of indicators, with the key of its leading one."""
        aspects = {}
        for each in [] if self.survey is None else self.survey.answers:
            if each.family != "mean":
                subject = phrases.lower_first(each.title)
                statement = Statement(
                    topic=each.family,
                    question=f"Did {subject} change?",
                    found=bool(each.grade),
                    answer=each.sentence,
                    grade=each.grade,
                    brief=each.brief,
                    subject=subject,
                )
                aspects[statement] = each.key
        return aspects

    @property
    def leading_key(self) -> str | None:
        """The indicator that the headline is about; None if it is about the record itself."""
        speaks_itself = self.change.grade or sentences.tells_swing(self.change)
        if speaks_itself or self.survey is None or self.survey.leading is None:
            return None
        return None if self.survey.leading.family == "mean" else self.survey.leading.key

    @property
    def changed(self) -> list[str]:
        """The indicators of a station that changed, allowing for having looked at them all."""
        return [] if self.survey is None else self.survey.changed

    def with_station(self, survey: Survey | None, months: Prepared | None) -> "Diagnosis":
        """This diagnosis of a station's years, with the station's indicators and months."""
        return self.replaced(survey=survey, months=months)

    @cached_property
    def predictability(self) -> Statement:
        return self.test_forecasts()

    def test_forecasts(self, progress: Progress | None = None) -> Statement:
        """`predictability`, worked out afresh with a report of progress."""
        yearly = say.predictability(self.parts.series, self.filled, progress)
        if self.months is None:
            return yearly
        monthly = say.predictability(self.months, None, progress)
        both = both_steps(monthly, yearly, "By months: ", "By years: ")
        # The forecast pages go by months, so that answer leads unless the years have more to say.
        if monthly.found or yearly.brief == say.NOT_JUDGED:
            return replace(monthly, answer=both.answer)
        return both

    @property
    def statements(self) -> list[Statement]:
        return [*self.structure[:-1], *self.aspects, self.memory, self.predictability]

    @property
    def quick_answers(self) -> list[Statement]:
        """The `answers` that need no forecasts."""
        whether = say.whether(self.change, self.wording)
        if self.aspects:
            # A plain "Did it change?" must not get a no beside a rise in the low flows.
            subject = f"the yearly {phrases.lower_first(self.quantity or 'value')}"
            whether = replace(whether, question=f"Did {subject} change?", subject=subject)
        return [whether, *self.aspects, self.structure[2], self.memory]

    @property
    def answers(self) -> list[Statement]:
        """As `statements`, but with one on a change of any shape, for a step and a trend."""
        return [*self.quick_answers, self.predictability]

    @property
    def headline(self) -> str:
        change = self.change
        if self.survey is not None and self.leading_key is not None:
            return self.survey.headline_of(self.leading_key)
        was_asked = change.known_date is not None
        if change.grade or change.reason or was_asked or sentences.tells_swing(change):
            return sentences.headline(change, self.wording)
        if len(self.parts.cycles):
            period = phrases.period(self.parts.cycles["period"].iloc[0], self.parts.series.index)
            return (
                f"The record has a cycle of about {period}, which chance would seldom give. No"
                " significant step or trend was found."
            )
        nothing = "No significant change was found"
        if change.hidden is not None and change.hidden < np.ptp(change.series.to_numpy()):
            size = self.wording.told(change.hidden, change.series.mean(), roughly=True)
            nothing += f", but a change smaller than about {size} could be missed"
        return phrases.joined(sentences.what_happened(change, self.wording), f"{nothing}.")

    @property
    def found(self) -> set[str]:
        """Which of `"step"`, `"trend"`, `"cycles"`, `"memory"` and `"forecast"` were found."""
        return {s.topic for s in self.statements if s.found and s not in self.aspects}

    @property
    def firm(self) -> set[str]:
        """Which of `"step"` and `"trend"` are firm; of an undecided change, the better fit."""
        return {statement.topic for statement in self.structure if statement.grade == "firm"}

    def finding(self) -> str:
        """What changed, when and by how much; or how large a change could have been missed."""
        change, further = self.change, self._further_changes()
        if change.reason:
            return change.reason
        happened, also = sentences.what_happened(change, self.wording), self._other_findings()
        besides = f"The record also has {also}." if also else ""
        if change.grade:
            return phrases.joined(sentences.finding(change, self.wording), further, besides)
        if sentences.tells_swing(change):
            return phrases.joined(sentences.headline(change, self.wording), further, besides)
        if further:
            steady = "The yearly value itself shows no step or trend."
            return phrases.joined(further, happened, steady, besides)
        if change.known_date is not None:
            nothing = phrases.joined(sentences.sureness(change), besides)
        elif also:
            nothing = f"No step or trend stands out, but the record has {also}."
        else:
            nothing = "Nothing found: no step, trend, cycle or memory stands out from chance."
        nor = ""
        if self.survey is not None and self.aspects:
            nor = f"Nor did any of {len(self.survey.accounts) - 1} other indicators change."
        return phrases.joined(happened, nothing, nor, sentences.hidden_change(change, self.wording))

    def glance(self) -> pd.DataFrame:
        return pd.DataFrame({"Answer": {s.question: s.answer for s in self.statements}})

    def _other_findings(self) -> str:
        """`a cycle and long memory`; empty if the record has neither."""
        found = ["a cycle"] if self.structure[2].found else []
        if self.structure[-1].found:
            long = self.hurst is not None and self.hurst.is_long
            found.append("long memory" if long else "memory")
        elif self.memory.found:
            found.append("memory from month to month")
        return phrases.listing(found)

    def _further_changes(self) -> str:
        changes = [statement.answer for statement in self.aspects if statement.found]
        if self.survey is None or not changes:
            return ""
        count = len(self.survey.accounts)
        return phrases.joined(*changes, f"In all, {count} indicators were tested.", MANY_TESTS)

    def __str__(self) -> str:
        return "\n".join([self.finding(), *(f"{s.question} {s.answer}" for s in self.statements)])


def diagnose(
    x: SeriesLike | Station | Prepared,
    *,
    unit: str = "",
    filled: pd.Series | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    date: Any = None,
) -> Diagnosis:
    """Did `x` change, has it a trend, cycles or memory, and can it be forecast?

    Steps and trends compete for the same variance, and memory is measured on what they and the
    cycles leave, so that one feature is not reported three times. Yearly values serve best.
    Gaps keep their length, and values marked as `filled` count as gaps. With a `date` that is known
    from outside the record, such as a dam's, a step is tested there alone.

    A `Station` is first prepared as the dashboard would, by years if it has enough of them.
    Its floods, low flows, timing, seasons and months are then looked at too.
    """
    if isinstance(x, Station):
        return diagnose_station(x, {"gaps": "auto"}, unit=unit, progress=progress, date=date)
    words = sentences.Wording.of(x if isinstance(x, Prepared) else None, unit)
    if isinstance(x, Prepared):
        x, filled = measured(x.series, x.estimated), unscored(x)
    else:
        x = measured(as_series(x), filled)
    series = observed(x, "A diagnosis", minimum=10)
    parts = separate(series, seed=seed, progress=progress, date=date)
    dependence = _dependence(parts.remainder)
    return Diagnosis(
        parts, dependence, words.unit, filled, words.quantity, words.relative, dates=words.dates
    )


def diagnose_station(
    station: Station,
    preparation: Mapping[str, Any],
    *,
    unit: str = "",
    progress: Progress | None = None,
    date: Any = None,
) -> Diagnosis:
    """`diagnose` for a station, with `preparation` as the options of `prepare`."""
    options: dict[str, Any] = {
        "step": suitable_step(station, "year"),
        **preparation,
        "use": "tests",
    }
    prepared = prepare(station, **options)
    result = diagnose(prepared, unit=unit, date=date).with_source(prepared)
    if timeaxis.step_of(result.parts.series.index).length < 1 or not timeaxis.is_dated(
        station.series.index
    ):
        return result
    span = {name: options[name] for name in ("start", "end", "year_start") if name in options}
    found = months = None
    with suppress(InputError):
        found = survey(station, progress=progress, **span)
    with suppress(InputError):
        if has_months(station):
            options |= {"step": "month", "months": None}
            months = prepare(station, **options)
    return result.with_station(found, months)


def _dependence(remainder: pd.Series) -> Dependence | None:
    """The CCIC procedure. Closing up gaps can weaken a dependence, but never makes one."""
    if not remainder.any():
        return None
    if timeaxis.positions(remainder.index)[-1] >= len(remainder):
        remainder = remainder.reset_index(drop=True)
    selection = select_order(remainder, max_order=min(len(remainder) // 5, _HIGHEST_ORDER))
    dependence = examine(selection, alpha=ALPHA)
    # Chance can fail the test of independence at far lags that no fitted model then uses.
    return dependence if dependence.fit.pvalue < LEVEL_ALPHA else examine(selection, order=(0, 0))
