"""In Chromium: from a slider's move to the redrawn figure, and from launch to the first chart.

Each is a ratio to a bare Streamlit page with as many charts, measured in turns with it.
Usage: python benchmarks/interaction.py [launch] [page ...]
"""

import statistics
import sys
import time
from functools import cache
from typing import Any

from timing import ROOT, table

from tests.driver import chromium, server, settle, streamlit_command

BARE = streamlit_command(ROOT / "benchmarks" / "bare_page.py")
MOVES = 3
# Each page's slider, and the key that moves it to a value not seen before.
SLIDERS = {
    "diagnosis": ("Span", "ArrowRight"),
    "station": ("Span", "ArrowRight"),
    "network": ("Significance level", "ArrowLeft"),
    "changepoints": ("Span", "ArrowRight"),
    "mann-kendall": ("Significance level", "ArrowRight"),
    "cumulative-anomaly": ("Smallest swing", "ArrowRight"),
    "wavelet-transform": ("Confidence level", "ArrowLeft"),
    "mother-wavelet": ("Span", "ArrowRight"),
    "multiresolution": ("Levels", "ArrowLeft"),
    "ssa": ("Window length", "ArrowRight"),
    "ssa-window": ("Variance to keep", "ArrowRight"),
    "dependence": ("Model order", "ArrowRight"),
    "forecast": ("Horizon", "ArrowRight"),
    "seasonal-arima": ("Horizon", "ArrowRight"),
    "cluster-arima": ("Horizon", "ArrowRight"),
    "ssa-forecast": ("Leading components", "ArrowRight"),
}
# Methods that can take daily values are also timed with that step forced on them.
OWN_STEP = {
    "mann-kendall",
    "cumulative-anomaly",
    "wavelet-transform",
    "multiresolution",
    "ssa",
    "dependence",
}
RECORDS = ("station=053005&span=1898..1997", "station=USGS-01463500")

WATCH = """() => {
    window.timing = {moved: 0, drawn: 0};
    const begin = () => { timing = {moved: performance.now(), drawn: 0} };
    document.addEventListener('keydown', begin, true);
    new MutationObserver(changes => {
        if (changes.some(change => change.target.closest?.('.js-plotly-plot')))
            requestAnimationFrame(() => { timing.drawn = performance.now() });
    }).observe(document.body, {subtree: true, childList: true, attributeFilter: ['d', 'href']});
}"""


def open_page(browser: Any, url: str) -> Any:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url)
    settle(page)
    page.evaluate(WATCH)
    return page


@cache
def bare_page(browser: Any, url: str, charts: int) -> Any:
    return open_page(browser, f"{url}/?charts={charts}")


def move(page: Any, label: str, key: str) -> float | None:
    """Milliseconds to the last change of any chart; None if the move changed none."""
    page.get_by_test_id("stSlider").filter(has_text=label).get_by_role("slider").first.press(key)
    settle(page)
    timing = page.evaluate("timing")
    return timing["drawn"] - timing["moved"] if timing["drawn"] else None


def compare(browser: Any, url: str, bare_url: str, label: str, key: str) -> str:
    ours = open_page(browser, url)
    bare = bare_page(browser, bare_url, ours.get_by_test_id("stPlotlyChart").count())
    pairs = [(move(ours, label, key), move(bare, "Value", "ArrowRight")) for _ in range(MOVES)]
    ours.close()
    if not any(mine for mine, _ in pairs):
        return "no redraw"
    mine, floor = (statistics.median(filter(None, times)) for times in zip(*pairs, strict=True))
    return f"{mine / floor:.2f} ({mine:.0f} ms)"


def launch_seconds(browser: Any, command: list[str] | None) -> float:
    page = browser.new_page()
    start = time.perf_counter()
    with server(command) as (url, _):
        page.goto(url)
        page.wait_for_selector(".js-plotly-plot .scatterlayer path")
        elapsed = time.perf_counter() - start
    page.close()
    return elapsed


def page_row(browser: Any, url: str, bare_url: str, name: str) -> list[str]:
    address = f"{url}/{name.removeprefix('diagnosis')}?"
    queries = [*RECORDS, f"{RECORDS[1]}&step=day"][: 2 + (name in OWN_STEP)]
    cells = [compare(browser, address + query, bare_url, *SLIDERS[name]) for query in queries]
    return [name, *cells, *["–"] * (3 - len(cells))]


def main(wanted: list[str]) -> None:
    with chromium() as browser:
        if "launch" in wanted:
            pairs = [
                (launch_seconds(browser, None), launch_seconds(browser, BARE)) for _ in range(5)
            ]
            ours, floor = map(statistics.median, zip(*pairs, strict=True))
            print(
                f"Launch to first chart: {ours:.2f} s against {floor:.2f} s, ratio"
                f" {ours / floor:.2f}\n"
            )
        with server() as (url, _), server(BARE) as (bare_url, _):
            rows = (page_row(browser, url, bare_url, name) for name in SLIDERS if name in wanted)
            table(
                ["Page", "Monthly record", "Daily record", "Forced to days"],
                rows,
            )


if __name__ == "__main__":
    main(sys.argv[1:] or ["launch", *SLIDERS])
