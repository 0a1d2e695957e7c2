"""Diagnosis: the answers at a glance, each with its strength and a link to its evidence."""

from dataclasses import replace

import streamlit as st

import engine
from engine import timeaxis
from engine.diagnosis.months import has_months
from engine.diagnosis.statements import ORIGINS, Statement
from engine.figures import records as figures
from pages._shell.layout.cards import card, row
from pages._shell.layout.markup import plain
from pages._shell.layout.view import current_view

view = current_view()
prepared = view.prepare(use="tests")
try:
    result = view.run("diagnosis", engine.diagnose, prepared)
except engine.InputError:
    # This is the first page a user sees, so it shows the record that it cannot judge.
    view.chart(figures.record(prepared))
    raise
step = timeaxis.step_of(prepared.series.index)
by_year = step.length >= 1 and view.station.step.within_year
by_month = by_year and has_months(view.station)

same_test = {
    "compare-forecasts.origins": ORIGINS["month" if by_month else "own"],
    "compare-forecasts.steps": 1,
    "compare-forecasts.methods": "recommended",
    "step": "month" if by_month else step.name,
}
EVIDENCE: dict[str, tuple[str, dict[str, object]]] = {
    "step": ("changepoints", {}),
    "trend": ("mann-kendall", {}),
    "cycles": ("wavelet-transform", {}),
    "memory": ("long-memory" if result.hurst and result.hurst.is_long else "dependence", {}),
    "forecast": ("compare-forecasts", same_test),
}


def answer(statement: Statement, evidence: tuple[str, dict[str, object]] | None = None) -> None:
    view.words.append(statement.answer)
    with places[statement.topic]:
        card(statement, *(evidence or EVIDENCE[statement.topic]))


# The quick answers are drawn first, and the slower ones fill their places as they come.
places = row(list(EVIDENCE))
further = st.container()
for statement in result.structure[:3]:
    yearly = by_year and statement.topic == "step"
    answer(replace(statement, question="A step in the yearly value?") if yearly else statement)
with view.tabs("The record and its parts", "The answers in full") as tab:
    in_full = st.container()
    if tab.startswith("The record"):
        view.plot(result)

whole = result
with further:
    if by_year:
        months = view.prepare("months", step="month", use="tests") if by_month else None
        whole = view.run("whole", result.with_station, view.survey(), months)
    view.finding(whole.finding(), caveats=whole.caveats)
    if whole.aspects:
        places |= row([statement.topic for statement in whole.aspects])
    for statement, key in whole.aspects.items():
        opened: dict[str, object] = {"indicator": key}
        answer(statement, ("changepoints", opened) if statement.found else ("what-changed", {}))
monthly = whole.memory.found and not result.memory.found
answer(
    whole.memory, ("autocorrelation", {"step": "month", "remove_season": True}) if monthly else None
)
with places["forecast"]:
    outlook = view.run("outlook", whole.test_forecasts)
answer(outlook)
if tab.endswith("in full"):
    for statement in [*whole.structure[:3], *whole.aspects, whole.memory, outlook]:
        in_full.markdown(f"**{statement.question}** {plain(statement.answer)}")
