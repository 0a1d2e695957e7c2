"""The controls that overrule which deterministic parts are removed."""

from typing import Any

import pandas as pd

from engine import timeaxis
from engine.text.tables import date_text

from . import controls

_MODES = {"find": "If found", "never": "Never", "given": "As I say"}
_SWITCH = {None: "If found", False: "Never", True: "Always"}


def removal_options(series: pd.Series) -> dict[str, Any]:
    """Options of `separate`."""
    options: dict[str, Any] = {}
    step = timeaxis.step_of(series.index)
    if (mode := controls.choice("dependence.jump", "Jump", _MODES)) != "find":
        options["jumps"] = []
    if mode == "given" and len(series) > 1:
        dates = date_text(series.index.to_numpy()[1 :: len(series) // 2000 + 1], step).tolist()
        options["jumps"] = [
            controls.choice(
                "dependence.date",
                "First value after the jump",
                {date: date for date in dates},
                dates[len(dates) // 2],
            )
        ]
    options["trend"] = controls.choice("dependence.trend", "Trend", _SWITCH)
    if step.length < 1:
        options["season"] = controls.choice("dependence.season", "Seasonal cycle", _SWITCH)
    if (mode := controls.choice("dependence.cycles", "Other cycles", _MODES)) != "find":
        options["periods"] = []
    if mode == "given":
        options["periods"] = [
            controls.slider("dependence.period", "Period (years)", 2.0, 50.0, 11.0, 0.5)
        ]
    return options
