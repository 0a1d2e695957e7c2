"""From lines of text to rows of cells."""

import csv
import re
from collections.abc import Sequence
from typing import TypeVar

from .aligned import WORD, split_aligned
from .cell_types import cell_type, may_be_data
from .options import CHOICES
from .sources import Rows, check_size

T = TypeVar("T")

# A tab or a semicolon is seldom there by accident; a comma or a space often is.
_BENEFIT_OF_DOUBT = {"\t": 0.23, ";": 0.22, "|": 0.21, ",": 0.2, " ": 0.0}


def split(text: str, separator: str | None, notes: list[str]) -> tuple[Rows, str]:
    """A row of cells for each line, and the separator."""
    check_size(4 * text.count("\n") - 4000)
    lines = text.split("\n")
    sample = [line[:20_000] for line in spread(lines) if may_be_data(line)]
    if separator is None:
        separator = max(_BENEFIT_OF_DOUBT, key=lambda mark: _score(sample, mark))
    if any(len(_cells(line, separator)) > 1 for line in sample):
        notes.append(f"Cells are separated by {CHOICES['separator'][separator]}.")
    if separator == " ":
        return split_aligned(lines, sample), separator
    check_size(text.count(separator))
    if '"' not in text:
        return [tuple(line.split(separator)) for line in lines], separator
    return [_cells(line, separator) for line in lines], separator


def spread(items: Sequence[T], size: int = 60) -> list[T]:
    """About `size` items from all through a sequence."""
    return list(items[:: len(items) // size + 1])


def _cells(line: str, separator: str) -> list[str]:
    """Lines are split one at a time, so that a stray quote cannot swallow the rows after it."""
    if separator == " ":
        return WORD.findall(line)
    if '"' not in line or len(line) > csv.field_size_limit():
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _score(sample: list[str], separator: str) -> float:
    """How much of what holds digits falls into cells that are numbers or dates."""
    score = 0.0
    for line in sample:
        cells = _cells(line, separator)
        with_digits = [cell for cell in cells[:16] if re.search(r"\d", cell)]
        typed = sum(cell_type(cell) != "text" for cell in with_digits)
        if typed:
            score += typed / len(with_digits) + _BENEFIT_OF_DOUBT[separator] * (len(cells) > 1)
    return score
