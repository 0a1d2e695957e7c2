"""The periodogram and singular spectrum analysis, after Sun and Li (2017)."""

from .decomposition import SSA, ssa
from .fourier import Periodogram, periodogram
from .grouping import Grouping, group_components
from .windows import WindowChoice, compare_windows, recommend_window, usual_window

__all__ = [
    "SSA",
    "Grouping",
    "Periodogram",
    "WindowChoice",
    "compare_windows",
    "group_components",
    "periodogram",
    "recommend_window",
    "ssa",
    "usual_window",
]
