import numpy as np
import pandas as pd
import pytest

from engine.forecasting import cluster_arima

TERMS = ["maximum", "minimum", "mean", "constant"]


@pytest.fixture
def two_seasons():
    wet = np.tile([0, 0, 0, 0, 1, 1, 1, 1, 1, 0, 0, 0], 30)
    noise = np.random.default_rng(0).lognormal(0, 0.1, 360)
    return pd.Series((10 + 90 * wet) * noise, pd.date_range("1970", periods=360, freq="MS"))


def test_wet_and_dry_months_form_the_classes(two_seasons):
    assert [group.months for group in cluster_arima(two_seasons, 2).classes] == [
        [1, 2, 3, 4, 10, 11, 12],
        [5, 6, 7, 8, 9],
    ]


@pytest.mark.parametrize("classes", [2, 8, 12])
def test_a_classs_coefficients_sum_to_0_0_and_its_size(two_seasons, classes):
    for group in cluster_arima(two_seasons, classes).classes:
        assert group.regression[TERMS].sum().tolist() == pytest.approx(
            [0, 0, len(group.months), 0], abs=1e-8
        )


def test_with_the_trimmed_mean_they_sum_to_1_1_and_size_less_2(two_seasons):
    for group in cluster_arima(two_seasons, 2, trimmed=True).classes:
        assert group.regression[TERMS].sum().tolist() == pytest.approx(
            [1, 1, len(group.months) - 2, 0], abs=1e-8
        )


@pytest.mark.parametrize("year_start", [1, 10])
@pytest.mark.parametrize("end", ["1999-12", "1999-06", "1999-09"])
def test_the_forecast_keeps_to_the_calendar_wherever_the_record_ends(two_seasons, end, year_start):
    point = cluster_arima(two_seasons["1970-03":end], 2, year_start=year_start).forecast(18).point
    assert point.index[0] == pd.Timestamp(end) + pd.DateOffset(months=1)
    np.testing.assert_allclose(
        point, np.where(point.index.month.isin(range(5, 10)), 100, 10), rtol=0.15
    )


def test_the_unit_matters_only_with_the_papers_shift(fort_collins):
    def ratio(**options):
        mm, inches = (
            cluster_arima(fort_collins["1960":] / unit, **options).forecast(12).point
            for unit in (1, 25.4)
        )
        return (mm / inches / 25.4).tolist()

    assert ratio() == pytest.approx([1] * 12, rel=1e-3)
    assert ratio(add_one=True) != pytest.approx([1] * 12, rel=1e-3)
