"""A file of any format as sheets of cells, which is what a recipe points into."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from ..inputs.errors import InputError, Refusal
from ..text import phrases
from . import agencies, formats, netcdf, sources
from .extent import LONGEST_PREAMBLE, cleaned
from .limits import Rows
from .options import Options
from .recipe import ALL_SHEETS, Block
from .splitting import split
from .table import Table, cut_table
from .workbooks import NO_VALUE, worksheets

_HEADER_CELLS = 14


@dataclass(frozen=True, eq=False)
class Worksheet:
    """A workbook's sheet, or the one sheet, with no `name`, that any other file makes.

    `notes` say how it was found. A format that writes its own numbers fixes the `decimal` mark.
    """

    name: str
    file_name: str
    load: Callable[[], Rows]
    notes: tuple[str, ...] = ()
    separator: str = ""
    decimal: str | None = None
    hidden: bool = False
    from_1904: bool = False
    _tables: dict[object, tuple[Table, list[str]]] = field(default_factory=dict)

    @property
    def rows(self) -> Rows:
        if isinstance(self._loaded, InputError):
            raise self._loaded
        return self._loaded

    @cached_property
    def _loaded(self) -> Rows | InputError:
        """A refusal is kept too, so that a sheet past the limit is not parsed again."""
        try:
            return self.load()
        except InputError as error:
            return error

    @cached_property
    def formulas_without_values(self) -> int:
        return sum(row.count(NO_VALUE) for row in self.rows) if self.name else 0

    @property
    def doubts(self) -> list[str]:
        doubts = []
        if self.hidden:
            doubts.append(f"The sheet “{self.name}” is hidden, and may be out of date.")
        if count := self.formulas_without_values:
            doubts.append(
                f"The sheet “{self.name}” has {phrases.count(count, 'formula')} with no stored"
                " value, read as missing. Open it in a spreadsheet program and save it again."
            )
        return doubts

    def table(self, block: Block, notes: list[str]) -> Table:
        """The table in the block's rows, which is cut only once."""
        rows = (block.header_row, block.units_row, block.first_row, block.last_row)
        if rows not in self._tables:
            own: list[str] = []
            table = replace(
                cut_table(self.rows, block, self.separator, own),
                file_name=self.file_name,
                sheet_name=self.name,
                from_1904=self.from_1904,
            )
            self._tables[rows] = agencies.adapt(table, own), own
        table, own = self._tables[rows]
        notes += own
        return table

    def header(self, row: int | None) -> tuple[str, ...]:
        """The first cells of a row, by which a recipe knows its table in another sheet."""
        if not row or row > len(self.rows):
            return ()
        return tuple(cell[:40] for cell in cleaned(self.rows[row - 1][:_HEADER_CELLS]))

    def aligned(self, block: Block) -> Block | None:
        """The block moved to where this sheet has its header; None if the sheet has no such row."""
        names = {k: name for k, name in enumerate(block.header) if name}
        if not names or not block.header_row:
            return block
        top = range(1, min(len(self.rows), LONGEST_PREAMBLE) + 1)
        # Of several such rows the first heads the table, unless the block's own row is one of them.
        for row in (block.header_row, *top):
            cells = dict(enumerate(self.header(row)))
            if sum(cells.get(k) == name for k, name in names.items()) >= 0.6 * len(names):
                return block.with_header_in(row)
        return None


def sheets_in(name: str, data: bytes, options: Options) -> dict[str, Worksheet]:
    """The sheets of a file that is no archive. Of a NetCDF grid, the cell is the chosen `sheet`."""
    if book := worksheets(data):
        return {
            title: Worksheet(title, name, sheet, hidden=sheet.hidden, from_1904=sheet.from_1904)
            for title, sheet in book.items()
        }
    notes: list[str] = []
    separator, rows = "", None
    if netcdf.is_netcdf(data):
        rows = netcdf.netcdf_rows(data, notes, options.sheet)
    else:
        text = sources.decode(data, options.encoding, notes)
        if (rows := formats.rows_of(text, notes)) is None:
            rows, separator = split(text, options.separator or _separator(text, options), notes)
            rows = agencies.with_header(rows, notes)
    if not any(map(any, rows)):
        raise Refusal(
            "The file holds no table of dates and values. Check that it is the right one."
        )
    found, decimal = rows, None if separator else "."
    return {"": Worksheet("", name, lambda: found, tuple(notes), separator, decimal)}


def sheets_holding(
    block: Block, sheets: dict[str, Worksheet], doubts: list[str]
) -> dict[Worksheet, Block]:
    """The sheets that hold the block's table, each with the block moved to its rows.

    A recipe made for one file may name sheets that another lacks; its header then finds them.
    """
    names = block.sheets if isinstance(block.sheets, tuple) else ()
    chosen = [sheets[name] for name in names if name in sheets]
    if not chosen:
        visible = [sheet for sheet in sheets.values() if not sheet.hidden] or list(sheets.values())
        like = (sheet for sheet in visible if sheet.aligned(block) is not None)
        is_several = block.sheets == ALL_SHEETS or len(names) > 1
        chosen = list(like if is_several else islice(like, 1)) or visible[:1]
    holding = {}
    for sheet in chosen:
        if (aligned := sheet.aligned(block)) is None:
            header = phrases.listing(f"“{name}”" for name in [*filter(None, block.header)][:3])
            where = f"The sheet “{sheet.name}”" if sheet.name else "The file"
            doubts.append(
                f"{where} has no header like the recipe's ({header}), so its rows and columns are"
                " taken as they are numbered. Check that the record is right."
            )
        holding[sheet] = aligned or block
    return holding


def _separator(text: str, options: Options) -> str | None:
    """Where the user supplies the dates, `12,5` on each line is one number and not two."""
    if options.start is None:
        return None
    lines = [line.strip() for line in text.split("\n", 200)[:200] if line.strip()]
    titles = [line for line in lines if re.search(r"\d", line) is None]
    numbers = (line for line in lines[1:] if line not in titles)
    is_one_column = all(re.fullmatch(r"-?\d+(,\d+)?", line) for line in numbers)
    return ";" if is_one_column and not any("," in line for line in titles) else None
