"""The diagnosis in plain sentences."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from .. import forecasting, timeaxis
from ..account import Change, Hurst, Parts, sentences
from ..dependence import Dependence
from ..forecasting.backtesting import GAIN
from ..inputs.errors import InputError
from ..inputs.progress import Progress
from ..preparation.result import Prepared
from ..stats.persistence import continue_recurrence, sample_acf, zero_in_gaps
from ..text import phrases

ORIGINS = {"own": 40, "month": 240}
"""How many past forecasts Compare forecasts opens with, when it is reached from the diagnosis."""
FADED = 0.1
LAGS_SHOWN = 12
NOT_JUDGED = "Not judged"
UNDECIDED = "Undecided"


@dataclass(frozen=True)
class Statement:
    """The answer to one question. `found` is False for a no, and where it cannot be judged.

    A step or trend that was found has the `grade` `"likely"` or `"firm"`. `brief` is the answer
    in a few words. `subject` is what was looked at or for, such as "low flows". `evidence` has
    the correlations behind a memory, or the errors of forecasts.
    """

    topic: str
    question: str
    found: bool
    answer: str
    grade: str = ""
    brief: str = ""
    subject: str = ""
    evidence: pd.Series | None = field(default=None, compare=False, repr=False)


def whether(verdict: Change, wording: sentences.Wording) -> Statement:
    """On a change of any shape."""
    brief = ""
    if verdict.reason:
        brief = NOT_JUDGED
    elif verdict.grade:
        brief = f"{wording.subject} {sentences.brief(verdict, wording, with_shape=True)}"
    answer = sentences.finding(verdict, wording)
    found = bool(verdict.grade)
    return Statement("change", "Did it change?", found, answer, verdict.grade, brief, "the mean")


def change(parts: Parts, unit: str, relative: bool = True) -> Statement:
    """On a step. Where the shape is undecided, it is `found` if it fits better than a trend."""
    question, verdict = "Was there a step?", parts.change
    if verdict.reason:
        return Statement("step", question, False, verdict.reason, brief=NOT_JUDGED)
    if verdict.stepwise is None:
        rest = "beyond the trend" if verdict.grade else "stands out from chance"
        return Statement("step", question, False, f"No abrupt change {rest}.")
    wording = sentences.Wording(unit, relative=relative)
    moves = sentences.in_full(verdict.stepwise, wording, undecided=verdict.shape == "undecided")
    found = verdict.better is verdict.stepwise
    if verdict.shape == "undecided":
        answer = f"Perhaps, but a gradual change fits about as well. If abrupt, it {moves}."
        return Statement("step", question, found, answer, verdict.grade if found else "", UNDECIDED)
    brief = phrases.sentence(sentences.brief(verdict, wording))[:-1]
    answer = f"Yes, {verdict.grade}: the mean {moves}."
    return Statement("step", question, True, answer, verdict.grade, brief)


def trend(parts: Parts, unit: str, relative: bool = True) -> Statement:
    """On a trend. Where the shape is undecided, it is `found` if it fits better than a step."""
    question, verdict = "Is there a trend?", parts.change
    wording = sentences.Wording(unit, relative=relative)
    if verdict.reason:
        return Statement("trend", question, False, verdict.reason, brief=NOT_JUDGED)
    if verdict.gradual is not None and verdict.shape == "undecided":
        found = verdict.better is verdict.gradual
        moves = sentences.in_full(verdict.gradual, wording)
        answer = f"Perhaps, but a step fits about as well. If gradual, it {moves}."
        return Statement(
            "trend", question, found, answer, verdict.grade if found else "", UNDECIDED
        )
    if parts.trend is None:
        rest = "remains once the step is allowed for" if verdict.grade else "stands out from chance"
        return Statement("trend", question, False, f"No trend {rest}.")
    grade, slopes = sentences.grade(parts.trend.firm), sentences.slopes(parts, unit)
    answer = f"Yes, {grade}: it {slopes} ({phrases.p_value(parts.trend_pvalue or 0)})."
    return Statement("trend", question, True, answer, grade, phrases.sentence(slopes)[:-1])


def cycles(parts: Parts, unit: str) -> Statement:
    found = [
        f"a cycle of {phrases.duration(row.period, parts.series.index)} with an amplitude of "
        f"{phrases.amount(row.amplitude, unit)} ({phrases.p_value(row.pvalue)})"
        for row in parts.cycles.itertuples()
    ]
    periods = parts.cycles["period"].tolist()
    if "season" in parts.components:
        found, periods = ["the seasonal cycle", *found], [1.0, *periods]
    # Yearly values cannot show the seasons, so their "no" must not deny them.
    index = parts.series.index
    yearly = timeaxis.is_dated(index) and timeaxis.step_of(index).length >= 1
    sought = "cycle of several years" if yearly else "cycle"
    if found:
        answer = phrases.sentence(phrases.listing(found))
    else:
        answer = f"No {sought} stands above what noise and persistence give."
    brief = phrases.listing(phrases.duration(period, index) for period in periods)
    return Statement(
        "cycles", "Has it a cycle?", bool(found), answer, brief=brief, subject=f"a {sought}"
    )


def memory(parts: Parts, dependence: Dependence | None, hurst: Hurst | None = None) -> Statement:
    question, index = "How long is its memory?", parts.series.index
    anomalies = parts.remainder if hurst is None else hurst.series
    gapless = zero_in_gaps(anomalies.to_numpy(), timeaxis.positions(anomalies.index))
    evidence = by_lag(sample_acf(gapless, min(LAGS_SHOWN, len(index) // 3)), index)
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
            brief="Long: high and low spells last at every time scale",
            evidence=evidence,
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
    return Statement("memory", question, True, answer, brief=f"About {length}", evidence=evidence)


def by_lag(acf: np.ndarray, index: pd.Index) -> pd.Series:
    """The first autocorrelations, from lag 1, as the evidence of a statement."""
    shown, step = acf[1 : LAGS_SHOWN + 1], timeaxis.step_of(index).name
    lags = pd.RangeIndex(1, len(shown) + 1, name=f"Lag ({step}s)" if step.isalpha() else "Lag")
    return pd.Series(shown, lags, name="Autocorrelation")


def predictability(
    series: pd.Series | Prepared,
    filled: pd.Series | None,
    progress: Progress | None = None,
    origins: int | None = None,
) -> Statement:
    """On forecasts. All the past is scored, whatever number of `origins` is given."""
    question = "Can it be forecast?"
    try:
        test = forecasting.predictability(series, filled=filled, progress=progress)
    except InputError as error:
        return Statement("forecast", question, False, f"Not judged. {error}", brief=NOT_JUDGED)
    gain, found = test.scores[GAIN].iloc[0], test.lasts > 0
    errors = pd.Series({"Simple rule": 100, "Forecast": 100 - gain}, name="Size of the errors")
    brief = f"For {test.reach}" if found else ""
    return Statement("forecast", question, found, test.finding(), brief=brief, evidence=errors)
