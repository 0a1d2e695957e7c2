import os

import pytest

from tests import driver


@pytest.fixture(scope="package")
def browser():
    if driver.CHROMIUM is None:
        reason = "needs Chromium on the PATH, or its path in CHROMIUM"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    pytest.importorskip("playwright", reason="needs the dev extra: pip install -e .[dev]")
    with driver.chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    """A page that fails its test if any request leaves loopback."""
    context = browser.new_context(viewport={"width": 1366, "height": 900})
    context.set_default_timeout(60_000)
    urls = []
    context.on("request", lambda request: urls.append(request.url))
    yield context.new_page()
    context.close()
    assert [
        url for url in urls if not url.startswith(("http://127.0.0.1:", "data:", "blob:"))
    ] == []


@pytest.fixture(scope="package")
def url(browser):
    with driver.server() as (url, _):
        yield url
