"""Released names of `engine.account.cycles`."""

import numpy as np

from ..account.cycles import Cycle, find_cycles, waves
from ..inputs.series import FloatArray

__all__ = ["Cycle", "find_cycles", "harmonics"]


def harmonics(n: int, period: float) -> FloatArray:
    """A cosine and a sine column."""
    return waves(np.arange(n), period)
