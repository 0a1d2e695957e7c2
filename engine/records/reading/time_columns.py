"""Which columns tell the time, and what time they tell."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from ... import timeaxis
from ...inputs.errors import InputError
from .dates import (
    NO_TIME,
    Integers,
    Stamps,
    at_clock,
    compose,
    full_years,
    parse_clock,
    parse_dates,
)
from .numbers import matches, whole_numbers
from .options import NeedsChoice, Options
from .table import Column, Table
from .vocabulary import kind_in, middle_month, month_number, names_date, names_no_series, time_part

_PART_ORDER = ("year", "month", "day", "hour", "minute")
_COMPACT_DATE = r"^(1[5-9]|2[01])\d\d(0[1-9]|1[0-2])(\d\d){0,4}(\.0+)?$|^\d{8}[-T_@:/]\d\d"
_AGE = re.compile(
    r"(?i)(?<![a-z])(k?(yr|a|years?|age)s?[ _.(\[]*(cal)?[ _.]*(b\.?p|b2k)|cal[ _.]*b\.?p|ka|kyr)"
    r"(?![a-z])|before present|^age(?![a-z])"
)


@dataclass(frozen=True, eq=False)
class Time:
    """Each row's time (NaT if it has none), the columns it came from, and any separate parts."""

    stamps: Stamps
    columns: list[Column]
    parts: dict[str, Integers] = field(default_factory=dict)


def find_time(table: Table, columns: list[Column], options: Options, notes: list[str]) -> Time:
    """The time of each row, from `columns` or from the options."""
    if options.start is not None:
        return _counted(table, options, notes)
    if options.time is not None:
        columns = table.named(options.time)
        if len(columns) > 1 and not columns[0].share("date"):
            return _from_parts(dict(zip(_PART_ORDER, columns, strict=False)), notes)
    elif len(table.columns) == 1:
        columns = []
    ages = [column for column in columns[:6] if _AGE.search(column.header)]
    columns = [column for column in columns if column not in ages]
    time = (
        _dated(columns, options, notes)
        or _in_parts(columns, notes)
        or _numbered(columns, options, table.from_1904, notes)
    )
    if ages and (time is None or not time_part(time.columns[0].header)):
        time = _before_present(ages[0], ages[0].header, notes)
    elif time is not None and list(time.parts) == ["year"] and _counts_back(time.columns[0], table):
        time = _before_present(time.columns[0], table.metadata, notes)
    elif time is not None:
        time = replace(time, columns=[*time.columns, *ages])
    if time is None or np.isnat(time.stamps).all():
        raise NeedsChoice(
            "No column of dates or years was found. Name the time column (option `time`), or give "
            "the date of the first value and the time step (options `start` and `step`).",
            "start",
        )
    return time


def _counts_back(column: Column, table: Table) -> bool:
    """Whether the text around the table says that its years are before present, and not AD."""
    said = re.search(r"(?i:before present|(years?|yrs?) b\.?p\b)", table.metadata)
    return bool(said) and not re.search(r"\b(AD|CE)\b", f"{column.header} {table.metadata}")


def _before_present(column: Column, wording: str, notes: list[str]) -> Time:
    """Ages count back from 1950, or from 2000 if they are b2k."""
    text = pd.Series(column.cells, dtype="str").str.replace(",", ".")
    ages = pd.to_numeric(text, errors="coerce").to_numpy(float)
    if re.search(r"(?i)(?<![a-z])k(a|yr|y)", column.header):
        ages = 1000 * ages
    present = 2000 if "b2k" in wording.lower() else 1950
    years = np.nan_to_num(present - np.rint(ages), nan=-1, posinf=-1, neginf=-1)
    if (years[np.isfinite(ages)] < 1).any():
        raise InputError(
            f"“{column.name}” counts years before present, and reaches back before AD 1, where our"
            " calendar starts. Keep the later rows, or pass the values to the library as a series"
            " with minus the age as its index."
        )
    notes.append(f"“{column.name}” counts years before {present}, and is turned into years AD.")
    year = np.minimum(years, 10_000).astype(np.int64)
    return Time(compose(year), [column], {"year": year})


