"""Each rule of the verdict, on records that it exists for. The planted truth is the expectation."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import engine
from engine.account import separate
from engine.account.checks import period_check
from engine.account.descriptions import descriptions
from engine.account.detection import detect_change
from engine.account.evidence import LINE, Evidence, Term
from engine.account.noise import PHI, prewhitened, variance_ratios
from engine.account.outliers import clip_outliers, nearly_normal, remove_skew
from engine.account.separation import known_row
from engine.account.shapes import Margins, _graded
from engine.account.sizes import fit_sizes
from engine.account.verdict import Change
from engine.stats.persistence import fgn, normal_scores, standardised

T = np.arange(60)
WHITE = np.eye(len(PHI))[0]


def noise(n=60, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def level(x, **options):
    rows = np.arange(len(x))
    return detect_change(np.asarray(x, float), rows.astype(float), rows, 0.05, **options)


def levels(make, count=100):
    return [level(make(np.random.default_rng(seed))) for seed in range(count)]


def number(found, **wanted):
    return sum(all(getattr(each, k) == v for k, v in wanted.items()) for each in found)


def evidence_of(x):
    rows = np.arange(len(x))
    return Evidence(standardised(x), rows.astype(float), rows)


def test_the_log_evidence_is_the_manuals_equation():
    x, step = standardised(noise(20) + (np.arange(20) >= 8)), Term("step", 8)
    evidence, only_white = evidence_of(x), np.append(0, np.full(17, -np.inf))
    left = np.var(x[:8]) * 8 + np.var(x[8:]) * 12
    # For white noise, d is 8 · 12 / 20, and the usual size of a step is 2.
    expected = -19 / 2 * np.log(left / 20) - np.log(2 * np.sqrt(8 * 12 / 20))
    assert evidence.of([step], only_white) - evidence.of([], only_white) == pytest.approx(expected)
    search = evidence.search("step", [])
    found = search.evidence[0, search.terms.index(step)] - evidence.of([], only_white)
    assert found == pytest.approx(expected)


def test_the_p_is_the_least_of_the_searches_over_their_shares():
    x = noise() + T / 30
    evidence = evidence_of(clip_outliers(standardised(x)))
    shares = {"step": 0.55, "line": 0.35, "ramp": 0.1}
    expected = min(evidence.search(kind, []).pvalue / share for kind, share in shares.items())
    assert level(x).pvalue == pytest.approx(expected)


def test_each_of_several_terms_is_tested_at_a_third_of_the_level_with_welchs_check():
    x = np.where((T >= 20) & (T < 30), 6 + 2 * noise(), noise())
    evidence, found = evidence_of(clip_outliers(standardised(x))), level(x).terms
    first, second = found
    ratio = evidence.variance_ratios([first, second])[0]
    expected = 3 * evidence.search("step", [second]).pvalue_given(ratio) / 0.55
    assert (found[first].pvalue / expected, ratio > 1.2) == (pytest.approx(1), True)


def test_the_variance_ratio_of_a_step_is_welchs_over_students():
    x, after = noise(30) * np.where(np.arange(30) < 8, 3, 1), np.arange(30) >= 8
    student, welch = (stats.ttest_ind(x[:8], x[8:], equal_var=same)[0] for same in (True, False))
    ratio = variance_ratios(x, np.column_stack([after, np.ones(30)]))[0]
    assert ratio == pytest.approx((student / welch) ** 2)


def test_prewhitening_undoes_ar1_across_a_gap():
    positions = np.array([0, 1, 2, 5, 6])
    filter_ = prewhitened(np.eye(5), positions, 0.6)
    correlation = 0.6 ** np.abs(np.subtract.outer(positions, positions))
    np.testing.assert_allclose(filter_ @ correlation @ filter_.T, np.eye(5), atol=1e-12)


def test_a_random_walk_is_seldom_firm():
    found = levels(lambda rng: np.cumsum(rng.normal(size=60)))
    # At a true rate of 8%, more than 15 in 100 has a probability under 1%.
    assert number(found, grade="firm") <= 15 < number(found, grade="likely")


def test_long_memory_is_seldom_firm():
    found = levels(lambda rng: fgn(0.9, rng.normal(size=240)))
    assert number(found, grade="firm") <= 12 < number(found, grade="likely")


@pytest.mark.parametrize(("n", "needed"), [(30, 1.3), (100, 0.6)])
def test_a_short_record_needs_a_wider_margin_over_long_memory(n, needed):
    assert level(noise(n) + 5 * (np.arange(n) >= 15)).margins.needed == pytest.approx(needed)


def test_each_cycle_that_was_removed_costs_two():
    x = noise() + 3 * (T >= 30)
    assert level(x).margins.store - level(x, cycles=2).margins.store == pytest.approx(4)


def test_a_change_in_a_few_wild_years_needs_welchs_check_to_be_firm():
    found = level(np.where(T < 12, 2.5 + 3 * noise(seed=4), noise(seed=4)))
    assert (found.margins.long_memory > found.margins.needed, found.margins.store > 3) == (
        True,
        True,
    )
    assert found.grade == "likely"


def test_a_stores_jump_has_the_pooled_variance():
    x = np.cumsum(noise()) + 9 * (T >= 30)
    white = prewhitened(np.column_stack([x, T >= 30, np.ones(60)]), T, 0.995)
    assert variance_ratios(white[:, 0], white[:, 1:])[0] == pytest.approx(1, abs=0.01)


def test_a_river_that_dries_up_and_recovers_is_dated_exactly():
    found = levels(lambda rng: (10 + rng.exponential(size=80)) * (abs(np.arange(80) - 40) > 30), 20)
    assert [sorted(term.at for term in each.terms) for each in found] == [[10, 71]] * 20


@pytest.mark.parametrize("at", [987, 500, 14])
def test_a_large_step_in_a_long_record_is_dated_exactly(at):
    assert [term.at for term in level(noise(1000) + 10 * (np.arange(1000) >= at)).terms] == [at]


def test_a_line_is_seldom_a_step_and_a_step_is_seldom_gradual():
    lines = levels(lambda rng: rng.normal(size=60) + T / 30)
    steps = levels(lambda rng: rng.normal(size=60) + 1.5 * (T >= 30))
    assert number(lines, shape="step") <= 5 < number(lines, shape="undecided")
    assert number(steps, shape="gradual") <= 12 < number(steps, shape="undecided")


def test_a_line_is_seldom_given_a_bend():
    found = levels(lambda rng: rng.normal(size=60) + T / 20)
    assert sum(list(each.gradual.terms) == [LINE] for each in found if each.gradual) >= 92


def test_each_further_term_costs_two():
    tried = descriptions(evidence_of(noise() + 4 * (T // 20)), steps=True, trend=True)
    costs = {len(each.terms): each.evidence - each.score for each in tried}
    assert [costs[1], costs[2]] == pytest.approx([0, 2])


def test_trentons_summer_is_not_a_step_and_a_trend_that_cancel():
    parts = separate(engine.indicator(engine.sample("USGS-01463500"), "jja"))
    assert parts.steps.empty or parts.trend is None


def test_a_weak_second_step_does_not_borrow_the_grade_of_a_strong_one():
    t = np.arange(120)
    found = levels(lambda rng: rng.normal(size=120) + 10 * (t >= 30) + 0.9 * (t >= 75), 40)
    pairs = [[each.terms[t].firm for t in sorted(each.terms)] for each in found]
    assert all(pair[0] for pair in pairs)
    assert [True, False] in pairs


def test_a_firm_grade_among_thirty_needs_ln_thirty_more():
    def change(factor):
        return Change("firm", margins=Margins(long_memory=factor, needed=0.6))

    assert [change(factor).grade_among(30) for factor in (3.9, 4.1)] == ["likely", "firm"]
    survey = engine.regime.survey(engine.sample("USGS-01463500"))
    assert (survey.accounts["min_1day"].change.grade, survey.grades) == (
        "firm",
        {"min_1day": "likely"},
    )


def test_steps_leave_five_values_and_bends_a_seventh():
    evidence = evidence_of(noise(70))
    places = {kind: [t.at for t in evidence.search(kind, []).terms] for kind in ("step", "ramp")}
    assert [(min(each), max(each)) for each in places.values()] == [(5, 65), (10, 59)]
    beside = [term.at for term in evidence.search("step", [Term("step", 30)]).terms]
    assert set(range(5, 66)) - set(beside) == set(range(26, 35))


def test_the_shortest_segment_can_be_set():
    x = noise(30) + 10 * (np.arange(30) >= 26)
    assert engine.change.confirm_shifts(x, shortest=4).changepoints.tolist() == [26]


def test_no_more_than_six_steps_are_tried():
    tried = descriptions(
        evidence_of(np.tile([0, 50], 5).repeat(20) + noise(200)), steps=True, trend=False
    )
    assert max(len(each.terms) for each in tried) <= 6


def test_only_skewed_noise_gives_way_to_normal_scores():
    skewed, smooth = standardised(np.exp(noise())), standardised(np.exp(T / 10))
    np.testing.assert_array_equal(remove_skew(skewed), normal_scores(skewed))
    np.testing.assert_array_equal(remove_skew(smooth), smooth)


@pytest.mark.parametrize(("n", "ones"), [(20, 7), (400, 160)])
def test_a_slight_skew_is_left_alone(n, ones):
    """Their skewness is 0.63 and 0.41: under 3/√20, and under 0.5."""
    z = standardised(np.random.default_rng(0).permutation(np.arange(n) < ones) + noise(n) / 100)
    np.testing.assert_array_equal(remove_skew(z), z)


def test_the_search_sees_neither_skew_nor_spikes():
    x = noise(seed=1) + (T >= 30)
    assert level(np.exp(x)).pvalue == pytest.approx(level(np.exp(1.2 * x)).pvalue)
    wild = noise() + 3 * (T >= 30) + 40 * (T == 10) - 40 * (T == 50)
    assert [term.at for term in level(wild).terms] == [30]


def test_a_spike_is_cut_to_three_standard_deviations_and_a_run_of_zeros_cuts_nothing():
    z = np.tile([0, 1.627], 20)
    z[21] = 50
    assert clip_outliers(z)[21] == pytest.approx(1.627 + 3)
    showers = np.where(T % 10 == 0, 1.0, 0)
    np.testing.assert_array_equal(clip_outliers(showers), showers)


def test_a_size_is_that_of_generalised_least_squares_under_the_simplest_noise_that_fits():
    from statsmodels.regression.linear_model import GLS

    x, step = np.cumsum(noise()), (T >= 30).astype(float)
    design = np.column_stack([step, np.ones(60)])
    for white_weight, phi in ((0.1, 0.91), (0.3, 0)):
        weights = white_weight * WHITE + (1 - white_weight) * (PHI == 0.91)
        peer = GLS(x, design, phi ** np.abs(np.subtract.outer(T, T))).fit()
        assert fit_sizes(x, step[:, None], T, weights).sizes[0] == pytest.approx(peer.params[0])


def test_a_sizes_error_is_welchs_and_takes_in_the_sizes_under_other_noises():
    x, step = noise() * np.where(T < 10, 3, 1), (T >= 10).astype(float)[:, None]
    welch = np.var(x[:10], ddof=1) / 10 + np.var(x[10:], ddof=1) / 50
    assert fit_sizes(x, step, T, WHITE).covariance[0, 0] == pytest.approx(welch)
    walk, store = np.cumsum(noise()) + T, 1.0 * (PHI == 0.995)
    white, red, both = (fit_sizes(walk, step, T, w) for w in (WHITE, store, (WHITE + store) / 2))
    assert both.covariance[0, 0] > (white.sizes[0] - red.sizes[0]) ** 2 / 2


def tried_on(x):
    evidence = evidence_of(nearly_normal(x))
    return evidence, descriptions(evidence, steps=True, trend=True)


def test_two_steps_that_score_below_a_steady_mean_do_not_count_however_significant():
    x = noise(seed=1) + 1.3 * (abs(T - 30) < 8)
    evidence, tried = tried_on(x)
    (pair,) = (each for each in tried if len(each.terms) == 2 and not each.has_trend)
    assert max(search.pvalue for search in pair.searches.values()) < 0.05 * 0.55 / 3
    assert (pair.score < evidence.of([]), level(x).grade) == (True, "")


def test_a_step_on_a_trend_that_is_only_a_little_better_is_not_reported():
    x = noise(seed=56) + 1.3 * (abs(T - 30) < 8)
    best = max(tried_on(x)[1], key=lambda each: each.score)
    assert (best.has_step, best.has_trend) == (True, True)
    assert len({term.kind == "step" for term in level(x).terms}) < 2


def test_a_clear_step_on_a_bend_is_found_with_the_bend():
    found = level(noise() / 4 + np.maximum(T - 20, 0) / 2 + 8 * (T >= 45)).terms
    assert sorted((term.kind, term.at) for term in found) == [("ramp", 20), ("step", 45)]


def test_steps_are_added_only_while_the_evidence_grows():
    tried = descriptions(evidence_of(noise() + 5 * (T >= 30)), steps=True, trend=False)
    assert [len(each.terms) for each in tried] == [1]


def test_each_term_is_placed_beside_the_final_places_of_the_others():
    for seed in range(20):
        evidence = evidence_of(noise(seed=seed) + T / 12)
        for pair in descriptions(evidence, steps=True, trend=False)[1:2]:
            first, second = pair.terms
            assert pair.searches[first] is evidence.search("step", [second])


def test_the_strongest_term_carries_a_firm_grade_even_if_none_would_earn_it_alone():
    evidence = evidence_of(noise() + 3 * (T >= 20) + 6 * (T >= 40))
    pair = descriptions(evidence, steps=True, trend=False)[1]
    terms = _graded(evidence, pair, [0.01, 0.01], needed=1000).terms
    assert {term.at: verdict.firm for term, verdict in terms.items()} == {20: False, 40: True}


def test_the_hidden_step_is_that_of_the_usual_power_formula():
    x = np.tile([1.0, 1, -1, -1], 50)
    # At a known date, t is 1.97 and the standard error is 2σ/√n.
    assert level(x, known=100).hidden == pytest.approx((1.97 + 0.84) * 2 / 200**0.5, rel=0.1)


def test_welchs_check_never_makes_a_change_surer():
    quiet_start = noise() * np.where(T < 10, 0.1, 1) + 2 * (T < 10)
    assert evidence_of(quiet_start).variance_ratios([Term("step", 10)]).tolist() == [1]


def test_welchs_check_looks_at_the_shocks_of_a_store_and_not_at_its_drift():
    x = np.cumsum(np.tile([1.0, -1], 30) + np.where(T < 8, 2, 0)) + 20 * (T >= 8)
    x[8:] += np.arange(52) / 5
    assert evidence_of(x).variance_ratios([Term("step", 8)]) == pytest.approx([1], abs=0.1)


def test_beside_a_line_each_bend_is_tried_once():
    bends = evidence_of(noise()).search("ramp", [LINE]).terms
    assert len(bends) == len({term.at for term in bends})


def test_a_flood_that_the_reference_shares_is_no_outlier():
    rain = noise(seed=1) + 30 * (T % 20 == 7)
    flow = noise() / 10 + (T >= 30)
    with_flood, without = level(flow + rain, reference=rain), level(flow, reference=rain)
    assert with_flood.margins.store == pytest.approx(without.margins.store)


def test_a_graded_rise_is_not_told_as_the_fall_that_followed_it():
    values = np.random.default_rng(0).gamma(4, 0.5, 360)
    values[180:] *= 1.5
    months = pd.Series(values, pd.date_range("1971", periods=360, freq="MS"))
    headline = engine.diagnose(engine.Station(months, unit="m³/s", kind="flow")).headline
    assert headline.startswith("Flow rose")


def test_a_cycle_is_tested_at_two_fifths_of_the_level():
    x = noise() + 1.3 * np.sin(2 * np.pi * T / 7)
    (p,) = separate(x).cycles["pvalue"]
    assert len(separate(x, alpha=p / 0.39).cycles) == 1
    assert len(separate(x, alpha=p / 0.41).cycles) == 0


def test_a_record_too_short_for_any_known_date_is_told_so():
    years = pd.date_range("2000", periods=10, freq="YS")
    assert known_row(2005, years, shortest=5) == 5
    with pytest.raises(engine.InputError, match="5 values on each side, and the record has 9"):
        known_row(2005, years[:9], shortest=5)


@pytest.mark.parametrize(("period", "reason"), [(1.9, "too coarse"), (2.1, "finds no cycle")])
def test_yearly_values_cannot_show_a_period_under_two_years(nile, period, reason):
    assert reason in period_check(engine.account.separate(nile), [period])
