import numpy as np
import pandas as pd
import pytest

import engine
from engine.forecasting import backtest, hold_out
from engine.gaps.estimation import _recedes_like_a_flow, estimated
from engine.gaps.smoothing import _solve
from engine.preparation.options import suitable_step
from engine.records.samples import sample_names
from engine.stats.persistence import red_noise

SEASON = np.array([10, 10, 20, 40, 80, 120, 100, 60, 30, 20, 10, 10.0])


def monthly(values, kind="precipitation"):
    index = pd.date_range("1950", periods=len(values), freq="MS")
    return engine.Station(pd.Series(values, index, dtype=float), kind=kind)


def auto(station, **options):
    return engine.prepare(station, gaps="auto", **options)


def yearly_with_gap(first, last):
    series = engine.synthetic().series
    return engine.Station(series.mask(series.index.year.isin(range(first, last + 1))))


def test_the_smoother_is_the_conditional_mean_of_its_model():
    rng = np.random.default_rng(0)
    values, seen = rng.normal(size=30), rng.random(30) < 0.7
    signal = 0.6 * 0.8 ** np.abs(np.subtract.outer(np.arange(30), np.arange(30)))
    covariance = (signal + 0.4 * np.eye(30))[np.ix_(seen, seen)]
    weights = np.linalg.solve(covariance, values[seen])
    likelihood = (
        -(np.linalg.slogdet(covariance)[1] + seen.sum() * np.log(values[seen] @ weights)) / 2
    )
    # The model stands between two others, which must not leak into it.
    phis, shares = np.array([0.99, 0.8, 0.3]), np.array([0.9, 0.6, 0.2])
    (_, mean, _), (_, found, _) = _solve(values * seen, seen * 1.0, phis, shares)
    np.testing.assert_allclose(mean, signal[:, seen] @ weights)
    assert found == pytest.approx(likelihood)


def test_an_estimate_follows_the_level_and_the_season():
    truth = monthly(np.tile(SEASON, 30) + 0.5 * np.arange(360)).series
    gappy = truth.mask(truth.index.year == 1975)
    np.testing.assert_allclose(estimated(gappy), truth, atol=0.5)


def test_an_estimate_follows_persistence():
    truth = pd.Series(red_noise(0.9, (1, 2000), np.random.default_rng(0))[0])
    missing = truth.index % 10 == 5
    # Between two neighbours, the best possible variance is 1/(1 + 0.9²) of an innovation's.
    error = (estimated(truth.mask(missing)) - truth)[missing].var()
    assert error == pytest.approx(1 / 1.81, rel=0.25)


@pytest.mark.parametrize("seed", range(10))
def test_estimates_keep_the_data_and_never_go_below_zero(seed):
    rng = np.random.default_rng(seed)
    rain = rng.gamma(0.4, np.tile(SEASON, 20)) * (rng.random(240) < 0.6) * np.linspace(2, 0, 240)
    station = monthly(np.where(rng.random(240) < 0.15, np.nan, rain))
    prepared = auto(station)
    data = station.series[prepared.series.index]
    assert prepared.filled.equals(data.isna())
    assert prepared.series.min() >= 0
    assert prepared.series[~prepared.filled].equals(data.dropna())


def test_a_total_that_misses_a_dry_month_gets_a_dry_month_not_an_average_one():
    values = np.tile(SEASON, 20)
    values[60] = np.nan
    prepared = auto(monthly(values), step="year")
    np.testing.assert_allclose(prepared.series, SEASON.sum(), atol=0.5)
    assert np.flatnonzero(prepared.filled).tolist() == [5]
    assert np.flatnonzero(
        auto(monthly(values), step="year", use="tests").series.isna()
    ).tolist() == [5]


def test_years_that_miss_a_day_are_still_tested(trenton):
    station = engine.Station(trenton.mask(trenton.index.day_of_year == 100), kind="flow")
    prepared = auto(station, step="year", use="tests")
    assert (prepared.series.count(), prepared.filled.all()) == (80, True)
    assert "count as observed" in prepared.gap_note


def test_a_complete_record_is_left_as_it_is(trenton):
    station = engine.Station(trenton)
    for step in (None, "month", "year"):
        assert auto(station, step=step).series.equals(engine.prepare(station, step=step).series)


