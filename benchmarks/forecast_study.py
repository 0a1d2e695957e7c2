"""Forecast skill on the 48 states, the Wei and the Delaware, as a ratio to the calendar-month mean.

Reads ../shared/data. With statsforecast installed, AutoARIMA and AutoETS run on a subset.
"""

import importlib.util
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from statsmodels.datasets import co2
from timing import SHARED, table

import engine
from engine.forecasting import METHODS, backtest
from engine.forecasting.backtesting import GAIN, SKILL
from engine.records.samples import sample_names

QUICK = [
    "recommended",
    "anomaly-ar",
    "naive",
    "persistence",
    "recent-mean",
    "paper-sarima",
    "ar24",
    "ar36",
]


def records() -> dict[str, tuple[list[pd.Series], dict[str, int], list[str]]]:
    """Each set's records, how they are backtested, and by which methods."""
    states, wei = (
        pd.read_csv(SHARED / "reference" / name, index_col=0, parse_dates=True, date_format="mixed")
        for name in (
            "us48_states_monthly_precipitation_mm.csv",
            "wei_river_monthly_runoff_1e8m3.csv",
        )
    )
    delaware = [
        engine.prepare(engine.sample(key), step="month").series
        for key in sample_names()
        if key.startswith("USGS")
    ]
    monthly = {"steps": 1, "origins": 240}
    return {
        "48 states": (
            [x[:"2020"] for _, x in states.items()],
            {"steps": 12, "origins": 5, "training": 600},
            list(METHODS),
        ),
        "Wei": ([x for _, x in wei.items()], monthly, QUICK),
        "Delaware": (delaware, monthly, QUICK),
    }


def scores(x: pd.Series, methods: list[str], **design: int) -> pd.DataFrame:
    result = backtest(x, methods=methods, **design)
    assert result.failures.empty, result.caveats
    return result.scores()


def month_ahead(x: pd.Series, origins: int) -> list[object]:
    """The recommended forecast beside the best simple one, and its 80% interval's coverage in the
    four driest and the four wettest calendar months.
    """
    result = backtest(x, 1, ["recommended"], origins=origins)
    score = result.scores().set_index("method").loc["Recommended"]
    rows = result.forecasts.query("method == 'Recommended'")
    wetness = x.groupby(x.index.month).mean().rank()[rows["time"].dt.month].to_numpy()
    return [
        f"{score['MAE']:.3g}",
        f"{np.mean(rows['forecast'] < rows['observed']):.0%}",
        result.best_simple,
        f"{1 - score[GAIN] / 100:.2f}",
        *(f"{rows['inside 80%'][months].mean():.0%}" for months in (wetness <= 4, wetness > 8)),
    ]


def beside_peers(x: pd.Series, end: int, steps: int, training: int) -> list[float]:
    """The summed absolute errors of the mean, ours and statsforecast's, from one origin."""
    from statsforecast.models import AutoARIMA, AutoETS

    warnings.simplefilter("ignore")
    past, truth = x.iloc[max(end - training, 0) : end], x.to_numpy()[end : end + steps]
    points = [
        engine.forecast(past, steps, method).point.to_numpy()
        for method in ("mean", "recommended", "sarima")
    ]
    points += [
        np.maximum(model(season_length=12).forecast(past.to_numpy(), steps)["mean"], 0)
        for model in (AutoARIMA, AutoETS)
    ]
    return [np.abs(point - truth).sum() for point in points]


def main(pool: ProcessPoolExecutor) -> None:
    columns = {}
    for name, (series, design, methods) in records().items():
        means = (
            pd.concat(pool.map(partial(scores, methods=methods, **design), series))
            .groupby("method")
            .mean()
        )
        columns[name] = [
            "{:.3f} ({:.1f}, {:.1f})".format(
                1 - means[SKILL][label] / 100, *means.filter(like="Inside").loc[label]
            )
            if label in means.index
            else "–"
            for label in METHODS.values()
        ]
    table(["Method", *columns], zip(METHODS.values(), *columns.values(), strict=True))
    rivers = [x for name in ("Wei", "Delaware") for x in records()[name][0]]
    carbon = co2.load_pandas().data["co2"].resample("MS").mean()["1965":].rename("CO₂")
    rows = pool.map(month_ahead, [*rivers, carbon], [240] * len(rivers) + [120])
    table(
        ["Record", "MAE", "Too low", "Best simple", "Ratio to it", "Inside, dry", "Inside, wet"],
        ([x.name, *row] for x, row in zip([*rivers, carbon], rows, strict=True)),
    )
    if importlib.util.find_spec("statsforecast") is None:
        print("statsforecast is not installed, so its models are left out.")
        return
    rows = []
    for name, (series, design, _) in records().items():
        # Every eighth state at three origins; one gauge of each river at every seventh month.
        chosen, back = (
            (series[::8], [12, 24, 36]) if len(series) > 4 else (series[:1], range(1, 169, 7))
        )
        cases = [(x, len(x) - k, design["steps"], 600) for x in chosen for k in back]
        errors = np.reshape(
            list(pool.map(beside_peers, *zip(*cases, strict=True))), (len(chosen), len(back), -1)
        ).sum(axis=1)
        rows.append(
            [
                f"{name}: {len(chosen)} × {len(back)} origins",
                *(f"{ratio:.3f}" for ratio in (errors[:, 1:] / errors[:, :1]).mean(axis=0)),
            ]
        )
    table(["Subset", "Recommended", "Automatic ARIMA", "AutoARIMA", "AutoETS"], rows)


if __name__ == "__main__":
    with ProcessPoolExecutor() as executor:
        main(executor)
