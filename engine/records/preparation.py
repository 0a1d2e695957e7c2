"""From a station's record to the series that a method sees."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .. import phrases, timeaxis
from ..errors import InputError, require_choice, require_whole
from ..series import observed
from . import gaps as gap_tools
from .aggregation import HOWS, aggregate
from .station import KINDS, Station
from .transforms import fit_transform, seasonal_mean

ADJECTIVES = {"hour": "hourly", "day": "daily", "month": "monthly", "year": "yearly"}
# Below these counts an aggregate is too short to test, and a finer step serves better.
_FEWEST = {"year": 10, "month": 24, "day": 30}


@dataclass(frozen=True, eq=False)
class Prepared:
    """A prepared `series`. `filled` marks the values that rest on filled gaps.

    `label` titles an axis, and `description` says in a phrase how the series was made.
    """

    series: pd.Series
    filled: pd.Series
    unit: str
    label: str
    description: str

    @property
    def gap_note(self) -> str:
        """What a finding must say about filled and missing values; empty if there are none."""
        filled, missing = int(self.filled.sum()), int(self.series.isna().sum())
        parts = [f"Values that rest on filled gaps: {filled:,} of {len(self.series):,}."] * (
            filled > 0
        )
        parts += [f"Missing values: {missing:,} of {len(self.series):,}."] * (missing > 0)
        return " ".join(parts)

    def whole_years(self, first: pd.Timestamp, last: pd.Timestamp) -> tuple[int, int]:
        """The first and last year that lie wholly within a stretch of the series."""
        before, after = (
            self.series.index[self.series.index < first],
            self.series.index[self.series.index > last],
        )
        return first.year + int(first.year in before.year), last.year - int(last.year in after.year)

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({self.label: self.series, "Filled": self.filled}).rename_axis("Date")


def prepare(
    station: Station,
    *,
    step: str | None = None,
    how: str | None = None,
    start: str | None = None,
    end: str | None = None,
    year_start: int = 1,
    months: Sequence[int] | None = None,
    max_missing: float | None = None,
    gaps: str = "keep",
    longest_gap: int = 3,
    transform: str = "none",
    remove_season: bool = False,
) -> Prepared:
    """Fill, aggregate, cut, transform and deseasonalise a station's record, in that order.

    `gaps` is `"keep"`, `"interpolate"` (up to `longest_gap` of the record's own steps),
    `"seasonal"` or `"longest"`. `start` and `end` are years or months, such as `"1899"` or
    `"2001-03"`, and both are included. The other options are those of `aggregate`.
    """
    require_choice("treatment of gaps", gaps, gap_tools.GAP_CHOICES)
    observed(station.series, "Preparation", minimum=1, varying=False)
    raw = gap_tools.trimmed(station.series)
    series = raw
    if gaps == "interpolate":
        series = gap_tools.interpolate(raw, require_whole("longest gap", longest_gap, 1))
    elif gaps == "seasonal":
        series = gap_tools.fill_with_seasonal_mean(raw)
    filled = (series.notna() & raw.isna()).astype(float)

    name = station.step.name
    words = [f"{ADJECTIVES[name]} values" if name in ADJECTIVES else f"a value every {name}"]
    if step is not None and step != name:
        how = how or station.default_how
        coarsen = partial(aggregate, step=step, year_start=year_start, months=months)
        series = coarsen(series, how=how, max_missing=max_missing)
        if filled.any():
            filled = coarsen(filled, how="max", max_missing=1.0)
        if series.isna().all():
            raise InputError(_why_no_period(raw, step, months))
        words = [f"{ADJECTIVES[step]} {HOWS[how]}s".replace("mums", "ma")]
        words += _calendar_words(step, year_start, months)

    series = gap_tools.trimmed(_cut(series, start, end))
    if series.empty:
        raise InputError("The chosen span holds no values. Widen it.")
    if gaps == "longest":
        series = gap_tools.longest_run(series)
    ends = [phrases.when([label], series.index) for label in series.index[[0, -1]]]
    words.append(("–" if all(text.isdigit() for text in ends) else " to ").join(ends))

    series = series.copy()
    series[:] = fit_transform(series.to_numpy(), transform).forward(series.to_numpy())
    if remove_season and timeaxis.step_of(series.index).length < 1:
        series -= seasonal_mean(series)
        words.append("seasonal cycle removed")
    unit = station.unit if transform == "none" else ""
    label = _label(station, transform, anomaly="seasonal cycle removed" in words)
    marks = filled.reindex(series.index).gt(0) & series.notna()
    return Prepared(series, marks, unit, label, ", ".join(words))


def suitable_step(station: Station, preferred: str | None) -> str | None:
    """`preferred`, or the nearest step to it that the record can give; None is its own step."""
    if preferred is None:
        return None
    span = len(gap_tools.trimmed(station.series)) * station.step.length
    for step, fewest in _FEWEST.items():
        length = timeaxis.STEPS[step].length
        if (
            station.step.length < length <= timeaxis.STEPS[preferred].length
            and span >= fewest * length - 0.01
        ):
            return step
    return None


def without_scaling(options: dict[str, Any]) -> dict[str, Any]:
    """The options of `prepare` that a forecast may use.

    A transform or a seasonal cycle fitted to the whole record would carry later values into the
    earlier ones, so each model fits its own.
    """
    return {
        name: value for name, value in options.items() if name not in ("transform", "remove_season")
    }


def _cut(series: pd.Series, start: str | None, end: str | None) -> pd.Series:
    keep = np.ones(len(series), bool)
    for bound, inside in ((start, np.greater_equal), (end, np.less_equal)):
        if bound is not None:
            try:
                moment = np.datetime64(str(bound).zfill(4))
            except ValueError as error:
                raise InputError(
                    f"{bound!r} is not a date. Write it as 1899 or 1899-03."
                ) from error
            keep &= inside(timeaxis.dates(series.index).to_numpy().astype(moment.dtype), moment)
    return series[keep]


def _why_no_period(raw: pd.Series, step: str, months: Sequence[int] | None) -> str:
    unread = [month for month in gap_tools.unread_months(raw) if months is None or month in months]
    if unread and step == "year":
        names = phrases.listing(timeaxis.MONTH_NAMES[month - 1] for month in unread)
        return (
            f"This gauge is never read in {names}, so no year is complete. "
            "Choose a season within the months in which it is read."
        )
    return (
        f"No {step} of this record is complete enough to aggregate. Choose a finer time step, "
        "fill the gaps, or allow more of a period to be missing."
    )


def _calendar_words(step: str, year_start: int, months: Sequence[int] | None) -> list[str]:
    names = timeaxis.MONTH_NAMES
    words = [f"{names[months[0] - 1]}–{names[months[-1] - 1]}"] if months else []
    if step == "year" and year_start != 1:
        words.append(f"water years from {names[year_start - 1]}")
    return words


def _label(station: Station, transform: str, anomaly: bool) -> str:
    quantity = KINDS[station.kind] + " anomaly" * anomaly
    scale = {
        "none": station.unit,
        "log": f"ln {station.unit}",
        "cuberoot": f"cube root of {station.unit or 'the value'}",
        "boxcox": "Box-Cox scale",
    }[transform].strip()
    return f"{quantity} ({scale})" if scale else quantity
