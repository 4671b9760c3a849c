import os
import re

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.lite import PATIENCE
from tools.chromium import MISSING, find_chromium
from tools.serve import served

expect.set_options(timeout=PATIENCE)  # The machine may be busy with other tests.

# Whatever a page asks for, no request leaves this computer.
LOCAL = [
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]


@pytest.fixture(scope="session")
def browser():
    executable = find_chromium()
    if executable is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(MISSING)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=LOCAL)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def serving():
    """A context manager that serves a folder, and gives its address."""
    return served


@pytest.fixture(scope="session")
def served_book(serving, built_book):
    """The address of the book, in a subfolder as it is on GitHub Pages."""
    with serving(built_book.parent) as address:
        yield f"{address}{built_book.name}/"


@pytest.fixture
def outside():
    """The addresses on other sites that were asked for. None is let out."""
    return []


@pytest.fixture
def context(browser, served_book, outside):
    def refuse(route):
        if not route.request.url.endswith("/favicon.ico"):  # the browser's own idea
            outside.append(route.request.url)
        route.abort()

    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE)
        context.route(re.compile(f"^(?!{re.escape(served_book)})http"), refuse)
        yield context


@pytest.fixture
def local_python(built_book):
    if not (built_book / "pyodide").exists():
        pytest.skip("No Pyodide was given: run `make.py test --pyodide FOLDER`.")
