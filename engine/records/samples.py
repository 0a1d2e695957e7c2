"""The sample stations that ship in `data/`."""

from functools import cache
from pathlib import Path

import pandas as pd

from ..errors import InputError
from .station import Station

DATA = Path(__file__).resolve().parents[2] / "data"

_DELAWARE = {
    "USGS-01434000": "Delaware River at Port Jervis",
    "USGS-01438500": "Delaware River at Montague",
    "USGS-01440000": "Flat Brook near Flatbrookville",
    "USGS-01463500": "Delaware River at Trenton",
}
_FORT_COLLINS = "053005"
COLORADO_CREDIT = (
    "US station records, from COmonthlyMet in the R package fields (Nychka and others)"
)


@cache
def sample_names() -> dict[str, str]:
    """Each sample's key and name."""
    colorado = _colorado_sites()["name"].sort_values()
    return {"nile": "Nile at Aswan", _FORT_COLLINS: "", **_DELAWARE, **colorado.to_dict()}


def sample(key: str) -> Station:
    """`"nile"`, a Colorado gauge such as `"053005"`, or a Delaware one: `"USGS-01463500"`."""
    if key not in sample_names():
        raise InputError(f"There is no sample {key!r}. Choose one of {', '.join(sample_names())}.")
    name = sample_names()[key]
    if key == "nile":
        series = _table("nile_annual_volume.csv")["volume"]
        return Station(series, name, "10⁸ m³", "volume", "Public domain, as shipped in statsmodels")
    if key in _DELAWARE:
        series = _table("delaware_daily_flow_m3s.csv")[key]
        return Station(series, name, "m³/s", "flow", "US Geological Survey, public domain")
    return Station(sample_network()[0][key], name, "mm", "precipitation", COLORADO_CREDIT)


def sample_network() -> tuple[pd.DataFrame, pd.DataFrame]:
    """The 75 Colorado gauges: monthly precipitation in mm, and each gauge's name, lon and lat."""
    return _table("colorado_monthly_precipitation_mm.csv").copy(), _colorado_sites().copy()


@cache
def _table(file: str) -> pd.DataFrame:
    table = pd.read_csv(DATA / file, index_col=0, dtype={0: str})
    table.index = pd.DatetimeIndex(table.index.to_numpy("datetime64[s]"), name="date")
    return table.astype(float)


@cache
def _colorado_sites() -> pd.DataFrame:
    sites = pd.read_csv(DATA / "colorado_stations.csv", dtype={"station": str}, index_col=0)
    return sites.assign(name=sites["name"].str.title())
