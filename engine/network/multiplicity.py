"""How many of a network's significant stations chance alone would give."""

import numpy as np
import pandas as pd

from ..errors import require_fraction

TESTS = {"trend_p": "Trend", "change_p": "Shift", "dependence_p": "Dependence"}


def significant(table: pd.DataFrame, *, alpha: float = 0.05, control: bool = False) -> pd.DataFrame:
    """For each station of `screen` and each test, whether it is significant.

    With `control`, the false-discovery rate is held to `alpha` (Benjamini and Hochberg, 1995).
    """
    require_fraction("significance level", alpha)
    verdicts = {}
    for column, name in TESTS.items():
        p = table[column].astype(float)
        ordered = np.sort(p.dropna())
        passing = ordered[ordered <= alpha * np.arange(1, len(ordered) + 1) / max(len(ordered), 1)]
        verdicts[name] = p <= passing.max(initial=-1) if control else p < alpha
    return pd.DataFrame(verdicts)


def discoveries(table: pd.DataFrame, *, alpha: float = 0.05) -> pd.DataFrame:
    """For each test: stations tested, significant, expected by chance, and left after control."""
    tested = table[list(TESTS)].count().rename(TESTS)
    return pd.DataFrame(
        {
            "Tested": tested,
            "Significant": significant(table, alpha=alpha).sum(),
            "Expected by chance": alpha * tested,
            "After false-discovery control": significant(table, alpha=alpha, control=True).sum(),
        }
    ).rename_axis("Test")


def finding(counts: pd.DataFrame) -> str:
    """The table of `discoveries` in words."""
    return " ".join(
        f"{test}: {found:.0f} of {tested:.0f} stations (chance gives {chance:.1f}; {kept:.0f} after"
        " false-discovery control)."
        for test, (tested, found, chance, kept) in counts.iterrows()
    )
