"""Figures of the record itself, and of its diagnosis."""

from typing import TYPE_CHECKING

import pandas as pd

from ..records.preparation import Prepared
from ..records.summary import Summary
from .chart import Axis, Boxes, Chart, Heatmap, Layer, Line, Panel, Points, Rule
from .common import record_panel, stacked
from .estimates import mark_estimates

if TYPE_CHECKING:
    from ..diagnosis import Diagnosis


def record(prepared: Prepared) -> Chart:
    series = prepared.series
    over: list[Layer] = [Rule("Mean", y=[series.mean()])]
    panel = record_panel(series, prepared.label, *over, colour="blue")
    return mark_estimates(Chart("The record", [panel], height=380), prepared.filled)


def coverage(summary: Summary) -> Chart:
    table = summary.coverage()
    cells = Heatmap(
        "Values present (%)", table.columns, table.index, table.to_numpy(), limits=(0, 100)
    )
    return Chart(
        "Coverage",
        [Panel([cells], x=Axis("Year", whole=True), y=Axis(reversed=True))],
        height=380 if len(table) > 1 else 240,
    )


def seasonal_cycle(summary: Summary, label: str) -> Chart:
    months = summary.by_month()
    means = Points(
        "Mean",
        list(months),
        [values.mean() for values in months.values()],
        colour="red",
        symbol="diamond",
    )
    return Chart(
        "Seasonal cycle", [Panel([Boxes("Quartiles and range", months), means], y=Axis(label))]
    )


def diagnosis(result: "Diagnosis", label: str) -> Chart:
    """The record with its fitted signal, and below it each part with its share of the variance."""
    series, found = result.parts.series, result.parts.components
    signal = Line.of(
        "Mean and parts found" if len(found.columns) else "Mean",
        series.mean() + found.sum(axis=1),
        width=2.2,
    )
    shares = result.shares if len(result.shares) > 1 else pd.Series()
    titles = {name: f"{name}: {share:.0%} of the variance" for name, share in shares.items()}
    return stacked(
        "The record and its parts",
        record_panel(series, label, signal),
        result.components,
        titles,
        label,
    )
