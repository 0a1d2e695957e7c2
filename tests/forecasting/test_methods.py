import numpy as np
import pandas as pd
import pytest

import engine
from engine.forecasting import METHODS, backtest, hold_out
from engine.forecasting.backtesting import GAIN, SKILL
from engine.stats.persistence import red_noise
from engine.stats.scores import error_scores


def monthly(values):
    return pd.Series(values, pd.date_range("1980", periods=len(values), freq="MS"), dtype=float)


@pytest.fixture
def desert():
    rng = np.random.default_rng(0)
    return monthly(
        rng.gamma(0.5, 20, 180) * (rng.random(180) < np.tile([0, 0, 0.1, 0.3, 0.6, 0.9], 30))
    )


@pytest.mark.parametrize("method", METHODS)
def test_rain_and_its_bounds_are_never_negative_and_stay_in_order(desert, method):
    result = engine.forecast(desert, 14, method)
    assert result.point.index[0] == pd.Timestamp("1995-01")
    assert (
        (result.lower >= 0) & (result.lower <= result.point) & (result.point <= result.upper)
    ).all()


@pytest.mark.parametrize("method", METHODS)
def test_a_constant_record_gives_its_constant(method):
    assert (
        engine.forecast(monthly([7] * 60), 3, method).table().to_numpy().ravel().tolist() == [7] * 9
    )


@pytest.mark.parametrize("method", ["recommended", "ssa", "sarima"])
@pytest.mark.parametrize(
    "signal", [10 + 3 * np.sin(2 * np.pi * np.arange(132) / 12), 2 + 0.5 * np.arange(132)]
)
def test_a_sine_and_a_line_are_continued_exactly(signal, method):
    np.testing.assert_allclose(
        engine.forecast(monthly(signal[:120]), 12, method).point, signal[120:], atol=1e-5
    )


@pytest.mark.parametrize("method", ["recommended", "anomaly-ar", "sarima", "ssa"])
@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_a_forecast_scales_with_the_unit(nile, method, scale):
    np.testing.assert_allclose(
        engine.forecast(nile * scale, 5, method).upper / scale,
        engine.forecast(nile, 5, method).upper,
        rtol=2e-3,
    )


def test_the_baselines_are_what_their_names_say():
    x = monthly(np.arange(41))
    assert engine.forecast(x, 2, "mean").point.tolist() == [17, 18]
    assert engine.forecast(x, 13, "naive").point.tolist() == [*range(29, 41), 29]


def test_daily_data_is_offered_months(trenton):
    with pytest.raises(engine.InputError, match="Aggregate it to months"):
        engine.forecast(trenton, 30)


def test_changing_held_out_values_changes_no_forecast_and_no_choice(desert):
    changed = desert.copy()
    changed.iloc[-12:] += 500
    before, after = (backtest(x, 12, origins=1).forecasts for x in (desert, changed))
    assert before["method"].nunique() == len(METHODS)
    assert before["forecast"].tolist() == after["forecast"].tolist()
    before, after = (engine.spectrum.compare_windows(x, 12) for x in (desert, changed))
    assert before[["Window", "Components", "Fit RMSE"]].equals(
        after[["Window", "Components", "Fit RMSE"]]
    )


def test_filled_gaps_carry_no_held_out_value_into_training(desert):
    trainings = []
    for extra in (0, 500):
        x = desert + extra * (desert.index.year == 1994)
        x.iloc[[40, 175]] = np.nan
        prepared = engine.prepare(engine.Station(x), gaps="seasonal")
        split = hold_out(prepared.series, 12, filled=prepared.filled)
        assert split.observed.count() == 11
        trainings.append(split.training.tolist())
    assert trainings[0] == trainings[1]


def test_a_failed_fit_is_reported_and_the_rest_go_on(nile):
    result = backtest(nile, 1, ["cluster", "naive"], origins=6)
    assert set(result.scores()["method"]) == {"Long-term mean", "Last value"}
    assert "monthly record" in result.caveats[0]


