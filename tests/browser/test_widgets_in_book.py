"""The widgets as a reader meets them: in the built pages, with no kernel."""

import functools
import itertools
import re
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from traffic_lib import widgets

TAGS = [f"traffic-{getattr(widgets, name)._view}" for name in widgets.__all__]
every_widget = pytest.mark.parametrize("tag", TAGS)

# What a widget shows after its next frame, leaving out its sliders and buttons.
DRAWN = """async (widget) => {
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    const parts = widget.shadowRoot.querySelectorAll("canvas, .readout, table, .words");
    return [...parts].map((part) => part.toDataURL?.() ?? part.textContent).join();
}"""


@pytest.fixture
def open_widget(browser, built_book):
    pages, errors = [], []

    def open_it(tag, base=None, **options):
        files = sorted(built_book.glob("book/*.html"), key=lambda f: f.stat().st_size)
        file = next(f for f in files if f"<{tag} " in f.read_text(encoding="utf-8"))
        page = browser.new_page(**{"reduced_motion": "reduce", **options})
        pages.append(page)
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(f"{base}/book/{file.name}" if base else file.as_uri())
        page.evaluate("MathJax.startup?.promise")  # typesetting moves the page
        widget = page.locator(tag).first
        widget.scroll_into_view_if_needed()
        return widget

    yield open_it
    for page in pages:
        page.close()
    assert errors == []


def step_count(widget):
    text = widget.locator(".readout").inner_text()
    return int(re.search(r"[Ss]tep (\d+)|(\d+) steps", text)[0].strip("Steps "))


@every_widget
def test_every_control_changes_what_is_drawn(open_widget, tag):
    widget = open_widget(tag)

    def changes(action):
        before = widget.evaluate(DRAWN)
        action()
        return widget.evaluate(DRAWN) != before

    for slider in widget.locator("input:not([name=pace])").all():
        key = "End" if slider.get_attribute("name") == "v_max" else "PageUp"
        assert changes(lambda s=slider, k=key: s.press(k)), slider.get_attribute("name")
    for menu in widget.locator("select").all():
        other = menu.locator("option:not(:checked)").first.get_attribute("value")
        assert changes(lambda m=menu, value=other: m.select_option(value))
    for button in widget.locator(
        ".sites button, .buttons button:not(:first-child)"
    ).all():
        assert changes(lambda b=button: b.press("Enter")), button.inner_text()
    if tag == "traffic-eden":
        assert changes(widget.locator(".words button").last.click)
    assert widget.locator("input").count() > 0


@pytest.mark.parametrize("tag", ["traffic-road", "traffic-ring", "traffic-wall"])
def test_play_pause_and_pace(open_widget, tag):
    widget = open_widget(tag)
    widget.page.clock.install(time=0)
    widget.page.clock.pause_at(60)
    counts = [step_count(widget)]
    for key in ("Home", "End"):
        widget.locator("[name=pace]").press(key)
        widget.get_by_role("button", name="Play").dispatch_event("click")
        widget.page.clock.run_for(1000)
        widget.get_by_role("button", name="Pause").dispatch_event("click")
        widget.page.clock.run_for(1000)
        counts.append(step_count(widget))
    assert counts[0] == 0, "with reduced motion, nothing moves until it is asked to"
    assert 1 <= counts[1] <= 2 and 55 <= counts[2] - counts[1] <= 62


def test_a_widget_plays_only_while_on_screen(open_widget):
    widget = open_widget("traffic-road", reduced_motion="no-preference")
    expect(widget.locator(".readout")).to_contain_text(re.compile(r"Step [1-9]"))
    widget.page.evaluate("scrollTo({ top: 1e6, behavior: 'instant' })")
    widget.page.wait_for_function("w => !w.panel.onScreen", arg=widget.element_handle())
    before = step_count(widget)
    widget.page.wait_for_timeout(400)
    assert step_count(widget) == before


@every_widget
def test_the_edges_give_no_nan_and_everything_fits_a_phone(open_widget, tag):
    widget = open_widget(tag, viewport={"width": 390, "height": 800})
    sliders = widget.locator("input").all()[:2]
    for keys in itertools.product(["Home", "End"], repeat=len(sliders)):
        for slider, key in zip(sliders, keys, strict=True):
            slider.press(key)
        widget.evaluate(DRAWN)
        text = widget.locator(".panel").inner_text()
        assert not re.search("NaN|Infinity|undefined|null", text), keys
        assert widget.locator(".panel").evaluate("p => p.scrollWidth <= p.clientWidth")
    assert widget.locator("canvas:not([aria-label]), :not(label) > input").count() == 0


def test_a_finger_moves_the_point(open_widget):
    widget = open_widget("traffic-phase-diagram", has_touch=True)
    square = widget.locator("canvas").first
    square.tap(position={"x": square.bounding_box()["width"] - 30, "y": 220})
    expect(widget.locator(".readout")).to_contain_text("Jam.")
    assert float(widget.locator("[name=alpha]").input_value()) > 0.9


def test_a_mouse_drags_the_point(open_widget):
    widget = open_widget("traffic-phase-diagram")
    square = widget.locator("canvas").first
    start, finish = {"x": 200, "y": 220}, {"x": 60, "y": 20}
    square.drag_to(square, source_position=start, target_position=finish)
    expect(widget.locator(".readout")).to_contain_text("Free flow.")
    assert float(widget.locator("[name=beta]").input_value()) > 0.9


def test_a_widget_follows_the_theme(open_widget):
    widget = open_widget("traffic-spectrum", color_scheme="light")
    light = widget.evaluate(DRAWN)
    widget.page.evaluate("document.documentElement.dataset.theme = 'dark'")
    expect(widget.locator(".panel")).to_have_class("panel dark")
    assert widget.evaluate(DRAWN) != light


def test_a_widget_is_live_over_http(open_widget, built_book):
    handler = functools.partial(SimpleHTTPRequestHandler, directory=built_book)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            widget = open_widget(
                "traffic-road", f"http://127.0.0.1:{server.server_port}"
            )
            widget.get_by_role("button", name="Step", exact=True).click()
            expect(widget.locator(".readout")).to_contain_text("Step 1,")
        finally:
            server.shutdown()


def test_two_widgets_of_one_kind_keep_their_own_state(browser):
    page = browser.new_page()
    pair = [widgets.SpectrumWidget(alpha=alpha) for alpha in (0.1, 0.2)]
    page.set_content("".join(widget._html() for widget in pair))
    page.locator("[name=alpha]").first.press("End")
    expect(page.locator(".readout")).to_contain_text(["jam wins", "free flow wins"])
    page.close()
