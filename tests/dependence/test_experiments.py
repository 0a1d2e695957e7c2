import pytest

from engine import dependence


@pytest.mark.parametrize("order", [1, 2, 3])
def test_tables_1_to_3_are_reproduced(order):
    table = dependence.correlation_experiment(order, runs=400)
    # For φ = (0.6, −0.9), Eq. 29 gives r = 0.91047 by hand, which the paper prints as 0.911.
    assert table["theory"].round(3).tolist() == table["paper theory"].replace(0.911, 0.91).tolist()
    assert (table["simulated"] - table["theory"]).abs().max() < 0.015


def test_ccic_finds_ar_1_about_as_often_as_published():
    table = (
        dependence.accuracy_experiment(runs=200, lengths=[100])
        .set_index(["model", "criterion"])
        .loc["AR(1)"]
    )
    assert table["ours"]["CCIC"] == pytest.approx(table["paper"]["CCIC"], abs=5)
    assert table["ours"]["AIC"] == pytest.approx(table["paper"]["AIC"], abs=10)


def test_a_seed_repeats_a_run_and_progress_reaches_one():
    done = []
    first = dependence.accuracy_experiment(
        "arma", runs=3, lengths=[50], seed=4, progress=done.append
    )
    assert first.equals(dependence.accuracy_experiment("arma", runs=3, lengths=[50], seed=4))
    assert done[-1] == 1


def test_r_follows_the_signal_to_noise_ratio():
    table = dependence.signal_to_noise_experiment(runs=50, n=1000)
    # Eq. 33 neglects the sample covariance of signal and noise, whose standard error is 0.03.
    assert (table["r"] ** 2 - table["snr"] / (1 + table["snr"])).abs().mean() < 0.03
