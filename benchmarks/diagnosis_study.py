"""How often the diagnosis names each planted part, on synthetic stations of 100 years.

Usage: python benchmarks/diagnosis_study.py [records a case, default 200]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from timing import table

import engine

TOPICS = ("step", "trend", "cycles", "memory", "forecast")
CASES: dict[str, dict[str, Any]] = {
    "White noise": {},
    "Skewed noise (2)": {"skew": 2},
    "Step of 2σ": {"shift": 2},
    "Trend of 3σ": {"trend": 3},
    "Cycle of 1σ, 11 years": {"cycles": [(11, 1)]},
    "AR(1), 0.6": {"ar": [0.6]},
    "MA(1), 0.7": {"ma": [-0.7]},
    "Step and cycle": {"shift": 2, "cycles": [(11, 1)]},
    "Trend and cycle": {"trend": 3, "cycles": [(11, 1)]},
    "Step of 3σ and AR(1)": {"shift": 3, "ar": [0.6]},
    "Step of 3σ and trend of 4σ": {"shift": 3, "trend": 4},
    "All four (cycle of 1.5σ, 7 years)": {
        "shift": 4,
        "trend": 6,
        "cycles": [(7, 1.5)],
        "ar": [0.6],
    },
}


def trial(planted: dict[str, Any], seed: int) -> list[bool]:
    place = np.random.default_rng([1, seed]).uniform(0.25, 0.75)
    found = engine.diagnose(engine.synthetic(shift_at=place, seed=seed, **planted).series).found
    return [*(topic in found for topic in TOPICS), not found]


if __name__ == "__main__":
    records = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    with ProcessPoolExecutor() as pool:
        shares = (
            (
                case,
                np.mean(
                    list(pool.map(partial(trial, planted), range(records), chunksize=10)), axis=0
                ),
            )
            for case, planted in CASES.items()
        )
        table(
            ["Planted", *map(str.title, TOPICS), "Nothing"],
            ([case, *(f"{share:.1%}" for share in row)] for case, row in shares),
        )
