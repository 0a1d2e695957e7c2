import numpy as np
import pandas as pd

from engine.figures.chart import Band, Chart, Line, Panel, Rule
from engine.figures.chart.screen import plotly_spec


def drawn(*layers):
    return plotly_spec(Chart("", [Panel(layers)]))


def test_every_rule_is_drawn_at_its_own_time():
    hours = pd.date_range("2020-01-01 06:00", periods=3, freq="h")
    first, rest = drawn(Line("a", hours, [1, 2, 3]), Rule("b", x=hours))["layout"]["shapes"]
    assert (first["x0"], first["x1"]) == ("2020-01-01T06:00:00",) * 2
    assert rest["path"] == "M2020-01-01_07:00:00,0V1M2020-01-01_08:00:00,0V1"


def test_a_band_drops_only_the_points_inside_a_level_stretch():
    (band,) = drawn(Band("a", np.arange(5), np.zeros(5), [1, 2, 2, 2, 3]))["data"]
    assert band["x"].tolist() == [0, 4, 4, 3, 1, 0]
    assert band["y"].tolist() == [0, 0, 3, 2, 2, 1]


def test_stacked_panels_draw_on_the_lowest_ones_axis():
    spec = plotly_spec(Chart("", [Panel([Line("a", [0, 1], [0, 1])])] * 2, share_x=True))
    assert [(trace["xaxis"], trace["yaxis"]) for trace in spec["data"]] == [
        ("x2", "y"),
        ("x2", "y2"),
    ]


def test_a_crowd_of_rules_shrinks_to_ticks():
    first, rest = drawn(Line("a", [0, 50], [0, 1]), Rule("b", x=range(50)))["layout"]["shapes"]
    assert (first["y0"], rest["path"].count(",0.92V1")) == (0.92, 49)
