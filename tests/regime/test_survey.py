import numpy as np
import pytest

import engine


@pytest.mark.parametrize("key", ["USGS-01434000", "USGS-01438500", "USGS-01463500"])
def test_low_flows_rise_in_1968_below_the_reservoirs(key):
    result = engine.diagnose(engine.sample(key))
    lows = next(statement for statement in result.aspects if statement.topic == "lows")
    change = result.survey.accounts[result.aspects[lows]].change
    assert ("rose" in lows.brief, change.date.year) == (True, 1968)
    assert lows.answer in result.finding()
    assert "mean" not in result.changed


def test_nothing_changes_at_unregulated_flat_brook():
    assert engine.diagnose(engine.sample("USGS-01440000")).changed == []


def test_august_changes_below_a_reservoir_and_not_above_it(shared):
    reading = engine.read(shared / "reference" / "upper_delaware_daily_mm.csv")
    below, above = (
        engine.regime.survey(reading.station(f"{name}_flow")) for name in ("hale_eddy", "walton")
    )
    assert ("aug" in below.changed, above.changed) == (True, [])
    assert 1960 <= below.table()["Step in"]["aug"].year < 1970


def test_port_jervis_low_flow_has_the_published_levels():
    low = engine.indicator(engine.sample("USGS-01434000"), "min_7day").series
    assert [low[:"1967"].mean(), low["1968":].mean()] == pytest.approx([28.6, 40.5], abs=0.06)


def test_the_memory_of_months_is_reported_where_years_have_none():
    result = engine.diagnose(engine.sample("USGS-01463500"))
    assert (result.memory.found, result.structure[-1].found) == (True, False)
    assert float(result.memory.answer.split("r = ")[1][:4]) == pytest.approx(0.5, abs=0.06)
    assert result.predictability.answer.startswith("By months")


def test_no_fall_is_given_as_more_than_everything():
    assert (
        "143%"
        not in engine.diagnose(engine.indicator(engine.sample("USGS-01434000"), "jul")).finding()
    )


def test_a_peak_that_moves_past_new_year_is_one_small_step(trenton):
    day, year = trenton.index.day_of_year, trenton.index.year + (trenton.index.month > 6)
    rng = np.random.default_rng(0)
    peaks = np.where(np.arange(1945, 2027) < 1985, -8, 8) + rng.integers(-3, 4, 82)
    flow = trenton * 0 + 2 + np.cos(2 * np.pi * (day - peaks[year - 1945]) / 365.25)
    row = engine.regime.survey(engine.Station(flow, kind="flow")).table().loc["peak_day"]
    assert (row["Step in"].year, row["Step"], row["Unit"]) == (
        1985,
        pytest.approx(16, abs=2),
        "days",
    )


def test_the_duration_curve_and_the_regime_of_a_doubled_flow_are_doubled(trenton):
    first = trenton["1949":"1952"]
    flow = trenton["1949":"1956"].copy()
    flow["1953":] = 2 * first.to_numpy()
    result = engine.regime.contrast(engine.Station(flow, kind="flow"), 1953)
    np.testing.assert_allclose(result.duration["1953–1956"], 2 * result.duration["1949–1952"])
    np.testing.assert_allclose(result.regime["1953–1956"], 2 * result.regime["1949–1952"])
    assert result.duration["1949–1952"][50] == first.median()


def test_a_date_keeps_its_column_in_leap_and_common_years(trenton):
    days = engine.regime.day_by_year(engine.Station(trenton))
    assert days.loc[[1999, 2000], 61].tolist() == trenton[["1999-03-01", "2000-03-01"]].tolist()
    march_first = trenton[(trenton.index.month == 3) & (trenton.index.day == 1)]
    assert engine.regime.percentile_hydrograph(days).loc[61, 50] == march_first.median()


def test_the_report_names_the_low_flows():
    sections = engine.report.station_report(engine.sample("USGS-01434000"), gaps="auto").sections
    for title in ("Diagnosis", "What changed"):
        assert "Lowest 7-day flow rose by about 42%" in sections[title].sentences[0]


def test_the_median_is_not_variability_and_a_lake_has_no_concentration(trenton):
    river, lake = (
        engine.regime.suited_indicators(engine.Station(trenton, kind=kind))
        for kind in ("flow", "level")
    )
    assert (river["q50"].family, "concentration_period" in river) == ("median", True)
    assert [key for key in lake if "concentration" in key] == []


def test_the_false_discovery_rate_is_twice_the_level_of_one_test():
    # Wilks (2016) advises this for correlated tests.
    assert engine.regime.survey(engine.sample("nile")).rate == 2 * 0.05
