"""The answers of the diagnosis, to be read at a glance."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from engine.diagnosis.statements import NOT_JUDGED, Statement
from engine.text import phrases

from ..catalogue import PAGES
from .markup import plain
from .next_steps import link

_WIDTH = 236
_BADGES = {"firm": ":red-badge[Firm] ", "likely": ":orange-badge[Likely] ", "": ""}


def card(statement: Statement, page: str, changes: Mapping[str, object]) -> Any:
    """A finding with its grade and a link to `page`. Returns the place for its picture."""
    with st.container(border=True, width=_WIDTH, height="stretch", gap="xxsmall"):
        st.markdown(f"**{statement.question}**")
        st.markdown(f"{_BADGES[statement.grade]}{plain(statement.brief)}")
        st.space("stretch")
        picture = st.container()
        link(page, f"See {PAGES[page].title}", changes)
    return picture


def quiet_line(statements: Sequence[Statement]) -> str:
    """One line that sums up all the questions on which the diagnosis found nothing."""
    steady, absent, sentences = [], [], []
    for statement in statements:
        if statement.found:
            continue
        if statement.brief == NOT_JUDGED:
            what = "Forecasts were" if statement.topic == "forecast" else "A change was"
            sentences.append(f"{what} not judged.")
        elif statement.topic == "forecast":
            sentences.append("Forecasts were not clearly better than a simple rule.")
        elif statement.topic == "cycles":
            absent.append(f"of {statement.subject}")
        elif statement.topic == "memory":
            absent.append("of memory")
        else:
            steady.append(statement.subject)
    changed = any(each.found and each.topic == "change" for each in statements)
    there = "Once that change is removed, there" if changed else "There"
    return phrases.joined(
        f"No change was found in {phrases.listing(steady, 'or')}." if steady else "",
        f"{there} is no sign {phrases.listing(absent, 'or')}." if absent else "",
        *sentences,
    )


def row(topics: Sequence[str]) -> dict[str, Any]:
    """A framed place for each topic's card, five to the page's width. Kept as released."""
    columns = st.columns(5, gap="xsmall")
    return {
        topic: column.container(border=True, height="stretch")
        for topic, column in zip(topics, columns, strict=False)
    }
