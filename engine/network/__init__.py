"""Many stations at once, after the 520-station study of Xie et al. (2022)."""

from .multiplicity import TESTS, discoveries, significant
from .screening import screen

__all__ = ["TESTS", "discoveries", "screen", "significant"]
