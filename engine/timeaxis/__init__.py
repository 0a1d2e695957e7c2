"""What an index says about time: its step, its gaps, and how to continue and print it.

A dated index (`DatetimeIndex` or `PeriodIndex`) measures time in years. A numeric index
measures it in its own values, called steps. Any other index counts rows.

The index alone carries all of this, so a series keeps its step and calendar through any slicing.
"""

from .axis import (
    dates,
    future_index,
    gap_starts,
    is_dated,
    is_even,
    label_text,
    labels_at,
    positions,
    standard_dates,
    step_of,
    time_unit,
    times,
)
from .conversion import as_time
from .steps import MONTH_NAMES, STEPS, Step

__all__ = [
    "MONTH_NAMES",
    "STEPS",
    "Step",
    "as_time",
    "dates",
    "future_index",
    "gap_starts",
    "is_dated",
    "is_even",
    "label_text",
    "labels_at",
    "positions",
    "standard_dates",
    "step_of",
    "time_unit",
    "times",
]
