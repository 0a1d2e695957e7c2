import numpy as np
import pandas as pd
import pytest
from scipy import stats

import engine
from engine.drought.events import event_table
from engine.manuscript import methods_paragraph


def monthly(values, kind="precipitation"):
    index = pd.date_range("1951-01", periods=np.size(values), freq="MS")
    return engine.Station(pd.Series(np.ravel(values), index, dtype=float), kind=kind)


def rain(years=40, seed=0):
    """A row a year."""
    return np.random.default_rng(seed).gamma(3, 20, (years, 12))


@pytest.mark.parametrize("months", [1, 6])
def test_spi_agrees_with_climate_indices(shared, months):
    path = shared / "reference" / "frequency" / "spi_climate_indices.csv"
    peer = pd.read_csv(path, index_col=0, parse_dates=True)
    station = engine.Station(peer["precipitation_mm"], kind="precipitation")
    index = engine.droughts(station, months).index.reindex(peer.index)
    np.testing.assert_allclose(index, peer[f"spi_{months}"], atol=1e-5)


@pytest.mark.parametrize("key", ["01434000", "01438500", "01440000", "01463500"])
def test_the_delawares_worst_drought_is_that_of_the_1960s(key):
    for months in (1, 3, 6, 12, 24):
        result = engine.droughts(engine.sample(f"USGS-{key}"), months)
        assert 1961 <= result.table()["Start"][0].year <= 1965
        assert (result.events["severity"] > 0).all()
        assert len(result.headline.split()) <= 35


def test_ranks_give_normal_scores_and_events_follow_by_hand():
    ranks = np.array([10, 2, 7, 11, 8, 9, 12, 5, 1, 6, 13, 14, 15, 16, 17, 18, 19, 4, 3])
    years = pd.Series(ranks - 50.0, pd.date_range("2001", periods=19, freq="YS"))
    result, z = engine.droughts(years), stats.norm.ppf(ranks / 20)
    np.testing.assert_allclose(result.index, z, atol=1e-12)
    events = result.events
    # The run of 2005 and 2006 never reaches −1.
    assert events["start"].dt.year.tolist() == [2002, 2008, 2018]
    assert events["end"].dt.year.tolist() == [2003, 2010, 2019]
    np.testing.assert_allclose(events["severity"], [-z[1:3].sum(), -z[7:10].sum(), -z[17:].sum()])
    assert events["rank"].tolist() == [3, 1, 2]
    assert events["ongoing"].tolist() == [False, False, True]
    assert result.headline == (
        "2019 was moderately dry (index −1.0), within a drought that began in 2018. The worst"
        " drought lasted from 2008 to 2010."
    )
    assert len(engine.droughts(years, threshold=-1.5).events) == 1


def test_an_event_beside_a_gap_is_not_complete():
    series = pd.Series([1, -1, 1, -2, np.nan, -3, 1, -1, 1.0])
    runs = [(1, 2), (3, 4), (5, 6), (7, 8)]
    events = event_table(series, runs, series.to_numpy() < 0, -series.to_numpy())
    assert events["complete"].tolist() == [True, False, False, True]


@pytest.mark.parametrize("seed", range(3))
def test_the_index_is_standard_normal_whatever_the_unit_and_the_seasons(seed):
    values = rain(200, seed)
    index = engine.droughts(monthly(values), 1).index
    assert (index.mean(), index.std()) == pytest.approx((0, 1), abs=0.03)
    seasonal = engine.droughts(monthly(values * np.arange(1, 13) * 1e-6), 1).index
    np.testing.assert_allclose(seasonal, index, atol=1e-9)


def test_a_levels_index_does_not_depend_on_its_datum():
    low, high = (engine.droughts(monthly(rain() + datum, "level")) for datum in (-500, 1000))
    np.testing.assert_allclose(low.index, high.index)
    with pytest.raises(engine.InputError, match="true zero"):
        engine.droughts(monthly(rain(), "level"), distribution="gamma")


def test_years_outside_the_reference_period_do_not_touch_the_fit():
    values = rain(60)
    drier = np.vstack([values[:30], values[30:] / 2])
    same, changed = (engine.droughts(monthly(v), reference=(1951, 1980)) for v in (values, drier))
    np.testing.assert_array_equal(same.index[:"1980"], changed.index[:"1980"])
    assert changed.index["1981":].mean() < -1.5
    assert "step down in 1981" in changed.caveats[0]
    assert "droughts of the later years" in changed.change_note
    assert same.change_note == ""


