import re

import numpy as np
import pandas as pd
import pytest
from scipy import linalg

import engine
from engine.spectrum import (
    compare_windows,
    group_components,
    periodogram,
    recommend_window,
    try_windows,
)
from engine.spectrum.grouping import parse_groups

T = np.arange(144)
# Window: components, contribution, fit RMSE, then the RMSE of the recurrent forecast, of the one
# per component, and of that after decomposing the held-out years too. From an independent trial.
FLORIDA = {
    12: (5, 92.68, 33.86, 67.72, 58.93, 50.73),
    20: (7, 92.32, 32.54, 58.29, 57.90, 43.34),
    30: (10, 92.70, 31.52, 54.32, 62.85, 39.14),
    42: (13, 92.91, 31.83, 53.76, 63.20, 37.03),
    60: (15, 92.66, 32.96, 48.60, 52.18, 35.54),
    120: (17, 91.45, 36.88, 49.79, 52.30, 38.16),
    126: (19, 91.78, 36.07, 51.62, 55.87, 38.12),
    180: (24, 92.46, 35.27, 55.68, 52.82, 38.99),
}


def test_florida_matches_rssa(florida, peer_values):
    peer, result = peer_values["ssa_florida_1981_2010_L60"], engine.ssa(florida[:"2010"], 60)
    assert result.singular_values[:15] == pytest.approx(peer["singular_values"])
    assert result.reconstruct(range(15))[:12].tolist() == pytest.approx(
        peer["reconstruction_first_12"]
    )
    np.testing.assert_allclose(
        np.abs(result.w_correlation()[:7, :7]), peer["w_correlation_first_7"], atol=1e-8
    )
    assert result.forecast(12, range(15)).tolist() == pytest.approx(peer["recurrent_forecast_12"])
    assert result.forecast(12, range(15), "vector").tolist() == pytest.approx(
        peer["vector_forecast_12"]
    )


def test_the_florida_table_is_reproduced(florida):
    windows = {window: row[0] for window, row in FLORIDA.items()}
    tables = [
        compare_windows(florida, 60, windows=windows, **options)
        for options in ({"method": "recurrent"}, {}, {"look_ahead": True})
    ]
    ours = np.column_stack(
        [
            tables[0][["Components", "Contribution (%)", "Fit RMSE"]],
            *(table["RMSE"] for table in tables),
        ]
    )
    np.testing.assert_allclose(ours, list(FLORIDA.values()), atol=0.0051)
    assert engine.forecasting.hold_out(florida, 60).baseline_error("RMSE") == pytest.approx(
        41.87, abs=0.005
    )


def test_floridas_candidate_windows_hold_its_peaks_and_the_rules(florida):
    assert {12, 21, 45, 120, 180, 60, 30} <= set(periodogram(florida[:"2010"]).windows())


@pytest.mark.parametrize("method", ["recurrent", "vector"])
@pytest.mark.parametrize(
    ("signal", "rank"), [(10 + 3 * np.sin(2 * np.pi * T / 12), 3), (2 + 0.5 * T, 2)]
)
def test_a_sine_and_a_line_are_continued_exactly(signal, rank, method):
    result = engine.ssa(signal[:120], 24)
    assert result.rank == rank
    np.testing.assert_allclose(result.forecast(24, range(rank), method), signal[120:], atol=1e-7)


@pytest.mark.parametrize(("n", "window"), [(50, 7), (50, 44), (1700, 800), (1700, 950)])
def test_singular_values_are_those_of_the_trajectory_matrix(n, window):
    x = np.random.default_rng(n).normal(3, 1, n)
    sigma = linalg.svdvals(linalg.hankel(x[:window], x[window - 1 :]))
    result = engine.ssa(x, window, 7)
    assert result.singular_values == pytest.approx(sigma[:7])
    assert result.contributions == pytest.approx(sigma[:7] ** 2 / np.sum(sigma**2))


@pytest.mark.parametrize("window", [2, 20, 90])
def test_all_components_add_up_to_the_record(nile, window):
    result = engine.ssa(nile, window)
    np.testing.assert_allclose(result.reconstruct(range(len(result.singular_values))), nile)


def test_floridas_groups_are_the_papers(florida):
    groups = group_components(engine.ssa(florida[:"2010"], 60)).groups
    assert groups == {"Trend": [0], "12 months": [1, 2], "6 months": [3, 4], "3 months": [5, 6]}


