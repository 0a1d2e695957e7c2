import io
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import engine
from engine.figures import wavelets
from engine.figures.chart import Axis, Chart, Heatmap, Line, Panel, Rule, fonts
from engine.figures.chart.bundle import joint_caption
from engine.figures.chart.numbers import numbers
from engine.figures.chart.paper import export, export_together
from engine.figures.chart.style import SIZES, Style
from engine.figures.chart.thinning import extremes
from engine.figures.network import station_map

PdfReader = pytest.importorskip("pypdf", reason="needs the dev extra").PdfReader
NAME = "<b>=1+1</b> $x$ *a*"


@pytest.fixture
def chart(trenton):
    return Chart(
        NAME, [Panel([Line.of("Record", trenton), Rule("Mean", y=[348])], y=Axis("Flow (m³/s)"))]
    )


def svg_text(content):
    return [
        element.text
        for element in ElementTree.fromstring(content).iter("{http://www.w3.org/2000/svg}text")
    ]


@pytest.mark.parametrize(("size", "dpi"), [("single", 600), ("double", 300), ("slide", 300)])
def test_a_png_has_its_size_its_dpi_tag_and_a_white_background(chart, size, dpi):
    image = Image.open(io.BytesIO(export(chart, "png", Style(size, dpi))))
    assert image.info["dpi"] == pytest.approx((dpi, dpi), abs=0.01)
    assert image.width == pytest.approx(SIZES[size].width / 25.4 * dpi, abs=1)
    assert image.getpixel((0, 0)) == (255, 255, 255, 255)


def test_text_stays_text_as_typed_and_lines_stay_vector(chart):
    page = PdfReader(io.BytesIO(export(chart, "pdf", Style("single")))).pages[0]
    assert NAME in page.extract_text()
    assert (float(page.mediabox.width), len(page.images)) == (pytest.approx(90 / 25.4 * 72), 0)
    assert NAME in svg_text(export(chart, "svg"))
    assert chart.to_plotly().layout.title.text == "&lt;b&gt;=1+1&lt;/b&gt; &#36;x&#36; *a*"


def test_the_title_and_labels_can_be_edited(chart):
    texts = svg_text(
        export(chart, "svg", Style(title="Müritz 华县", labels={"Flow (m³/s)": "Q", "": "Year"}))
    )
    assert {"Müritz 华县", "Q", "Year"} <= set(texts)


def test_a_chinese_name_survives_in_a_pdf(chart):
    if fonts.missing("华县"):
        pytest.skip("needs a Chinese font, such as fonts-wqy-microhei")
    assert (
        "华县"
        in PdfReader(io.BytesIO(export(chart, "pdf", Style(title="华县")))).pages[0].extract_text()
    )


def test_greyscale_has_no_colour(nile):
    pixels = np.asarray(
        Image.open(
            io.BytesIO(
                export(wavelets.scalogram(engine.cwt(nile), "", 0.95), "png", Style(greyscale=True))
            )
        )
    )
    assert np.ptp(pixels[..., :3], axis=2).max() == 0


def test_exports_hold_the_values_that_the_screen_thins(chart, trenton):
    shown = chart.to_plotly().data[0].y
    assert (len(shown) < 2000, shown.max(), shown.min()) == (True, trenton.max(), trenton.min())
    assert len(re.findall(rb"\nL ", export(chart, "svg"))) >= len(trenton) - 1
    assert numbers(chart)["Record"].tolist() == trenton.tolist()


def test_thinning_keeps_a_gap_of_one_value():
    values = np.arange(50_000.0)
    values[12_345] = np.nan
    assert 12_345 in extremes(values)


def test_a_scalogram_keeps_every_cell(fort_collins):
    result = engine.cwt(fort_collins)
    page = PdfReader(io.BytesIO(export(wavelets.scalogram(result, "mm", 0.95), "pdf"))).pages[0]
    assert result.power.shape[::-1] in [image.image.size for image in page.images]