def test_a_gap_hides_a_flood_only_in_the_flood_season():
    values = np.tile(SEASON, 20) * np.random.default_rng(0).uniform(0.5, 1.5, 240)
    values[[60, 61, 124, 125, 126]] = np.nan
    peaks = auto(monthly(values, "flow"), step="year", how="max")
    assert np.flatnonzero(peaks.filled).tolist() == [10]
    assert peaks.series.iloc[5] == np.nanmax(values[60:72])
    assert peaks.series.iloc[10] > np.nanmax(values[120:132])


def test_a_long_gap_is_not_bridged_and_the_stretch_is_named():
    station = yearly_with_gap(1961, 1975)
    assert "uses 1901–1960 out of 1901–2000" in auto(station).gap_note
    assert auto(station, use="forecast").description.endswith("1976–2000")
    assert (
        auto(station, use="tests").series.count() == auto(station, use="whole").series.count() == 85
    )


def test_a_forecast_starts_after_the_last_value_however_short_the_last_stretch():
    prepared = auto(yearly_with_gap(1975, 1997), use="forecast")
    assert engine.forecast(prepared.series, 1, filled=prepared.filled).point.index[0].year == 2001
    assert "bridged too" in prepared.gap_note


@pytest.mark.parametrize("key", [key for key in sample_names() if key[0].isdigit()][::5])
def test_a_sample_gauge_is_forecast_from_its_end(key):
    station = engine.sample(key)
    prepared = auto(station, use="forecast")
    assert prepared.series.index[-1] == station.series.last_valid_index()
    assert not prepared.series.hasnans


@pytest.mark.parametrize("method", ["recommended", "ssa"])
def test_no_forecast_sees_a_later_value_through_an_estimate(method):
    flow = np.exp(red_noise(0.8, (1, 240), np.random.default_rng(0))[0] / 3)
    flow[[100, 226, 227, 233]] = np.nan
    results = []
    for factor in (1, 5):
        prepared = auto(monthly(flow * np.where(np.arange(240) >= 228, factor, 1), "flow"))
        results.append(backtest(prepared.series, 12, [method], origins=1, filled=prepared.filled))
        assert hold_out(prepared.series, 12, filled=prepared.filled).observed.count() == 11
    assert results[0].forecasts["forecast"].equals(results[1].forecasts["forecast"])


def test_a_summer_gauge_is_analysed_on_its_summers():
    values = np.tile(np.where(np.isin(range(12), range(2, 10)), 5.0, np.nan), 20)
    values[[11, 12]] = 5
    station = monthly(values)
    prepared = auto(station, step=suitable_step(station, "month"))
    assert prepared.series.tolist() == [40] * 20
    assert "read only in Mar–Oct" in prepared.gap_note
    assert not auto(station, use="whole").filled.any()


def test_the_season_does_not_bias_years_with_few_visits():
    days = pd.date_range("1980", "2009-12-31")
    head = pd.Series(50 + np.cos(2 * np.pi * days.day_of_year / 365.25), days)
    # Visits drift from winter to summer over twenty years, and then a logger takes over.
    visits = [
        pd.Timestamp(year, 1, 5) + pd.Timedelta(days=6 * (year - 1980) + 120 * k)
        for year in range(1980, 2000)
        for k in range(3)
    ]
    station = engine.Station(head[days.isin(visits) | (days.year >= 2000)], kind="level")
    prepared = auto(station, step="year", use="tests")
    assert prepared.series.count() >= 29
    np.testing.assert_allclose(prepared.series.dropna(), 50, atol=0.03)


def haphazard(a_year):
    days, rng = pd.date_range("1975", "2014-12-31"), np.random.default_rng(a_year)
    head = pd.Series(rng.normal(50, 1, len(days)) + 3 * (days.year >= 1995), days)
    return engine.Station(head[rng.random(len(days)) < a_year / 365], kind="level")