def test_zeros_take_the_middle_of_their_share():
    values = rain(39)
    values[:7, 0], values[:, 6], values[2:, 7] = 0, 0, 0
    index = engine.droughts(monthly(values), 1).index
    assert np.isfinite(index).all()
    assert index["1951-01-01"] == pytest.approx(stats.norm.ppf(4 / 40))
    assert index[index.index.month == 1][7:].min() > stats.norm.ppf(7 / 39)
    assert (index[index.index.month == 7] == 0).all()
    assert index["1960-08-01"] == pytest.approx(stats.norm.ppf(19 / 40))


def test_a_usually_dry_month_neither_starts_nor_ends_a_drought():
    values = rain()
    values[10:, 6] = 0
    values[20, [4, 5, 7, 8]] = 500, 5, 5, 500
    result = engine.droughts(monthly(values), 1)
    events = result.events.set_index("start")
    assert events.loc["1971-06-01", "end"] == pd.Timestamp("1971-08-01")
    either_side = result.index[["1971-06-01", "1971-08-01"]]
    assert events.loc["1971-06-01", "severity"] == pytest.approx(-either_side.sum())
    assert 7 not in events["1961":].index.month
    until_july = engine.droughts(monthly(values.ravel()[:-5]), 1)
    assert until_july.headline.startswith("Jul 1990 was dry, as is usual then")


def test_a_zero_that_the_reference_period_never_had_is_finite():
    values = rain()
    values[-1, -1] = 0
    assert engine.droughts(monthly(values), 1, reference=(None, 1980)).index.iloc[-1] == -3.09


def test_a_missing_month_leaves_its_periods_without_an_index():
    values = rain().ravel()
    values[100] = np.nan
    result = engine.droughts(monthly(values), 3)
    assert np.flatnonzero(result.index.isna()).tolist() == [0, 1, 100, 101, 102]
    assert "Gaps leave 3 months without an index" in " ".join(result.caveats)


def test_a_river_that_often_stops_and_a_falling_lake(shared):
    stories = shared / "reference" / "stories"
    creek = engine.droughts(
        engine.read(stories / "cooper_creek_daily_flow_ml_per_day.csv").station(), 1
    )
    assert np.isfinite(creek.index).all()
    assert "Sep, Oct and Nov is zero in most years" in " ".join(creek.caveats)
    mead = engine.droughts(engine.read(stories / "lake_mead_monthly_level_ft.csv").station())
    assert mead.distribution == "ranks"
    assert "is not over, and is the worst on record" in mead.headline


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (monthly(rain()), {"months": 25}, "from 1 to 24"),
        (monthly(rain()), {"reference": 1961}, "first and last year"),
        (monthly(rain()), {"reference": (1800, 1830)}, "from 1951 to 1990"),
        (monthly(rain()), {"reference": (1961, 1969)}, "has at most 9"),
        (monthly(rain()), {"threshold": 1}, "from -3 to 0"),
        (monthly(rain()), {"distribution": "normal"}, "not a known distribution"),
        (monthly(rain() * 0), {}, "constant"),
        (rain().ravel(), {}, "no dates"),
    ],
)
def test_what_cannot_be_used_is_refused_with_a_remedy(x, options, words):
    with pytest.raises(engine.InputError, match=words):
        engine.droughts(x, **options)


def test_the_index_as_a_station_is_signed_and_has_the_same_values():
    station = monthly(rain())
    derived = engine.drought.index_station(station, 6, reference=(1951, 1980))
    expected = engine.droughts(station, 6, reference=(1951, 1980)).index.dropna()
    np.testing.assert_array_equal(derived.series, expected)
    assert (derived.nonnegative, derived.default_how) == (False, "mean")


def test_the_methods_paragraph_cites_the_fit_that_was_used():
    def cited(kind):
        methods = methods_paragraph(engine.droughts(monthly(rain(), kind)))
        return [work.surnames[0] for work in methods.references]

    assert cited("precipitation") == ["McKee", "Thom", "Yevjevich"]
    assert cited("level") == ["Bloomfield", "McKee", "Yevjevich"]


def test_the_report_has_droughts_for_months_of_water_alone():
    station = monthly(rain(15))
    section = engine.report.station_report(station, transform="log").sections["Droughts"]
    assert section.headline == engine.droughts(station).headline
    assert "Droughts" not in engine.report.station_report(engine.sample("nile")).sections


def test_a_threshold_that_the_index_can_hardly_reach_is_refused():
    assert engine.droughts(monthly(rain()), threshold=-3).threshold == -3
    with pytest.raises(engine.InputError, match="from -3 to 0"):
        engine.droughts(monthly(rain()), threshold=-3.1)
