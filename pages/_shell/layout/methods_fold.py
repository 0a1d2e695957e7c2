"""The fold with a page's methods paragraph and its references.

It reads the calls that the page made, so it cannot drift from what the page computed.
"""

import ast
from contextlib import suppress
from typing import Any, NamedTuple

import streamlit as st

from engine.preparation.result import Prepared

from ..catalogue import HOME, Page
from ..state.calls import Calls
from .view import CHECKS

_WITHOUT_METHODS = ("figures", "report", "lessons", "papers")


class _Call(NamedTuple):
    """`name = function(…, **keywords)`, with only the keywords whose values are plain."""

    name: str
    function: str
    keywords: dict[str, Any]


def methods_fold(page: Page, calls: Calls) -> None:
    """Nothing is imported or written until the fold opens."""
    if page.key in _WITHOUT_METHODS:
        return
    fold = st.expander("Methods paragraph and references", key="methods", on_change="rerun")
    if not fold.open:
        return
    from engine.manuscript.methods import SETTINGS, methods_paragraph

    made = [call for call in map(_read, calls.lines) if call is not None]
    if page is not HOME:
        made = [call for call in made if call.name not in CHECKS]
    results = _results(page, made, calls.values)
    if not results:
        fold.caption("This page has no result to describe yet.")
        return
    keywords = {name: value for call in made for name, value in call.keywords.items()}
    settings = {name: keywords[name] for name in SETTINGS if name in keywords}
    source = _source([calls.values[call.name] for call in made])
    methods = methods_paragraph(*results, source=source, **settings | _unnamed_settings(page))

    with fold:
        st.caption("This describes the page as you have set it, with the tab that is open.")
        st.code(methods.text, language=None, wrap_lines=True)
        if not methods.references:
            return
        as_text, as_bibtex = st.tabs(["References", "BibTeX"])
        as_text.code("\n\n".join(map(str, methods.references)), language=None, wrap_lines=True)
        as_bibtex.download_button(
            "Download as BibTeX",
            methods.bibtex(),
            f"{page.key}-references.bib",
            "application/x-bibtex",
            on_click="ignore",
            icon=":material/download:",
        )
        as_bibtex.code(methods.bibtex(), language=None, wrap_lines=True)


def _read(line: str) -> _Call | None:
    """A line of the page's Python snippet, if it is a call."""
    match ast.parse(line).body:
        case [ast.Assign([ast.Name(name)], ast.Call(ast.Attribute(attr=function), _, keywords))]:
            plain = {}
            for keyword in keywords:
                with suppress(ValueError):
                    plain[str(keyword.arg)] = ast.literal_eval(keyword.value)
            return _Call(name, function, plain)
    return None


def _results(page: Page, made: list[_Call], values: dict[str, Any]) -> list[object]:
    """The page's results, and the names of its functions that have sentences of their own.

    A later result replaces an earlier one of its type, as a test at the chosen level does the test
    at 5%.
    """
    from engine.account import Parts
    from engine.forecasting import HoldOut
    from engine.manuscript.methods import is_described

    results: dict[object, object] = {}
    for call in made:
        if is_described(call.function):
            results[call.function] = call.function
        if is_described(value := values[call.name]):
            results[type(value)] = value
    if page.key == "ssa":
        # They serve to test its oscillations, and are not removed from the record.
        results.pop(Parts, None)
    diagnosis = values.get("diagnosis")
    if page.key == "mann-kendall" and diagnosis is not None and not diagnosis.change.reason:
        # The page offers a sentence on how the verdict compares with the test.
        results["verdict"] = "verdict"
    if list(results) == [HoldOut]:
        # The model was refused, and a split alone is no method.
        return []
    return list(results.values())


def _source(values: list[Any]) -> Prepared | None:
    """The first series that the page prepared, alone or as one of a pair."""
    firsts = (value[0] if isinstance(value, tuple) and value else value for value in values)
    return next((value for value in firsts if isinstance(value, Prepared)), None)


def _unnamed_settings(page: Page) -> dict[str, Any]:
    """Two settings that their pages pass by position, so that the calls do not name them."""
    state = st.session_state
    if page.key == "ssa-forecast" and "control.ssa-forecast.components" in state:
        return {"indices": range(state["control.ssa-forecast.components"])}
    if page.key == "ssa-window" and "control.ssa-window.share" in state:
        return {"share": state["control.ssa-window.share"] / 100}
    return {}
