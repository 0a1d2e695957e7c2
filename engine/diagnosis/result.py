"""Splitting a record into step, trend, cycles, dependence and noise."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from .. import phrases, timeaxis
from ..account import Hurst, Parts, hurst, sentences, separate
from ..account.parts import PART_NAMES, variance_shares
from ..account.separation import ALPHA as LEVEL_ALPHA
from ..account.separation import RHYTHM_SHARE
from ..dependence import Dependence, examine, select_order
from ..progress import Progress
from ..records.gaps import measured
from ..records.preparation import Prepared, prepare, suitable_step
from ..records.station import Station
from ..series import SeriesLike, as_series, observed
from . import statements as say
from .statements import Statement

ALPHA = RHYTHM_SHARE * LEVEL_ALPHA
"""The level of the tests for cycles and for memory."""
_HIGHEST_ORDER = 10


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """`parts` are the deterministic ones, and `dependence` is that of what they leave (None if
    they leave nothing). Both know only the observed values. The forecast test takes longest, and
    runs when first asked for; it does not score the values marked as `filled`.
    """

    parts: Parts
    dependence: Dependence | None
    unit: str
    filled: pd.Series | None
    quantity: str = ""
    relative: bool = True

    caveats = (
        (
            "A step or trend is likely when it stands against short memory, and firm when it also"
            " stands against long-term persistence."
        ),
        "Five questions are asked, so about one record of pure noise in ten still gets a finding.",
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
            table["Dependence"] = self.dependence.fit.dependent.to_numpy()
        return table.assign(Noise=self.parts.remainder - table.get("Dependence", 0))

    @property
    def shares(self) -> pd.Series:
        """Each component's share of the variance; they sum to 1."""
        return variance_shares(self.parts.series, self.components)

    @cached_property
    def hurst(self) -> Hurst | None:
        """Long-term persistence about the cycles and the firm changes; None if they leave nothing.

        A change that is only likely stays in, as persistence may be just what made it.
        """
        parts, rest = self.parts, self.parts.remainder
        if not rest.any():
            return None
        if parts.trend is not None and not parts.trend.firm:
            rest = rest + parts.components["trend"]
        for step in parts.steps[~parts.steps["firm"]].itertuples():
            rest = rest + step.size * (np.arange(len(rest)) >= rest.index.get_loc(step.changepoint))
        return hurst(rest)

    @cached_property
    def structure(self) -> list[Statement]:
        """The statements on change, trend, cycles and memory."""
        return [
            say.change(self.parts, self.unit, self.relative),
            say.trend(self.parts, self.unit),
            say.cycles(self.parts, self.unit),
            say.memory(self.parts, self.dependence, self.hurst),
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

    @property
    def firm(self) -> set[str]:
        """Which of `"step"` and `"trend"` also stand against long-term persistence."""
        return {statement.topic for statement in self.structure if statement.grade == "firm"}

    def finding(self) -> str:
        """What changed, when and by how much; or how large a change could have been missed."""
        wording = sentences.Wording(self.unit, self.quantity, self.relative)
        long = self.hurst is not None and self.hurst.is_long
        names = {"cycles": "a cycle", "memory": "long memory" if long else "memory"}
        also = phrases.listing(
            names[s.topic] for s in self.structure if s.found and s.topic in names
        )
        if changed := sentences.headline(self.parts, wording):
            return phrases.joined(changed, also and f"The record also has {also}.")
        return phrases.joined(
            f"No step or trend stands out, but the record has {also}."
            if also
            else "Nothing found: no step, trend, cycle or memory stands out from chance.",
            sentences.hidden_change(self.parts, wording),
        )

    def __str__(self) -> str:
        return "\n".join([self.finding(), *(f"{s.question} {s.answer}" for s in self.statements)])


def diagnose(
    x: SeriesLike | Station | Prepared,
    *,
    unit: str = "",
    filled: pd.Series | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Diagnosis:
    """Did `x` change, has it a trend, cycles or memory, and can it be forecast?

    Steps and trends compete for the same variance, and memory is measured on what they and the
    cycles leave, so that one feature is not reported three times. Yearly values serve best.
    Gaps keep their length, and values marked as `filled` count as gaps.

    A `Station` is first prepared as the dashboard would, by years if it has enough of them.
    """
    if isinstance(x, Station):
        x = prepare(x, step=suitable_step(x, "year"), gaps="auto", use="tests")
    quantity, relative = "", True
    if isinstance(x, Prepared):
        unit, quantity, relative = unit or x.unit, x.quantity, x.relative
        # Periods that miss a little are tested, and are scored too only if there is little else.
        x, filled = measured(x.series, x.estimated), x.filled if x.filled.mean() < 1 / 3 else None
    else:
        x = measured(as_series(x), filled)
    series = observed(x, "A diagnosis", minimum=10)
    parts = separate(series, seed=seed, progress=progress)
    return Diagnosis(parts, _dependence(parts.remainder), unit, filled, quantity, relative)


def _dependence(remainder: pd.Series) -> Dependence | None:
    """The CCIC procedure. Closing up gaps can weaken a dependence, but never makes one."""
    if not remainder.any():
        return None
    if timeaxis.positions(remainder.index)[-1] >= len(remainder):
        remainder = remainder.reset_index(drop=True)
    selection = select_order(remainder, max_order=min(len(remainder) // 5, _HIGHEST_ORDER))
    dependence = examine(selection, alpha=ALPHA)
    # Chance can fail the test of independence at far lags that no fitted model then uses.
    return dependence if dependence.fit.pvalue < LEVEL_ALPHA else examine(selection, order=(0, 0))
