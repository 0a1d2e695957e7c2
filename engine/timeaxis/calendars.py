"""The calendars of climate models, laid on real dates so that every month keeps its values.

A 365-day year leaves out 29 February. A 360-day year leaves out that and each 31st, and its 28th,
29th and 30th of February share the real 28th, eight hours each.
"""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Calendar = Literal["standard", "365-day", "360-day"]
Stamps: TypeAlias = NDArray[np.datetime64]
Integers: TypeAlias = NDArray[np.int64]

DAY = 86_400
YEAR_DAYS: dict[Calendar, float] = {"standard": 365.25, "365-day": 365, "360-day": 360}
NOTES: dict[Calendar, str] = {
    "365-day": "The dates follow the 365-day (noleap) calendar, so 29 February is no gap.",
    "360-day": (
        "The dates follow the 360-day calendar: no month has a 31st, and the last three days of"
        " February are shown within its 28th."
    ),
}
_DAYS_BEFORE = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])
_SHARED_FROM = 27 * DAY


def in_month(stamps: Stamps) -> tuple[Integers, Integers]:
    """Each time's month, counted from January 1970, and its seconds into that month."""
    months = stamps.astype("datetime64[M]")
    return months.astype(np.int64), (stamps - months).astype("timedelta64[s]").astype(np.int64)


def month_starts(months: Integers) -> Stamps:
    return months.astype("datetime64[M]").astype("datetime64[s]")


def holds(calendar: Calendar, stamps: Stamps) -> bool:
    """Whether `calendar` has all of these dates."""
    months, seconds = in_month(stamps)
    leap_day = (months % 12 == 1) & (seconds >= 28 * DAY)
    return not (leap_day.any() or (calendar == "360-day" and (seconds >= 30 * DAY).any()))


def to_ticks(stamps: Stamps, calendar: Calendar) -> Integers:
    """Seconds since 1970 as `calendar` counts them."""
    if calendar == "standard":
        return stamps.astype("datetime64[s]").astype(np.int64)
    months, seconds = in_month(stamps)
    if calendar == "365-day":
        return (months // 12 * 365 + _DAYS_BEFORE[months % 12]) * DAY + seconds
    shared = np.maximum(seconds - _SHARED_FROM, 0) * (months % 12 == 1)
    return months * 30 * DAY + seconds + 2 * shared


def from_ticks(ticks: Integers, calendar: Calendar) -> Stamps:
    if calendar == "standard":
        return ticks.astype("datetime64[s]")
    if calendar == "365-day":
        years, seconds = np.divmod(ticks, 365 * DAY)
        month = np.searchsorted(_DAYS_BEFORE * DAY, seconds, side="right") - 1
        return month_starts(12 * years + month) + (seconds - _DAYS_BEFORE[month] * DAY)
    months, seconds = np.divmod(ticks, 30 * DAY)
    shared = np.maximum(seconds - _SHARED_FROM, 0) * (months % 12 == 1)
    return month_starts(months) + (seconds - shared + shared // 3)


def floored(stamps: Stamps, seconds: int, calendar: Calendar) -> Stamps:
    """The start of each time's hour or day in `calendar`."""
    return from_ticks(to_ticks(stamps, calendar) // seconds * seconds, calendar)
