import json

import numpy as np
import pandas as pd
import pytest

import engine
from engine.stats.persistence import fgn


def persistent(hurst, n, seed=0, records=1):
    return fgn(hurst, np.random.default_rng(seed).normal(size=(records, 2 * n)))


def test_the_niles_coefficient_is_hkprocesss(nile, shared):
    peer = json.loads((shared / "reference" / "hkprocess_nile.json").read_text())
    assert engine.hurst(nile).value == pytest.approx(peer["nile_mleHK"]["H_estimate"], abs=1e-4)


def test_the_means_of_simulated_noise_vary_as_hursts_law_says():
    means = persistent(0.8, 64, records=4000).mean(axis=1)
    assert means.std() == pytest.approx(64**-0.2, rel=0.04)


@pytest.mark.parametrize("hurst", [0.5, 0.8])
def test_the_interval_covers_the_truth_across_gaps(hurst):
    present = np.random.default_rng(1).random(100) > 0.15
    intervals = [
        engine.hurst(pd.Series(x)[present]).interval for x in persistent(hurst, 100, records=40)
    ]
    assert sum(low <= hurst <= high for low, high in intervals) >= 34


def test_a_long_record_keeps_its_coefficient_in_block_means():
    assert engine.hurst(persistent(0.75, 5000)[0]).value == pytest.approx(0.75, abs=0.05)


def test_the_rescaled_range_and_the_climacogram_by_hand():
    result = engine.hurst(np.repeat([1.0, -1], 10))
    # The cumulative anomaly climbs to 10 and returns, and every mean of two values is ±1.
    assert result.rescaled_range["observed"][20] == 10
    assert result.estimates()["Coefficient"][2] == pytest.approx(1)
    assert result.climacogram["observed"][2] == 1
    assert result.effective_size == pytest.approx(20 ** (2 - 2 * result.value))


def test_the_expected_rescaled_range_is_that_of_simulated_noise():
    records = np.random.default_rng(0).normal(size=(4000, 30))
    sums = np.cumsum(records - records.mean(axis=1, keepdims=True), axis=1)
    expected = engine.hurst(records[0]).rescaled_range["independent"][30]
    assert expected == pytest.approx(np.mean(np.ptp(sums, axis=1) / records.std(axis=1)), rel=0.01)


def test_the_synthetic_station_has_the_planted_coefficient():
    station = engine.synthetic(1000, hurst=0.8)
    assert engine.hurst(station.series).value == pytest.approx(0.8, abs=0.05)
    assert "H = 0.8" in station.truth.sentence()


@pytest.mark.parametrize(
    ("advantage", "long", "short"),
    [(2.1, True, False), (1.9, False, False), (-1.9, False, False), (-2.1, False, True)],
)
def test_one_kind_of_memory_must_fit_better_by_a_log_likelihood_of_two(advantage, long, short):
    result = engine.hurst(persistent(0.9, 200)[0]).replaced(advantage=advantage)
    assert (result.is_long, result.is_short) == (long, short)
