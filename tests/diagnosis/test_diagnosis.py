import numpy as np
import pandas as pd
import pytest

import engine


def test_the_niles_step_is_not_also_a_trend_or_memory(nile):
    result = engine.diagnose(nile)
    assert {statement.topic for statement in result.structure if statement.found} == {"step"}
    assert "fell by 248 in 1899" in result.structure[0].answer


def test_most_white_noise_gets_nothing_found():
    findings = [engine.diagnose(engine.synthetic(seed=seed).series).finding() for seed in range(40)]
    assert sum(finding.startswith("Nothing found") for finding in findings) >= 32


@pytest.mark.parametrize(
    ("planted", "topics"),
    [
        ({"shift": 3}, {"step"}),
        ({"trend": 5}, {"trend"}),
        ({"cycles": [(9, 2)]}, {"cycles"}),
        ({"ar": [-0.7]}, {"memory"}),
        ({"shift": -4, "trend": 6, "cycles": [(7, 1.5)]}, {"step", "trend", "cycles"}),
    ],
)
def test_strong_planted_parts_are_named(planted, topics):
    result = engine.diagnose(engine.synthetic(**planted).series)
    assert {statement.topic for statement in result.structure if statement.found} == topics


def test_components_and_shares_add_up():
    x = engine.synthetic(shift=3, cycles=[(6, 1.5)], ar=[0.6]).series
    result = engine.diagnose(x)
    np.testing.assert_allclose(result.components.sum(axis=1) + x.mean(), x)
    assert result.shares.sum() == pytest.approx(1)


def test_a_strong_cycle_can_be_forecast():
    assert "forecast" in engine.diagnose(engine.synthetic(cycles=[(6, 3)]).series).found


def test_forecasts_are_judged_by_the_months_when_the_years_are_too_few():
    months = pd.date_range("1990", periods=14 * 12, freq="MS")
    rain = pd.Series(np.random.default_rng(0).gamma(4, 20, len(months)), months)
    answer = engine.diagnose(engine.Station(rain, kind="precipitation")).predictability
    assert "By years: not judged" in answer.answer
    assert answer.brief != "Not judged"
