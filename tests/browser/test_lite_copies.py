"""A student's copy of a notebook is never lost, and does not hide a correction."""

import json
import os
import shutil
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.lite import (
    NOTEBOOK,
    PATIENCE,
    SET_CELL,
    press_run,
    run_all,
    type_an_answer,
    wait_for_notebook,
)
from tools import ROOT
from tools.execution import KERNEL
from tools.lite import build_lite

PS1 = "assignments/ps1.ipynb"
FILES = "jupyterapp.serviceManager.contents"
# What is in the browser's storage, by the file's name.
STORED = f"""async (folder) => {{
  const read = async (path) => (await {FILES}.get(path, {{ content: true }})).content;
  const notebooks = (await read(folder)).filter(({{ type }}) => type === "notebook");
  const named = notebooks.map(async ({{ name, path }}) => [name, await read(path)]);
  return Object.fromEntries(await Promise.all(named));
}}"""
STORE = f"""([path, content]) => {FILES}.save(
  path,
  {{ type: "notebook", format: "json", content, path, name: path.split("/").pop() }}
)"""
SAVE_THEN_STORE = f"""async (file) => {{
  await {NOTEBOOK}.context.save();
  await new Promise((resolve) => setTimeout(resolve, 5));
  await ({STORE})(file);
}}"""
NO_AUTOSAVE = f"""() => {{
  const {{ context }} = {NOTEBOOK}, {{ save }} = context;
  context.save = async () => window.resumed && save();
}}"""
FILL_DATABASE = """({ database, version, stores }) => new Promise((done) => {
  const opening = indexedDB.open(database, version);
  opening.onupgradeneeded = () => {
    for (const [name, entries] of Object.entries(stores)) {
      const store = opening.result.createObjectStore(name);
      for (const [key, value] of Object.entries(entries)) store.put(value, key);
    }
  };
  opening.onsuccess = () => done(opening.result.close());
})"""


def text_of(notebook):
    return "\n".join("".join(cell["source"]) for cell in notebook["cells"])


def shown(lab):
    return text_of(lab.evaluate(f"{NOTEBOOK}.model.toJSON()"))


def stored(lab, folder="assignments"):
    lab.wait_for_function(f"!{NOTEBOOK}.model.dirty")
    return {name: text_of(x) for name, x in lab.evaluate(STORED, folder).items()}


def until_it_shows(lab, text, present=True):
    has = f"(text) => JSON.stringify({NOTEBOOK}.model.toJSON()).includes(text)"
    lab.wait_for_function(
        f"(text) => ({has})(text) === {json.dumps(present)}", arg=text
    )


def press(lab, name):
    lab.get_by_role("button", name=name, exact=True).last.click()


def open_notebook(context, site, path):
    lab = context.new_page()
    lab.goto(f"{site}lite/notebooks/index.html?path={path}")
    return wait_for_notebook(lab)


def test_two_tabs_take_turns_and_a_conflict_keeps_both(context, served_book):
    first = press_run(context, f"{served_book}book/assignments/ps1.html")
    # So that this edit is not yet saved when the second tab asks for the notebook.
    first.evaluate(NO_AUTOSAVE)
    type_an_answer(first, "# in the first\n")
    second = press_run(context, f"{served_book}book/assignments/ps1.html")
    until_it_shows(second, "in the first")
    type_an_answer(second, "# in the second\n")
    stored(second)
    second.close()

    first.keyboard.type("a sentence with d d and x in it")
    first.keyboard.press("Escape")
    first.keyboard.press("Escape")
    first.evaluate("window.resumed = true")
    press(first, "Carry on here")
    expect(first.get_by_role("dialog")).to_be_hidden()
    type_an_answer(first, "# and again\n")
    files = stored(first)
    assert "# and again\n# in the second\n# in the first\n" in files["ps1.ipynb"]
    assert not any("kept" in name for name in files)

    # A tab that was asleep saves without asking, a moment after this one.
    theirs = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("# theirs")])
    first.evaluate(SAVE_THEN_STORE, [PS1, theirs])
    first.keyboard.type("# ours, with spaces\n")
    expect(first.get_by_text("is kept as “ps1 (kept 1).ipynb”")).to_be_visible()
    files = stored(first)
    assert "ours, with spaces" in files["ps1.ipynb"]
    assert files["ps1 (kept 1).ipynb"] == "# theirs"


def test_a_failed_save_a_fresh_start_and_a_download_put_back(
    context, served_book, tmp_path
):
    context.add_init_script("navigator.storage.persist = () => (window.asked = true)")
    lab = open_notebook(context, served_book, PS1)
    handout = shown(lab)
    assert lab.evaluate("window.asked")
    lab.evaluate("""() => {
        window.put = IDBObjectStore.prototype.put;
        IDBObjectStore.prototype.put = () => {
            throw new DOMException("", "QuotaExceededError");
        };
    }""")
    type_an_answer(lab, "# mine\n")
    warning = lab.get_by_text("could not save your latest changes")
    with lab.expect_download() as saved:
        warning.get_by_role("button", name="Download").click()
    mine = tmp_path / "ps1 (1).ipynb"
    saved.value.save_as(mine)
    nbformat.validate(nbformat.read(mine, 4))
    assert "# mine\n" in text_of(nbformat.read(mine, 4))
    lab.evaluate("() => void (IDBObjectStore.prototype.put = put)")
    expect(warning).to_be_hidden()

    press(lab, "Start afresh")
    until_it_shows(lab, "# mine", present=False)
    files = stored(lab)
    assert files["ps1.ipynb"] == handout and "# mine" in files["ps1 (kept 1).ipynb"]

    def put_back(file):
        with lab.expect_file_chooser() as chooser:
            press(lab, "Put a download back")
        chooser.value.set_files(file)

    for junk in ["<b>not JSON", "null", '{"nbformat": 4, "cells": [1]}']:
        (tmp_path / "<b>.ipynb").write_text(junk)
        put_back(tmp_path / "<b>.ipynb")
        lab.get_by_text("“<b>.ipynb” is not a Jupyter notebook").get_by_text(
            "OK"
        ).click()
    with lab.expect_event("dialog") as question:
        lab.once("dialog", lambda dialog: dialog.dismiss())
        put_back(ROOT / "assignments/release/ps2/ps2.ipynb")
    assert "a different notebook" in question.value.message and shown(lab) == handout
    mine.write_bytes(b"\xef\xbb\xbf" + mine.read_bytes())  # as Notepad may save it
    put_back(mine)
    until_it_shows(lab, "# mine")
    assert "# mine" in stored(lab)["ps1.ipynb"]

    lab.evaluate(f"{NOTEBOOK}.context.restoreCheckpoint()")
    assert "# mine" in stored(lab)["ps1 (kept 2).ipynb"]


