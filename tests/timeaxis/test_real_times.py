import datetime

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import engine
from engine import timeaxis

DAYS = pd.date_range("2000", "2009-12-31")
NOLEAP = DAYS[(DAYS.month != 2) | (DAYS.day != 29)]
PATTERNS = {
    "dekads": (DAYS[DAYS.day.isin([1, 11, 21])], 36),
    "dekads by their ends": (DAYS[DAYS.day.isin([10, 20]) | DAYS.is_month_end], 36),
    "dekads by their middles": (
        DAYS[DAYS.day.isin([5, 15]) | (DAYS.day == 25 + (DAYS.days_in_month == 31))],
        36,
    ),
    "half-months": (DAYS[DAYS.day.isin([1, 16])], 24),
    "the 15th and the last": (DAYS[(DAYS.day == 15) | DAYS.is_month_end], 24),
    "four weeks a month": (DAYS[DAYS.day.isin([1, 8, 15, 22])], 48),
    "six pentads a month": (DAYS[DAYS.day.isin(range(1, 27, 5))], 72),
    "73 pentads": (NOLEAP[2::5], 73),
    "52 weeks": (DAYS[DAYS.day_of_year.isin(range(1, 359, 7))], 52),
    "8-day composites": (DAYS[DAYS.day_of_year % 8 == 1], 46),
    "365 days": (NOLEAP, 365),
}


def through_a_file(series):
    return engine.read(series.rename("rain (mm)").rename_axis("date").to_csv()).frame.iloc[:, 0]


ROUTES = pytest.mark.parametrize("route", [lambda x: x, through_a_file], ids=["library", "file"])


@ROUTES
@pytest.mark.parametrize("pattern", PATTERNS)
def test_fixed_parts_of_a_month_or_year_add_up_to_the_year(pattern, route):
    index, parts = PATTERNS[pattern]
    rain = route(pd.Series(10.0, index))
    np.testing.assert_allclose(engine.aggregate(rain, "year", "sum"), [10 * parts] * 10)
    assert engine.aggregate(rain, "month", "sum").sum() == pytest.approx(100 * parts)


def test_empty_days_between_dekads_are_no_gaps_but_a_missing_dekad_is():
    rain = pd.Series(10.0, PATTERNS["dekads"][0]).drop(pd.Timestamp("2001-05-11")).asfreq("D")
    np.testing.assert_array_equal(engine.aggregate(rain, "year", "sum")[:3], [360, np.nan, 360])


@ROUTES
def test_a_week_is_shared_between_its_months(route):
    rain = route(pd.Series(7.0, pd.date_range("2001-01-01", periods=53, freq="7D")))
    totals = engine.aggregate(rain, "month", "sum").dropna()
    np.testing.assert_allclose(totals, totals.index.days_in_month)


@ROUTES
@pytest.mark.parametrize("clock", ["UTC", "local"])
def test_six_hourly_values_in_a_zone_give_every_year(clock, route):
    index = pd.date_range("2000", "2009-12-31 18:00", freq="6h", tz="Europe/Berlin")
    if clock == "local":
        index = pd.date_range("2000", "2009-12-31 18:00", freq="6h").tz_localize("Europe/Berlin")
    means = engine.aggregate(route(pd.Series(index.year, index)), "year", "mean")
    assert means.tolist() == [*range(2000, 2010)]


def test_months_stamped_on_the_30th_are_continued_month_by_month():
    index = DAYS[(DAYS.day == 30) | ((DAYS.month == 2) & DAYS.is_month_end)]
    x = pd.Series(np.random.default_rng(0).random(120), index)
    assert engine.forecast(x, 3).point.index.strftime("%m-%d").tolist() == [
        "01-30",
        "02-28",
        "03-30",
    ]


YEARS = [datetime.date(year, 1, 15) for year in range(2019, 1989, -1)]


@pytest.mark.parametrize(
    "index",
    [
        YEARS,
        [day.isoformat() for day in YEARS],
        [day.strftime("%d/%m/%Y") for day in YEARS],
        [day.strftime("%b %Y") for day in YEARS],
        [str(day.year) for day in YEARS],
        pd.Index(YEARS, dtype=pd.ArrowDtype(pa.date32())),
        pd.Index(pd.to_datetime(YEARS), dtype=pd.ArrowDtype(pa.timestamp("s", "UTC"))),
        pd.CategoricalIndex(YEARS),
        pd.MultiIndex.from_tuples([(day.year, day.month) for day in YEARS]),
    ],
)
def test_dates_in_any_form_are_sorted_and_timed(index):
    rising = pd.Series([2.0 * day.year for day in YEARS], index)
    assert engine.mann_kendall(rising).slope == pytest.approx(2)


def test_text_dates_that_could_go_either_way_are_refused():
    with pytest.raises(engine.InputError, match="day first or month first"):
        engine.mann_kendall(pd.Series(range(4), [f"0{k}/02/2000" for k in range(1, 5)]))


def test_labels_that_are_no_dates_count_rows():
    assert engine.mann_kendall(pd.Series([1, 2, 3, 4], list("dcba"))).slope == 1


