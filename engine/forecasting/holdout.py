"""Keeping the end of a record aside, to set one forecast against it."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from .. import phrases
from ..errors import InputError, require_whole
from ..records.gaps import known_by, measured
from ..scores import error_scores
from ..series import SeriesLike
from .methods import forecast, method_name
from .result import Forecast, history, season_of


@dataclass(frozen=True, eq=False)
class HoldOut:
    """A model may see `training` alone. `observed` is what followed, NaN where it was filled."""

    training: pd.Series
    observed: pd.Series

    def verdict(self, result: Forecast, unit: str = "") -> str:
        """The forecast's error beside the calendar-month mean's; empty if nothing is held out."""
        if not self.observed.count():
            return ""
        ours = error_scores(self.observed.to_numpy(), result.point.to_numpy())["MAE"]
        baseline = method_name("mean", season_of(self.training)).lower()
        return (
            f"On the {phrases.count(self.observed.count(), 'held-out value')} its mean absolute"
            f" error is {phrases.amount(ours, unit)}, against"
            f" {phrases.amount(self.baseline_error('MAE'), unit)} for the {baseline}."
        )

    def baseline_error(self, score: str) -> float:
        """The calendar-month mean's `"MAE"` or `"RMSE"` on the held-out values."""
        if not self.observed.count():
            raise InputError(
                "All the held-out values are filled gaps, so nothing can be scored. Hold out more."
            )
        return error_scores(self.observed.to_numpy(), self._baseline.to_numpy())[score]

    @cached_property
    def _baseline(self) -> pd.Series:
        return forecast(self.training, len(self.observed), "mean").point


def hold_out(x: SeriesLike, steps: int, *, filled: pd.Series | None = None) -> HoldOut:
    """Split off the last `steps` values, which may be none."""
    series = history(x, "A forecast", years=3, varying=False)
    end = len(series) - require_whole("number of held-out values", steps, 0, len(series) - 1)
    return HoldOut(
        known_by(series, filled, end) if steps else series, measured(series, filled).iloc[end:]
    )
