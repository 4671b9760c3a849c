"""An assignment's source notebook: its parts, their points and the rules it keeps."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from course import CourseError
from course.files import decode

OWN_WORK = Path(__file__).with_name("own_work.py").read_text("utf-8").strip()
RUBRIC = "BEGIN MARK SCHEME"
HIDDEN = "BEGIN HIDDEN TESTS"
END_HIDDEN = "END HIDDEN TESTS"

Kind = Literal["text", "given", "answer", "test", "written"]


@dataclass(frozen=True)
class Part:
    """One cell of the source notebook."""

    name: str
    kind: Kind
    source: str
    points: float
    heading: str

    def checks(self) -> tuple[str, str]:
        """Return a test's visible checks, and the hidden ones that follow them."""
        lines = self.source.split("\n")
        start = next(i for i, line in enumerate(lines) if HIDDEN in line)
        return "\n".join(lines[:start]), "\n".join(lines[start:])


@dataclass(frozen=True)
class Assignment:
    name: str
    path: Path
    parts: tuple[Part, ...]

    def of_kind(self, *kinds: Kind) -> list[Part]:
        return [part for part in self.parts if part.kind in kinds]

    def points(self, *kinds: Kind) -> float:
        return sum(part.points for part in self.of_kind(*kinds))


def assignment_names(course: Path) -> list[str]:
    found = (course / "source").glob("*/*.ipynb")
    return sorted(path.stem for path in found if path.stem == path.parent.name)


def load_assignment(course: Path, name: str) -> Assignment:
    names = assignment_names(course)
    if name not in names:
        raise CourseError(
            f"There is no assignment {name!r} in {course / 'source'}. "
            f"Choose from: {', '.join(names) or 'none'}."
        )
    path = course / "source" / name / f"{name}.ipynb"
    try:
        parts = _parts(json.loads(decode(path.read_bytes()))["cells"])
    except (ValueError, KeyError, TypeError) as error:
        raise CourseError(f"{path} is not a readable notebook: {error}") from error
    names = [part.name for part in parts]
    for number, part in enumerate(parts, 1):
        repeated = names.count(part.name) > 1
        if fault := "another cell has the same ID" if repeated else _fault(part):
            raise CourseError(f"{path}, cell {number} ({part.name}): {fault}.")
    return Assignment(name, path, tuple(parts))


def _parts(cells: list[Any]) -> list[Part]:
    parts, heading = [], ""
    for number, cell in enumerate(cells, 1):
        source = "".join(cell["source"]).replace("\r\n", "\n")
        marks = cell["metadata"].get("nbgrader", {})
        kind: Kind
        if marks.get("solution"):
            is_marked = marks.get("grade") or cell["cell_type"] != "code"
            kind = "written" if is_marked else "answer"
        elif cell["cell_type"] == "code":
            kind = "test" if marks.get("grade") else "given"
        else:
            kind = "text"
            heading = [heading, *re.findall(r"^#{1,3} +(.+)", source, re.M)][-1]
        if kind == "written" and cell["cell_type"] != "markdown":
            raise ValueError(f"cell {number} is marked by hand, so must be Markdown")
        name = marks.get("grade_id") or cell.get("id") or f"cell-{number}"
        parts.append(Part(name, kind, source, float(marks.get("points", 0)), heading))
    return parts


def _fault(part: Part) -> str | None:
    """Say what is wrong with a cell, above all if it would give a secret away."""
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,64}", part.name):
        return "an ID is made of letters, digits, - and _"
    if part.kind in ("test", "written") and part.points <= 0:
        return "it needs points"
    if part.name == "own-work" and part.source.strip() != OWN_WORK:
        return "it must be a copy of course/own_work.py"
    for kind, region in (
        ("answer", "SOLUTION"),
        ("test", "HIDDEN TESTS"),
        ("written", "MARK SCHEME"),
    ):
        pattern = "(begin|end)[ _-]*" + region.replace(" ", "[ _-]*").rstrip("S")
        found = re.findall(rf"^\W*{pattern}", part.source, re.I | re.M)
        pairs = part.source.count(f"BEGIN {region}")
        if part.kind != kind and found:
            return f"BEGIN {region} belongs in a cell of the kind {kind!r}"
        if part.kind == kind and (not pairs or found != ["BEGIN", "END"] * pairs):
            return f"it needs the lines BEGIN {region} and END {region}, in pairs"
    if part.kind == "test":
        hidden = part.checks()[1].strip().split("\n")
        if part.source.count(HIDDEN) > 1 or END_HIDDEN not in hidden[-1]:
            return "the hidden tests must come last, in one block"
    return None
