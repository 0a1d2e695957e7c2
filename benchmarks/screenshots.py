"""Photograph every page at laptop and projector sizes, light and dark, to be looked through.

On every tab, it also reports a figure's text that is cut off or lies over other text.
Usage: python benchmarks/screenshots.py FOLDER [QUERY] [page ...]
"""

import sys
from itertools import product
from pathlib import Path
from typing import Any

import timing  # noqa: F401

from pages._shell.catalogue import HOME, PAGES
from tests.driver import chromium, lettering_faults, server, settle

SIZES = {"laptop": (1366, 768), "projector": (1024, 768)}


def inspect(page: Any, name: str) -> None:
    tabs = page.get_by_role("tab")
    for k in range(max(tabs.count(), 1)):
        if k:
            tabs.nth(k).dispatch_event("click")
            settle(page)
        for fault in lettering_faults(page):
            print(f"{name}, tab {k + 1}: {fault}", flush=True)


def main(folder: str, query: str = "", *keys: str) -> None:
    with server() as (url, _), chromium() as browser:
        for (size, (width, height)), theme in product(SIZES.items(), ("light", "dark")):
            context = browser.new_context(
                viewport={"width": width, "height": height}, color_scheme=theme
            )
            for key in keys or PAGES:
                page = context.new_page()
                page.goto(f"{url}/{key.removeprefix(HOME.key)}?{query}")
                settle(page)
                page.screenshot(path=Path(folder) / f"{size}-{theme}-{key}.png")
                if theme == "light":
                    inspect(page, f"{size}, {key}")
                page.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
