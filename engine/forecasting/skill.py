"""Can a record be forecast, and how far ahead? One test, over all the past that can be used."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from .. import timeaxis
from ..gaps.finding import measured, trimmed
from ..inputs.errors import InputError
from ..inputs.progress import Progress, tracked
from ..inputs.series import FloatArray, as_series, is_constant, on_grid
from ..preparation.intake import RecordLike
from ..preparation.options import suitable_step
from ..preparation.procedure import prepare
from ..preparation.result import Prepared
from ..records.station import Station
from ..text import phrases
from ..text.results import Result
from .backtesting import GAIN, GAIN_HIGH, GAIN_LOW, SKILL, SKILL_LOW, error_reduction, in_words
from .baselines import RECENT_YEARS
from .methods import method_name
from .recommended import hindcasts
from .result import history, season_of

_FIRST_YEARS = 10
# The model is fitted again whenever the record has grown by this factor.
_GROWTH = 1.25
_FEWEST_FORECASTS = 8
_YEARS_AHEAD = 3


@dataclass(frozen=True, eq=False, repr=False)
class Predictability(Result):
    """`scores` has a row for each lead, with the recommended forecast's gain over the best simple
    one at that lead, and its skill against the better of the long-term mean and median.

    `forecasts` has its past forecasts, with a row for each origin and a column for each lead.
    """

    series: pd.Series
    scores: pd.DataFrame
    forecasts: pd.DataFrame

    @property
    def lasts(self) -> int:
        """The longest lead at which it clearly beats the best simple forecast; 0 if none.

        At every shorter lead it must do so too, or else clearly beat the average and be no worse
        than the simple forecast. Persistence is hard to beat one step ahead on a slow river.
        """
        clear = self.scores[GAIN_LOW] > 0
        useful = clear | ((self.scores[SKILL_LOW] > 0) & (self.scores[GAIN] >= 0))
        return int(max(self.scores.index[clear & useful.cummin()], default=0))

    @property
    def reach(self) -> str:
        """`2 months ahead`, or `at least 12 months ahead` if the skill outlasts the test."""
        step = timeaxis.step_of(self.series.index).name
        length = phrases.count(self.lasts, step if step.isalpha() else "step")
        return f"{'at least ' if self.lasts == len(self.scores) else ''}{length} ahead"

    def table(self) -> pd.DataFrame:
        return self.scores

    @property
    def headline(self) -> str:
        first = self.scores.iloc[0]
        simple = in_words(first["Best simple forecast"])
        if self.lasts:
            return f"Yes, for {self.reach}."
        return f"Not clearly better than by a simple rule, {simple}."

    def finding(self) -> str:
        first, step = self.scores.iloc[0], timeaxis.step_of(self.series.index).name
        evidence = (
            f"One {step if step.isalpha() else 'step'} ahead, the error of"
            f" {first['Forecasts']:,} past forecasts was {phrases.below(first[GAIN])} that of the"
            f" best simple forecast, {in_words(first['Best simple forecast'])}"
        )
        if self.lasts and first[GAIN_LOW] <= 0:
            last = self.scores.loc[self.lasts]
            evidence += f". At a lead of {self.lasts}, it was {phrases.below(last[GAIN])} the best"
        elif not self.lasts and first[GAIN] >= 0.5:
            evidence += ", which luck could give"
        return f"{self.headline} {evidence}."


def predictability(
    x: RecordLike, *, filled: pd.Series | None = None, progress: Progress | None = None
) -> Predictability:
    """Score the recommended forecast from every date after the first ten years (or the first half
    of a short record), up to a year ahead; a yearly record, up to three years.

    Each forecast knows only the values before it. Gaps, and values marked as `filled`, are neither
    the start nor the target of a scored forecast. The test goes by the values of `x` alone, without
    a daily station's last days, and so it errs on the side of caution.
    """
    if isinstance(x, Station):
        x = prepare(x, step=suitable_step(x, "month"), gaps="auto", use="tests")
    if isinstance(x, Prepared):
        x, filled = measured(x.series, x.estimated), unscored(x)
    series = trimmed(on_grid(measured(as_series(x), filled)))
    known = history(_filled_from_the_past(series), "Scoring forecasts", years=4, varying=False)
    n, season = len(known), season_of(known)
    first = max(min(_FIRST_YEARS * season, n // 2), 3 * season, 8)
    steps = season if season > 1 else _YEARS_AHEAD
    observed = series.to_numpy()
    ours = _past_forecasts(known, np.isfinite(observed), first, steps, progress)

    rows, simple = [], _simple_forecasts(known)
    for lead in range(1, steps + 1):
        origins = np.arange(first - 1, n - lead)
        usable = observed[origins] + observed[origins + lead] + ours[lead - 1, origins]
        origins = origins[np.isfinite(usable)]
        if len(origins) < _FEWEST_FORECASTS * lead:
            break
        truth = observed[origins + lead]
        rivals = {"persistence": np.abs(observed[origins] - truth)} if season > 1 else {}
        # The latest value that is known at the target's time of year.
        latest = origins + lead - season * int(np.ceil(lead / season))
        rivals |= {method: np.abs(values[latest] - truth) for method, values in simple.items()}
        rows.append(_score(np.abs(ours[lead - 1, origins] - truth), rivals, truth, lead, season))
    if not rows:
        raise InputError("Too few past forecasts can be made. Choose a longer span.")
    leads = pd.RangeIndex(1, steps + 1, name="Lead")
    forecasts = pd.DataFrame(ours.T, series.index, leads).iloc[first - 1 : -1]
    return Predictability(series, pd.DataFrame(rows, leads[: len(rows)]), forecasts)


def unscored(prepared: Prepared) -> pd.Series | None:
    """Periods that miss a little are tested, and are scored too only if there is little else."""
    return prepared.filled if prepared.filled.mean() < 1 / 3 else None


def _filled_from_the_past(series: pd.Series) -> pd.Series:
    """Each gap takes the mean of the earlier values at its time of year, or else the last value.

    The usual estimates draw on the values after a gap, which a forecaster would not have had.
    """
    if not series.hasnans:
        return series
    months = np.arange(len(series)) % season_of(series)
    earlier = series.groupby(months).transform(lambda same: same.expanding().mean())
    return series.fillna(earlier).ffill()


def _past_forecasts(
    series: pd.Series, is_data: np.ndarray, first: int, steps: int, progress: Progress | None
) -> FloatArray:
    """Forecasts by lead and by the position of their origin; NaN where none could be made."""
    values, refits = series.to_numpy(), [first]
    while refits[-1] < len(values):
        refits.append(min(int(np.ceil(refits[-1] * _GROWTH)), len(values)))
    forecasts = np.full((steps, len(values)), np.nan)
    for known, end in tracked(list(pairwise(refits)), progress):
        if is_constant(values[:known]):
            forecasts[:, known - 1 : end - 1] = values[0]
            continue
        # A stretch that is nearly all gaps gives no model, and its forecasts are left out.
        with suppress(InputError):
            made = hindcasts(series.iloc[: end - 1], is_data, known, steps)
            forecasts[:, known - 1 : end - 1] = np.maximum(
                made, 0 if values[:known].min() >= 0 else -np.inf
            )
    return forecasts


def _simple_forecasts(series: pd.Series) -> dict[str, FloatArray]:
    """What each seasonal rule forecasts for a value's time of year, once that value is known."""
    season, values = season_of(series), series.to_numpy()
    padded = np.append(values, np.full(-len(values) % season, np.nan))
    # A row is a year, and a column is a time of year.
    years = pd.DataFrame(padded.reshape(-1, season))
    tables = {
        "mean": years.expanding().mean(),
        "median": years.expanding().median(),
        "recent-mean": years.rolling(RECENT_YEARS, min_periods=1).mean(),
        "naive": years,
    }
    return {method: table.to_numpy().ravel() for method, table in tables.items()}


def _score(
    ours: FloatArray, rivals: dict[str, FloatArray], truth: FloatArray, lead: int, season: int
) -> dict[str, object]:
    best = min(rivals, key=lambda method: rivals[method].sum())
    average = min(("mean", "median"), key=lambda method: rivals[method].sum())
    gain, skill = (
        error_reduction(ours, rivals[method], np.abs(truth).sum(), overlap=lead)
        for method in (best, average)
    )
    return {
        "Forecasts": len(ours),
        "MAE": ours.mean(),
        "Best simple forecast": method_name(best, season),
        **dict(zip((GAIN, GAIN_LOW, GAIN_HIGH), gain, strict=True)),
        SKILL: skill[0],
        SKILL_LOW: skill[1],
    }
