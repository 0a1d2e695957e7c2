"""One reader for station files as they come.

bytes → `sources` → rows of text (`splitting`) → a table with a header (`table`) → its time
(`time_columns`) and its series (`layouts`, `values`) → a regular frame (`regular`, `naming`).
"""

from .options import NeedsChoice, Options
from .reader import Reading, read

__all__ = ["NeedsChoice", "Options", "Reading", "read"]
