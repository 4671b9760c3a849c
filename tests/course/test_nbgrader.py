"""What nbgrader's panel can author, and the route through nbgrader's own commands."""

import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.apps import NbGraderAPI
from nbgrader.coursedir import CourseDirectory

from course import ROOT
from course.files import notebook_of
from course.hand_out.assignment import assignment_names, load_assignment
from course.run.autograde import autograde
from course.run.kernel import Limits
from course.take_in.notebook import Work
from tests.course.classroom import added, blank, hand_in, place, solved
from tests.course.test_assignments import leaks, secrets, text_of

LIMITS = Limits(60, 2000, 10)
RUBRIC = "=== BEGIN MARK SCHEME ===\nSecret rubric.\n=== END MARK SCHEME ==="
HIDDEN = "### BEGIN HIDDEN TESTS\n{}\n### END HIDDEN TESTS"


def cell(name, source, *flags, new=new_code_cell, **points):
    marks = {flag: flag in flags for flag in ("grade", "solution", "locked", "task")}
    marks |= {"grade_id": name, "schema_version": 3, **points}
    return new(source, metadata={"nbgrader": marks})


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    course = tmp_path_factory.mktemp("course")
    score = "score = int(half(2) == 1)\n" + HIDDEN.format("score += 2 * (half(3) > 1)")
    cells = [
        cell("data", "from helper import FILE\nN = int(open(FILE).read())", "locked"),
        cell("half-code", "def half(x): return x / 2  # Secret", "solution"),
        cell("visible-only", "assert half(N) == 4", "grade", points=1),
        cell("partial", score + "\nscore", "grade", points=3),
        cell("unused-plot", "unused = 1 / 0", "locked"),
        cell("used-plot", "quarter = half(half(N))", "locked"),
        cell("by-hand", "print('Secret')", "grade", "solution", points=2),
        cell("task", f"## Tidy\n{RUBRIC}", "task", new=new_markdown_cell, points=4),
    ]
    folder = course / "source" / "panel"
    hand_in(folder / "panel.ipynb", new_notebook(cells=cells))
    hand_in(folder / "helper.py", b"FILE = 'data/n.txt'")
    hand_in(folder / "data" / "n.txt", b"8")
    return load_assignment(course, "panel")


@pytest.fixture(scope="module")
def graded(panel, tmp_path_factory):
    notebook = blank(panel)
    for name, source in [
        ("half-code", "import no_such_module as pd\ndef half(x): return x // 2"),
        ("by-hand", "print('A quarter is', quarter)"),
    ]:
        notebook["cells"][place(notebook, name)]["source"] = source
    added(notebook, "task", "[][0]")
    path = hand_in(tmp_path_factory.mktemp("in") / "Ada.ipynb", notebook)
    work = Work(panel, path)
    return *autograde(panel, work, LIMITS), work


def test_the_handout_keeps_the_task_but_no_solution_or_rubric(panel):
    handout = text_of(blank(panel))
    assert "## Tidy" in handout and "Secret" not in handout and "half(3)" not in handout
    assert [part.heading for part in panel.of_kind("written")] == ["", "Tidy"]
    assert panel.points("written") == 6


def test_visible_tests_partial_credit_and_supporting_files_count(graded):
    result, _, _ = graded
    assert result.points == {"visible-only": 1, "partial": 1}
    assert result.failures == {"partial": "earns part of the points"}


def test_a_missing_module_is_named_and_costs_nothing_unless_used(graded):
    missing, error = (note.cause for note in graded[0].notes)
    assert "no_such_module is not installed" in missing and "IndexError" in error


def test_the_marker_gets_the_code_its_output_and_the_tracebacks(graded):
    _, cells, work = graded
    assert "quarter" in work.answers()["by-hand"]
    shown = notebook_of(cells)
    nbformat.validate(json.loads(shown))
    assert "A quarter is 2" in shown and "list index out of range" in shown
    assert "1 / 0" not in shown


def test_a_credit_beyond_the_points_is_the_authors_fault(panel, tmp_path):
    answer = "class Half(float): __gt__ = lambda a, b: 9\nhalf = lambda x: Half(x / 2)"
    path = hand_in(tmp_path / "a.ipynb", solved(panel, {"half-code": answer}))
    with pytest.raises(RuntimeError, match="partial ends in a number"):
        autograde(panel, Work(panel, path), LIMITS)


def test_stock_nbgrader_gives_the_same_marks_but_shows_hidden_tests(tmp_path):
    ours = ROOT / "assignments"
    api = NbGraderAPI(CourseDirectory(root=str(tmp_path), course_id="traffic"))
    for name in assignment_names(ours):
        assignment = load_assignment(ours, name)
        path = f"{name}/{name}.ipynb"
        hand_in(tmp_path / "source" / path, assignment.path.read_bytes())
        assert api.generate_assignment(name)["success"]
        handout = json.loads((tmp_path / "release" / path).read_bytes())
        assert not leaks(text_of(handout), secrets(assignment, 12))

    notebook = json.loads((tmp_path / "release/ps6/ps6.ipynb").read_bytes())
    for part in load_assignment(ours, "ps6").of_kind("answer"):
        wrong = part.source.replace("beta_1 <= 1", "beta_1 <= 1.01")
        notebook["cells"][place(notebook, part.name)]["source"] = wrong
    hand_in(tmp_path / "submitted/ada/ps6/ps6.ipynb", notebook)
    assert api.autograde("ps6", "ada")["success"]
    assert api.get_submission("ps6", "ada")["code_score"] == 50
    assert api.generate_feedback("ps6", "ada")["success"]
    assert "BEGIN HIDDEN" in (tmp_path / "feedback/ada/ps6/ps6.html").read_text("utf-8")
