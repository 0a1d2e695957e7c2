"""Splitting a record into step, trend, cycles, dependence and noise."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from .. import phrases
from ..dependence import Dependence, Parts, examine, select_order, separate
from ..dependence.deterministic import PART_NAMES, variance_shares
from ..progress import Progress
from ..series import SeriesLike, complete
from . import statements as say
from .statements import Statement

# Five questions are asked of one record, so each is tested well below the usual 5%.
ALPHA = 0.02
_HIGHEST_ORDER = 10


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """`parts` are the deterministic ones, and `dependence` is that of what they leave (None if
    they leave nothing). The forecast test takes longest, and runs when first asked for.
    """

    parts: Parts
    dependence: Dependence | None
    unit: str
    filled: pd.Series | None

    caveats = (
        (
            "Each question is tested at the 2% level, so about one record of pure noise in ten"
            " still gets a finding."
        ),
        (
            "Nothing found means no evidence in this record, not proof of absence. A finding does"
            " not name its cause."
        ),
    )

    @cached_property
    def components(self) -> pd.DataFrame:
        """The parts found, then the noise. With the mean they add up to the record."""
        table = self.parts.components.rename(columns=PART_NAMES)
        if self.dependence is not None and any(self.dependence.order):
            table["Dependence"] = self.dependence.fit.dependent
        return table.assign(Noise=self.parts.remainder - table.get("Dependence", 0))

    @property
    def shares(self) -> pd.Series:
        """Each component's share of the variance; they sum to 1."""
        return variance_shares(self.parts.series, self.components)

    @cached_property
    def structure(self) -> list[Statement]:
        """The statements on change, trend, cycles and memory."""
        return [
            say.change(self.parts, self.unit),
            say.trend(self.parts, self.unit),
            say.cycles(self.parts, self.unit),
            say.memory(self.parts, self.dependence),
        ]

    @cached_property
    def predictability(self) -> Statement:
        return self.test_forecasts()

    def test_forecasts(self, progress: Progress | None = None) -> Statement:
        """`predictability`, worked out afresh with a report of progress."""
        return say.predictability(self.parts.series, self.filled, progress)

    @property
    def statements(self) -> list[Statement]:
        return [*self.structure, self.predictability]

    @property
    def found(self) -> set[str]:
        """Which of `"step"`, `"trend"`, `"cycles"`, `"memory"` and `"forecast"` were found."""
        return {statement.topic for statement in self.statements if statement.found}

    def finding(self) -> str:
        shares = self.shares
        if len(shares) == 1:
            return "Nothing found: the record behaves like independent noise about a constant mean."
        parts = [f"{name.lower()} ({share:.0%})" for name, share in shares.items()]
        return f"The record's variance divides into {phrases.listing(parts)}."

    def __str__(self) -> str:
        return "\n".join([self.finding(), *(f"{s.question} {s.answer}" for s in self.statements)])


def diagnose(
    x: SeriesLike,
    *,
    unit: str = "",
    filled: pd.Series | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Diagnosis:
    """Did `x` change, has it a trend, cycles or memory, and can it be forecast?

    Steps and trends compete for the same variance, and memory is measured on what they and the
    cycles leave, so that one feature is not reported three times. Yearly values serve best.
    Values marked as `filled` are kept out of the forecast test.
    """
    series = complete(x, "A diagnosis", minimum=15)
    parts = separate(series, alpha=ALPHA, seed=seed, progress=progress)
    dependence = None
    if parts.remainder.any():
        selection = select_order(
            parts.remainder, max_order=min(len(parts.series) // 5, _HIGHEST_ORDER)
        )
        dependence = examine(selection, alpha=ALPHA)
    return Diagnosis(parts, dependence, unit, filled)
