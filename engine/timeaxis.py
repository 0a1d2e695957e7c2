"""What an index says about time: its step, its gaps, and how to continue and print it.

A dated index (`DatetimeIndex` or `PeriodIndex`) measures time in years. A numeric index
measures it in its own values, called steps. Any other index counts rows.
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_DAY = 86_400
_YEAR = 365.25 * _DAY
_NAMED_SIZES = {
    "month": (("year", 12), ("quarter", 3), ("month", 1)),
    "second": (("week", 7 * _DAY), ("day", _DAY), ("hour", 3600), ("minute", 60), ("second", 1)),
}


@dataclass(frozen=True)
class Step:
    """The spacing of a record: a number of calendar months, of seconds or of index units."""

    unit: Literal["month", "second", "index"]
    count: float

    @property
    def name(self) -> str:
        """`"year"`, `"month"`, `"day"`, `"hour"`, `"15 minutes"`…, or `"step"` without dates."""
        if self.unit == "index":
            return "step"
        name, size = next(pair for pair in _NAMED_SIZES[self.unit] if self.count % pair[1] == 0)
        return name if self.count == size else f"{int(self.count // size)} {name}s"

    @property
    def length(self) -> float:
        """One step in the index's time unit: years if it is dated, else index units."""
        return self.count / {"month": 12, "second": _YEAR, "index": 1}[self.unit]

    @property
    def season(self) -> int:
        """Steps in a year where that is a whole number (12 for months, 4 for quarters), else 1."""
        return int(12 // self.count) if self.unit == "month" and 12 % self.count == 0 else 1


STEPS = {
    "hour": Step("second", 3600),
    "day": Step("second", _DAY),
    "month": Step("month", 1),
    "year": Step("month", 12),
}


def is_dated(index: pd.Index) -> bool:
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)


def time_unit(index: pd.Index) -> str:
    """The unit of slopes and periods: `"year"` on a dated index, else `"step"`."""
    return "year" if is_dated(index) else "step"


def dates(index: pd.Index) -> pd.DatetimeIndex:
    """A dated index as local timestamps without a zone."""
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    return index.tz_localize(None) if index.tz is not None else index


def step_of(index: pd.Index) -> Step:
    """The largest step on whose grid every label of a sorted index lies."""
    return _grid(index)[0]


def positions(index: pd.Index) -> NDArray[np.int64]:
    """Each label's number of steps after the first, so that absent rows show as jumps."""
    return _grid(index)[1]


def times(index: pd.Index) -> NDArray[np.float64]:
    """True times: decimal years on a dated index, evenly spaced for an even step."""
    if not is_dated(index):
        return index.to_numpy(float) if _is_numeric(index) else np.arange(len(index), dtype=float)
    if len(index) == 0:
        return np.empty(0)
    step, offsets = _grid(index)
    first = dates(index)[0]
    if step.unit == "month":
        start = first.year + (first.month - 1) / 12
    else:
        start = first.year + (first.day_of_year - 1 + first.hour / 24) / 365.25
    return start + offsets * step.length


def labels_at(index: pd.Index, offsets: NDArray[np.int64]) -> pd.Index:
    """The labels that lie `offsets` steps after the first label of `index`."""
    step = step_of(index)
    if step.unit == "index":
        first = index[0] if _is_numeric(index) else 0
        return pd.Index(first + offsets * step.count, name=index.name)
    stamps = dates(index)
    if step.unit == "second":
        shifts = pd.to_timedelta((offsets * int(step.count)).astype("timedelta64[s]"))
        result = (stamps if _by_wall_clock(index) else index)[0] + shifts
    else:
        result = _shift_months(stamps, offsets * int(step.count))
    if isinstance(index, pd.PeriodIndex):
        return result.to_period(index.freq).rename(index.name)
    if index.tz is not None and result.tz is None:
        result = result.tz_localize(index.tz, nonexistent="shift_forward", ambiguous=True)
    return result.as_unit(index.unit).rename(index.name)


def future_index(index: pd.Index, steps: int) -> pd.Index:
    """The `steps` labels that follow `index`."""
    return labels_at(index, positions(index)[-1] + np.arange(1, steps + 1))


def label_text(label: Any, step: Step) -> str:
    """A label as a hydrologist writes it: `1899`, `Mar 1957`, `1957-03-04`, `1957-03-04 06:00`."""
    if isinstance(label, pd.Period):
        label = label.to_timestamp()
    if not isinstance(label, pd.Timestamp):
        return str(label)
    if step.unit == "month":
        return (
            f"{MONTH_NAMES[label.month - 1]} {label.year}" if step.count % 12 else str(label.year)
        )
    day = f"{label.year:04d}-{label.month:02d}-{label.day:02d}"
    return f"{day} {label.hour:02d}:{label.minute:02d}" if step.count % _DAY else day


def _grid(index: pd.Index) -> tuple[Step, NDArray[np.int64]]:
    if not is_dated(index):
        return _numeric_grid(index)
    unit: Literal["month", "second"] = "second"
    stamps = dates(index) if _by_wall_clock(index) else index.tz_convert(None)
    ticks = stamps.to_numpy().astype("datetime64[s]").astype(np.int64)
    if len(ticks) == 0:
        return STEPS["year"], ticks
    if len(ticks) == 1 or np.diff(ticks).min() >= 28 * _DAY:
        months = stamps.to_numpy().astype("datetime64[M]").astype(np.int64)
        if np.all(np.diff(months) > 0):
            unit, ticks = "month", months
    if len(ticks) == 1:
        first = stamps[0]
        return STEPS["day" if first.day > 1 else "month" if first.month > 1 else "year"], ticks * 0
    count = max(int(np.gcd.reduce(np.diff(ticks))), 1)
    return Step(unit, count), (ticks - ticks[0]) // count


def _numeric_grid(index: pd.Index) -> tuple[Step, NDArray[np.int64]]:
    if not _is_numeric(index) or len(index) < 2:
        return Step("index", 1), np.arange(len(index))
    if isinstance(index, pd.RangeIndex) and index.step > 0:
        return Step("index", index.step), np.arange(len(index))
    values = index.to_numpy()
    gaps = np.diff(values)
    if values.dtype.kind in "iu":
        count = int(np.gcd.reduce(gaps))
        return Step("index", count), ((values - values[0]) // count).astype(np.int64)
    # Decimal years are rounded in files, so the spacing comes from the whole span.
    offsets = np.concatenate([[0], np.cumsum(np.rint(gaps / gaps.min()))]).astype(np.int64)
    return Step("index", float((values[-1] - values[0]) / offsets[-1])), offsets


def _is_numeric(index: pd.Index) -> bool:
    return bool(index.dtype.kind in "iuf")


def _by_wall_clock(index: pd.Index) -> bool:
    """Sub-daily zoned records step evenly in UTC; all others step evenly on the local clock."""
    if getattr(index, "tz", None) is None:
        return True
    return bool(dates(index).hour.nunique() == 1)


def _shift_months(stamps: pd.DatetimeIndex, months: NDArray[np.int64]) -> pd.DatetimeIndex:
    first = stamps.to_numpy()[0].astype("datetime64[s]")
    start = first.astype("datetime64[M]")
    if stamps.is_month_end.all():
        before_next_month = (start + 1).astype("datetime64[s]") - first
        return pd.DatetimeIndex((start + months + 1).astype("datetime64[s]") - before_next_month)
    return pd.DatetimeIndex((start + months).astype("datetime64[s]") + (first - start))
