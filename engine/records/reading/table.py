"""Finding the table among the rows: its body, its header, and the text around it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...inputs.errors import InputError
from ...text import phrases
from .cell_types import COMMENT_MARKS, cell_type
from .conventions import Agency
from .numbers import matches
from .sources import Rows, check_size
from .splitting import spread
from .vocabulary import middle_month, month_number, time_part, unit_in

_LONGEST_PREAMBLE = 2000
_WIDEST = 20_000
_MISSING_WORD = re.compile(r"(?i)#?n/?an?|null|-+|m|t|ice|eqp")
_FILLER = re.compile(r"[-=_+#\s]*|\d+[sdn]")


@dataclass(frozen=True, eq=False)
class Column:
    """`name` is unique and fit to show; `header` and `unit` are as written, and may be empty."""

    name: str
    header: str
    unit: str
    cells: pa.Array

    def sample(self) -> list[str]:
        """Some of the cells that are not blank."""
        filled = self.cells.filter(pc.not_equal(self.cells, ""))
        return list(filled[:: len(filled) // 40 + 1].to_pylist())

    def share(self, *types: str) -> float:
        sample = self.sample()
        return sum(cell_type(cell) in types for cell in sample) / max(len(sample), 1)


@dataclass(frozen=True, eq=False)
class Table:
    """`lines` gives each row's line in the file, and `metadata` the text above and below.

    `set_aside` marks the rows that the `agency` does not count, and `from_1904` says that day
    numbers count from that year.
    """

    columns: list[Column]
    lines: NDArray[np.int64]
    metadata: str
    file_name: str = ""
    agency: Agency = field(default_factory=Agency)
    set_aside: NDArray[np.bool_] | None = None
    from_1904: bool = False

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    def named(self, names: str | Sequence[str]) -> list[Column]:
        by_name = self.by_name
        wanted = [names] if isinstance(names, str) else names
        for name in wanted:
            if name not in by_name:
                raise InputError(
                    f"There is no column “{name}”. The columns are {phrases.listing(by_name)}."
                )
        return [by_name[name] for name in wanted]


@dataclass(frozen=True)
class _Shape:
    """The rows of the table: `width` cells, with a cell of one of `types` at `anchor`."""

    anchor: int
    types: tuple[str, ...]
    width: int

    def is_data(self, row: Sequence[str]) -> bool:
        if len(row) <= self.anchor or _is_comment(row):
            return False
        # A bare column has no dates to keep its place, so each missing value must keep its row.
        missing = self.width == 1 and bool(_MISSING_WORD.fullmatch(row[0].strip()))
        return missing or cell_type(row[self.anchor]) in self.types

    def is_header(self, row: Sequence[str]) -> bool:
        cells = _clean(row)
        if (
            not any(cells)
            or cells[0].endswith(":")
            or (_is_comment(row) and len(cells) != self.width)
        ):
            return False
        if _names_parts(cells):
            return True
        types = [cell_type(cell) for cell in cells]
        filled = len(cells) - types.count("blank") + (cells[0] == "")
        enough = filled >= max(self.width / 2, min(self.width, 2))
        return enough and "date" not in types and types[self.anchor : self.anchor + 1] != ["number"]


def find_table(rows: Rows, separator: str, notes: list[str]) -> Table:
    """The run of rows that hold a date (or else a number) in the same column."""
    shape = _shape(rows)
    top = range(min(len(rows), _LONGEST_PREAMBLE))
    start = next(
        (k for k in top if shape.is_data(rows[k]) and not _is_preamble(rows, k, shape)), None
    )
    if start is None:
        raise InputError(
            "The file holds no table of dates and values. Check that it is the right file."
        )
    end = next(k for k in range(len(rows), start, -1) if shape.is_data(rows[k - 1]))
    start = _past_dated_metadata(rows, start, end, shape)
    header_at, units_at = _header_rows(rows, start, shape)
    header, units = ([] if k is None else _clean(rows[k]) for k in (header_at, units_at))

    notes.append(
        "The table has no header." if header_at is None else f"The header is line {header_at + 1}."
    )
    metadata = []
    for place, around in (
        ("above", rows[: start if header_at is None else header_at]),
        ("below", rows[end:]),
    ):
        if texts := [text for row in around if (text := " ".join(row).strip())]:
            notes.append(
                f"Skipped {phrases.count(len(texts), 'line')} {place} the table, from"
                f" “{texts[0][:60]}”."
            )
            metadata += texts[:_LONGEST_PREAMBLE]

    cells, lines = _body(rows, start, end, notes)
    header = _fit_header(header, cells, separator)
    if separator == "," and header:
        _refuse_split_numbers(cells[len(header) :], lines)
    return Table(_columns(cells, header, units), lines, "\n".join(metadata))


def _is_comment(row: Sequence[str]) -> bool:
    return bool(row) and row[0].lstrip().startswith(COMMENT_MARKS) and row[0] != "#N/A"


def _shape(rows: Rows) -> _Shape:
    sample = [row for row in spread(rows, 120) if not _is_comment(row)]
    types = [[cell_type(cell) for cell in row[:40]] for row in sample]
    dates, numbers = (
        Counter(k for row in types for k, kind in enumerate(row) if kind == wanted)
        for wanted in ("date", "number")
    )
    most = max([*numbers.values(), *dates.values()], default=0)
    for counts, wanted in ((dates, ("date",)), (numbers, ("number", "date"))):
        for k in sorted(counts):
            if counts[k] >= 0.6 * most:
                widths = [
                    len(row) for row in sample if len(row) > k and cell_type(row[k]) in wanted
                ]
                return _Shape(k, wanted, Counter(widths).most_common(1)[0][0])
    return _Shape(0, ("number", "date"), 2)


def _names_parts(cells: list[str]) -> bool:
    """Whether a row says `Year`, or lists months, whatever numbers it holds besides."""
    return (
        "year" in map(time_part, cells[:3])
        or sum(bool(month_number(c) or middle_month(c)) for c in cells[:20]) >= 12
    )


def _is_preamble(rows: Rows, k: int, shape: _Shape) -> bool:
    """Whether a row that starts like data is a header of numbers, or stands above the header."""
    row = rows[k]
    if _names_parts([cell for cell in _clean(row) if len(cell) > 1 or not cell.isascii()]):
        return True
    others = [*row[: shape.anchor], *row[shape.anchor + 1 :]]
    if shape.width == 1 or (len(row) == shape.width and "number" in map(cell_type, others)):
        return False
    below = [later for later in rows[k + 1 : k + 60] if any(later) and not _is_comment(later)][:20]
    headers = [j for j, later in enumerate(below) if shape.is_header(later)]
    return bool(headers) and sum(map(shape.is_data, below[headers[0] :])) > sum(
        map(shape.is_data, below[: headers[0]])
    )


def _past_dated_metadata(rows: Rows, start: int, end: int, shape: _Shape) -> int:
    """The first row of values, where a line with the span or a short dated list stands above it."""
    top = range(start, min(end, start + 100))
    labels = [
        k for k in top if rows[k] and rows[k][0].rstrip().endswith(":") and not _is_comment(rows[k])
    ]
    if labels:
        above = sum(shape.is_data(rows[k]) for k in range(start, labels[-1]))
        later = rows[labels[-1] + 1 : min(end, labels[-1] + 1000)]
        # Blocks of values, each under the same label, are all data.
        if (
            above < min(30, (end - labels[-1]) / 2)
            and len({rows[k][0] for k in labels}) == len(labels)
            and not any(row and row[0].rstrip().endswith(":") for row in later)
        ):
            return next(k for k in range(labels[-1], end) if shape.is_data(rows[k]))
    span = [cell.strip() for cell in rows[start] if cell.strip()]
    if len(span) == 2 and all(re.fullmatch(r"[0-9]{4}", cell) for cell in span):
        following = next((k for k in range(start + 1, end) if shape.is_data(rows[k])), start)
        if following > start and rows[following][0].strip()[:4] == span[0] < span[1]:
            return following
    return start


def _header_rows(rows: Rows, start: int, shape: _Shape) -> tuple[int | None, int | None]:
    """The rows of names and of units, looking upwards past blanks, rules and RDB formats."""
    above = [
        k
        for k in range(start - 1, -1, -1)
        if not all(_FILLER.fullmatch(c.strip()) for c in rows[k])
    ]
    # Lines that all start with the same word are a list of metadata, as the UK's NRFA writes it.
    if (
        len(above) > 1
        and rows[above[0]][:1] == rows[above[1]][:1]
        and rows[above[0]][0].strip("# ")
    ):
        return None, None
    # Comments may stand between the header and the data, and the header may itself be a comment.
    # So may its row of units.
    likeliest = [k for k in above if not _is_comment(rows[k])][:2]
    if (
        len(above) > 1
        and above[1:2] == likeliest[:1]
        and len(rows[above[0]]) == shape.width
        and _is_units(rows[above[0]], shape.anchor)
    ):
        likeliest = above[:2]
    for nearest in (likeliest, above[:2]):
        if (
            len(nearest) == 2
            and shape.is_header(rows[nearest[1]])
            and _is_units(rows[nearest[0]], shape.anchor)
        ):
            return nearest[1], nearest[0]
        if nearest and shape.is_header(rows[nearest[0]]):
            return nearest[0], None
    return None, None


def _body(
    rows: Rows, start: int, end: int, notes: list[str]
) -> tuple[list[pa.Array], NDArray[np.int64]]:
    """The cells by column, and each row's line number, without comment lines."""
    body = rows[start:end]
    widest = max(map(len, body))
    check_size(widest * (end - start))
    if widest > _WIDEST:
        raise InputError(f"The table has more than {_WIDEST:,} columns. Split it by station.")
    cells = [
        pc.utf8_trim(pa.array(column, pa.string()), " \t\xa0\u200b\u3000\"'")
        for column in ([row[k] if k < len(row) else "" for row in body] for k in range(widest))
    ]
    lines = np.arange(start + 1, end + 1)
    comments = matches(cells[0], r"^(#[^N]|#$|//|%|!)")
    if not comments.any():
        return cells, lines
    notes.append(f"Skipped {phrases.count(int(comments.sum()), 'comment line')} within the table.")
    return [column.filter(~comments) for column in cells], lines[~comments]


