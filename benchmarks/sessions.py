"""The server's memory over 20 uploads and 200 slider moves, and a class of 30 browsers at once.

Usage: python benchmarks/sessions.py [memory | class]
"""

import re
import sys
import time
from itertools import cycle
from typing import Any

import psutil
from timing import table

import engine
from tests.driver import IDLE, chromium, server, settle, upload

STUDENTS = 30
SHOWS = f"name => document.querySelector('.gtitle')?.textContent.startsWith(name) && ({IDLE})()"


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
    """All open a page on a cold server. Then each uploads a mine.csv of their own."""
    nile = engine.sample("nile").series
    paths = ["", "changepoints", "ssa", "wavelet-transform", "dependence", "seasonal-arima"]
    with server() as (url, process):
        pages = [
            browser.new_page(viewport={"width": 800, "height": 450}, reduced_motion="reduce")
            for _ in range(STUDENTS)
        ]
        start = time.monotonic()
        for page, path in zip(pages, cycle(paths)):
            page.set_default_timeout(900_000)
            page.goto(f"{url}/{path}", wait_until="commit")
        for page in pages:
            page.wait_for_function(SHOWS, arg="Nile at Aswan", polling=500)
        opened = time.monotonic() - start
        for k, page in enumerate(pages):
            content = (nile + k).rename(f"student-{k}-").to_csv().encode()
            file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": content}
            page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(file)
        for k, page in enumerate(pages):
            page.wait_for_function(SHOWS, arg=f"student-{k}-", polling=500)
        leaks = sum(
            len(set(re.findall(r"student-(\d+)-", page.content())) - {str(k)})
            for k, page in enumerate(pages)
        )
        errors = sum(page.get_by_test_id("stException").count() for page in pages)
        usage = psutil.Process(process.pid)
        rss, work = usage.memory_info().rss / 1e6, sum(usage.cpu_times()[:2])
    table(
        ["Sessions", "All opened in", "Errors", "Others' uploads seen", "Server", "Its CPU time"],
        [[STUDENTS, f"{opened:.0f} s", errors, leaks, f"{rss:.0f} MB", f"{work:.0f} s"]],
    )


if __name__ == "__main__":
    for name, measure in {"memory": memory, "class": classroom}.items():
        if name in (sys.argv[1:] or [name]):
            with chromium() as chrome:
                measure(chrome)
