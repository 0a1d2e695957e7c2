"""Speed as ratios to the released commit, which is unpacked and timed in turns with this one.

Usage: python benchmarks/released.py
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import ROOT, show, table, within

RELEASED = "9d97ee9"
SCORED = ["Automatic ARIMA", "Cluster-regression ARIMA", "SSA", "12 per-month ARIMAs"]


def measure(tree: str) -> dict[str, float]:
    """Processor seconds of each task in that tree, and the searched models' mean error."""
    sys.path.insert(0, tree)
    import engine

    current = Path(tree) == ROOT

    def timed(call: Callable[[], object]) -> float:
        start = time.process_time()
        call()
        return time.process_time() - start

    def compare(x: pd.Series, errors: list[float]) -> None:
        options = {"choose_every": 0.1} if current else {}
        scores = engine.forecasting.backtest(x, 12, origins=8, **options).scores()
        errors.append(float(np.log(scores.set_index("method")["MAE"][SCORED]).mean()))

    def diagnose(station: engine.Station, whole: bool) -> None:
        if current and whole:
            str(engine.diagnose(station))
            return
        result = engine.diagnose(engine.prepare(station, step="year").series)
        _ = result.structure if current else result.statements

    rain, river = engine.sample("053005"), engine.sample("USGS-01463500")
    months = [
        engine.prepare(engine.sample(key), step="month").series.dropna()
        for key in ("USGS-01434000", "USGS-01440000")
    ]
    years = pd.date_range("1961", periods=53, freq="YS")
    network = pd.DataFrame(np.random.default_rng(0).gamma(25, 30, (53, 520)), years)
    # Imports are left out of the times.
    engine.forecasting.backtest(rain.series[:200], 12, origins=1)
    engine.screen(network.iloc[:, :2])
    diagnose(engine.sample("USGS-01438500"), True)
    errors: list[float] = []
    found = {
        "compare": timed(partial(compare, rain.series["1898":], errors)),
        "rivers": sum(timed(partial(compare, x, errors)) for x in months),
        "screen": timed(partial(engine.screen, network)),
        "first": timed(partial(diagnose, river, False)),
        "whole": timed(partial(diagnose, river, True)),
    }
    return found | {"error": float(np.exp(np.mean(errors)))}


def in_tree(tree: str) -> dict[str, float]:
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    return json.loads(subprocess.check_output([sys.executable, __file__, tree], env=environment))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(measure(sys.argv[1])))
        sys.exit()
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASED], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        then, now = in_tree(folder), in_tree(str(ROOT))
    tasks = {
        "compare": ("Compare forecasts, a century of rain", 0.4),
        "rivers": ("The same, two rivers of 80 years", 0.4),
        "error": ("The four searched models' MAE on the three", 1),
        "screen": ("Screen 520 stations of 53 years", 1),
        "first": ("Diagnosis of 80 years of days: first answers", 3),
        "whole": ("The same: all answers", 3),
    }
    rows = (
        [
            task,
            *(("–", "–") if key == "error" else (show(now[key]), show(then[key]))),
            *within(now[key] / then[key], limit, "×"),
        ]
        for key, (task, limit) in tasks.items()
    )
    table(["Task", "Now", "Released", "Ratio", "Target", "Met"], rows)
