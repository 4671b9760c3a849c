"""What grading found for one student, kept so that it need not be found again."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import NamedTuple

from course import CourseError
from course.files import write_text

FORMAT = 1


class Note(NamedTuple):
    """Something out of the ordinary: a word for the status column, and its cause."""

    status: str
    cause: str


@dataclass
class Result:
    """The points are empty if nothing could be run; the notes then say why."""

    key: str = ""  # a fingerprint of all that the result depends on
    notes: list[Note] = field(default_factory=list)
    points: dict[str, float] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)  # "" if left unanswered
    student: str = ""


def save_result(path: Path, result: Result) -> None:
    write_text(path, json.dumps({"format": FORMAT, **asdict(result)}, indent=1) + "\n")


def load_result(path: Path) -> Result | None:
    """Return None for a missing or damaged file: grading makes it again."""
    try:
        stored = json.loads(path.read_bytes())
        check_format(path, int(stored["format"]), FORMAT)
        notes = [Note(*note) for note in stored["notes"]]
        points, failures, answers = (
            dict(stored[name]) for name in ("points", "failures", "answers")
        )
        return Result(
            stored["key"], notes, points, failures, answers, stored["student"]
        )
    except (OSError, ValueError, KeyError, TypeError):
        return None


def check_format(path: Path, found: int, known: int) -> None:
    if found > known:
        raise CourseError(
            f"{path} is in format {found}, and this version reads formats up to "
            f"{known}. Use a newer version of the course."
        )