def _counted(table: Table, options: Options, notes: list[str]) -> Time:
    first = parse_dates(pa.array([str(options.start).strip().zfill(4)]), options.date_order, [])[0]
    if np.isnat(first) or options.step is None:
        raise NeedsChoice(
            "Give the first date, such as 1950 or 1950-01-31, and the time step.", "start"
        )
    step = timeaxis.STEPS.get(options.step, timeaxis.Step("month", 3))
    unit = "M" if step.unit == "month" else "s"
    stamps = first.astype(f"datetime64[{unit}]") + np.arange(len(table.lines)) * int(step.count)
    if stamps[-1] >= np.datetime64("9999"):
        raise InputError("With that start and step the record runs past the year 9999. Check both.")
    notes.append(f"Rows are dated from {options.start}, one every {options.step}.")
    return Time(
        stamps.astype("datetime64[s]"),
        [column for column in table.columns if column.share("date") > 0.6],
    )


def _dated(columns: list[Column], options: Options, notes: list[str]) -> Time | None:
    """A column of written dates, perhaps with a column of clock times."""
    dated = [c for c in columns[:40] if _holds_dates(c, named=options.time is not None)]
    if not dated:
        return None
    # A download date or a record's first day is repeated on every row.
    column = next((c for c in dated if len(set(c.sample())) > 1), dated[0])
    stamps = parse_dates(column.cells, options.date_order, notes)
    after = columns[columns.index(column) + 1 :][:2]
    for other in after:
        if other.share("clock") > 0.5:
            return Time(at_clock(stamps, parse_clock(other.cells, notes)), [column, other, *dated])
        if time_part(other.header) == "hour" or (
            other.header.lower() == "time" and other.share("number")
        ):
            clock = np.maximum(whole_numbers(other.cells), 0)
            minutes = clock // 100 * 60 + clock % 100 if clock.max() > 24 else clock * 60
            return Time(at_clock(stamps, minutes.astype("timedelta64[m]")), [column, other, *dated])
    return Time(stamps, [column, *dated])


def _holds_dates(column: Column, named: bool) -> bool:
    sample = pa.array(column.sample(), pa.string())
    if not len(sample) or matches(sample, r"^\d+[年月日]$").all():
        return False
    if column.share("date") > 0.6:
        return True
    if matches(sample, _COMPACT_DATE).mean() < 0.8:
        return False
    if named or names_date(column.header) or time_part(column.header):
        return True
    # An id or a flow can look like 195001, but its values do not run through the calendar.
    cells = sample.to_pylist()
    moving = len({cell[4:] for cell in cells}) >= min(len(cells), 3)
    return moving and not names_no_series(column.header) and kind_in(column.header) == "other"


def _in_parts(columns: list[Column], notes: list[str]) -> Time | None:
    """Year, month and day in columns of their own, known by their headers or by their values."""
    parts: dict[str, Column] = {}
    for column in columns:
        if (part := time_part(column.header)) and part not in parts and _fits(part, column):
            parts[part] = column
    if season := next((c for c in columns[:4] if _holds_seasons(c)), None):
        parts.setdefault("month", season)
        notes.append("Seasons such as DJF are dated at their middle month.")
    if "year" not in parts:
        year = next((c for c in columns[:6] if _looks_like_years(c)), None)
        if year is None:
            return None
        parts["year"] = year
    # As the last column, "mm" is the rain and not the month.
    if (
        list(parts) == ["year", "month"]
        and len(parts["month"].header) < 3
        and parts["month"] is columns[-1]
    ):
        del parts["month"]
    if len(parts) == 1:
        parts |= _unnamed_parts(columns, parts["year"])
    if parts.keys().isdisjoint({"month", "day of year"}) and not _repeats(parts["year"]):
        parts = {"year": parts["year"]}
    return _from_parts(parts, notes)


