"""Run one submission, and award its automatic points.

What a student's code prints or raises goes only to the marker: that code has seen the
parameters of hidden tests. The student gets the fixed phrases below, and the hints.
"""

import builtins
import platform
import re
from collections.abc import Iterator
from importlib.metadata import version
from itertools import takewhile

from course.files import Cell
from course.hand_out.assignment import Assignment, Part
from course.results import Dispute, Note, Result, Status
from course.run.examiner import Verdict
from course.run.kernel import Kernel, Limits, Outcome, new_kernel
from course.run.symbols import names_in
from course.take_in.notebook import Step, Work

Ran = list[tuple[Step, Outcome]]
MOST_STOPPED_CELLS = 12
UNDEFINED = "NameError", "NotImplementedError"


def autograde(
    assignment: Assignment, work: Work, limits: Limits
) -> tuple[Result, list[Cell]]:
    """Return the result, and the notebook as it ran."""
    ran = list(_run(assignment, _without_plots(work.steps()), limits))
    result = Result()
    causes = [cause for step, outcome in ran for cause in _mishaps(step, outcome, work)]
    if sum(bool(outcome.fault) for _, outcome in ran) >= MOST_STOPPED_CELLS:
        causes.append(f"the run was abandoned after {MOST_STOPPED_CELLS} stopped cells")
    result.notes = [Note(Status.LOOK, c, is_told=True) for c in dict.fromkeys(causes)]
    for test in assignment.of_kind("test"):
        tries = [o for s, o in ran if s.part is test] or [Outcome(fault="was not run")]
        first, last = tries[0], tries[-1]
        if is_better := _points(test, last) > _points(test, first):
            result.notes.append(Note(Status.OK, f"{test.name} needs cells below it"))
        outcome = last if is_better or first.error in UNDEFINED else first
        _score(result, test, outcome)
        if dispute := _dispute(test, outcome, ran, work):
            result.disputes[test.name] = dispute
    return result, [cell for pair in ran for cell in _cells(*pair)]


def _without_plots(steps: list[Step]) -> list[Step]:
    """Drop each given cell whose ID ends in -plot, unless its variables are used."""
    plots = [s for s in steps if s.part and s.part.is_plot]
    needed = {n for s in steps if not s.part for n in names_in(s.source).read}
    kept = []
    for step in reversed(steps):
        names = names_in(step.source)
        if step not in plots or names.bound & needed:
            kept.append(step)
            needed |= names.read - names.bound
    return kept[::-1]


def _run(
    assignment: Assignment, steps: list[Step], limits: Limits
) -> Iterator[tuple[Step, Outcome]]:
    """Run each step; after a death, start again without the cells that were stopped."""
    waiting, stopped = list(steps), 0
    sound: list[Step] = []
    failed: list[str] = []
    while waiting and stopped < MOST_STOPPED_CELLS:
        with new_kernel(assignment, limits) as kernel:
            replay, sound = sound, []
            while waiting and stopped < MOST_STOPPED_CELLS and not kernel.is_dead:
                is_new, step = not replay, (replay or waiting).pop(0)
                if step.part and step.part.kind == "test":
                    outcome = kernel.call("test", step.label, failed)
                    if _points(step.part, outcome) < step.part.points:
                        is_first = step.label not in failed
                        if is_first and _is_early(step, outcome, waiting):
                            waiting.append(step)
                        failed.append(step.label)
                elif not (outcome := _prepare(kernel, step, step is steps[0])).fault:
                    sound.append(step)
                stopped += bool(outcome.fault)
                if is_new or outcome.fault:
                    yield step, outcome
            sound += replay


def _prepare(kernel: Kernel, step: Step, is_first: bool) -> Outcome:
    """Run a cell. A given one that fails through no fault of theirs gives no zeros."""
    if not step.part:
        return kernel.run(step.source)
    outcome = kernel.call("examiner.give", step.label)
    cause, missing = outcome.fault or outcome.error, _not_found(outcome, step.source)
    if missing or (is_first and cause):
        raise RuntimeError(f"the given cell {step.label}: {cause} {missing or ''}")
    return outcome


def _is_early(test: Step, outcome: Outcome, later: list[Step]) -> bool:
    """Say if a failed test may rest on cells below it, which were run first at home."""
    theirs = [names_in(step.source) for step in later if not step.part]
    asked = names_in(test.source).read
    return not outcome.fault and any(
        outcome.error == "NameError" or asked & (names.bound - names.imported)
        for names in theirs
    )


