"""A row's total, and what keeps it from being final. Every command adds up here."""

from collections.abc import Iterator
from typing import NamedTuple

from course.hand_out.assignment import Assignment
from course.mark.sheet import WHOLE, Row
from course.results import Note, Status
from course.tables import format_number, parse_number

HOLDING = Status.WHOSE, Status.RECHECK, Status.NOT_GRADED


class Standing(NamedTuple):
    marks: dict[str, float]  # with 0 for each question that was not answered
    left: list[str]  # the parts that wait for the marker
    notes: list[Note]
    total: float | None
    final: float | None  # the total, if it is fit to be handed on


def standing(row: Row, assignment: Assignment) -> Standing:
    result, parts = row.result, [p.name for p in assignment.of_kind("test", "written")]
    # An answer that seems to be missing may be in the other work.
    answers = result.answers if row.is_read is None else {}
    blank = [question for question, text in answers.items() if not text]
    marks = dict.fromkeys(blank, 0.0) | row.marks
    was_run = result.answers or any(t.name in marks for t in assignment.of_kind("test"))
    # With nothing to run, an adjustment is the instructor's word that that is all.
    missing = [part for part in (parts if was_run else [WHOLE]) if part not in marks]
    total = None if missing or row.is_read is False else sum(marks.values())
    notes = [*result.receipt, *result.notes, *_notes(row)]
    left = [*missing] if was_run or result.has(Status.NO_NOTEBOOK) else []
    for question in (q for q in blank if marks[q] and not row.comments.get(q)):
        cause = f"{question} has a mark but no answer; clear it, or add a comment"
        notes.append(Note(Status.RECHECK, cause))
        left.append(question)
    if WHOLE not in left and (row.recheck or row.is_read is False):
        left.append(WHOLE)
    if WHOLE in missing and not result.has(Status.NOT_GRADED):
        notes.append(Note(Status.OK, "enter an adjustment, even 0, to give a total"))
    if not 0 <= (total or 0) <= assignment.full:
        notes.append(Note(Status.LOOK, "the total is below 0, or above full marks"))
    is_held = any(note.status in HOLDING for note in notes)
    return Standing(marks, left, notes, total, None if is_held else total)


def _notes(row: Row) -> Iterator[Note]:
    if row.lateness_found:
        yield Note(Status.LATE, f"late: {row.lateness_found}", is_told=True)
    if row.excused_in_lms:
        yield Note(Status.LOOK, "excused in the LMS")
    if row.result.version not in ("", row.version):
        yield Note(Status.NOT_GRADED, "grading was interrupted; grade this work again")
    if row.recheck:
        yield Note(Status.RECHECK, "look at the marks again, then clear recheck")
    if row.is_read is False:
        yield Note(Status.UNREAD, "read the other work, then say that it is read")
    for test, dispute in row.result.disputes.items():
        yield Note(Status.OK if test in row.marks else Status.DISPUTED, dispute.why)


def settle(row: Row, assignment: Assignment) -> list[str]:
    """Bring the automatic marks and the sums up to date, and list what that changes."""
    result, tests = row.result, [test.name for test in assignment.of_kind("test")]
    before = row.marks | {"the total": parse_number(row.cells.get("total", ""))}
    if result.key and result.version in ("", row.version):
        for test in (test for test in tests if test not in row.disputed):
            row.marks.pop(test, None)
            if test in result.points and test not in result.disputes:
                row.marks[test] = result.points[test]
        has_other_work = row.files_version or result.must_read or row.is_read is False
        row.is_read = bool(row.is_read) if has_other_work else None
    _, left, notes, total, _ = standing(row, assignment)
    details = [note.cause for note in notes]
    details += [f"{test} {failure}" for test, failure in result.failures.items()]
    details += [f"{q} is unanswered" for q, text in result.answers.items() if not text]
    automatic = [row.marks[test] for test in tests if test in row.marks]
    statuses = {note.status for note in notes} - {Status.OK}
    row.cells = row.cells | {
        "status": ", ".join(status for status in Status if status in statuses) or "ok",
        "total": format_number(total),
        "to mark": str(len(left)),
        "automatic": format_number(sum(automatic) if automatic else None),
        "details": " | ".join(details),
    }
    after = {k: format_number(n) for k, n in (row.marks | {"the total": total}).items()}
    return [
        f"{what} was {old:g}, and is now {after.get(what) or 'empty'}"
        for what, old in before.items()
        if old is not None and format_number(old) != after.get(what)
    ]
