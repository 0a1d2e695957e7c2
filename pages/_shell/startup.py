"""A cold server's imports, overlapped with the browser's own loading."""

import gc
import importlib
import sys
import threading

import plotly.graph_objects as go
import streamlit as st

# plotly trips over a half-imported pandas, so nothing is drawn while another thread imports.
_LOCK = threading.RLock()


def begin() -> None:
    """Start on pandas at launch, before any browser has connected."""
    threading.Thread(target=_load, args=["pandas"], daemon=True).start()


def finish() -> None:
    """Import the rest, after a blank chart has set the browser loading plotly's scripts."""
    blank = st.empty()
    with _LOCK:
        if "pages._shell.frame" not in sys.modules:
            hidden = {
                "xaxis": {"visible": False},
                "yaxis": {"visible": False},
                "template": {"layout": {}},
            }
            blank.plotly_chart(go.Figure(layout=hidden, _validate=False), height=10)
            _load("pages._shell.frame")
            blank.empty()


def _load(module: str) -> None:
    """Imports make many objects and no garbage, so collecting meanwhile only slows them."""
    with _LOCK:
        gc.disable()
        try:
            importlib.import_module(module)
        finally:
            gc.enable()
