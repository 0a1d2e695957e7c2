"""A cold server's first run."""

import importlib
import sys
import threading

import plotly.graph_objects as go
import streamlit as st

_LOCK = threading.Lock()


def load_libraries() -> None:
    """Import pandas and the shell in one session at a time, as plotly trips over a half-imported
    pandas. A blank chart first sets the browser loading plotly's scripts in the meantime.
    """
    blank = st.empty()
    with _LOCK:
        if "pages._shell.frame" not in sys.modules:
            hidden = {
                "xaxis": {"visible": False},
                "yaxis": {"visible": False},
                "template": {"layout": {}},
            }
            blank.plotly_chart(go.Figure(layout=hidden, _validate=False), height=10)
            importlib.import_module("pages._shell.frame")
            blank.empty()
