"""The widgets as a reader meets them: in the built pages, with no kernel."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tools import ROOT

CHAPTERS = sorted(page.stem for page in ROOT.glob("book/[0-9]*.ipynb"))
HEADER = 50  # the height of the page's own bar

# Returns the names of the steps' buttons, and of the widget's that they pressed.
PRESS_ALL = """(steps, { shadowRoot }) => {
    const buttons = [...steps.querySelectorAll("button")], pressed = [];
    const note = ({ target }) => pressed.push(target.textContent);
    shadowRoot.addEventListener("click", note, true);
    for (const button of buttons) button.click();
    return [buttons.map((button) => button.textContent), pressed];
}"""

# The colours of the key, the text and the page behind them, as red, green and blue.
COLOURS = """({ panel }) => {
    const pen = document.createElement("canvas").getContext("2d");
    const paper = getComputedStyle(document.body).backgroundColor;
    return [paper, ...Object.values(panel.palette)]
        .map((colour) => {
            pen.fillStyle = colour;
            pen.fillRect(0, 0, 1, 1);
            return [...pen.getImageData(0, 0, 1, 1).data].slice(0, 3);
        });
}"""


@pytest.fixture
def open_page(browser, built_book):
    pages, errors = [], []

    def open_it(name, base=None, **options):
        page = browser.new_page(**{"reduced_motion": "reduce", **options})
        pages.append(page)
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(f"{base or built_book.as_uri() + '/'}book/{name}.html")
        return page

    yield open_it
    for page in pages:
        page.close()
    assert errors == []


@pytest.mark.parametrize(("width", "height"), [(1366, 650), (390, 664)])
def test_the_first_screen_is_a_road_with_no_code_above_it(open_page, width, height):
    page = open_page("welcome", viewport={"width": width, "height": height})
    road = page.locator("traffic-road")
    expect(road.locator(".readout")).to_contain_text("exact")
    assert road.locator("canvas").first.bounding_box()["width"] > 0.85 * width
    for link in ["The solution in one sitting", "Start at Chapter 1"]:
        expect(page.locator(".cover").get_by_text(link)).to_be_in_viewport(ratio=0.99)
    for part in ["canvas >> nth=0", "canvas >> nth=1", "[name=alpha]", "[name=beta]"]:
        expect(road.locator(part)).to_be_in_viewport(ratio=0.99)
    for code in page.locator(".cell_input, .cell details.hide").all():
        assert (
            not code.is_visible() or code.bounding_box()["y"] > road.bounding_box()["y"]
        )


@pytest.mark.parametrize("name", CHAPTERS)
def test_steps_fit_a_screen_with_their_figure_and_press_its_buttons(open_page, name):
    page = open_page(name, viewport={"width": 1366, "height": 720})
    steps, figures = page.locator(".steps").all(), page.locator("figure.live").all()
    assert len(steps) == len(figures) > 0
    for box, figure in zip(steps, figures, strict=True):
        widget = figure.locator("[data-state]")
        box.scroll_into_view_if_needed()
        expect(widget.locator(".readout").first).not_to_be_empty()
        top, picture = box.bounding_box()["y"], widget.bounding_box()
        assert picture["y"] + picture["height"] - top < 720 - HEADER
        names, pressed = box.evaluate(PRESS_ALL, widget.element_handle())
        assert names == pressed != []
    page.set_viewport_size({"width": 390, "height": 720})
    page.evaluate("new Promise((done) => setTimeout(done, 100))")
    for widget in page.locator("[data-state]").all():
        assert widget.bounding_box()["height"] < 720 - HEADER


def test_a_widget_is_printed_in_dark_ink_from_the_dark_theme(open_page):
    page = open_page("13-the-phase-diagram", color_scheme="dark")
    widget = page.locator("[data-state]")
    expect(widget.locator(".panel")).to_have_class("panel dark")
    # The printer takes the page as it is when the handlers end, with no frame between.
    ink = widget.evaluate("""async ({ panel }) => {
        await dispatchEvent(new Event("beforeprint"));
        return panel.palette.ink;
    }""")
    assert max(map(int, re.findall(r"\d+", ink))) < 60


def test_colours_follow_the_theme_at_a_contrast_of_four_and_a_half(open_page):
    page = open_page("welcome", color_scheme="light")
    road = page.locator("traffic-road")
    for theme, classes in [("dark", "panel dark"), ("light", "panel")]:
        page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
        expect(road.locator(".panel")).to_have_class(classes)
        page.evaluate("new Promise(requestAnimationFrame)")
        rgb = np.array(road.evaluate(COLOURS)) / 255
        linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
        paper, *inks = linear @ [0.2126, 0.7152, 0.0722] + 0.05
        assert min(max(ink / paper, paper / ink) for ink in inks) >= 4.5


def test_a_widget_is_live_over_http(open_page, served_book):
    page = open_page("welcome", served_book, reduced_motion="no-preference")
    method = page.locator("traffic-road .readout")
    expect(method).to_contain_text("Step ")
    expect(method).not_to_have_text(method.text_content())
