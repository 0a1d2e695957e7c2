"""The export menu of every figure."""

import re
from functools import partial
from itertools import cycle

import streamlit as st

from engine.figures.chart import Chart
from engine.figures.chart.numbers import numbers
from engine.figures.chart.style import FORMATS, RESOLUTIONS, SIZES, Style
from engine.tables import to_csv

from .markup import plain


def export_menu(chart: Chart, caption: str, key: str, thinned: bool) -> None:
    """Nothing is drawn until the menu opens, and no file is made until it is asked for."""
    label = "Export (in full; the screen shows it thinned)" if thinned else "Export"
    menu = st.expander(
        label, icon=":material/download:", type="compact", key=f"export.{key}", on_change="rerun"
    )
    if not menu.open:
        return
    from engine.figures.chart import fonts, paper

    with menu, st.container(border=True):
        buttons = st.container(horizontal=True)
        style = _style(chart, key)
        for extension, mime in FORMATS.items():
            buttons.download_button(
                extension.upper(),
                partial(paper.export, chart, extension, style),
                f"{file_stem(chart.title)}.{extension}",
                mime,
                key=f"{extension}.{key}",
                on_click="ignore",
                type="primary",
            )
        buttons.download_button(
            "CSV",
            lambda: to_csv(numbers(chart)),
            f"{file_stem(chart.title)}.csv",
            "text/csv",
            key=f"csv.{key}",
            on_click="ignore",
        )
        if lacking := fonts.missing(paper.lettering(chart, style)):
            st.warning(
                f"No font on this computer has {plain(lacking)}. The SVG keeps them; for PDF and"
                " PNG, install a font such as Noto Sans CJK."
            )
        st.caption("Caption")
        st.code(caption, language=None, wrap_lines=True)


def file_stem(title: str) -> str:
    return re.sub(r"\W+", "-", title.lower()).strip("-")[:80] or "hydrolens"


def _style(chart: Chart, key: str) -> Style:
    left, right = st.columns([3, 2])
    size = left.selectbox(
        "Size",
        list(SIZES),
        1,
        lambda name: SIZES[name].name,
        key=f"size.{key}",
        persist_state="session",
    )
    dpi = right.selectbox(
        "PNG resolution", RESOLUTIONS, 0, "{} dpi".format, key=f"dpi.{key}", persist_state="session"
    )
    greyscale = st.toggle("Greyscale", key=f"grey.{key}", persist_state="session")
    title = st.text_input(
        "Title", chart.title, key=f"title.{key}.{chart.title}", persist_state="session"
    )
    # A date axis has no title, and can be given one.
    axes = dict.fromkeys(
        text
        for panel in chart.panels
        for text in (panel.y.title or None, panel.x.title)
        if text is not None
    )
    places = cycle(st.columns(2))
    labels = {
        text: (
            next(places).text_input(
                f"Label for “{plain(text)}”" if text else "Label for the horizontal axis",
                text,
                key=f"label.{key}.{text}",
                persist_state="session",
            )
        )
        for text in axes
    }
    return Style(size, dpi, greyscale, title, labels)
