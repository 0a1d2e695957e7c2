"""Unit-root and stationarity tests."""

import warnings

import numpy as np
import pandas as pd

from ..errors import InputError
from ..serial import sample_acf, standardised
from ..series import FloatArray, SeriesLike, complete, is_constant

KPSS_CRITICAL = 0.463


def stationarity_tests(x: SeriesLike) -> pd.DataFrame:
    """The augmented Dickey-Fuller and KPSS tests at 5%, as a table of check, value and verdict."""
    from statsmodels.tsa.stattools import adfuller

    z = standardised(complete(x, "A test of stationarity", minimum=12).to_numpy())
    n = len(z)
    lags = min(int(12 * (n / 100) ** 0.25), n // 2 - 3, 24)
    design = np.lib.stride_tricks.sliding_window_view(z[-2000:], 5)
    if is_constant(np.diff(z)) or np.linalg.matrix_rank(design, 1e-8) < 5:
        raise InputError("The record holds no noise, so the tests of stationarity are undefined.")
    with warnings.catch_warnings():
        # Sparse records make some trial regressions singular, and AIC passes over those.
        warnings.simplefilter("ignore")
        test = adfuller(z, lags, autolag="AIC" if n < 5000 else None, result_object=True)
    adf, critical = test.statistic, test.critical_values
    kpss = kpss_statistic(z)
    rows = [
        (
            "Augmented Dickey-Fuller",
            "a unit root",
            adf,
            critical["5%"],
            "stationary" if adf < critical["5%"] else "may have a unit root",
        ),
        (
            "KPSS",
            "stationarity",
            kpss,
            KPSS_CRITICAL,
            "stationary" if kpss < KPSS_CRITICAL else "not stationary",
        ),
    ]
    return pd.DataFrame(
        rows, columns=["Test", "Null hypothesis", "Statistic", "5% threshold", "Verdict"]
    )


def kpss_statistic(values: FloatArray) -> float:
    """KPSS about a level, with Bartlett weights over 4·(n/100)^¼ lags.

    The automatic ARIMA calls this often, and importing statsmodels for it would cost seconds.
    """
    n, lags = len(values), int(4 * (len(values) / 100) ** 0.25)
    long_run = 1 + 2 * sample_acf(values, lags)[1:] @ (1 - np.arange(1, lags + 1) / (lags + 1))
    return float(np.sum(np.cumsum(standardised(values)) ** 2) / n**2 / long_run)
