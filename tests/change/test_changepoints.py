from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import engine
from engine.change.trajectories import best_trajectories, ks_pvalues
from engine.stats.persistence import red_noise


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def test_the_cumulative_anomaly_turns_at_the_last_value_of_each_phase():
    result = engine.cumulative_anomaly([3, 3, 0, 0, 0, 0, 3, 3])
    assert result.curve.tolist() == [1.5, 3, 1.5, 0, -1.5, -3, -1.5, 0]
    assert (result.turning_points.tolist(), result.changepoints.tolist()) == ([1, 5], [2, 6])
    assert result.phases()["Mean"].tolist() == [3, 0, 3]


@pytest.mark.parametrize("scale", [1, 1e-9, 1e9])
def test_the_nile_changes_in_1899_in_any_unit(nile, scale):
    result = engine.find_changepoints(nile * scale)
    assert result.confirmed.year.tolist() == [1899]
    assert result.shifts.table["size"][0] == pytest.approx(
        scale * (nile["1899":].mean() - nile[:"1898"].mean())
    )
    assert not result.shifts.trend_fits


def test_gaps_do_not_move_the_date(nile):
    result = engine.find_changepoints(nile.drop(nile.index[[3, 4, 60]]))
    assert result.confirmed.year.tolist() == [1899]
    assert any("left out" in caveat for caveat in result.caveats)


@pytest.mark.parametrize("levels", [(0, 6, 0), (0, 6, 12)])
def test_two_clear_shifts_are_both_found(levels):
    assert engine.find_changepoints(np.repeat(levels, 25) + noise(75)).confirmed.tolist() == [
        25,
        50,
    ]


def test_a_noise_free_step_is_found():
    assert engine.find_changepoints([0] * 20 + [1] * 30).confirmed.tolist() == [20]


def test_a_steady_trend_is_gradual_and_has_no_confirmed_step():
    result = engine.find_changepoints(np.arange(80) / 25 + noise(80))
    assert (len(result.confirmed), result.shifts.trend_fits) == (0, True)
    assert "rose gradually" in result.finding()


def test_a_seasonal_cycle_is_no_change():
    x = pd.Series(
        np.tile(np.repeat([0.0, 9], 6), 10) + noise(120),
        pd.date_range("2000", periods=120, freq="MS"),
    )
    assert engine.find_changepoints(x).confirmed.empty


def test_persistence_seldom_passes_for_a_change():
    records = red_noise(0.5, (100, 62), np.random.default_rng(0))
    # At a true rate of 8%, more than 15 alarms in 100 has a probability under 1%.
    assert sum(len(engine.change.confirm_shifts(x).table) > 0 for x in records) <= 15


def test_the_ks_grid_holds_the_asymptotic_p_of_scipys_statistic():
    x = noise(40).round(1)
    p = ks_pvalues(x, np.array([0, 12, 14, 40]), 5)
    assert p[0, 1, 3] == pytest.approx(
        special.kolmogorov(stats.ks_2samp(x[:12], x[12:]).statistic * np.sqrt(12 * 28 / 40))
    )
    assert np.isnan(p[0, 1, 2])


@pytest.mark.parametrize("seed", range(8))
def test_dynamic_programming_finds_what_enumeration_does(seed):
    x = np.repeat(noise(6, seed) * 2, 12) + noise(72, seed + 100)
    bounds = np.arange(0, 73, 8)
    p = ks_pvalues(x, bounds, 5)
    paths = []
    for inner in (c for size in range(1, 9) for c in combinations(range(1, 9), size)):
        pvalues = tuple(p[i, j, k] for (i, j), (_, k) in pairwise(pairwise((0, *inner, 9))))
        if max(pvalues) < 0.01:
            paths.append((-len(inner), pvalues))
    assert [
        (-len(path.points), path.pvalues) for path in best_trajectories(p, bounds, 0.01)
    ] == sorted(paths)[:6]


def test_only_the_sixty_commonest_candidates_enter_the_trajectories_and_the_user_is_told():
    result = engine.find_changepoints(noise(600), detector="published")
    assert result.candidates["changepoint"].nunique() > 60
    assert "the 60 found most often" in " ".join(result.caveats)
