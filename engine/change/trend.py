"""The Mann-Kendall trend test and Sen's slope."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd
from scipy import special

from .. import phrases, timeaxis
from ..errors import InputError, SeasonError, require_choice, require_fraction
from ..records.aggregation import aggregate
from ..serial import sample_acf
from ..series import FloatArray, SeriesLike, complete, is_constant, observed
from .pairs import all_slopes, ranked_slopes, running_score

VARIANTS = {
    "original": "Original",
    "seasonal": "Seasonal (by calendar month)",
    "hamed-rao": "Hamed-Rao correction",
    "prewhitening": "Pre-whitening",
}


@dataclass(frozen=True)
class _Slopes:
    """The pairwise slopes: how many there are, and a way to pick them by rank."""

    count: int
    at: Callable[[list[int]], list[float]]

    def median(self) -> float:
        return float(np.mean(self.at([(self.count - 1) // 2, self.count // 2])))


@dataclass(frozen=True, eq=False)
class MannKendall:
    """The test of `series`. `slope` is Sen's, per year on a dated index and otherwise per step."""

    series: pd.Series
    variant: str
    alpha: float
    s: int
    variance: float
    slope: float
    _slopes: _Slopes = field(repr=False)
    _slope_variance: float = field(repr=False)

    @property
    def z(self) -> float:
        """The normal score of S, with the continuity correction."""
        return float((self.s - np.sign(self.s)) / np.sqrt(self.variance)) if self.s else 0.0

    @property
    def pvalue(self) -> float:
        return float(2 * special.ndtr(-abs(self.z)))

    @property
    def significant(self) -> bool:
        return self.pvalue < self.alpha

    @cached_property
    def slope_interval(self) -> tuple[float, float]:
        """Sen's (1968) confidence interval at level 1 − alpha."""
        count, width = (
            self._slopes.count,
            special.ndtri(1 - self.alpha / 2) * np.sqrt(self._slope_variance),
        )
        ranks = np.clip([round((count - width) / 2) - 1, round((count + width) / 2)], 0, count - 1)
        low, high = self._slopes.at(ranks.tolist())
        return low, high

    @property
    def line(self) -> pd.Series:
        """Sen's line through the median residual."""
        times = timeaxis.times(self.series.index)
        rise = self.slope * (times - times[0])
        return pd.Series(rise + np.median(self.series - rise), self.series.index)

    def at_level(self, alpha: float) -> "MannKendall":
        """The same test at another significance level, without computing it again."""
        return replace(self, alpha=require_fraction("significance level", alpha))

    def finding(self, unit: str = "") -> str:
        low, high = map(phrases.amount, self.slope_interval)
        verdict = (
            f"A significant {'upward' if self.s > 0 else 'downward'} trend"
            if self.significant
            else "No significant trend"
        )
        return (
            f"{verdict} at the {100 * self.alpha:g}% level ({phrases.p_value(self.pvalue)}). Sen's"
            f" slope is {phrases.amount(self.slope, unit)} per"
            f" {timeaxis.time_unit(self.series.index)} ({100 - 100 * self.alpha:g}% interval {low}"
            f" to {high})."
        )

    @property
    def caveats(self) -> list[str]:
        caveats = ["A single step also counts as a trend in this test."] * self.significant
        if len(self.series) < 10:
            caveats.append("With fewer than 10 values the p is only approximate.")
        r1 = sample_acf((self.series - self.line).to_numpy(), 1)[1]
        if self.variant == "original" and r1 > 1.96 / np.sqrt(len(self.series)):
            caveats.append(
                f"Successive values are correlated (r = {r1:.2f}), which makes this p too small. "
                "Use a corrected or the seasonal test."
            )
        if self.variant == "seasonal":
            caveats.append("The seasonal test takes the months to be independent of each other.")
        return caveats


