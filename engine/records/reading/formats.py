"""Formats that are no table of text: GHCN's .dly, the services' JSON, and NetCDF, as rows."""

import io
import json
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from ...inputs.errors import InputError
from ...inputs.series import MAX_VALUES
from ...text import phrases
from .sources import Rows, check_size

_DLY_LINE = re.compile(r"[A-Z]{2}\w{9}\d{6}\w{4}[ \d-]{4}\d")
_DLY_UNITS = {
    "PRCP": "0.1 mm",
    "SNOW": "mm",
    "SNWD": "mm",
    **dict.fromkeys(["TMAX", "TMIN", "TAVG", "TOBS"], "0.1 °C"),
    "EVAP": "0.1 mm",
    "WESD": "0.1 mm",
}
_STATISTICS = {"00001": "maximum", "00002": "minimum", "00003": "mean"}


def is_netcdf(data: bytes) -> bool:
    return data.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"))


def rows_of(text: str, notes: list[str]) -> Rows | None:
    """The rows of a .dly or JSON file; None for any other text."""
    if _DLY_LINE.match(text):
        return _dly_rows(text, notes)
    if not re.match(r'\s*(\[\s*)?\{\s*"', text):
        return None
    try:
        document = json.loads(text)
        if isinstance(document, dict) and "features" in document:
            return _feature_rows([feature["properties"] for feature in document["features"]])
        return _waterml_rows(document["value"]["timeSeries"])
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(
            "This JSON is cut short, or is neither saved work nor a reply of the USGS or Canadian"
            " water services. Use another copy, or save its table as CSV."
        ) from error


def netcdf_rows(data: bytes, notes: list[str]) -> Rows:
    """Each variable that runs through time, for one station or for one list of stations."""
    try:
        import xarray
    except ImportError as error:
        raise InputError(
            'NetCDF files need the optional packages: pip install ".[netcdf]". Or save the table as'
            " CSV."
        ) from error
    try:
        with xarray.open_dataset(io.BytesIO(data), decode_timedelta=False) as dataset:
            rows = _dataset_rows(dataset)
    except InputError:
        raise
    except Exception as error:  # The readers meet a damaged file with any exception at all.
        raise InputError(
            "The NetCDF file is damaged, or needs the optional packages: pip install"
            ' ".[netcdf]". Or save its table as CSV.'
        ) from error
    notes.append("The file is NetCDF; its fill values and scale factors are applied.")
    return rows


def _dly_rows(text: str, notes: list[str]) -> Rows:
    """A line is a month of one element: 31 values of five characters, each with three flags."""
    cells, failed = [], 0
    for line in text.splitlines():
        element = line[17:21]
        name = f"{element} ({_DLY_UNITS[element]})" if element in _DLY_UNITS else element
        for day, at in enumerate(range(21, min(len(line), 269), 8), start=1):
            if (value := line[at : at + 5].strip()) != "-9999":
                if line[at + 6 : at + 7].strip():
                    value, failed = "", failed + 1
                cells.append((f"{line[11:15]}-{line[15:17]}-{day:02d}", line[:11], name, value))
        check_size(len(cells), MAX_VALUES)
    notes.append("The file is in GHCN-Daily's .dly format.")
    if failed:
        notes.append(
            f"Left out {phrases.count(failed, 'value')} that failed GHCN's quality checks."
        )
    return _pivoted(cells)


def _waterml_rows(series: list[dict[str, Any]]) -> Rows:
    cells, names = [], set()
    for entry in series:
        variable, source = entry["variable"], entry.get("sourceInfo", {})
        options = variable.get("options", {}).get("option", [])
        statistic = next((option.get("optionCode") for option in options), None)
        name = _usgs_header(
            variable["variableCode"][0]["value"], statistic, variable["unit"]["unitCode"]
        )
        site = source.get("siteCode", [{}])[0].get("value", "")
        names.add(source.get("siteName", ""))
        for number, block in enumerate(entry["values"], start=1):
            sensor = f"{name}, sensor {number}" if number > 1 else name
            cells += [(point["dateTime"], site, sensor, point["value"]) for point in block["value"]]
    return _pivoted(cells, names)


