"""A chart as an SVG, PDF or PNG for print: the full data, at a true size, with no browser."""

import io
import textwrap
import threading
import warnings
from typing import Any

import matplotlib
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...errors import require_choice
from . import fonts
from .coordinates import Scale, drawn_layers, scales
from .model import Chart
from .paper_layers import Pen
from .style import FORMATS, SIZES, Style

# matplotlib keeps its settings in one global table.
_LOCK = threading.Lock()


def export(chart: Chart, file_format: str, style: Style | None = None) -> bytes:
    """The figure as a file on white. Lines and text stay vector, and a heatmap keeps every cell."""
    require_choice("format", file_format, FORMATS)
    style = style or Style()
    with _LOCK, matplotlib.rc_context(_settings(chart, style)), warnings.catch_warnings():
        # `fonts.missing` tells the user, in words, of characters that no font has.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        file = io.BytesIO()
        metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}[file_format]
        _figure(chart, style, vector=file_format != "png").savefig(
            file, format=file_format, dpi=style.dpi, metadata=metadata
        )
    return file.getvalue()


def lettering(chart: Chart, style: Style) -> str:
    """The text of a figure that may hold a user's own words."""
    titles = [
        text for panel in chart.panels for text in (panel.title, panel.x.title, panel.y.title)
    ]
    return " ".join([style.title or chart.title, *style.labels.values(), *titles])


def _settings(chart: Chart, style: Style) -> dict[Any, Any]:
    points = SIZES[style.size].points
    return {
        "font.family": fonts.families(),
        "font.size": points,
        "axes.titlesize": points,
        "figure.titlesize": points + 1,
        "text.parse_math": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "hydrolens",
        "pdf.fonttype": fonts.pdf_type(lettering(chart, style)),
        "figure.facecolor": "white",
        "axes.facecolor": "white",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.linewidth": points / 12,
        "axes.xmargin": 0.02,
        "axes.formatter.useoffset": False,
        "path.simplify": False,
        "agg.path.chunksize": 10_000,
        "image.composite_image": False,
    }


def _figure(chart: Chart, style: Style, vector: bool) -> Figure:
    size = SIZES[style.size]
    rows = -(-len(chart.panels) // chart.columns)
    height = size.height(chart.height)
    figure = Figure((size.width / 25.4, height / 25.4), layout="constrained")
    grid = figure.subplots(
        rows,
        chart.columns,
        squeeze=False,
        sharex="col" if chart.share_x else "none",
        sharey="row" if chart.share_y else "none",
        height_ratios=chart.heights,
        width_ratios=chart.widths,
    )
    pen = Pen(style.greyscale, size.points, vector)
    # About how many characters fit along a panel's width and height.
    across, up = (
        max(int(mm * 2.83 / (0.56 * size.points)), 10)
        for mm in (size.width * 0.85 / chart.columns, height * 0.7 / rows)
    )
    for k, (axes, panel, (x, y)) in enumerate(
        zip(grid.flat, chart.panels, scales(chart), strict=False)
    ):
        for layer in drawn_layers(panel):
            pen.draw(axes, layer, panel, x, y, grid[k // chart.columns] if chart.share_y else axes)
        if not (chart.share_x and k + chart.columns < len(chart.panels)):
            axes.set_xlabel(_wrapped(style.labels.get(x.axis.title, x.axis.title), across))
        if not (chart.share_y and k % chart.columns):
            axes.set_ylabel(
                _wrapped(y.axis.title and style.labels.get(y.axis.title, y.axis.title), up)
            )
        _set_axis(axes, "x", x, across)
        _set_axis(axes, "y", y, 4 * up)
        axes.set_title(_wrapped(panel.title, across), loc="left")
        if panel.aspect:
            axes.set_aspect(panel.aspect)
    for unused in grid.flat[len(chart.panels) :]:
        unused.remove()

    line = across * chart.columns
    if title := chart.title if style.title is None else style.title:
        figure.suptitle(_wrapped(title, line), x=0.01, ha="left")
    if len(pen.legend) > 1:
        columns = max(int(1.3 * line) // (max(map(len, pen.legend)) + 7), 1)
        figure.legend(
            pen.legend.values(),
            pen.legend,
            loc="outside lower center",
            ncols=columns,
            frameon=False,
            columnspacing=1.2,
        )
    return figure


def _wrapped(text: str, width: int) -> str:
    return textwrap.fill(text, width, break_long_words=False, break_on_hyphens=False)


def _set_axis(axes: Axes, name: str, scale: Scale, room: int) -> None:
    axis, ticks = getattr(axes, f"{name}axis"), scale.ticks
    if scale.axis.log:
        axes.set(**{f"{name}scale": "log"})
        axis.set_minor_locator(ticker.NullLocator())
    if scale.kind == "date":
        axis.set_major_locator(
            locator := dates.AutoDateLocator(minticks=3, maxticks=max(room // 7, 6))
        )
        axis.set_major_formatter(dates.ConciseDateFormatter(locator))
    elif ticks is not None:
        axis.set_major_locator(ticker.FixedLocator(list(ticks)))
        axis.set_major_formatter(ticker.FixedFormatter(list(ticks.values())))
        if (
            name == "x"
            and sum(len(text) + 1 for text in ticks.values()) > room
            and not scale.axis.log
        ):
            axis.set_tick_params(labelrotation=90)
    elif scale.kind == "year" or scale.axis.whole:
        axis.set_major_locator(ticker.MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    if scale.axis.limits is not None:
        axes.set(**{f"{name}lim": scale.axis.limits})
    axis.set_inverted(scale.axis.reversed)
