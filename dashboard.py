"""The dashboard's launcher: `streamlit run dashboard.py`.

The pages go through a router in `pages/_shell/`. With the router here, beside `pages/`, a deep
link to a cold server would skip it.
"""

from pathlib import Path

import streamlit as st

app = st.App(Path(__file__).resolve().parent / "pages" / "_shell" / "router.py")
