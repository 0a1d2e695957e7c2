"""The diagnosis in plain sentences."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import timeaxis
from ..account import Hurst, Parts, sentences
from ..dependence import Dependence
from ..inputs.errors import InputError
from ..inputs.progress import Progress
from ..records.gaps import measured
from ..records.preparation import prepare
from ..records.station import Station
from ..stats.persistence import continue_recurrence
from ..text import phrases

ORIGINS = {"own": 40, "month": 60}
"""How many past forecasts are scored: of the series itself, and of a station's months."""
FADED = 0.1
NOT_JUDGED = "Not judged"


@dataclass(frozen=True)
class Statement:
    """The answer to one question. `found` is False for a no, and where it cannot be judged.

    A step or trend that was found has the `grade` `"likely"` or `"firm"`. `brief` is the answer
    in a few words.
    """

    topic: str
    question: str
    found: bool
    answer: str
    grade: str = ""
    brief: str = ""


def change(parts: Parts, unit: str, relative: bool = True) -> Statement:
    question, index = "Did it change?", parts.series.index
    if parts.steps.empty:
        rest = "stands out from chance" if parts.trend is None else "beyond the trend"
        return Statement("step", question, False, f"No abrupt change {rest}.")
    wording, shifts = sentences.Wording(unit, relative=relative), []
    for step in parts.steps.itertuples():
        dates = [phrases.when([at], index) for at in (step.changepoint, step.earliest, step.latest)]
        details = [
            wording.percent(parts, step.size, sentences.level_before(parts, step)),
            sentences.grade(step.firm) if len(parts.steps) > 1 else "",
            f"between {dates[1]} and {dates[2]}" if dates[1] != dates[2] else "",
            phrases.p_value(step.pvalue),
        ]
        shifts.append(
            f"{'rose' if step.size > 0 else 'fell'} by {phrases.amount(abs(step.size), unit)} in"
            f" {dates[0]} ({'; '.join(filter(None, details))})"
        )
    grade = sentences.grade(parts.steps["firm"].any())
    answer = f"Yes, {grade}: the level {phrases.listing(shifts)}."
    if parts.close_call:
        answer += " A gradual change fits nearly as well."
    brief = phrases.listing(sentences.changes(parts, wording)[: len(parts.steps)])
    return Statement("step", question, True, answer, grade, phrases.sentence(brief)[:-1])


def trend(parts: Parts, unit: str, relative: bool = True) -> Statement:
    question = "Is there a trend?"
    if parts.trend is None:
        rest = (
            "stands out from chance"
            if parts.steps.empty
            else "remains once the step is allowed for"
        )
        return Statement("trend", question, False, f"No trend {rest}.")
    grade = sentences.grade(parts.trend.firm)
    answer = (
        f"Yes, {grade}: it {sentences.slopes(parts, unit)}"
        f" ({phrases.p_value(parts.trend_pvalue or 0)})."
    )
    if parts.close_call and parts.steps.empty:
        answer += " A step fits nearly as well."
    brief = sentences.changes(parts, sentences.Wording(unit, relative=relative))[-1]
    return Statement("trend", question, True, answer, grade, phrases.sentence(brief)[:-1])


def cycles(parts: Parts, unit: str) -> Statement:
    found = ["the seasonal cycle"] * ("season" in parts.components) + [
        f"a cycle of {phrases.duration(row.period, parts.series.index)} with an amplitude of "
        f"{phrases.amount(row.amplitude, unit)} ({phrases.p_value(row.pvalue)})"
        for row in parts.cycles.itertuples()
    ]
    text = phrases.listing(found)
    answer = (
        f"{text[0].upper()}{text[1:]}."
        if found
        else "None stands above what noise and persistence give."
    )
    periods = [1.0] * ("season" in parts.components) + parts.cycles["period"].tolist()
    brief = phrases.listing(phrases.duration(period, parts.series.index) for period in periods)
    return Statement("cycles", "Which cycles are real?", bool(found), answer, brief=brief)


