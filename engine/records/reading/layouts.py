"""From a table in any layout to one long list of dated values for each series."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ... import phrases
from ...errors import InputError
from ...series import FloatArray
from . import agencies, numbers, wide
from .dates import Stamps
from .numbers import Cells, matches, whole_numbers
from .options import NeedsChoice, Options
from .table import Column, Table
from .time_columns import Time, find_time
from .vocabulary import (
    declared_missing_codes,
    names_key,
    names_no_series,
    time_part,
    words,
)


@dataclass(frozen=True, eq=False)
class Observations:
    """`values` by variable, beside `stamps` and each row's station (`keys`, in a long table)."""

    stamps: Stamps
    values: dict[str, FloatArray]
    keys: np.ndarray | None
    time_columns: list[str]
    sites: pd.DataFrame


def observations(table: Table, separator: str, options: Options, notes: list[str]) -> Observations:
    chosen = table.named(options.series or [])
    by_rows = bool(chosen) or options.layout == "columns"
    layout, across = ("columns", []) if by_rows else wide.named_columns(table)
    rest = [column for column in table.columns if column not in across + chosen]
    time = (_month_starts if layout == "days" else find_time)(table, rest, options, notes)
    if not across and not by_rows:
        layout, across = wide.unnamed_columns(table, time, options)
    rest = [column for column in rest if column not in time.columns and column not in across]
    stamps = agencies.standard_time(time.stamps, rest, notes)
    usable = ~np.isnat(stamps) & agencies.best_rows(stamps, rest, notes)
    _note_undated(table, time, notes)

    key_columns = _keys(rest, stamps)
    keys = _key_text(key_columns) if key_columns else None
    sources = (
        across or chosen or _value_columns([c for c in rest if c not in key_columns], usable, notes)
    )
    values = _values(sources, usable, table, separator, options, notes)
    sites = _sites(rest, keys, usable)
    keys = None if keys is None else keys[usable]
    if key_columns:
        notes.append(
            f"Rows are split into series by {phrases.listing(f'“{c.name}”' for c in key_columns)}."
        )
    names = list(dict.fromkeys(column.name for column in time.columns))
    if not across:
        return Observations(
            stamps[usable],
            dict(zip((c.name for c in sources), values, strict=True)),
            keys,
            names,
            sites,
        )

    grid = (
        wide.month_grid(time, across, options, notes)
        if layout == "months"
        else wide.day_grid(time, across, notes)
    )
    grid, stacked = grid[usable].ravel(), np.column_stack(values).ravel()
    real = ~np.isnat(grid)
    if impossible := int(np.sum(~real & (np.nan_to_num(stacked) != 0))):
        notes.append(f"Dropped {phrases.count(impossible, 'value')} on days that do not exist.")
    keys = None if keys is None else np.repeat(keys, len(across))[real]
    name = re.sub(r"[\W_]*\d+\W*$", "", across[0].header) if layout == "days" else ""
    name = name if len(name) > 3 else "value"
    return Observations(grid[real], {name: stacked[real]}, keys, names, sites)


def _month_starts(table: Table, columns: list[Column], options: Options, notes: list[str]) -> Time:
    """Where each row is a month, the right order of dates starts them all on day 1."""
    try:
        return find_time(table, columns, options, notes)
    except NeedsChoice as question:
        for order in ("dmy", "mdy") if question.option == "date_order" else ():
            found: list[str] = []
            time = find_time(table, columns, replace(options, date_order=order), found)
            if (time.stamps == time.stamps.astype("datetime64[M]")).all():
                notes += found
                return time
        raise


def _note_undated(table: Table, time: Time, notes: list[str]) -> None:
    undated = np.isnat(time.stamps)
    if undated.any():
        undated &= np.any([matches(column.cells, ".") for column in table.columns], axis=0)
    if undated.any():
        k = int(undated.argmax())
        example = " ".join(column.cells[k].as_py() for column in table.columns[:4]).strip()
        message = (
            f"{phrases.count(int(undated.sum()), 'row')} without a readable date, first at line"
            f" {table.lines[k]} (“{example[:50]}”)"
        )
        if undated.sum() > max(3, 0.3 * len(undated)):
            raise InputError(
                f"The table has {message}. Check the time column and the order of dates."
            )
        notes.append(f"Dropped {message}.")


