"""The diagnosis in plain sentences."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import phrases, timeaxis
from ..dependence import Dependence, Parts
from ..errors import InputError
from ..progress import Progress
from ..serial import continue_recurrence

ORIGINS = 40
_FADED = 0.1


@dataclass(frozen=True)
class Statement:
    """The answer to one question. `found` is False for a no, and where it cannot be judged."""

    topic: str
    question: str
    found: bool
    answer: str


def change(parts: Parts, unit: str) -> Statement:
    shifts = [
        f"{'rose' if row.size > 0 else 'fell'} by {phrases.amount(abs(row.size), unit)} in "
        f"{phrases.when([row.changepoint], parts.series.index)} ({phrases.p_value(row.pvalue)})"
        for row in parts.steps.itertuples()
    ]
    if shifts:
        answer = (
            f"Yes: the level {phrases.listing(shifts)}."
            + " A steady trend fits nearly as well." * parts.close_call
        )
    else:
        answer = "No abrupt change " + (
            "beyond the trend." if parts.slope is not None else "stands out from chance."
        )
    return Statement("step", "Did it change?", bool(shifts), answer)


def trend(parts: Parts, unit: str) -> Statement:
    if parts.slope is None:
        answer = "No trend " + (
            "remains once the step is allowed for."
            if len(parts.steps)
            else "stands out from chance."
        )
    else:
        answer = (
            f"Yes: it {'rises' if parts.slope > 0 else 'falls'} by"
            f" {phrases.amount(abs(parts.slope), unit)} per"
            f" {timeaxis.time_unit(parts.series.index)}"
            f" ({phrases.p_value(parts.trend_pvalue or 0)})."
            + " A step fits nearly as well."
            * parts.close_call
        )
    return Statement("trend", "Is there a trend?", parts.slope is not None, answer)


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
    return Statement("cycles", "Which cycles are real?", bool(found), answer)


def memory(parts: Parts, dependence: Dependence | None) -> Statement:
    question, index = "How long is its memory?", parts.series.index
    if dependence is None or not any(dependence.order):
        beyond = "" if parts.components.columns.empty else " once the parts above are removed"
        return Statement(
            "memory", question, False, f"None shows: successive values pass as independent{beyond}."
        )
    fit = dependence.fit
    echo = np.abs(continue_recurrence(np.ones(1), fit.phi, min(len(index), 2000)))
    steps = int(np.flatnonzero(echo >= _FADED).max(initial=0)) + 1
    length = phrases.duration(steps * timeaxis.step_of(index).length, index)
    return Statement(
        "memory",
        question,
        True,
        f"About {length}, after which under a tenth of an anomaly is left ({fit.name}, r ="
        f" {fit.r:.2f}).",
    )


def predictability(
    series: pd.Series, filled: pd.Series | None, progress: Progress | None = None
) -> Statement:
    from ..forecasting.backtesting import SKILL, SKILL_LOW, backtest

    question = "Can it be forecast?"
    try:
        test = backtest(
            series, 1, ["recommended"], origins=ORIGINS, filled=filled, progress=progress
        )
    except InputError as error:
        return Statement("forecast", question, False, f"Not judged. {error}")
    scores = test.scores().set_index("method").drop(test.baseline)
    if scores.empty or scores[SKILL_LOW].isna().all():
        return Statement(
            "forecast", question, False, "Not judged: too few past forecasts can be made."
        )
    skill, found = scores[SKILL].iloc[0], bool(scores[SKILL_LOW].iloc[0] > 0)
    evidence = (
        f"one {timeaxis.step_of(series.index).name} ahead, the error of"
        f" {test.forecasts['origin'].nunique()} past forecasts was {phrases.below(skill)} that of"
        f" the {test.baseline.lower()}"
    )
    luck = ", which luck could give" if skill >= 0.5 else ""
    answer = (
        f"Yes: {evidence}."
        if found
        else f"Not clearly better than by its average: {evidence}{luck}."
    )
    return Statement("forecast", question, found, answer)
