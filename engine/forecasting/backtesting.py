"""Scoring forecasts from rolling origins, on values that they never saw."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from .. import phrases
from ..errors import InputError, require_choice, require_whole
from ..progress import Progress, tracked
from ..records.gaps import known_by, measured
from ..scores import error_scores
from ..serial import sample_acf
from ..series import SeriesLike
from .methods import METHODS, MONTHLY_ONLY, forecast, method_name
from .result import checked_steps, history, season_of

LEVELS = (0.8, 0.95)
SKILL, SKILL_LOW, SKILL_HIGH = "Skill (%)", "Skill, low (%)", "Skill, high (%)"
_FEWEST_ORIGINS = 5


@dataclass(frozen=True, eq=False)
class Backtest:
    """`forecasts` has a row for each method, origin and lead; `failures` one for each failed fit.

    An origin is the label of the last value that the method saw. Skill is the percentage by which
    a method's MAE is below the baseline's, on the same values, with a 95% interval from the spread
    between origins.
    """

    series: pd.Series
    baseline: str
    forecasts: pd.DataFrame
    failures: pd.DataFrame

    def scores(self) -> pd.DataFrame:
        """A row for each method, the most skilful first."""
        return self._scored(["method"]).sort_values(SKILL, ascending=False, ignore_index=True)

    def by_lead(self) -> pd.DataFrame:
        return self._scored(["method", "lead"])

    def last_origin(self) -> pd.DataFrame:
        """The latest held-out values beside each method's forecast (Table 6 of Wang et al.)."""
        rows = self._last
        table = rows.pivot(index="time", columns="method", values="forecast")[
            rows["method"].unique()
        ]
        table.insert(0, "Observed", rows.groupby("time")["observed"].first())
        return table.rename_axis(index="Date", columns=None)

    def last_scores(self) -> pd.DataFrame:
        """The errors of `last_origin`."""
        return replace(self, forecasts=self._last).scores()[["method", "MAE", "RMSE", SKILL]]

    @property
    def _last(self) -> pd.DataFrame:
        return self.forecasts[self.forecasts["origin"] == self.forecasts["origin"].max()]

    def finding(self) -> str:
        scores, origins = self.scores(), self.forecasts["origin"].nunique()
        rivals, baseline = scores[scores["method"] != self.baseline], self.baseline.lower()
        if rivals.empty:
            return f"No method but the {baseline} was scored."
        best = rivals.iloc[0]
        gap = phrases.below(best[SKILL])
        if origins < _FEWEST_ORIGINS:
            return (
                f"Best here is {best['method']}, with an MAE {gap} the {baseline}'s, but"
                f" {phrases.count(origins, 'origin')} cannot tell skill from luck."
            )
        winners = rivals[rivals[SKILL_LOW] > 0]
        if winners.empty:
            return (
                f"Over {origins} origins, nothing clearly beats the {baseline}. The nearest is"
                f" {best['method']}, with an MAE {gap} it."
            )
        best = winners.iloc[0]
        return (
            f"Over {origins} origins, {phrases.count(len(winners), 'method')} clearly"
            f" beat{'s' * (len(winners) == 1)} the {baseline}. Best is {best['method']}, with an"
            f" MAE {best[SKILL]:.0f}% lower (95% interval {best[SKILL_LOW]:.0f}% to"
            f" {best[SKILL_HIGH]:.0f}%)."
        )

    @property
    def caveats(self) -> list[str]:
        failed = self.failures.groupby("method", sort=False)["reason"].agg(["size", "first"])
        return [
            f"{method} failed at {phrases.count(size, 'origin')}: {reason}"
            for method, (size, reason) in failed.iterrows()
        ]

    def _scored(self, keys: list[str]) -> pd.DataFrame:
        groups = self.forecasts.dropna(subset="observed").groupby(keys, sort=False)
        rows = [dict(zip(keys, key, strict=True)) | _score(rows) for key, rows in groups]
        covers = [f"Inside {level:.0%} (%)" for level in LEVELS]
        return pd.DataFrame(
            rows, columns=[*keys, "MAE", "RMSE", "R", "NSE", *covers, SKILL, SKILL_LOW, SKILL_HIGH]
        )


