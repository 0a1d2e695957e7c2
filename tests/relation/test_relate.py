import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import engine
from engine.account.regression import regress
from engine.relation import align
from engine.relation.alignment import common_step
from engine.relation.attribution import attribute
from engine.relation.references import neighbours
from engine.relation.storage import CARRY_OVERS, best_store, stored


def years(values, first=1950):
    return pd.Series(values, pd.date_range(str(first), periods=len(values), freq="YS"), dtype=float)


def basin(shared, name):
    days = pd.read_csv(
        shared / "reference" / "upper_delaware_daily_mm.csv", index_col=0, parse_dates=True
    )
    return [
        engine.aggregate(days[f"{name}_{kind}"], "year", "sum", year_start=10)
        for kind in ("flow", "rain")
    ]


@pytest.mark.parametrize(
    ("name", "steps"), [("hale_eddy", {1965: -138}), ("fishs_eddy", {1955: -230}), ("walton", {})]
)
def test_runoff_against_rain_steps_below_the_reservoirs(shared, name, steps):
    shifts = engine.relate(*basin(shared, name)).shifts
    assert dict(zip(shifts["changepoint"].dt.year, shifts["size"], strict=True)) == pytest.approx(
        steps, abs=1
    )


def test_hale_eddys_interval_and_fishs_eddys_short_baseline(shared):
    step = engine.relate(*basin(shared, "hale_eddy")).shifts.iloc[0]
    # Least squares gives −204 to −71. The allowance for a little memory can only widen that.
    assert -210 < step["low"] <= -204
    assert -71 <= step["high"] < -65
    assert (
        "1949–1954, is too short"
        in engine.relate(*basin(shared, "fishs_eddy")).attribution.finding()
    )


def test_trentons_low_flow_is_firm_against_flat_brooks():
    lows = (
        engine.indicator(engine.sample(key), "min_7day").series
        for key in ("USGS-01463500", "USGS-01440000")
    )
    step = engine.relate(*map(np.log, lows)).shifts.squeeze()
    assert (step["changepoint"].year, step["size"]) == (
        pytest.approx(1968, abs=1),
        pytest.approx(0.24, rel=0.15),
    )
    assert step["firm"]


def planted(own, common, noise=0.01, seed=0):
    rng, after = np.random.default_rng(seed), np.arange(60) >= 25
    weather = np.tile([8.0, 12, 9, 11, 10], 12) + common * after
    return years(2 * weather + own * after + noise * rng.standard_normal(60)), years(weather)


def test_a_change_is_shared_out_by_hand():
    result = engine.relate(*planted(own=-3, common=-1))
    share = result.attribution
    assert share.date.year == 1975
    assert [share.change, share.explained, share.share] == pytest.approx([-5, -2, 0.4], abs=0.01)
    assert share.interval[0] < share.share < share.interval[1]
    # The reference fell by a tenth, and the record by a quarter.
    assert share.slope_change_share == pytest.approx(0.4, abs=0.01)
    assert result.segments()["Double-mass slope"].tolist() == pytest.approx([2, 15 / 9], abs=0.001)
    assert result.double_mass.iloc[-1].tolist() == pytest.approx([565, 1025], abs=0.3)
    assert result.attribute(1990).change == pytest.approx(15 - (25 * 20 + 15 * 15) / 40, abs=0.01)


def test_a_reference_that_is_a_pure_step_hides_one_at_its_date_and_shows_a_later_one():
    reference = years(np.repeat([0, 1], 30))
    x = 3 * reference + np.random.default_rng(0).normal(5, 0.3, 60)
    assert "as large as the record's whole range" in engine.relate(x, reference).finding()
    step = engine.relate(x + 2 * (x.index.year >= 1995), reference).shifts.squeeze()
    assert step["changepoint"].year == 1995
    assert step["low"] < 2 < step["high"]


def test_a_change_within_the_noise_has_no_share_in_percent():
    share = engine.relate(*planted(0, 0, noise=1)).attribute(1980)
    assert (share.interval, "%" in share.finding().replace("95%", "")) == ((-np.inf, np.inf), False)


def test_a_shared_step_seen_through_a_noisy_reference_is_seldom_a_shift():
    def found(seed):
        rng = np.random.default_rng(seed)
        weather = rng.standard_normal(60) + 5 * (np.arange(60) >= 30)
        return engine.relate(*(weather + 0.5 * rng.standard_normal((2, 60)))).change.grade != ""

    assert sum(map(found, range(40))) <= 4


@pytest.mark.parametrize("seed", range(3))
def test_the_references_unit_and_zero_do_not_matter(seed):
    x, reference = planted(4, 1, noise=1, seed=seed)
    x = x.mask(x.index.year % 11 == 0)
    pd.testing.assert_frame_equal(
        engine.relate(x, reference).shifts, engine.relate(x, 1e6 - 1e4 * reference).shifts
    )


def test_records_meet_on_the_coarser_step_and_the_loss_is_told(trenton):
    months = engine.aggregate(trenton["1990":], "month", "mean") ** 2
    pair = align(trenton["1980":"1999"], months.set_axis(months.index + pd.offsets.MonthEnd()))
    np.testing.assert_allclose(pair.x.series**2, pair.y.series)
    assert "monthly means" in pair.note
    assert "Jan 1990 to Dec 1999, which leaves out 120 values of the record" in pair.note


def test_months_are_joined_into_an_indexs_quarters(fort_collins):
    pair = align(fort_collins, engine.relation.climate_index("nino3").series)
    assert pair.x.series["1950-04-01"] == pytest.approx(fort_collins["1950-04":"1950-06"].mean())


