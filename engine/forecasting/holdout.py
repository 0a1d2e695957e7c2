"""Keeping the end of a record aside, to set one forecast against it."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from ..gaps.filling import known_by
from ..gaps.finding import measured
from ..inputs.errors import InputError, require_whole
from ..inputs.series import FloatArray, SeriesLike
from ..preparation.intake import takes_station
from ..stats.scores import error_scores
from ..text import phrases
from ..text.results import Result
from .backtesting import in_words
from .methods import SIMPLE, method_name, simple_forecasts
from .result import Forecast, history, season_of


@dataclass(frozen=True, eq=False, repr=False)
class HoldOut(Result):
    """A model may see `training` alone. `observed` is what followed, NaN where it was filled.

    `filled` marks the estimates within `training`.
    """

    training: pd.Series
    observed: pd.Series
    filled: pd.Series | None = None

    def headline_of(self, result: Forecast) -> str:
        """How the forecast did on the held-out values, of which at least one must be measured."""
        ours, theirs, simple = self._beside_best_simple(result)
        rule = f"the best simple rule, {in_words(simple)}"
        if theirs > 0:
            compared = f"the error was {phrases.below(100 * (1 - ours / theirs))} that of {rule}"
        else:
            compared = f"the model could not beat {rule}, which was exact"
        return (
            f"On {phrases.count(self.observed.count(), 'held-out value')}, {compared}. One such"
            " test cannot tell skill from luck."
        )

    def verdict(self, result: Forecast, unit: str = "") -> str:
        """The forecast's error beside the best simple one's; empty if nothing is held out."""
        if not self.observed.count():
            return ""
        ours, theirs, simple = self._beside_best_simple(result)
        return (
            f"On the {phrases.count(self.observed.count(), 'held-out value')} its mean absolute"
            f" error is {phrases.amount(ours, unit)}, against"
            f" {phrases.amount(theirs, unit)} for the best simple forecast ({simple.lower()})."
        )

    def baseline_error(self, score: str, method: str = "mean") -> float:
        """The `"MAE"` or `"RMSE"` on the held-out values of one of the `SIMPLE` forecasts."""
        if not self.observed.count():
            raise InputError(
                "All the held-out values are filled gaps, so nothing can be scored. Hold out more."
            )
        return error_scores(self.observed.to_numpy(), self._baselines[method])[score]

    def finding(self) -> str:
        held = phrases.count(len(self.observed), "value")
        return f"{phrases.span(self.training.index)} is for training, with {held} held out."

    def _beside_best_simple(self, result: Forecast) -> tuple[float, float, str]:
        """The MAE of `result`, and the MAE and name of the best simple forecast."""
        ours = error_scores(self.observed.to_numpy(), result.point.to_numpy())["MAE"]
        errors = {method: self.baseline_error("MAE", method) for method in SIMPLE}
        best = min(errors, key=errors.__getitem__)
        return ours, errors[best], method_name(best, season_of(self.training))

    @cached_property
    def _baselines(self) -> dict[str, FloatArray]:
        return simple_forecasts(self.training, len(self.observed))


@takes_station("month", "forecast")
def hold_out(x: SeriesLike, steps: int, *, filled: pd.Series | None = None) -> HoldOut:
    """Split off the last `steps` values, which may be none."""
    series = history(x, "A forecast", years=3, varying=False)
    end = len(series) - require_whole("number of held-out values", steps, 0, len(series) - 1)
    training = known_by(series, filled, end) if steps else series
    data = measured(series, filled)
    return HoldOut(training, data.iloc[end:], None if filled is None else data.iloc[:end].isna())
