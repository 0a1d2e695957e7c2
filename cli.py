"""The `hydrolens` command."""

import argparse
import os
import runpy
import sys
from pathlib import Path
from typing import Any

from hydrolens import engine


def main() -> None:
    arguments = sys.argv[1:]
    try:
        if arguments[:1] == ["report"]:
            _report(_report_parser().parse_args(arguments[1:]))
        else:
            _serve(_serve_parser().parse_args(arguments))
    except (engine.InputError, OSError) as error:
        sys.exit(f"hydrolens: {error}")


def _serve_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "hydrolens", description="Open the dashboard.", epilog="For a report: hydrolens report FILE"
    )
    parser.add_argument("file", nargs="?", type=Path, help="a station file or saved work to open")
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument("--address", help="default: 127.0.0.1, which is this computer only")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    return parser


def _serve(options: argparse.Namespace) -> None:
    if options.file is not None:
        if not options.file.is_file():
            raise engine.InputError(f"There is no file {options.file}. Check its path.")
        os.environ["HYDROLENS_OPEN"] = str(options.file.resolve())
    flags = {
        "server.port": options.port,
        "server.address": options.address,
        "server.headless": options.no_browser or None,
    }
    launcher = str(Path(__file__).with_name("dashboard.py"))
    given = (f"--{name}={value}" for name, value in flags.items() if value is not None)
    sys.argv = ["streamlit", "run", launcher, *given]
    runpy.run_module("streamlit", run_name="__main__", alter_sys=True)


def _report_parser() -> argparse.ArgumentParser:
    from hydrolens.engine.records.gaps import GAP_CHOICES
    from hydrolens.engine.records.reading.options import CHOICES
    from hydrolens.engine.records.station import KINDS

    parser = argparse.ArgumentParser(
        "hydrolens report", description="Write a station's report as HTML and its tables as xlsx."
    )
    parser.add_argument(
        "file", type=Path, help="a station file, or the number of a USGS or Canadian gauge to fetch"
    )
    parser.add_argument("--peaks", action="store_true", help="fetch a USGS gauge's annual peaks")
    parser.add_argument(
        "-o", "--output", type=Path, help="the HTML file; default: FILE-report.html in this folder"
    )
    station = parser.add_argument_group("the station")
    station.add_argument("--series", help="default: the likeliest column")
    station.add_argument("--name")
    station.add_argument("--unit")
    station.add_argument("--kind", choices=KINDS)
    station.add_argument("--indicator", metavar="KEY", help="report on one, such as min_7day")
    station.add_argument("--gaps", choices=GAP_CHOICES, default="auto")
    station.add_argument(
        "--year-start", type=int, default=1, metavar="MONTH", help="first month of the water year"
    )
    second = parser.add_argument_group("a second record to compare it with")
    second.add_argument(
        "--second",
        type=Path,
        metavar="FILE",
        help="a file, a gauge's number, or nino12, nino3 or sunspots",
    )
    second.add_argument(
        "--second-series",
        metavar="SERIES",
        help="its column; without --second, one of the same file",
    )
    reading = parser.add_argument_group("reading, where the file leaves it open")
    for name, choices in CHOICES.items():
        reading.add_argument(
            f"--{name.replace('_', '-')}",
            choices=choices,
            metavar="CHARACTER" if name == "separator" else None,
        )
    reading.add_argument("--sheet")
    reading.add_argument("--time", nargs="+", metavar="COLUMN")
    reading.add_argument("--start", metavar="DATE")
    reading.add_argument("--missing", nargs="*", type=float, metavar="CODE")
    return parser


def _report(options: argparse.Namespace) -> None:
    from hydrolens.engine.records.reading.options import CHOICES
    from hydrolens.engine.records.services import fetch_upload

    def given(*names: str) -> dict[str, Any]:
        return {
            name: getattr(options, name) for name in names if getattr(options, name) is not None
        }

    if _is_gauge(options.file):
        print(f"Fetching {options.file}…", file=sys.stderr)
        reading = fetch_upload(str(options.file), peaks=options.peaks).reading
    else:
        reading = engine.read(options.file, **given(*CHOICES, "sheet", "time", "start", "missing"))
    details = {
        "name": reading.station_name(options.file.name, options.series),
        "credit": reading.credit or options.file.name,
    }
    station = reading.station(options.series, **(details | given("name", "unit", "kind")))
    second = _second(options, reading)
    if options.indicator:
        station = engine.indicator(station, options.indicator, year_start=options.year_start)
        if (
            second is not None
            and second.kind == reading.station(options.series, **given("kind")).kind
        ):
            second = engine.indicator(second, options.indicator, year_start=options.year_start)
    html = options.output or Path(f"{options.file.stem}-report.html")
    workbook = html.with_suffix(".xlsx")
    inputs = {path.resolve() for path in (options.file, options.second) if path is not None}
    if html == workbook or inputs & {html.resolve(), workbook.resolve()}:
        raise engine.InputError(
            f"Writing {html} and {workbook} would overwrite a file in use. Choose another --output."
        )
    report = engine.report.station_report(
        station,
        notes=reading.notes,
        doubts=reading.doubts,
        second=second,
        **given("gaps", "year_start"),
    )
    html.write_bytes(engine.report.to_html(report))
    workbook.write_bytes(engine.report.to_xlsx(report))
    print(f"Wrote {html} and {workbook}")
    for doubt in report.doubts:
        print(f"Doubt: {doubt}")


def _second(options: argparse.Namespace, reading: Any) -> Any:
    path, series = options.second, options.second_series
    if path is None:
        return None if series is None else reading.station(series)
    if str(path) in engine.relation.INDICES and not path.exists():
        return engine.relation.climate_index(str(path))
    if _is_gauge(path):
        return engine.fetch(str(path))
    other = engine.read(path)
    return other.station(series, name=other.station_name(path.name, series), credit=path.name)


def _is_gauge(path: Path) -> bool:
    """A gauge's number, unless a file has that name."""
    from hydrolens.engine.records.services import gauge_number

    try:
        return not path.exists() and bool(gauge_number(str(path)))
    except engine.InputError:
        return False