def test_a_low_flow_meets_the_rain_of_its_own_year(fort_collins):
    low = engine.indicator(engine.sample("USGS-01463500"), "min_7day")
    pair = align(low, engine.sample("053005"))
    assert pair.y.series["1968-01-01"] == pytest.approx(fort_collins["1967-04":"1968-03"].sum())


@pytest.mark.parametrize("method", [engine.relate, engine.coherence])
def test_unusable_pairs_get_their_cause(method, nile):
    for other, cause in (
        (nile, "itself"),
        (years(range(40), 1965), "share 6 values"),
        (nile * 0, "constant"),
    ):
        with pytest.raises(engine.InputError, match=cause):
            method(nile, other)
    with pytest.raises(engine.InputError, match="no dates"):
        method(nile.tolist(), nile.tolist()[5:])


def test_a_double_mass_curve_of_signed_values_is_refused():
    x, reference = planted(0, 0, noise=1)
    with pytest.raises(engine.InputError, match="true zero"):
        engine.plot(engine.relate(x, reference - 10), "double-mass")


def test_a_short_station_meets_a_long_one_by_months(trenton):
    pair = align(engine.Station(trenton["2000":"2004"]), engine.sample("USGS-01440000"))
    assert len(pair.x.series) == 60


def test_neighbours_leave_out_the_station_and_make_no_step_of_a_gap():
    rng = np.random.default_rng(0)
    weather = years(rng.uniform(5, 15, 50))
    own = weather + rng.standard_normal(50)
    frame = pd.DataFrame(
        {
            "own": own,
            "a": weather,
            "b": 3 * weather.mask(weather.index.year > 1994),
            "far": years(rng.random(50)),
        }
    )
    result = engine.relation.neighbours(engine.Station(own), frame, 2)
    np.testing.assert_allclose(result.series, 2 * weather)


def catchment(carry_over, seed, noise=10):
    """Rain falls by a fifth after 30 years, and the catchment does not change."""
    rng = np.random.default_rng(seed)
    rain = rng.normal(1000, 150, 80) * np.where(np.arange(80) >= 50, 0.8, 1)
    runoff = lfilter([1 - carry_over], [1, -carry_over], 0.8 * rain - 300)
    return years(runoff[20:] + rng.normal(0, noise, 60)), years(rain[20:])


@pytest.mark.parametrize("carry_over", [0, 0.3, 0.7])
def test_rain_is_credited_with_a_fall_that_it_caused_through_a_store(carry_over):
    share = engine.relate(*catchment(carry_over, 0)).attribute(1980)
    assert (share.share, share.carry_over) == pytest.approx((1, carry_over), abs=0.05)
    assert "assumes that the record is proportional" in share.finding()


def test_the_shares_interval_allows_for_the_fit_of_the_store():
    pairs = [catchment(0.7, seed, noise=40) for seed in range(100)]
    shares = [attribute(x, rain, 1980, "mm", True) for x, rain in pairs]
    # At a true rate of 93%, fewer than 86 in 100 has a probability under 1%.
    assert sum(share.interval[0] <= 1 <= share.interval[1] for share in shares) >= 86
    # Had the store been known, the interval of what is left would have been narrower.
    widening = []
    for (x, rain), share in zip(pairs, shares, strict=True):
        outflow = stored(rain.to_numpy(), np.arange(60))[share.carry_over == CARRY_OVERS][0]
        known = regress(x.to_numpy(), [outflow, np.arange(60) >= 30])
        widening.append(share.margin / known.margins[1])
    assert np.median(widening) > 1.01


def test_a_store_is_fitted_only_where_it_is_clearly_better():
    # The gains in log-likelihood are 30 ln(100/96) = 1.2, and 30 ln(100/94) = 1.9.
    assert [best_store([100, best, 99], 60) for best in (96, 94)] == [0, 1]


def test_a_store_keeps_draining_across_a_gap():
    rain, positions = np.array([0.0] * 10 + [8, 0, 0]), np.array([*range(12), 14])
    half = stored(rain, positions)[np.isclose(CARRY_OVERS, 0.5)][0]
    assert half[-3:] == pytest.approx([4, 2, 0.25])


def test_storage_alone_seldom_changes_the_relation():
    changed = [engine.relate(*catchment(0.5, seed)).change.grade != "" for seed in range(60)]
    assert sum(changed) <= 9


def test_a_drift_in_the_relation_is_gradual_and_has_no_step():
    x, reference = planted(0, 0, noise=1)
    result = engine.relate(x + np.arange(60) / 10, reference)
    assert (result.change.shape, result.drifts, len(result.shifts)) == ("gradual", True, 0)
    assert result.change.interval[0] < 5.9 < result.change.interval[1]


@pytest.mark.parametrize(("days", "step"), [(1, "day"), (3, "day"), (4, "month")])
def test_a_step_serves_records_that_are_up_to_three_times_as_coarse(days, step):
    record = pd.Series(np.arange(400.0), pd.date_range("2000", periods=400, freq=f"{days}D"))
    assert common_step([record], "day") == step


def test_a_neighbour_needs_eight_changes_from_year_to_year():
    weather, own = np.random.default_rng(0).normal(size=(2, 9))
    frame = years(50 + weather).to_frame("near")
    record = years(50 + weather + 0.1 * own)
    assert len(neighbours(engine.Station(record), frame).series) == 9
    with pytest.raises(engine.InputError, match="No other station"):
        neighbours(engine.Station(record[1:]), frame)
