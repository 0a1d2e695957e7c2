"""Tables 1 to 4, A1 and B1 of Xie et al. (2022), ours beside the paper's, at 1,000 runs."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from timing import table

from engine import dependence

# An independent trial of the AR experiment: AIC, BIC and CCIC at n = 50, 100 and 200.
TRIAL = {
    "AR(1)": [[32, 83, 91], [38, 92, 94], [39, 93, 96]],
    "AR(2)": [[23, 53, 64], [26, 66, 72], [36, 74, 80]],
    "AR(3)": [[20, 43, 52], [26, 60, 62], [28, 69, 71]],
}


def show_accuracy(results: pd.DataFrame) -> None:
    cells = results.assign(
        text=[
            f"{ours:.0f} ({paper:.0f})"
            for ours, paper in zip(results["ours"], results["paper"], strict=True)
        ]
    )
    grid = cells.pivot(index=["model", "criterion"], columns="n", values="text")
    table(
        ["True model", "Criterion", *(f"n = {n}" for n in grid)],
        ([*key, *row] for key, row in grid.iterrows()),
    )


def compare_with_trial(name: str, results: pd.DataFrame) -> None:
    cells = results[results["n"].isin([50, 100, 200])]
    cells = cells.assign(gap=cells["ours"] - np.ravel(list(TRIAL.values())))
    far = [
        f"{row.model} {row.criterion} n = {row.n}: {row.gap:+.1f}"
        for row in cells[cells["gap"].abs() > 4].itertuples()
    ]
    print(f"{name}: {27 - len(far)} of 27 cells within 4 points of the trial. Beyond: {far}\n")


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        runs = {
            model: pool.submit(dependence.accuracy_experiment, model)
            for model in ("ma", "arma", "ar")
        }
        variants = {"whole region": {"whole_region": True}, "all rows": {"rows": "all"}}
        others = {
            name: pool.submit(dependence.accuracy_experiment, lengths=(50, 100, 200), **options)
            for name, options in variants.items()
        }
        distinct = pool.submit(
            dependence.accuracy_experiment, "arma", lengths=(50, 100, 200), distinct=True
        )
        rows = pd.concat(pool.map(dependence.correlation_experiment, (1, 2, 3)))
        equal = (rows["theory"].round(3) == rows["paper theory"]).sum()
        print(
            f"Tables 1-3: {equal} of {len(rows)} r_a equal to three decimals; simulation within"
            f" {(rows['simulated'] - rows['theory']).abs().max():.4f}\n"
        )
        for model in ("ar", "ma", "arma"):
            show_accuracy(runs[model].result())
        compare_with_trial("Coefficients within ±1", runs["ar"].result())
        compare_with_trial("The whole stationary region", others["whole region"].result())
        print("Without models of nearly lower order:")
        show_accuracy(distinct.result())
        print("Scored on all rows:")
        show_accuracy(others["all rows"].result())