def _keys(columns: list[Column], stamps: Stamps) -> list[Column]:
    """The columns that say which station or variable a row of a long table belongs to."""
    dated = ~np.isnat(stamps)
    frame = pd.DataFrame({"": stamps[dated]})
    keys: list[Column] = []
    repeats = int(frame.duplicated().sum())
    for column in sorted(columns[:40], key=lambda column: not names_key(column.header)):
        named = names_key(column.header) and not re.search(
            r"qual|flag|status", words(column.header)
        )
        if not (named or (repeats > 0.3 * len(frame) and not names_no_series(column.header))):
            continue
        codes = column.cells.dictionary_encode().indices.to_numpy()[dated]
        unnamed_id = (
            not column.header
            and column is not columns[-1]
            and (whole_numbers(column.cells)[dated] >= 0).all()
        )
        is_label = column.share("text") > 0.5 or names_no_series(column.header) or unnamed_id
        if not (is_label and 1 < len(np.unique(codes)) <= len(frame) / 2):
            continue
        remaining = int(frame.assign(key=codes).duplicated().sum())
        # Stations whose records do not overlap repeat no date, and are still separate.
        is_station = (
            named and not keys and re.search(r"station|site|gau?ge|estac|站", words(column.header))
        )
        if remaining < 0.8 * repeats or is_station:
            keys.append(column)
            frame[str(len(keys))], repeats = codes, remaining
    return keys


def _key_text(columns: list[Column]) -> np.ndarray:
    texts = [pd.Series(column.cells, dtype="str").replace("", "(unnamed)") for column in columns]
    return np.asarray(
        texts[0].str.cat(texts[1:], sep=" ") if len(texts) > 1 else texts[0], dtype=object
    )


def _value_columns(columns: list[Column], usable: np.ndarray, notes: list[str]) -> list[Column]:
    numeric = [
        c
        for c in columns
        if not names_no_series(c.header)
        and not agencies.is_no_series(c.header)
        and c.share("date", "clock") < 0.5
        and Cells.of(c.cells.filter(usable)).is_numeric
    ]
    kept = [column for column in numeric if not _is_label(column, usable)] or numeric[-1:]
    if left_out := [column.name for column in columns if column not in kept and column.sample()]:
        notes.append(
            "Not series (ids, flags, text or no values):"
            f" {', '.join(left_out[:12])}{', …' * (len(left_out) > 12)}."
        )
    return kept


def _is_label(column: Column, usable: np.ndarray) -> bool:
    """A row counter, an unnamed constant, a fixed elevation, or a spare part of the date."""
    if time_part(column.header) and len(column.header) > 2:
        return True
    elevation = re.match(r"elev|alt", words(column.header))
    if column.header not in ("", "X", "n", "N", "t") and not elevation:
        return False
    cells = column.cells.filter(usable)
    distinct = len(cells.unique())
    counts_rows = len(cells) > 2 and bool(np.all(np.diff(whole_numbers(cells)) == 1))
    return distinct <= max(1, len(cells) / 300 if elevation else 1) or counts_rows


def _values(
    columns: list[Column],
    usable: np.ndarray,
    table: Table,
    separator: str,
    options: Options,
    notes: list[str],
) -> list[FloatArray]:
    numbers.require_values(bool(columns) and bool(usable.any()))
    cells = [Cells.of(column.cells.filter(usable)) for column in columns]
    decimal = options.decimal or numbers.decimal_mark(cells, separator)
    if decimal == ",":
        notes.append("The decimal mark is a comma.")
    elif any(matches(column.number, ",").any() for column in cells):
        notes.append("Commas within numbers are thousands marks.")
    guess = options.missing is None
    declared = (
        declared_missing_codes("\n".join([table.metadata, *(c.header for c in columns)]))
        if options.missing is None
        else options.missing
    )
    remarks: Counter[tuple[str, str]] = Counter()
    values = [numbers.to_numbers(column, decimal, remarks) for column in cells]
    cleaned = [numbers.remove_codes(column, declared, guess, remarks) for column in values]
    notes.extend(numbers.describe(remarks))
    return cleaned


def _sites(columns: list[Column], keys: np.ndarray | None, usable: np.ndarray) -> pd.DataFrame:
    """Each station's coordinates, where a long table gives them."""
    found = {
        axis: pd.to_numeric(
            pd.Series(column.cells, dtype="str").str.replace(",", "."), errors="coerce"
        )
        for column in columns
        for axis, names in (("lon", ("lon", "long", "longitude")), ("lat", ("lat", "latitude")))
        if words(column.header) in names
    }
    if keys is None or len(found) < 2:
        return pd.DataFrame(columns=["lon", "lat"])
    return pd.DataFrame(found)[usable].groupby(keys[usable]).first()