@pytest.mark.parametrize("a_year", [1, 2, 4, 8, 20])
def test_haphazard_visits_show_their_step(a_year):
    step = engine.diagnose(haphazard(a_year)).parts.steps.squeeze()
    assert step["earliest"] <= pd.Timestamp("1995-01-01") <= step["latest"]
    assert step["size"] == pytest.approx(3, abs=1)


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("1950", periods=60, freq="YS"),
        pd.date_range("1950", periods=60, freq="YS", tz="Europe/Berlin"),
        pd.period_range("1950", periods=60, freq="Y"),
        pd.RangeIndex(1950, 2010),
    ],
)
def test_a_step_within_a_gap_may_have_come_at_any_time_in_it(index):
    noise, weather = np.random.default_rng(0).normal(size=(2, 60))
    x = pd.Series(noise + weather + 15 * (np.arange(60) >= 30), index)
    x.iloc[25:35] = np.nan
    ends = ["earliest", "latest"]
    for steps in (engine.diagnose(x).parts.steps, engine.change.confirm_shifts(x).table):
        assert [steps[end].item() for end in ends] == [index[25], index[35]]
    # Two records meet on plain local dates.
    dates = engine.relate(x, pd.Series(weather, index)).shifts[ends].squeeze()
    assert all(
        str(date).startswith(str(index[k])[:10]) for date, k in zip(dates, (25, 35), strict=True)
    )


def test_more_visits_do_not_make_a_wait_a_gap():
    weeks = pd.date_range("2000", "2019-12-31", freq="6D")
    # Four months without a visit, in another part of each year.
    head = pd.Series(1.0 * weeks.year, weeks)[(weeks.month - weeks.year % 3 * 3 - 2) % 12 > 3]
    means = auto(engine.Station(head.asfreq("D"), kind="level"), step="year", use="tests").series
    np.testing.assert_allclose(means["2001":"2018"], np.arange(2001, 2019), atol=0.2)


def test_values_too_clustered_for_yearly_means_are_tested_as_they_are(trenton):
    floods = trenton[trenton > trenton.quantile(0.98)]
    tested = engine.diagnose(engine.Station(floods, kind="flow")).parts.series
    assert tested.tolist() == floods.tolist()


def test_wet_days_alone_are_not_taken_for_a_record_with_gaps():
    days = pd.date_range("2000", "2011-12-31")
    rain = pd.Series(8.0, days[np.random.default_rng(0).random(len(days)) < 0.3])
    with pytest.raises(engine.InputError, match="write the zeros in"):
        auto(engine.Station(rain, kind="precipitation"), step="year")


@pytest.mark.parametrize(
    ("file", "years"),
    [
        ("reference/heby_well_head_m.csv", 40),
        ("reference/brest_annual_sea_level_mm.csv", 190),
        ("field-inputs/well_visits.csv", 17),
        ("field-inputs/one_missing_year.csv", 29),
        ("field-inputs/rising_level_with_gap.csv", 32),
    ],
)
def test_a_real_record_gets_a_full_report_from_all_its_years(shared, file, years):
    station = engine.read(shared / file).station()
    assert len(engine.diagnose(station).parts.series) == years
    sections = engine.report.station_report(station, gaps="auto").sections
    assert [s.sentences[0] for s in sections.values() if not s.charts] == []


@pytest.mark.parametrize(("months", "season"), [(14, None), (15, (4, 5, 6, 7, 8, 9))])
def test_a_season_of_reading_must_come_round_for_a_fifth_of_a_year(months, season):
    index = pd.date_range("2000-04", periods=months, freq="MS")
    series = pd.Series(np.arange(1.0, months + 1), index).where(index.month.isin(range(4, 10)))
    assert engine.Station(series).read_months == season


@pytest.mark.parametrize(("missing", "first"), [(4, 1950), (5, 1951)])
def test_a_year_that_misses_over_a_third_is_a_gap(missing, first):
    values = np.tile(SEASON, 30)
    values[1 : 1 + missing] = np.nan
    assert auto(monthly(values), step="year").series.index[0].year == first


@pytest.mark.parametrize(("months", "first"), [(120, 1980), (119, 1950)])
def test_a_forecast_reaches_back_over_a_long_gap_unless_ten_years_follow_it(months, first):
    values = np.resize(SEASON, 360 + months)
    values[240:360] = np.nan
    assert auto(monthly(values), use="forecast").series.index[0].year == first


@pytest.mark.parametrize(("spread", "logarithmic"), [(0.12, False), (0.25, True)])
def test_a_persistent_record_is_bridged_in_logarithms_once_it_is_skewed(spread, logarithmic):
    # A lognormal's skewness is about three times the spread of its logarithm: 0.36 and 0.78.
    noise = red_noise(0.6, (1, 20_000), np.random.default_rng(0))[0]
    assert _recedes_like_a_flow(np.exp(spread * noise / noise.std()), 0.0) == logarithmic