def test_what_the_first_release_stored_opens_whole(context, served_book):
    """browser.json is the database that Chromium held after a visit to that site."""
    kept = json.loads((ROOT / "tests/released/e1ec127/browser.json").read_bytes())
    old = {path: file["content"] for path, file in kept["stores"]["files"].items()}
    page = context.new_page()
    page.goto(f"{served_book}lite/jupyter-lite.json")
    page.evaluate(FILL_DATABASE, kept)

    lab = open_notebook(context, served_book, PS1)
    expect(lab.get_by_text("may have a newer version")).to_be_visible()
    assert "# my answer: ρ ≤ ½" in shown(lab)
    assert stored(lab)["ps1.ipynb"] == text_of(old[PS1])
    lab.close()

    glanced_at = open_notebook(context, served_book, "welcome.ipynb")
    until_it_shows(glanced_at, "Start at Chapter 1")
    assert "Start at Chapter 1" not in text_of(old["welcome.ipynb"])


class BareHost(SimpleHTTPRequestHandler):
    """It sends no cache headers, and does not take a folder for its index.html."""

    def send_head(self):
        if self.path.split("?")[0].endswith("/"):
            return self.send_error(404)
        return super().send_head()

    def log_message(self, *_):
        pass


@pytest.fixture
def bare_site(tmp_path, built_book):
    """A small site's address, and a function that publishes a version of it."""
    root, site = tmp_path / "root", tmp_path / "site"
    shutil.copytree(ROOT / "traffic_lib", root / "traffic_lib")
    for name in ("pyproject.toml", "README.md", "LICENSE.txt"):
        shutil.copy(ROOT / name, root)
    python = built_book / "pyodide" if (built_book / "pyodide").exists() else None

    def publish(version, age):
        (root / "traffic_lib/edition.py").write_text(f"print('library {version}')")
        cells = [
            nbformat.v4.new_markdown_cell(f"# Task\n\nversion {version}", id="task"),
            nbformat.v4.new_code_cell("import traffic_lib.edition", id="answer"),
        ]
        task = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
        nbformat.write(task, root / "task.ipynb")
        names = [f"assignments/{name}.ipynb" for name in ("seen", "edited", "uploaded")]
        build_lite(root, site, dict.fromkeys(names, root / "task.ipynb"), python)
        # A browser trusts a file with no headers for a tenth of its age.
        for file in site.rglob("*"):
            os.utime(file, (0, file.stat().st_mtime - age))
        assert (site / ".nojekyll").exists()

    handler = partial(BareHost, directory=str(site))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler, False) as host:
        host.request_queue_size = 128
        host.server_bind(), host.server_activate()
        Thread(target=host.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{host.server_port}/", publish, python
        host.shutdown()


def test_a_correction_arrives_on_a_bare_host(browser, bare_site):
    site, publish, python = bare_site
    # The usual context watches requests, and that turns the cache off.
    with browser.new_context() as context:
        context.set_default_timeout(PATIENCE)

        def says_its_version(lab, version):
            if python:
                assert f"library {version}" in str(run_all(lab)[0]["outputs"])

        publish(1, age=30 * 86400)
        seen = open_notebook(context, site, "assignments/seen.ipynb")
        says_its_version(seen, 1)
        seen.wait_for_function(f"{NOTEBOOK}.model.getMetadata('traffic_edition')")
        stored(seen)
        seen.close()
        edited = open_notebook(context, site, "assignments/edited.ipynb")
        edited.evaluate(SET_CELL, ["answer", "# mine"])
        stored(edited)
        edited.evaluate(
            STORE, ["uploaded.ipynb", edited.evaluate(f"{NOTEBOOK}.model.toJSON()")]
        )

        publish(2, age=0)
        seen = open_notebook(context, site, "assignments/seen.ipynb")
        until_it_shows(seen, "version 2")
        says_its_version(seen, 2)
        assert seen.locator("#book-notices p:not(.loading, .no-python)").count() == 1
        seen.get_by_role("menuitem", name="File", exact=True).click()
        with context.expect_page() as listing:
            seen.get_by_role("menuitem", name="Open…").click()
        expect(listing.value.get_by_text("uploaded.ipynb")).to_be_visible()
        listing.value.close()
        seen.close()

        edited.reload()
        with context.expect_page() as beside:
            press(edited, "Open it beside mine")
        assert "version 2" in shown(wait_for_notebook(beside.value))
        assert stored(edited)["edited.ipynb"] == "# Task\n\nversion 1\n# mine"
        beside.value.close()

        uploaded = open_notebook(context, site, "assignments/uploaded.ipynb")
        expect(uploaded.get_by_text("The site has a newer version")).to_be_visible()
        assert "# mine" in stored(uploaded)["uploaded.ipynb"]
