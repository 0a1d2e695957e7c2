import numpy as np
import pytest

import engine
from engine.figures.plotting import FIGURES
from engine.spectrum import WindowFits, compare_windows, fit_windows

WINDOWS = {12: 3, 20: 5}


def record(seed):
    noise = np.random.default_rng(seed).normal(size=150)
    return 20 + 5 * np.sin(np.arange(150) * np.pi / 6) + noise


@pytest.mark.parametrize("method", ["components", "recurrent", "vector"])
@pytest.mark.parametrize("seed", range(3))
def test_the_curves_drawn_are_those_that_the_table_scores(method, seed):
    result = fit_windows(record(seed), 24, windows=WINDOWS, method=method)
    table = compare_windows(record(seed), 24, windows=WINDOWS, method=method).set_index("Window")
    for window, fit in result.fits.items():
        errors = fit.reconstruction - result.training, fit.forecast - result.observed
        rmse = [np.sqrt(np.mean(each**2)) for each in errors]
        assert rmse == pytest.approx(table.loc[window, ["Fit RMSE", "RMSE"]].tolist())


def test_no_forecast_has_seen_the_held_out_values():
    changed = np.append(record(0)[:-24], record(1)[-24:] + 50)
    first, second = (fit_windows(x, 24, windows=WINDOWS).fits[12] for x in (record(0), changed))
    assert first.forecast.tolist() == second.forecast.tolist()


@pytest.mark.parametrize("kind", FIGURES[WindowFits])
def test_a_window_without_a_forecast_says_why_and_is_still_drawn(kind, tmp_path):
    result = fit_windows(record(0), 24, windows={3: 3, 12: 1}, method="recurrent")
    assert ["fill the window" in caveat for caveat in result.caveats] == [True]
    chart = engine.plot(result, kind)
    assert {panel.title.split(":")[0] for panel in chart.panels} == {"Window 3", "Window 12"}
    assert chart.to_plotly().data
    chart.save(tmp_path / "figure.svg")


@pytest.mark.parametrize("windows", [{}, [12], {12: None}, {12: 13}, {500: 2}])
def test_windows_that_cannot_be_fitted_are_refused(windows):
    with pytest.raises(engine.InputError, match=r"window|components"):
        fit_windows(record(0), 24, windows=windows)


def test_a_straight_line_has_no_oscillations_to_draw():
    fits = engine.spectrum.fit_windows(np.arange(120.0), 12, windows={12: 2, 24: 2})
    with pytest.raises(engine.InputError, match="no oscillation"):
        engine.plot(fits, "oscillations")
