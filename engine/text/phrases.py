"""Numbers, dates and lists as they are written in findings."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from .. import timeaxis

HEADLINE_WORDS = 35
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def fitting(*headlines: str) -> str:
    """The first headline that is short enough, or else the last. Give the fullest first."""
    return next((text for text in headlines if len(text.split()) <= HEADLINE_WORDS), headlines[-1])


def about(value: float, unit: str = "") -> str:
    """`value` to two significant figures, for a headline: `1,100 mm`."""
    return amount(float(f"{value:.2g}"), unit, digits=2)


def within(value: float, spread: float, unit: str = "") -> str:
    """`value` rounded at the second significant digit of `spread`, the width of its interval."""
    if not 0 < spread < math.inf:
        return amount(value, unit)
    decimals = 1 - math.floor(math.log10(spread))
    rounded = round(value, decimals)
    digits = math.floor(math.log10(abs(rounded))) + 1 + decimals if rounded else 1
    return amount(rounded, unit, digits=min(max(digits, 1), 9))


def amount(value: float, unit: str = "", *, digits: int = 3) -> str:
    """`value` to about `digits` significant figures, with its unit: `1,098 mm`, `0.0457`.

    Very large and very small values get a power of ten: `1.2×10¹⁰`.
    """
    if math.isfinite(value) and 10 ** (digits - 1) <= abs(value) < 1e9:
        text = f"{value:,.0f}"
    else:
        text, _, exponent = f"{value + 0:.{digits}g}".partition("e")
        if exponent:
            text += f"×10{raised(int(exponent))}"
    # "248 10⁸ m³" would read as one number.
    return f"{text}{' × ' if unit[:1].isdigit() else ' '}{unit}".strip()


def raised(exponent: int) -> str:
    """`-12` as `⁻¹²`."""
    return str(exponent).translate(_SUPERSCRIPTS)


def p_value(p: float) -> str:
    """`p = 0.034`, or `p < 0.001`."""
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}" if p < 0.1 else f"p = {p:.2f}"


def whole_percentages(shares: np.ndarray) -> list[int]:
    """Percentages that sum to 100, rounded so that they still do."""
    whole = np.floor(shares).astype(int)
    whole[np.argsort(whole - shares, kind="stable")[: 100 - whole.sum()]] += 1
    return whole.tolist()


def below(percent: float) -> str:
    """`7% below`, `12% above` or `about equal to`."""
    return (
        f"{abs(percent):.0f}% {'below' if percent > 0 else 'above'}"
        if round(percent)
        else "about equal to"
    )


def count(number: int, noun: str, plural: str | None = None) -> str:
    """`1 gap`, `3 gaps`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Iterable[object], conjunction: str = "and") -> str:
    """`a`, `a and b`, `a, b and c`."""
    words = [str(item) for item in items]
    return f" {conjunction} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def sentence(clause: str) -> str:
    """`clause` with a capital and a full stop."""
    return f"{clause[:1].upper()}{clause[1:]}."


def lower_first(text: str) -> str:
    """A sentence made fit to follow other words."""
    return f"{text[:1].lower()}{text[1:]}"


def joined(*sentences: str) -> str:
    """The sentences that are not empty, in a row."""
    return " ".join(filter(None, sentences))


def when(labels: Iterable[object], index: pd.Index) -> str:
    """Labels of `index` at its own precision: `1899 and 1954`."""
    step = timeaxis.step_of(index)
    return listing(timeaxis.label_text(label, step) for label in labels)


def at(label: object, index: pd.Index) -> str:
    """`in 1899`, `in Mar 1957` or `on 1957-03-04`."""
    preposition = "on" if timeaxis.step_of(index).within_month else "in"
    return f"{preposition} {when([label], index)}"


def span(index: pd.Index) -> str:
    """The first and last label: `1871–1970`, `Mar 1938 to Dec 1997`."""
    step = timeaxis.step_of(index)
    ends = [timeaxis.label_text(label, step) for label in (index[0], index[-1])]
    return ("–" if all(text.isdigit() for text in ends) else " to ").join(ends)


def period(length: float, index: pd.Index) -> str:
    """A `duration` to two significant figures, for a headline."""
    return duration(length, index, digits=2)


def duration(length: float, index: pd.Index, *, digits: int = 3) -> str:
    """A period in the time unit of `index`, in the unit that reads best: `12 months`."""
    value, noun = length, timeaxis.time_unit(index)
    if noun == "year":
        if length * 365.25 < 2:
            value, noun = length * 365.25 * 24, "hour"
        elif length * 12 < 1.95:
            value, noun = length * 365.25, "day"
        elif length < 1.95:
            value, noun = length * 12, "month"
    text = amount(value, digits=digits)
    return f"{text} {noun}" if text == "1" else f"{text} {noun}s"
