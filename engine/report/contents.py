"""What a report says: each section's sentences, figures and tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from .. import change, dependence, forecasting, spectrum, timeaxis, wavelets
from ..diagnosis import diagnose
from ..errors import InputError
from ..figures import change as change_figures
from ..figures import dependence as dependence_figures
from ..figures import forecasting as forecast_figures
from ..figures import records as record_figures
from ..figures import spectrum as spectrum_figures
from ..figures import wavelets as wavelet_figures
from ..figures.chart import Chart
from ..progress import Progress, tracked
from ..records.preparation import Prepared, prepare, suitable_step, without_scaling
from ..records.station import Station
from ..records.summary import summarise
from ..tables import readable


@dataclass(frozen=True, eq=False)
class Section:
    """`basis` says which series was analysed. A section that cannot be made has only its reason."""

    sentences: Sequence[str]
    charts: Sequence[Chart] = ()
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    caveats: Sequence[str] = ()
    basis: str = ""


@dataclass(frozen=True, eq=False)
class Report:
    station: Station
    sections: dict[str, Section]
    notes: Sequence[str]
    data: pd.DataFrame


def station_report(
    station: Station,
    *,
    notes: Sequence[str] = (),
    progress: Progress | None = None,
    **preparation: Any,
) -> Report:
    """Run every method with its defaults, at the time step that suits it unless one is given.

    `preparation` holds options of `prepare`, and `notes` says how the file was read.
    """
    sections = {}
    for title, step, write in tracked(_SECTIONS, progress):
        options = {"step": suitable_step(station, step)} | preparation
        try:
            prepared = prepare(
                station, **(without_scaling(options) if write is _forecast else options)
            )
            section = write(prepared, station)
        except InputError as error:
            sections[title] = Section([f"Not available. {error}"])
        else:
            tables = {
                name: readable(table, timeaxis.step_of(prepared.series.index))
                for name, table in section.tables.items()
                if len(table)
            }
            sections[title] = replace(
                section, tables=tables, basis=f"From {prepared.description}. {prepared.gap_note}"
            )
    return Report(
        station,
        sections,
        notes,
        readable(station.series.rename_axis("Date").to_frame(station.name)),
    )


def _diagnosis(prepared: Prepared, station: Station) -> Section:
    result = diagnose(prepared.series, unit=prepared.unit, filled=prepared.filled)
    sentences = [result.finding(), *(f"{s.question} {s.answer}" for s in result.statements)]
    shares = (100 * result.shares).rename_axis("Part").to_frame("Share of variance (%)")
    return Section(
        sentences,
        [record_figures.diagnosis(result, prepared.label)],
        {"Parts": shares},
        result.caveats,
    )


def _record(prepared: Prepared, station: Station) -> Section:
    summary = summarise(prepared.series)
    charts = [record_figures.record(prepared)]
    if summary.by_month():
        charts.append(record_figures.seasonal_cycle(summary, prepared.label))
    return Section(
        [summary.finding(prepared.unit)],
        charts,
        {"Statistics": summary.statistics.to_frame().T, "Gaps": summary.gaps},
    )


def _trend(prepared: Prepared, station: Station) -> Section:
    test, sequential = (
        change.mann_kendall(prepared.series),
        change.sequential_mann_kendall(prepared.series),
    )
    chart = change_figures.mann_kendall(test, sequential, prepared.label)
    return Section(
        [test.finding(prepared.unit), sequential.finding()],
        [chart],
        {"Trend tests": change.compare_trend_tests(prepared.series)},
        [*test.caveats, *sequential.caveats],
    )


def _changepoints(prepared: Prepared, station: Station) -> Section:
    result = change.find_changepoints(prepared.series)
    tables = {
        "Confirmed segments": result.segments(result.confirmed),
        "Homogeneity tests": change.homogeneity_tests(prepared.series),
    }
    return Section(
        [result.finding(prepared.unit)],
        [change_figures.changepoints(result, prepared.label)],
        tables,
        result.caveats,
    )


def _wavelets(prepared: Prepared, station: Station) -> Section:
    result = wavelets.cwt(prepared.series)
    return Section(
        [result.finding()],
        [wavelet_figures.scalogram(result, prepared.unit, 0.95)],
        {"Main periods": result.peaks()},
        result.caveats,
    )


def _ssa(prepared: Prepared, station: Station) -> Section:
    result = spectrum.ssa(prepared.series, spectrum.usual_window(prepared.series))
    grouping = spectrum.group_components(result)
    chart = spectrum_figures.reconstruction(result, grouping.signal, prepared.label)
    return Section(
        [grouping.finding()], [chart], {"SSA groups": grouping.table()}, grouping.caveats
    )


def _memory(prepared: Prepared, station: Station) -> Section:
    parts = dependence.separate(prepared.series)
    result = dependence.examine(dependence.select_order(parts.require_remainder()))
    chart = dependence_figures.correlogram(
        dependence.autocorrelation(parts.remainder), parts.series.index
    )
    return Section(
        [parts.finding(), result.selection.finding(), result.finding()],
        [chart],
        {"Coefficients": result.fit.coefficients()},
        result.caveats,
    )


def _forecast(prepared: Prepared, station: Station) -> Section:
    season = timeaxis.step_of(prepared.series.index).season
    result = forecasting.forecast(prepared.series, max(season, 5), nonnegative=station.nonnegative)
    test = forecasting.backtest(
        prepared.series,
        season,
        ["recommended"],
        origins=20,
        filled=prepared.filled,
        nonnegative=station.nonnegative,
    )
    sentences = [
        result.finding(prepared.unit),
        f"Up to a year ahead: {test.finding()[0].lower()}{test.finding()[1:]}",
    ]
    return Section(
        sentences,
        [forecast_figures.fan(result, prepared.label)],
        {"Forecast": result.table(), "Forecast scores": test.scores()},
        result.caveats,
    )


_SECTIONS: list[tuple[str, str | None, Callable[[Prepared, Station], Section]]] = [
    ("Diagnosis", "year", _diagnosis),
    ("The record", None, _record),
    ("Trend", "year", _trend),
    ("Changepoints", "year", _changepoints),
    ("Wavelet transform", "year", _wavelets),
    ("Singular spectrum analysis", "month", _ssa),
    ("Dependence", "year", _memory),
    ("Forecast", "month", _forecast),
]
