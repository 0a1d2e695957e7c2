"""The plain forecasts that a model has to beat, and the rivals in Wang et al."""

import numpy as np
import pandas as pd

from ..errors import InputError
from ..progress import Progress, tracked
from ..records.transforms import fit_transform
from ..serial import bic_order, continue_recurrence, levinson, sample_acf
from ..series import FloatArray
from .identification import yearly_model
from .result import Quantiles, by_season, normal, season_of


def calendar_mean(series: pd.Series, steps: int) -> Quantiles:
    """Each calendar month's mean (for years, the mean), with its past values' range as interval."""
    values, season, n = series.to_numpy(), season_of(series), len(series)
    mean = by_season(values, season, np.mean, n + steps)[n:]

    def quantiles(probability: float) -> FloatArray:
        bound = by_season(
            values, season, lambda v: np.quantile(v, probability, method="weibull"), n + steps
        )[n:]
        return (
            mean
            if probability == 0.5
            else (np.minimum if probability < 0.5 else np.maximum)(bound, mean)
        )

    return quantiles


def seasonal_naive(series: pd.Series, steps: int) -> Quantiles:
    """The same month of the last year."""
    values, season = series.to_numpy(), season_of(series)
    changes = values[season:] - values[:-season]
    spread = by_season(changes**2, season, np.mean, len(changes) + steps)[len(changes) :]
    return normal(
        np.resize(values[-season:], steps), np.sqrt(spread * (np.arange(steps) // season + 1))
    )


def autoregression(series: pd.Series, steps: int, order: int) -> Quantiles:
    """AR of a fixed order on the raw record, as the paper's AR(24) and AR(36)."""
    if len(series) < 2 * order + 2:
        raise InputError(
            f"The record is too short for AR({order}), which needs {2 * order + 2} values."
        )
    centre, spread = _yule_walker(series.to_numpy() - series.mean(), order, steps)
    return normal(centre + series.mean(), spread)


def anomaly_autoregression(series: pd.Series, steps: int) -> Quantiles:
    """AR, of the order that BIC picks, on standardised seasonal anomalies of the logarithm
    (of the cube root where there are zeros).
    """
    values, season, n = series.to_numpy(), season_of(series), len(series)
    transform = fit_transform(
        values, "log" if values.min() > 0 else "cuberoot" if values.min() == 0 else "none"
    )
    y = transform.forward(values)
    mean, scale = by_season(y, season, np.mean, n + steps), seasonal_scale(y, season, n + steps)
    anomalies = (y - mean[:n]) / scale[:n]
    centre, spread = _yule_walker(anomalies, bic_order(anomalies, min(12, n // 5)), steps)
    return normal(mean[n:] + scale[n:] * centre, scale[n:] * spread, transform)


def monthly_arimas(series: pd.Series, steps: int, progress: Progress | None = None) -> Quantiles:
    """A separate ARIMA for each calendar month's yearly series (the paper's section 4.2)."""
    if season_of(series) != 12 or len(series) < 120:
        raise InputError("A model for each month needs 10 years of monthly values.")
    values, predicted = series.to_numpy(), np.empty((2, steps))
    for lead in tracked(range(min(steps, 12)), progress):
        model = yearly_model(values[(len(values) + lead) % 12 :: 12])
        predicted[:, lead::12] = model.predict(len(range(lead, steps, 12)))
    return normal(*predicted)


def seasonal_scale(values: FloatArray, season: int, length: int) -> FloatArray:
    """Each calendar month's standard deviation, drawn a little towards the common one so that a
    short record or an always-dry month cannot make it zero.
    """
    variance = by_season(values, season, np.var, length)
    weight = 3 / (3 + len(values) / season)
    return np.sqrt((1 - weight) * variance + weight * variance[:season].mean()) + 1e-12 * (
        np.abs(values).max() or 1
    )


def _yule_walker(anomalies: FloatArray, order: int, steps: int) -> tuple[FloatArray, FloatArray]:
    phi, _, left = levinson(sample_acf(anomalies, order))
    psi = np.append(1, continue_recurrence(np.ones(1), phi, steps - 1))
    variance = (
        anomalies.var() * left[-1] * (len(anomalies) + order + 1) / (len(anomalies) - order - 1)
    )
    return continue_recurrence(anomalies, phi, steps), np.sqrt(variance * np.cumsum(psi**2))