def test_scores_by_hand():
    scores = error_scores(np.array([1.0, 2, 3, np.nan]), np.array([1.0, 2, 6, 9]))
    assert scores == pytest.approx(
        {"MAE": 1, "RMSE": np.sqrt(3), "R": 5 / np.sqrt(28), "NSE": -3.5}
    )


def test_persistence_is_found_and_white_noise_is_owned_up_to():
    rng = np.random.default_rng(0)
    persistent, white = (
        backtest(monthly(50 + red_noise(phi, (1, 480), rng)[0]), 1, ["recommended"], origins=60)
        for phi in (0.8, 0)
    )
    # The best possible error is √(1 − 0.8²) = 0.6 of the mean's.
    assert persistent.scores()[SKILL][0] == pytest.approx(40, abs=15)
    assert "nothing clearly beats the calendar-month" in white.finding()


@pytest.mark.parametrize("steps", [1, 7, 30])
def test_the_recommended_forecast_of_a_lead_does_not_depend_on_the_horizon(fort_collins, steps):
    short, long = (engine.forecast(fort_collins["1970":], k).table() for k in (steps, 60))
    np.testing.assert_allclose(short, long[:steps])


def test_persistence_and_the_recent_mean_are_what_their_names_say():
    x = monthly(np.arange(240))
    assert engine.forecast(x, 2, "persistence").point.tolist() == [239, 239]
    assert engine.forecast(x, 2, "recent-mean").point.tolist() == [174, 175]


def test_a_changed_regime_is_no_skill_against_the_best_simple_forecast():
    x = monthly(np.random.default_rng(0).normal(50, 1, 600) - 10 * (np.arange(600) > 300))
    result = backtest(x, 1, ["recommended"], origins=60)
    score = result.scores().set_index("method").loc["Recommended"]
    assert result.best_simple == "Recent years' monthly mean"
    assert score[SKILL] > 70 > 15 > score[GAIN]
    assert "nothing clearly beats the recent years' monthly mean" in result.finding()


def test_a_trend_does_not_bias_the_next_month():
    from statsmodels.datasets import co2

    x = co2.load_pandas().data["co2"].resample("MS").mean()["1965":]
    rows = backtest(x, 1, ["recommended"], origins=40).forecasts.query("method == 'Recommended'")
    errors = rows["forecast"] - rows["observed"]
    assert errors.abs().mean() < 0.35
    assert 0.25 < np.mean(errors < 0) < 0.75


def test_a_month_that_follows_surely_from_the_last_gets_a_narrow_interval():
    rng, z = np.random.default_rng(0), np.zeros(720)
    for t in range(1, 720):
        phi = 0.97 if t % 12 < 6 else 0.3
        z[t] = phi * z[t - 1] + np.sqrt(1 - phi**2) * rng.normal()
    march, september = (engine.forecast(monthly(z[:end]), 1) for end in (710, 716))
    widths = [(result.upper - result.lower).iloc[0] for result in (march, september)]
    assert widths[0] < 0.5 * widths[1]


@pytest.mark.parametrize(("amplitude", "differenced"), [(0, 0), (0.7, 1)])
def test_arima_takes_a_seasonal_difference_only_if_the_months_differ(amplitude, differenced):
    wave = amplitude * np.cos(2 * np.pi * np.arange(180) / 12)
    x = monthly(np.random.default_rng(0).normal(size=180) + wave)
    assert engine.forecasting.auto_arima(x).structure.seasonal_d == differenced


@pytest.mark.parametrize(
    ("method", "fewest", "message"),
    [("monthly-arima", 120, "10 years"), ("ar24", 50, "needs 50 values")],
)
def test_a_model_is_refused_one_value_short_of_its_least_length(method, fewest, message):
    x = monthly(np.random.default_rng(0).gamma(4, 20, fewest))
    assert np.isfinite(engine.forecast(x, 1, method).point).all()
    with pytest.raises(engine.InputError, match=message):
        engine.forecast(x[1:], 1, method)
