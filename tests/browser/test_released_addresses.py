"""Every address of the released book still leads to its content."""

import json
import re
from urllib.parse import urljoin

import pytest

from tools import ROOT
from tools.numbering import book_labels

RELEASED = json.loads((ROOT / "book" / "released.json").read_bytes())


def test_every_released_anchor_is_in_place_or_forwarded_to_one(built_book):
    script = (built_book / "_static/moved.js").read_text(encoding="utf-8")
    moved = json.loads(script.removeprefix("const MOVED = ").rstrip(";\n"))
    ids = {
        file.as_uri(): set(re.findall(r' id="([^"]+)"', file.read_text("utf-8")))
        for file in built_book.glob("book/**/*.html")
    }
    labels = {label.lower() for label in book_labels()}
    for page, places in RELEASED.items():
        old = (built_book / f"{page}.html").as_uri()
        assert old in ids, f"{page} is lost: keep its name or one of its labels"
        for anchor in " ".join(places).split():
            address = urljoin(old, moved[page].get(anchor, f"#{anchor}"))
            file, _, found = address.partition("#")
            assert found in ids[file] | {""}, f"{page}#{anchor}"
            assert found == anchor or anchor not in labels, f"{page}#{anchor}"


@pytest.fixture(params=["disk", "http"])
def site(request, built_book, served_book):
    return served_book if request.param == "http" else built_book.as_uri() + "/"


@pytest.fixture
def page(browser):
    with browser.new_page() as page:
        yield page


def test_a_browser_follows_a_page_and_its_fragment(page, site):
    label = next(a for a in RELEASED["book/10-normalisation"] if a.startswith("eq-"))
    page.goto(f"{site}book/15-noisy-drivers.html", wait_until="commit")
    page.wait_for_url(f"{site}book/17-noisy-drivers.html")
    page.goto(f"{site}book/10-normalisation.html#{label}", wait_until="commit")
    page.wait_for_url(f"{site}book/11-normalisation.html#{label}")
    assert page.locator(":target").get_attribute("id") == label
    page.go_back()
    assert page.url == f"{site}book/17-noisy-drivers.html"


def test_a_browser_follows_an_anchor_that_left_a_page_which_remains(page, site):
    page.goto(f"{site}book/08-the-algebra.html#the-exit", wait_until="commit")
    page.wait_for_url(f"{site}book/09-the-two-ends.html#the-exit")
