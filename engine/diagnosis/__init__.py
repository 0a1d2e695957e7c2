"""A station's diagnosis: the methods together, each allowing for what the others found."""

from .result import Diagnosis, diagnose
from .statements import Statement

__all__ = ["Diagnosis", "Statement", "diagnose"]
