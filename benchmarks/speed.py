"""Every speed and memory target of the engine, each beside its peer in the same run.

Needs the peers: pip install -e ".[peers]", in an environment of their own.
Usage: python benchmarks/speed.py [group ...]
"""

import io
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pandas as pd
from timing import Row, faster, peak_megabytes, seconds, show, table, within

import engine
from engine.stats.persistence import red_noise

DAILY = engine.sample("USGS-01463500").series
RNG = np.random.default_rng(0)


def reading() -> Iterator[Row]:
    def file(rows: int) -> bytes:
        index = pd.date_range("1200", periods=rows, unit="s", name="date")
        return pd.DataFrame({"flow": RNG.lognormal(4, 1, rows).round(3)}, index).to_csv().encode()

    small, large = file(30_000), file(300_000)
    ours = seconds(lambda: engine.read(small), 9)
    peer = seconds(lambda: pd.read_csv(io.BytesIO(small), parse_dates=["date"]), 9)
    yield ("Read 30,000 rows", show(ours), f"`read_csv` {show(peer)}", *within(ours / peer, 5, "×"))
    longer = seconds(lambda: engine.read(large), 3)
    yield ("Read 300,000 rows: time", show(longer), "30,000 rows", *within(longer / ours, 15, "×"))
    memory = [peak_megabytes(lambda data=data: engine.read(data)) for data in (small, large)]
    yield (
        "Read 300,000 rows: memory",
        f"{memory[1]:.0f} MB",
        "30,000 rows",
        *within(memory[1] / memory[0], 15, "×"),
    )
    oversized = (b"2001-01-01" + b",12" * 500 + b"\n") * 29_500

    def refuse() -> None:
        with suppress(engine.InputError):
            engine.read(oversized)
            raise AssertionError("The file was not refused.")

    task, duration, held = "Refuse 44 MB", seconds(refuse, 3), peak_megabytes(refuse)
    yield (f"{task}: time", show(duration), "–", *within(duration, 2, " s"))
    yield (f"{task}: memory", f"{held:.0f} MB", "–", *within(held, 500, " MB"))


def change() -> Iterator[Row]:
    import pymannkendall

    nile, x = engine.sample("nile").series, DAILY.to_numpy()[:14_610]
    ours = seconds(lambda: engine.find_changepoints(nile))
    yield ("Changepoint framework, 100 years", show(ours), "–", *within(ours, 1, " s"))
    yield faster(
        "Mann-Kendall and Sen, 14,610 values",
        seconds(lambda: engine.mann_kendall(x)),
        "pyMannKendall",
        seconds(lambda: pymannkendall.original_test(x), 2),
        20,
    )
    ours, peer = (
        peak_megabytes(lambda: engine.mann_kendall(x)),
        peak_megabytes(lambda: pymannkendall.original_test(x)),
    )
    yield (
        "The same: memory",
        f"{ours:.0f} MB",
        f"pyMannKendall {peer:.0f} MB",
        *within(ours, 200, " MB"),
    )


def wavelets() -> Iterator[Row]:
    import pycwt
    import pywt

    x, scales = DAILY.to_numpy(), 2 * 2 ** (np.arange(100) / 10)
    ours = seconds(lambda: engine.cwt(x, voices=10, smallest_scale=2, scales=100))
    peers = {
        "pycwt": lambda: pycwt.cwt(x, 1, 0.1, 2, 99),
        "`pywt.cwt`": lambda: pywt.cwt(x, scales, "cmor2-0.955", method="fft"),
    }
    for name, call in peers.items():
        yield faster("Morlet CWT, 29,345 values, 100 scales", ours, name, seconds(call), 1.5)


