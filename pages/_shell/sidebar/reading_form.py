"""The form in which a user answers the reader's question, or corrects its guesses."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from engine.inputs.errors import InputError
from engine.records.reading.archives import unpacked
from engine.records.reading.options import CHOICES
from engine.records.reading.workbooks import worksheets
from engine.timeaxis import MONTH_NAMES

from ..layout.markup import plain
from ..state import uploads

_LABELS = {
    "date_order": "Order of dates",
    "decimal": "Decimal mark",
    "duplicates": "Conflicting repeats",
    "step": "Time step",
    "layout": "Layout",
    "separator": "Separator",
    "encoding": "Encoding",
    "year_start": "Water year starts in",
    "sheet": "Sheet, or file in the archive",
}


def show_problem(problem: uploads.Problem) -> None:
    """Say why a file was not opened, and offer the options that could open it."""
    with st.container(border=True):
        st.warning(f"**{plain(problem.name)} was not opened.** {plain(problem.message)}")
        if problem.content:
            try:
                sheets = list(
                    unpacked(problem.name, problem.content) or worksheets(problem.content)
                )
            except InputError:
                sheets = []
            with st.expander("Reading options", expanded=problem.option is not None):
                form(
                    "problem",
                    problem.name,
                    problem.content,
                    problem.options,
                    sheets,
                    only=problem.option,
                    second=problem.second,
                )
        st.button("Dismiss", on_click=uploads.dismiss)


def form(
    slot: str,
    name: str,
    content: bytes,
    options: Mapping[str, Any],
    sheets: Sequence[str],
    columns: Sequence[str] = (),
    only: str | None = None,
    second: bool = False,
) -> None:
    """Every option of the reader, or `only` the one it asked for. Blank means automatic."""
    prefix = f"{slot}.{hash((name, content, repr(options)))}."
    menus: dict[str, dict[Any, str]] = CHOICES | {
        "year_start": dict(enumerate(MONTH_NAMES, start=1)),
        "sheet": {sheet: sheet for sheet in sheets},
    }
    shown = [only] if only in menus else [option for option in _LABELS if menus[option]]

    def submit() -> None:
        entered = {
            str(key).removeprefix(prefix): value
            for key, value in st.session_state.items()
            if str(key).startswith(prefix)
        }
        if isinstance(entered.get("time"), str):
            entered["time"] = [part.strip() for part in entered["time"].split(";") if part.strip()]
        chosen = {option: value for option, value in {**options, **entered}.items() if value}
        try:
            if codes := entered.get("missing", "").replace(";", " ").replace(", ", " ").split():
                chosen["missing"] = (
                    [] if codes == ["none"] else [float(code.replace(",", ".")) for code in codes]
                )
        except ValueError:
            st.toast("Write missing codes as numbers with spaces between them, or “none”.")
        else:
            uploads.open_file(name, content, chosen, second=second)

    with st.form(f"form.{slot}", border=False):
        places = st.columns(3)
        for k, option in enumerate(shown):
            values = list(menus[option])
            at = values.index(options[option]) if options.get(option) in values else None
            places[k % 3].selectbox(
                _LABELS[option],
                values,
                at,
                format_func=menus[option].__getitem__,
                placeholder="Automatic" if only != option else "Choose",
                key=prefix + option,
            )
        if only not in menus:
            _typed_options(prefix, options, columns)
        st.form_submit_button("Read the file this way", on_click=submit, type="primary")


def _typed_options(prefix: str, options: Mapping[str, Any], columns: Sequence[str]) -> None:
    time, start, missing = st.columns(3)
    if columns:
        chosen = [name for name in options.get("time", ()) if name in columns]
        kept = [name for name in options.get("series", ()) if name in columns]
        st.multiselect(
            "Columns of values", columns, kept, placeholder="Automatic", key=prefix + "series"
        )
        time.multiselect(
            "Time column, or year, month and day",
            columns,
            chosen,
            placeholder="Automatic",
            key=prefix + "time",
        )
    else:
        time.text_input(
            "Time column, or year; month; day",
            "; ".join(options.get("time", ())),
            placeholder="Automatic",
            key=prefix + "time",
        )
    start.text_input(
        "First date, if the file has no dates",
        options.get("start", ""),
        placeholder="1950-01",
        key=prefix + "start",
    )
    codes = (
        " ".join(f"{code:.12g}" for code in options["missing"]) or "none"
        if "missing" in options
        else ""
    )
    missing.text_input(
        "Missing codes, or “none”", codes, placeholder="Automatic", key=prefix + "missing"
    )
