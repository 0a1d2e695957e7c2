"""What all results share: they print as their finding, and show as a small table in Jupyter."""

import html
import inspect
from abc import ABC, abstractmethod
from typing import Any, ClassVar

import pandas as pd

from . import phrases
from .tables import readable

_ROWS = 12


class Result(ABC):
    """A result made from a station keeps the prepared series as its `source`."""

    source: ClassVar[Any] = None

    @abstractmethod
    def finding(self) -> str:
        """The answer, in a sentence or two."""

    def glance(self) -> pd.DataFrame:
        """The table that a notebook shows under the finding."""
        table = getattr(self, "table", pd.DataFrame)
        return table() if callable(table) else table

    def __repr__(self) -> str:
        if self.source is None:
            return self.finding()
        takes_unit = "unit" in inspect.signature(self.finding).parameters
        finding = self.finding(*[self.source.unit] if takes_unit else [])
        return phrases.joined(finding, f"From {self.source.description}.", self.source.gap_note)

    def _repr_html_(self) -> str:
        table, paragraph = self.glance(), f"<p>{html.escape(repr(self))}</p>"
        if table.empty:
            return paragraph
        shown = readable(table.iloc[:_ROWS, :_ROWS])
        numbered = isinstance(shown.index, pd.RangeIndex)
        more = f"<p>The first {_ROWS} of {len(table):,} rows.</p>" if len(table) > _ROWS else ""
        cells = shown.to_html(
            index=not numbered, na_rep="–", float_format="{:.4g}".format, border=0
        )
        return f"{paragraph}{cells}{more}"
