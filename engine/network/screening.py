"""The same tests at every station of a network."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from .. import timeaxis
from ..account import Parts, separate
from ..account.sentences import grade
from ..change import confirm_shifts, mann_kendall
from ..dependence import select_order
from ..dependence.arma import r_threshold
from ..dependence.criteria import CRITERIA
from ..inputs.errors import InputError, require_choice
from ..inputs.progress import Progress, tracked
from ..inputs.series import observed, on_grid
from ..records.aggregation import HOWS, aggregate
from ..records.gaps import longest_run, trimmed
from ..records.preparation import prepare
from ..records.station import Station
from ..wavelets import cwt

COLUMNS = {
    "values": "Years",
    "coverage": "Coverage",
    "mean": "Mean",
    "slope": "Slope per year",
    "trend_p": "Trend p",
    "trend_grade": "Trend grade",
    "changepoint": "Changepoint",
    "shift": "Shift",
    "change_p": "Shift p",
    "shift_grade": "Shift grade",
    "run": "Unbroken years",
    "main_period": "Main period (years)",
    **{f"order_{name}": f"{name.upper()} order" for name in CRITERIA},
    **{f"r_{name}": f"{name.upper()} r" for name in CRITERIA},
    "r_5%": "r at 5%",
    "r_1%": "r at 1%",
    "dependence_p": "Dependence p",
    "reason": "Reason for blanks",
}
_BATCH = 20
_SHORTEST_RUN = 20


def screen(
    frame: pd.DataFrame,
    *,
    how: str = "mean",
    year_start: int = 1,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """A row for each column of `frame`, which is first aggregated to years by `how`.

    The trend (`slope`, `trend_p`) and the largest confirmed shift (`changepoint`, `shift`,
    `change_p`) use every observed year. So do `trend_grade` and `shift_grade`, which are the
    diagnosis's: `"firm"`, `"likely"` or `""`. `main_period` and the AR orders use the longest
    unbroken `run`, the orders after removing the deterministic parts. `r_5%`, `r_1%` and
    `dependence_p` judge CCIC's r. What a station cannot give is left blank, with the `reason`.

    Stations go to `executor` in batches, and the result does not depend on it.
    """
    require_choice("way to aggregate", how, HOWS)
    if not isinstance(frame, pd.DataFrame) or frame.columns.empty:
        raise InputError("The network has no stations. Pass a table with a column for each.")
    batches = [
        (frame.iloc[:, k : k + _BATCH], how, year_start, seed)
        for k in range(0, frame.shape[1], _BATCH)
    ]
    if executor is None:
        rows = [row for batch in tracked(batches, progress) for row in _screen_batch(*batch)]
    else:
        futures = [executor.submit(_screen_batch, *batch) for batch in batches]
        rows = [row for future in tracked(futures, progress) for row in future.result()]
    table = pd.DataFrame(rows, index=frame.columns.rename("station"), columns=list(COLUMNS))
    return table.astype(
        dict.fromkeys(["values", "run", *(f"order_{name}" for name in CRITERIA)], "Int64")
    )


def yearly(series: pd.Series, how: str, year_start: int) -> pd.Series:
    """The years that the diagnosis would test, on the whole span of `series`."""
    series = on_grid(series)
    if timeaxis.step_of(series.index).within_year:
        years = aggregate(series, "year", how, year_start=year_start)
        if trimmed(series).hasnans:
            options: dict[str, Any] = {"step": "year", "how": how, "year_start": year_start}
            tested = prepare(Station(series), gaps="auto", use="tests", **options).series
            years = tested.reindex(years.index.union(tested.index))
        series = years
    observed(series, "Screening", minimum=4)
    return series


def labelled(table: pd.DataFrame, significant: pd.DataFrame, sites: pd.DataFrame) -> pd.DataFrame:
    """The table of `screen` as it is shown: headings in words, with names and verdicts first."""
    verdicts = pd.Series(
        [", ".join(compress(significant.columns, row)) for row in significant.to_numpy()],
        table.index,
        name="Significant",
    )
    names = sites.filter(["name"]).rename(columns=str.title).reindex(table.index)
    return pd.concat([names, verdicts, table.rename(columns=COLUMNS)], axis=1).rename_axis(
        "Station"
    )


def _screen_batch(
    frame: pd.DataFrame, how: str, year_start: int, seed: int
) -> list[dict[str, Any]]:
    return [_screen_station(series, how, year_start, seed) for _, series in frame.items()]


def _screen_station(series: pd.Series, how: str, year_start: int, seed: int) -> dict[str, Any]:
    try:
        series = yearly(series, how, year_start)
    except InputError as error:
        return {"values": series.count(), "reason": str(error)}
    row: dict[str, Any] = {"values": series.count(), "coverage": series.count() / len(series)}
    row["mean"] = series.mean()
    record = trimmed(series)
    reasons: list[str] = []
    # Years as plain numbers give the same results, and spare every test the work of dates.
    if timeaxis.is_dated(record.index):
        record = record.set_axis(timeaxis.dates(record.index).year)
    with _noting(reasons):
        trend = mann_kendall(record)
        row |= {"slope": trend.slope, "trend_p": trend.pvalue}
    with _noting(reasons):
        row |= _change(record, seed)
    with _noting(reasons):
        parts = separate(record)
        row |= _grades(parts)
        row |= _rhythm_and_memory(record, parts)
    if "changepoint" in row:
        row["changepoint"] = trimmed(series).index[record.index.get_loc(row["changepoint"])]
    return row | {"reason": " ".join(reasons)}


@contextmanager
def _noting(reasons: list[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        reasons.append(str(error))


def _change(series: pd.Series, seed: int) -> dict[str, Any]:
    shifts = confirm_shifts(series, seed=seed)
    if shifts.table.empty:
        return {"change_p": shifts.pvalue}
    largest = int(np.abs(shifts.table["size"]).argmax())
    return {
        "changepoint": shifts.changepoints[largest],
        "shift": shifts.table["size"][largest],
        "change_p": shifts.pvalue,
    }


def _grades(parts: Parts) -> dict[str, str]:
    return {
        "trend_grade": "" if parts.trend is None else grade(parts.trend.firm),
        "shift_grade": "" if parts.steps.empty else grade(parts.steps["firm"].any()),
    }


def _rhythm_and_memory(series: pd.Series, parts: Parts) -> dict[str, Any]:
    run = longest_run(series)
    if len(run) < _SHORTEST_RUN:
        raise InputError(
            f"Its longest unbroken run has {len(run)} values; period and order need"
            f" {_SHORTEST_RUN}."
        )
    selection = select_order(parts.require_remainder().reindex(run.index))
    row: dict[str, Any] = {
        "run": len(run),
        "main_period": next(iter(cwt(run, voices=4).main_periods), np.nan),
    }
    r = selection.table["r"].to_numpy()
    for name, (p, _) in selection.best.items():
        row |= {f"order_{name}": p, f"r_{name}": r[p - 1]}
    thresholds = {
        f"r_{alpha:.0%}": float(r_threshold(row["order_ccic"], len(run), alpha))
        for alpha in (0.05, 0.01)
    }
    return row | thresholds | {"dependence_p": selection.fit(selection.best["ccic"]).pvalue}
