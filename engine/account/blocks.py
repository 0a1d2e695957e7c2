"""A long record as the means of blocks, which keep its level and its Hurst coefficient."""

from typing import NamedTuple

import numpy as np

from ..inputs.series import FloatArray


class Blocks(NamedTuple):
    """The `positions` of the blocks of `size` steps that hold values, and each one's first row."""

    positions: np.ndarray
    starts: np.ndarray
    size: int

    @classmethod
    def of(cls, positions: np.ndarray, most: int) -> "Blocks":
        """Blocks of one step, or as short as leaves no more than `most` of them."""
        offsets = positions - positions[0]
        size = 1 if len(offsets) <= most else int(offsets[-1] // most) + 1
        return cls(*np.unique(offsets // size, return_index=True), size)

    def means(self, values: FloatArray) -> FloatArray:
        return np.add.reduceat(values, self.starts) / np.diff(self.starts, append=len(values))
