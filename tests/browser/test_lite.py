"""JupyterLite, as a student meets it. Running code needs `--pyodide FOLDER`."""

import csv
import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.lite import (
    ACTIVE_CELL,
    EDIT_DURING_A_SAVE,
    FOLDED,
    NOTEBOOK,
    RUN_ALL,
    SET_CELL,
    download,
    press_run,
    run_all,
    type_an_answer,
    wait_for_notebook,
)
from tools import ROOT, pyodide
from tools.pages import all_pages, code_cells, read_page

NOTEBOOKS = [page for page in all_pages() if page.suffix == ".ipynb"]


def printed(outputs):
    return "".join(out["text"] for out in outputs if out.get("name") == "stdout")


def test_run_asks_for_the_official_python_and_edits_survive(
    context, served_book, built_book, outside, tmp_path
):
    lab = press_run(context, f"{served_book}book/assignments/ps1.html")
    type_an_answer(lab, "# mine\n")
    lab.evaluate(EDIT_DURING_A_SAVE)
    lab.wait_for_function(f"!{NOTEBOOK}.model.dirty")
    local = (built_book / "pyodide").exists()
    if not local:
        advice = lab.get_by_text(f"Python could not be fetched from {pyodide.HOST}")
        expect(advice.get_by_role("button", name="Download")).to_be_visible()
    lab.reload()
    saved = read_page(download(wait_for_notebook(lab), tmp_path))
    assert sum(cell.source.startswith("# late\n# mine\n") for cell in saved.cells) == 1
    assert set(outside) == (set() if local else {pyodide.OFFICIAL})


def test_run_all_leaves_the_view_and_the_solutions_alone(context, served_book):
    lab = press_run(context, f"{served_book}book/01-cars-on-a-lattice.html")
    lab.wait_for_function(f"{FOLDED}.some((text) => text.includes('Solution'))")
    before = lab.evaluate(FOLDED)
    lab.evaluate(RUN_ALL)
    assert lab.evaluate(f"{NOTEBOOK}.content.activeCellIndex") == 0
    assert lab.evaluate(FOLDED) == before


@pytest.mark.parametrize("label", ["sec-slow-proof", "eq-slow-normalisation"])
def test_in_a_notebook_a_link_opens_an_optional_section(context, served_book, label):
    lab = press_run(context, f"{served_book}book/07-a-first-matrix-product.html")
    lab.wait_for_function(f"{FOLDED}.some((text) => text.includes('(optional)'))")
    before = lab.evaluate(FOLDED)
    first = lab.evaluate(f"{NOTEBOOK}.model.cells.get(0).id")
    lab.evaluate(SET_CELL, [first, f"[Go there](#{label})"])
    lab.get_by_role("link", name="Go there").click()
    expect(lab.locator(".jp-Cell.jp-mod-active")).to_be_in_viewport()
    assert f'<a id="{label}">' in lab.evaluate(f"{ACTIVE_CELL}.getSource()")
    (opened,) = set(before) - set(lab.evaluate(FOLDED))
    assert opened.endswith("(optional)")


def test_a_notebooks_link_to_an_appendix_leads_to_the_site(context, served_book):
    page = context.new_page()
    page.goto(f"{served_book}lite/edit/?path=bibliography.md", wait_until="commit")
    page.wait_for_url(f"{served_book}book/bibliography.html")


def test_an_error_page_is_not_saved_as_a_notebook(context, served_book):
    page = context.new_page()
    page.goto(f"{served_book}book/assignments/ps1.html")
    page.evaluate("() => { fetch = async () => new Response('Busy', { status: 503 }) }")
    with page.expect_download() as saved:
        page.get_by_role("link", name="Download the notebook").click()
    handout = ROOT / "assignments/release/ps1/ps1.ipynb"
    assert saved.value.path().read_bytes() == handout.read_bytes()


def test_from_disk_the_button_says_that_it_needs_a_server(browser, built_book):
    with browser.new_page() as page:
        page.goto((built_book / "book/assignments/ps1.html").as_uri())
        expect(page.locator(".needs-server")).to_be_hidden()
        page.get_by_role("link", name="Run in your browser").click()
        expect(page.locator(".needs-server")).to_be_visible()
        assert "make.py serve" in page.locator(".needs-server").inner_text()
        assert len(page.context.pages) == 1


