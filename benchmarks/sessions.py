"""The server's memory over 20 uploads and 200 slider moves, and a class of 30 browsers at once.

Usage: python benchmarks/sessions.py [memory | class]
"""

import sys
import time
from typing import Any

import psutil
from timing import table

import engine
from tests.driver import IDLE, chromium, server, settle, upload

STUDENTS = 30


def memory(browser: Any) -> None:
    daily = engine.sample("USGS-01463500").series
    with server() as (url, process):
        page = browser.new_page()
        page.goto(f"{url}/ssa?step=day")
        settle(page)
        readings = []
        for k in range(1, 21):
            upload(page, f"river{k}.csv", (daily + k).rename("flow").to_csv())
            page.locator(".gtitle", has_text=f"river{k}:").first.wait_for()
            for window in range(356 + 10 * k, 366 + 10 * k):
                page.get_by_test_id("stSlider").filter(has_text="Window length").get_by_role(
                    "slider"
                ).press("ArrowRight")
                page.locator(".gtitle", has_text=f"window {window}").wait_for()
            readings.append(psutil.Process(process.pid).memory_info().rss / 1e6)
    shown = (1, 5, 10, 15, 20)
    table(
        ["Uploads", *map(str, shown)],
        [
            ["Slider moves", *(10 * k for k in shown)],
            ["Server (MB)", *(f"{readings[k - 1]:.0f}" for k in shown)],
        ],
    )


def classroom(browser: Any) -> None:
    """Each student opens a page on a cold server and uploads a file that is theirs alone."""
    nile = engine.sample("nile").series
    paths = ["", "changepoints", "ssa", "wavelet-transform", "dependence", "seasonal-arima"]
    with server() as (url, process):
        pages = [browser.new_page() for _ in range(STUDENTS)]
        start = time.monotonic()
        for k, page in enumerate(pages):
            page.set_default_timeout(600_000)
            page.goto(f"{url}/{paths[k % len(paths)]}", wait_until="commit")
        for page in pages:
            page.wait_for_function(IDLE)
        opened = time.monotonic() - start
        for k, page in enumerate(pages):
            file = {
                "name": f"student-{k}-.csv",
                "mimeType": "text/csv",
                "buffer": (nile + k).to_csv().encode(),
            }
            page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(file)
        for k, page in enumerate(pages):
            page.locator(".gtitle", has_text=f"student-{k}-").first.wait_for()
        contents = [page.content() for page in pages]
        leaks = sum(
            f"student-{j}-" in content
            for k, content in enumerate(contents)
            for j in range(STUDENTS)
            if j != k
        )
        errors = sum(page.get_by_test_id("stException").count() for page in pages)
        rss = psutil.Process(process.pid).memory_info().rss / 1e6
    table(
        ["Sessions", "All opened in", "Errors", "Others' uploads seen", "Server"],
        [[STUDENTS, f"{opened:.0f} s", errors, leaks, f"{rss:.0f} MB"]],
    )


if __name__ == "__main__":
    for name, measure in {"memory": memory, "class": classroom}.items():
        if name in (sys.argv[1:] or [name]):
            with chromium() as chrome:
                measure(chrome)
