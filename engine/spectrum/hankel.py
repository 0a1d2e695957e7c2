"""Linear algebra on a trajectory matrix, without ever forming it."""

import numpy as np
from scipy import fft, linalg

from ..series import FloatArray

_LARGEST_DENSE = 700


def leading_triples(values: FloatArray, window: int, count: int) -> tuple[FloatArray, FloatArray]:
    """The leading eigenvectors U and the principal components σV, one to a row."""
    n, short = len(values), min(window, len(values) - window + 1)
    size = fft.next_fast_len(n, real=True)
    scale = np.abs(values).max()
    spectrum = fft.rfft(values / scale, size)

    def project(vectors: FloatArray) -> FloatArray:
        """The trajectory matrix, or its transpose, times each vector, as a correlation."""
        return fft.irfft(spectrum * fft.rfft(vectors, size).conj(), size)[
            ..., : n - vectors.shape[-1] + 1
        ]

    if short <= _LARGEST_DENSE or count > short // 4:
        gram = _lag_products(values / scale, project(values[: n - short + 1] / scale))
        vectors = linalg.eigh(
            gram, lower=False, subset_by_index=(short - count, short - 1), check_finite=False
        )[1].T
    else:
        from scipy.sparse.linalg import LinearOperator, eigsh

        operator = LinearOperator(
            (short, short), lambda v: project(project(v.ravel())), dtype=float
        )
        vectors = eigsh(operator, count, v0=np.random.default_rng(0).normal(size=short), tol=1e-11)[
            1
        ].T
    vectors = vectors * np.where(vectors.sum(axis=1) < 0, -1, 1)[:, None]
    projections = project(vectors) * scale
    sigma = np.linalg.norm(projections, axis=1)
    order = np.argsort(-sigma, kind="stable")
    vectors, projections, sigma = vectors[order], projections[order], sigma[order, None]
    if short == window:
        return vectors, projections
    return projections / np.where(sigma > 0, sigma, 1), vectors * sigma


def diagonal_averages(left: FloatArray, right: FloatArray) -> FloatArray:
    """For each pair of rows, the series whose trajectory matrix is nearest their outer product."""
    n = left.shape[1] + right.shape[1] - 1
    size = fft.next_fast_len(n, real=True)
    return fft.irfft(fft.rfft(left, size) * fft.rfft(right, size), size)[:, :n] / weights(
        n, left.shape[1]
    )


def weights(n: int, window: int) -> FloatArray:
    """How often each value stands in the trajectory matrix: min(k, L, K, N − k + 1)."""
    k = np.arange(1.0, n + 1)
    return np.minimum(np.minimum(k, k[::-1]), min(window, n - window + 1))


def _lag_products(values: FloatArray, first_row: FloatArray) -> FloatArray:
    """The upper triangle of XXᵀ: each row is the one above, less one product and plus another."""
    size = len(first_row)
    head, tail = values[: size - 1], values[len(values) - size + 1 :]
    gram = np.zeros((size, size))
    gram[0] = first_row
    for i in range(size - 1):
        gram[i + 1, i + 1 :] = gram[i, i:-1] - head[i] * head[i:] + tail[i] * tail[i:]
    return gram
