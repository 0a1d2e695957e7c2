import numpy as np
import pandas as pd
import pytest

import engine
from engine.stats.persistence import red_noise
from engine.wavelets import SYSTEMS, mother

SINE = np.sin(2 * np.pi * np.arange(512) / 32)


def test_nino_3_matches_torrence_and_compo(shared):
    sst = np.loadtxt(shared / "reference" / "sst_nino3.dat")
    result = engine.cwt(
        pd.Series(sst, 1871 + np.arange(len(sst)) / 4), voices=4, smallest_scale=0.25, scales=44
    )
    assert result.series.var(ddof=0) == pytest.approx(0.53817, abs=5e-6)
    assert result.global_power.max() == pytest.approx(2.569, abs=5e-4)
    assert result.periods[result.global_power.argmax()] == pytest.approx(3.475, abs=5e-4)
    assert result.red_noise().coefficient == pytest.approx(0.72, abs=5e-3)


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize("length", [200, 256, 400, 512])
@pytest.mark.parametrize("wavelet", ["morlet", "mexh", "haar", "db8", "sym8", "fk14"])
def test_a_sine_peaks_at_its_period(wavelet, length, corrected):
    assert engine.cwt(SINE[:length], wavelet, corrected=corrected).main_periods[0] == pytest.approx(
        32, rel=0.05
    )


@pytest.mark.parametrize("wavelet", [names[-1] for names in SYSTEMS.values()])
def test_every_system_gives_white_noise_its_variance(wavelet):
    result = engine.cwt(
        np.random.default_rng(0).normal(size=4000), wavelet, smallest_scale=16, scales=3
    )
    assert result.global_power.mean() == pytest.approx(1, rel=0.35)


@pytest.mark.parametrize("wavelet", ["morlet", "mexh", "db8", "cgau1", "shan1-1.5"])
def test_simulated_red_noise_passes_the_threshold_one_time_in_twenty(wavelet):
    shares = []
    for x in red_noise(0.5, (20, 1024), np.random.default_rng(0)):
        result = engine.cwt(x, wavelet, voices=2)
        shares.append(
            np.mean(result.power[2:9, 200:-200] > result.red_noise().pointwise[2:9, None])
        )
    assert np.mean(shares) == pytest.approx(0.05, abs=0.015)


@pytest.mark.parametrize("wavelet", ["morlet", "db8"])
def test_significance_does_not_depend_on_the_time_unit(fort_collins, wavelet):
    years, steps = engine.cwt(fort_collins, wavelet), engine.cwt(fort_collins.tolist(), wavelet)
    np.testing.assert_allclose(12 * years.periods, steps.periods)
    np.testing.assert_allclose(
        years.power / years.red_noise().pointwise[:, None],
        steps.power / steps.red_noise().pointwise[:, None],
    )


def test_a_higher_level_raises_the_threshold(nile):
    result = engine.cwt(nile)
    # Chi-square with two degrees of freedom has the quantile −2 ln(1 − level).
    np.testing.assert_allclose(
        result.red_noise(0.99).pointwise / result.red_noise(0.9).pointwise, 2
    )


def test_the_morlet_cone_is_the_e_folding_time():
    assert mother("morlet").reach == pytest.approx(np.sqrt(2))
    assert engine.cwt(SINE).cone_of_influence[100] == pytest.approx(
        100 * 1.033 / np.sqrt(2), rel=1e-3
    )


@pytest.mark.parametrize("wavelet", ["morlet", "haar", "db8"])
def test_wet_and_dry_phases_follow_the_sine_under_any_wavelet(wavelet):
    np.testing.assert_allclose(
        engine.cwt(5 + SINE, wavelet).oscillation(32)[200:300], SINE[200:300], atol=0.02
    )


def test_the_sunspot_cycle_and_el_nino_stand_but_the_niles_periods_do_not(nile, shared):
    from statsmodels.datasets import sunspots

    spots = sunspots.load_pandas().data["SUNACTIVITY"]
    nino = np.loadtxt(shared / "reference" / "sst_nino3.dat")
    assert engine.cwt(spots).significant_periods == pytest.approx([11], abs=0.5)
    assert engine.cwt(nino).significant_periods / 4 == pytest.approx([3.5], abs=0.2)
    assert engine.cwt(nile).peaks()["Above red noise"].any()
    assert engine.cwt(nile).significant_periods.size == 0


def test_noise_with_a_step_seldom_has_a_significant_period():
    records = red_noise(0.5, (60, 100), np.random.default_rng(0)) + 2 * (np.arange(100) > 40)
    assert sum(len(engine.cwt(x).significant_periods) > 0 for x in records) <= 7


def test_a_period_that_only_estimates_hold_is_not_significant():
    x = pd.Series(np.random.default_rng(0).normal(size=150))
    filled = pd.Series(x.index.isin(range(50, 100)))
    x = x.mask(filled, 4 * np.sin(x.index.to_series()))
    assert engine.cwt(x).significant_periods == pytest.approx([2 * np.pi], rel=0.05)
    assert engine.cwt(x, filled=filled).significant_periods.size == 0


def test_a_cycle_that_a_step_hides_is_not_given_the_period_of_another_peak():
    t = np.arange(300)
    x = np.sin(2 * np.pi * t / 48) + 20 * (t >= 150) + np.random.default_rng(1).normal(0, 0.3, 300)
    result = engine.cwt(x)
    assert result.main_periods[0] > 1.2 * 48
    assert result.significant_periods[0] == pytest.approx(48, rel=0.02)


def test_noise_beside_a_strong_slow_cycle_gets_no_period_of_its_own():
    wave = 3 * np.sin(2 * np.pi * np.arange(300) / 45)
    records = wave + np.random.default_rng(0).normal(size=(20, 300))
    found = [engine.cwt(x).significant_periods for x in records]
    assert [periods[0] for periods in found] == pytest.approx([45] * 20, rel=0.05)
    assert sum(len(periods) > 1 for periods in found) <= 2
