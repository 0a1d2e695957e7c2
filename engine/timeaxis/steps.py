"""The spacing of a record."""

from dataclasses import dataclass
from typing import Literal

from .calendars import DAY, YEAR_DAYS, Calendar

MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_NAMED_SIZES = {
    "month": (("year", 12), ("quarter", 3), ("month", 1)),
    "second": (("week", 7 * DAY), ("day", DAY), ("hour", 3600), ("minute", 60), ("second", 1)),
}
_NAMED_PARTS = {24: "half-month", 36: "dekad", 48: "quarter-month", 72: "pentad", 73: "pentad"}


@dataclass(frozen=True)
class Step:
    """A `count` of calendar months, of seconds or of index units; or one of the `count` parts,
    unequal in length, into which each month or each year is divided.
    """

    unit: Literal["month", "second", "index", "month part", "year part"]
    count: float
    calendar: Calendar = "standard"

    @property
    def name(self) -> str:
        """`"year"`, `"month"`, `"dekad"`, `"day"`, `"15 minutes"`…, or `"step"` without dates."""
        if self.unit == "index":
            return "step"
        if self.is_part:
            parts = round(1 / self.length)
            return (
                "week" if parts in (52, 53) else _NAMED_PARTS.get(parts, f"{365 / parts:.0f} days")
            )
        name, size = next(pair for pair in _NAMED_SIZES[self.unit] if self.count % pair[1] == 0)
        return name if self.count == size else f"{int(self.count // size)} {name}s"

    @property
    def length(self) -> float:
        """One step in the index's time unit: years if it is dated, else index units."""
        if self.is_part:
            return 1 / (self.count * (12 if self.unit == "month part" else 1))
        year = {"month": 12, "second": YEAR_DAYS[self.calendar] * DAY, "index": 1}[self.unit]
        return self.count / year

    @property
    def season(self) -> int:
        """Steps in a year for months and their multiples (12, or 4 for quarters), else 1."""
        return int(12 // self.count) if self.unit == "month" and 12 % self.count == 0 else 1

    @property
    def is_part(self) -> bool:
        return self.unit in ("month part", "year part")

    @property
    def within_year(self) -> bool:
        """Whether the record is dated and finer than years, so that it can have a season."""
        return self.unit != "index" and self.length < 1

    @property
    def within_month(self) -> bool:
        return self.unit == "second" or self.is_part

    def is_coarser_than(self, other: "Step") -> bool:
        """A day is a day in any calendar, though its share of the year differs."""
        if self.unit == other.unit == "second":
            return self.count > other.count
        return self.length > other.length


STEPS = {
    "hour": Step("second", 3600),
    "day": Step("second", DAY),
    "month": Step("month", 1),
    "year": Step("month", 12),
}