def _holds_seasons(column: Column) -> bool:
    sample = column.sample()
    return len(set(sample)) > 2 and all(map(middle_month, sample))


def _part_values(part: str, column: Column) -> Integers:
    values = whole_numbers(column.cells)
    if part == "month" and (values < 0).any():
        encoded = column.cells.dictionary_encode()
        names = np.array(
            [
                month_number(text) or middle_month(text) or -1
                for text in encoded.dictionary.to_pylist()
            ]
        )
        values = np.where(values < 0, names[encoded.indices.to_numpy()], values)
    return values


def _fits(part: str, column: Column) -> bool:
    lowest, highest = {
        "year": (1, 9999),
        "month": (1, 12),
        "day": (1, 366),
        "hour": (0, 24),
        "minute": (0, 59),
        "day of year": (1, 366),
    }[part]
    values = _part_values(part, column)[matches(column.cells, ".")]
    return bool(
        values.size
        and np.mean((values >= lowest) & (values <= highest)) > (0.5 if part == "year" else 0.8)
    )


def _repeats(column: Column) -> bool:
    return len(column.cells.unique()) < 0.7 * len(column.cells)


def _looks_like_years(column: Column) -> bool:
    """Whole numbers that fill most of their range, as years do and flows do not."""
    if (
        kind_in(column.header) != "other"
        or names_no_series(column.header)
        or not _fits("year", column)
    ):
        return False
    values = whole_numbers(column.cells)
    years = np.unique(values[values > 0])
    in_order = np.all(np.diff(values[values > 0]) >= 0) and years[0] > 1500
    dense = np.ptp(years) < (5 if in_order else 1.5) * len(years)
    return bool(dense and years[0] >= (100 if len(years) > 1 else 1500) and years[-1] <= 2300)


def _unnamed_parts(columns: list[Column], year: Column) -> dict[str, Column]:
    """The month, day and hour that must stand beside a year that repeats."""
    at = columns.index(year)
    after = columns[at + 1 : -1][:3]
    sides = [
        [c for c in side if kind_in(c.header) == "other"]
        for side in (after, columns[:at][::-1][:2])
    ]
    for side in sides if _repeats(year) else ():
        fitting = [c for c in side[:2] if _fits("day", c) or _fits("month", c)]
        if not side or side[0] not in fitting:
            continue
        month = next(
            (c for c in fitting if _fits("month", c) and not _counts_days(c, fitting)), None
        )
        parts = {"month": month} if month else {"day of year": side[0]}
        for part, column in zip(("day", "hour"), (c for c in side if c is not month), strict=False):
            keys = pd.DataFrame(
                {c.name: c.cells.to_numpy(zero_copy_only=False) for c in [year, *parts.values()]}
            )
            if month and _fits(part, column) and keys.duplicated().mean() > 0.7:
                parts[part] = column
        if len(parts[next(iter(parts))].cells.unique()) > 1 or len(parts) > 1:
            return parts
    return {}


def _counts_days(column: Column, pair: list[Column]) -> bool:
    """Of two columns that could both be months, the one that changes more often holds the days."""
    changes = {
        c.name: int(np.count_nonzero(np.diff(_part_values("month", c))))
        for c in pair
        if _fits("month", c)
    }
    return (
        len(changes) > 1 and column is not pair[0] and changes[column.name] > min(changes.values())
    )


