"""How often the graded verdicts, the periods and the Hurst interval are right.

The thresholds in `engine.account` were set on other seeds than these.
Usage: python benchmarks/verdict_study.py [records a case, default 500] [table ...]
"""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from typing import Any
from zlib import crc32

import numpy as np
import pandas as pd
from scipy import signal
from timing import table

import engine
from engine.stats.persistence import fgn

Rng = np.random.Generator
SEED = 20261221
NOISES = {
    "White": (0.5, ()),
    "fGn, H = 0.7": (0.7, ()),
    "fGn, H = 0.8": (0.8, ()),
    "fGn, H = 0.9": (0.9, ()),
    "AR(1), 0.5": (0.5, (0.5,)),
    "AR(1), 0.7": (0.5, (0.7,)),
    "AR(2), 0.3 and 0.3": (0.5, (0.3, 0.3)),
}
# Each shape over a time from 0 to 1, with a date in its middle half, in units of the noise.
SHAPES: dict[str, Callable[[np.ndarray, float], np.ndarray]] = {
    "Step": lambda t, at: t >= at,
    "Line": lambda t, _: t,
    "Bend": lambda t, at: np.maximum(t - at, 0) / (1 - at),
    "Parabola": lambda t, _: t**2,
    "Exponential fall": lambda t, _: np.exp(-3 * t),
    "S-curve": lambda t, at: np.tanh(5 * (t - at)) / 2,
}


def noise(kind: str, n: int, rng: Rng) -> np.ndarray:
    hurst, ar = NOISES[kind]
    shocks = fgn(hurst, rng.standard_normal(2 * (n + 200)))
    values = signal.lfilter([1], [1, *np.negative(ar)], shocks)[200:]
    return values / np.linalg.norm(signal.lfilter([1], [1, *np.negative(ar)], np.eye(1, 200)[0]))


def record(kind: str, n: int, rng: Rng, shape: str = "Step", size: float = 0) -> np.ndarray:
    return noise(kind, n, rng) + size * SHAPES[shape](np.arange(n) / n, rng.uniform(0.25, 0.75))


def verdicts(rng: Rng, kind: str, n: int, shape: str, size: float, gaps: float) -> list[bool]:
    """A step, a firm one, a trend, a firm one, and whether the rival was said to fit too."""
    x = pd.Series(record(kind, n, rng, shape, size))
    parts = engine.account.separate(x.drop(rng.choice(n, round(gaps * n), replace=False)))
    firm_trend = parts.trend is not None and parts.trend.firm
    step, firm_step = len(parts.steps) > 0, parts.steps["firm"].any()
    return [step, firm_step, parts.trend is not None, firm_trend, step and not parts.close_call]


def periods(rng: Rng, kind: str, n: int, size: float) -> list[bool]:
    x = record(kind, n, rng, "Step", size)
    result, grouping = engine.cwt(x), engine.spectrum.group_components(engine.ssa(x + 10, n // 3))
    alone = result.peaks()["Above red noise"].any()
    return [len(result.significant_periods) > 0, len(grouping.periods) > 0, alone]


def covered(rng: Rng, hurst: float, n: int) -> list[bool]:
    low, high = engine.hurst(fgn(hurst, rng.standard_normal(2 * n))).interval
    return [low <= hurst <= high]


def trend_tests(rng: Rng, kind: str, n: int) -> list[bool]:
    tests = engine.change.compare_trend_tests(noise(kind, n, rng)).set_index("Test")
    return (tests["p"].drop(engine.change.trend.VARIANTS["seasonal"]) < 0.05).tolist()


def hidden(rng: Rng, kind: str, n: int) -> list[bool]:
    """Whether a step as large as one record could have hidden is found in another like it."""
    while (size := engine.account.separate(noise(kind, n, rng)).hidden) is None:
        continue
    parts = engine.account.separate(noise(kind, n, rng) + size * (np.arange(n) >= n // 2))
    return [parts.hidden is None]


def trial(function: Callable[..., list[bool]], case: tuple[Any, ...], number: int) -> list[bool]:
    return function(np.random.default_rng([SEED, crc32(repr(case).encode()), number]), *case)


def main(pool: ProcessPoolExecutor, records: int, wanted: list[str]) -> None:
    def shares(function: Callable[..., list[bool]], *case: Any) -> list[str]:
        outcomes = pool.map(partial(trial, function, case), range(records), chunksize=25)
        return [f"{100 * share:.1f}" for share in np.mean(list(outcomes), axis=0)]

    if "noise" in wanted:
        lengths, kinds = (30, 62, 120, 500), [k for k in NOISES if k not in ("White", "AR(1), 0.5")]
        table(
            ["Firm step / firm trend (%)", "Gaps", *(f"n = {n}" for n in lengths)],
            (
                [kind, f"{gaps:.0%}"]
                + [" / ".join(shares(verdicts, kind, n, "Step", 0, gaps)[1:4:2]) for n in lengths]
                for kind, gaps in product(kinds, (0, 0.15))
            ),
        )
    if "shapes" in wanted:
        cases = [("White", 62, "Step", 1.5), ("White", 62, "Line", 2), ("White", 62, "Line", 4)]
        cases += [("White", n, "Bend", size) for n in (62, 100) for size in (2, 3, 4, 6)]
        cases += [("AR(1), 0.7", 45, shape, 30) for shape in SHAPES if shape != "Step"]
        table(
            ["Planted", "Noise", "n", "Step", "Firm step", "Trend", "Firm trend", "Step, no rival"],
            (
                [f"{shape} of {size}σ", kind, n, *shares(verdicts, kind, n, shape, size, 0)]
                for kind, n, shape, size in cases
            ),
        )
    if "periods" in wanted:
        lengths = (40, 100, 300)
        table(
            ["Scalogram / SSA / tested alone (%)", "Step", *(f"n = {n}" for n in lengths)],
            (
                [kind, f"{size}σ", *(" / ".join(shares(periods, kind, n, size)) for n in lengths)]
                for kind, size in product(("White", "AR(1), 0.5", "AR(1), 0.7"), (0, 2))
            ),
        )
    if "hurst" in wanted:
        values = (0.5, 0.7, 0.8, 0.9)
        table(
            ["Interval covers (%)", *(f"H = {h}" for h in values)],
            ([f"n = {n}", *(shares(covered, h, n)[0] for h in values)] for n in (100, 500)),
        )
    if "tests" in wanted:
        table(
            ["False trend (%), n = 60", "Original", "Hamed-Rao", "Pre-whitening", "Scaling"],
            (
                [kind, *shares(trend_tests, kind, 60)]
                for kind in ("White", "fGn, H = 0.7", "fGn, H = 0.8")
            ),
        )
        table(
            ["Hidden step found (%)", "n = 30", "n = 100"],
            (
                [kind, *(shares(hidden, kind, n)[0] for n in (30, 100))]
                for kind in ("White", "AR(1), 0.5")
            ),
        )


if __name__ == "__main__":
    with ProcessPoolExecutor() as executor:
        count = int(sys.argv[1]) if len(sys.argv) > 1 else 500
        main(executor, count, sys.argv[2:] or ["noise", "shapes", "periods", "hurst", "tests"])