def _is_units(row: Sequence[str], anchor: int) -> bool:
    cells = [cell for k, cell in enumerate(_clean(row)) if cell and (k != anchor or len(row) == 1)]
    bare = [
        cell
        for cell in cells
        if cell[0] in "([" or (re.fullmatch(r"[^\s_(]{1,7}", cell) and unit_in(f"({cell})"))
    ]
    return len(bare) >= max(len(cells) / 2, 1)


def _clean(row: Sequence[str]) -> list[str]:
    cells = [" ".join(cell.strip().strip('"').split()) for cell in row]
    if cells:
        cells[0] = cells[0].lstrip("#%!/ ")
    return cells


def _fit_header(header: list[str], cells: list[pa.Array], separator: str) -> list[str]:
    """R leaves its row names unnamed, and one name may cover a date and a time split at a space."""
    if len(header) != len(cells) - 1 or not header:
        return header
    first, second = (cell_type(column[0].as_py()) for column in cells[:2])
    if separator == " " and second == "clock":
        return [header[0], "", *header[1:]]
    counts_rows = [cell.as_py() for cell in cells[0][:3]] == ["1", "2", "3"]
    return ["", *header] if counts_rows or (first == "date" and len(header) == 1) else header


def _refuse_split_numbers(extra: list[pa.Array], lines: NDArray[np.int64]) -> None:
    for column in extra:
        split = matches(column, r"^\d+(\.\d+)?$")
        if split.any():
            raise InputError(
                f"Line {lines[split.argmax()]} has more numbers than the header has names, as if a "
                "comma stood inside a number. Quote such numbers, or separate cells by semicolons."
            )


def _columns(cells: list[pa.Array], header: list[str], units: list[str]) -> list[Column]:
    columns: list[Column] = []
    seen: Counter[str] = Counter()
    for k, values in enumerate(cells):
        text, unit = (row[k] if k < len(row) else "" for row in (header, units))
        name = text or f"column {k + 1}"
        seen[name] += 1
        columns.append(
            Column(name if seen[name] == 1 else f"{name} (column {k + 1})", text, unit, values)
        )
    return columns
