"""Three ways to continue SSA components beyond the record."""

import numpy as np
from scipy import linalg

from ..inputs.errors import InputError
from ..inputs.series import FloatArray, is_constant
from ..stats.persistence import continue_recurrence, sample_acf
from .hankel import diagonal_averages


def recurrent(eigenvectors: FloatArray, reconstruction: FloatArray, steps: int) -> FloatArray:
    """The signal subspace's own recurrence (Golyandina, Nekrutkin and Zhigljavsky, 2001)."""
    weights = eigenvectors[:, -1] @ eigenvectors[:, :-1] / _slack(eigenvectors)
    return continue_recurrence(reconstruction, weights[::-1], steps)


def vector(eigenvectors: FloatArray, principal_components: FloatArray, steps: int) -> FloatArray:
    """Continue the lagged vectors within the subspace, then average their diagonals."""
    window, shift = eigenvectors.shape[1], shift_matrix(eigenvectors)
    coordinates = [principal_components[:, -1]]
    for _ in range(steps + window - 1):
        coordinates.append(shift @ coordinates[-1])
    return diagonal_averages(eigenvectors, np.transpose(coordinates[1:])).sum(axis=0)[
        window - 1 : window - 1 + steps
    ]


def by_component(components: FloatArray, order: int, steps: int) -> FloatArray:
    """Each component by a recurrence of the window's order (Sun and Li, 2017, section 3.2)."""
    return np.asarray(component_paths(components, order, steps).sum(axis=0))


def component_paths(components: FloatArray, order: int, steps: int) -> FloatArray:
    """A row for each component: Eq. 6 of Sun and Li (2017) about its mean.

    The coefficients are Yule-Walker's, so the recurrence cannot explode.
    """
    means = components.mean(axis=1, keepdims=True)
    weights = np.zeros((len(components), order))
    for row, component in zip(weights, components, strict=True):
        if not is_constant(component):
            acf = sample_acf(component, order)
            row[::-1] = linalg.solve_toeplitz(acf[:-1], acf[1:], check_finite=False)
    paths = np.pad((components - means)[:, -order:], ((0, 0), (0, steps)))
    for t in range(steps):
        paths[:, order + t] = np.vecdot(weights, paths[:, t : order + t])
    return np.asarray(paths[:, order:] + means)


def shift_matrix(eigenvectors: FloatArray) -> FloatArray:
    """What one step in time does to coordinates in the subspace; its eigenvalues are the roots."""
    last, overlap = eigenvectors[:, -1], eigenvectors[:, :-1] @ eigenvectors[:, 1:].T
    return overlap + np.outer(last, last @ overlap) / _slack(eigenvectors)


def _slack(eigenvectors: FloatArray) -> float:
    """1 − ν², where ν² is the verticality coefficient."""
    slack = 1 - float(np.sum(eigenvectors[:, -1] ** 2))
    if slack < 1e-9:
        raise InputError(
            "These components fill the window, so they define no recurrence. Use fewer, or a longer"
            " window."
        )
    return slack
