import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import special

import engine
from engine.forecasting import METHODS, Forecast, backtest, last_days, outlook, predictability
from engine.forecasting.backtesting import GAIN, RPSS, error_reduction
from engine.forecasting.error_model import error_model
from engine.forecasting.result import normal
from engine.stats.persistence import red_noise


def monthly(values):
    return pd.Series(values, pd.date_range("1980", periods=len(values), freq="MS"), dtype=float)


def river(seed=0):
    """Thirty years of days, whose logarithm forgets in about a month."""
    days = pd.date_range("1980", "2009-12-31")
    noise = red_noise(0.97, (1, len(days)), np.random.default_rng(seed))[0]
    return pd.Series(10 * np.exp(0.6 * noise / noise.std()), days)


def known(centre, spread, **options):
    """Every calendar month of the history holds 1 to 11, so its terciles are 4 and 8."""
    history = monthly(np.repeat(np.arange(1, 12), 12))
    return Forecast(history, "Known", normal(np.array([centre]), np.array([spread])), **options)


def test_the_chances_of_a_normal_forecast_are_the_normal_distributions():
    result = known(4.0, 2.0)
    assert result.usual.iloc[0].tolist() == pytest.approx([4, 6, 8])
    expected = {"below": 0.5, "near": special.ndtr(2) - 0.5, "above": special.ndtr(-2)}
    assert result.terciles.iloc[0].to_dict() == pytest.approx(expected, abs=1e-3)
    assert result.chance_below(2).iloc[0] == pytest.approx(special.ndtr(-1), abs=1e-3)
    assert result.chance_below(0).iloc[0] == 0


def test_each_step_is_set_against_its_own_calendar_month():
    x = monthly(np.arange(125) % 12 + 1)
    result = engine.forecast(x, 14, "median")
    assert result.usual["median"].tolist() == result.point.index.month.tolist()
    usual = result.usual_over(7)
    assert usual["median"].tolist() == usual.index.month.tolist()


def test_estimates_do_not_count_towards_what_is_normal():
    filled = known(4.0, 2.0).history > 8
    assert known(4.0, 2.0, filled=filled).usual.iloc[0].tolist() == pytest.approx([3, 4.5, 6])


@pytest.mark.parametrize("value", ["12", None, np.nan, np.inf])
def test_a_value_that_is_no_number_is_refused(value):
    with pytest.raises(engine.InputError, match="not a number"):
        known(4.0, 2.0).chance_below(value)


@pytest.mark.parametrize("method", ["recommended", "mean", "median", "naive", "anomaly-ar"])
def test_chances_sum_to_one_and_a_month_that_is_always_dry_is_never_below_normal(method):
    rng = np.random.default_rng(1)
    x = monthly(rng.gamma(0.5, 20, 240) * (np.arange(240) % 12 > 2))
    result = engine.forecast(x, 12, method)
    np.testing.assert_allclose(result.terciles.sum(axis=1), 1)
    assert (result.terciles >= 0).all().all()
    assert result.terciles.iloc[0].tolist() == [0, 1, 0]
    assert result.usual_terciles.iloc[0].tolist() == [0, 1, 0]
    assert pickle.loads(pickle.dumps(result)).terciles.equals(result.terciles)


def test_the_headline_gives_the_leading_chance_or_owns_up():
    assert known(3.0, 2.0).headline_in("m³/s", "Flow") == (
        "Jan 1991 will probably be drier than usual (69% chance), with about 3 m³/s against a"
        " usual 6."
    )
    assert "higher than usual" in known(9.0, 2.0).headline_in("m", "Level")
    # These are the chances of a third each.
    assert "no better than the usual" in known(6.0, 2 / special.ndtri(2 / 3)).headline
    assert "no better than the usual" in known(3.0, 2.0, informative=False).headline


def test_a_wide_interval_about_the_usual_value_is_neither_drier_nor_wetter():
    # Φ(−1.9 / 10) = 42% lies below 4, but the forecast of 5.9 prints as the usual 6.
    wide = known(5.9, 10.0)
    assert wide.terciles.iloc[0, 0] == pytest.approx(0.425, abs=0.001)
    assert "no better than the usual" in wide.headline


