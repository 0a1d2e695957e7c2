"""Layouts that hold the year outside their rows, rewritten so that each row has its own."""

import re
from collections.abc import Sequence

from ...text import phrases
from .cell_types import cell_type
from .sources import Rows, check_size
from .vocabulary import month_number, time_part

_YEAR = r"(1[5-9]\d\d|2[01]\d\d)"
_YEAR_COLUMN = re.compile(rf"(?i)(?:x|y|wy|year)?[ _]?{_YEAR}(?:\.0|年)?")
_YEAR_LINE = re.compile(rf"(?i)(?:(?:water )?year|jahr|ann[ée]e|a[ñn]o)?[ :=]*{_YEAR} ?年?")
_TOP = 200


def reshaped(rows: Rows, notes: list[str]) -> Rows:
    """`rows`, or their ordinary form if they have a column for each year or a line above each."""
    return _from_year_columns(rows, notes) or _from_year_lines(rows, notes) or rows


def _from_year_columns(rows: Rows, notes: list[str]) -> Rows | None:
    found = next(
        ((k, years) for k, row in enumerate(rows[:_TOP]) if (years := _years_across(row))), None
    )
    if found is None:
        return None
    at, years = found
    first = min(years)
    body = [row for row in rows[at + 1 :] if len(row) > first and any(row[:first])]
    labels = [[cell.strip() for cell in row[:first]] for row in body]
    # Beside dates or years, numbers such as 2001 are the stations'.
    if not body or any(re.search(r"(?<!\d)\d{4}(?!\d)", label[-1]) for label in labels[:3]):
        return None
    names, parts = _row_parts([cell.strip() for cell in rows[at][:first]], labels)
    check_size(len(body) * len(years) * 3)
    months = [int(part[0]) for part in parts if part is not None and names[0] == "month"]
    wraps = [k for k in range(1, len(months)) if months[k] < months[k - 1]]
    result: Rows = [*rows[:at], ["year", *names, "value"]]
    for column, year in years.items():
        kept = ((row, part) for row, part in zip(body, parts, strict=True) if part is not None)
        result += [
            [str(year - (len(wraps) == 1 and k < wraps[0])), *part, row[column]]
            for k, (row, part) in enumerate(kept)
            if column < len(row) and row[column].strip()
        ]
    notes.append(f"There is a column for each of {phrases.count(len(years), 'year')}.")
    if len(wraps) == 1:
        notes.append("The months cross New Year, so each column is a water year named by its end.")
    return result


def _years_across(row: Sequence[str]) -> dict[int, int]:
    """The year of each column, if the row is a label or a few, and then a run of years."""
    if len(row) < 4 or not any(_YEAR_COLUMN.fullmatch(cell.strip()) for cell in row[1:7]):
        return {}
    found = (_YEAR_COLUMN.fullmatch(cell.strip()) for cell in row)
    years = {k: int(year[1]) for k, year in enumerate(found) if year}
    steps = [
        later - earlier
        for earlier, later in zip(years.values(), list(years.values())[1:], strict=False)
    ]
    labelled = 0 not in years and all(
        cell_type(cell) in ("text", "blank") for cell in row[: min(years)]
    )
    in_turn = len(steps) >= 2 and max(steps.count(1), steps.count(-1)) >= 0.7 * len(steps)
    return years if labelled and in_turn else {}


def _row_parts(
    header: list[str], labels: list[list[str]]
) -> tuple[list[str], list[list[str] | None]]:
    """What the rows are (months, days or stations), and each one's cells; None for a total."""
    days = [_month_and_day(label, header) for label in labels]
    if sum(map(bool, days)) > max(len(labels) / 2, 12):
        return ["month", "day"], days
    last = [label[-1] for label in labels]
    counted = sum(cell.isdigit() for cell in last) > len(labels) / 2
    if counted and time_part(header[-1]) != "month" and sum(map(str.isdigit, last)) >= 365:
        return ["day of year"], [[cell] if cell.isdigit() else None for cell in last]
    months = [_month(cell) for cell in last]
    by_number = time_part(header[-1]) == "month" or sum(map(bool, months)) == 12
    if sum(map(bool, months)) > len(labels) / 2 and (by_number or not counted):
        if len(set(months)) > sum(map(bool, months)) / 2:
            return ["month"], [[str(month)] if month else None for month in months]
        stations = (
            [label[0], str(month)] if month else None
            for label, month in zip(labels, months, strict=True)
        )
        return ["station", "month"], list(stations)
    return ["station"], [[label[0]] for label in labels]


def _month(cell: str) -> int | None:
    number = cell.strip().removesuffix("月")
    return int(number) if re.fullmatch("0?[1-9]|1[0-2]", number) else month_number(cell)


def _month_and_day(label: list[str], header: list[str]) -> list[str] | None:
    """From `1-Jan`, `Jan 1`, or a column each whose header says which is the month."""
    cells = label[-2:] if len(label) > 1 else re.split(r"[-/. ]+", label[0].strip("."))
    if len(cells) != 2:
        return None
    if month_number(cells[1]) or time_part(header[-1]) == "month":
        cells = cells[::-1]
    month = _month(cells[0]) if len(label) > 1 else month_number(cells[0])
    return [str(month), cells[1]] if month and re.fullmatch("[0-9]{1,2}", cells[1]) else None


def _from_year_lines(rows: Rows, notes: list[str]) -> Rows | None:
    """A line with the year alone, above a row for each month or a table of days by month."""
    first = next((k for k, row in enumerate(rows[:_TOP]) if _lone_year(row)), None)
    if first is None:
        return None
    result: Rows = []
    header: Sequence[str] = next((row for row in rows[:first][::-1] if _is_header(row)), ())
    year = None
    for row in rows[first:]:
        if (lone := _lone_year(row)) is not None:
            year = lone
        elif _is_header(row):
            header = row
        elif len(row) > 1 and (label := _block_label(row[0], header)):
            result.append([year or "", label, *row[1:]])
    if len(result) < max(2, sum(map(any, rows[first:])) / 2):
        return None
    notes.append("Each year stands on a line of its own, above its rows.")
    above = [row for row in rows[:first] if row is not header]
    part = "day" if _lists_months(header) else "month"
    # A header may leave out the name of the first column.
    names = header[1:] if len(header) > 12 or part == "month" else header
    return [*above, *([["year", part, *names]] if header else []), *result]


def _lone_year(row: Sequence[str]) -> str | None:
    found = _YEAR_LINE.fullmatch(" ".join(row).strip()) if sum(map(bool, row[:5])) <= 2 else None
    return found[1] if found else None


def _is_header(row: Sequence[str]) -> bool:
    if len(row) < 2:
        return False
    numbered = len(row) > 31 and re.sub(r"\D", "", "".join(row[1:7])).startswith("123")
    named = time_part(row[0]) in ("month", "day") or not row[0].strip()
    return _lists_months(row) or (named and (numbered or cell_type(row[1]) == "text"))


def _lists_months(row: Sequence[str]) -> bool:
    return len(row) >= 12 and sum(bool(month_number(cell)) for cell in row[:26]) >= 12


def _block_label(cell: str, header: Sequence[str]) -> str | None:
    if _lists_months(header):
        return cell.strip() if re.fullmatch(r"\s*[0-9]{1,2}\s*", cell) else None
    return str(month) if (month := _month(cell)) else None
