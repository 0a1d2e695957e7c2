import numpy as np
import pytest
from scipy import stats
from scipy.signal import lfilter

import engine
from engine.dependence import examine, fit_arma, ljung_box, stationarity_tests, theoretical_r
from engine.dependence.arma import r_threshold


def simulate(phi=(), theta=(), n=500, seed=0):
    return 50 + lfilter(
        np.r_[1, np.negative(theta)],
        np.r_[1, np.negative(phi)],
        np.random.default_rng(seed).normal(size=n),
    )


def test_the_niles_correlogram_matches_r(nile, peer_values):
    peer, result = peer_values["acf_nile"], engine.autocorrelation(nile, 5)
    assert result.acf == pytest.approx([1, *peer["acf_lags_1_5"]])
    assert result.pacf == pytest.approx([1, *peer["pacf_lags_1_5"]])
    assert ljung_box(nile, [10])["Q"][10] == pytest.approx(peer["ljung_box_Q_10_lags"])


@pytest.mark.parametrize("rows", ["own", "all"])
@pytest.mark.parametrize("p", [1, 4, 34])
def test_the_sweep_equals_a_direct_fit_of_each_order(nile, p, rows):
    z, n = nile.to_numpy() - nile.mean(), 100
    design = np.column_stack([np.r_[np.zeros(k), z[:-k]] for k in range(1, p + 1)])
    used = slice(p if rows == "own" else 0, None)
    dependent = design @ np.linalg.lstsq(design[used], z[used])[0]
    r, variance = np.corrcoef(z, dependent)[0, 1], np.mean((z - dependent)[used] ** 2)
    ccic = np.log((1 - r**2) ** 2 / n) + sum(j * np.log(n / j) for j in range(1, p + 1)) / n
    expected = [r, ccic, np.log(variance) + 2 * p / n, np.log(variance) + np.log(n) * p / n]
    assert engine.select_order(nile, rows=rows).table.loc[
        p - 1, ["r", "ccic", "aic", "bic"]
    ].tolist() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("model", "phi", "theta"),
    [("ar", [0.5, -0.4], []), ("ma", [], [0.3, -0.5]), ("arma", [0.7], [-0.5])],
)
@pytest.mark.parametrize("scale", [1, 1e-6, 1e6])
def test_the_true_order_is_chosen_in_any_unit(model, phi, theta, scale):
    best = engine.select_order(simulate(phi, theta) * scale, model).best
    assert best["ccic"] == best["bic"] == (len(phi), len(theta))


@pytest.mark.parametrize(
    ("phi", "theta"), [([0.6], [-0.3]), ([0.5, -0.3], [0.4]), ([], [0.5, -0.3])]
)
def test_coefficients_agree_with_statsmodels_on_a_long_record(phi, theta):
    from statsmodels.tsa.arima.model import ARIMA

    x = simulate(phi, theta, n=3000)
    peer, fit = ARIMA(x, order=(len(phi), 0, len(theta))).fit(), fit_arma(x, len(phi), len(theta))
    assert [*fit.phi, *-fit.theta] == pytest.approx([*peer.arparams, *peer.maparams], abs=0.005)


def test_a_failed_candidate_is_marked_and_the_search_goes_on():
    result = engine.select_order(np.tile([1.0, 0, -1, 0], 15))
    assert result.table["failure"].tolist()[1:3] == ["", "its lags are collinear"]
    assert result.best["bic"] == (2, 0)


def test_cancelling_terms_give_no_dependence():
    assert theoretical_r([0.5], [0.5]) == pytest.approx(0, abs=1e-7)
    assert theoretical_r([], [0.5]) == pytest.approx(np.sqrt(1 - 1 / 1.25))


def test_the_threshold_of_one_term_is_that_of_a_plain_correlation():
    assert r_threshold(1, 30, 0.05) == pytest.approx(0.361, abs=5e-4)


@pytest.mark.parametrize(
    ("phi", "theta", "family"), [([0.8], [], "ar"), ([], [0.8], "ma"), ([0.8], [-0.8], "arma")]
)
def test_the_graphs_suggest_the_family(phi, theta, family):
    assert engine.autocorrelation(simulate(phi, theta, 1000), alpha=0.01).suggestion()[0] == family


def test_white_noise_has_order_zero():
    assert examine(engine.select_order(simulate())).order == (0, 0)


def test_the_residual_check_raises_the_order_until_they_are_independent():
    selection = engine.select_order(simulate([0.4, 0.4]))
    selection.best["ccic"] = (1, 0)
    assert examine(selection).checks["Independent"].tolist() == [False, True]


def test_raising_the_order_has_an_end():
    result = examine(engine.select_order(simulate([0] * 7 + [0.8]), max_order=3))
    assert "stay dependent up to AR(3)" in result.caveats[-1]


def test_stationarity_tests_agree_with_statsmodels(nile):
    from statsmodels.tsa.stattools import adfuller, kpss

    with pytest.warns(Warning, match="p-value"):
        peer = kpss(nile, nlags=4, result_object=True).statistic
    assert stationarity_tests(nile)["Statistic"].tolist() == pytest.approx(
        [adfuller(nile, result_object=True).statistic, peer]
    )


@pytest.mark.parametrize("order", [(1, 0), (3, 0), (1, 1)])
def test_the_p_of_r_is_the_f_test_of_a_multiple_correlation(order):
    fit = engine.dependence.fit_arma(np.random.default_rng(0).normal(size=25), *order)
    k, left = sum(order), 25 - sum(order) - 1
    assert fit.pvalue == pytest.approx(stats.f.sf(fit.r**2 / k / ((1 - fit.r**2) / left), k, left))


@pytest.mark.filterwarnings("ignore:The test statistic is outside")
def test_the_threshold_of_kpss_is_statsmodels_at_5_percent(nile):
    from statsmodels.tsa.stattools import kpss

    critical = kpss(nile, result_object=True).critical_values["5%"]
    assert stationarity_tests(nile).set_index("Test")["5% threshold"]["KPSS"] == critical
