"""Figures of the periodogram and of SSA."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ..spectrum import SSA, Grouping, Periodogram, WindowChoice
from ..spectrum.grouping import format_components
from ..text import phrases
from .chart import SERIES, Axis, Bars, Chart, Heatmap, Layer, Line, Panel, Points, Rule
from .common import in_unit, period_axis, record_panel, stacked, steps_title


def periodogram(result: Periodogram, unit: str) -> Chart:
    index, peaks = result.series.index, result.peaks(4)
    step = result.periods[0] / result.steps[0]
    layers: list[Layer] = [
        Rule("Candidate window", x=np.array(list(result.windows())) * step, dash="dot"),
        Line("Periodogram", result.periods, result.power, width=1.3),
    ]
    # Only the highest peak is labelled, as the lower ones can crowd each other.
    for chosen, labelled in ((peaks[:1], True), (peaks[1:], False)):
        periods = result.periods[chosen]
        text = [phrases.duration(period, index) for period in periods]
        layers.append(
            Points(
                "Peak", periods, result.power[chosen], colour="red", text=text, labelled=labelled
            )
        )
    return Chart(
        "Periodogram", [Panel(layers, x=period_axis(index), y=Axis(in_unit("Power", unit, True)))]
    )


def reconstruction(result: SSA, indices: Sequence[int], label: str) -> Chart:
    rebuilt = Line.of(
        f"Components {format_components(indices) or '(none)'}", result.reconstruct(indices), width=2
    )
    return Chart(
        f"SSA reconstruction, window {result.window:,}",
        [record_panel(result.series, label, rebuilt)],
        height=380,
    )


def separability(result: SSA, unit: str, shown: int = 30) -> Chart:
    """The scree plot beside the w-correlations."""
    count = min(result.rank, shown)
    numbers, axis = np.arange(1, count + 1), Axis("Component", whole=True)
    scree = Panel(
        [Line("Singular value", numbers, result.singular_values[:count], markers=True)],
        x=axis,
        y=Axis(in_unit("Singular value", unit), log=True),
    )
    cells = Heatmap(
        "|w-correlation|",
        numbers,
        numbers,
        np.abs(result.w_correlation())[:count, :count],
        limits=(0, 1),
    )
    return Chart(
        "Singular values and w-correlations",
        [scree, Panel([cells], x=axis, y=replace(axis, reversed=True))],
        columns=2,
    )


def scree(result: SSA, unit: str) -> Chart:
    return Chart("Singular values", separability(result, unit).panels[:1], height=340)


def w_correlation(result: SSA) -> Chart:
    return Chart("w-correlation", separability(result, "").panels[1:], height=380)


def eigenvectors(result: SSA) -> Chart:
    lags = np.arange(1, result.window + 1)
    panels = [
        Panel(
            [Line("Eigenvector", lags, vector)],
            x=Axis(steps_title("Lag", result.series.index)),
            title=f"{k + 1} ({100 * result.contributions[k]:.3g}%)",
        )
        for k, vector in enumerate(result.eigenvectors[: min(result.rank, 9)])
    ]
    return Chart(
        "Eigenvectors and their contributions",
        panels,
        columns=min(3, len(panels)),
        share_x=True,
        height=520,
    )


def eigenvector_pairs(result: SSA) -> Chart:
    """Neighbours that trace a circle or a polygon are the sine and cosine of one cycle."""
    vectors = result.eigenvectors[:9]
    reach = 1.1 * float(np.abs(vectors).max())
    square = Axis(limits=(-reach, reach), ticks={0: "0"})
    panels = [
        Panel([Line("Pair", a, b, width=1)], x=square, y=square, title=f"{k} and {k + 1}", aspect=1)
        for k, (a, b) in enumerate(pairwise(vectors), start=1)
    ]
    return Chart("Pairs of eigenvectors", panels, columns=min(4, len(panels)), height=520)


def groups(grouping: Grouping, label: str) -> Chart:
    titles = {
        name: f"{name} ({numbers}): {share:.0f}% of the variance"
        for name, numbers, share in grouping.table().tail(8).itertuples(index=False)
    }
    return stacked(
        "Groups of components",
        record_panel(grouping.decomposition.series, label),
        grouping.parts(),
        titles,
        label,
    )


def component_forecasts(result: SSA, paths: pd.DataFrame, unit: str) -> Chart:
    """The leading components' recent past, and the forecast of each."""
    recent = slice(-max(3 * len(paths), 120), None)
    panels = [
        Panel(
            [
                Line(
                    "Component",
                    result.series.index[recent],
                    result.elementary[k, recent],
                    width=1.2,
                ),
                Line.of("Forecast", paths[k], colour="red", width=1.4, markers=len(paths) == 1),
            ],
            y=Axis(unit),
            title=f"{k + 1} ({100 * result.contributions[k]:.3g}%)",
        )
        for k in paths.columns[:12]
    ]
    shown = f", the first 12 of {paths.shape[1]}" * (paths.shape[1] > 12)
    return Chart(
        f"Each component and its forecast{shown}",
        panels,
        columns=min(2, len(panels)),
        share_x=True,
        height=160 + 125 * ((len(panels) + 1) // 2),
    )


def window_errors(
    tables: dict[str, pd.DataFrame], baseline: float, unit: str, index: pd.Index
) -> Chart:
    """The forecast RMSE of each window, for each named comparison."""
    bars = [
        Bars(name, table["Window"].astype(str), table["RMSE"], colour=colour)
        for (name, table), colour in zip(tables.items(), SERIES, strict=False)
    ]
    return Chart(
        "Error on the held-out values",
        [
            Panel(
                [*bars, Rule("Seasonal or long-term mean", y=[baseline], colour="ink")],
                x=Axis(steps_title("Window", index)),
                y=Axis(in_unit("RMSE", unit)),
            )
        ],
        height=340,
    )


def validation(choice: WindowChoice, unit: str, index: pd.Index) -> Chart:
    errors = choice.errors
    best = float(errors.min().min())
    layers: list[Layer] = [
        Heatmap(
            in_unit("RMSE", unit),
            errors.columns.astype(str),
            errors.index.astype(str),
            errors.to_numpy(),
            limits=(best, 1.5 * best),
        ),
        Points(
            "Recommended",
            [str(choice.components)],
            [str(choice.window)],
            colour="red",
            symbol="diamond",
            size=12,
        ),
    ]
    return Chart(
        "Validation within the training years (diamond: best)",
        [Panel(layers, x=Axis("Leading components"), y=Axis(steps_title("Window", index)))],
    )