def backtest(
    x: SeriesLike,
    steps: int,
    methods: Sequence[str] | None = None,
    *,
    origins: int = 10,
    spacing: int | None = None,
    training: int | None = None,
    filled: pd.Series | None = None,
    nonnegative: bool | None = None,
    progress: Progress | None = None,
) -> Backtest:
    """Refit each method at up to `origins` dates, `spacing` steps apart (by default `steps`).

    Each fit sees only the record before its origin, or the last `training` values of that, and at
    least a third of the record. Values marked as `filled` are never scored. The calendar-month
    mean always takes part, and a method that fails is recorded while the rest go on.
    """
    series, steps = history(x, "Scoring forecasts", years=4, varying=False), checked_steps(steps)
    n, season = len(series), season_of(series)
    if methods is None:
        methods = [method for method in METHODS if season == 12 or method not in MONTHLY_ONLY]
    for method in methods:
        require_choice("forecasting method", method, METHODS)
    ends = (
        n
        - steps
        - np.arange(require_whole("number of origins", origins, 1, 100_000))[::-1]
        * require_whole("spacing", spacing or steps, 1)
    )
    ends = ends[ends >= max(n // 3, 3 * season, 8)]
    truth = measured(series, filled).to_numpy()
    if not any(np.isfinite(truth[end : end + steps]).any() for end in ends):
        raise InputError(
            f"The record has too few measured values to hold out {phrases.count(steps, 'step')}."
            " Forecast fewer, or choose a longer span."
        )

    tables, failures = [], []
    for end, method in tracked(
        [(end, method) for end in ends for method in dict.fromkeys(["mean", *methods])], progress
    ):
        labels = {"method": method_name(method, season), "origin": series.index[end - 1]}
        try:
            result = forecast(
                known_by(series, filled, end).iloc[-(training or n) :],
                steps,
                method,
                nonnegative=nonnegative,
            )
        except InputError as error:
            failures.append(labels | {"reason": str(error)})
            continue
        observed, point = truth[end : end + steps], result.point.to_numpy()
        columns = {
            "lead": np.arange(1, steps + 1),
            "time": series.index[end : end + steps],
            "observed": observed,
            "forecast": point,
        }
        for level in LEVELS:
            lower, upper = (bound.to_numpy() for bound in result.interval(level))
            columns[f"inside {level:.0%}"] = (lower <= observed) & (observed <= upper)
        tables.append(pd.DataFrame(labels | columns))
    if not tables:
        raise InputError(failures[0]["reason"])
    forecasts, baseline = pd.concat(tables, ignore_index=True), method_name("mean", season)
    means = forecasts.loc[forecasts["method"] == baseline, ["origin", "lead", "forecast"]]
    forecasts = forecasts.merge(
        means.rename(columns={"forecast": "baseline"}), on=["origin", "lead"]
    )
    return Backtest(
        series, baseline, forecasts, pd.DataFrame(failures, columns=["method", "origin", "reason"])
    )


def _score(rows: pd.DataFrame) -> dict[str, float]:
    observed = rows["observed"].to_numpy()
    scores = error_scores(observed, rows["forecast"].to_numpy())
    scores |= {
        f"Inside {level:.0%} (%)": 100 * rows[f"inside {level:.0%}"].mean() for level in LEVELS
    }
    origin = pd.factorize(rows["origin"])[0]
    ours, theirs = (
        np.bincount(origin, np.abs(rows[column].to_numpy() - observed))
        for column in ("forecast", "baseline")
    )
    floor = 1e-9 * np.abs(observed).sum() + 1e-100
    ratio = (ours.sum() + floor) / (theirs.sum() + floor)
    scores[SKILL] = 100 * (1 - ratio)
    if (count := len(ours)) >= _FEWEST_ORIGINS:
        # The standard error of a ratio, widened where one origin's luck carries over to the next.
        luck = (ours - ratio * theirs) / (theirs.sum() + floor)
        r1 = np.clip(sample_acf(luck, 1)[1], 0, 0.8)
        margin = (
            100
            * special.stdtrit(count - 1, 0.975)
            * luck.std(ddof=1)
            * np.sqrt(count * (1 + r1) / (1 - r1))
        )
        scores |= {SKILL_LOW: scores[SKILL] - margin, SKILL_HIGH: min(scores[SKILL] + margin, 100)}
    return scores
