"""A cold server's imports, overlapped with the browser's own loading."""

import gc
import importlib
import os
import sys
import threading

import streamlit as st

from ..figures import plotting

# Streamlit trips over a half-imported pandas, so nothing is drawn while another thread imports.
_LOCK = threading.RLock()


def begin() -> None:
    """Start on pandas at launch, before any browser has connected."""
    # The matrices are small, and a second thread would only spin on a core that the browser needs.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # The thread that sends to the browser would wait 5 ms for its turn after every message.
    sys.setswitchinterval(0.0005)
    threading.Thread(target=_load, args=["pandas"], daemon=True).start()


def finish() -> None:
    """Import the rest, while the browser loads plotly.js."""
    blank = st.empty()
    with _LOCK:
        if "pages._shell.layout.frame" not in sys.modules:
            with blank:
                plotting.preload()
            _load("pages._shell.layout.frame")
            blank.empty()


def _load(module: str) -> None:
    """Imports make many objects and no garbage, so the collector is kept away from them."""
    with _LOCK:
        gc.disable()
        try:
            importlib.import_module(module)
        finally:
            gc.freeze()
            gc.enable()