def _feature_rows(features: list[dict[str, Any]]) -> Rows:
    """The replies of the OGC services of the USGS, and of Environment and Climate Change Canada."""
    if features and "STATION_NUMBER" in features[0]:
        cells = [
            (row["DATE"], row["STATION_NUMBER"], name, _text(row[key], ".7g"))
            for row in features
            for key, name in (("DISCHARGE", "Discharge (m3/s)"), ("LEVEL", "Level (m)"))
            if key in row
        ]
        return _pivoted(cells, {row.get("STATION_NAME") or "" for row in features})
    rows = _pivoted(
        (
            row["time"],
            row["monitoring_location_id"],
            _usgs_header(row["parameter_code"], row.get("statistic_id"), row["unit_of_measure"]),
            "" if "HISTORIC" in (row.get("qualifier") or ()) else _text(row["value"]),
        )
        for row in features
    )
    if features and "water_year" in features[0]:
        return [["# Annual peaks by water year, without historic ones"], *rows]
    return rows


def _usgs_header(parameter: str, statistic: str | None, unit: str) -> str:
    return " ".join(filter(None, [parameter, _STATISTICS.get(statistic or ""), f"({unit})"]))


def _dataset_rows(dataset: Any) -> Rows:
    dated = (
        name
        for name, axis in dataset.variables.items()
        if axis.ndim == 1
        and axis.size
        and (axis.dtype.kind == "M" or hasattr(axis.values[0], "calendar"))
    )
    if (time := next(dated, None)) is None:
        raise InputError(
            "The NetCDF file has no time axis that can be read. Save its table as CSV."
        )
    along = dataset[time].dims[0]
    variables = [
        array.squeeze([dim for dim in array.dims if dim != along and array.sizes[dim] == 1])
        for name, array in dataset.data_vars.items()
        if along in array.dims and array.dtype.kind in "fiu" and not re.search("bnds|bounds", name)
    ]
    if not variables or any(array.ndim > 2 for array in variables):
        raise InputError(
            "The NetCDF file holds a grid, or no series. Extract one place from it first."
        )
    check_size(sum(array.size for array in variables), MAX_VALUES)
    header, columns = ["date"], [[str(moment)[:19] for moment in dataset[time].values]]
    for array in variables:
        label = array.attrs.get("long_name") or array.attrs.get("standard_name") or array.name
        unit = f" ({array.attrs['units']})" if array.attrs.get("units") else ""
        table = array.transpose(..., along)
        places = _place_names(dataset, table.dims[0]) if table.ndim == 2 else [""]
        for place, values in zip(places, np.atleast_2d(table.values), strict=True):
            header.append(f"{place} {label}{unit}".strip())
            columns.append(
                [
                    _text(value, ".7g" if array.dtype.itemsize < 8 else ".15g")
                    for value in values.tolist()
                ]
            )
    title = dataset.attrs.get("station_name")
    return [*([[f"# Station name: {title}"]] if title else []), header, *zip(*columns, strict=True)]


def _place_names(dataset: Any, dimension: str) -> list[str]:
    texts = (
        v for v in dataset.variables.values() if v.dims == (dimension,) and v.dtype.kind in "OSU"
    )
    names = next(texts, dataset[dimension]).values.tolist()
    return [
        name.decode(errors="replace") if isinstance(name, bytes) else str(name) for name in names
    ]


def _pivoted(cells: Iterable[tuple[str, str, str, str]], names: set[str] | None = None) -> Rows:
    """From (time, station, variable, value), a row for each station and time."""
    table: dict[tuple[str, str, int], dict[str, str]] = {}
    variables: dict[str, None] = {}
    for time, station, variable, value in cells:
        variables[variable], repeat = None, 0
        # A second value for the same time gets a row of its own, and is asked about later.
        while (
            variable in (row := table.setdefault((str(station), str(time), repeat), {}))
            and repeat < 9
        ):
            repeat += 1
        row[variable] = str(value)
    if not table:
        raise InputError("The file holds no values. Ask the service for another gauge or span.")
    title = [[f"# Station name: {name}"] for name in names or () if name]
    body = [
        [time, station, *(row.get(name, "") for name in variables)]
        for (station, time, _), row in table.items()
    ]
    return [*title, ["date", "station", *variables], *body]


def _text(value: object, digits: str = ".15g") -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    return format(value, digits) if np.isfinite(value) else ""