def mann_kendall(x: SeriesLike, *, variant: str = "original", alpha: float = 0.05) -> MannKendall:
    """Test for a monotonic trend. Gaps keep their true length in the slope.

    `"seasonal"` compares only values of the same calendar month (Hirsch, Slack and Smith, 1982),
    on monthly means if the record is finer. `"hamed-rao"` inflates the variance for serial
    correlation (Hamed and Rao, 1998), and `"prewhitening"` removes lag-1 correlation first. Those
    two need an unbroken record, and raise `InputError` where they are undefined.
    """
    require_choice("variant of the test", variant, VARIANTS)
    require_fraction("significance level", alpha)
    if variant == "seasonal":
        return _seasonal(x, alpha)
    if variant == "original":
        series = observed(x, "The Mann-Kendall test", minimum=4)
    else:
        series = complete(x, "A correction for autocorrelation", minimum=10)
    values, n = series.to_numpy(), len(series)
    step, times = timeaxis.step_of(series.index), timeaxis.times(series.index)
    length = step.length
    if timeaxis.is_even(series.index):
        # Counted from the start, equal distances are equal to the last digit.
        times = timeaxis.positions(series.index).astype(float) * length
    slopes = _Slopes(n * (n - 1) // 2, partial(ranked_slopes, times, values))
    slope = slopes.median()
    s, variance = _score(values)
    slope_variance = variance
    if variant == "hamed-rao":
        variance = slope_variance = variance * _hamed_rao_factor(
            _about_line(values, slope * length)
        )
    elif variant == "prewhitening":
        _about_line(values, slope * length)
        r1 = sample_acf(values, 1)[1]
        s, variance = _score(values[1:] - r1 * values[:-1])
        slope_variance *= max((1 + r1) / (1 - r1), 1)
    return MannKendall(series, variant, alpha, s, variance, slope, slopes, slope_variance)


def compare_trend_tests(x: SeriesLike, *, alpha: float = 0.05) -> pd.DataFrame:
    """A row for each variant of the test, with the reason where one is undefined."""
    rows: list[dict[str, object]] = []
    for variant, name in VARIANTS.items():
        try:
            test = mann_kendall(x, variant=variant, alpha=alpha)
        except InputError as error:
            rows.append({"Test": name, "Verdict": str(error)})
        else:
            verdict = ("rising" if test.s > 0 else "falling") if test.significant else "no trend"
            rows.append(
                {
                    "Test": name,
                    "S": test.s,
                    "Variance": test.variance,
                    "z": test.z,
                    "p": test.pvalue,
                    "Slope": test.slope,
                    "Verdict": verdict,
                }
            )
    return pd.DataFrame(rows, columns=["Test", "S", "Variance", "z", "p", "Slope", "Verdict"])


def _score(values: FloatArray) -> tuple[int, float]:
    score, variance = running_score(values)
    return int(score[-1]), float(variance[-1])


def _seasonal(x: SeriesLike, alpha: float) -> MannKendall:
    method = "The seasonal test"
    series = observed(x, method, minimum=4)
    step = timeaxis.step_of(series.index)
    if not step.within_year:
        raise SeasonError(f"{method} needs dated values within the year. Use a monthly time step.")
    if step.within_month:
        series = aggregate(series, "month", "mean").dropna()
    stamps = timeaxis.dates(series.index)
    months = [
        group for _, group in series.set_axis(stamps.year).groupby(stamps.month) if len(group) > 1
    ]
    if not months:
        raise InputError(
            f"{method} needs the same month in at least two years. Choose a longer span."
        )
    s, variance = np.sum([_score(month.to_numpy()) for month in months], axis=0)
    pooled = np.concatenate(
        [all_slopes(month.index.to_numpy(float), month.to_numpy()) for month in months]
    )
    slopes = _Slopes(len(pooled), partial(_pick, np.sort(pooled)))
    return MannKendall(
        series, "seasonal", alpha, int(s), float(variance), slopes.median(), slopes, variance
    )


def _pick(ordered: FloatArray, ranks: list[int]) -> list[float]:
    return ordered[ranks].tolist()


def _about_line(values: FloatArray, slope: float) -> FloatArray:
    residuals = values - slope * np.arange(len(values))
    if is_constant(residuals + np.abs(values).max()):
        raise InputError(
            "The record is a straight line, so its autocorrelation is undefined. Use the original"
            " test."
        )
    return residuals


def _hamed_rao_factor(residuals: FloatArray) -> float:
    """n/n*, from those autocorrelations of the ranks that are significant at 5%."""
    n = len(residuals)
    correlations = sample_acf(pd.Series(residuals).rank().to_numpy(), n - 1)[1:]
    remaining = n - np.arange(1.0, n)
    terms = remaining * (remaining - 1) * (remaining - 2) * correlations
    significant = np.abs(correlations) > special.ndtri(0.975) / np.sqrt(n)
    factor = 1 + 2 * terms[significant].sum() / (n * (n - 1.0) * (n - 2))
    if factor <= 0:
        raise InputError(
            "The Hamed-Rao correction is undefined here: negative autocorrelation makes its"
            " variance negative. Use the original test or pre-whitening."
        )
    return float(factor)
