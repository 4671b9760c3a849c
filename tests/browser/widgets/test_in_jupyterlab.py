import json
import os
import re
import subprocess
import sys
import time
from contextlib import suppress

import nbformat
import pytest
from playwright.sync_api import expect

from tools import ROOT, command
from traffic_lib import widgets

PATIENCE_MS = 90_000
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
def lab_url(tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "try.ipynb")
    own = {
        f"JUPYTER_{kind}_DIR": str(tmp_path) for kind in ("CONFIG", "DATA", "RUNTIME")
    }
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--expose-app-in-browser",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    start = [*command("jupyterlab.labapp"), *options]
    environment = os.environ | own | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(start, cwd=tmp_path, env=environment) as server:
        try:
            yield wait_for_url(tmp_path)
        finally:
            server.terminate()


def wait_for_url(folder):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while time.monotonic() < deadline:
        time.sleep(0.2)
        with suppress(StopIteration, ValueError):
            info = json.loads(next(folder.glob("jpserver-*.json")).read_text())
            return f"{info['url']}lab/tree/try.ipynb?token={info['token']}"
    pytest.fail("JupyterLab did not start")


@pytest.mark.skipif("[" in sys.prefix, reason="JupyterLab finds no extension there")
def test_all_are_live_and_a_slider_reaches_python_and_back(browser, lab_url):
    page = browser.new_page(reduced_motion="reduce")
    page.set_default_timeout(PATIENCE_MS)
    page.goto(lab_url)
    page.wait_for_function(
        """window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel
        ?.status === 'idle'"""
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")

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
    page.close()
