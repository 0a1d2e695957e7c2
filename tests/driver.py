"""Starting the dashboard and driving it in Chromium, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CHROMIUM = os.environ.get("CHROMIUM") or next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
IDLE = """() => {
    const all = name => [...document.querySelectorAll(`[data-testid=${name}]`)];
    return all('stApp')[0]?.dataset.testScriptState === 'notRunning'
        && document.querySelector('h1') && !document.querySelector('[data-stale=true]')
        && !all('stSkeleton').length
        && [...all('stPlotlyChart'), ...all('stBidiComponentRegular')]
            .every(chart => chart.querySelector('.main-svg'));
}"""

LETTERING = """() => [...document.querySelectorAll('.js-plotly-plot')].flatMap(plot => {
    const frame = plot.getBoundingClientRect();
    const texts = [...plot.querySelectorAll('svg text')]
        .map(text => [text.textContent, text.getBoundingClientRect()])
        .filter(([words, box]) => words && box.width);
    const shared = (a, b, from, to) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]);
    const overlap = (a, b) =>
        shared(a, b, 'left', 'right') > 1 && shared(a, b, 'top', 'bottom') > 4;
    const cut = box => shared(box, frame, 'left', 'right') < box.width - 1
        || shared(box, frame, 'top', 'bottom') < box.height - 3;
    return texts.flatMap(([words, box], k) => [
        ...(cut(box) ? [`“${words}” is cut off`] : []),
        ...texts.slice(k + 1).filter(([, other]) => overlap(box, other))
            .map(([other]) => `“${words}” lies over “${other}”`),
    ]);
})"""


def streamlit_command(script=ROOT / "dashboard.py"):
    return [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        str(script),
        "--server.headless=true",
        "--server.port",
    ]


@contextmanager
def server(command=None, cwd=ROOT, base=""):
    """Run `command` with a free port as its last argument, and yield its URL and process."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}{base}"
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    process = subprocess.Popen(
        [*(command or streamlit_command()), str(port)],
        cwd=cwd,
        env=environment,
        stdout=subprocess.DEVNULL,
    )
    try:
        deadline = time.monotonic() + 90
        while not _is_up(url):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The server did not start.")
            time.sleep(0.02)
        yield url, process
    finally:
        process.kill()
        process.wait()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


def settle(page, timeout=120):
    """Wait until the script has run and its charts are drawn."""
    for _ in range(2):
        page.wait_for_timeout(300)
        page.wait_for_function(IDLE, timeout=timeout * 1000)


def lettering_faults(page):
    """The text in the page's figures that is cut off, or lies over other text."""
    return page.evaluate(LETTERING)


def upload(page, name, text, review=True):
    page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    )
    page.wait_for_url("**/*station=upload*")
    page.get_by_test_id("stSidebar").get_by_text("Name, unit and kind").wait_for()
    settle(page)
    if review:
        page.get_by_role("button", name="Looks right").click()
        settle(page)


def _is_up(url):
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"{url}/_stcore/health", timeout=2
        ):
            return True
    except OSError:
        return False
