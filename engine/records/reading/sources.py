"""From a path, a file or pasted text to text or worksheets, within the size limits."""

import codecs
import datetime
import io
import os
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import IO, Any, TypeAlias

from ...errors import InputError
from ...series import MAX_VALUES
from .options import CHOICES

Source: TypeAlias = str | bytes | os.PathLike[str] | IO[bytes] | IO[str]
# Rows may be tuples, which the garbage collector need not revisit as a long file grows.
Rows: TypeAlias = list[Sequence[str]]

MAX_BYTES = 50 * 1024 * 1024
# A table of the most values may still carry dates and flags beside them.
MAX_CELLS = 4 * MAX_VALUES

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def load(source: Source) -> bytes:
    """The source's bytes. A string that holds a line break is the text itself."""
    content: str | bytes
    if isinstance(source, bytes) or (isinstance(source, str) and re.search("[\r\n]", source)):
        content = source
    elif isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                content = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise InputError(
                f"The file {source} cannot be opened ({reason}). Check its path."
            ) from error
    else:
        if source.seekable():
            source.seek(0)
        content = source.read(MAX_BYTES + 1)
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if len(data) > MAX_BYTES:
        raise InputError(
            "The file is larger than the limit of 50 MB. Split it by station or by span."
        )
    if not data.strip():
        raise InputError("The file is empty. Choose a file that holds a table of dates and values.")
    return data


def check_size(cells: int, limit: int = MAX_CELLS) -> None:
    if cells > limit:
        raise InputError(
            "The table is beyond the limit of 5 million values. Split it by station or by span."
        )


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The file as text, with line ends as `\\n`."""
    name = encoding or _encoding(data)
    try:
        text = data.decode(name, errors="replace" if name == "cp1252" else "strict")
    except UnicodeError as error:
        raise InputError(f"The file is not valid {name} text. Choose another encoding.") from error
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if data.startswith(b"%PDF") or re.search("[\x00-\x08]", text):
        raise InputError(
            "The file is neither text nor a workbook. Unpack it, or save its table as CSV or xlsx."
        )
    if name != "utf-8":
        notes.append(f"Text read as {CHOICES['encoding'].get(name, name.upper())}.")
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def worksheets(data: bytes) -> dict[str, Callable[[], Rows]]:
    """A way to read each sheet of an xlsx or xls workbook; empty if `data` is neither."""
    if data.startswith(b"PK\x03\x04"):
        return _guarded(_xlsx_sheets, data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _guarded(_xls_sheets, data)
    return {}


def _encoding(data: bytes) -> str:
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    head = data[:2000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if _decodes(data, "utf-8"):
        return "utf-8"
    # Common Chinese characters are pairs of high bytes; Western accents stand alone among ASCII.
    high = re.findall(rb"[\x80-\xff]+", data[:200_000])
    paired = sum(len(run) for run in high if len(run) > 1)
    if paired > 0.7 * sum(map(len, high)) and _decodes(data, "gb18030"):
        return "gb18030"
    return "cp1252"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _guarded(function: Callable[..., Any], *arguments: Any) -> Any:
    """The workbook libraries meet a damaged file with any exception at all."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which we skip
            return function(*arguments)
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            "The file is a damaged or protected workbook, or an archive. Unpack it, or save it "
            "again as xlsx or CSV."
        ) from error


def _xlsx_sheets(data: bytes) -> dict[str, Callable[[], Rows]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
            raise InputError(
                "The workbook unpacks to more than the limit of 50 MB. Save its table as CSV."
            )
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)

    def rows(sheet: Any) -> Rows:
        sheet.reset_dimensions()
        return _text_rows(sheet.iter_rows(values_only=True))

    return {sheet.title: partial(_guarded, rows, sheet) for sheet in book.worksheets}


def _xls_sheets(data: bytes) -> dict[str, Callable[[], Rows]]:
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

    return {name: partial(_guarded, rows, name) for name in book.sheet_names()}


def _text_rows(rows: Iterable[Iterable[object]]) -> Rows:
    result: Rows = []
    cells = 0
    for row in rows:
        result.append([_cell_text(value) for value in row])
        cells += len(result[-1]) + 4
        check_size(cells)
    return result


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return (value + datetime.timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        # A fourth decimal keeps a stored 1.234 from looking like a thousands mark.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value))
    return "" if value is None else str(value)
