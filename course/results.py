"""What grading found for one student, kept so that it need not be found again."""

import json
from dataclasses import dataclass, field, fields
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from course import CourseError
from course.files import write

FORMAT = 1
NO_NOTEBOOK = "none"  # as a version


class Status(StrEnum):
    """There is one for each thing that the instructor may have to do."""

    WHOSE = "whose work"
    UNREAD = "unread work"
    DISPUTED = "disputed check"
    RECHECK = "recheck"
    NO_NOTEBOOK = "no notebook"
    NOT_GRADED = "not graded"
    LATE = "late"
    ABSENT = "nothing handed in"
    LOOK = "see details"
    OK = "ok"


class Note(NamedTuple):
    status: Status
    cause: str
    is_told: bool = False  # whether the student's feedback has it too


class Dispute(NamedTuple):
    """A check that fails here, but passed for the student or may have."""

    why: str
    code: str


@dataclass
class Result:
    """The points are empty if nothing could be run; the notes then say why."""

    key: str = ""  # a fingerprint of all that the run depends on
    version: str = ""  # of the notebook
    student: str = ""  # the first version knew a row by this name
    notes: list[Note] = field(default_factory=list)  # on the run
    receipt: list[Note] = field(default_factory=list)  # on the handing in
    points: dict[str, float] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    hints: dict[str, list[str]] = field(default_factory=dict)  # for failed tests
    disputes: dict[str, Dispute] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)  # "" if left unanswered
    other: str = ""  # what was written outside the answer cells, in Markdown
    must_read: bool = False  # whether that might hold an answer
    edited_questions: list[str] = field(default_factory=list)

    def has(self, status: Status) -> bool:
        return any(note.status is status for note in self.receipt + self.notes)


def save_result(path: Path, result: Result) -> None:
    write(path, json.dumps({"format": FORMAT, **vars(result)}, indent=1) + "\n")


def load_result(path: Path) -> Result:
    """Return an empty result for a missing or damaged file: grading makes it again."""
    try:
        stored = json.loads(path.read_bytes())
        check_format(path, int(stored["format"]))
        names = {field.name for field in fields(Result)} & stored.keys()
        result = Result(**{name: stored[name] for name in names})
        result.notes = [_note(*note) for note in result.notes]
        result.receipt = [_note(*note) for note in result.receipt]
        result.disputes = {name: Dispute(*d) for name, d in result.disputes.items()}
    except (OSError, ValueError, KeyError, TypeError):
        return Result()
    return result


def _note(status: str, cause: str, is_told: bool | None = None) -> Note:
    if is_told is not None:
        return Note(Status(status), cause, is_told)
    # Earlier versions stored pairs, with a status for each kind of mishap.
    kept = {"": Status.OK, "not graded": Status.NOT_GRADED}.get(status, Status.LOOK)
    return Note(kept, f"{status}: {cause}" if status else cause, bool(status))


def check_format(path: Path, found: int) -> None:
    if found > FORMAT:
        raise CourseError(f"{path} is in format {found}, for a newer version of this.")
