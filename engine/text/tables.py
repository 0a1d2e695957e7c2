"""Tables on their way out: dates as people write them, and text that stays text."""

import re

import numpy as np
import pandas as pd

from ..timeaxis import Step, dates, step_of


def readable(table: pd.DataFrame, step: Step | None = None) -> pd.DataFrame:
    """`table` with a named index as columns, and dates in ISO form no finer than `step`."""
    table = table.reset_index(allow_duplicates=True) if any(table.index.names) else table.copy()
    for k, dtype in enumerate(table.dtypes):
        if dtype.kind == "M" or isinstance(dtype, pd.PeriodDtype):
            table.isetitem(k, date_text(dates(pd.Index(table.iloc[:, k])).to_numpy(), step))
    return table


def date_text(stamps: np.ndarray, step: Step | None = None) -> np.ndarray:
    """`1899`, `1899-03`, `1899-03-04` or `1899-03-04 06:00:00`; empty where there is no date."""
    known = ~np.isnat(stamps)
    step = step or step_of(pd.DatetimeIndex(np.unique(stamps[known])))
    coarsest = 0 if step.length >= 1 else 1 if step.unit == "month" else 2
    exact = (
        unit
        for unit in "YMD"[coarsest:]
        if (stamps[known].astype(f"datetime64[{unit}]") == stamps[known]).all()
    )
    text = stamps.astype(f"datetime64[{next(exact, 's')}]").astype(str)
    return np.where(known, np.strings.replace(text, "T", " "), "") if len(text) else text


def to_csv(table: pd.DataFrame, step: Step | None = None) -> bytes:
    """UTF-8 with the mark that Excel needs. Text that would run as a formula gets an apostrophe."""
    table = readable(table, step)
    for k, dtype in enumerate(table.dtypes):
        if dtype.kind == "O":
            column = table.iloc[:, k]
            table.isetitem(
                k, column.map({value: _inert(value) for value in column.dropna().unique()})
            )
    return str(table.rename(columns=_inert).to_csv(index=False, lineterminator="\n")).encode(
        "utf-8-sig"
    )


def _inert(value: object) -> object:
    return (
        f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value) else value
    )
