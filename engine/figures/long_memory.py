"""Figures of long-term persistence."""

from ..account import Hurst
from .chart import Axis, Chart, Layer, Line, Panel, Points
from .common import in_unit, steps_title


def climacogram(result: Hurst, unit: str) -> Chart:
    """The spread of means against the time that they span. Persistence makes it fall slowly."""
    table = result.climacogram
    layers: list[Layer] = [
        Line.of("Independent values (H = 0.5)", table["independent"], colour="grey", dash="dash"),
        Line.of(f"Fitted (H = {result.value:.2f})", table["fitted"], colour="red", width=2),
        Points.of("Observed", table["observed"][table["observed"] > 0]),
    ]
    x = Axis(steps_title("Time scale", result.series.index), log=True)
    y = Axis(in_unit("Standard deviation of means", unit), log=True)
    return Chart("Climacogram", [Panel(layers, x=x, y=y)])


def rescaled_range(result: Hurst) -> Chart:
    table = result.rescaled_range
    layers: list[Layer] = [
        Line.of("Independent values", table["independent"], colour="grey", dash="dash"),
        Points.of("Observed", table["observed"]),
    ]
    x = Axis(steps_title("Window", result.series.index), log=True)
    y = Axis("Range ÷ standard deviation", log=True)
    return Chart("Rescaled range", [Panel(layers, x=x, y=y)], height=360)
