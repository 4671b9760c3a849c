"""What the assignments tell a student who slips, and the person who marks."""

import ast
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

from course import ROOT
from course.assignment import assignment_names, load_assignment
from course.examiner import Examiner, Verdict

COURSE = ROOT / "assignments"
ASSIGNMENTS = {name: load_assignment(COURSE, name) for name in assignment_names(COURSE)}
TASKS = [(name, t.name) for name, a in ASSIGNMENTS.items() for t in a.of_kind("test")]
SLIPS = tomllib.loads(Path(__file__).with_name("slips.toml").read_text("utf-8"))

# Right answers that lean on the library, as changes to the model.
HELPED = [
    ("ps2", "matrix", 'f"{row:0{length}b}" -> traffic_lib.configurations(length)[row]'),
    ("ps2", "matrix", "next_law( -> traffic_lib.core.successors("),
    (
        "ps3",
        "product-state",
        "int(word[i : i + v_max], 2) -> "
        "int(traffic_lib.core.windows(word, v_max - 1)[i], 2)",
    ),
    (
        "ps3",
        "avoidance",
        "transfer(lambda w, r: 0 if word in w else weight(w, r), rate, v_max) -> "
        "traffic_lib.core.transfer_matrix({w: (word not in w) * weight(w, rate) "
        "for w in traffic_lib.configurations(v_max + 1)})",
    ),
    ("ps4", "reader", "v_max + 1 -> len(traffic_lib.eden.forbidden_words(v_max)) + 1"),
    ("ps5", "site-matrix", "free * -> traffic_lib.core.p_free(window, a) *"),
    ("ps5", "site-matrix", "jam * -> traffic_lib.core.p_jam(window, b) *"),
    (
        "ps5",
        "number-law",
        "/= abs(vectors).max() -> = traffic_lib.core.rescaled(vectors)",
    ),
    (
        "ps6",
        "coexistence",
        "free_stream(alphas)[2] -> traffic_lib.phases.free_current(Road(3, alphas, 1))",
    ),
]


def changed(source, change):
    """Return an answer after a change, which is written as in slips.toml."""
    if " -> " in change:
        new = source.replace(*change.split(" -> "), 1)
    else:
        function, statement = change.split(": ", 1)
        new = re.sub(rf"def {function}\(.*", rf"\g<0>\n    {statement}", source)
    assert new != source, f"{change} changes nothing"
    return new


class Desk:
    """The model solution, run as a student's up to one cell."""

    def __init__(self, assignment, cell):
        parts = ASSIGNMENTS[assignment].parts
        parts = parts[: [part.name for part in parts].index(cell) + 1]
        self.cell, self.names = parts[-1], {}
        self.examiner = Examiner(parts, self.names)
        for part in parts:
            if part.kind == "given" and not part.is_plot:
                self.examiner.give(part.name)
            elif part.kind == "answer":
                exec(part.source, self.names)
                self.answer = part.source

    def verdict(self, change):
        exec(changed(self.answer, change), self.names)
        return self.examiner.test(self.cell.name)

    def spoilt(self, spoil):
        """Yield each function's verdict, when what it returns is spoilt."""
        for name in [node.name for node in ast.parse(self.answer).body]:
            model = self.names[name]
            self.names[name] = lambda *arguments, f=model: spoil(f(*arguments))
            yield self.examiner.test(self.cell.name)
            self.names[name] = model


@pytest.mark.parametrize(("assignment", "task"), TASKS)
def test_each_slip_gets_its_hint(assignment, task):
    desk = Desk(assignment, task)
    for hint, slips in SLIPS[assignment][task].items():
        for slip in slips:
            verdict = desk.verdict(slip)
            assert verdict.error, slip
            assert verdict.hint.startswith(hint) if hint else not verdict.hint, slip


@pytest.mark.parametrize(("assignment", "task"), TASKS)
def test_a_missing_return_gets_no_hint_about_values(assignment, task):
    for verdict in Desk(assignment, task).spoilt(lambda result: None):
        assert verdict.error and verdict.hint in ("", "Return a list.")


@pytest.mark.parametrize(
    ("assignment", "task"),
    [task for task in TASKS if task[1] != "ring-list"],  # its length is the answer
)
def test_a_result_one_entry_short_gets_no_hint_about_values(assignment, task):
    def shortened(result):
        return result[:-1] if isinstance(result, list | tuple | np.ndarray) else result

    for verdict in Desk(assignment, task).spoilt(shortened):
        assert not verdict.hint or "shape" in verdict.hint


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
@pytest.mark.parametrize(
    ("got", "wanted", "ending"),
    [
        ([1, 3], [1, 2], "but got [1, 3]. The hint."),
        ([1], [1, 2], "but got [1]. The shape is wrong."),
        ([1, 1], 1, "but got [1, 1]. The shape is wrong."),
        (None, 1, "but got None."),
    ],
)
def test_the_notebook_gives_a_hint_only_for_wrong_values(
    assignment, got, wanted, ending
):
    expect = Desk(assignment, "imports").names["expect"]
    with pytest.raises(AssertionError, match=re.escape(ending) + "$"):
        expect(got, wanted, "The hint.")


@pytest.mark.parametrize(("assignment", "task", "change"), HELPED)
def test_a_helper_costs_nothing_in_its_task_or_a_later_one(assignment, task, change):
    desk = Desk(assignment, task)
    assert desk.verdict(change) == Verdict()
    tasks = [name for owner, name in TASKS if owner == assignment]
    for later in tasks[tasks.index(task) + 1 :]:
        other = Desk(assignment, later)
        exec(changed(desk.answer, change), other.names)
        assert other.examiner.test(later) == Verdict(), later


@pytest.mark.parametrize(
    ("assignment", "task", "change"),
    [
        ("ps2", "next-law", "next_law: traffic_lib.core.successors(word, alpha, beta)"),
        ("ps3", "windows", "free_window: traffic_lib.core.p_free(window, alpha)"),
        ("ps3", "transfer-matrix", "transfer: traffic_lib.core.transfer_matrix({})"),
        ("ps4", "ring-list", "ring_gardens: traffic_lib.eden.forbidden_words(v_max)"),
        ("ps6", "free", "free_stream: traffic_lib.phases.free_current(0.5)"),
    ],
)
def test_one_tasks_helper_is_refused_where_it_is_the_answer(assignment, task, change):
    assert Desk(assignment, task).verdict(change).error == "LibraryUsed"


@pytest.mark.parametrize("assignment", ASSIGNMENTS.values(), ids=ASSIGNMENTS)
def test_the_opening_names_what_the_checks_allow(assignment):
    allowed = {"Road", "configurations", "windows"}
    for test in assignment.of_kind("test"):
        # One list, so that no hidden check refuses what the visible ones let pass.
        (names,) = set(re.findall(r"own_work\((.*)\)", test.source))
        allowed |= set(re.findall(r"\w+", names))
    (sentence,) = re.findall(r"may use only (.*?)\. ", assignment.parts[0].source)
    assert set(re.findall(r"(\w+)`", sentence)) == allowed
