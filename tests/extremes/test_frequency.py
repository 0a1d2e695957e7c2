"""What the result says, how it heeds a change, and what it refuses."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import engine
from tests.extremes.test_fits import FLOODS, yearly


def noise(n, seed=0):
    return np.random.default_rng(seed).gumbel(100, 10, n)


def test_port_jerviss_7q10_leads_with_the_years_since_its_change():
    result = engine.frequency(engine.sample("USGS-01434000"), indicator="min_7day")
    levels = [each.level(10) for each in (result, result.before, result.today)]
    assert levels == pytest.approx([24.2, 16.9, 31.8], rel=0.03)
    assert result.headline.startswith("Since 1968, the 10-year value of the lowest 7-day flow")
    assert pickle.loads(pickle.dumps(result)).headline == result.headline


def test_the_users_date_replaces_the_verdicts():
    nile = engine.sample("nile")
    assert engine.frequency(nile).date == engine.diagnose(nile).change.date
    assert len(engine.frequency(nile, date=1920).since.series) == 51
    assert engine.frequency(nile, split=False).since is None


def test_today_is_since_the_last_of_two_steps():
    result = engine.frequency(yearly(noise(90) + np.repeat([0, 120, 50], 30)))
    assert result.date == pd.Timestamp("2010")


def test_a_trend_is_not_extrapolated():
    result = engine.frequency(yearly(noise(60) + 2 * np.arange(60)))
    assert result.today.level(100) == engine.frequency(result.series[30:], split=False).level(100)
    assert "rising" in result.headline


def test_too_few_years_since_a_change_are_not_fitted_alone():
    result = engine.frequency(yearly(noise(60) + 150 * (np.arange(60) >= 53)))
    assert (result.today, "may not describe today" in result.headline) == (result, True)


@pytest.mark.parametrize(("years", "far"), [(49, True), (50, False)])
def test_a_period_over_twice_the_record_is_far_beyond_it(years, far):
    assert ("far beyond" in engine.frequency(yearly(noise(years))).headline) == far


def test_fits_that_disagree_are_named():
    heavy = engine.frequency(yearly(stats.genextreme.rvs(-0.4, 100, 40, size=80, random_state=1)))
    assert "other distributions give" in heavy.at(1000).headline
    assert "distributions" not in heavy.at(10).headline


def test_persistence_is_said_to_narrow_the_interval():
    assert "too narrow" in engine.frequency(engine.sample("lake-huron")).warnings[-1]
    independent = (engine.frequency(yearly(noise(60, seed)), split=False) for seed in range(40))
    assert sum("too narrow" in " ".join(each.warnings) for each in independent) <= 6


def test_a_low_flow_is_never_below_zero():
    result = engine.frequency(yearly(noise(30) - 75), "gumbel", extremes="lows", split=False)
    assert (result.fit.curve.quantile(0.01) < 0, result.level(100)) == (True, 0)


def test_historic_floods_are_taken_to_be_known_from_the_first_of_them():
    station = engine.sample("big-sandy")
    usual, given = (
        engine.frequency(station),
        engine.frequency(station, thresholds=[(1897, 1929, 18500)]),
    )
    assert usual.level(100) == given.level(100)
    assert "18,500 or more from 1897 to 1929" in " ".join(usual.caveats)


def test_a_curve_that_cannot_reach_the_record_says_so():
    values = np.append(100 - np.random.default_rng(0).exponential(20, 39), 112)
    assert "cannot reach" in engine.frequency(yearly(values), split=False).headline


def test_the_chance_within_a_design_life():
    result = engine.frequency(FLOODS)
    assert result.risk(result.level(100), 50) == pytest.approx(0.395, abs=0.001)
    assert "once in 100 years" in result.rarity(result.level(100))


@pytest.mark.parametrize("key", ["nile", "nile-minima", "big-sandy", "co2", "057337", "sunspots"])
@pytest.mark.parametrize("period", [10, 1000])
def test_headlines_are_short(key, period):
    headline = engine.frequency(engine.sample(key)).at(period).headline
    assert len(headline.split()) <= 35
    assert "nan" not in headline


@pytest.mark.parametrize(
    ("values", "options", "cause"),
    [
        (noise(9), {}, "at least 10 years"),
        (np.full(20, 5.0), {}, "same value"),
        (np.append(np.ones(19), 1e6), {}, "cannot hold"),
        (noise(20) - 110, {"distribution": "log-pearson3"}, "no logarithm"),
        (np.append(np.zeros(17), [1, 2, 3]), {"extremes": "lows"}, "value of zero"),
        (noise(20), {"distribution": "normal"}, "not a known distribution"),
        (noise(20), {"distribution": "log-pearson3", "low_outliers": 500}, "Too few"),
        (noise(20), {"historic": {1955: 300}}, "both a gauged and a historic"),
        (noise(20), {"historic": {1900: "high"}}, "flood of 1900"),
        (noise(20), {"thresholds": [(1900, 200)]}, "first year, a last year"),
        (noise(20), {"regional_skew": (0.1, 0.3)}, "belongs to log-Pearson"),
        (noise(20), {"distribution": "log-pearson3", "regional_skew": [0.1]}, "mean square"),
        (noise(20), {"date": 1900}, "not within"),
    ],
)
def test_refusals_name_their_cause(values, options, cause):
    with pytest.raises(engine.InputError, match=cause):
        engine.frequency(yearly(values), **options)


def test_a_date_or_a_period_of_one_year_is_refused():
    with pytest.raises(engine.InputError, match="day of the year"):
        engine.frequency(engine.sample("USGS-01440000"), indicator="peak_day")
    with pytest.raises(engine.InputError, match="above 1"):
        engine.frequency(FLOODS).level(1)


def test_the_report_has_floods_and_low_flows():
    station = engine.sample("USGS-01440000")
    section = engine.report.station_report(station, start="1995").sections["Return periods"]
    low = engine.frequency(engine.prepare(engine.indicator(station, "min_7day"), start="1995"))
    assert section.tables["Return levels of low flow"]["Return level"][2] == low.today.level(10)


def test_the_lows_of_a_record_within_the_year_are_each_years_lowest():
    months = pd.Series(noise(240), pd.date_range("1980", periods=240, freq="MS"))
    lows = engine.frequency(months, extremes="lows").series
    assert lows.tolist() == months.groupby(months.index.year).min().tolist()


@pytest.mark.parametrize(("years", "halved"), [(19, False), (20, True)])
def test_a_gradual_change_halves_the_record_only_if_each_half_has_ten_years(years, halved):
    result = engine.frequency(yearly(noise(years) + 20 * np.arange(years)), resamples=100)
    assert result.change.shape == "gradual"
    assert (result.since is not None) == halved
