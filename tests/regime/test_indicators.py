import numpy as np
import pandas as pd
import pytest

import engine
from engine.regime import daily
from engine.regime.days import about_circular_mean, by_year


def days(first="1999-01-01", last="2002-12-31", value=10.0):
    return pd.Series(value, pd.date_range(first, last))


def table(series, kind="flow", unit="m³/s"):
    result = engine.indicators(engine.Station(series, kind=kind, unit=unit))
    return result.set_axis(result.index.year)


def test_highs_and_lows_by_hand_in_a_leap_year():
    flow = days()
    flow["2000-02-28":"2000-03-01"] = [20, 80, 20]
    flow["2000-08-01":"2000-08-03"] = [3, 0, 3]
    result = table(flow)
    assert result.loc[2000, ["max_1day", "max_7day", "max_30day"]].tolist() == pytest.approx(
        [80, 160 / 7, 390 / 30]
    )
    # August 2000 lies in the year from April that ends in 2001.
    lows = ["min_1day", "min_7day", "min_30day", "zero_days"]
    assert result.loc[2001, lows].tolist() == pytest.approx([0, 46 / 7, 276 / 30, 1])
    assert result.loc[2000, lows].tolist() == [10, 10, 10, 0]
    assert result.loc[2000, "peak_day"] == 60
    assert result.loc[2000, "mean"] == pytest.approx((3660 + 90 - 24) / 366)
    assert result.loc[2000, "feb"] == pytest.approx((290 + 80) / 29)
    assert result.loc[2000, "djf"] == pytest.approx((910 + 80) / 91)
    assert result.loc[2000, "flashiness"] == pytest.approx((140 + 20) / (3650 + 66))


def test_the_flows_exceeded_are_the_years_quantiles():
    flow = days()
    flow["2000-10-01":"2001-09-30"] = np.random.default_rng(0).permutation(365)
    found = [daily.exceeded(by_year(flow, flow, 10), q)[2] for q in (10, 50, 90)]
    assert found == pytest.approx([327.6, 182, 36.4])


def test_half_the_volume_of_a_steady_flow_has_passed_in_mid_year():
    # Day 183 from 1 October is 1 April, or 31 March in a leap year: day 91 in both.
    assert table(days()).loc[[2000, 2001], "centre_day"].tolist() == [91, 91]


def test_baseflow_passes_under_a_flood():
    flow = days()
    flow["2001-01-10":"2001-01-11"] = 375
    assert table(flow).loc[[2000, 2001], "baseflow_index"].tolist() == pytest.approx([1, 1 / 1.2])


def test_a_year_without_flow_has_no_dates_and_no_ratios():
    flow = days()
    flow["2000-04-01":"2001-09-30"] = 0
    flow[flow.index.month.isin([3, 4]) & (flow > 0)] = 30
    row = table(flow).loc[2001]
    assert (row["zero_days"], row["max_1day"], row["min_7day"]) == (365, 0, 0)
    assert row[["peak_day", "centre_day", "baseflow_index", "flashiness"]].isna().all()


def test_rain_by_hand():
    rain = days(value=0.5)
    rain[rain.index.day == 1] = 2
    rain["2000-06-29":"2000-07-02"] = [10, 30, 0, 5]
    rain["2000-03-01"] = 0
    laid_out = by_year(rain, rain, 1)
    # From 2 February to 31 March of a leap year.
    assert daily.longest_dry_spell(laid_out, 1)[1] == 59
    result = table(rain, "precipitation", "mm")
    assert result["total"][2000] == pytest.approx(366 * 0.5 + 10 * 1.5 - 0.5 + 45 - 2)
    assert result[["max_1day", "max_5day", "dry_spell"]].max().tolist() == [30, 45.5, 59]
    assert daily.count(laid_out, laid_out.observed >= 1).tolist() == [12, 13, 12, 12]


def test_a_missing_day_that_could_lengthen_the_dry_spell_voids_it():
    rain = days(value=2.0)
    rain["2000-05-01":"2000-05-10"] = rain["2001-05-01":"2001-05-10"] = 0
    rain[["2000-05-11", "2001-09-01"]] = np.nan
    laid_out = by_year(rain, rain.fillna(1), 1)
    np.testing.assert_array_equal(daily.longest_dry_spell(laid_out, 1)[1:3], [np.nan, 10])


def test_concentration_of_one_month_and_of_an_even_year():
    rain = pd.Series(0.0, pd.date_range("2000", periods=36, freq="MS"))
    rain["2000-07"], rain["2001"], rain["2002-01":"2002-04"] = 50, 10, [10, 0, 0, 10]
    result = table(rain, "precipitation", "mm")
    assert result["concentration_degree"].tolist() == pytest.approx([1, 0, 0.5**0.5], abs=1e-12)
    np.testing.assert_allclose(result["concentration_period"], [6.5 / 12 * 365, np.nan, 365 / 6])


