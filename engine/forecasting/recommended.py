"""The recommended forecast: simple models of the seasonal anomalies, weighted by their past skill.

Each member is a regression of the anomaly some steps ahead on what is known now. All are refitted
at several earlier dates and scored on what followed. Those errors give the weights and intervals.
"""

from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special

from ..dependence.least_squares import lagged
from ..inputs.errors import InputError
from ..inputs.series import FloatArray
from ..records.gaps import measured
from ..records.transforms import Transform, box_cox_power, fit_transform
from ..stats.persistence import bic_order
from ..text import phrases
from .baselines import climate
from .result import Quantiles, season_of

MEMBERS = ("the seasonal average", "recent conditions", "an autoregression", "a trend")
_FOLDS = 5
_VALIDATION_YEARS = 40
_ENOUGH_ERRORS = 100
_NEIGHBOURS = {-1: 0.5, 0: 1.0, 1: 0.5}


class _Errors(NamedTuple):
    """Each member's errors, a row a member, and the positions of the values that they missed."""

    by_member: FloatArray
    targets: np.ndarray


def combination(
    series: pd.Series, steps: int, filled: pd.Series | None = None
) -> tuple[Quantiles, str]:
    """The combined forecast, and a sentence on what carries it at the first step.

    Values marked as `filled` are neither the start nor the target of a scored forecast.
    """
    values, season, n = series.to_numpy(), season_of(series), len(series)
    first = max(n // 2, n - _VALIDATION_YEARS * max(season, 2), 2 * season)
    transform = _transform(values, first)
    y = transform.forward(values)
    errors = _validation_errors(
        y, season, first, steps, measured(series, filled).notna().to_numpy()
    )
    weights = np.array([_weights(at_lead.by_member) for at_lead in errors])

    mean, scale, designs, anomalies = _prepare(y, n, season, n + steps)
    members = _predict(designs, anomalies, n, steps, np.array([n - 1]))[..., 0]
    centre = mean[n:] + scale[n:] * np.sum(weights * members, axis=1)
    combined = [
        _as_in_month(w @ at_lead.by_member, at_lead.targets % season, (n + lead) % season, season)
        for lead, (w, at_lead) in enumerate(zip(weights, errors, strict=True))
    ]
    quantiles = partial(_quantile, transform, centre, scale[n:], combined)
    shares = [
        f"{name} ({weight:.0%})"
        for name, weight in zip(MEMBERS, weights[0], strict=True)
        if weight >= 0.05
    ]
    return quantiles, f"One step ahead the forecast rests on {phrases.listing(shares)}."


def _quantile(
    transform: Transform,
    centre: FloatArray,
    scale: FloatArray,
    errors: list[FloatArray],
    probability: float,
) -> FloatArray:
    return transform.inverse(centre + scale * [_error_quantile(e, probability) for e in errors])


def _transform(values: FloatArray, first: int) -> Transform:
    """Box-Cox, with its power from before the validation period and no higher than 1."""
    if values.min() < 0:
        return Transform()
    whole = fit_transform(values, "boxcox")
    power = box_cox_power((values[:first] + whole.shift) / whole.scale)
    # The logarithm would throw zeros far out, where they would rule every regression.
    return replace(whole, power=float(np.clip(power, 0.25 * (whole.shift > 0), 1)))


def _prepare(
    y: FloatArray, known: int, season: int, length: int
) -> tuple[FloatArray, FloatArray, list[FloatArray], FloatArray]:
    """Seasonal means and scales from the first `known` values; the anomalies of all of `y`; and
    each member's predictors, in a row for each time that holds only what was known by then.
    """
    mean, scale = climate(y[:known], season, length)
    z = (y - mean[: len(y)]) / scale[: len(y)]
    time, now = np.arange(len(y)), pd.Series(z)
    memories = (3, 12, 60) if season > 1 else (5,)
    recent = [z, *(now.ewm(alpha=1 / memory, adjust=True).mean().to_numpy() for memory in memories)]
    if season > 2:
        recent += [z * wave(2 * np.pi * time / season) for wave in (np.cos, np.sin)]
    order = max(bic_order(z[:known], min(known // 6, 14)), 1)
    designs = [
        np.column_stack(recent),
        lagged(np.append(z, 0), order)[1:],
        np.column_stack([z, time / known - 0.5, np.ones(len(y))]),
    ]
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
    """A row of coefficients for each of the leads 1, 2…, of which each has one pair fewer."""
    pairs = len(z) - leads
    shared, extra = design[: pairs[-1]], design[pairs[-1] : pairs[0]]
    terms = np.concatenate([[shared.T @ shared], extra[:, :, None] * extra[:, None, :]])
    products = np.cumsum(terms, axis=0)[::-1]
    ahead = sliding_window_view(np.append(z, np.zeros(leads.size)), len(z))[leads]
    # A ridge worth one observation steadies near-collinear predictors.
    ridge = (products / pairs[:, None, None] + 1e-9) * np.eye(design.shape[1])
    return np.linalg.solve(products + ridge, (ahead @ design[: len(z)])[..., None])[..., 0]


def _validation_errors(
    y: FloatArray, season: int, first: int, steps: int, is_data: np.ndarray
) -> list[_Errors]:
    """For each lead, the members' errors on values that they had not seen.

    Leads that the record is too short to validate take the errors of the longest that it can.
    """
    n = len(y)
    leads = range(1, min(steps, max((n - first) // 3, 1)) + 1)
    errors: list[list[FloatArray]] = [[] for _ in leads]
    for known, end in pairwise(np.unique(np.linspace(first, n, _FOLDS + 1).astype(int))):
        _, _, designs, z = _prepare(y, known, season, n)
        origins = np.arange(known - 1, end - 1)
        predictions = _predict(designs, z, known, len(leads), origins)
        for lead, predicted, found in zip(leads, predictions, errors, strict=True):
            followed = z[known - 1 + lead : end - 1 + lead]
            found.append(np.clip(followed - predicted[:, : len(followed)], -50, 50))
    joined = []
    for lead, found in zip(leads, errors, strict=True):
        by_member = np.hstack(found)
        targets = first - 1 + lead + np.arange(by_member.shape[1])
        scored = is_data[targets] & is_data[targets - lead]
        if not scored.any():
            raise InputError(
                "The later half of the record has too few measured values to test a forecast on."
                " Choose a coarser time step or another span."
            )
        joined.append(_Errors(by_member[:, scored], targets[scored]))
    return joined + joined[-1:] * (steps - len(joined))


def _as_in_month(errors: FloatArray, months: np.ndarray, month: int, season: int) -> FloatArray:
    """All `errors`, sorted, at the size that they have in one `month`.

    A river's recession months follow from the last far more surely than its flood months do. Each
    month's size borrows from its neighbours, and a little from the whole year.
    """
    sizes = np.abs(errors - np.median(errors))
    totals, counts = (
        sum(
            np.roll(np.bincount(months, part, season), k) * share
            for k, share in _NEIGHBOURS.items()
        )
        for part in (sizes, None)
    )
    size = (totals + 5 * sizes.mean()) / (counts + 5) + 1e-300
    return np.sort(errors * (size[month] / size[months]))


def _weights(errors: FloatArray) -> FloatArray:
    """The square root of each member's Laplace likelihood, as successive errors overlap."""
    loss = np.abs(errors).mean(axis=1) + 1e-12
    weights = (loss.min() / loss) ** (errors.shape[1] / 2)
    return weights / weights.sum()


def _error_quantile(errors: FloatArray, probability: float) -> float:
    """From the sorted errors themselves where there are enough of them, else from Student's t."""
    if len(errors) >= _ENOUGH_ERRORS:
        return float(np.interp(probability * (len(errors) + 1) - 1, np.arange(len(errors)), errors))
    return float(special.stdtrit(len(errors), probability) * np.sqrt(np.mean(errors**2)))
