"""A made-up station whose parts are known, for teaching and for testing the methods."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..inputs.errors import InputError, require_choice, require_fraction, require_whole
from ..inputs.series import FloatArray
from ..stats.persistence import continue_recurrence, fgn, fgn_acf, skewed_noise
from .station import Station

MEAN, SIGMA, FIRST_YEAR = 100.0, 10.0, 1901
_WARM_UP = 300


@dataclass(frozen=True, eq=False)
class Truth:
    """What was planted: the record without its noise, and the date, periods and order behind it."""

    signal: pd.Series
    changepoint: pd.Timestamp | None
    slope: float
    periods: list[float]
    order: tuple[int, int]
    hurst: float = 0.5

    def sentence(self) -> str:
        parts = [f"a step in {self.changepoint.year}"] if self.changepoint else []
        parts += [f"a trend of {self.slope:.3g} a year"] if self.slope else []
        parts += [f"a cycle of {period:g} years" for period in self.periods]
        noise = [f"ARMA{self.order} noise"] if any(self.order) else []
        noise += [f"long-term persistence (H = {self.hurst:g})"] if self.hurst != 0.5 else []
        parts += noise or ["independent noise"]
        return f"Planted: {', '.join(parts)}."


@dataclass(frozen=True, eq=False, repr=False)
class SyntheticStation(Station):
    truth: Truth = field(kw_only=True)


def synthetic(
    years: int = 100,
    *,
    step: str = "year",
    shift: float = 0,
    shift_at: float = 0.5,
    trend: float = 0,
    cycles: Sequence[tuple[float, float]] = (),
    ar: Sequence[float] = (),
    ma: Sequence[float] = (),
    skew: float = 0,
    seed: int = 0,
    hurst: float = 0.5,
) -> SyntheticStation:
    """A record from 1901 with mean 100, whose noise has a standard deviation σ of 10.

    Sizes are in σ: the `shift` at the fraction `shift_at` of the record, the `trend` over the whole
    record, and each of `cycles` as (period in years, amplitude). The noise is ARMA, with the
    papers' minus sign on `ma`, and its shocks are Pearson III with skewness `skew`. A `hurst`
    coefficient above 0.5 gives the shocks long-term persistence, which also lessens their skew.
    """
    require_choice("time step", step, ("year", "month"))
    per_year = 12 if step == "month" else 1
    n = require_whole("number of years", years, 2, 5000) * per_year
    if any(period <= 0 for period, _ in cycles):
        raise InputError("A cycle's period must be above zero. Choose another.")
    require_fraction("Hurst coefficient", hurst)
    rng = np.random.default_rng(require_whole("seed", seed, 0))
    noise = _noise(n, np.array(ar, float), np.array(ma, float), skew, hurst, rng)
    time, at = (
        np.arange(n) / per_year,
        max(int(require_fraction("place of the step", shift_at) * years), 1),
    )
    signal = shift * ((time >= at) - 0.5) + trend * (time / years - 0.5)
    for period, amplitude in cycles:
        signal += amplitude * np.cos(2 * np.pi * time / period)

    months = np.datetime64(str(FIRST_YEAR), "M") + np.arange(n) * (12 // per_year)
    index = pd.DatetimeIndex(months.astype("datetime64[s]"), name="date")
    order = len(np.trim_zeros(np.array(ar), "b")), len(np.trim_zeros(np.array(ma), "b"))
    truth = Truth(
        pd.Series(MEAN + SIGMA * signal, index),
        index[at * per_year] if shift else None,
        SIGMA * trend / years,
        [period for period, amplitude in cycles if amplitude],
        order,
        hurst,
    )
    return SyntheticStation(
        truth.signal + SIGMA * noise,
        "Synthetic station",
        credit=f"Made up, with seed {seed}",
        truth=truth,
    )


def _noise(
    n: int, ar: FloatArray, ma: FloatArray, skew: float, hurst: float, rng: np.random.Generator
) -> FloatArray:
    if np.abs(np.roots(np.append(1, -ar))).max(initial=0) > 0.985:
        raise InputError("These AR terms are not stationary, or nearly so. Move them towards zero.")
    memory = np.append(1, continue_recurrence(np.ones(1), ar, _WARM_UP))
    psi = np.convolve(memory, np.append(1, -ma))
    if hurst == 0.5:
        shocks = skewed_noise(skew, n + len(psi) - 1, rng)
        return np.convolve(shocks, psi, "valid") / np.linalg.norm(psi)
    shocks = fgn(hurst, skewed_noise(skew, 2 * (n + len(psi) - 1), rng))
    variance = np.correlate(psi, psi, "full") @ fgn_acf(hurst, np.arange(1 - len(psi), len(psi)))
    return np.convolve(shocks, psi, "valid") / np.sqrt(variance)
