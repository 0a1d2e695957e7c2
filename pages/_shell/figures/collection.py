"""The figures that a user has collected, from any page or station."""

from typing import NamedTuple

import streamlit as st

from engine.figures.chart import Chart

MOST = 12


class Collected(NamedTuple):
    chart: Chart
    caption: str


def current() -> tuple[Collected, ...]:
    return st.session_state.get("collected", ())


def add_button(chart: Chart, caption: str, key: str) -> None:
    held = current()
    known = any(each.caption == caption for each in held)
    st.button(
        "Collected"
        if known
        else f"The collection is full ({MOST})"
        if len(held) >= MOST
        else "Collect",
        f"collect.{key}",
        "Overview → Figures joins what you collect into one lettered figure.",
        on_click=_keep,
        args=([*held, Collected(chart, caption)],),
        icon=":material/check:" if known else ":material/add_photo_alternate:",
        disabled=known or len(held) >= MOST,
    )


def remove(k: int) -> None:
    _keep([*current()[:k], *current()[k + 1 :]])


def move_up(k: int) -> None:
    held = list(current())
    held[k - 1 : k + 1] = held[k - 1 : k + 1][::-1]
    _keep(held)


def _keep(figures: list[Collected]) -> None:
    st.session_state["collected"] = tuple(figures)
