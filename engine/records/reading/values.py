"""Which columns hold series, and their values."""

import re
from collections import Counter

import numpy as np

from ...series import FloatArray
from . import agencies, numbers
from .numbers import Cells, matches, whole_numbers
from .options import Options
from .table import Column, Table
from .vocabulary import (
    declared_missing_codes,
    names_no_series,
    time_part,
    words,
)


def value_columns(columns: list[Column], usable: np.ndarray, notes: list[str]) -> list[Column]:
    numeric = [
        c
        for c in columns
        if not names_no_series(c.header)
        and not agencies.is_no_series(c.header)
        and c.share("date", "clock") < 0.5
        and (c.share("number") > 0.9 or Cells.of(c.cells.filter(usable)).is_numeric)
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


def read_values(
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
    elif any(not column.is_plain and matches(column.number, ",").any() for column in cells):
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
