"""The script that Streamlit runs: navigation, then the sidebar and frame around the chosen page."""

import sys
from pathlib import Path

import streamlit as st

# Pages import `engine` and `pages` by the same names in a checkout and when installed.
if (root := str(Path(__file__).resolve().parents[2])) not in sys.path:
    sys.path.insert(0, root)

from pages._shell import catalogue
from pages._shell.server import startup

st.set_page_config(page_icon="💧", layout="wide", initial_sidebar_state=290)
chosen = st.navigation(catalogue.menu(), position="top")
startup.finish()

from pages._shell.layout import frame  # noqa: E402

frame.show(catalogue.PAGES[chosen.url_path or catalogue.HOME.key], chosen.run)
