"""The sheets of xlsx and xls workbooks, as rows of text."""

import datetime
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..inputs.errors import InputError
from ..inputs.series import MAX_VALUES
from .archives import Allowance
from .limits import Rows, check_size

NO_VALUE = "#FORMULA"
"""Stands for a formula whose value the workbook does not hold."""
_UNCALCULATED = re.compile(rb"(?:</f>|<f[^>]*/>)\s*(?:<v ?/>|<v></v>|</c>)")

_MOST_ROWS = 2**20  # As in Excel.
_MOST_STYLES = 2**17  # Excel allows half as many for cells, and as many again for named styles.


@dataclass(frozen=True)
class Sheet:
    """Call it for its rows. `from_1904` says that the workbook counts days from that year."""

    read: Callable[[], Rows]
    hidden: bool
    from_1904: bool

    def __call__(self) -> Rows:
        return _guarded(self.read)


def worksheets(data: bytes) -> dict[str, Sheet]:
    """Each sheet of an xlsx or xls workbook; empty if `data` is neither."""
    if data.startswith(b"PK\x03\x04"):
        return _guarded(_xlsx_sheets, data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _guarded(_xls_sheets, data)
    return {}


def _guarded(function: Callable[..., Any], *arguments: Any) -> Any:
    """The workbook libraries meet a damaged file with any exception at all."""
    try:
        return function(*arguments)
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            "The file is a damaged or protected workbook. Save it again as xlsx or CSV."
        ) from error


def _xlsx_sheets(data: bytes) -> dict[str, Sheet]:
    import openpyxl

    allowance = Allowance(
        "The workbook unpacks to more than the limit of 50 MB. Save its table as CSV."
    )
    uncalculated = False
    for name, part in allowance.contents(data, allowance.listed(data)):
        _check_part(name, part)
        if name.startswith("xl/worksheets/") and _UNCALCULATED.search(part):
            uncalculated = True
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)

    def cells(sheet: Any, values_only: bool = True) -> Iterator[Any]:
        sheet.reset_dimensions()
        return iter(sheet.iter_rows(values_only=values_only))

    def rows(sheet: Any) -> Rows:
        if not uncalculated:
            return _text_rows(cells(sheet))
        # A formula that gave empty text is stored with its type, and is no fault.
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[sheet.title]
        return _text_rows(
            (
                NO_VALUE
                if written.data_type == "f" and (cell.value, cell.data_type) == (None, "n")
                else cell.value
                for cell, written in zip(*pair, strict=True)
            )
            for pair in zip(cells(sheet, False), cells(formulas, False), strict=True)
        )

    return {
        sheet.title: Sheet(
            partial(rows, sheet), sheet.sheet_state != "visible", book.epoch.year == 1904
        )
        for sheet in book.worksheets
    }


def _check_part(name: str, part: bytes) -> None:
    """Refuse XML that grows far beyond its own size as it is parsed."""
    if b"<!ENTITY" in part:
        raise InputError(
            "The workbook defines XML entities, which can unpack beyond the limit of 50 MB. Save it"
            " again as xlsx or CSV."
        )
    # Every element costs as much as a cell, whose value is not counted again.
    check_size(part.count(b"<") - part.count(b"</") - part.count(b"<v>"), MAX_VALUES)
    if name == "xl/styles.xml" and part.count(b"<xf") > _MOST_STYLES:
        raise InputError(
            f"The workbook has more than the limit of {_MOST_STYLES:,} cell formats. Save its table"
            " as CSV."
        )


def _xls_sheets(data: bytes) -> dict[str, Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), ragged_rows=True, on_demand=True
    )

    def values(row: list[Any]) -> Iterator[object]:
        for cell in row:
            if cell.ctype == xlrd.XL_CELL_DATE:
                moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
                yield moment.time() if cell.value < 1 else moment
            else:
                yield "#N/A" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(name: str) -> Rows:
        return _text_rows(map(values, book.sheet_by_name(name).get_rows()))

    # A row is padded up to its last cell, so a small file can hold very large sheets.
    sheets, cells = {}, 0
    for sheet in map(book.sheet_by_index, range(book.nsheets)):
        cells += sum(map(sheet.row_len, range(sheet.nrows)))
        check_size(cells)
        sheets[sheet.name] = Sheet(
            partial(rows, sheet.name), sheet.visibility != 0, book.datemode == 1
        )
    return sheets


def _text_rows(rows: Iterable[Iterable[object]]) -> Rows:
    result: Rows = []
    cells = 0
    try:
        for row in rows:
            result.append(["" if value is None else _cell_text(value) for value in row])
            cells += len(result[-1]) + 4
            check_size(cells)
            if len(result) > _MOST_ROWS:
                raise InputError(
                    f"The sheet has more than the limit of {_MOST_ROWS:,} rows. Save its table as"
                    " CSV."
                )
    except InputError:
        # The error is kept, and its traceback would keep these rows in memory.
        result.clear()
        raise
    return result


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return (value + datetime.timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        # A fourth decimal keeps a stored 1.234 from looking like a thousands mark.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value))
    return str(value)
