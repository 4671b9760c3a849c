"""A notebook running in a JupyterLab of its own."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

from tools import ROOT, command

PATIENCE_MS = 90_000
OPTIONS = [
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    "--expose-app-in-browser",
    "--LabApp.news_url=",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]


@contextmanager
def running_in_lab(browser, notebook, **page_options):
    """Give a page on which all the notebook's cells have been set running."""
    if "[" in sys.prefix:
        pytest.skip("JupyterLab finds no extension there")
    folder = notebook.parent
    own = {f"JUPYTER_{kind}_DIR": str(folder) for kind in ("CONFIG", "DATA", "RUNTIME")}
    start = [*command("jupyterlab.labapp"), *OPTIONS]
    environment = os.environ | own | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(start, cwd=folder, env=environment) as server:
        try:
            with browser.new_page(reduced_motion="reduce", **page_options) as page:
                page.set_default_timeout(PATIENCE_MS)
                page.goto(_address(notebook))
                page.wait_for_function(
                    """window.jupyterapp?.shell.currentWidget?.sessionContext?.session
                    ?.kernel?.status === 'idle'"""
                )
                page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
                yield page
        finally:
            server.terminate()


def _address(notebook):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while time.monotonic() < deadline:
        time.sleep(0.2)
        with suppress(StopIteration, ValueError):
            info = json.loads(next(notebook.parent.glob("jpserver-*.json")).read_text())
            return f"{info['url']}lab/tree/{notebook.name}?token={info['token']}"
    pytest.fail("JupyterLab did not start")
