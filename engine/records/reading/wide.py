"""Tables that spread time across their columns: parts of a year, days of a month, or hours."""

import re
from collections import defaultdict

import numpy as np

from ...inputs.errors import InputError
from .dates import Stamps, compose
from .numbers import matches
from .options import Options
from .table import Column, Table
from .time_columns import Time
from .vocabulary import middle_month, month_number, names_no_series, time_part, words

_HOUR = re.compile(
    r"(?i)(?:h|hr|hour|hora|heure|stunde|uur)[ _.]?(\d\d?)|(\d\d?)(?: ?(?:h|uhr|时|時)|:00(?::00)?)"
)
_TEN_DAYS = re.compile(r"(?i)(?:de[ck]\w*?|d|旬)[ _.]?(\d\d?)")
# As many as a day or a year has hours, half-months, weeks, pentads or days.
_PERIOD_COUNTS = (24, 36, 48, 52, 53, 72, 73, 96, 365, 366)


def named_columns(table: Table) -> tuple[str, list[Column]]:
    """Columns headed by the months or ten-day periods of a year, by days, or by hours."""
    for layout, form, count in (("hours", _HOUR, 24), ("ten days", _TEN_DAYS, 36)):
        matched = ((column, form.fullmatch(column.header)) for column in table.columns)
        counted = {column: int(found[found.lastindex or 0]) for column, found in matched if found}
        if list(counted.values()) in (list(range(count)), list(range(1, count + 1))):
            return layout, list(counted)
    months = [column for column in table.columns if _month_of(column)]
    if len({_month_of(column) for column in months}) == len(months) >= 6:
        return "months", months
    seasons = [column for column in table.columns if middle_month(column.header)]
    if len({middle_month(column.header) for column in seasons}) == len(seasons) == 12:
        return "months", seasons
    numbered: dict[str, list[Column]] = defaultdict(list)
    for column in table.columns:
        if found := re.fullmatch(r"(\D*)(\d\d?)(?:st|nd|rd|th)?(\D*)", column.header):
            run = numbered[f"{found[1]}|{found[3]}"]
            if int(found[2]) == len(run) + 1:
                run.append(column)
    others = [time_part(column.header) for column in table.columns]
    for pattern, run in numbered.items():
        if len(run) == 31 and not names_no_series(pattern) and _is_monthly(table):
            return "days", run
        if (
            len(run) == 12
            and "month" not in others
            and re.fullmatch(r"(m|mon|month|mes|monat|p|月|月份)?", words(pattern))
            and not any(c.share("date") > 0.6 for c in table.columns)
        ):
            return "months", run
    initials = "".join(
        column.header.upper()[:2] or "?" for column in table.columns if len(column.header) == 1
    )
    if initials == "JFMAMJJASOND":
        return "months", [column for column in table.columns if len(column.header) == 1]
    return "columns", []


def _month_of(column: Column) -> int | None:
    found = [month for word in words(column.header).split() if (month := month_number(word))]
    return found[0] if len(found) == 1 and len(words(column.header).split()) <= 2 else None


def _is_monthly(table: Table) -> bool:
    """Thirty-one numbered columns beside daily dates are stations, not days."""
    if any(time_part(column.header) == "day" for column in table.columns):
        return False
    dated = next((column for column in table.columns if column.share("date") > 0.6), None)
    return dated is None or matches(dated.cells, r"(^|\D)(1[3-9]|2[0-7])(\D|$)").mean() < 0.3


def unnamed_columns(table: Table, time: Time, options: Options) -> tuple[str, list[Column]]:
    """Without a header, 12 (or 13, with a total) columns after a year are months, and 36 are
    ten-day periods. After a month, 31 are days.
    """
    last = max((table.columns.index(column) for column in time.columns), default=-1)
    after = [column for column in table.columns[last + 1 :] if column.sample()]
    shapes = {"months": (["year"], 12), "ten days": (["year"], 36), "days": (["year", "month"], 31)}
    for layout, (parts, count) in shapes.items():
        unnamed = list(time.parts) == parts and not any(column.header for column in after)
        if options.layout == layout and len(after) < count:
            raise InputError(
                f"The table has fewer than {count} columns of values. Choose another layout."
            )
        if options.layout == layout or (unnamed and len(after) - count in (0, 1)):
            return layout, after[:count]
    return "columns", []


def may_be_periods(columns: list[Column]) -> bool:
    """Whether columns that were taken for series are as many, and as nameless, as periods."""
    return len(columns) in _PERIOD_COUNTS and all(
        re.fullmatch(r"\D{0,6}\d{1,3}\D{0,2}|", column.header) for column in columns
    )


def grid(
    layout: str, time: Time, across: list[Column], options: Options, notes: list[str]
) -> Stamps:
    """The time of each cell, with a row for each of the table's."""
    if layout == "months":
        return month_grid(time, across, options, notes)
    if layout == "days":
        return day_grid(time, across, notes)
    span, place = f"“{across[0].name}” to “{across[-1].name}”", np.arange(len(across))
    if layout == "hours":
        notes.append(f"Each row is a day, with its hours in {span}, dated by their starts.")
        return time.stamps[:, None] + place * np.timedelta64(1, "h")
    notes.append(f"Each row is a year, with its ten-day periods from January in {span}.")
    year = time.stamps.astype("datetime64[Y]").astype(np.int64)[:, None] + 1970
    return compose(year + 0 * place, place // 3 + 1, place % 3 * 10 + 1)


def month_grid(time: Time, across: list[Column], options: Options, notes: list[str]) -> Stamps:
    month = np.array(
        [
            _month_of(column) or middle_month(column.header) or k
            for k, column in enumerate(across, start=1)
        ]
    )
    if options.year_start and not (_month_of(across[0]) or middle_month(across[0].header)):
        month = (month + options.year_start - 2) % 12 + 1
    year = time.stamps.astype("datetime64[Y]").astype(np.int64)[:, None] + 1970
    notes.append(
        f"Each row holds {len(across)} months, “{across[0].name}” to “{across[-1].name}”; later"
        " columns are left out."
    )
    wraps = np.flatnonzero(np.diff(month) < 0)
    if len(wraps) == 1:
        notes.append("The months cross New Year, so each row is a water year named by its end.")
        year = year - (np.arange(len(month)) <= wraps[0])
    day = time.parts["day"][:, None] if "day" in time.parts else 1
    return compose(year + 0 * month, month, day)


def day_grid(time: Time, across: list[Column], notes: list[str]) -> Stamps:
    notes.append(
        f"Each row is a month, with its days in “{across[0].name}” to “{across[-1].name}”."
    )
    months = np.where(
        np.isnat(time.stamps), 0, time.stamps.astype("datetime64[M]").astype(np.int64)
    )[:, None]
    days = np.arange(1, 32)
    return compose(months // 12 + 1970 + 0 * days, months % 12 + 1, days)
