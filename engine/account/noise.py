"""The kinds of noise that a change has to stand out from, at the times that were observed."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..inputs.series import FloatArray
from ..stats.persistence import fgn_acf

# Each model with its prior weight. Short memory is AR(1), and most yearly records have little.
_SHORT_MODELS = {
    0.0: 0.46, 0.15: 0.15, 0.3: 0.13, 0.45: 0.1, 0.6: 0.08, 0.72: 0.045, 0.82: 0.022, 0.91: 0.009,
    0.97: 0.003, 0.995: 0.001,
}  # fmt: skip
# Long memory is fGn, by its Hurst coefficient, or a slow store seen through yearly weather: AR(1)
# plus white noise, by its coefficient and its share of the variance.
_HURST_MODELS = {0.65: 0.1, 0.75: 0.12, 0.83: 0.14, 0.9: 0.18, 0.95: 0.1, 0.985: 0.06}
_STORE_MODELS = {(0.75, 0.6): 0.2, (0.88, 0.6): 0.1}

_SHORT_PRIOR = np.log(list(_SHORT_MODELS.values()))
_LONG_PRIOR = np.log([*_HURST_MODELS.values(), *_STORE_MODELS.values()])
SHORT = np.append(_SHORT_PRIOR, np.full(len(_LONG_PRIOR), -np.inf))
LONG = np.append(np.full(len(_SHORT_PRIOR), -np.inf), _LONG_PRIOR)
"""The log prior of every noise model, under short memory and under long."""
EITHER = np.logaddexp(SHORT + np.log(0.85), LONG + np.log(0.15))


class Noises(NamedTuple):
    """For each noise model, the inverse of its correlation matrix and that matrix's log
    determinant. A gap simply has no row or column.
    """

    precisions: FloatArray
    log_determinants: FloatArray


@lru_cache(maxsize=4)
def noises_at(positions: tuple[int, ...]) -> Noises:
    lags, which = np.unique(np.abs(np.subtract.outer(positions, positions)), return_inverse=True)
    correlations = [phi**lags for phi in _SHORT_MODELS]
    correlations += [fgn_acf(hurst, lags) for hurst in _HURST_MODELS]
    correlations += [np.where(lags > 0, share * phi**lags, 1) for phi, share in _STORE_MODELS]
    precisions, determinants = [], []
    for correlation in correlations:
        # Far lags are rounded off, as arithmetic on numbers that tiny is very slow.
        factor = linalg.cho_factor(correlation.round(14)[which], check_finite=False)
        precisions.append(linalg.cho_solve(factor, np.eye(len(positions)), check_finite=False))
        determinants.append(2 * np.log(np.diag(factor[0])).sum())
    return Noises(np.array(precisions).round(14), np.array(determinants))