def memory(parts: Parts, dependence: Dependence | None, hurst: Hurst | None = None) -> Statement:
    question, index = "How long is its memory?", parts.series.index
    if hurst is not None and hurst.is_long:
        doubtful = not parts.steps["firm"].all() or (
            parts.trend is not None and not parts.trend.firm
        )
        return Statement(
            "memory",
            question,
            True,
            f"Long{', unless the likely change is real' if doubtful else ''}:"
            f" high and low spells last at every time scale ({hurst.figures()}). Its"
            f" {len(index):,} values fix the mean as well as"
            f" {phrases.amount(hurst.effective_size, digits=2)} independent ones would.",
            brief=f"Long, with H = {hurst.value:.2f}",
        )
    if dependence is None or not any(dependence.order):
        beyond = "" if parts.components.columns.empty else " once the parts above are removed"
        limit = (
            ""
            if hurst is None
            else f" A Hurst coefficient up to {hurst.interval[1]:.2f} is possible."
        )
        return Statement("memory", question, False, f"None shows{beyond}.{limit}")
    fit = dependence.fit
    echo = np.abs(continue_recurrence(np.ones(1), fit.phi, min(len(index), 2000)))
    steps = int(np.flatnonzero(echo >= FADED).max(initial=0)) + 1
    length = phrases.duration(steps * timeaxis.step_of(index).length, index)
    answer = (
        f"About {length}, after which under a tenth of an anomaly is left ({fit.name}, r ="
        f" {fit.r:.2f})."
    )
    if hurst is not None and hurst.is_persistent and not hurst.is_short:
        answer += f" Long-term persistence (H = {hurst.value:.2f}) fits about as well."
    return Statement("memory", question, True, answer, brief=f"About {length}")


def predictability(
    series: pd.Series,
    filled: pd.Series | None,
    progress: Progress | None = None,
    origins: int = ORIGINS["own"],
) -> Statement:
    from ..forecasting.backtesting import GAIN, GAIN_LOW, SKILL, SKILL_LOW, backtest, in_words

    question = "Can it be forecast?"
    try:
        series, filled = _unbroken(series, filled)
        test = backtest(
            series, 1, ["recommended"], origins=origins, filled=filled, progress=progress
        )
    except InputError as error:
        return Statement("forecast", question, False, f"Not judged. {error}", brief=NOT_JUDGED)
    scores = test.scores().set_index("method").drop(test.baseline)
    if scores.empty or scores[GAIN_LOW].isna().all():
        return Statement(
            "forecast",
            question,
            False,
            "Not judged: too few past forecasts can be made.",
            brief=NOT_JUDGED,
        )
    score, origins = scores.iloc[0], test.forecasts["origin"].nunique()
    found = bool(score[SKILL_LOW] > 0)
    evidence = (
        f"one {timeaxis.step_of(series.index).name} ahead, the error of {origins} past forecasts"
        f" was {phrases.below(score[SKILL])} that of {in_words(test.baseline)}"
    )
    if found and test.best_simple != test.baseline:
        evidence += (
            f", and {phrases.below(score[GAIN])} that of the best simple forecast,"
            f" {in_words(test.best_simple)}"
        )
    if found:
        lead = "Yes" if score[GAIN_LOW] > 0 else "Yes, though a simple rule does about as well"
        answer = f"{lead}: {evidence}."
    else:
        luck = ", which luck could give" if score[SKILL] >= 0.5 else ""
        answer = f"Not clearly better than by its average: {evidence}{luck}."
    ahead = timeaxis.step_of(series.index).name
    brief = (
        f"One {ahead} ahead, errors are {score[SKILL]:.0f}% below the average's" if found else ""
    )
    return Statement("forecast", question, found, answer, brief=brief)


def _unbroken(series: pd.Series, filled: pd.Series | None) -> tuple[pd.Series, pd.Series | None]:
    """The stretch that a forecast would continue, and which of its values are estimates."""
    if timeaxis.positions(series.index)[-1] < len(series):
        return series, filled
    prepared = prepare(Station(measured(series, filled)), gaps="auto", use="forecast")
    return prepared.series, prepared.filled
