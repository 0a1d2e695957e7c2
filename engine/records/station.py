"""A station: one series, with what a reader needs to know about it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import pandas as pd

from .. import timeaxis
from ..errors import require_choice
from ..series import on_grid

Kind = Literal["precipitation", "flow", "volume", "level", "temperature", "other"]

KINDS: dict[Kind, str] = {
    "precipitation": "Precipitation",
    "flow": "Flow",
    "volume": "Volume",
    "level": "Level",
    "temperature": "Temperature",
    "other": "Value",
}


@dataclass(frozen=True, eq=False)
class Station:
    """A dated `series`, put on a regular grid with NaN in its gaps."""

    series: pd.Series
    name: str = "Station"
    unit: str = ""
    kind: Kind = "other"
    credit: str = ""

    def __post_init__(self) -> None:
        require_choice("kind of variable", self.kind, KINDS)
        object.__setattr__(self, "series", on_grid(self.series))

    @cached_property
    def step(self) -> timeaxis.Step:
        return timeaxis.step_of(self.series.index)

    @property
    def nonnegative(self) -> bool | None:
        """False where the variable can be negative; None leaves it to the record to show."""
        return False if self.kind in ("level", "temperature") else None

    @property
    def default_how(self) -> str:
        """Amounts add up over a longer period; rates and states are averaged."""
        return "sum" if self.kind in ("precipitation", "volume") else "mean"
