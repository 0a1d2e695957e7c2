"""A table's cells as a journal prints them: rounded, and with one number of decimals a column."""

import math
import re
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd

from ..inputs.errors import InputError
from ..text.phrases import raised
from ..text.tables import readable
from ..timeaxis import Step

MISSING = "–"
_DIGITS = 3
_MOST_DIGITS = 6
# Beyond these sizes a number is written with a power of ten.
_SMALLEST, _LARGEST = 1e-4, 1e9
_P_VALUE = re.compile(r"(^|[\s,_-])p($|,| \(|[\s_-]?value)|^p\s")
# XML, and so Word, has no place for control characters, lone surrogates and two non-characters.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Column:
    """A column as text. A `numeric` one is set flush right."""

    heading: str
    cells: list[str]
    numeric: bool


def printed_columns(table: pd.DataFrame, step: Step | None = None) -> list[Column]:
    """The columns of `table`, a named index first, without those that hold only empty text.

    Dates are no finer than `step`.
    """
    if not isinstance(table, pd.DataFrame):
        raise InputError("This is not a table. Pass a DataFrame, such as a result's table().")
    table = readable(table, step)
    if table.columns.empty:
        raise InputError("The table has no columns, so there is nothing to print.")
    one_unit = "Unit" not in table.columns or len(set(map(str, table["Unit"]))) == 1
    first, *others = (_column(_heading(name), values, one_unit) for name, values in table.items())
    return [first, *(column for column in others if set(column.cells) != {""})]


def cell_text(value: object) -> str:
    """One value by itself. A number has three significant digits, but keeps its whole part."""
    if isinstance(value, list | tuple | np.ndarray):
        return ", ".join(cell_text(item) for item in value)
    if pd.isna(value):
        return MISSING
    if isinstance(value, bool | np.bool_):
        return "Yes" if value else "No"
    if isinstance(value, Real):
        return _number(float(value))
    return safe_text(value)


def safe_text(text: object) -> str:
    """`text` on one line, without the control characters that Word and LaTeX refuse."""
    return _UNPRINTABLE.sub("", re.sub(r"[\t-\r\x85\u2028\u2029]+", " ", str(text)))


def _heading(name: object) -> str:
    levels = name if isinstance(name, tuple) else (name,)
    return ", ".join(safe_text(level) for level in levels if level != "")


def _column(heading: str, values: pd.Series, one_unit: bool) -> Column:
    present = values.dropna()
    if present.empty or not all(map(_is_number, present)):
        return Column(heading, [cell_text(value) for value in values], numeric=False)

    numbers = values.to_numpy(dtype=float, na_value=np.nan)
    # An order of a model is also called p, but it is an integer.
    holds_p_values = _P_VALUE.search(heading) and values.dtype.kind not in "iu"
    if holds_p_values and present.between(0, 1).all():
        cells = [_p_value(p) for p in numbers]
    elif one_unit and (decimals := _shared_decimals(numbers)) is not None:
        cells = [_fixed(number, decimals) for number in numbers]
    else:
        cells = [cell_text(number) for number in numbers]
    return Column(heading, cells, numeric=True)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _shared_decimals(numbers: np.ndarray) -> int | None:
    """The decimals that give the largest value three digits, and the median and the range two.

    The range matters for levels such as 176.31 and 176.48 m. There is no answer if the values
    differ too much in size to share their decimals.
    """
    finite = numbers[np.isfinite(numbers)]
    sizes = np.abs(finite[finite != 0])
    if sizes.size == 0:
        return 0
    smallest, median, largest = np.percentile(sizes, [0, 50, 100])
    if median < _SMALLEST or largest >= _LARGEST:
        return None
    if (sizes == sizes.round()).all():
        return 0

    most = _decimals(largest, _MOST_DIGITS)
    decimals = max(_decimals(largest, _DIGITS), _decimals(median, 2))
    if (spread := np.ptp(finite.round(most))) > 0:
        decimals = max(decimals, min(_decimals(spread, 2), most))
    # Among correlations and shares, a value that rounds to zero is as good as zero.
    are_fractions = 0.1 <= largest <= 1
    crosses_zero = finite.min() < 0 < finite.max()
    smallest_shows = are_fractions or _decimals(smallest, 1 if crosses_zero else 2) <= decimals
    return decimals if smallest_shows and decimals <= most else None


def _decimals(size: float, digits: int) -> int:
    """The decimals that show `size` to so many significant `digits`."""
    exponent = int(f"{size:.{digits - 1}e}".partition("e")[2])
    return max(digits - 1 - exponent, 0)


def _number(value: float) -> str:
    if not math.isfinite(value) or value == 0:
        return _fixed(value, 0)
    if _SMALLEST <= abs(value) < _LARGEST:
        return _fixed(value, 0 if value.is_integer() else _decimals(abs(value), _DIGITS))
    mantissa, _, exponent = f"{value:.{_DIGITS - 1}e}".partition("e")
    return f"{mantissa.replace('-', '−')} × 10{raised(int(exponent))}"


def _fixed(value: float, decimals: int) -> str:
    """There is no separator of thousands, because a column may hold years."""
    if math.isnan(value):
        return MISSING
    return f"{value:z.{decimals}f}".replace("-", "−").replace("inf", "∞")


def _p_value(p: float) -> str:
    return "< 0.001" if p < 0.001 else _fixed(p, 3)
