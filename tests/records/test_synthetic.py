import pytest

import engine


def test_the_noise_has_the_variance_memory_and_skew_asked_for():
    x = engine.synthetic(2000, step="month", ar=[0.6]).series
    assert (x.std(), x.autocorr()) == (pytest.approx(10, rel=0.03), pytest.approx(0.6, abs=0.02))
    assert engine.synthetic(2000, step="month", skew=2).series.skew() == pytest.approx(2, abs=0.2)


def test_the_truth_holds_the_planted_step():
    truth = engine.synthetic(shift=2, shift_at=0.4).truth
    assert (truth.changepoint.year, truth.signal["1941-01-01"] - truth.signal["1940-01-01"]) == (
        1941,
        20,
    )


def test_explosive_terms_are_refused():
    with pytest.raises(engine.InputError, match="stationary"):
        engine.synthetic(ar=[0.9, 0.9])