def test_dates_about_new_year_stay_together():
    assert np.ptp(about_circular_mean(np.array([364.0, 2, 360, 10]))) == 15


def test_a_gap_voids_only_the_extreme_that_it_could_hide(trenton):
    whole, spring, autumn = trenton, trenton.copy(), trenton.copy()
    spring["1985-03-10":"1985-04-20"] = autumn["1996-08-20":"1996-09-20"] = np.nan
    whole, spring, autumn = map(table, (whole, spring, autumn))
    assert np.isnan(
        [spring["max_1day"][1985], spring["peak_day"][1985], autumn["min_7day"][1997]]
    ).all()
    assert spring["min_7day"][1985] == whole["min_7day"][1985]
    assert autumn["max_1day"][1996] == whole["max_1day"][1996]


def test_scattered_missing_days_cost_few_years_and_little_accuracy(trenton):
    holed = trenton.mask(np.random.default_rng(0).random(len(trenton)) < 0.03)
    ratios = (table(holed) / table(trenton))[["max_1day", "max_30day", "min_1day", "min_7day"]]
    assert ratios.count().min() > 30
    # The rule lets one missing day in a hundred move an extreme by over 2%.
    assert ((ratios - 1).abs() > 0.02).to_numpy().sum() <= 0.01 * ratios.size


def test_a_gauge_washed_out_on_the_rise_has_no_peak(trenton):
    trenton = trenton.mask(trenton.index == trenton.idxmax())
    assert np.isnan(table(trenton)["max_1day"][1955])


@pytest.mark.parametrize(("shift", "starts"), [(0, ["Oct", "Apr"]), (182, ["Feb", "Oct"])])
def test_a_year_does_not_split_the_season_in_either_hemisphere(trenton, shift, starts):
    """Trenton is driest in August and wettest in April, which lie half a year from these."""
    station = engine.Station(trenton.shift(shift, freq="D"), kind="flow")
    assert (
        engine.regime.definitions(station)["Year from"][["max_1day", "min_7day"]].tolist() == starts
    )


@pytest.mark.parametrize("seed", range(3))
def test_indicators_keep_their_order_and_follow_the_unit(seed):
    rng = np.random.default_rng(seed)
    flow = days("1990-03-05", "1999-08-01") * rng.lognormal(size=3437)
    flow = flow.mask(rng.random(len(flow)) < 0.002)
    result, scaled = table(flow), table(1000 * flow)
    order = result[["min_1day", "min_7day", "min_30day", "max_30day", "max_7day", "max_1day"]]
    assert not (order.diff(axis=1) < 0).any(axis=None)
    np.testing.assert_allclose(scaled["q50"], 1000 * result["q50"])
    np.testing.assert_allclose(scaled["baseflow_index"], result["baseflow_index"])


def test_hours_give_the_indicators_of_their_days(trenton):
    flow = trenton["1990":"1993"]
    hourly = flow.reindex(pd.date_range("1990", "1993-12-31 23:00", freq="h"), method="ffill")
    pd.testing.assert_frame_equal(table(hourly), table(flow))


def test_a_summer_gauge_has_the_indicators_of_its_summer(trenton):
    result = table(trenton.where(trenton.index.month.isin(range(4, 11))))
    assert result["max_1day"][1996] == trenton["1996-04":"1996-10"].max()
    assert ("jja" in result, "jan" in result) == (True, False)


def test_every_indicator_has_a_definition_and_a_source():
    known = engine.regime.definitions(engine.sample("USGS-01463500"))
    assert known["Source"].str.contains(r"\(\d{4}\)").all()
    assert known["Definition"].str.len().min() > 10


def test_an_indicator_that_the_record_cannot_give_is_refused():
    with pytest.raises(engine.InputError, match="every month has no indicator 'min_7day'"):
        engine.indicator(engine.sample("053005"), "min_7day")


def test_a_duration_curve_reaches_no_further_than_its_plotting_positions():
    # The highest of 49 values is exceeded 1 / 50 of the time.
    values = pd.Series(np.arange(98.0), pd.date_range("1901", periods=98, freq="YS"))
    curve = engine.regime.contrast(engine.Station(values), 1950).duration["1901–1949"].dropna()
    assert curve.index[[0, -1]].tolist() == [2, 98]
    assert curve.iloc[[0, -1]].tolist() == pytest.approx([48, 0])
