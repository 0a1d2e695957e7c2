"""The recommended forecast: simple models of the seasonal anomalies, weighted by their past skill.

Each member is a regression of the anomaly some steps ahead on what is known now. All are refitted
at several earlier dates and scored on what followed. Those errors give the weights and intervals.
"""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from .. import timeaxis
from ..dependence.least_squares import lagged
from ..gaps.finding import measured
from ..inputs.errors import InputError
from ..inputs.series import FloatArray
from ..stats.persistence import bic_order
from ..stats.transforms import Transform, box_cox_power, fit_transform
from ..text import phrases
from .baselines import climate
from .error_model import ErrorModel, error_model
from .result import Forecast, Quantiles, season_of

MEMBERS = (
    "the seasonal average",
    "recent conditions",
    "an autoregression",
    "the last value with a trend",
)
_FOLDS = 5
_VALIDATION_YEARS = 40
# How many standard errors a gain over the seasonal average must reach to count.
_CLEAR_GAIN = 2.0


class _Errors(NamedTuple):
    """Each member's errors, a row a member; the positions of the values that they missed; and the
    anomalies that the forecasts started from.
    """

    by_member: FloatArray
    targets: np.ndarray
    starts: FloatArray


@dataclass(frozen=True)
class _Model:
    """All that is learnt from the first `known` values. The lists have an entry for each lead."""

    known: int
    season: int
    transform: Transform
    floor: float
    weights: FloatArray
    errors: list[ErrorModel]
    informative: list[bool]


def combination(
    series: pd.Series, steps: int, filled: pd.Series | None = None
) -> tuple[Quantiles, str]:
    """The combined forecast, and a sentence on what carries it at the first step."""
    result = recommended(series, steps, filled)
    return result.quantiles, result.caveats[0]


def recommended(
    series: pd.Series,
    steps: int,
    filled: pd.Series | None = None,
    last_days: pd.Series | None = None,
) -> Forecast:
    """The combined forecast. Values marked as `filled` are neither the start nor the target of a
    scored forecast. `last_days` has the value on each month's last day.
    """
    values, ends = series.to_numpy(), _month_ends(series, last_days)
    is_data = measured(series, filled).notna().to_numpy()
    model = _fit(values, ends, is_data, season_of(series), steps)
    centre, width = _issue(model, values, ends)
    quantiles = partial(_quantile, model.transform, centre[:, 0], width[:, 0], model.errors)
    percentages = phrases.whole_percentages(100 * model.weights[0])
    shares = [
        f"{name} ({percent}%)"
        for name, percent in zip(MEMBERS, percentages, strict=True)
        if percent >= 5
    ]
    caveats = [f"One step ahead the forecast rests on {phrases.listing(shares)}."]
    if ends is not None:
        caveats.append("Besides the monthly means, it uses the value on each month's last day.")
    return Forecast(
        series,
        "The recommended model",
        quantiles,
        caveats=tuple(caveats),
        informative=model.informative[0],
        uses_last_days=ends is not None,
    )


def hindcasts(series: pd.Series, is_data: np.ndarray, known: int, steps: int) -> FloatArray:
    """Median forecasts by lead and origin, from the model of the first `known` values.

    The origins are the last of those values and every later one. Each forecast starts from the
    values up to its own origin.
    """
    values = series.to_numpy()
    model = _fit(values[:known], None, is_data[:known], season_of(series), steps)
    centre, width = _issue(model, values, None)
    medians = np.array([errors.quantile(0.5) for errors in model.errors])
    return model.transform.inverse(centre + width * medians[:, None])


def _month_ends(series: pd.Series, last_days: pd.Series | None) -> FloatArray | None:
    """The last day of each month of `series`, with the month's own value where that is missing.

    None unless the series is monthly, and most of its months have their last day.
    """
    if last_days is None or timeaxis.step_of(series.index).name != "month":
        return None
    if not isinstance(last_days, pd.Series) or not timeaxis.is_dated(last_days.index):
        raise InputError(
            "The last days must be a series with a date for each month. Take them from"
            " engine.forecasting.last_days(station)."
        )
    given, wanted = (
        12 * stamps.year + stamps.month
        for stamps in (timeaxis.dates(last_days.index), timeaxis.dates(series.index))
    )
    ends = last_days.groupby(given).last().reindex(wanted).to_numpy(float)
    present = np.isfinite(ends)
    return np.where(present, ends, series.to_numpy()) if present.mean() >= 0.5 else None


