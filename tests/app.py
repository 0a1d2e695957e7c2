"""Running the pages under Streamlit's AppTest, for the page tests and the sweep."""

import json
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest

import engine
from engine.saving.upload import Upload
from pages._shell.catalogue import PAGES
from pages._shell.state import keeping

ROUTER = Path(__file__).resolve().parents[1] / "pages" / "_shell" / "router.py"
# Fewer runs and origins than the defaults, through the same code.
QUICK = {"monte-carlo.runs": "10", "compare-forecasts.origins": "1", "mother-wavelet.runs": "5"}
# AppTest has a new mock in place of the browser's cookie at every run. Each would count as one more
# browser, and the mocks record every comparison, so a long sweep would slow down and fill memory.
keeping._browser = lambda: "the one browser of the tests"


def open_page(key, settings=None, upload=None):
    app = AppTest.from_file(str(ROUTER), default_timeout=600)
    app.session_state["settings"] = (
        QUICK | ({"station": "upload"} if upload else {}) | (settings or {})
    )
    if upload:
        app.session_state["upload"] = upload
    # The first run registers the pages; the lightest page keeps it short.
    app.session_state["destination"] = "lessons"
    # In that run Streamlit reads the metadata of every installed package, in search of components.
    # We use none of theirs, and the search takes longer than most pages.
    with mock.patch("importlib.metadata.distributions", return_value=[]):
        app.run()
    return app.switch_page(str(PAGES[key].path)).run()


def change(app, settings):
    app.session_state["settings"] = app.session_state["settings"] | settings
    return app.run()


def unfolded(app):
    for panel in app.expander:
        app.session_state[f"open.{panel.label}"] = True
    return app.run()


def each_tab(app):
    yield app
    key = f"tab.{app.session_state['page']}"
    for label in [tab.label for tab in app.tabs][1:]:
        yield change(app, {key: label})


def figures(app):
    """The plotly figures that the page sends to the browser."""
    sent = (
        json.loads(chart.proto.json or chart.proto.mixed.json)
        for chart in app.get("bidi_component")
    )
    return [json.loads(data["figure"], parse_constant=_refuse) for data in sent if "figure" in data]


def _refuse(constant):
    raise ValueError(f"A browser cannot read {constant} in JSON.")


def said(app):
    """The headline, with its details and the rest of the page's words."""
    return " ".join(element.value for element in [*app.info, *app.markdown, *app.caption])


def faults(app):
    """What no page may show: a traceback, an empty or invalid chart, a NaN in words, a long
    headline, or nothing.
    """
    found = [f"{error.value} {error.stack_trace[-2:]}" for error in app.exception]
    for spec in figures(app):
        go.Figure(spec)
        if not any(len(trace.get("y", ())) or trace["type"] == "box" for trace in spec["data"]):
            found.append("an empty chart")
    found += [f"a long headline: {e.value}" for e in app.info[:1] if len(e.value.split()) > 35]
    details = [element for element in app.markdown if element.value.startswith("- ")]
    words = (
        " ".join(element.value for element in [*app.info, *app.warning, *details])
        .lower()
        .replace(",", " ")
        .replace(")", " ")
        .split()
    )
    found += [
        f"“{word}” in a finding" for word in words if word.strip("(.%-") in ("nan", "inf", "nat")
    ]
    if not (app.info or app.warning or app.subheader or found):
        found.append("neither a finding nor a message")
    return found


def upload_of(series, name="record.csv"):
    dates = series.index.to_numpy().astype("datetime64[s]").astype(str)
    text = "date,flow\n" + "\n".join(
        f"{date},{value!r}" for date, value in zip(dates, series.tolist(), strict=True)
    )
    return Upload.of(name, text.encode(), {})


def awkward_records():
    """Records that have broken tools like this one, by name."""
    rng = np.random.default_rng(0)
    rain = engine.sample("053005").series["1968":]
    nile = engine.sample("nile").series

    def dated(values, start, unit):
        return pd.Series(
            values,
            pd.DatetimeIndex(
                (np.datetime64(start, unit) + np.arange(len(values))).astype("datetime64[s]")
            ),
            dtype=float,
        )

    return {
        "1 value": nile[:1],
        "3 values": nile[:3],
        "12 years": nile[:12],
        "12 months": rain[:12],
        "constant": rain * 0 + 5,
        "mostly zeros": rain * (rng.random(len(rain)) < 0.04),
        "long gaps": rain.mask(rain.index.year.isin(range(1975, 1986))),
        "summer only": rain.where(rain.index.month.isin(range(3, 11))),
        "rare visits": dated(rng.gamma(9, size=6000), "2000-01-01", "D")[
            rng.gamma(9, size=6000) > 18
        ],
        "negative": rain - 100,
        "tiny": rain * 1e-9,
        "huge": rain * 1e9,
        "outlier": rain.mask(rain.index == rain.index[200], 1e9),
        "before 1677": dated(nile.to_numpy(), "0622", "Y"),
        "months before 1677": dated(rain.to_numpy(), "1500-01", "M"),
        "straight line": dated(np.arange(240), "1980-01", "M"),
        "pure cycle": dated(np.tile([1, 5, 9, 5], 60), "1980-01", "M"),
        "hourly": dated(
            5 + np.sin(np.arange(3000) * np.pi / 12) + rng.random(3000), "2020-01-01T00", "h"
        ),
    }
