"""The top of a page: its headline, a fold with the details, and what its grades mean."""

import re
from collections.abc import Iterable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.account.sentences import MEANINGS

from .markup import plain


def show_headline(headline: str, details: Iterable[str], note: str) -> DeltaGenerator:
    """Show the `headline`, with the `details` in a popover and the `note` beside it.

    If a detail starts by repeating the headline, that part is dropped. Returns the row below the
    headline, at whose end the link to the next step belongs.
    """
    st.info(plain(headline))
    rest = [text for each in details if (text := each.removeprefix(headline).strip())]
    row = st.container(horizontal=True, vertical_alignment="center")
    with row:
        if rest:
            with st.popover("Details", type="tertiary"):
                st.markdown("\n".join(f"- {plain(text)}" for text in rest))
        if small_print := f"{grade_meanings([headline])} {plain(note)}".strip():
            # In a container of its own, a long note wraps and leaves the link on its row.
            st.container().caption(small_print)
        else:
            st.space("stretch")
    return row


def grade_meanings(texts: Iterable[str]) -> str:
    """Markdown that explains each grade that the `texts` use."""
    words = set(re.findall(r"\w+", " ".join(texts).lower()))
    return " ".join(
        f"**{grade.capitalize()}** means that {meaning}."
        for grade, meaning in MEANINGS.items()
        if grade in words
    )
