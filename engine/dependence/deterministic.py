"""Released names of `engine.account`, where the search for the deterministic parts is."""

from ..account.parts import PART_NAMES, Parts, variance_shares
from ..account.separation import separate

__all__ = ["PART_NAMES", "Parts", "separate", "variance_shares"]
