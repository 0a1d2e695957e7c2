"""Colours, after the colour-blind-safe set of Okabe and Ito (2008)."""

from typing import Literal

Colour = Literal["blue", "red", "green", "orange", "purple", "sky", "grey", "ink"]

SERIES: tuple[Colour, ...] = ("blue", "red", "green", "orange", "purple", "sky", "ink", "grey")
"""The order in which to colour several series of equal standing."""

LIGHT: dict[Colour, str] = {
    "blue": "#0072B2",
    "red": "#D55E00",
    "green": "#009E73",
    "orange": "#E69F00",
    "purple": "#CC79A7",
    "sky": "#56B4E9",
    "grey": "#8A949E",
    "ink": "#1F2933",
}
DARK: dict[Colour, str] = {
    **LIGHT,
    "blue": "#3D9BE0",
    "red": "#F0803C",
    "sky": "#A5DAF7",
    "ink": "#E4E9EE",
}
GREYS: dict[Colour, str] = {
    "blue": "#2B2B2B",
    "red": "#000000",
    "green": "#555555",
    "orange": "#777777",
    "purple": "#666666",
    "sky": "#999999",
    "grey": "#A0A0A0",
    "ink": "#000000",
}

SCALES = {
    "sequential": ("#F7FBF2", "#CDEBC5", "#7FCDBB", "#2FA3C2", "#2260A8", "#0B2567"),
    # Dry is brown and wet is blue-green, as on precipitation anomaly maps.
    "diverging": ("#8C510A", "#D8B365", "#F5F5F5", "#5AB4C8", "#085A8C"),
}
COLOUR_MAPS = {
    "hydrolens": ("As on screen", None),
    "viridis": ("Viridis, or red to blue", {"sequential": "viridis", "diverging": "RdBu"}),
    "magma": ("Magma, or orange to purple", {"sequential": "magma", "diverging": "PuOr"}),
    "cividis": ("Cividis, or brown to green", {"sequential": "cividis", "diverging": "BrBG"}),
}
"""For print: each choice's name, and matplotlib's maps for magnitudes and for signed values."""
GREY_SCALE = ("#FFFFFF", "#303030")
