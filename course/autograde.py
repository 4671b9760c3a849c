"""Run one submission, and award its automatic points.

Nothing that a student's code prints or raises is kept: that code has seen the
parameters of hidden tests. Failures are told in the fixed phrases below.
"""

import builtins
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from course.assignment import OWN_WORK, Assignment, Part
from course.kernel import Kernel, Outcome, new_kernel
from course.limits import Limits
from course.results import Note, Result
from course.submission import Step, Unusable, Work, read_submission

MOST_STOPPED_CELLS = 12


def autograde(assignment: Assignment, blank: Any, path: Path, limits: Limits) -> Result:
    try:
        work = Work(assignment, blank, read_submission(path, assignment.name))
    except Unusable as error:
        return Result(notes=[Note(*error.args)])
    result = Result(notes=work.notes(), answers=work.answers())
    tests = assignment.of_kind("test")
    result.failures = {test.name: "was not run" for test in tests}
    stopped = 0
    for step, outcome, hidden in _run(work.steps(), limits):
        if outcome.fault:
            stopped += 1
            status, cause = outcome.fault
            result.notes.append(Note(status, f"{step.label} {cause}"))
        elif not step.part and outcome.error not in (None, "NotImplementedError"):
            cause = f"{step.label} raised {_safe_name(outcome.error)}"
            result.notes.append(Note("error", cause))
        if step.part in tests:
            if outcome == Outcome():
                del result.failures[step.label]
            else:
                result.failures[step.label] = _failure(outcome, hidden)
    if stopped >= MOST_STOPPED_CELLS:
        result.notes.append(Note("abandoned", f"{stopped} cells had to be stopped"))
    result.points = {
        t.name: 0 if t.name in result.failures else t.points for t in tests
    }
    if not result.notes and not any(result.points.values()):
        result.notes.append(Note("no task passed", "the notebook ran to its end"))
    return result


def _run(steps: list[Step], limits: Limits) -> Iterator[tuple[Step, Outcome, bool]]:
    """Run each step; after a death, start again without the cells that were stopped."""
    waiting = list(steps)
    sound: list[Step] = []
    stopped = 0
    while waiting and stopped < MOST_STOPPED_CELLS:
        with new_kernel(limits) as kernel:
            replay = list(sound)
            while (replay or waiting) and stopped < MOST_STOPPED_CELLS:
                is_new = not replay
                step = (replay or waiting).pop(0)
                if step.part and step.part.kind == "test":
                    outcome, hidden = _test(kernel, step.part)
                else:
                    outcome, hidden = kernel.run(step.source), False
                    if step is steps[0] and step.part and outcome != Outcome():
                        # None of the student's code has run, so the fault is ours.
                        cause = outcome.fault.cause if outcome.fault else outcome.error
                        raise RuntimeError(f"the given cell {step.label}: {cause}")
                    if is_new and not outcome.fault:
                        sound.append(step)
                    elif not is_new and outcome.fault:
                        sound.remove(step)
                stopped += outcome.fault is not None
                if is_new or outcome.fault:
                    yield step, outcome, hidden
                if kernel.is_dead:
                    break


def _test(kernel: Kernel, test: Part) -> tuple[Outcome, bool]:
    """Return the outcome, and whether the hidden checks were reached."""
    visible, hidden = test.checks()
    # Defined afresh, in case the student has used the name for something else.
    guard = f"_ours = {{}}; exec({OWN_WORK!r}, _ours); own_work = _ours['own_work']\n"
    outcome = kernel.run(guard + visible)
    if outcome != Outcome():
        return outcome, False
    # In a copy of the namespace, their variables cannot overwrite the student's.
    return kernel.run(f"exec({hidden!r}, dict(globals()))"), True


def _failure(outcome: Outcome, hidden: bool) -> str:
    if outcome.fault:
        return outcome.fault.cause
    if outcome.error == "LibraryUsed":
        return "calls traffic_lib for what the task asks you to write"
    if outcome.error == "NotImplementedError":
        return "is not attempted, or needs a task that is not"
    how = "gives a wrong answer"
    if outcome.error != "AssertionError":
        how = f"raises {_safe_name(outcome.error)}"
    if hidden:
        return f"passes the visible checks, but {how} in another case"
    return f"{how} in the visible checks"


def _safe_name(error: str | None) -> str:
    kind = getattr(builtins, error or "", None)
    is_standard = isinstance(kind, type) and issubclass(kind, BaseException)
    return str(error) if is_standard else "an exception"
