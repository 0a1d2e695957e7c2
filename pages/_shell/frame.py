"""Everything around a page's own script: the sidebar, the heading, the caveats and the footer."""

from functools import cache
from itertools import chain
from types import CodeType
from typing import Any

import streamlit as st

from engine.errors import InputError
from engine.records.station import Station

from . import controls, settings, uploads
from .calls import Calls
from .catalogue import PAGES, Page
from .curriculum import LESSONS
from .glossary import explanation
from .markup import plain
from .preparation_picker import pick_preparation
from .station_picker import pick_station
from .view import View

# The theme has no say in these two: the padding would push the main figure below a laptop's fold,
# and captions would be too faint on a projector.
_COMPACT = """<style>
.stMainBlockContainer { padding: 4rem 2.2rem 3rem }
[data-testid=stCaptionContainer] { opacity: .8 }
</style>"""
# Streamlit adds a step to the browser's history for every change of the URL's settings, and the
# Back button would have to pass them all before it left the page.
_ONE_STEP_A_PAGE = """<script>
history.pushState = (state, title, url) => History.prototype[
    new URL(url, location).pathname === location.pathname ? "replaceState" : "pushState"
].call(history, state, title, url);
</script>"""


def show(page: Page) -> None:
    """Run the sidebar, then the page as a fragment, so that its own controls rerun it alone."""
    uploads.open_launch_file()
    destination = st.session_state.pop("destination", None)
    if destination in PAGES and destination != page.key:
        st.session_state["page"] = destination
        settings.go(destination, {})
    settings.follow_url(page.key)
    if page.key != "report":
        st.session_state["last_page"] = page.key

    sidebar_calls = Calls()
    station: Station | InputError
    preparation: dict[str, Any] = {}
    with st.sidebar:
        st.markdown("### :blue[:material/water_drop:] Hydrolens")
        try:
            station = pick_station(sidebar_calls)
            preparation = pick_preparation(station)
        except InputError as error:
            station = error
        st.html(_ONE_STEP_A_PAGE, unsafe_allow_javascript=True)
    st.html(_COMPACT)
    st.title(page.title, anchor=False)
    _notices(page)
    outside = _state_outside(page)
    # A control in a fragment cannot interrupt a run, so slow work is done outside one. After slow
    # work, the page's next run is likely to be slow too.
    in_fragment = st.session_state.pop("slow", None) != page.key

    def on_slow() -> None:
        st.session_state["slow"] = page.key
        if in_fragment:
            st.rerun()

    def body() -> None:
        if _state_outside(page) != outside:
            st.rerun()
        controls.noted().clear()
        calls = sidebar_calls.continued(on_slow)
        st.session_state["view"] = view = View(page, calls, station, preparation)
        with st.container(), view.guard(whole_page=True):
            exec(_compiled(page), {"__name__": page.key})
        _footer(view)
        settings.write_url()

    if in_fragment:
        st.fragment(body)()
    else:
        with st.container():
            body()


def _state_outside(page: Page) -> object:
    """What the sidebar and the notices were drawn from; a page's buttons can change it."""
    own = (f"{page.key}.", "tab.")
    others = {name: value for name, value in settings.current().items() if not name.startswith(own)}
    return others, uploads.current(), uploads.problem(), "destination" in st.session_state


@cache
def _compiled(page: Page) -> CodeType:
    """Streamlit runs a page's file only in a full rerun, never within a fragment."""
    return compile(page.path.read_text(encoding="utf-8"), page.path, "exec")


def _notices(page: Page) -> None:
    with st.container():
        if (problem := uploads.problem()) is not None:
            from .reading_form import show_problem

            show_problem(problem)
        lesson = LESSONS.get(settings.current().get("lesson", ""))
        if lesson is not None and lesson.page == page.key:
            st.success(f"**Lesson: {lesson.question}** {lesson.notice}")


def _footer(view: View) -> None:
    with st.container():
        if settings.starting_with(prefix := f"{view.page.key}."):
            st.button(
                "Reset this page's controls",
                on_click=settings.clear,
                args=(prefix,),
                type="tertiary",
                icon=":material/undo:",
            )
        if view.caveats:
            st.caption(
                "**What this does not show.** " + plain(" ".join(dict.fromkeys(view.caveats)))
            )
        if terms := explanation([*view.words, *view.caveats, *chain(*controls.noted().items())]):
            st.caption(f"**Abbreviations.** {terms}")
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