def test_a_class_that_leads_without_having_gained_is_no_outlook():
    # Near normal has fallen to 25%, but the leading class has only risen from 33% to 40%.
    result = known(6.4, 6.2, level=0.5)
    assert result.terciles.iloc[0].round(2).tolist() == [0.35, 0.25, 0.4]
    assert "no better than the usual" in result.headline


def test_a_probable_difference_is_printed_however_wide_the_interval_is():
    headline = known(3.0, 500.0, nonnegative=False).headline
    assert headline.endswith("lower than usual (50% chance), with about 3 against a usual 6.")


def test_a_forecast_of_held_out_values_is_told_by_its_error():
    # The mean of 6 misses by 0.5, and the forecast by 0.75.
    history = known(0, 1).history
    split = engine.forecasting.HoldOut(history, pd.Series([5.5]))
    assert split.headline_of(known(6.25, 1.0)) == (
        "On 1 held-out value, the error was 50% above that of the best simple rule, the"
        " calendar-month mean. One such test cannot tell skill from luck."
    )
    exact = engine.forecasting.HoldOut(history, pd.Series([6.0]))
    assert "the calendar-month mean, which was exact" in exact.headline_of(known(7.0, 1.0))


def test_noise_is_seldom_given_an_outlook_and_persistence_is():
    rng = np.random.default_rng(0)
    noise = [engine.forecast(monthly(rng.gamma(2, 1, 240)), 1).headline for _ in range(20)]
    assert sum("no better than the usual" in headline for headline in noise) >= 17
    assert engine.forecast(monthly(red_noise(0.8, (1, 240), rng)[0]), 1).informative


def test_a_bound_past_three_times_the_highest_value_is_cut_short_with_a_warning():
    wide = known(6.0, 15.0)
    assert wide.upper.iloc[0] == 33
    assert wide.caveats == (wide.warning,)
    assert "three times the highest" in wide.warning
    assert wide.replaced(level=0.8).caveats == ()
    signed = known(6.0, 15.0, nonnegative=False)
    assert signed.upper.iloc[0] == pytest.approx(6 + 1.96 * 15, abs=0.01)
    assert signed.warning
    assert known(50.0, 1.0).point.iloc[0] == 50


def test_errors_that_grow_in_a_drought_widen_its_interval():
    rng = np.random.default_rng(0)
    starts = rng.normal(size=2000)
    errors = rng.normal(size=2000) * np.where(starts < -1, 2, 1)
    model = error_model(errors, np.zeros(2000, int), starts, 1)
    dry, usual = model.size(np.zeros(2, int), np.array([-1.5, 0.0]))
    assert dry / usual == pytest.approx(2, abs=0.4)


def test_the_ranked_probability_score_by_hand():
    chances = np.array([[0.2, 0.5, 0.3], [1, 0, 0]])
    outcomes = np.array([[0, 0, 1], [1, 0, 0]])
    assert outlook.ranked_probability_score(chances, outcomes) == pytest.approx([0.04 + 0.49, 0])


def test_the_usual_chances_have_no_skill_and_a_models_are_reliable():
    x = monthly(50 + red_noise(0.8, (1, 480), np.random.default_rng(0))[0])
    result = backtest(x, 1, ["recommended", "median"], origins=100)
    skill = result.scores().set_index("method")[RPSS]
    assert skill[METHODS["median"]] == pytest.approx(0, abs=0.02)
    assert skill["Recommended"] > 0.25
    table = result.reliability()
    assert table["Forecasts"].sum() == 300
    off = (table["Forecast chance (%)"] - table["Observed frequency (%)"]).abs()
    assert np.average(off, weights=table["Forecasts"]) < 10


def test_the_last_days_are_measured_ones_of_the_months_end():
    days = pd.Series(np.arange(1.0, 92), pd.date_range("2000-01-01", periods=91))
    days["2000-02-29"] = days["2000-03-29":"2000-03-31"] = np.nan
    station = engine.Station(days, kind="flow")
    np.testing.assert_array_equal(last_days(station).dropna(), [31, 59])
    assert last_days(station, "sum") is None
    assert last_days(engine.Station(days, kind="precipitation")) is None
    hours = pd.Series(np.arange(24.0 * 40), pd.date_range("2000", periods=24 * 40, freq="h"))
    assert last_days(engine.Station(hours, kind="flow")).iloc[0] == 30 * 24 + 11.5


