import pytest

from tests.app import faults, figures, open_page

PORT_JERVIS = {"station": "USGS-01434000"}


@pytest.mark.parametrize("key", ["diagnosis", "mann-kendall", "ssa", "forecast", "report"])
def test_an_indicator_is_the_series_of_any_page(key):
    app = open_page(key, PORT_JERVIS | {"indicator": "min_7day", "step": "month"})
    view = app.session_state["view"]
    assert (faults(app), len(app.warning)) == ([], 0)
    assert "engine.indicator(station, 'min_7day')" in view.calls.snippet()
    assert view.station.quantity == "Lowest 7-day flow"


def test_the_network_screens_the_chosen_indicator():
    app = open_page("network", PORT_JERVIS | {"indicator": "min_7day"})
    table = app.session_state["view"].calls.values["table"]
    assert table["changepoint"].dt.year.fillna(0).tolist() == [1968, 1968, 0, 1968]
    assert figures(app)[0]["layout"]["title"]["text"].startswith("Lowest 7-day flow")