def test_edited_groups_count_from_one_and_may_not_overlap(nile):
    assert parse_groups("Slow: 1\n2 - 3, 5", 9) == {"Slow": [0], "Components 2-3, 5": [1, 2, 4]}
    with pytest.raises(engine.InputError, match="from 1 to 9"):
        parse_groups("A: 0", 9)
    with pytest.raises(engine.InputError, match="two groups"):
        group_components(engine.ssa(nile, 10), {"A": [0], "B": [0, 1]})


def test_validation_finds_the_rank_of_a_noisy_sine():
    x = (
        10
        + 3 * np.sin(2 * np.pi * np.arange(360) / 12)
        + np.random.default_rng(0).normal(0, 1, 360)
    )
    assert recommend_window(x, 24).components in (3, 4)


def test_an_unstable_recurrence_is_reported():
    x = 1.05 ** T[:60] + np.random.default_rng(0).normal(0, 0.01, 60)
    assert engine.ssa(x, 10).growth([0]) == pytest.approx(1.05, abs=1e-3)
    assert "unstable" in engine.forecasting.ssa_forecast(x, 12, 10, [0]).caveats[0]


@pytest.mark.parametrize("method", ["recurrent", "vector", "components"])
@pytest.mark.parametrize("share", [0.3, 0.67, 0.9])
def test_window_trials_score_the_fewest_components_that_hold_the_share(nile, method, share):
    row = try_windows(nile, 10, windows=[20], method=method).table(share).iloc[0]
    past, fit = nile[:90], engine.ssa(nile[:90], 20)
    count = next(
        k
        for k in range(1, 20)
        if (past - fit.reconstruct(range(k))).var() <= (1 - share) * past.var()
    )
    errors = fit.forecast(10, range(count), method) - nile[90:]
    assert (row["Components"], row["MAE"]) == (count, pytest.approx(errors.abs().mean()))


@pytest.mark.parametrize(("length", "window"), [(100, 20), (40, 18)])
def test_a_model_of_many_components_forecasts_as_one_of_few(nile, length, window):
    shared = engine.forecasting.ssa_model(nile[:length], window).forecast(5, range(4))
    alone = engine.forecasting.ssa_forecast(nile[:length], 5, window, range(4))
    np.testing.assert_allclose(shared.table(), alone.table())


def test_window_trials_refuse_a_share_that_they_did_not_try(nile):
    with pytest.raises(engine.InputError, match=r"up to 0\.5"):
        try_windows(nile, 10, share=0.5).table(0.6)


def test_components_beyond_a_signals_rank_add_nothing_to_its_forecast():
    x = 10 + 3 * np.sin(2 * np.pi * T / 12)
    exact, padded = (compare_windows(x, 12, windows={24: count})["RMSE"][0] for count in (3, 9))
    assert padded == pytest.approx(exact)


def test_the_groups_shares_sum_to_the_whole(nile):
    grouping = engine.spectrum.group_components(engine.ssa(nile, 50))
    assert grouping.table()["Share of variance (%)"].sum() == pytest.approx(100)
    assert sum(map(int, re.findall(r"(\d+)%", grouping.finding()))) == 100


def test_a_step_seldom_passes_for_an_oscillation():
    records = (engine.synthetic(shift=3, ar=[0.4], seed=seed).series for seed in range(40))
    assert (
        sum(bool(engine.spectrum.group_components(engine.ssa(x, 33)).periods) for x in records) <= 5
    )


def test_a_river_that_is_dry_for_half_the_year_has_its_yearly_cycle():
    months = pd.date_range("1980", periods=360, freq="MS")
    floods = np.repeat(np.random.default_rng(2).lognormal(0, 1.5, 30), 12)
    flow = pd.Series(floods * np.isin(months.month, [7, 8, 9, 10]), months)
    assert group_components(engine.ssa(flow, 120)).periods[:1] == [1]


def test_ten_cycles_are_all_named():
    periods = [3.1, 3.7, 4.6, 5.9, 7.3, 9.7, 13, 17, 23, 31]
    t = np.arange(2400)
    waves = [0.9**k * np.sin(2 * np.pi * t / period) for k, period in enumerate(periods)]
    x = sum(waves) + 0.01 * np.random.default_rng(0).normal(size=len(t))
    assert sorted(group_components(engine.ssa(x, 1200)).periods) == pytest.approx(periods, rel=0.01)
