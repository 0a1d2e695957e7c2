"""Least squares with intervals that allow for short memory."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from ..inputs.series import FloatArray
from ..stats.persistence import sample_acf


class Regression(NamedTuple):
    """Each column's coefficient, their `covariance`, and the `t` of a 95% interval."""

    sizes: FloatArray
    covariance: FloatArray
    t: float
    residuals: FloatArray

    @property
    def margins(self) -> FloatArray:
        """Half of each 95% interval."""
        return self.t * np.sqrt(np.diag(self.covariance))


def regress(values: FloatArray, columns: Sequence[np.ndarray]) -> Regression:
    """`values` on a constant and the `columns`, whatever their units.

    Variances are widened by (1 + r)/(1 − r) for the residuals' lag-1 correlation r.
    """
    design = np.reshape(columns, (len(columns), len(values))).T.astype(float)
    design -= design.mean(axis=0)
    scales = np.where(design.any(axis=0), design.std(axis=0), 1)
    inverse = np.linalg.pinv(design / scales) / scales[:, None]
    sizes = inverse @ (values - values.mean())
    residuals = values - values.mean() - design @ sizes
    freedom, r1 = len(values) - len(columns) - 1, np.clip(sample_acf(residuals, 1)[1], 0, 0.9)
    variance = residuals @ residuals / freedom * (1 + r1) / (1 - r1)
    t = float(special.stdtrit(freedom, 0.975))
    return Regression(sizes, variance * inverse @ inverse.T, t, residuals)