def _from_parts(columns: dict[str, Column], notes: list[str]) -> Time:
    parts = {part: _part_values(part, column) for part, column in columns.items()}
    # A spreadsheet writes the year, or the month, only where it changes.
    for part in ("year", "month"):
        if part in parts and len(parts) > 1 + (part == "month"):
            written = np.where(matches(columns[part].cells, "."), np.arange(len(parts[part])), 0)
            parts[part] = parts[part][np.maximum.accumulate(written)]
    year = parts["year"]
    if year.max() < 100:
        # Two-digit cells are short years; 1, 2, 3… count the years of a simulation.
        if matches(columns["year"].cells, r"^(\d\d)?$").all():
            year = full_years(year, year >= 0)
        notes.append(f"Years below 100 are read as ending in AD {year.max()}.")
    if "month" not in parts and ("day of year" in parts or "day" in parts):
        day = parts.get("day of year", parts.get("day", year))
        stamps = compose(year) + (np.clip(day, 0, 367) - 1).astype("timedelta64[D]")
        stamps[stamps.astype("datetime64[Y]") != compose(year).astype("datetime64[Y]")] = NO_TIME
    else:
        if "water" in columns["year"].header.lower() and "month" in parts:
            raise InputError(
                "The table gives water years with months, so the calendar year of each month is not"
                " certain. Add a column of dates or of calendar years."
            )
        stamps = compose(year, parts.get("month", 1), parts.get("day", 1))
    if clock := [part for part in ("hour", "minute") if part in parts]:
        minutes = sum(np.clip(parts[part], 0, 60) * (60 if part == "hour" else 1) for part in clock)
        stamps = at_clock(stamps, np.asarray(minutes).astype("timedelta64[m]"))
        stamps[np.any([parts[part] < 0 for part in clock], axis=0)] = NO_TIME
    return Time(stamps, list(columns.values()), parts)


def _numbered(
    columns: list[Column], options: Options, from_1904: bool, notes: list[str]
) -> Time | None:
    """Times written as one number: decimal years, or a spreadsheet's day count."""
    for column in columns[:3]:
        named = (
            options.time is not None or names_date(column.header) or bool(time_part(column.header))
        )
        text = pd.Series(column.cells, dtype="str").str.replace(",", ".")
        values = pd.to_numeric(text, errors="coerce").to_numpy(float)
        known = values[np.isfinite(values)]
        moves = np.diff(np.sort(known))
        steady = (
            column is columns[0]
            and moves.size > 1
            and np.all(np.diff(known) > 0)
            and np.mean(np.abs(moves / np.median(moves) - 1) < 0.15) > 0.9
        )
        if not known.size or not (named or steady) or known.max() > 80_000:
            continue
        values = np.where(np.isfinite(values), values, -1)
        if known.min() > 500 and known.max() < 2300 and (known % 1).any():
            stamps = _decimal_years(values, moves, column)
            notes.append("Times are decimal years.")
        elif (
            known.min() >= 1
            and (known.max() > 2300 or "date" in column.header.lower())
            and (named or known.min() > 10_000)
        ):
            # Spreadsheets count a 29 February 1900 that never was.
            days = values + (1462 if from_1904 else values < 60)
            minutes = np.rint(days * 1440).astype("timedelta64[m]")
            stamps = np.datetime64("1899-12-30", "s") + minutes
            notes.append(f"Times are spreadsheet day numbers, from {1904 if from_1904 else 1900}.")
        else:
            continue
        return Time(np.where(values < 0, NO_TIME, stamps), [column])
    return None


def _decimal_years(values: np.ndarray, moves: np.ndarray, column: Column) -> Stamps:
    year, fraction = np.floor(values).astype(np.int64), values % 1
    if np.mean(matches(column.cells, r"[.,](0[1-9]|1[0-2]?)$")) > 0.95:
        return compose(year, np.rint(fraction * 100).astype(np.int64))
    if not moves.size or np.median(moves) > 0.07:
        return compose(year, np.minimum(np.floor(fraction * 12 + 0.1), 11).astype(np.int64) + 1)
    length = (compose(year + 1) - compose(year)).astype("timedelta64[D]").astype(np.int64)
    return compose(year) + np.floor(fraction * length + 0.25).astype("timedelta64[D]")
