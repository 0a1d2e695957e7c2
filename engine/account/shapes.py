"""Which shape the level has: constant, trend, bend and steps compete for the same record."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from .evidence import Evidence, Kind, Search, Term
from .noise import LONG

_MOST_STEPS = 6
_LINE = Term("line")
# Each kind of term's share of the significance level, and its log prior odds against a step. The
# odds make up for the many dates among which a step's evidence is divided.
STEP_SHARE = 0.55
_SHARES: dict[Kind, float] = {"step": STEP_SHARE, "line": 0.35, "ramp": 0.1}
_ODDS: dict[Kind, float] = {"step": 0.0, "line": -2.0, "ramp": -1.3}
_FURTHER_STEP = -1.5
# Two shapes whose log evidence differs by less than this fit about equally well.
_CLOSE = 2.0


class Shape(NamedTuple):
    """Each term with the search that found it beside the others, and their joint log evidence."""

    searches: dict[Term, Search]
    evidence: float

    @property
    def has_step(self) -> bool:
        return any(term.kind == "step" for term in self.searches)

    @property
    def pvalue(self) -> float:
        """That of the weakest term, allowing for the other kinds that were tried."""
        return max(search.pvalue / _SHARES[term.kind] for term, search in self.searches.items())

    @property
    def score(self) -> float:
        kinds = [term.kind for term in self.searches]
        further = max(kinds.count("step") - 1, 0)
        return self.evidence + sum(_ODDS[kind] for kind in kinds) + further * _FURTHER_STEP


class Verdict(NamedTuple):
    """A term's p under short memory, whether it is `firm`, and the places of its 95% interval."""

    pvalue: float
    firm: bool
    interval: tuple[int, int]


class Winner(NamedTuple):
    """`close_call` says that a trend fits nearly as well as the winning steps, or the reverse.

    `pvalue` is the least level at which any shape would stand.
    """

    terms: dict[Term, Verdict]
    close_call: bool = False
    pvalue: float = 1.0


def compete(
    evidence: Evidence, alpha: float, *, steps: bool, trend: bool, cycles: int = 0
) -> Winner:
    """The shape with most evidence, among those that stand against short memory at `alpha`.

    Once any single term shows that the level moved, all single terms may say how. In a shape of
    several terms each must stand beside the others, at a third of the level. `cycles` counts
    those that were taken out of the record first.
    """
    shapes = [shape for shape in _shapes(evidence, steps, trend) if shape is not None]
    single = [shape for shape in shapes if len(shape.searches) == 1]
    first = min(single, key=lambda shape: shape.pvalue, default=None)
    standing = single if first is not None and first.pvalue < alpha else []
    several = [
        shape
        for shape in shapes
        if len(shape.searches) > 1 and shape.evidence > evidence.of([]) + _CLOSE
    ]
    standing += [shape for shape in several if shape.pvalue < alpha / 3]
    pvalue = min([1.0, *(s.pvalue for s in single), *(3 * s.pvalue for s in several)])
    if first is None or not standing:
        return Winner({}, pvalue=pvalue)
    best = max(standing, key=lambda shape: shape.score)
    if [term.kind for term in best.searches] == ["ramp"]:
        # A bend is named only where a straight line is clearly worse.
        lines = (s for s in standing if list(s.searches) == [_LINE])
        best = next((line for line in lines if line.evidence > best.evidence - _CLOSE), best)
    # A single term that only describes the change carries the p of the one that showed it.
    shown_by = best if best.pvalue < alpha else first
    verdicts = {
        term: Verdict(proof.pvalue, _is_firm(evidence, best, term, cycles), search.interval)
        for (term, search), proof in zip(
            best.searches.items(), shown_by.searches.values(), strict=True
        )
    }
    # The prior odds favour steps, and must not hide a trend that the values alone would prefer.
    measure = attrgetter("evidence" if best.has_step else "score")
    rivals = [measure(shape) for shape in standing if shape.has_step != best.has_step]
    return Winner(verdicts, max(rivals, default=-np.inf) > measure(best) - _CLOSE, pvalue)


def hidden_step(evidence: Evidence, alpha: float) -> float:
    """The size of a step in mid-record that would be found four times in five."""
    search = evidence.search("step", [])
    if search is None:
        return np.inf
    trials = np.arange(2, 6, 0.25)
    chances = search.chance_of(trials, 0)
    critical = np.interp(-np.log(alpha * _SHARES["step"]), -np.log(chances), trials)
    error = np.sqrt(search.noise_weights @ search.error[:, len(search.terms) // 2] ** 2)
    return float((critical + 0.84) * error)


def _is_firm(evidence: Evidence, shape: Shape, term: Term, cycles: int) -> bool:
    """Whether long-term persistence in place of the term, or of the whole shape, fits worse.

    The least log Bayes factor was set by simulation, to hold false alarms on persistent noise under
    10%. Short records need more, as persistent noise can pass for white there. So does each further
    term or cycle, as a few of them can be fitted to almost any wandering.
    """
    least = max(0.3, 1.2 - 1.25 * np.log(len(evidence.values) / 30))
    others = [other for other in shape.searches if other != term]
    gain = evidence.of(list(shape.searches)) - shape.searches[term].cost - evidence.of(others, LONG)
    whole = shape.evidence - evidence.of([], LONG) - _CLOSE * (len(others) + cycles)
    return bool(min(gain, whole) > least)


def _shapes(evidence: Evidence, steps: bool, trend: bool) -> Iterator[Shape | None]:
    if trend:
        line, ramp = _extended(evidence, [], "line"), _extended(evidence, [], "ramp")
        trends = [line, ramp, _extended(evidence, [_LINE], "ramp")]
        yield from trends
        if steps:
            yield _extended(evidence, [_LINE], "step")
            best = max(filter(None, trends), key=lambda shape: shape.score, default=None)
            if best is not None and best is not line:
                yield _extended(evidence, list(best.searches), "step")
    terms: list[Term] = []
    most = -np.inf
    while steps and len(terms) < _MOST_STEPS and (shape := _extended(evidence, terms, "step")):
        if shape.evidence < most:
            break
        yield shape
        terms, most = list(shape.searches), shape.evidence


def _extended(evidence: Evidence, terms: Sequence[Term], kind: Kind) -> Shape | None:
    """`terms` and the best further one of this kind, each then placed again beside the others."""
    if (added := evidence.search(kind, terms)) is None:
        return None
    placed = [*terms, added.best]
    searches: dict[Term, Search] = {}
    for _ in range(3):
        before, searches = list(placed), {}
        for k, term in enumerate(placed):
            if (search := evidence.search(term.kind, placed[:k] + placed[k + 1 :])) is None:
                return None
            placed[k] = search.best
            searches[search.best] = search
        if placed == before:
            break
    costs = sum(search.cost for search in searches.values())
    return Shape(searches, searches[placed[-1]].best_evidence - costs)
