"""What a test takes from the student, and what it does not; without a kernel."""

import numpy as np
import pytest

from course.hand_out.assignment import Part
from course.run.examiner import Examiner

CELLS = {
    "given": """
import numpy as np
SPEEDS = np.array([1, 2])
class Car: pass
def expect(got, wanted, hint): assert np.allclose(got, wanted), f"Got {got}. {hint}"
def twice_gap(x): return 2 * gap(x)
""",
    "gap-answer": "def gap(x): return x - 1\ndef car(): return Car()",
    "gap-test": """
shown = gap(3)
expect(shown, 2, "Look again.")
assert isinstance(car(), Car)
### BEGIN HIDDEN TESTS
def check(x): assert gap(x) == min(list(SPEEDS * x)) - 1
# Hint: Think of
# small numbers.
check(0)
with own_work():
    # Hint: Think of large ones.
    check(np.random.default_rng(1).integers(100, 200))
secret = np.float64(1) / 0
### END HIDDEN TESTS
""",
    "move-answer": "def move(x): return x + gap(x)",
    "move-test": "assert move(5) == 9, 'Add the gap.'",
    "direct-test": "assert gap(5) == 4",
    "helper-test": "assert twice_gap(5) == 8",
}
PARTS = [
    Part(name, name.split("-")[-1], source, 1, "", is_code=True)
    for name, source in CELLS.items()
]
WRONG_GAP = "def gap(x): return 2"


def examiner(*cells):
    """Return an examiner whose student has the right answers, and then these cells."""
    made = Examiner(PARTS, {})
    made.give("given")
    for cell in (CELLS["gap-answer"], CELLS["move-answer"], *cells):
        exec(cell, made.student)
    return made


@pytest.mark.parametrize(
    "cell",
    [
        "from numpy import *",
        "list = [1, 2, 6]",
        "expect = own_work = np = isinstance = None",
        "SPEEDS += 1",
        "np.random.default_rng = 1",
        "np.seterr(all='raise')",
        "import warnings; warnings.simplefilter('error')",
    ],
)
def test_no_name_or_setting_of_the_students_reaches_a_test(cell, monkeypatch):
    monkeypatch.setattr(np.random, "default_rng", np.random.default_rng)
    with np.errstate():
        assert not examiner(cell).test("gap-test").error


@pytest.mark.parametrize("cell", ["expect = print", "np.allclose = lambda *a: True"])
def test_nor_can_it_make_a_wrong_answer_pass(cell, monkeypatch):
    monkeypatch.setattr(np, "allclose", np.allclose)
    verdict = examiner("def gap(x): return 0", cell).test("gap-test")
    assert (verdict.error, verdict.hidden) == ("AssertionError", False)


@pytest.mark.parametrize(
    ("body", "hidden", "hint"),
    [
        ("return 7", False, "Look again."),
        ("assert False, 'My own words.'", False, ""),
        ("return abs(x - 1)", True, "Think of small numbers."),
        ("return [-1, 0, 1, 2][x]", True, "Think of large ones."),
    ],
)
def test_the_hint_is_the_authors_for_the_case_that_failed(body, hidden, hint):
    verdict = examiner(f"def gap(x): {body}").test("gap-test")
    assert (verdict.hidden, verdict.hint) == (hidden, hint)


def test_only_the_visible_variables_are_left_to_the_student():
    fresh, taken = examiner(), examiner("shown = 'mine'")
    assert not fresh.test("gap-test").error and not taken.test("gap-test").error
    assert (fresh.student["shown"], taken.student["shown"]) == (2, "mine")
    assert not fresh.student.keys() & {"check", "secret"}


@pytest.mark.parametrize(
    ("cells", "passes"),
    [
        ([WRONG_GAP], True),
        (["del gap"], True),
        (["def gap(x): return x", "def move(x): return x + gap(x) - 1"], True),
        ([WRONG_GAP, "def move(x): return gap(x)"], False),
    ],
)
def test_a_slip_is_charged_once_and_a_second_slip_again(cells, passes):
    marking = examiner(*cells)
    theirs = marking.student.get("gap")
    assert marking.test("gap-test").error
    assert (not marking.test("move-test", ["gap-test"]).error) == passes
    assert marking.student.get("gap") is theirs


@pytest.mark.parametrize(("factor", "passes"), [(10**30, True), (10**29, False)])
def test_a_stand_in_can_return_the_types_that_the_student_chose(factor, passes):
    cells = {
        "row-answer": "import numpy as np\ndef row(): return np.array([1, 2])",
        "row-test": "assert list(row()) == [1, 2]",
        "large-answer": "def large(): return int(row()[1]) * 10**30",
        "large-test": "assert large() == 2 * 10**30",
    }
    parts = [Part(n, n.split("-")[1], s, 1, "", is_code=True) for n, s in cells.items()]
    marking = Examiner(parts, {})
    exec("def row(): return [1, 3]", marking.student)
    exec(f"def large(): return row().pop() * {factor}", marking.student)
    assert (not marking.test("large-test", ["row-test"]).error) == passes


@pytest.mark.parametrize("test", ["direct-test", "helper-test"])
@pytest.mark.parametrize("cell", [WRONG_GAP, "del gap"])
def test_the_model_never_sits_a_test_for_the_student(test, cell):
    assert examiner(cell).test(test, ["gap-test"]).error


def test_reusing_the_name_of_a_finished_answer_costs_nothing():
    marking = examiner()
    assert not marking.test("gap-test").error
    exec("for gap in range(3): pass", marking.student)
    assert not marking.test("move-test").error
