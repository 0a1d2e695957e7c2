"""Tables 3 to 5 of Wang et al., and models as the user sets them up."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.arima.model import ARIMA

import engine
from engine.forecasting import arima, backtest, cluster_arima, monthly_models, ssa_forecast
from engine.forecasting.yearly import parse_orders


@pytest.fixture(scope="module")
def rain():
    return engine.sample("053005").series["1948":]


def test_the_regressions_t_tests_are_statsmodels(rain):
    model = cluster_arima(rain)
    group = max(model.classes, key=lambda group: len(group.months))
    peer = OLS(model.years[group.months[0]], group.features.assign(constant=1)).fit()
    ours = group.tests()[:4]
    np.testing.assert_allclose(
        ours[["Estimate", "Standard error", "p"]].T, [peer.params, peer.bse, peer.pvalues], 1e-6
    )


def test_a_class_of_one_month_has_no_test(rain):
    tests = cluster_arima(rain, 12).regression_tests()
    assert tests["p"].isna().all()
    assert set(tests["Note"]) == {"Exact or collinear: no test"}


def test_class_models_take_common_and_single_orders(rain):
    model = cluster_arima(rain, order=(None, 1, None), orders=parse_orders("2 Mean: 1, 2, 0"))
    structures = [each.structure for group in model.classes for each in group.models]
    assert [structure.d for structure in structures] == [1] * 5 + [2] + [1] * 3
    peer = ARIMA(model.classes[1].features["mean"].to_numpy(), order=(1, 2, 0)).fit(
        cov_type="approx"
    )
    row = model.estimates().set_index("Class and series").loc["2 mean"]
    assert [row["Estimate"], row["Standard error"]] == pytest.approx(
        [peer.params[0], peer.bse[0]], abs=2e-3
    )


def test_each_months_model_is_fitted_to_that_month(rain):
    table = monthly_models(rain[:-5], (0, 0, 0)).table().set_index("Month")
    assert table["Estimate"].tolist() == pytest.approx(
        rain[:-5].groupby(rain.index[:-5].month).mean().tolist()
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [("Jan 1 0 1", "colon"), ("Smarch: 1, 0, 1", "no model"), ("Jan: 1,3,1", "d")],
)
def test_wrong_orders_get_a_message(rain, text, words):
    with pytest.raises(engine.InputError, match=words):
        monthly_models(rain, orders=parse_orders(text))


def test_a_backtest_scores_the_models_as_set_up(rain):
    orders = dict(
        zip(
            ["p", "d", "q", "seasonal_p", "seasonal_d", "seasonal_q"],
            (1, 0, 0, 0, 1, 1),
            strict=True,
        )
    )
    setups = {
        "cluster": {"classes": 2, "order": (0, 1, 1)},
        "sarima": orders | {"transform": "none"},
        "ssa": {"window": 36, "components": 3, "method": "vector"},
    }
    table = backtest(rain, 12, list(setups), origins=1, setups=setups).last_origin()
    past = rain[:-12]
    expected = {
        "Cluster-regression ARIMA": cluster_arima(past, 2, order=(0, 1, 1)).forecast(12),
        "ARIMA": arima(past, (1, 0, 0), (0, 1, 1)).forecast(12),
        "SSA": ssa_forecast(past, 12, 36, range(3), method="vector"),
    }
    for name, result in expected.items():
        pd.testing.assert_series_equal(
            table[f"{name}, as set up"], result.point, check_names=False, check_index=False
        )


def test_orders_that_are_chosen_once_see_only_the_first_origins_past(fort_collins):
    x, methods = fort_collins["1968":], ["sarima", "cluster", "ssa", "monthly-arima"]
    other = x.mask(x.index.year == 1997, 500.0)
    once, blind, always = (
        engine.forecasting.backtest(series, 12, methods, origins=2, choose_every=every).forecasts
        for series, every in ((x, 0.1), (other, 0.1), (x, 0))
    )
    assert once["forecast"].tolist() == blind["forecast"].tolist()
    first = once["origin"] == once["origin"].min()
    assert once["forecast"][first].tolist() == pytest.approx(
        always["forecast"][first].tolist(), rel=0.02
    )
