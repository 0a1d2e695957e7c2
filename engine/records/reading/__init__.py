"""One reader for station files as they come.

bytes (`sources`, `archives`) → rows of text (`splitting`, `workbooks`, `formats`, `reshaping`) → a
table with a header (`table`, `agencies`) → its time (`time_columns`) and its series (`layouts`,
`values`, `meaning`) → a regular frame (`regular`, `naming`, `merging`).
"""

from .options import NeedsChoice, Options
from .reader import Reading, read

__all__ = ["NeedsChoice", "Options", "Reading", "read"]
