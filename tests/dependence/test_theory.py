import numpy as np
import pytest
from statsmodels.tsa.arima_process import arma_acf, arma_pacf

import engine
from engine.dependence import correlation_experiment, experiments, factor_experiment, fit_arma
from engine.dependence.criteria import ccic


def test_ccic_by_hand():
    by_hand = np.log(0.75**2 / 100) + (np.log(100) + 2 * np.log(50)) / 100
    assert ccic(np.array([0.5]), np.array([2]), 100) == pytest.approx([by_hand])


@pytest.mark.parametrize("order", [(0, 0), (2, 0), (0, 2), (2, 1)])
def test_a_fitted_models_curves_are_statsmodels(nile, order):
    fit = fit_arma(nile, *order)
    polynomials, theory = (np.append(1, -fit.phi), np.append(1, -fit.theta)), fit.correlogram(9)
    np.testing.assert_allclose(theory.acf, arma_acf(*polynomials, 10), atol=1e-9)
    np.testing.assert_allclose(theory.pacf, arma_pacf(*polynomials, 10), atol=1e-9)


def test_r_falls_and_levels_off_as_the_mean_rises(monkeypatch):
    monkeypatch.setattr(experiments, "FACTORS", {"mean": (5, 20, 40, 100)})
    # The mean of 200 uniform |φ| has a standard error of 0.02.
    assert factor_experiment(runs=200)["r"].tolist() == pytest.approx(
        [0.91, 0.69, 0.55, 0.49], abs=0.05
    )


def test_delta_is_the_relative_error():
    row = correlation_experiment(1, runs=20).iloc[0]
    assert row["δ (%)"] == pytest.approx(100 * abs(row["simulated"] - 0.9) / 0.9)


@pytest.mark.parametrize(
    ("phi", "theta", "distinct"),
    [([0.5], [-0.5], True), ([0.5], [0.45], False), ([0.5, 0.1], [], False)],
)
def test_a_model_of_nearly_lower_order_is_known(phi, theta, distinct):
    assert experiments.is_distinct(np.array(phi), np.array(theta)) == distinct


def test_independent_values_do_not_read_as_a_contradiction(nile):
    verdict = engine.dependence.examine(engine.select_order(nile["1899":])).verdict()
    assert verdict.index("no model is needed") < verdict.index("AR(1)")
