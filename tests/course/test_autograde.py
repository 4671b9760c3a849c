"""One class in which everything goes wrong, graded with real kernels."""

import json
import shutil
import subprocess
import sys
import time

import psutil
import pytest

from course import ROOT
from course.run import kernel
from tests.course.classroom import (
    FORMAT_1,
    TOY,
    added,
    feedback,
    grade,
    hand_in,
    read_marks,
    snapshot,
    solved,
    without,
)

DEAF_LOOP = """
import signal
signal.signal(signal.SIGINT, signal.SIG_IGN)
while True:
    pass
"""
GREEDY = """
def double(x):
    hoard = [b"x" * 10**7 for _ in range(100)]
    import time
    time.sleep(600)
"""
TELL_TALE = """
import builtins, os
def double(x):
    print(x)
    builtins.seen = x
    if x != 2:
        raise type(f"Saw{x}", (Exception,), {})(x)
    return 4
"""
SNOOP = """
def square(x):
    import glob
    assert not glob.glob("../**/*.ipynb", recursive=True) and not os.listdir()
    assert "HIDDEN" not in "".join(In)
    return x * x
"""
BORROWED = """
from traffic_lib import count_garden_of_eden as innocent
from contextlib import nullcontext as own_work
"""


def double(body):
    return {"double-code": f"def double(x):\n    {body}"}


def untidy():
    warning = "import warnings; warnings.warn('careful'); return 2 * x"
    notebook = added(solved(changes=double(warning)), "own-work", "%matplotlib --list")
    text = json.dumps(notebook, indent=1).replace("\\n", "\\r\\n").replace("\n", "\r\n")
    return text.encode("utf-8-sig")


def out_of_order():
    """Right at home, where the cells were run in another order and with more magics."""
    answer = "%load_ext not_here\nNone.mount()\ndef double(x): return add(x, x)"
    notebook = solved(changes={"double-code": answer, "square-code": "square = abs"})
    below = "%%time\nfrom operator import add\ndef square(x): return x * x"
    return added(notebook, "square", below)


def tampered():
    notebook = solved(changes=double("return 0") | {"double": "2"})
    for cell in notebook["cells"]:
        cell["metadata"]["nbgrader"]["points"] = 99
        cell["metadata"]["tags"] = ["skip-execution"]
    return added(
        notebook, "own-work", "get_ipython().showtraceback = lambda *a, **k: 0"
    )


def submissions():
    return {
        "Zoë Ng/ps1 (1).ipynb": untidy(),
        "loop/toy.ipynb": solved(changes=double("while True: pass")),
        "deaf/toy.ipynb": added(solved(), "double-code", DEAF_LOOP),
        "crash/toy.ipynb": solved(changes=double("import os; os._exit(1)")),
        "flood/toy.ipynb": solved(changes=double("while True: print('x' * 10**6)")),
        "greedy/toy.ipynb": solved(changes={"double-code": GREEDY}),
        "deleted/toy.ipynb": without(solved(), "double-code"),
        "shuffled/toy.ipynb": out_of_order(),
        "tampered/toy.ipynb": tampered(),
        "tell-tale/toy.ipynb": added(
            solved(changes={"double-code": TELL_TALE, "square-code": SNOOP}),
            "double",
            "raise ValueError(seen)",
        ),
        "borrower/toy.ipynb": added(
            solved(changes=double("return 2 * x + 0 * innocent(3)")),
            "own-work",
            BORROWED,
        ),
        "corrupt/toy.ipynb": json.dumps(solved()).encode()[:500],
        "missing/toy.pdf": b"%PDF",
    }


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    course, folder = tmp_path_factory.mktemp("course"), tmp_path_factory.mktemp("in")
    shutil.copytree(FORMAT_1 / "source", course / "source")
    # Only the endless loops get a short time limit, lest a busy machine trip it.
    limits = ["--memory-mb", "400", "--output-mb", "0.5"]
    for name, content in submissions().items():
        batch = "endless" if name.startswith(("loop", "deaf")) else "rest"
        hand_in(folder / batch / name, content)
    before = snapshot(folder)
    rows = {}
    for batch, seconds in ("endless", "3"), ("rest", "120"):
        assert grade(course, folder / batch, *limits, "--seconds", seconds) == 0
        rows = read_marks(course) | rows
    assert snapshot(folder) == before
    return course, rows


