"""The tables of the Monte Carlo experiments in a sentence each."""

import numpy as np
import pandas as pd

from .. import phrases


def accuracy(table: pd.DataFrame, runs: int) -> str:
    means = (
        table.groupby("criterion")[["ours", "paper"]].mean().sort_values("ours", ascending=False)
    )
    shares = [
        f"{name} {ours:.0f}% (paper {paper:.0f}%)" for name, (ours, paper) in means.iterrows()
    ]
    return (
        f"The true order is found by {phrases.listing(shares)} of the time. With {runs} runs, one"
        f" cell can be off by {100 / np.sqrt(runs):.0f} points."
    )


def correlation(table: pd.DataFrame) -> str:
    ours, paper = (
        (table[column] - table["theory"]).abs().max() for column in ("simulated", "paper simulated")
    )
    return f"The simulated r lies within {ours:.3f} of theory in every row (paper: {paper:.3f})."


def factors(table: pd.DataFrame) -> str:
    ranges = table.groupby("factor")[["r", "accuracy"]].agg(np.ptp)
    return (
        f"Across all four factors, r moves by at most {ranges['r'].max():.2f} and CCIC's accuracy"
        f" by at most {ranges['accuracy'].max():.0f} points. The paper reports up to 7 points for"
        " the mean, and little for the others."
    )


def signal_to_noise(table: pd.DataFrame) -> str:
    gap = (table["r"] - np.sqrt(table["snr"] / (1 + table["snr"]))).abs().median()
    return (
        f"r follows Eq. 33 of the paper, typically within {gap:.3f}, and CCIC finds order 1 in"
        f" {table['right'].mean():.0%} of the records."
    )
