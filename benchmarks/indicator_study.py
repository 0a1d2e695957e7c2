"""How often the diagnosis names a changed indicator once a real record's years are shuffled.

Usage: python benchmarks/indicator_study.py [records a case, default 200]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd
from timing import SHARED, table

import engine

SEED = 20261221
CASES = {
    "Port Jervis, flow": "USGS-01434000",
    "Flat Brook, flow": "USGS-01440000",
    "Walton, rain": "walton_rain",
}


@cache
def station_of(key: str) -> engine.Station:
    if key.startswith("USGS"):
        return engine.sample(key)
    return engine.read(SHARED / "reference" / "upper_delaware_daily_mm.csv").station(key)


def shuffled(series: pd.Series, rng: np.random.Generator) -> pd.Series:
    """Whole calendar years in a random order. A 29 February repeats the day before."""
    years = [days for _, days in series.groupby(series.index.year) if len(days) >= 365]
    common = [days[~((days.index.month == 2) & (days.index.day == 29))] for days in years]
    index = pd.concat(common).index
    values = np.concatenate([common[k] for k in rng.permutation(len(common))])
    return pd.Series(values, index).reindex(pd.date_range(index[0], index[-1]), method="ffill")


def trial(key: str, number: int) -> tuple[bool, bool]:
    station = station_of(key)
    series = shuffled(station.series, np.random.default_rng([SEED, number]))
    survey = engine.regime.survey(replace(station, series=series))
    return bool(survey.changed), any(parts.pvalue < 0.05 for parts in survey.accounts.values())


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    with ProcessPoolExecutor() as pool:
        shares = (
            (case, np.mean(list(pool.map(partial(trial, key), range(count), chunksize=10)), axis=0))
            for case, key in CASES.items()
        )
        table(
            ["Years shuffled", "Any indicator named", "Without the control"],
            ([case, *(f"{share:.1%}" for share in row)] for case, row in shares),
        )
