"""Everything around a page's own script: the sidebar, the heading, the caveats and the footer."""

from collections.abc import Callable
from dataclasses import is_dataclass
from itertools import chain

import streamlit as st

from engine.inputs.errors import InputError
from engine.records.station import Station

from ..catalogue import HOME, PAGES, Page
from ..sidebar.indicator_picker import pick_indicator
from ..sidebar.preparation_picker import pick_preparation
from ..sidebar.review import review
from ..sidebar.station_picker import pick_station
from ..sidebar.unit_picker import pick_unit
from ..state import keeping, settings, uploads
from ..state.calls import Calls
from ..widgets import controls
from ..widgets.index_controls import DROUGHT_INDEX
from .glossary import explanation
from .lesson_panel import show_lesson, tour_buttons
from .links import show_what_a_link_set
from .markup import plain
from .methods_fold import methods_fold
from .next_steps import link
from .scrolling import scroll_if_asked
from .search_box import search_box, show_matches
from .view import CHECKS, Chosen, View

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


def show(page: Page, script: Callable[[], None]) -> None:
    """Run the sidebar and then the page's `script`.

    It is no fragment, because a control in one cannot interrupt a slow search.
    """
    _arrive(page)
    keeping.keep()
    # Now, as a reload may come before a slow page ends.
    settings.write_url()
    calls = Calls()
    recorded, chosen = _sidebar(calls)
    st.html(_COMPACT)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(page.title, anchor=False)
        with st.container(horizontal=True, width="content", vertical_alignment="center"):
            tour_buttons(page)
            if page is HOME:
                link("papers", "Redo a paper", {}, help=PAGES["papers"].question)
        typed = search_box()
    _notices(page, chosen, typed)
    doubts = []
    with st.container():
        if recorded is not None and page.key not in ("monte-carlo", "lessons", "figures"):
            doubts = review(calls, recorded)
    controls.noted().clear()
    st.session_state["view"] = view = View(page, calls, chosen)
    view.caveats += doubts
    with st.container(), view.guard(whole_page=True):
        script()
    view.introduce()
    view.offer_next_step()
    for name, result in calls.values.items():
        if name not in CHECKS and is_dataclass(result):
            view.caveats += getattr(result, "caveats", ())
    _footer(view)
    st.html(_ONE_STEP_A_PAGE, unsafe_allow_javascript=True)
    scroll_if_asked()
    keeping.keep()
    settings.write_url()


def _arrive(page: Page) -> None:
    """Take the settings of a launch file, of saved work or of the URL."""
    keeping.restore()
    uploads.open_launch_file()
    destination = st.session_state.pop("destination", None)
    if destination in PAGES and destination != page.key:
        st.session_state["page"] = destination
        settings.go(destination, {})
    settings.follow_url(page.key)
    if page.key != "report":
        st.session_state["last_page"] = page.key


def _sidebar(calls: Calls) -> tuple[Station | None, Chosen]:
    """The station in its recorded unit, which is the one to review, and what the pages analyse."""
    with st.sidebar:
        st.markdown("### :blue[:material/water_drop:] Hydrolens")
        try:
            recorded = pick_station(calls)
            station = pick_unit(calls, recorded)
            key = pick_indicator(station)
            is_index = key == DROUGHT_INDEX
            yearly = key is not None and not is_index
            preparation = pick_preparation(station, yearly=yearly, is_index=is_index)
            return recorded, Chosen(station, key, preparation)
        except InputError as error:
            return None, Chosen(error, None, {})


def _notices(page: Page, chosen: Chosen, typed: str) -> None:
    with st.container():
        show_matches(typed, chosen.measured)
        if (problem := uploads.problem()) is not None:
            from ..editor.panel import show_problem

            show_problem(problem)
        show_lesson(page)
        show_what_a_link_set(chosen)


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
    methods_fold(view.page, view.calls)
    if (
        len(view.calls.lines) > 1
        and (panel := st.expander("The same in Python", key="python", on_change="rerun")).open
    ):
        panel.code(view.calls.snippet(), wrap_lines=True)
