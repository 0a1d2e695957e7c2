"""The few things that only an agency's documentation could tell us."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from .dates import Stamps
from .numbers import matches, whole_numbers
from .table import Column, Table


def adapt(table: Table, notes: list[str]) -> Table:
    """Rewrite agency forms as ordinary columns."""
    first = table.columns[0]
    # NOAA's nClimDiv runs the region, the element and the year together in one id.
    if (
        len(table.columns) == 13
        and not first.header
        and matches(first.cells, r"^\d{6,7}(18|19|20)\d\d$").all()
    ):
        notes.append("The first column is an id that ends in the year.")
        station = Column("station", "station", "", pc.utf8_slice_codeunits(first.cells, 0, -4))
        year = Column("year", "year", "", pc.utf8_slice_codeunits(first.cells, -4))
        return replace(table, columns=[station, year, *table.columns[1:]])
    # The USGS writes 00 for the unknown month or day of a historic peak.
    columns = [
        replace(c, cells=pc.replace_substring(c.cells, "-00", "-01"))
        if c.header == "peak_dt"
        else c
        for c in table.columns
    ]
    return replace(table, columns=columns)


def water_year_start(time_columns: list[str], metadata: str) -> int | None:
    """USGS peaks, and files that speak of water years, begin the year in October."""
    return 10 if "peak_dt" in time_columns or "water year" in metadata.lower() else None


def is_no_series(header: str) -> bool:
    """Columns of the USGS peak file that qualify the peak."""
    return header in ("year_last_pk", "ag_dt", "ag_tm", "peak_tm")


def standard_time(stamps: Stamps, columns: list[Column], notes: list[str]) -> Stamps:
    """USGS unit values follow the local clock, and `tz_cd` marks daylight time."""
    for column in columns:
        if column.header == "tz_cd" and (summer := matches(column.cells, "DT$")).any():
            notes.append("Daylight-saving times are put back to standard time.")
            return stamps - summer * np.timedelta64(1, "h")
    return stamps


def best_rows(stamps: Stamps, columns: list[Column], notes: list[str]) -> NDArray[np.bool_]:
    """Brazil's ANA lists a month twice, raw (1) and checked (2); the checked row wins."""
    level = next((c for c in columns if re.fullmatch("(?i)nivel_?consistencia", c.header)), None)
    if level is None:
        return np.ones(len(stamps), bool)
    levels = pd.Series(whole_numbers(level.cells))
    station = (
        columns[0].cells.to_numpy(zero_copy_only=False)
        if columns[0] is not level
        else np.zeros(len(levels))
    )
    best = levels.groupby([station, stamps.astype("datetime64[D]")], dropna=False).transform("max")
    if (levels < best).any():
        notes.append(
            f"Dropped {(levels < best).sum():,} raw rows that also have a checked version."
        )
    return np.asarray(levels == best)
