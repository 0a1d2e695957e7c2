"""Figures of a network of stations."""

from typing import Any

import numpy as np
import pandas as pd

from ..dependence.criteria import CRITERIA
from .chart import SERIES, Axis, Bars, Chart, Layer, Line, Panel, Points
from .chart.model import Symbol

_MOST_STATIONS = 40
_SYMBOLS: tuple[Symbol, ...] = ("square", "triangle-up", "circle-open")


def station_map(sites: pd.DataFrame, significant: pd.Series, tested: pd.Series, test: str) -> Chart:
    """Longitude against latitude, true to shape in the middle, so that no map server is needed."""
    sites = sites.dropna(subset=["lon", "lat"])
    found, known = (
        flags.reindex(sites.index, fill_value=False).to_numpy(bool)
        for flags in (significant, tested)
    )
    names = sites.get("name", pd.Series("", sites.index))
    text = np.array([f"{key} {name}".strip() for key, name in names.items()])
    lon, lat = sites[["lon", "lat"]].to_numpy(float).T

    def marks(name: str, chosen: np.ndarray, **style: Any) -> Points:
        return Points(name, lon[chosen], lat[chosen], text=text[chosen].tolist(), **style)

    layers = [
        marks("Not significant", known & ~found, size=8),
        marks("Significant", found, colour="red", symbol="triangle-up", size=13),
        marks("Not tested", ~known, colour="grey", symbol="x"),
    ]
    aspect = 1 / np.cos(np.radians(np.clip(sites["lat"].mean(), -80, 80)))
    return Chart(
        f"{test} by station",
        [Panel(layers, x=Axis("Longitude (°)"), y=Axis("Latitude (°)"), aspect=aspect)],
        height=500,
    )


def orders(table: pd.DataFrame) -> Chart:
    """Figs. 5 and 6 of Xie et al. (2022), for the stations with the strongest dependence."""
    rows = table.dropna(subset="dependence_p").nsmallest(_MOST_STATIONS, "dependence_p")
    stations = list(map(str, rows.index))
    bars: list[Layer] = []
    correlations: list[Layer] = [
        Line("5% threshold for CCIC's order", stations, rows["r_5%"], colour="ink", dash="dash"),
        Line("1% threshold", stations, rows["r_1%"], colour="ink", dash="dot"),
    ]
    for name, colour, symbol in zip(CRITERIA, SERIES, _SYMBOLS, strict=False):
        bars.append(
            Bars(name.upper(), stations, rows[f"order_{name}"].astype(float), colour=colour)
        )
        correlations.append(
            Points(name.upper(), stations, rows[f"r_{name}"], colour=colour, symbol=symbol)
        )
    panels = [
        Panel(bars, y=Axis("AR order", whole=True)),
        Panel(correlations, x=Axis("Station"), y=Axis("Correlation r")),
    ]
    return Chart("Order and r under each criterion", panels, share_x=True, height=540)
