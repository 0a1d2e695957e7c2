import numpy as np
import pandas as pd
import pytest

from engine.wavelets import DISCRETE, SYSTEMS, modwt, variance_changes

ORTHOGONAL = [name for name in DISCRETE if not name.startswith(("bior", "rbio", "dmey"))]


def test_there_are_59_discrete_wavelets_and_16_systems():
    assert (len(set(DISCRETE)), len(SYSTEMS)) == (59, 16)


def test_the_nile_matches_waveslim(nile, peer_values):
    peer = peer_values["modwt_nile_4_levels"]
    assert modwt(nile, "haar", 4).energy == pytest.approx(peer["haar_energy"])
    assert modwt(nile, "db2", 4).energy == pytest.approx(peer["db2_energy"])
    assert modwt(nile, "haar", 4).coefficients[0, :5] == pytest.approx(peer["haar_level_1_first_5"])


@pytest.mark.parametrize("wavelet", ORTHOGONAL)
def test_orthogonal_filters_keep_energy(wavelet):
    x = np.random.default_rng(0).normal(size=61)
    assert modwt(x, wavelet).energy.sum() == pytest.approx(x @ x, rel=1e-7)


@pytest.mark.parametrize("wavelet", DISCRETE)
def test_the_parts_sum_to_a_record_of_odd_length(wavelet):
    x = np.random.default_rng(0).normal(size=37)
    np.testing.assert_allclose(modwt(x, wavelet).parts.sum(axis=0), x, atol=1e-10)


def test_the_nile_minima_calm_down_after_721(shared):
    minima = pd.read_csv(shared / "reference" / "nile_minima.csv", index_col=0)["level"]
    first = variance_changes(minima, "haar", levels=1).iloc[0]
    assert (first["changepoint"], first["ratio"] < 1) == (722, True)


@pytest.mark.parametrize("wavelet", ["haar", "db8", "sym8", "fk22", "dmey", "bior6.8"])
def test_a_change_is_dated_in_the_records_own_time(wavelet):
    x = np.random.default_rng(0).normal(size=400) * np.repeat([1, 5], 200)
    changes = variance_changes(x, wavelet, levels=1)
    assert changes["changepoint"][changes["ratio"].idxmax()] == pytest.approx(200, abs=5)


def test_white_noise_seldom_changes_variance():
    records = np.random.default_rng(0).normal(size=(100, 100))
    assert sum(len(variance_changes(x, "db4", levels=1)) > 0 for x in records) <= 12


@pytest.mark.parametrize(("period", "share"), [(3, "50%"), (6, "25%"), (24, "6.2%"), (384, "3.1%")])
def test_the_headline_sets_the_largest_share_beside_that_of_white_noise(period, share):
    wave = np.sin(2 * np.pi * np.arange(768) / period)
    assert modwt(wave, "db4").headline.endswith(f"about {share} there.")
