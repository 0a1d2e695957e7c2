"""One account of a record: its steps, trend and cycles, and how long its memory is.

Everything here uses the observed values at their true times. A step or trend is *likely* when it
stands against short memory, and *firm* when it also stands against long-term persistence.
"""

from .long_memory import Hurst, hurst
from .parts import Parts, Trend
from .separation import separate

__all__ = ["Hurst", "Parts", "Trend", "hurst", "separate"]
