import re

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.lab import PATIENCE_MS, running_in_lab
from traffic_lib import widgets

CELL = """
import ipywidgets
from traffic_lib import widgets

widget = widgets.PhaseDiagramWidget()
widget.observe(lambda change: setattr(widget, "beta", change.new / 4), "alpha")
box = ipywidgets.FloatText()
ipywidgets.link((widget, "alpha"), (box, "value"))
display(box, widget)
display(ipywidgets.VBox([getattr(widgets, name)() for name in widgets.__all__]))
"""


@pytest.fixture
def page(browser, tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "try.ipynb")
    with running_in_lab(browser, tmp_path / "try.ipynb") as page:
        yield page


def test_all_are_live_and_a_slider_reaches_python_and_back(page):
    expect(page.locator(".panel")).to_have_count(
        len(widgets.__all__) + 1, timeout=PATIENCE_MS
    )
    for panel in page.locator(".panel").all():
        expect(panel.locator(".readout").first).to_contain_text(re.compile(r"\w"))

    diagram = page.locator(".panel").first
    diagram.get_by_role("button", name="More").click()
    diagram.locator("[name=alpha]").press("End")
    box = page.locator(".widget-text input")
    expect(box).to_have_value("1", timeout=PATIENCE_MS)
    expect(diagram.locator("[name=beta]")).to_have_value("0.25", timeout=PATIENCE_MS)

    box.fill("0.8")
    box.press("Enter")
    expect(diagram.locator("[name=alpha]")).to_have_value("0.8", timeout=PATIENCE_MS)
    expect(diagram.locator(".readout")).to_contain_text(
        "j = 0.1935", timeout=PATIENCE_MS
    )
