"""The dashboard's launcher: `streamlit run dashboard.py`.

The pages go through a router in `pages/_shell/`. With the router here, beside `pages/`, a deep
link to a cold server would skip it.
"""

import sys
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

ROOT = Path(__file__).resolve().parent
if str(ROOT) not in sys.path:
    sys.path.insert(0, str(ROOT))

from pages._shell.server import browser_key, pacing, plotly_script, startup  # noqa: E402

startup.begin()
app = st.App(
    ROOT / "pages" / "_shell" / "router.py",
    routes=[plotly_script.route()],
    middleware=[
        Middleware(pacing.paced),
        Middleware(plotly_script.announced),
        Middleware(browser_key.issued),
    ],
)
