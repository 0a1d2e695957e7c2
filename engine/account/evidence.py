"""How strongly a record speaks for one more term in its level, under every noise model at once.

The level is a constant plus terms, each a step, a line or a ramp. Every fit is by generalised
least squares at the observed times, with the sizes and the noise's variance integrated out.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress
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
    places: np.ndarray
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

    `evidence` is the log marginal likelihood of the level with it. It explains a sum of squares of
    `gain` and leaves one of `left`. `spread` is the weighted square of what the other terms leave
    of its column, and `cosines` says how nearly that is the next term's.
    """

    terms: list[Term]
    evidence: FloatArray
    gain: FloatArray
    left: FloatArray
    spread: FloatArray
    cosines: FloatArray
    freedom: int

    @property
    def t_squared(self) -> FloatArray:
        return self.freedom * self.gain / self.left

    @property
    def error(self) -> FloatArray:
        """The standard error of each term's size."""
        return np.sqrt(self.left / self.freedom / self.spread)

    @cached_property
    def weights(self) -> FloatArray:
        """The probability of each term, given that there is one."""
        joint = self.evidence + EITHER[:, None]
        weights = np.exp(joint - joint.max()).sum(axis=0)
        return weights / weights.sum()

    @cached_property
    def best(self) -> Term:
        return self.terms[int(self.weights.argmax())]

    @property
    def best_evidence(self) -> float:
        """The log marginal likelihood of the level with the best term, over the noise models."""
        return float(np.logaddexp.reduce(self.evidence[:, self.weights.argmax()] + EITHER))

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
        angles = np.arccos(np.minimum(np.abs(self.cosines[noises]), 1))
        crossings = 2 * special.owens_t(z[:, None], np.tan(angles / 2)).sum(axis=1)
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
        self._power = (len(values) - len(self._fixed)) / 2
        # The floor stops rounding error from ranking levels that all fit exactly.
        self._floor = 1e-10 * len(values)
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
        if terms:
            column, size = terms[-1].column(self.times), _USUAL_SIZE[terms[-1].kind]
            return self._with(self._fit(terms[:-1]), column, size)
        residuals = self._noises.precisions @ self.values
        squares = residuals @ self.values + self._floor
        evidence = -self._noises.log_determinants / 2 - self._power * np.log(squares)
        fit = _Fit(evidence, squares, residuals, np.empty((len(squares), 0, len(self.values))))
        for column in self._fixed:
            fit = self._with(fit, column, 1.0)
        return fit

    def _with(self, fit: _Fit, column: FloatArray, usual_size: float) -> _Fit:
        """`fit` with one more column, made orthonormal to its basis by Gram and Schmidt's step."""
        weighted = self._noises.precisions @ column
        weighted -= np.einsum("jq,jqn->jn", fit.basis @ column, fit.basis)
        length = np.sqrt(np.maximum(weighted @ column, 1e-12))
        weighted /= length[:, None]
        residuals = fit.residuals - (weighted @ self.values)[:, None] * weighted
        squares = np.maximum(residuals @ self.values, 0) + self._floor
        return _Fit(
            fit.evidence
            - self._power * np.log(squares / fit.squares)
            - np.log(usual_size * length),
            squares,
            residuals,
            np.concatenate([fit.basis, weighted[:, None]], axis=1),
        )

    def _search(self, kind: Kind, beside: Sequence[Term]) -> Search | None:
        n, candidates = len(self.values), _candidates(*self._key, kind)
        free = np.ones(len(candidates.terms), bool)
        for term in beside:
            if kind == term.kind == "step":
                free &= np.abs(candidates.places - term.at) >= SHORTEST
        if kind == "ramp" and Term("line") in beside:
            # Beside a line, a ramp that ends makes the same bend as one that starts.
            free[: len(free) // 2] = False
        if not free.any() or n < len(beside) + 6:
            return None
        fit, kept = self._fit(beside), slice(None) if free.all() else free
        shared = fit.basis @ candidates.columns
        spreads = np.maximum(candidates.squares - np.einsum("jqm,jqm->jm", shared, shared), 1e-12)
        overlap = candidates.products - np.einsum("jqm,jqm->jm", shared[..., 1:], shared[..., :-1])
        cosines = overlap / np.sqrt(spreads[:, 1:] * spreads[:, :-1])
        spread, freedom = spreads[:, kept], n - len(beside) - len(self._fixed) - 1
        gain = (fit.residuals @ candidates.columns)[:, kept] ** 2 / spread
        left = np.maximum(fit.squares[:, None] - gain, self._floor)
        before = fit.evidence + self._power * np.log(fit.squares) - np.log(_USUAL_SIZE[kind])
        return Search(
            list(compress(candidates.terms, free.tolist())),
            before[:, None] - self._power * np.log(left) - np.log(spread) / 2,
            gain,
            left,
            spread,
            cosines[:, free[1:] & free[:-1]],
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
        np.array([term.at for term in terms]),
        columns,
        np.einsum("jnm,nm->jm", weighted, columns),
        np.einsum("jnm,nm->jm", weighted[..., 1:], columns[:, :-1]),
    )