def test_a_heatmaps_numbers_are_a_row_a_cell():
    chart = Chart(
        "",
        [
            Panel(
                [
                    Heatmap(
                        "z",
                        pd.date_range("2000", periods=2, freq="YS"),
                        [5, 6],
                        np.array([[1, 2], [3, 4]]),
                    )
                ]
            )
        ],
    )
    assert numbers(chart)[["x", "y", "value"]].to_numpy().tolist() == [
        ["2000", 5, 1],
        ["2001", 5, 2],
        ["2000", 6, 3],
        ["2001", 6, 4],
    ]


def drawn(chart, **style):
    return svg_text(export(chart, "svg", Style(**style)))


def test_ranges_letters_legend_and_title_follow_the_style(nile):
    chart = engine.plot(engine.mann_kendall(nile), label="Q")
    plain = drawn(chart)
    styled = drawn(
        chart, ranges={"": (1900, 1920), "Q": (None, 5000)}, letters=True, legend="none", title=""
    )
    assert {"1880", "Record", chart.title} <= set(plain)
    assert {"1880", "Record", chart.title}.isdisjoint(styled)
    assert {"1910", "4000", "(a)", "(b)"} <= {text.strip() for text in styled}


def test_a_range_of_years_holds_on_a_daily_axis(chart):
    assert {"1992", "1960"} & set(drawn(chart, ranges={"": (1990, 2000)})) == {"1992"}


@pytest.mark.parametrize("ends", [(5, 1), (-1, 5), (np.nan, 5), (1, np.inf)])
def test_an_impossible_range_is_refused(nile, ends):
    with pytest.raises(engine.InputError, match="cannot run from"):
        drawn(engine.plot(engine.cwt(nile)), ranges={"Period (years)": ends})


@pytest.mark.parametrize(
    "style",
    [{"colour_map": "viridis"}, {"font": "serif"}, {"legend": "right"}, {"legend": "inside"}],
)
def test_each_choice_changes_the_picture(nile, style):
    chart = engine.plot(engine.cwt(nile))
    assert export(chart, "png", Style("single", **style)) != export(chart, "png", Style("single"))


@pytest.mark.parametrize("columns", [1, 2])
def test_figures_are_joined_under_letters_at_the_journals_width(nile, columns):
    charts = [
        engine.plot(method(nile)) for method in (engine.cwt, engine.mann_kendall, engine.hurst)
    ]
    page = PdfReader(
        io.BytesIO(export_together(charts, "pdf", Style(title=""), columns=columns))
    ).pages[0]
    assert sorted(re.findall(r"\([a-d]\)", page.extract_text())) == ["(a)", "(b)", "(c)"]
    assert float(page.mediabox.width) == pytest.approx(190 / 25.4 * 72)
    assert float(page.mediabox.height) <= 231 / 25.4 * 72


def test_a_joint_caption_says_what_is_shared_once():
    captions = ["One. Method: A. Source: S.", "Two. Method: B. Source: S."]
    assert (
        joint_caption(captions)
        == "(a) One. Method: A. (b) Two. Method: B. For all panels: Source: S."
    )


def test_the_map_shows_direction_and_size_over_the_land():
    sites = pd.DataFrame({"lon": [-9.1, -3.7, -8.6], "lat": [38.7, 40.4, 41.1]}, list("abc"))
    every = pd.Series(True, sites.index)
    chart = station_map(sites, every, every, "Trend", pd.Series([4, -1, 1], sites.index), "%")
    layers = {layer.name: layer for layer in chart.panels[0].layers}
    rise, fall = layers["Significant rise"], layers["Significant fall"]
    assert (rise.symbol, fall.symbol) == ("triangle-up", "triangle-down")
    assert rise.sizes[0] > rise.sizes[1] == fall.sizes[0]
    # Cabo da Roca is the mainland's westernmost point.
    coast = layers["coasts"]
    assert np.nanmin(np.hypot(coast.x + 9.5, coast.y - 38.78)) < 0.1
    assert {"borders", "rivers"} <= layers.keys()
    assert len(numbers(chart)) == 3
    assert "Significant fall" in drawn(chart)
