"""A reader who uses a widget, on a page whose clock and dice are ours."""

import base64
import io
import re

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

STAGE = """<meta charset="utf-8"><script>
let seed = 1, now = 0, waiting = [], written = [];
Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
performance.now = () => now;
requestAnimationFrame = (callback) => waiting.push(callback);
const { fillText } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    written.push(text);
    fillText.call(this, text, ...place);
};
function frames(count, milliseconds) {
    while (count--) {
        now += milliseconds;
        for (const callback of waiting.splice(0)) callback(now);
    }
}
</script>"""


class Reader:
    def __init__(self, page):
        self.page, self.pressed = page, set()
        self.widget = page.locator("[data-state]")
        page.wait_for_function(
            "document.querySelector('[data-state]').panel.onScreen", polling=10
        )
        self.wait()

    def wait(self, seconds=0):
        self.page.evaluate(f"frames({round(10 * seconds)}, 100); frames(1, 0)")

    def button(self, name):
        return self.widget.get_by_role("button", name=name, exact=True)

    def press(self, *names):
        for name in names:
            self.button(name).click()
            self.pressed.add(name)
            self.wait()

    def toggle(self, *sites):
        self.press(*(f"car on site {site}" for site in sites))

    def open_more(self):
        self.button("More").click()
        self.widget.evaluate("widget => widget.panel.paint()")

    def slide(self, name, value):
        """Set a slider to a value, or press a key on it."""
        slider = self.widget.locator(f"[name={name}]")
        slider.press(value) if isinstance(value, str) else slider.fill(str(value))
        self.wait()

    def drag(self, picture, start, end, right=20):
        """Drag between two points, given as shares of the axes from the lower left."""
        box = self.widget.locator("canvas").nth(picture).bounding_box()
        for n, (x, y) in enumerate([start, end]):
            left, top = box["x"] + 48, box["y"] + 7
            width, height = box["width"] - 48 - right, box["height"] - 43
            self.page.mouse.move(left + x * width, top + (1 - y) * height)
            (self.page.mouse.up if n else self.page.mouse.down)()
        self.wait()

    def __getitem__(self, name):
        return self.widget.evaluate("(w, name) => w.panel.values[name]", name)

    @property
    def says(self):
        return " ".join(self.widget.locator(".readout").all_text_contents())

    @property
    def written(self):
        """All the text in the latest pictures."""
        return self.page.evaluate(
            """() => {
                written = [];
                document.querySelector("[data-state]").panel.paint();
                return written.join(" ");
            }"""
        )

    def number(self, before):
        """The number that follows these words."""
        found = re.search(re.escape(before) + r"(−?\d+\.?\d*)(?:×10(\S\S))?", self.says)
        power = (found[2] or "0").translate(str.maketrans("⁻⁴⁵⁶⁷⁸⁹", "-456789"))
        return float(f"{found[1].replace('−', '-')}e{power}")

    def sees(self, picture, colour):
        """Which pixels of a picture are solidly of one of the palette's colours."""
        url, wanted = self.widget.evaluate(
            """(w, [n, colour]) => [
                w.shadowRoot.querySelectorAll("canvas")[n].toDataURL(),
                w.panel.palette[colour]]""",
            [picture, colour],
        )
        pixels = imread(io.BytesIO(base64.b64decode(url.split(",")[1])))
        rgb = to_rgb("black" if colour == "ink" else wanted)
        return (np.abs(pixels[..., :3] - rgb).max(axis=2) < 0.03) & (
            pixels[..., 3] > 0.28
        )


@pytest.fixture
def show(browser):
    pages, errors = [], []

    def show_it(widget, width=720, moving=False, **options):
        page = browser.new_page(
            viewport={"width": width, "height": 1100},
            reduced_motion="no-preference" if moving else "reduce",
            **options,
        )
        pages.append(page)
        page.set_default_timeout(15_000)
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.set_content(STAGE + widget._html())
        assert errors == []
        return Reader(page)

    yield show_it
    for page in pages:
        page.close()
    assert errors == []