def _fit(
    values: FloatArray, ends: FloatArray | None, is_data: np.ndarray, season: int, steps: int
) -> _Model:
    n = len(values)
    first = max(n // 2, n - _VALIDATION_YEARS * max(season, 2), 2 * season)
    transform = _transform(values, first)
    # A single day, or a later month, may lie below the range of the transform.
    floor = -np.inf if transform.name == "none" else values.min() / 2
    y, y_ends = _transformed(transform, floor, values, ends)
    weights, models, informative = [], [], []
    for errors in _validation_errors(y, y_ends, season, first, steps, is_data):
        weights.append(_weights(errors.by_member))
        combined = weights[-1] @ errors.by_member
        models.append(error_model(combined, errors.targets % season, errors.starts, season))
        gain = np.abs(errors.by_member[0]) - np.abs(combined)
        informative.append(bool(gain.mean() * np.sqrt(len(gain)) > _CLEAR_GAIN * gain.std()))
    return _Model(n, season, transform, floor, np.array(weights), models, informative)


def _transformed(
    transform: Transform, floor: float, values: FloatArray, ends: FloatArray | None
) -> tuple[FloatArray, FloatArray | None]:
    y = transform.forward(np.maximum(values, floor))
    return y, None if ends is None else transform.forward(np.maximum(ends, floor))


def _issue(
    model: _Model, values: FloatArray, ends: FloatArray | None
) -> tuple[FloatArray, FloatArray]:
    """The centre of each forecast and the size of its errors, on the transformed scale.

    Both have a row for each lead, and a column for each origin from the model's last value on.
    """
    steps, season = len(model.weights), model.season
    y, y_ends = _transformed(model.transform, model.floor, values, ends)
    mean, scale, designs, z = _prepare(y, y_ends, model.known, season, len(y) + steps)
    origins = np.arange(model.known - 1, len(y))
    targets = origins + np.arange(1, steps + 1)[:, None]
    members = _predict(designs, z, model.known, steps, origins)
    anomalies = np.sum(model.weights[:, :, None] * members, axis=1)
    sizes = [
        errors.size(at_lead % season, z[origins])
        for errors, at_lead in zip(model.errors, targets, strict=True)
    ]
    return mean[targets] + scale[targets] * anomalies, scale[targets] * sizes


def _quantile(
    transform: Transform,
    centre: FloatArray,
    width: FloatArray,
    errors: list[ErrorModel],
    probability: float,
) -> FloatArray:
    return transform.inverse(centre + width * [each.quantile(probability) for each in errors])


def _transform(values: FloatArray, first: int) -> Transform:
    """Box-Cox, with its power from before the validation period and no higher than 1."""
    if values.min() < 0:
        return Transform()
    whole = fit_transform(values, "boxcox")
    power = box_cox_power((values[:first] + whole.shift) / whole.scale)
    # The logarithm would throw zeros far out, where they would rule every regression.
    return replace(whole, power=float(np.clip(power, 0.25 * (whole.shift > 0), 1)))


def _prepare(
    y: FloatArray, y_ends: FloatArray | None, known: int, season: int, length: int
) -> tuple[FloatArray, FloatArray, list[FloatArray], FloatArray]:
    """Seasonal means and scales from the first `known` values; the anomalies of all of `y`; and
    each member's predictors, in a row for each time that holds only what was known by then.
    """
    mean, scale = climate(y[:known], season, length)
    z = (y - mean[: len(y)]) / scale[: len(y)]
    time, now = np.arange(len(y)), pd.Series(z)
    memories = (3, 12, 60) if season > 1 else (5,)
    recent = [z, *(now.ewm(alpha=1 / memory, adjust=True).mean().to_numpy() for memory in memories)]
    latest = z
    if y_ends is not None:
        mean_end, scale_end = climate(y_ends[:known], season, len(y))
        latest = (y_ends - mean_end) / scale_end
    if season > 2:
        # How much of the latest anomaly lasts depends on the time of year.
        recent += [latest * wave(2 * np.pi * time / season) for wave in (np.cos, np.sin)]
    order = max(bic_order(z[:known], min(known // 6, 14)), 1)
    designs = [
        np.column_stack(recent),
        lagged(np.append(z, 0), order)[1:],
        np.column_stack([z, time / known - 0.5, np.ones(len(y))]),
    ]
    if y_ends is not None:
        designs = [np.column_stack([design, latest]) for design in designs]
    return mean, scale, designs, z


def _predict(
    designs: list[FloatArray], z: FloatArray, known: int, steps: int, origins: np.ndarray
) -> FloatArray:
    """Predictions by lead, member and origin, fitted on the first `known` values alone."""
    predictions = np.zeros((steps, len(MEMBERS), len(origins)))
    for member, design in enumerate(designs, start=1):
        # Longer leads leave too few pairs to fit, and keep the seasonal average.
        leads = np.arange(1, min(steps, known - 3 * design.shape[1]) + 1)
        if leads.size:
            predictions[: leads.size, member] = (
                _regress(design, z[:known], leads) @ design[origins].T
            )
    return predictions


def _regress(design: FloatArray, z: FloatArray, leads: np.ndarray) -> FloatArray:
    """A row of coefficients for each of the leads 1, 2…, of which each has one pair fewer.

    With xₜ the rows of `design` (n, k), lead h has b = (Σ xₜxₜᵀ + ridge)⁻¹ Σ xₜ zₜ₊ₕ, summed over
    t < n − h. The sums of xₜxₜᵀ differ only in their last terms, so one running sum gives them all.
    """
    pairs = len(z) - leads
    shared, extra = design[: pairs[-1]], design[pairs[-1] : pairs[0]]
    terms = np.concatenate([[shared.T @ shared], extra[:, :, None] * extra[:, None, :]])
    products = np.cumsum(terms, axis=0)[::-1]  # (leads, k, k)
    ahead = sliding_window_view(np.append(z, np.zeros(leads.size)), len(z))[leads]  # (leads, n)
    # A ridge worth one observation steadies near-collinear predictors.
    ridge = (products / pairs[:, None, None] + 1e-9) * np.eye(design.shape[1])
    return np.linalg.solve(products + ridge, (ahead @ design[: len(z)])[..., None])[..., 0]


def _validation_errors(
    y: FloatArray,
    y_ends: FloatArray | None,
    season: int,
    first: int,
    steps: int,
    is_data: np.ndarray,
) -> list[_Errors]:
    """For each lead, the members' errors on values that they had not seen.

    Leads that the record is too short to validate take the errors of the longest that it can.
    """
    n = len(y)
    leads = range(1, min(steps, max((n - first) // 3, 1)) + 1)
    errors: list[list[FloatArray]] = [[] for _ in leads]
    anomalies = []
    for known, end in pairwise(np.unique(np.linspace(first, n, _FOLDS + 1).astype(int))):
        _, _, designs, z = _prepare(y, y_ends, known, season, n)
        origins = np.arange(known - 1, end - 1)
        anomalies.append(z[origins])
        predictions = _predict(designs, z, known, len(leads), origins)
        for lead, predicted, found in zip(leads, predictions, errors, strict=True):
            followed = z[known - 1 + lead : end - 1 + lead]
            found.append(np.clip(followed - predicted[:, : len(followed)], -50, 50))
    joined, starts = [], np.concatenate(anomalies)
    for lead, found in zip(leads, errors, strict=True):
        by_member = np.hstack(found)
        targets = first - 1 + lead + np.arange(by_member.shape[1])
        scored = is_data[targets] & is_data[targets - lead]
        if not scored.any():
            raise InputError(
                "The later half of the record has too few measured values to test a forecast on."
                " Choose a coarser time step or another span."
            )
        joined.append(_Errors(by_member[:, scored], targets[scored], starts[: len(scored)][scored]))
    return joined + joined[-1:] * (steps - len(joined))


def _weights(errors: FloatArray) -> FloatArray:
    """The square root of each member's Laplace likelihood, as successive errors overlap."""
    loss = np.abs(errors).mean(axis=1) + 1e-12
    weights = (loss.min() / loss) ** (errors.shape[1] / 2)
    return weights / weights.sum()
