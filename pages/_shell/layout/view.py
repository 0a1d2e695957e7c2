"""What a page script works with: the prepared series, and the standard parts of a page."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

import engine
from engine import timeaxis
from engine.account import Parts
from engine.diagnosis import Diagnosis
from engine.figures.chart import Chart
from engine.figures.chart.screen import plotly_spec
from engine.figures.estimates import mark_estimates
from engine.figures.truth import overlay
from engine.inputs.errors import InputError
from engine.preparation.options import suitable_step, without_scaling, without_unused
from engine.preparation.result import Prepared
from engine.records.station import Station
from engine.records.synthetic import SyntheticStation
from engine.regime import Survey
from engine.text import phrases

from ..catalogue import HOME, Page
from ..figures import plotting
from ..figures.exporting import export_menu
from ..state import settings, uploads
from ..state.calls import Calls
from ..widgets import controls
from ..widgets.index_controls import DROUGHT_INDEX, index_options
from .headline import show_headline
from .markup import plain
from .next_steps import Step, next_step, show_step
from .refusals import show_refusal
from .table_export import About
from .tabulating import show_table

CHECKS = ("tested", "diagnosis")
"""The names of the calls that `View.diagnosis` makes. They are no part of a page's own method."""


def current_view() -> "View":
    return st.session_state["view"]


class Chosen(NamedTuple):
    """The sidebar's station, or the reason why there is none; the key of its `indicator`, if one
    is chosen; and the options of `prepare`.
    """

    measured: Station | InputError
    indicator: str | None
    preparation: dict[str, Any]


