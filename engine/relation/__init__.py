"""A record against a second one: steps in their relation, coherence and lagged correlation."""

from .alignment import Pair, align, prepare_both
from .attribution import Attribution
from .cross_wavelet import Coherence, coherence
from .lagged import LaggedCorrelation, lagged_correlation
from .references import INDICES, climate_index, neighbours
from .shifts import Relation, relate

__all__ = [
    "INDICES",
    "Attribution",
    "Coherence",
    "LaggedCorrelation",
    "Pair",
    "Relation",
    "align",
    "climate_index",
    "coherence",
    "lagged_correlation",
    "neighbours",
    "prepare_both",
    "relate",
]
