"""The paper's own variance detector, the literal last p, and the check of a chosen wavelet."""

from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import engine
from engine.change import choose_mother_wavelet, detection_table, wavelet_trials
from engine.change.trajectories import best_trajectories, ks_pvalues
from engine.wavelets import PUBLISHED, compare_periods, variance_changes
from engine.wavelets.lavielle import widest_range_splits


def by_enumeration(squares):
    def cost(bounds):
        return sum((b - a) * np.log(squares[a:b].mean()) for a, b in pairwise(bounds))

    n = len(squares)
    splits = [
        min(
            (b for at in combinations(range(n), k) if np.diff(b := [0, *at, n]).min() >= 10),
            key=cost,
        )
        for k in range(3)
    ]
    none, one, two = map(cost, splits)
    return splits[1] if (none - one) - max(one - two, 0) > max(one - two, 0) else splits[0]


def test_the_count_with_the_widest_range_of_penalties_is_found():
    squares = np.random.default_rng(0).normal(size=(12, 45)) ** 2
    found = widest_range_splits(np.pad(squares.cumsum(axis=1), ((0, 0), (1, 0))))
    assert found == [by_enumeration(row) for row in squares]
    assert {len(bounds) for bounds in found} == {2, 3}


@pytest.mark.parametrize("n", [80, 800])
def test_a_planted_change_of_variance_is_dated(n):
    x = np.random.default_rng(1).normal(size=n) * np.repeat([1, 8], n // 2)
    found = variance_changes(x, "haar", levels=1, detector="published")
    assert found["changepoint"].tolist() == pytest.approx([n // 2], abs=2)


def test_the_published_detector_takes_the_papers_28_wavelets_or_all(nile):
    paper = engine.find_changepoints(nile, detector="published")
    everything = engine.find_changepoints(nile, detector="published", wavelets="all")
    assert len(PUBLISHED) == 28
    assert set(paper.detections()) <= set(PUBLISHED) < set(everything.search.wavelets)
    table = detection_table({"Annual": paper})["Annual"]
    assert table.index.tolist() == list(PUBLISHED)
    assert set(table.index[table != ""]) == set(paper.detections())


def test_the_literal_reading_ends_on_a_point_across_which_nothing_changes():
    x = np.random.default_rng(2).normal(size=60) + np.repeat([0, 5, 5], 20)
    bounds = np.array([0, 20, 40, 60])
    p = ks_pvalues(x, bounds, 5)
    assert best_trajectories(p, bounds, 0.01)[0].points == (20,)
    (literal,) = best_trajectories(p, bounds, 0.01, literal=True)
    distance = stats.ks_2samp(x[20:40], x[40:]).statistic
    assert literal.points == (20, 40)
    assert literal.pvalues[1] == pytest.approx(stats.kstwobign.sf(distance * np.sqrt(10)))


def test_the_check_counts_the_shorter_records_that_keep_the_winner():
    x = engine.prepare(engine.sample("USGS-01434000"), step="year").series.dropna()

    def winner(series):
        result = engine.find_changepoints(series, detector="published")
        return choose_mother_wavelet({"Annual": result}).optimum["Annual"], result

    chosen, result = winner(x)
    shorter = [cut for k in (1, 2, 3) for cut in (x.iloc[k:], x.iloc[:-k])]
    check = wavelet_trials({"Annual": result}, runs=10).check()
    assert check.table.iloc[0, :2].tolist() == [
        chosen,
        sum(winner(s)[0] == chosen for s in shorter),
    ]
    assert "may be luck" in check.finding()


def test_a_series_on_which_no_wavelet_ran_says_so(nile):
    result = engine.find_changepoints(nile.mask(nile.index.year == 1930))
    assert "no wavelet could run" in choose_mother_wavelet({"Annual": result}).finding()


def test_a_sines_period_does_not_depend_on_the_wavelet():
    comparison = compare_periods(pd.Series(np.sin(np.arange(300) * np.pi / 8)), ["db8"])
    assert comparison.periods["Strongest"].tolist() == pytest.approx([16] * 4, rel=0.05)
    assert "does not depend" in comparison.finding()
