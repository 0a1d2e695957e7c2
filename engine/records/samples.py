"""The sample stations that ship in `data/`."""

from functools import cache
from pathlib import Path

import pandas as pd

from ..inputs.errors import InputError, require_choice
from .station import Station

DATA = Path(__file__).resolve().parents[2] / "data"

_DELAWARE = {
    "USGS-01434000": "Delaware River at Port Jervis",
    "USGS-01438500": "Delaware River at Montague",
    "USGS-01440000": "Flat Brook near Flatbrookville",
    "USGS-01463500": "Delaware River at Trenton",
}
_DELAWARE_PLACES = [(-74.70, 41.37), (-74.80, 41.31), (-74.95, 41.11), (-74.78, 40.22)]
NETWORKS = {"colorado": "75 Colorado gauges", "delaware": "4 Delaware gauges"}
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


def sample_network(name: str = "colorado") -> tuple[pd.DataFrame, pd.DataFrame]:
    """A column for each gauge, and each gauge's name, lon and lat.

    `"colorado"` has monthly precipitation in mm at 75, and `"delaware"` daily flow in m³/s at four.
    """
    require_choice("sample network", name, NETWORKS)
    if name == "delaware":
        sites = pd.DataFrame(_DELAWARE_PLACES, pd.Index(_DELAWARE, name="station"), ["lon", "lat"])
        sites.insert(0, "name", pd.Series(_DELAWARE))
        return _table("delaware_daily_flow_m3s.csv").copy(), sites
    return _table("colorado_monthly_precipitation_mm.csv").copy(), _colorado_sites().copy()


def network_of(key: str) -> str | None:
    """The sample network that a sample station belongs to."""
    return (
        "delaware" if key in _DELAWARE else "colorado" if key in _colorado_sites().index else None
    )


@cache
def _table(file: str) -> pd.DataFrame:
    table = pd.read_csv(DATA / file, index_col=0, dtype={0: str})
    table.index = pd.DatetimeIndex(table.index.to_numpy("datetime64[s]"), name="date")
    return table.astype(float)


@cache
def _colorado_sites() -> pd.DataFrame:
    sites = pd.read_csv(DATA / "colorado_stations.csv", dtype={"station": str}, index_col=0)
    return sites.assign(name=sites["name"].str.title())