@pytest.mark.parametrize("page", NOTEBOOKS, ids=lambda page: page.stem)
def test_in_pyodide_a_chapter_runs(
    local_python, context, served_book, built_book, outside, page
):
    cells = run_all(press_run(context, f"{served_book}book/{page.stem}.html"))
    stored = code_cells(read_page(built_book / "_sources/book" / page.name))
    assert [printed(c["outputs"]) for c in cells] == [
        printed(c.outputs) for c in stored
    ]
    assert outside == []
    assert "stderr" not in [out.get("name") for c in cells for out in c["outputs"]]


def test_in_pyodide_run_all_stops_at_the_first_error(
    local_python, context, served_book
):
    lab = press_run(context, f"{served_book}book/assignments/ps1.html")
    with pytest.raises(AssertionError, match="NotImplementedError"):
        run_all(lab)
    error = lab.locator(".jp-OutputArea-output", has_text="NotImplementedError")
    expect(error).to_be_in_viewport()


COMPLETE = f"""async (code) => {{
  const {{ kernel }} = {NOTEBOOK}.sessionContext.session;
  const reply = await kernel.requestComplete({{ code, cursor_pos: code.length }});
  return reply.content.matches;
}}"""
PUT_OFF = """\
import io, pathlib, sympy
import matplotlib.pyplot as plt
from traffic_lib import Road, stationary_state
from traffic_lib.ring import relaxing_current
plt.figure().savefig(io.BytesIO(), format="pdf")
print(stationary_state(Road(30, 0.3, 0.6)).density()[10].round(3))
print(round(relaxing_current(0.5, 1, v_max=1), 4), sympy.Rational(1, 2) + 1)
print(pathlib.Path("welcome.ipynb").read_text()[0])"""


def test_in_pyodide_what_was_put_off_comes_when_it_is_needed(
    local_python, context, served_book
):
    asked = []
    context.on("request", lambda request: asked.append(request.url))
    lab = press_run(context, f"{served_book}book/welcome.html")
    expect(lab.locator("#book-notices .loading")).to_be_visible()
    (cell,) = run_all(lab)
    expect(lab.locator("#book-notices .loading")).to_be_hidden()
    assert not re.search("scipy|sympy", str(asked)) and "numpy" in str(asked)
    for code, answer in [
        (PUT_OFF, "0.188\n0.3125 3/2\n{\n"),
        ("from scipy import stats; print(stats.norm.cdf(0))", "0.5\n"),
        ("%matplotlib inline\n%time x = 1\nprint(x)", "1\n"),
        ("%pip install scipy\nprint('done')", "done\n"),
    ]:
        lab.evaluate(SET_CELL, [cell["id"], code])
        assert printed(run_all(lab)[0]["outputs"]).endswith(answer)
    assert "stationary_state" in lab.evaluate(COMPLETE, "stationary_s")
    lab.evaluate(f"{NOTEBOOK}.sessionContext.restartKernel()")
    assert printed(run_all(lab)[0]["outputs"]) == "done\n"


def test_in_pyodide_a_widget_is_live_and_an_assert_counts(
    local_python, context, served_book
):
    lab = press_run(context, f"{served_book}book/welcome.html")
    cells = run_all(lab)
    lab.evaluate(f"{NOTEBOOK}.content.scrollToItem(0)")
    expect(lab.locator(".panel .readout").first).to_contain_text(re.compile(r"\d"))
    lab.evaluate(SET_CELL, [cells[0]["id"], "assert 1 == 2, 'it counts'"])
    with pytest.raises(AssertionError, match="it counts"):
        run_all(lab)


@pytest.mark.parametrize(
    "name", sorted(page.stem for page in ROOT.glob("book/assignments/ps*.md"))
)
def test_in_pyodide_a_model_solution_earns_every_point(
    local_python, context, served_book, tmp_path, name
):
    lab = press_run(context, f"{served_book}book/assignments/{name}.html")
    source = ROOT / "assignments" / "source" / name
    points = 0
    for cell in code_cells(read_page(source / f"{name}.ipynb")):
        role = cell.metadata.get("nbgrader", {})
        points += role.get("points", 0)
        if role.get("solution"):
            lab.evaluate(SET_CELL, [role["grade_id"], cell.source])
    run_all(lab)
    lab.wait_for_function(f"!{NOTEBOOK}.model.dirty")
    download(lab, tmp_path / "handed-in")
    lab.close()
    shutil.copytree(source, tmp_path / "source" / name)
    grade = ["grade", name, tmp_path / "handed-in", "--course", tmp_path]
    subprocess.run([sys.executable, "-m", "course", *grade], check=True, cwd=ROOT)
    with (tmp_path / "marks" / f"{name}.csv").open(encoding="utf-8-sig") as sheet:
        (row,) = csv.DictReader(sheet)
    assert float(row["automatic"]) == points > 0