class View:
    """One run of one page."""

    def __init__(self, page: Page, calls: Calls, chosen: Chosen) -> None:
        self.page, self.calls, self.run = page, calls, calls.run
        self.preparation, self.indicator = chosen.preparation, chosen.indicator
        self.caveats: list[str] = []
        # What the page says, in which the footer looks for abbreviations.
        self.words = [page.title, page.question]
        # The settings of the next step's page that repeat what this one shows.
        self.carried: dict[str, object] = {}
        self._next: tuple[Any, Step | None] = (None, None)
        self._station = chosen.measured
        self._subject: tuple[str, str, str] | None = None
        self._prepared: Prepared | None = None
        self._signal: pd.Series | None = None
        self._count = 0
        self._introduced = self._found = self._averaged_unknown = False
        # Each line here is written once. A placeholder would blank it, and jolt the page.
        self._head = st.container()

    def introduce(self, basis: str = "") -> None:
        """The page's question, and the series that it is asked of. Only the first call counts."""
        if not self._introduced:
            self._introduced = True
            self._head.caption(f"{self.page.question} {basis}")

    def describe(self, name: str, data: str, credit: str) -> None:
        """What the figures are of, for their titles and captions. Only the first call counts."""
        self._subject = self._subject or (name, data, credit)

    @property
    def measured(self) -> Station:
        """The record itself, whatever indicator is chosen."""
        if isinstance(self._station, InputError):
            raise self._station
        return self._station

    @cached_property
    def station(self) -> Station:
        """The record, or the chosen indicator of it."""
        if self.indicator is None:
            return self.measured
        return self.indicator_of("indicator", self.measured, self.indicator)

    def indicator_of(self, name: str, station: Station, key: str) -> Station:
        """A station's indicator, or its drought index as the Droughts page is set."""
        if key != DROUGHT_INDEX:
            return self.run(name, engine.indicator, station, key, year_start=self.year_start)
        with controls.unseen():
            options = index_options(self.measured, self.span)
        return self.run(name, engine.drought.index_station, station, **options, **self.span)

    @property
    def year_start(self) -> int:
        return int(self.preparation.get("year_start", 1))

    @property
    def span(self) -> dict[str, Any]:
        return {name: self.preparation.get(name) for name in ("start", "end")}

    def survey(self) -> Survey:
        """Which of the record's indicators changed."""
        return self.run(
            "survey", engine.regime.survey, self.measured, year_start=self.year_start, **self.span
        )

    def prepare(
        self, name: str = "prepared", *, forecasting: bool = False, **overrides: Any
    ) -> Prepared:
        """The station as the sidebar prepares it, by default at the step that suits this page."""
        options, note = self._options(self.page.step, **overrides), ""
        if options["step"] not in (None, "year") and self.preparation.get("months"):
            note = " The season applies to yearly values only."
        if forecasting:
            options["use"] = "forecast"
        scaled = options["transform"] != "none" or options.get("remove_season", False)
        if forecasting and scaled:
            options, scaled = without_scaling(options), False
            note += " Forecasts fit their own transform and seasonal cycle, not the sidebar's."
        prepared = self.run(name, engine.prepare, self.station, **options)
        if self._prepared is None:
            unknown = self.station.kind == "other" and uploads.shown() is not None
            coarser = options["step"] not in (None, self.station.step.name)
            self._averaged_unknown = unknown and coarser and options.get("how") is None
            if isinstance(self.station, SyntheticStation):
                note += f" {self.station.truth.sentence()}"
                self._signal = (
                    None
                    if scaled
                    else engine.prepare(Station(self.station.truth.signal), **options).series
                )
            self.adopt(prepared, note)
        return prepared

    def adopt(self, prepared: Prepared, note: str = "") -> None:
        """Make `prepared` the series that the page names, and whose estimates it marks."""
        self._prepared = prepared
        data = f"{prepared.label}, {prepared.description}. {prepared.gap_note}"
        self.describe(self.station.name, data, self.station.credit)
        self.introduce(f"**{plain(self.station.name)}**: {plain(prepared.description)}.{note}")

    def diagnosis(self) -> Diagnosis | None:
        """What the Diagnosis page shows, to check this page's finding by; None if it refuses."""
        try:
            options = self._options(HOME.step, use="tests")
            tested = self.run("tested", engine.prepare, self.station, **options)
            return self.run("diagnosis", engine.diagnose, tested)
        except InputError:
            return None

    def account(self) -> Parts | None:
        """The diagnosis's steps, trend and cycles."""
        return None if (diagnosis := self.diagnosis()) is None else diagnosis.parts

    def finding(
        self,
        headline: str,
        *details: str,
        note: str = "",
        caveats: Iterable[str] = (),
        topic: str = "",
    ) -> None:
        """The page's answer, at its top. Its statistics and conditions are in a fold below it, and
        any `note` is in sight, with the number of filled and missing values.

        A page whose next step depends on what it found names that `topic`.
        """
        self.introduce()
        note = phrases.joined(note, "" if self._prepared is None else self._prepared.gap_note)
        with self._head.container(gap="xsmall"):
            self._next = show_headline(headline, details, note), next_step(self.page.key, topic)
        sentences = [headline, *details]
        self.caveats += caveats
        self.words += sentences
        self._found = True
        if self._averaged_unknown:
            self._ask_how()

    def offer_next_step(self) -> None:
        """The link beside the headline. It is written last, when all that it carries is known."""
        row, step = self._next
        if step is not None:
            with row:
                show_step(step, self.carried)

    def layout(self) -> tuple[Any, Any]:
        """A narrow column for the controls beside a wide one for the main figure."""
        side, main = st.columns([1, 3.3], gap="medium")
        return side, main

    def plot(
        self,
        result: Any,
        kind: str | None = None,
        *,
        clickable: bool = False,
        data: str = "",
        **options: Any,
    ) -> list[float] | None:
        """As `chart`, for a figure that the page's snippet makes too."""
        if (prepared := self._prepared) is not None and not data:
            known = {"label": prepared.label, "unit": prepared.unit}
            options = (
                known | ({"filled": prepared.filled} if prepared.filled.any() else {}) | options
            )
        name = "figure" if "figure" not in self.calls.values else f"figure_{self._count + 1}"
        chart = self.run(name, engine.plot, result, *[kind] if kind else [], **options)
        return self.chart(chart, clickable=clickable, data=data)

    def chart(self, chart: Chart, *, clickable: bool = False, data: str = "") -> list[float] | None:
        """Draw a figure with its export menu. Returns the x and y of a point just clicked.

        `data` describes a series other than the page's own, for the caption.
        """
        subject = " ".join(f"{panel.x.title} {panel.y.title}" for panel in chart.panels)
        names = (layer.name for panel in chart.panels for layer in panel.layers)
        self.words += [chart.title, subject, *names]
        if self._subject is not None:
            subject += "".join(self._subject)
            chart = replace(chart, title=f"{self._subject[0]}: {chart.title}")
        if self._prepared is not None and not data:
            chart = mark_estimates(chart, self._prepared.filled)
            if isinstance(self.station, SyntheticStation):
                chart = overlay(chart, self.station.truth, self._signal)
        key = self._next_key()
        figure = plotly_spec(chart, dark=st.context.theme.type == "dark")
        clicked = plotting.plot(
            figure, f"chart.{key}", label=chart.title, subject=subject, clickable=clickable
        )
        station = "" if self._subject is None else self._subject[0]
        export_menu(
            chart, self._caption(chart, data), key, figure["layout"]["meta"]["thinned"], station
        )
        return clicked

    def thumbnail(self, chart: Chart, name: str) -> None:
        """Draw a small figure, which has no export menu."""
        figure = plotly_spec(chart, dark=st.context.theme.type == "dark")
        figure["layout"]["title"]["font"]["size"] = 12
        subject = chart.title + "".join(self._subject or ())
        plotting.plot(figure, f"thumbnail.{name}", label=chart.title, subject=subject)

    def table(
        self, table: pd.DataFrame, title: str, *, clickable: bool = False, data: str = ""
    ) -> list[int]:
        """Show a table. Returns the position of the selected row, if there is one.

        The title of a `clickable` table says what to click, so its files take the page's title.
        `data` is as in `chart`.
        """
        step = None if self._prepared is None else timeaxis.step_of(self._prepared.series.index)
        unit = "" if self._prepared is None else self._prepared.unit
        about = About(self.page.title if clickable else title, unit, *self._subject or ())
        if data:
            about = about._replace(data=data)
        labels = [*table.columns, *table.index[:12], *table.iloc[:12, :1].to_numpy().ravel()]
        self.words += [title, *map(str, labels)]
        return show_table(table, title, about, step, self._next_key(), clickable)

    @contextmanager
    def tabs(self, *names: str) -> Iterator[str]:
        """Yields the name of the open tab, inside it, so that only its work is done."""
        key = f"tab.{self.page.key}"
        self.words += names
        name = next(name for name in (settings.current().get(key), *names) if name in names)
        with st.tabs(names, **controls.bound(key, name, names))[names.index(name)], self.guard():
            yield name

    @contextmanager
    def guard(self, *, whole_page: bool = False) -> Iterator[None]:
        """Show the message of input that a method cannot use, with its remedies as buttons.

        If it leaves the whole page without a finding, it takes the finding's place.
        """
        try:
            yield
        except InputError as error:
            self.introduce()
            with self._head if whole_page and not self._found else st.container():
                show_refusal(error, self._station, self._next_key(), self.indicator is not None)

    def _ask_how(self) -> None:
        with self._head.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                "The file does not say what this variable is, so its values were averaged. Should"
                " they be added up, as rain is?",
                width="content",
            )
            for label, how in (("Add them up", "sum"), ("Average them", "mean")):
                st.button(label, on_click=settings.update, args=({"how": how},))

    def _options(self, preferred: str | None, /, **overrides: Any) -> dict[str, Any]:
        """The sidebar's options of `prepare`, by default at the `preferred` time step."""
        options = {"step": suitable_step(self.station, preferred)} | self.preparation | overrides
        return without_unused(options)

    def _next_key(self) -> str:
        self._count += 1
        return f"{self.page.key}.{self._count}"

    def _caption(self, chart: Chart, data: str) -> str:
        method = self.page.title
        if self.page.source:
            method += f", after {self.page.source}"
        chosen = "; ".join(f"{label} = {value}" for label, value in controls.noted().items())
        facts = {"Method": method, "Settings": chosen}
        if self._subject is not None:
            facts |= {"Data": data or self._subject[1], "Source": self._subject[2]}
        sentences = (f"{name}: {text.rstrip('. ')}." for name, text in facts.items() if text)
        return " ".join([f"{chart.title}.", *sentences])
