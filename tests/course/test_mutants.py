"""Each task's test, tried in this process on right and wrong answers."""

import ast
import copy
import inspect
import signal
import time
import tomllib
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pytest

from course import ROOT
from course.hand_out.assignment import HIDDEN, assignment_names, load_assignment
from course.run.examiner import Examiner, Verdict
from tests.course.mutants import mutants

COURSE = ROOT / "assignments"
HERE = Path(__file__).parent
HARMLESS = tomllib.loads((HERE / "harmless_mutants.toml").read_text("utf-8"))
ASSIGNMENTS = [load_assignment(COURSE, name) for name in assignment_names(COURSE)]


class Task:
    """A test, with the model solution in the student's place."""

    def __init__(self, assignment, test):
        self.assignment, self.name, self.student = assignment, test.name, {}
        parts = assignment.parts[: assignment.parts.index(test)]
        visible = replace(test, name="visible", source=test.source.split(HIDDEN)[0])
        self.examiner = Examiner([*parts, test, visible], self.student)
        for part in parts:
            if part.kind == "given" and not part.is_plot:
                self.examiner.give(part.name)
            elif part.kind == "answer":
                exec(part.source, self.student)
                cell = ast.parse(part.source).body
        self.functions = [node for node in cell if isinstance(node, ast.FunctionDef)]
        start = time.process_time()
        assert self.examiner.test(test.name) == Verdict()
        self.ample_seconds = 0.2 + 4 * (time.process_time() - start)

    def verdict(self, name, function, test, seconds=60):
        model, self.student[name] = self.student[name], function
        try:
            with cut_short(seconds):
                return self.examiner.test(test)
        except EndlessLoop:
            return Verdict(error="it never ends")
        finally:
            self.student[name] = model
            self.examiner.passed.clear()

    def calls(self, name):
        """Return the arguments with which the visible checks reach a function."""
        model, calls = self.student[name], []

        def spy(*arguments):
            bound = inspect.signature(model).bind(*arguments).arguments
            calls.append(copy.deepcopy(bound))
            return model(*arguments)

        assert self.verdict(name, spy, "visible") == Verdict()
        return calls


class EndlessLoop(BaseException):
    pass


@contextmanager
def cut_short(seconds):
    """End a mutant's loop after so much CPU time, and say so whoever caught that."""
    rang = []

    def ring(*_):
        rang.append(True)
        raise EndlessLoop

    previous = signal.signal(signal.SIGVTALRM, ring)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    if rang:
        raise EndlessLoop


@pytest.fixture(
    scope="module",
    params=[(a, test) for a in ASSIGNMENTS for test in a.of_kind("test")],
    ids=lambda pair: f"{pair[0].name}-{pair[1].name}",
)
def task(request):
    if not hasattr(signal, "setitimer"):
        pytest.skip("needs a timer that counts CPU time")
    return Task(*request.param)


def test_the_visible_checks_notice_any_argument_that_is_ignored(task):
    for function in task.functions:
        model, calls = task.student[function.name], task.calls(function.name)
        for key in calls[0]:
            for value in {repr(call[key]): call[key] for call in calls}.values():

                def deaf(*arguments, model=model, fixed={key: value}):  # noqa: B006
                    bound = inspect.signature(model).bind(*arguments).arguments
                    return model(**bound | copy.deepcopy(fixed))

                verdict = task.verdict(function.name, deaf, "visible")
                assert verdict.error, f"{function.name} may take {key} to be {value}"


def test_every_mutant_fails_with_a_hint_unless_it_is_harmless(task):
    harmless = HARMLESS.get(task.assignment.name, {}).get(task.name, [])
    survivors = []
    for function in task.functions:
        for description, source in mutants(function, task.calls(function.name)[0]):
            made = {}
            exec(source, task.student, made)
            seconds = 60 if description in harmless else task.ample_seconds
            verdict = task.verdict(
                function.name, made[function.name], task.name, seconds
            )
            assert verdict.hint or not verdict.hidden, description
            if not verdict.error:
                survivors.append(description)
    assert sorted(survivors) == sorted(harmless), "\n".join(survivors)