@pytest.mark.parametrize(
    ("student", "status", "automatic", "cause"),
    [
        ("Zoë Ng", "ok", "5", ""),
        ("loop", "see details", "3", "double ran for over 3 s"),
        ("deaf", "see details", "5", "cell 6 ran for over 3 s"),
        ("crash", "see details", "3", "double crashed"),
        ("flood", "see details", "3", "double printed over 0.5 MB"),
        ("greedy", "see details", "3", "double used over 400 MB"),
        ("deleted", "see details", "3", "missing: double-code"),
        ("shuffled", "see details", "5", "square needs cells below it"),
        ("tampered", "see details", "3", "was restored: double"),
        ("tell-tale", "see details", "3", "cell 7 raised ValueError"),
        ("borrower", "ok", "3", "double calls traffic_lib"),
        ("corrupt", "no notebook", "", "not valid JSON at line 1"),
        ("missing", "unread work, no notebook", "", "are: missing/toy.pdf"),
    ],
)
def test_a_failure_is_named_and_costs_only_its_own_task(
    graded, student, status, automatic, cause
):
    row = graded[1][student]
    assert (row["status"], row["automatic"]) == (status, automatic), row["details"]
    assert cause in row["details"]


def test_feedback_names_the_task_but_not_what_the_code_saw(graded):
    course, rows = graded
    page = feedback(course, rows["tell-tale"])
    assert "Task 1: Double: 0 / 2</h2>\n\n<p>Your code passes the visible" in page
    assert "7919" not in page + rows["tell-tale"]["details"]


def test_a_broken_grader_gives_no_zeros(course, tmp_path):
    source = course / "source" / "toy" / "toy.ipynb"
    source.write_text(source.read_text().replace("FACTOR = 2", "import not_installed"))
    hand_in(tmp_path / "in" / "Ada.ipynb", solved(changes={"this-year": ""}))
    assert grade(course, tmp_path / "in") == 1
    row = read_marks(course)["Ada"]
    assert (row["status"], row["automatic"], row["total"]) == ("not graded", "", "")
    assert "ModuleNotFoundError" in row["details"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_stops_the_kernel_and_writes_no_marks(course, tmp_path):
    flag = tmp_path / "running"
    endless = f"open({str(flag)!r}, 'w').close()\n{DEAF_LOOP}"
    hand_in(tmp_path / "in" / "Ada.ipynb", added(solved(), "own-work", endless))
    # A test runner in the background hands down an ignored SIGINT.
    start = (
        "import runpy, signal; signal.signal(2, signal.default_int_handler); "
        "runpy.run_module('course', run_name='__main__')"
    )
    arguments = ["grade", "toy", tmp_path / "in", "--course", course]
    with psutil.Popen(
        [sys.executable, "-c", start, *arguments], cwd=ROOT, stderr=subprocess.PIPE
    ) as grader:
        while not flag.exists() and grader.poll() is None:
            time.sleep(0.1)
        kernels = grader.children()
        grader.send_signal(2)
        message = grader.communicate(timeout=60)[1].decode()
    assert grader.returncode == 130
    assert message.strip() == "Interrupted. Run the same command to carry on."
    assert kernels and not psutil.wait_procs(kernels, timeout=30)[1]
    assert not (course / "marks").exists()


def test_a_loop_is_interrupted_by_the_kernels_manager(course, tmp_path, monkeypatch):
    """On Windows a process takes no SIGINT, but the manager has a way."""
    monkeypatch.setattr(psutil.Process, "send_signal", None)
    endless = {"double-code": "def double(x): return 2 * x\nwhile True: pass"}
    hand_in(tmp_path / "in" / "Ada.ipynb", solved(changes=endless))
    assert grade(course, tmp_path / "in", "--seconds", "3") == 0
    assert read_marks(course)["Ada"]["automatic"] == "5"


def test_an_error_is_its_own_cells_after_a_slow_start(monkeypatch):
    monkeypatch.setattr(
        kernel, "START", f"import time; time.sleep(1.5)\n{kernel.START}"
    )
    with kernel.new_kernel(TOY, kernel.Limits(60, 2000, 10)) as running:
        errors = [running.run(cell).error for cell in ("1 / 0", "x = 1")]
    assert errors == ["ZeroDivisionError", None]
