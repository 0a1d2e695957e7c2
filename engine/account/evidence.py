"""How strongly a record speaks for one more term in its level, under every noise model at once.

The level is a constant plus terms, each a step, a line or a ramp. Every fit is by generalised
least squares at the observed times, with the sizes and the noise's variance integrated out.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from ..inputs.series import FloatArray
from .noise import EITHER, SHORT, Noises, noises_at

Kind = Literal["step", "line", "ramp"]

SHORTEST = 5
"""The fewest values on either side of a step."""
_IS_SHORT = np.isfinite(SHORT)
# The change that each kind of term is expected to make, in standard deviations of the noise.
_USUAL_SIZE: dict[Kind, float] = {"step": 2.0, "line": 3.0, "ramp": 3.0}


class Term(NamedTuple):
    """A `"step"` whose first new value is number `at`, a `"line"`, or a `"ramp"` that starts
    there, or that `ends` there.
    """

    kind: Kind
    at: int = 0
    ends: bool = False

    def column(self, times: FloatArray) -> FloatArray:
        """The term at increasing `times`, rising by 1 in all."""
        if self.kind == "step":
            return (np.arange(len(times)) >= self.at).astype(float)
        path = (
            times
            if self.kind == "line"
            else (np.minimum if self.ends else np.maximum)(times, times[self.at])
        )
        return (path - path[0]) / (path[-1] - path[0])


class _Candidates(NamedTuple):
    """All terms of one kind as `columns`, with each one's weighted square and its weighted
    product with the next, by noise model.
    """

    terms: list[Term]
    columns: FloatArray
    squares: FloatArray
    products: FloatArray


class _Fit(NamedTuple):
    """By noise model: the log evidence, the residual sum of squares, the weighted residuals, and a
    weighted orthonormal basis of the terms.
    """

    evidence: FloatArray
    squares: FloatArray
    residuals: FloatArray
    basis: FloatArray


@dataclass(frozen=True, eq=False)
class Search:
    """Each of the `terms` tried as one more, with a row for each noise model.

    `t_squared` is its squared t statistic, `evidence` the log marginal likelihood of the level
    with it, `error` the standard error of its size, and `angles` how far it lies from the next.
    """

    terms: list[Term]
    t_squared: FloatArray
    evidence: FloatArray
    error: FloatArray
    angles: FloatArray
    freedom: int

    @cached_property
    def weights(self) -> FloatArray:
        """The probability of each term, given that there is one."""
        joint = self.evidence + EITHER[:, None]
        weights = np.exp(joint - joint.max()).sum(axis=0)
        return weights / weights.sum()

    @property
    def best(self) -> Term:
        return self.terms[int(self.weights.argmax())]

    @property
    def cost(self) -> float:
        """The log evidence that the best term gives up for having been picked from so many."""
        return float(np.log(self.weights.max() * len(self.terms)))

    @property
    def interval(self) -> tuple[int, int]:
        """The first and last place of the central 95% of the terms' probability."""
        places = np.array([term.at for term in self.terms])
        order = np.argsort(places, kind="stable")
        low, high = places[order][np.searchsorted(np.cumsum(self.weights[order]), [0.025, 0.975])]
        return min(int(low), self.best.at), max(int(high), self.best.at)

    @cached_property
    def pvalue(self) -> float:
        """How often short memory alone gives as strong a term anywhere in the record."""
        t = np.sqrt(self.t_squared[_IS_SHORT].max(axis=1))
        return float(self.noise_weights[_IS_SHORT] @ self.chance_of(t, _IS_SHORT))

    @cached_property
    def noise_weights(self) -> FloatArray:
        """The probability of each model of short memory, going by what the term leaves."""
        joint = np.logaddexp.reduce(self.evidence, axis=1) + SHORT
        return np.exp(joint - np.logaddexp.reduce(joint))

    def chance_of(self, t: FloatArray, noises: np.ndarray | int) -> FloatArray:
        """Worsley's (1982) bound on the chance that some |t| passes `t`, under those `noises`."""
        tail = special.stdtr(self.freedom, -t)
        z = -special.ndtri(np.maximum(tail, 1e-300))
        crossings = 2 * special.owens_t(z[:, None], np.tan(self.angles[noises] / 2)).sum(axis=1)
        return np.minimum(2 * (tail + crossings), 1)


