"""One description of a figure, drawn by plotly for the screen and by matplotlib for paper."""

from .model import (
    Arrows,
    Axis,
    Band,
    Bars,
    Boxes,
    Chart,
    Contour,
    Hatching,
    Heatmap,
    Layer,
    Line,
    Outline,
    Panel,
    Points,
    Rule,
    Span,
)
from .palette import SERIES, Colour

__all__ = [
    "SERIES",
    "Arrows",
    "Axis",
    "Band",
    "Bars",
    "Boxes",
    "Chart",
    "Colour",
    "Contour",
    "Hatching",
    "Heatmap",
    "Layer",
    "Line",
    "Outline",
    "Panel",
    "Points",
    "Rule",
    "Span",
]
