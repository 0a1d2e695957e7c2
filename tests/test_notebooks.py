"""The library as a notebook's user meets it."""

import pickle
from functools import cache
from pathlib import Path

import pandas as pd
import pytest

import engine
from engine import change, dependence, forecasting, regime, relation, spectrum, wavelets
from engine.figures.plotting import FIGURES
from engine.text.results import Result

NEEDS_MORE = {"detections", "against-observed", "by-lead"}


@cache
def gappy():
    return engine.Station(
        engine.sample("050454").series["1950":], "<b>A</b>", "mm", "precipitation"
    )


def other():
    return engine.sample("053005")


def found():
    return {"Annual": engine.find_changepoints(gappy(), detector="published")}


CALLS = {
    **{
        method.__name__: lambda method=method: method(gappy())
        for method in (
            engine.prepare,
            engine.summarise,
            engine.diagnose,
            engine.hurst,
            engine.cumulative_anomaly,
            engine.mann_kendall,
            engine.sequential_mann_kendall,
            engine.find_changepoints,
            engine.cwt,
            engine.autocorrelation,
            engine.select_order,
            engine.account.separate,
            change.confirm_shifts,
            wavelets.modwt,
            spectrum.periodogram,
            regime.survey,
            forecasting.auto_arima,
            forecasting.cluster_arima,
            forecasting.monthly_models,
        )
    },
    **{
        method.__name__: lambda method=method: method(gappy(), other())
        for method in (engine.relate, engine.coherence, relation.lagged_correlation, relation.align)
    },
    **{
        method.__name__: lambda method=method: method(gappy(), 24)
        for method in (
            engine.ssa,
            spectrum.recommend_window,
            spectrum.try_windows,
            forecasting.hold_out,
            forecasting.ssa_model,
        )
    },
    **{
        f"forecast {name}": lambda name=name: engine.forecast(gappy(), 3, name)
        for name in forecasting.METHODS
    },
    "station": gappy,
    "synthetic": engine.synthetic,
    "read": lambda: engine.read("year,q\n2000,1\n2001,2\n2002,4"),
    "seasonal": lambda: engine.mann_kendall(gappy(), variant="seasonal"),
    "fit_arma": lambda: dependence.fit_arma(gappy(), 1, 0),
    "examine": lambda: dependence.examine(engine.select_order(gappy())),
    "groups": lambda: spectrum.group_components(engine.ssa(gappy(), 24)),
    "mother": lambda: wavelets.mother("db4"),
    "choice": lambda: change.choose_mother_wavelet(found()),
    "trials": lambda: change.wavelet_trials(found(), runs=5),
    "contrast": lambda: regime.contrast(gappy(), 1975),
    "attribution": lambda: engine.relate(gappy(), other()).attribution,
    "backtest": lambda: forecasting.backtest(gappy(), 3, ["recommended"]),
    "shuffles": lambda: engine.network.shuffle_years(engine.sample_network()[0].iloc[:, :3]),
    "report": lambda: engine.report.station_report(engine.sample("nile")),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_result_prints_shows_pickles_and_plots(name):
    result = CALLS[name]()
    assert isinstance(result, Result)
    assert (len(repr(result)) < 1200, "\n" in repr(result), "array" in repr(result)) == (
        True,
        False,
        False,
    )
    assert repr(result)[:12] == result.finding()[:12]
    shown = result._repr_html_()
    assert ("<b>" in shown, shown.count("<tr") <= 14) == (False, True)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    for kind in FIGURES.get(type(result), {}).keys() - NEEDS_MORE:
        assert engine.plot(result, kind).to_plotly().data


def test_a_pickled_forecast_gives_any_interval():
    result = engine.forecast(gappy(), 6)
    pd.testing.assert_series_equal(
        pickle.loads(pickle.dumps(result)).interval(0.5)[0], result.interval(0.5)[0]
    )


def test_a_station_gives_its_pages_answer_with_its_unit_and_its_estimates():
    prepared = engine.prepare(gappy(), step="year", gaps="auto")
    result = engine.cwt(gappy())
    assert result.finding() == engine.cwt(prepared.series, filled=prepared.estimated).finding()
    assert "yearly totals" in repr(result)
    assert "Estimated" in [trace.name for trace in engine.plot(result).to_plotly().data]
    assert "mm per year" in repr(engine.mann_kendall(gappy()))


def test_a_figure_is_saved_by_its_ending(nile, tmp_path):
    figure = engine.plot(nile)
    figure.save(tmp_path / "a.PDF", size="single")
    assert (tmp_path / "a.PDF").read_bytes().startswith(b"%PDF")
    with pytest.raises(engine.InputError, match=r"\.svg"):
        figure.save(tmp_path / "a.jpg")


@pytest.mark.parametrize(
    ("slip", "remedy"),
    [
        (engine.prepare, r"engine\.Station\(series"),
        (engine.indicators, r"engine\.Station\(series"),
        (lambda x: engine.read(x.to_frame()), r"engine\.Station\(frame"),
        (lambda x: engine.aggregate(x, "year", "sum", months=6), r"months=\[6\]"),
        (lambda x: engine.prepare(engine.Station(x), step="year", months=7), r"months=\[7\]"),
        (lambda x: forecasting.backtest(x, 12, "mean"), r"\['mean'\]"),
        (lambda x: engine.cwt(engine.read(x.to_csv())), r"\.station\(\)"),
        (lambda x: engine.plot(engine.hurst(x), "box"), "climacogram"),
        (lambda x: engine.plot(engine.hurst(x), colour="red"), "option"),
        (lambda x: engine.plot(3), "has no figure"),
    ],
)
def test_a_slip_is_told_what_to_write(slip, remedy, fort_collins):
    with pytest.raises(engine.InputError, match=remedy):
        slip(fort_collins)


def test_segments_take_years_and_refuse_others(nile):
    result = engine.find_changepoints(nile)
    for dates in ([1899], ["1899"], [pd.Timestamp("1899")], result.confirmed):
        assert result.segments(dates)["Values"].tolist() == [28, 72]
    with pytest.raises(engine.InputError, match="1872 to 1970"):
        result.segments([28])


def test_the_example_notebook_runs(tmp_path):
    nbclient = pytest.importorskip("nbclient", reason="needs the dev extra")
    import nbformat

    notebook = nbformat.read(Path(__file__).parents[1] / "docs" / "example.ipynb", 4)
    nbclient.execute(notebook, cwd=tmp_path)
    shown = [cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code"]
    assert all("image/png" in data or "<table" in data["text/html"] for data in shown)
    assert (tmp_path / "outlook.pdf").exists()
