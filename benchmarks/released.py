"""Speed as ratios to the released commit, which is unpacked and timed in turns with this one.

Usage: python benchmarks/released.py
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import ROOT, show, table, within

RELEASED = "9d97ee9"
ROUNDS = 3
SCORED = ["Automatic ARIMA", "Cluster-regression ARIMA", "SSA", "12 per-month ARIMAs"]
TASKS = {
    "compare": ("Compare forecasts, a century of rain", 0.4),
    "rivers": ("The same, two rivers of 80 years", 0.4),
    "error": ("The four searched models' MAE on the three", 1),
    "screen": ("Screen 520 stations of 53 years", 1),
    "first": ("Diagnosis of 80 years of days: first answers", 3),
    "whole": ("The same: all answers", 3),
}


def measure(tree: str) -> Iterator[tuple[str, float]]:
    """Processor seconds of each piece of a task in that tree, and the searched models' error."""
    sys.path.insert(0, tree)
    import engine

    current = Path(tree) == ROOT
    errors: list[float] = []

    def timed(call: Callable[[], object]) -> float:
        start = time.process_time()
        call()
        return time.process_time() - start

    def compare(x: pd.Series) -> None:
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
    years = pd.date_range("1961", periods=53, freq="YS")
    network = pd.DataFrame(np.random.default_rng(0).gamma(25, 30, (53, 520)), years)
    # Imports are left out of the times.
    engine.forecasting.backtest(rain.series[:200], 12, origins=1)
    engine.screen(network.iloc[:, :2])
    diagnose(engine.sample("USGS-01438500"), True)
    yield "compare", timed(partial(compare, rain.series["1898":]))
    for key in ("USGS-01434000", "USGS-01440000"):
        months = engine.prepare(engine.sample(key), step="month").series.dropna()
        yield "rivers", timed(partial(compare, months))
    yield "error", float(np.exp(np.mean(errors)))
    yield "screen", timed(partial(engine.screen, network))
    yield "first", timed(partial(diagnose, river, False))
    yield "whole", timed(partial(diagnose, river, True))


def in_turns(*trees: str) -> pd.DataFrame:
    """Each task's total in each tree. They take turns by the piece, as a machine's speed drifts."""
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    workers = [
        subprocess.Popen([sys.executable, __file__, tree], env=environment, **pipes)
        for tree in trees
    ]
    totals = pd.DataFrame(0.0, list(TASKS), trees)
    while True:
        for tree, worker in zip(trees, workers, strict=True):
            print(file=worker.stdin)
            if piece := worker.stdout.readline().split():
                totals.loc[piece[0], tree] += float(piece[1])
            elif worker.wait():
                sys.exit(f"The tasks failed in {tree}.")
        if not piece:
            return totals


if __name__ == "__main__":
    if len(sys.argv) > 1:
        for _, (task, value) in zip(sys.stdin, measure(sys.argv[1]), strict=False):
            print(task, value, flush=True)
        sys.exit()
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASED], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        means = sum(in_turns(folder, str(ROOT)) for _ in range(ROUNDS)) / ROUNDS
    rows = (
        [
            task,
            *(("–", "–") if key == "error" else (show(now), show(then))),
            *within(now / then, limit, "×"),
        ]
        for (key, (task, limit)), (then, now) in zip(TASKS.items(), means.to_numpy(), strict=True)
    )
    table(["Task", "Now", "Released", "Ratio", "Target", "Met"], rows)