def _mishaps(step: Step, outcome: Outcome, work: Work) -> Iterator[str]:
    survived = [name for name, _ in _errors(outcome) if name != "ModuleNotFoundError"]
    raised = outcome.error or next(iter(survived), None)
    if outcome.fault:
        yield f"{step.label} {outcome.fault}"
    elif not step.part and raised not in (None, "NotImplementedError"):
        yield f"{step.label} raised {_safe_name(raised)}"
    for module in _not_found(outcome, "\n".join(cell.source for cell in work.cells)):
        yield f"the module {module} is not installed for the marking"


def _errors(outcome: Outcome) -> list[tuple[str, str]]:
    """Return each exception's name and message, even if the cell ran on after it."""
    errors = [output for output in outcome.outputs if output["output_type"] == "error"]
    return [(error["ename"], error["evalue"]) for error in errors]


def _not_found(outcome: Outcome, code: str) -> list[str]:
    """Name only modules that the code imports: a message could hold anything."""
    said = [message for _, message in _errors(outcome)]
    said += [outcome.verdict.traceback] if outcome.verdict else []
    modules = re.findall(r"No module named '([\w.]{1,80})'", "\n".join(said))
    return [m for m in modules if re.search(rf"\b(import|from)\b.*\b{m}\b", code)]


def _points(test: Part, outcome: Outcome) -> float:
    if outcome.fault or outcome.error or not outcome.verdict:
        return 0
    credit = outcome.verdict.credit
    if credit is not None and not 0 <= credit <= test.points:
        fault = f"is not a partial credit from 0 to {test.points:g}"
        raise RuntimeError(f"the test {test.name} ends in a number that {fault}")
    return test.points if credit is None else credit


def _score(result: Result, test: Part, outcome: Outcome) -> None:
    result.points[test.name] = _points(test, outcome)
    if result.points[test.name] < test.points:
        verdict = outcome.verdict or Verdict(outcome.error or "Exception")
        result.failures[test.name] = outcome.fault or _failure(verdict)
        if verdict.hint and verdict.error not in ("LibraryUsed", "NotImplementedError"):
            result.hints[test.name] = [verdict.hint]


def _failure(verdict: Verdict) -> str:
    if not verdict.error:
        return "earns part of the points" if verdict.credit else "gives a wrong answer"
    if verdict.error == "LibraryUsed":
        return "calls traffic_lib for what the task asks you to write"
    if verdict.error == "NotImplementedError":
        return "is not attempted, or needs a task that is not"
    how = "gives a wrong answer"
    if verdict.error != "AssertionError":
        how = f"raises {_safe_name(verdict.error)}"
    if verdict.hidden:
        return f"passes the visible checks, but {how} in another case"
    return f"{how} in the visible checks"


def _dispute(test: Part, outcome: Outcome, ran: Ran, work: Work) -> Dispute | None:
    """Say why a failure may be the fault of our Python, and not of the student."""
    before = takewhile(lambda pair: pair[0].part is not test, ran)
    theirs = [(step, earlier) for step, earlier in before if not step.part]
    errors = [(step.label, *error) for step, old in theirs for error in _errors(old)]
    home = work.runs_at_home(test.name)
    verdict = outcome.verdict or Verdict(message=str(outcome.error))
    # A hidden case was never tried at home, and not every run is saved. But a module
    # may have the name there, and Python 3.12 allows more in an f-string.
    is_newer = outcome.error == "NameError" and any("f-string" in e[2] for e in errors)
    is_likely = False not in home and (verdict.lacks_name or is_newer)
    is_seen = True in home and not verdict.hidden and (outcome.fault or outcome.error)
    if not (is_seen or is_likely):
        return None
    causes = [f"{label} raised {name}: {said:.200}" for label, name, said in errors]
    causes.append(f"the check {outcome.fault or f'raised {verdict.message:.200}'}")
    there = "passed in the student's saved run" if True in home else "may pass at home"
    here = f"Python {platform.python_version()} and NumPy {version('numpy')}"
    why = f"{test.name} {there}. Here, with {here}, {'; '.join(causes)}"
    return Dispute(why, theirs[-1][0].source if theirs else "")


def _cells(step: Step, outcome: Outcome) -> list[Cell]:
    """Return a step as the marker sees it: a label, then the code with its output."""
    outputs = list(outcome.outputs)
    if outcome.verdict and outcome.error:
        lines = outcome.verdict.traceback[-20_000:].splitlines()
        error = {"ename": outcome.error, "evalue": "", "traceback": lines}
        outputs.append({"output_type": "error", **error})
    owner = f"The {step.part.kind} cell `{step.label}`" if step.part else None
    label = owner or f"**The student's {step.label}**"
    return [(f"{label} {outcome.fault}".strip(), None), (step.source, outputs)]


def _safe_name(error: str | None) -> str:
    kind = getattr(builtins, error or "", None)
    is_standard = isinstance(kind, type) and issubclass(kind, BaseException)
    return str(error) if is_standard else "an exception"
