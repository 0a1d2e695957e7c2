"""`read`: the steps in order, and what the reader learnt on the way."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

import pandas as pd

from ... import phrases
from ...errors import InputError, require_choice
from ..gaps import trimmed
from ..station import Kind, Station
from . import agencies, sources
from .layouts import observations
from .naming import name_series
from .numbers import require_values
from .options import NeedsChoice, Options
from .regular import regular_frame
from .splitting import split
from .table import find_table
from .vocabulary import kind_in, words


@dataclass(frozen=True, eq=False)
class Reading:
    """A file as it was read.

    `frame` has a float column for each series, the likeliest first, on a regular index of period
    starts with NaN in gaps. `notes` lists every guess. `units` and `kinds` are by series,
    `columns` are the table's own, and `sites` holds the `lon` and `lat` that a long table gave.
    """

    frame: pd.DataFrame
    step: str
    notes: list[str]
    units: dict[str, str]
    kinds: dict[str, Kind]
    columns: list[str]
    sites: pd.DataFrame
    sheets: tuple[str, ...] = ()

    def station_name(self, file_name: str, series: str | None = None) -> str:
        """A series' own header, or the file's name where the header says nothing of the place."""
        series = self.frame.columns[0] if series is None else series
        generic = kind_in(series) != "other" or re.fullmatch(
            r"value|wert|valor|column \d+", words(series)
        )
        stem = PurePath(file_name).stem
        return series if not generic else stem if self.frame.shape[1] == 1 else f"{stem}: {series}"

    def station(self, series: str | None = None, **details: Any) -> Station:
        """A series (by default the first) as a station; `details` set its name, unit or kind."""
        series = self.frame.columns[0] if series is None else series
        require_choice("series", series, self.units)
        found: dict[str, Any] = {
            "name": series,
            "unit": self.units[series],
            "kind": self.kinds[series],
        }
        return Station(trimmed(self.frame[series]), **(found | details))


def read(path_or_file: sources.Source, **options: Any) -> Reading:
    """Read a station file: delimited or aligned text, USGS RDB, xlsx or xls.

    The source is a path, an open file, bytes, or the text itself. `options` are the fields of
    `Options`. Where the file can be read in two ways, `NeedsChoice` names the option to set.
    """
    chosen = Options(**options)
    data = sources.load(path_or_file)
    if sheets := sources.worksheets(data):
        return _read_workbook(sheets, chosen)
    notes: list[str] = []
    text = sources.decode(data, chosen.encoding, notes)
    separator = chosen.separator
    if separator is None and _is_one_column_with_commas(text, chosen):
        separator = ";"
    return _read_rows(*split(text, separator, notes), chosen, notes)


def _is_one_column_with_commas(text: str, options: Options) -> bool:
    """Where the user supplies the dates, `12,5` on each line is one number and not two."""
    if options.start is None:
        return False
    lines = [line.strip() for line in text.split("\n", 200)[:200] if line.strip()]
    titles = [line for line in lines if re.search(r"\d", line) is None]
    return not any("," in line for line in titles) and all(
        re.fullmatch(r"-?\d+(,\d+)?", line) for line in lines[1:] if line not in titles
    )


def _read_workbook(sheets: dict[str, Callable[[], sources.Rows]], options: Options) -> Reading:
    """The chosen sheet, or else the first that holds a record."""
    if options.sheet is not None:
        require_choice("sheet", options.sheet, sheets)
    errors: list[InputError] = []
    for name in sheets if options.sheet is None else [options.sheet]:
        notes = [f"Read sheet “{name}” of {len(sheets)}."]
        try:
            return replace(_read_rows(sheets[name](), "", options, notes), sheets=tuple(sheets))
        except InputError as error:
            if isinstance(error, NeedsChoice) and error.option != "start":
                raise
            errors.append(error)
    raise next((error for error in errors if isinstance(error, NeedsChoice)), errors[0])


def _read_rows(rows: sources.Rows, separator: str, options: Options, notes: list[str]) -> Reading:
    table = agencies.adapt(find_table(rows, separator, notes), notes)
    found = observations(table, separator, options, notes)
    year_start = agencies.water_year_start(found.time_columns, table.metadata)
    frame, step = regular_frame(found, options, year_start, notes)
    if found.time_columns:
        notes.append(
            f"Time comes from {phrases.listing(f'“{name}”' for name in found.time_columns)}."
        )
    notes.append(
        f"The time step is one {step.name}."
        if not step.name[0].isdigit()
        else f"The time step is {step.name}."
    )

    present = frame.notna().any()
    require_values(bool(present.any()))
    if empty := [" ".join(name).strip() for name in frame.columns[~present]]:
        notes.append(f"Left out for having no values: {', '.join(empty[:12])}.")
    frame = frame.loc[:, present]
    if len(found.values) == 1 and found.values.keys().isdisjoint(c.name for c in table.columns):
        frame = frame.loc[frame.first_valid_index() : frame.last_valid_index()]

    frame, units, kinds = name_series(frame, table, list(found.values))
    first = frame.columns[0]
    notes.append(
        f"The first series is “{first}”; kind of variable: {kinds[first]}; "
        f"unit: {units[first] or 'not given'}."
    )
    return Reading(
        frame,
        step.name,
        notes,
        units,
        kinds,
        [c.name for c in table.columns],
        found.sites,
    )
