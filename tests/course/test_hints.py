"""What the assignments tell a student who slips, and the person who marks."""

import ast
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

from course import ROOT
from course.assignment import assignment_names, load_assignment
from course.examiner import Examiner

COURSE = ROOT / "assignments"
ASSIGNMENTS = {name: load_assignment(COURSE, name) for name in assignment_names(COURSE)}
TASKS = [(name, t.name) for name, a in ASSIGNMENTS.items() for t in a.of_kind("test")]
SLIPS = tomllib.loads(Path(__file__).with_name("slips.toml").read_text("utf-8"))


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
        """Test the last answer after a change, written as in slips.toml."""
        if " -> " in change:
            source = self.answer.replace(*change.split(" -> "), 1)
        else:
            function, statement = change.split(": ", 1)
            source = re.sub(
                rf"def {function}\(.*", rf"\g<0>\n    {statement}", self.answer
            )
        assert source != self.answer, f"{change} changes nothing"
        exec(source, self.names)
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
