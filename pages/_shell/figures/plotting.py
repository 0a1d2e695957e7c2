"""Figures in the browser, redrawn in place by `plotting.js`.

`st.plotly_chart` throws a changed figure away and draws the new one twice, which takes about twice
as long and loses the user's zoom.
"""

import base64
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from ..server.plotly_script import ADDRESS

# Without a mouse, plotly would leave its buttons over the title. A touch now brings them up.
_CSS = ".js-plotly-plot:not(:hover, :focus-within) .modebar { opacity: 0 }"


def preload() -> None:
    """Set the browser loading plotly.js, before there is a figure to draw."""
    _component()(data={"script": ADDRESS}, key="preload")


def plot(
    figure: dict[str, Any], key: str, *, label: str, subject: str, clickable: bool = False
) -> list[float] | None:
    """Draw plotly's `figure`, and return the x and y of the point just clicked, if any.

    The user's zoom lasts for as long as `subject` stays the same.
    """
    data = {
        "script": ADDRESS,
        "figure": json.dumps(figure, default=_encoded),
        "height": figure["layout"]["height"],
        "label": label,
        "subject": subject,
        "clickable": clickable,
        "scheme": st.context.theme.type,
    }
    events = dict.fromkeys(["on_click_change", "on_scheme_change"], lambda: None)
    return _component()(data=data, key=key, **events).click


def _encoded(array: Any) -> Any:
    """Floats go in plotly's binary form, which is quicker to write and to read, and has a NaN."""
    if array.dtype.kind != "f" or not array.ndim or not array.size:
        return array.tolist()
    return {
        "dtype": f"f{array.itemsize}",
        "bdata": base64.b64encode(array.tobytes()).decode(),
        "shape": ",".join(map(str, array.shape)),
    }


@cache
def _component() -> Callable[..., Any]:
    script = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    return st.components.v2.component("chart", js=script, css=_CSS, isolate_styles=False)
