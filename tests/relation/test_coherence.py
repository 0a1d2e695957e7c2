import numpy as np
import pandas as pd
import pytest

import engine
from engine.preparation.result import Prepared
from engine.relation import lagged_correlation
from engine.stats.persistence import red_noise

MONTHS = pd.date_range("1950", periods=600, freq="MS")


def test_coherence_phase_and_level_match_biwavelet(shared):
    pair, squared, phase = (
        pd.read_csv(shared / "reference" / f"{name}.csv", index_col=0)
        for name in ("coherence_input", "biwavelet_rsq", "biwavelet_phase")
    )
    result = engine.coherence(pair["ao"], pair["baltic_percentile"])
    inside = result.periods[:, None] < result.cone_of_influence
    np.testing.assert_allclose(result.periods, squared.index, rtol=1e-6)
    np.testing.assert_allclose(
        result.squared[inside], squared.to_numpy()[:, 1:][inside], atol=0.001
    )
    np.testing.assert_allclose(np.exp(1j * result.phase), np.exp(1j * phase), atol=0.001)
    np.testing.assert_allclose(result.threshold()[:36], squared.iloc[:36, 0], atol=0.04)
    assert "opposition" in result.finding()


@pytest.mark.parametrize(("delay", "leader"), [(12, "the record"), (-12, "the second record")])
def test_a_quarter_period_gives_that_lead_with_its_sign(delay, leader):
    t = np.arange(600)
    result = engine.coherence(
        *(pd.Series(np.sin(2 * np.pi * (t - d) / 48), MONTHS) for d in (0, delay))
    )
    assert result.significant_periods == pytest.approx([4], rel=0.01)
    assert result.phase[np.abs(result.periods - 4).argmin(), 300] == pytest.approx(
        np.sign(delay) * np.pi / 2, abs=0.01
    )
    assert f"{leader} leads by 12 months" in result.finding()


@pytest.mark.parametrize("seed", range(3))
def test_swapping_the_records_keeps_the_coherence_and_turns_the_phase(seed):
    x, y = red_noise(0.5, (2, 100), np.random.default_rng(seed))
    forward, back = engine.coherence(x, y), engine.coherence(1e6 * y + 5, x)
    np.testing.assert_allclose(forward.squared, back.squared, atol=1e-6)
    np.testing.assert_allclose(np.exp(1j * forward.phase), np.exp(-1j * back.phase), atol=1e-6)


def test_unrelated_red_noises_seldom_have_a_period_or_a_lag():
    pairs = [red_noise(0.7, (2, 150), np.random.default_rng(seed)) for seed in range(50)]
    assert sum(len(engine.coherence(*pair).significant_periods) > 0 for pair in pairs) <= 5
    assert sum("strongest" in lagged_correlation(*pair).finding() for pair in pairs) <= 5


def test_cross_power_has_torrence_and_compos_level():
    result = engine.coherence(*np.random.default_rng(0).standard_normal((2, 4000)))
    assert np.median(result.power_threshold()) == pytest.approx(3.999 / 2, rel=0.03)
    assert np.mean((result.power > result.power_threshold()[:, None])[12:48]) == pytest.approx(
        0.05, abs=0.015
    )


def test_a_lag_is_found_and_a_shared_season_is_not():
    rng = np.random.default_rng(0)
    season, (a, b) = 5 * np.sin(np.arange(600) * np.pi / 6), rng.standard_normal((2, 600))
    x = pd.Series(season + a, MONTHS)
    assert (
        "the record leads by 3 months"
        in lagged_correlation(x, pd.Series(season + np.roll(a, 3) + b, MONTHS)).finding()
    )
    assert lagged_correlation(x, pd.Series(season + b, MONTHS)).finding().startswith("No lag")


def test_the_band_widens_as_bartlett_says():
    result = lagged_correlation(*red_noise(0.8, (2, 20_000), np.random.default_rng(0)), 1)
    assert result.band[1] == pytest.approx(1.96 * np.sqrt(1.64 / 0.36 / 20_000), rel=0.04)


def test_shared_estimates_make_no_coherent_period():
    x, y = np.random.default_rng(1).standard_normal((2, 600))
    x[200:400] = y[200:400] = 5 * np.sin(np.arange(200))
    marks = pd.Series((np.arange(600) >= 200) & (np.arange(600) < 400), MONTHS)
    both = (Prepared(pd.Series(v, MONTHS), marks, "", "v", "", marks) for v in (x, y))
    assert not len(engine.coherence(*both).significant_periods)


@pytest.mark.parametrize(("half_periods", "words"), [(0, "together"), (1, "in opposition")])
def test_a_lead_within_its_margin_of_none_or_half_a_period_is_not_named(half_periods, words):
    rng = np.random.default_rng(0)
    angle = 2 * np.pi * np.arange(600) / 48
    x, y = (
        pd.Series(np.sin(angle + phase) + 1.5 * rng.normal(size=600), MONTHS)
        for phase in (0, (half_periods - 0.07) * np.pi)
    )
    result = engine.coherence(x, y)
    period, lead, margin = result.peaks()[["Period", "Lead", "Margin"]].iloc[0]
    assert period / 100 < abs(half_periods * period / 2 - abs(lead)) < margin
    assert result.headline.endswith(f"they move {words}.")