@pytest.mark.parametrize(("calendar", "days"), [("noleap", 365), ("360_day", 360)])
@pytest.mark.parametrize(("frequency", "per_day"), [("D", 1), ("6h", 4)])
def test_a_models_calendar_keeps_its_totals_and_is_named(calendar, days, frequency, per_day):
    xarray = pytest.importorskip("xarray")
    times = xarray.date_range(
        "2000", periods=10 * days * per_day, freq=frequency, calendar=calendar, use_cftime=True
    )
    array = xarray.DataArray(np.ones(len(times)), {"time": times})[::-1]
    reading = engine.read("date,rain\n" + "\n".join(f"{time.isoformat()},1" for time in times))
    assert any(f"{days}-day" in note for note in reading.notes)
    for rain in (array, reading.frame["rain"]):
        assert engine.aggregate(rain, "year", "sum").tolist() == [days * per_day] * 10
        assert engine.aggregate(rain, "day", "sum").tolist() == [per_day] * 10 * days
    february = engine.aggregate(array, "month", "sum").iloc[1]
    assert february == per_day * (30 if days == 360 else 28)


def test_one_missing_leap_day_among_others_is_a_gap():
    rain = pd.Series(1.0, DAYS.drop(pd.Timestamp("2004-02-29")))
    assert engine.aggregate(rain, "year", "sum").isna().sum() == 1


@ROUTES
@pytest.mark.parametrize(
    ("first", "second"), [("h", "15min"), ("15min", "h"), ("15min", "10min"), ("6h", "h")]
)
def test_a_change_of_step_loses_no_day_and_no_rain(first, second, route):
    parts = [
        pd.date_range(start, end, freq=step, inclusive="left")
        for start, end, step in (
            ("2020-03-01", "2020-03-11", first),
            ("2020-03-11", "2020-03-21", second),
        )
    ]
    index = parts[0].append(parts[1])
    x = route(pd.Series(index.day, index, dtype=float))
    np.testing.assert_allclose(engine.aggregate(x, "day", "mean")[:20], range(1, 21))
    np.testing.assert_allclose(engine.aggregate(x, "day", "sum")[:20], x.resample("D").sum()[:20])


def test_readings_at_rough_times_go_to_their_days():
    minutes = np.random.default_rng(0).integers(420, 600, len(DAYS))
    rain = pd.Series(1.0, DAYS + pd.to_timedelta(minutes, "min"))
    assert engine.aggregate(rain, "year", "sum").sum() == len(DAYS)


def test_an_uneven_axis_keeps_its_slope_and_is_refused_a_period():
    times = np.sort(np.random.default_rng(0).uniform(0, 100, 200))
    assert engine.mann_kendall(pd.Series(3 * times, times)).slope == pytest.approx(3)
    for method in (engine.cwt, engine.spectrum.periodogram):
        with pytest.raises(engine.InputError, match="unevenly spaced"):
            method(pd.Series(np.sin(times), times))


def test_rounded_decimal_years_are_even_across_a_long_gap():
    months = np.r_[0:60, 300:360]
    index = pd.Index((1950 + months / 12).round(2))
    assert timeaxis.positions(index).tolist() == months.tolist()


def test_a_forecast_may_pass_the_last_year_that_nanoseconds_can_hold():
    index = pd.date_range("2200", "2261", freq="YS", unit="ns")
    x = pd.Series(np.random.default_rng(0).random(62), index)
    assert engine.forecast(x, 5).point.index[-1].year == 2266


@pytest.mark.parametrize("seed", range(60))
def test_any_step_zone_calendar_and_gaps_keep_totals_and_slopes(seed):
    rng = np.random.default_rng(seed)
    if seed % 2:
        index = list(PATTERNS.values())[rng.integers(len(PATTERNS))][0]
        index += pd.Timedelta(hours=int(rng.integers(24)) * (seed % 4 == 1))
    else:
        step = rng.choice(["3h", "6h", "12h", "D", "MS", "ME"])
        zone = rng.choice([None, "UTC", "Europe/Berlin", "America/Denver", "Asia/Kolkata"])
        index = pd.date_range("2000", "2004", freq=step, tz=zone, inclusive="left")
    if seed % 10 == 0:
        ticks = np.arange(30 * 360, 34 * 360) * 86_400
        index = pd.DatetimeIndex(timeaxis.calendars.from_ticks(ticks, "360-day"))
    rain = pd.Series(rng.gamma(1, 5, len(index)), index)
    years = rain.groupby(index.year).sum()
    np.testing.assert_allclose(engine.aggregate(rain, "year", "sum"), years)

    lost = (index.year == 2001) & (rng.random(len(index)) < 0.3)
    lost[np.flatnonzero(index.year == 2001)[3]] = True
    gappy = rain[~lost] if rng.random() < 0.5 else rain.mask(lost)
    totals = engine.aggregate(gappy[::-1], "year", "sum")
    np.testing.assert_allclose(totals, years.mask(years.index == 2001))

    elapsed = (index - index[0]).total_seconds() / (365.25 * 86_400)
    line = pd.Series(5 * elapsed, index)[~lost]
    assert engine.mann_kendall(line).slope == pytest.approx(5, rel=0.003)
