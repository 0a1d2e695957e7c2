"""A chart as a plotly figure: its grid of axes, its legend and its titles."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from . import palette
from .coordinates import Scale, drawn_layers, scales
from .model import Chart, Heatmap, Panel
from .screen_layers import Canvas, plain

# Nominal sizes in pixels, from which the gaps between panels are worked out.
_WIDTH, _MARGINS = 760, 130


def plotly_figure(chart: Chart, *, dark: bool = False) -> go.Figure:
    rows = -(-len(chart.panels) // chart.columns)
    titled = any(panel.title for panel in chart.panels)
    row_gap = (
        16 if chart.share_x else 56 if any(panel.x.title for panel in chart.panels) else 32
    ) + 20 * titled
    bars = [
        k
        for k, panel in enumerate(chart.panels)
        if any(isinstance(layer, Heatmap) for layer in panel.layers)
    ]
    inner_bar = not chart.share_y and any((k + 1) % chart.columns for k in bars)
    column_gap = (
        24 if chart.share_y else 80 if any(panel.y.title for panel in chart.panels) else 45
    ) + 80 * inner_bar
    across = _domains(chart.widths or [1] * chart.columns, column_gap / _WIDTH)
    down = [
        [1 - end, 1 - start]
        for start, end in _domains(chart.heights or [1] * rows, row_gap / (chart.height - _MARGINS))
    ]

    canvas = Canvas(palette.DARK if dark else palette.LIGHT)
    layout: dict[str, Any] = {}
    for k, (panel, (x, y)) in enumerate(zip(chart.panels, scales(chart), strict=True)):
        row, column = divmod(k, chart.columns)
        name = _suffix(k)
        horizontal = _axis(
            x, across[column], f"y{name}", chart.share_x and k + chart.columns < len(chart.panels)
        )
        vertical = _axis(y, down[row], f"x{name}", chart.share_y and column > 0)
        if chart.share_x and row:
            horizontal["matches"] = f"x{_suffix(column)}"
        if chart.share_y and column:
            vertical["matches"] = f"y{_suffix(row * chart.columns)}"
        if panel.aspect:
            vertical |= {
                "scaleanchor": f"x{name}",
                "scaleratio": panel.aspect,
                "constrain": "domain",
            }
            horizontal["constrain"] = "domain"
        layout |= {
            f"xaxis{name}": horizontal | {"showgrid": False},
            f"yaxis{name}": vertical | {"showgrid": k not in bars},
        }
        colour_bar = {
            "x": 1.0 if chart.share_y else across[column][1],
            "y": np.mean(down[row]),
            "len": np.ptp(down[row]),
        }
        for layer in drawn_layers(panel):
            canvas.draw(layer, panel, x, y, name, colour_bar)
        if panel.title:
            canvas.annotations.append(_panel_title(panel, name))

    layout |= {
        "title": {
            "text": plain(chart.title),
            "x": 0,
            "xanchor": "left",
            "y": 1,
            "yanchor": "top",
            "pad": {"t": 8},
            "font": {"size": 15},
        },
        "height": chart.height,
        "margin": {"l": 10, "r": 16, "t": 40 + 18 * titled, "b": 10},
        "showlegend": len(canvas.named) > 1,
        "legend": {
            "orientation": "h",
            "x": 0,
            "yref": "container",
            "y": 0,
            "yanchor": "bottom",
            "tracegroupgap": 0,
        },
        "shapes": canvas.shapes,
        "annotations": canvas.annotations,
        "barmode": "overlay",
        "hovermode": "closest",
        "meta": {"thinned": canvas.thinned},
    }
    # Checking every property would cost more than the rest of a redraw; the tests do it instead.
    return go.Figure({"data": canvas.traces, "layout": layout}, _validate=False)


def _suffix(k: int) -> str:
    return str(k + 1) if k else ""


def _domains(sizes: Any, gap: float) -> list[list[float]]:
    gap = min(gap, 0.6 / len(sizes))
    lengths = np.array(sizes) / np.sum(sizes) * (1 - gap * (len(sizes) - 1))
    ends = np.cumsum(lengths + gap) - gap
    return np.clip(np.column_stack([ends - lengths, ends]), 0, 1).tolist()


def _axis(scale: Scale, domain: list[float], anchor: str, shared: bool) -> dict[str, Any]:
    axis = scale.axis
    result: dict[str, Any] = {
        "domain": domain,
        "anchor": anchor,
        "type": "date" if scale.kind == "date" else "log" if axis.log else "linear",
        "title": {"text": "" if shared else plain(axis.title), "standoff": 8, "font": {"size": 13}},
        "showticklabels": not shared,
        "automargin": True,
        "zeroline": False,
        "exponentformat": "power",
    }
    if scale.kind == "year":
        result["tickformat"] = "d"
    if (ticks := scale.ticks) is not None:
        result |= {
            "tickmode": "array",
            "tickvals": list(ticks),
            "ticktext": [plain(text) for text in ticks.values()],
        }
    if axis.limits is not None:
        result["range"] = list(np.log10(axis.limits) if axis.log else axis.limits)[
            :: -1 if axis.reversed else 1
        ]
    elif axis.reversed:
        result["autorange"] = "reversed"
    return result


def _panel_title(panel: Panel, name: str) -> dict[str, Any]:
    place = {
        "xref": f"x{name} domain",
        "yref": f"y{name} domain",
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "bottom",
    }
    return place | {"text": plain(panel.title), "showarrow": False, "font": {"size": 13}}
