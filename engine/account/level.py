"""Does the record's level move by steps, by a trend, by both or not at all?"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..inputs.series import FloatArray, is_constant
from ..stats.persistence import normal_scores, standardised
from .blocks import Blocks
from .evidence import SHORTEST, Evidence, Term
from .regression import regress
from .shapes import Verdict, compete, hidden_step

MOST_VALUES = 256


class Level(NamedTuple):
    """The `terms` that were found, by row. `close_call` and `pvalue` are as in `Winner`. Where
    there are none, `hidden` is the size of a step that would have been found four times in five.
    """

    terms: dict[Term, Verdict]
    close_call: bool = False
    hidden: float | None = None
    pvalue: float = 1.0


def find_level(
    values: FloatArray,
    times: FloatArray,
    positions: np.ndarray,
    alpha: float,
    *,
    steps: bool = True,
    trend: bool = True,
    cycles: int = 0,
    reference: FloatArray | None = None,
) -> Level:
    """Let the shapes that are allowed compete for `values`, which are free of so many `cycles`.

    Every shape is fitted beside any `reference`. A long record is taken as block means.
    """
    blocks = Blocks.of(positions, MOST_VALUES)
    known = None if reference is None else standardised(blocks.means(reference))
    if reference is not None:
        # Outliers are judged on what the reference leaves. Every fit then refits its share.
        step = best_step(values, times, [], reference=reference).column(times)
        values = values - regress(values, [reference, step]).sizes[0] * reference
    means = blocks.means(values)
    if not (steps or trend) or is_constant(means):
        return Level({})
    evidence = Evidence(standardised(_tamed(means)), blocks.means(times), blocks.positions, known)
    winner = compete(evidence, alpha, steps=steps, trend=trend, cycles=cycles)
    if not winner.terms:
        hidden = hidden_step(evidence, alpha) * float(means.std())
        return Level({}, hidden=hidden, pvalue=winner.pvalue)

    terms = [term._replace(at=int(blocks.starts[term.at])) for term in winner.terms]
    found = {}
    for k, verdict in enumerate(winner.terms.values()):
        earliest, latest = blocks.starts[list(verdict.interval)].tolist()
        if terms[k].kind == "step" and blocks.size > 1:
            earliest, latest = max(earliest - blocks.size + 1, 1), latest + blocks.size - 1
            at, others = terms[k].at, terms[:k] + terms[k + 1 :]
            near = np.arange(max(at - blocks.size, 1), min(at + blocks.size + 1, len(values)))
            terms[k] = best_step(values, times, others, near)
        at = terms[k].at
        interval = min(earliest, at), min(max(latest, at), len(values) - 1)
        found[terms[k]] = verdict._replace(interval=interval)
    return Level(found, winner.close_call, pvalue=winner.pvalue)


def best_step(
    values: FloatArray,
    times: FloatArray,
    beside: Sequence[Term],
    rows: np.ndarray | None = None,
    reference: FloatArray | None = None,
) -> Term:
    """The step, at one of `rows`, that ordinary least squares would add `beside` other terms."""
    n = len(values)
    rows = np.arange(SHORTEST, n - SHORTEST + 1) if rows is None else rows
    columns = [np.ones(n), *(term.column(times) for term in beside)]
    columns += [] if reference is None else [standardised(reference)]
    basis = np.linalg.qr(np.column_stack(columns))[0]
    residuals = values - basis @ (basis.T @ values)
    spread = rows - np.sum(np.cumsum(basis, axis=0)[rows - 1] ** 2, axis=1)
    gains = np.cumsum(residuals)[rows - 1] ** 2 / np.maximum(spread, 1e-9)
    return Term("step", int(rows[gains.argmax()]))


def _tamed(values: FloatArray) -> FloatArray:
    """The values made fit for normal models, in which one flood would pass for a step.

    Skewed noise gives way to its normal scores; a smooth record keeps its shape. Spikes are then
    cut back to three standard deviations from the running median.
    """
    z, n = standardised(values), len(values)
    if abs(np.mean(z**3)) > max(0.5, 3 / np.sqrt(n)) and z[1:] @ z[:-1] < 0.6 * n:
        z = normal_scores(z)
    # Three quarters of the differences between normal values lie within 1.627 σ.
    reach = 3 * np.quantile(np.abs(np.diff(z)), 0.75) / 1.627
    median = np.sort(sliding_window_view(np.concatenate([z[2:0:-1], z, z[-2:-4:-1]]), 5))[:, 2]
    return median + np.clip(z - median, -reach, reach) if reach > 1e-9 else z
