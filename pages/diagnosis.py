"""Diagnosis: five questions answered together, each with a link to its evidence."""

import streamlit as st

import engine
from engine import timeaxis
from engine.diagnosis.statements import ORIGINS, Statement
from engine.figures import records as figures
from pages._shell.catalogue import PAGES
from pages._shell.markup import plain
from pages._shell.view import current_view

view = current_view()
prepared = view.prepare(use="tests")
try:
    result = view.run("diagnosis", engine.diagnose, prepared)
except engine.InputError:
    # This is the first page a user sees, so it shows the record that it cannot judge.
    view.chart(figures.record(prepared))
    raise
view.finding(result.finding(), caveats=result.caveats)

same_test = {
    "compare-forecasts.origins": ORIGINS,
    "compare-forecasts.steps": 1,
    "compare-forecasts.methods": "recommended",
}
EVIDENCE: dict[str, tuple[str, dict[str, object]]] = {
    "step": ("changepoints", {}),
    "trend": ("mann-kendall", {}),
    "cycles": ("wavelet-transform", {}),
    "memory": ("long-memory" if result.hurst and result.hurst.is_long else "dependence", {}),
    "forecast": (
        "compare-forecasts",
        same_test | {"step": timeaxis.step_of(prepared.series.index).name},
    ),
}


def answer(statement: Statement) -> None:
    page, changes = EVIDENCE[statement.topic]
    view.words.append(statement.answer)
    st.markdown(f"**{statement.question}** {plain(statement.answer)}")
    st.page_link(
        PAGES[page].path,
        label=f":blue[See {PAGES[page].title} →]",
        query_params={name: str(value) for name, value in changes.items()},
    )


words, picture = st.columns([2, 3.2], gap="medium")
with picture:
    view.chart(figures.diagnosis(result, prepared.label))
with words.container(gap="xsmall"):
    for statement in result.structure:
        answer(statement)
    answer(view.run("outlook", result.test_forecasts))