def test_a_daily_station_is_forecast_better_than_its_monthly_means():
    station = engine.Station(river(), kind="flow")
    months = engine.prepare(station, step="month").series
    daily, plain = (
        backtest(x, 1, ["recommended"], origins=60).scores().set_index("method")["MAE"]
        for x in (station, months)
    )
    assert daily["Recommended"] < 0.95 * plain["Recommended"]
    assert engine.forecast(station, 1).uses_last_days


def test_another_future_moves_no_forecast_chance_or_choice():
    days = river()
    days["1999-06-28":"1999-07-03"] = days["2008-12-31":"2009-01-01"] = np.nan
    other = days.where(days.index.year < 2009, days * 5)
    rows, forecasts = [], []
    for series in (days, other):
        station = engine.Station(series, kind="flow")
        made = backtest(station, 12, ["recommended"], origins=1).forecasts
        rows.append(made[["forecast", *outlook.CLASSES]])
        months = engine.prepare(station, step="month", gaps="auto", use="forecast")
        split = engine.forecasting.hold_out(months, 12)
        forecasts.append(
            engine.forecast(split.training, 12, filled=split.filled, last_days=last_days(station))
        )
    assert rows[0].equals(rows[1])
    assert forecasts[0].outlook_table().equals(forecasts[1].outlook_table())
    assert forecasts[0].table().equals(forecasts[1].table())
    assert forecasts[0].caveats == forecasts[1].caveats


def test_another_future_moves_none_of_the_diagnosis_past_forecasts():
    x = monthly(np.exp(red_noise(0.6, (1, 360), np.random.default_rng(0))[0]))
    x.iloc[[50, 195, 196]] = np.nan
    other = x.where(np.arange(360) < 200, 0.0)
    before, after = (predictability(each).forecasts for each in (x, other))
    last = x.index[199]
    assert before[:last].notna().all().all()
    np.testing.assert_allclose(before[:last], after[:last], rtol=1e-12)
    assert not np.allclose(before[last:], after[last:])


def test_a_past_forecast_is_the_one_that_would_have_been_issued():
    x = monthly(np.exp(red_noise(0.6, (1, 300), np.random.default_rng(0))[0]))
    issued = engine.forecast(x.iloc[:120], 12).point
    np.testing.assert_allclose(predictability(x).forecasts.iloc[0], issued)


def test_the_simple_rivals_are_those_of_compare_forecasts():
    x = monthly(np.random.default_rng(0).lognormal(0, 1.5, 240))
    test = predictability(x).scores.iloc[0]
    compared = backtest(x, 1, [], origins=120)
    assert test["Best simple forecast"] == compared.best_simple == METHODS["median"]
    theirs = np.abs(compared.simple[compared.best_simple].to_numpy() - x.to_numpy()[120:]).mean()
    assert test["MAE"] / (1 - test[GAIN] / 100) == pytest.approx(theirs)


def test_skewed_noise_is_not_told_that_it_can_be_forecast():
    rng = np.random.default_rng(0)
    told = [predictability(monthly(rng.lognormal(0, 1.5, 480))).lasts > 0 for _ in range(10)]
    assert sum(told) <= 1


def test_a_reservoir_that_persistence_serves_is_not_told_yes():
    level = monthly(300 + np.random.default_rng(0).normal(size=600).cumsum())
    answer = engine.diagnose(engine.Station(level, kind="level")).predictability
    assert not answer.found
    assert "a simple rule, persistence" in answer.answer


def test_a_longer_memory_gives_skill_for_more_months():
    rng = np.random.default_rng(0)
    short, long = (predictability(monthly(red_noise(phi, (1, 1200), rng)[0])) for phi in (0.4, 0.8))
    assert 1 <= short.lasts < long.lasts < 12


def test_forecasts_that_overlap_count_as_fewer():
    rng = np.random.default_rng(0)
    ours, theirs = rng.random((2, 20))
    repeated = error_reduction(np.repeat(ours, 6), np.repeat(theirs, 6), 0, overlap=6)
    assert repeated == pytest.approx(error_reduction(ours, theirs, 0))


def test_trenton_can_be_forecast_and_the_diagnosis_says_the_same():
    station = engine.sample("USGS-01463500")
    test, answer = predictability(station), engine.diagnose(station).predictability
    assert answer.found
    assert test.scores["Forecasts"].iloc[0] > 800
    assert test.finding()[1:] in answer.answer