class Evidence:
    """The searches of one record: standardised `values` at `times`, which lie at `positions`.

    Every fit has a constant, and the standardised values of any `reference`.
    """

    def __init__(
        self,
        values: FloatArray,
        times: FloatArray,
        positions: np.ndarray,
        reference: FloatArray | None = None,
    ) -> None:
        self.values, self.times = values, times
        self._fixed = [np.ones(len(values))] + ([] if reference is None else [reference])
        self._key = tuple(positions.tolist()), tuple((times - times[0]).round(9).tolist())
        self._noises: Noises = noises_at(self._key[0])
        self._weighted = self._noises.precisions @ values
        self._fits: dict[frozenset[Term], _Fit] = {}
        self._searches: dict[tuple[frozenset[Term], Kind], Search | None] = {}

    def of(self, terms: Sequence[Term], prior: FloatArray = EITHER) -> float:
        """The log marginal likelihood of a level with just these terms, over the noise models."""
        return float(np.logaddexp.reduce(self._fit(terms).evidence + prior))

    def search(self, kind: Kind, beside: Sequence[Term]) -> Search | None:
        """Try every term of this kind `beside` the others; None if there is no room for one."""
        if (key := (frozenset(beside), kind)) not in self._searches:
            self._searches[key] = self._search(kind, beside)
        return self._searches[key]

    def _fit(self, terms: Sequence[Term]) -> _Fit:
        if (key := frozenset(terms)) not in self._fits:
            self._fits[key] = self._fitted(terms)
        return self._fits[key]

    def _fitted(self, terms: Sequence[Term]) -> _Fit:
        n = len(self.values)
        design = np.column_stack([*self._fixed, *(term.column(self.times) for term in terms)])
        weighted = self._noises.precisions @ design
        factor = np.linalg.cholesky(design.T @ weighted)
        basis = np.linalg.solve(factor, weighted.transpose(0, 2, 1))
        residuals = self._weighted - np.einsum("jq,jqn->jn", basis @ self.values, basis)
        # The floor stops rounding error from ranking levels that all fit exactly.
        squares = np.maximum(residuals @ self.values, 0) + 1e-10 * n
        evidence = (
            -self._noises.log_determinants / 2
            - np.log(np.diagonal(factor, axis1=1, axis2=2)).sum(axis=1)
            - (n - len(self._fixed)) / 2 * np.log(squares)
            - sum(np.log(_USUAL_SIZE[term.kind]) for term in terms)
        )
        return _Fit(evidence, squares, residuals, basis)

    def _search(self, kind: Kind, beside: Sequence[Term]) -> Search | None:
        n, candidates = len(self.values), _candidates(*self._key, kind)
        places = np.array([term.at for term in candidates.terms])
        free = np.ones(len(places), bool)
        for term in beside:
            if kind == term.kind == "step":
                free &= np.abs(places - term.at) >= SHORTEST
        if kind == "ramp" and Term("line") in beside:
            # Beside a line, a ramp that ends makes the same bend as one that starts.
            free &= ~np.array([term.ends for term in candidates.terms], bool)
        if not free.any() or n < len(beside) + 6:
            return None
        evidence, squares, residuals, basis = self._fit(beside)
        shared = basis @ candidates.columns
        spread = np.maximum(candidates.squares - np.sum(shared**2, axis=1), 1e-12)
        overlap = candidates.products - np.sum(shared[..., 1:] * shared[..., :-1], axis=1)
        cosines = np.abs(overlap) / np.sqrt(spread[:, 1:] * spread[:, :-1])
        gain = ((residuals @ candidates.columns) ** 2 / spread)[:, free]
        spread, freedom = spread[:, free], n - len(beside) - len(self._fixed) - 1
        left = np.maximum(squares[:, None] - gain, 1e-10 * n)
        return Search(
            [term for term, kept in zip(candidates.terms, free, strict=True) if kept],
            freedom * gain / left,
            evidence[:, None]
            - (n - len(self._fixed)) / 2 * np.log(left / squares[:, None])
            - np.log(_USUAL_SIZE[kind] * np.sqrt(spread)),
            np.sqrt(left / freedom / spread),
            np.arccos(np.minimum(cosines, 1))[:, free[1:] & free[:-1]],
            freedom,
        )


@lru_cache(maxsize=12)
def _candidates(positions: tuple[int, ...], times: tuple[float, ...], kind: Kind) -> _Candidates:
    n = len(times)
    if kind == "step":
        terms = [Term(kind, at) for at in range(SHORTEST, n - SHORTEST + 1)]
    elif kind == "line":
        terms = [Term(kind)]
    else:
        # A ramp shorter than this is a step, and one nearly as long as the record is a line.
        margin = max(SHORTEST, n // 7)
        terms = [Term(kind, at, ends) for ends in (True, False) for at in range(margin, n - margin)]
    columns = np.array([term.column(np.array(times)) for term in terms]).reshape(-1, n).T
    weighted = noises_at(positions).precisions @ columns
    return _Candidates(
        terms,
        columns,
        np.einsum("jnm,nm->jm", weighted, columns),
        np.einsum("jnm,nm->jm", weighted[..., 1:], columns[:, :-1]),
    )
