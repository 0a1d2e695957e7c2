"""The papers' tables and figures, as a user makes them on the pages."""

import pytest

from engine.saving.upload import Upload
from pages._shell.catalogue import PAGES
from pages._shell.layout.markup import plain
from tests.app import faults, open_page, said


def values(app):
    return app.session_state["view"].calls.values


@pytest.mark.parametrize(
    ("settings", "detector"), [({}, "published"), ({"mother-wavelet.penalty": "1.5"}, "penalised")]
)
def test_a_link_that_sets_the_penalty_keeps_the_penalised_detector(settings, detector):
    assert values(open_page("mother-wavelet", settings))["changes_1"].search.detector == detector


def test_one_missing_year_does_not_stop_the_wavelets(shared):
    content = (shared / "field-inputs" / "one_missing_year.csv").read_bytes()
    app = open_page("mother-wavelet", upload=Upload.of("a.csv", content, {}))
    assert values(app)["changes_1"].detections()
    assert "penalty" not in said(app)


@pytest.mark.parametrize("key", ["mother-wavelet", "multiresolution", "seasonal-arima", "ssa"])
def test_a_page_shows_the_caveats_of_all_its_results(key):
    app = open_page(key, {"station": "057337", "span": "1960..1997"})
    shown = " ".join(caption.value for caption in app.caption)
    own = [value for name, value in values(app).items() if name != "diagnosis"]
    caveats = [text for value in own for text in getattr(value, "caveats", ())]
    assert caveats
    assert [text for text in caveats if plain(text) not in shown] == []


def test_table_1_of_sun_and_li_from_typed_windows(shared):
    path = shared / "reference" / "us48_states_monthly_precipitation_mm.csv"
    upload = Upload.of(path.name, path.read_bytes(), {"series": ["Florida"]})
    settings = {"span": "1981..2015", "ssa-window.windows": "12:5, 60:15, 180:24"}
    table = values(open_page("ssa-window", settings, upload))["table"]
    assert table["Components"].tolist() == [5, 15, 24]
    assert table["Contribution (%)"].tolist() == pytest.approx([92.72, 92.66, 92.41], abs=0.06)


def test_the_windows_announced_are_those_compared():
    app = open_page("ssa-window", {"station": "053005", "span": "1968..1997"})
    *others, last = values(app)["table"]["Window"]
    assert f"{', '.join(map(str, others))} and {last} steps" in said(app)


def test_compare_forecasts_takes_the_settings_of_the_models_pages():
    settings = {
        "station": "053005",
        "span": "1968..1997",
        "compare-forecasts.methods": "cluster,sarima",
        "cluster-arima.order_d": "1",
    }
    app = open_page("compare-forecasts", settings)
    methods = set(values(app)["result"].scores()["method"])
    assert {"Cluster-regression ARIMA, as set up", "Automatic ARIMA"} < methods
    cluster = values(app.switch_page(str(PAGES["cluster-arima"].path)).run())["model"]
    assert {model.structure.d for group in cluster.classes for model in group.models} == {1}
    assert faults(app) == []
