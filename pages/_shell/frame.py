"""Everything around a page's own script: the sidebar, the heading, the caveats and the footer."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from engine.errors import InputError
from engine.records.station import Station

from . import controls, settings, uploads
from .calls import Calls
from .catalogue import PAGES, Page
from .curriculum import LESSONS
from .markup import plain
from .preparation_picker import pick_preparation
from .station_picker import pick_station
from .view import View

# Streamlit's own padding would push the main figure below a laptop's fold.
_COMPACT = "<style>.stMainBlockContainer{padding:4rem 2.2rem 3rem}</style>"


def show(page: Page, body: Callable[[], None]) -> None:
    uploads.open_launch_file()
    if (
        destination := st.session_state.pop("destination", None)
    ) in PAGES and destination != page.key:
        st.session_state["page"] = destination
        settings.go(destination, {})
    settings.follow_url(page.key)
    settings.write_url()
    if page.key != "report":
        st.session_state["last_page"] = page.key

    calls = Calls()
    station: Station | InputError
    preparation: dict[str, Any] = {}
    with st.sidebar:
        st.markdown("### 💧 Hydrolens")
        try:
            station = pick_station(calls)
            preparation = pick_preparation(station)
        except InputError as error:
            station = error
    controls.noted().clear()

    st.html(_COMPACT)
    _heading(page)
    st.session_state["view"] = view = View(page, calls, station, preparation)
    with st.container(), view.guard():
        body()
    _footer(view)


def _heading(page: Page) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(page.title, anchor=False)
        if settings.starting_with(f"{page.key}."):
            st.button(
                "Reset this page's controls",
                on_click=settings.clear,
                args=(f"{page.key}.",),
                type="tertiary",
            )
    with st.container():
        if (problem := uploads.problem()) is not None:
            from .reading_form import show_problem

            show_problem(problem)
        lesson = LESSONS.get(settings.current().get("lesson", ""))
        if lesson is not None and lesson.page == page.key:
            st.success(f"**Lesson: {lesson.question}** {lesson.notice}")


def _footer(view: View) -> None:
    with st.container():
        if view.caveats:
            st.caption(
                "**What this does not show.** " + plain(" ".join(dict.fromkeys(view.caveats)))
            )
    if (
        view.page.help.exists()
        and (panel := st.expander("How it works", key="help", on_change="rerun")).open
    ):
        panel.markdown(view.page.help.read_text(encoding="utf-8"))
    if (
        len(view.calls.lines) > 1
        and (panel := st.expander("The same in Python", key="python", on_change="rerun")).open
    ):
        panel.code(view.calls.snippet(), wrap_lines=True)