def coherence() -> Iterator[Row]:
    """Ours is timed once, so that its one simulation of the significance level counts.

    The target is against 300 surrogates, which take pycwt over five minutes. Beating 15 shows it.
    """
    import pycwt

    x, y = red_noise(0.5, (2, 900), RNG)

    def ours() -> None:
        result = engine.coherence(x, y)
        result.threshold()
        result.peaks()

    engine.coherence(x[:50], y[:50])
    yield faster(
        "Coherence of 900 months, with significance",
        seconds(ours, 1),
        "pycwt, 15 surrogates",
        seconds(lambda: pycwt.wct(x, y, 1, mc_count=15, progress=False, cache=False), 1),
        20,
    )


def dependence() -> Iterator[Row]:
    from statsmodels.tsa.ar_model import ar_select_order
    from statsmodels.tsa.stattools import arma_order_select_ic

    x = red_noise(0.6, (1, 200), RNG)[0]
    yield faster(
        "AR sweep, n = 200, 67 orders",
        seconds(lambda: engine.select_order(x), 20),
        "`ar_select_order`",
        seconds(lambda: ar_select_order(x, 67), 20),
        5,
    )
    yield faster(
        "ARMA grid to (4, 4)",
        seconds(lambda: engine.select_order(x, "arma")),
        "`arma_order_select_ic`",
        seconds(lambda: arma_order_select_ic(x, 4, 4), 2),
        20,
    )


def spectrum() -> Iterator[Row]:
    from ssalib import SingularSpectrumAnalysis

    x = DAILY.to_numpy()

    def peer() -> None:
        analysis = SingularSpectrumAnalysis(
            x, window=365, standardize=False, svd_solver="sklearn_randomized"
        )
        analysis.decompose(n_components=50)
        analysis.wcorr(50)

    def widest() -> None:
        engine.ssa(x, len(x) // 2).w_correlation()

    yield faster(
        "SSA, 29,345 values, L = 365",
        seconds(lambda: engine.ssa(x, 365).w_correlation()),
        "ssalib",
        seconds(peer, 2),
        5,
    )
    yield ("SSA at L = N/2: time", show(ours := seconds(widest, 3)), "–", *within(ours, 2, " s"))
    yield (
        "SSA at L = N/2: memory",
        f"{(ours := peak_megabytes(widest)):.0f} MB",
        "–",
        *within(ours, 500, " MB"),
    )


def forecasting() -> Iterator[Row]:
    """Six records of 600 months, each with the next 24 held out."""
    from statsforecast.models import AutoARIMA

    keys = [
        key
        for key, values in engine.sample_network()[0].iloc[-624:].items()
        if values.notna().all()
    ][:4]
    records = [
        engine.prepare(engine.sample(key), step="month").series[-624:]
        for key in (*keys, "USGS-01463500", "USGS-01440000")
    ]
    engine.forecast(records[0][:60], 1, "sarima")
    times, errors = np.zeros(2), []
    for x in records:
        points: list[np.ndarray] = []
        times[0] += seconds(
            lambda x=x, points=points: points.append(
                engine.forecast(x[:600], 24, "sarima").point.to_numpy()
            ),
            1,
        )
        times[1] += seconds(
            lambda x=x, points=points: points.append(
                AutoARIMA(season_length=12).forecast(x.to_numpy()[:600], 24)["mean"]
            ),
            1,
        )
        errors.append(np.abs(points - x.to_numpy()[600:]).mean(axis=1))
    yield faster(
        "Automatic ARIMA, 600 months",
        times[0] / len(records),
        "AutoARIMA",
        times[1] / len(records),
        5,
    )
    yield (
        "The same: hold-out MAE",
        "–",
        "AutoARIMA",
        *within(np.mean([ours / peer for ours, peer in errors]), 1, "×"),
    )


if __name__ == "__main__":
    # The peers warn as they search, and reset the filters on import.
    warnings.showwarning = lambda *_: None
    groups = (reading, change, wavelets, coherence, dependence, spectrum, forecasting)
    chosen = [group for group in groups if group.__name__ in (sys.argv[1:] or [group.__name__])]
    header = ["Task", "Hydrolens", "Beside", "Result", "Target", "Met"]
    table(header, (row for group in chosen for row in group()))
