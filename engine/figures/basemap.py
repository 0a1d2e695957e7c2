"""Coasts, borders, lakes and rivers behind a map, from Natural Earth at 1:50 million."""

import json
from functools import cache

import numpy as np

from ..inputs.series import FloatArray
from ..records.samples import DATA
from .chart import Colour, Outline
from .chart.layers import Dash

Range = tuple[float, float]

_LOOKS: dict[str, tuple[Colour, Dash, float]] = {
    "rivers": ("sky", "solid", 0.9),
    "lakes": ("sky", "solid", 0.9),
    "provinces": ("grey", "solid", 0.5),
    "borders": ("grey", "solid", 1.1),
    "coasts": ("grey", "solid", 1.1),
}
_WIDTH_TO_HEIGHT, _LEAST_HEIGHT = 1.6, 3.0


def window(lon: FloatArray, lat: FloatArray, aspect: float) -> tuple[Range, Range]:
    """Longitudes and latitudes about the stations, wide enough to show where they are."""
    spread = max(float(np.ptp(lat)), float(np.ptp(lon)) / aspect / _WIDTH_TO_HEIGHT)
    height = max(1.2 * spread, _LEAST_HEIGHT)
    width = min(height * aspect * _WIDTH_TO_HEIGHT, 400)
    x, y = (lon.min() + lon.max()) / 2, (lat.min() + lat.max()) / 2
    return (x - width / 2, x + width / 2), (max(y - height / 2, -90), min(y + height / 2, 90))


def outlines(across: Range, up: Range) -> list[Outline]:
    """The stretches that touch the window. Longitudes may run to 180 or to 360."""
    layers = []
    for name, (colour, dash, width) in _LOOKS.items():
        points = np.concatenate([_lines()[name] + [turn, 0] for turn in (-360, 0, 360)])
        low, high = np.minimum(points[:-1], points[1:]), np.maximum(points[:-1], points[1:])
        touches = ((high >= [across[0], up[0]]) & (low <= [across[1], up[1]])).all(axis=1)
        kept = np.append(touches, False) | np.append(False, touches)
        # The point after each stretch stays as a break in the line.
        path = np.where(kept[:, None], points, np.nan)[kept | np.append(False, kept[:-1])]
        if len(path):
            x, y = path.T
            layers.append(Outline(name, x, y, colour=colour, dash=dash, width=width, legend=False))
    return layers


@cache
def _lines() -> dict[str, FloatArray]:
    """By kind, longitudes and latitudes with a row of NaN after each line."""
    stored = json.loads((DATA / "natural_earth_50m.json").read_text(encoding="utf-8"))
    end = np.full((1, 2), np.nan)
    return {
        name: np.concatenate(
            [
                part
                for line in lines
                for part in (np.reshape(line, (-1, 2)).cumsum(axis=0) / 100, end)
            ]
        )
        for name, lines in stored.items()
    }
