"""An assignment's source notebook: its parts, their points and the rules it keeps."""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from course import ROOT, CourseError
from course.files import decode

OWN_WORK = (ROOT / "course" / "own_work.py").read_text("utf-8").strip()
# Instructors' sources may hold these earlier copies, whose place OWN_WORK takes.
EARLIER_OWN_WORK = "6f0bd13f41bab57bc9216a22", "b7c6edafd05c3b733a10dc6c"
UNSEEN = re.compile(r"\.|__pycache__")  # among supporting files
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
    is_code: bool = False
    is_task: bool = False  # nbgrader's task cell: a question, marked by hand

    @property
    def is_plot(self) -> bool:
        """Whether grading may skip it."""
        return self.kind == "given" and self.name.endswith("-plot")


@dataclass(frozen=True)
class Assignment:
    name: str
    path: Path
    parts: tuple[Part, ...]

    def of_kind(self, *kinds: Kind) -> list[Part]:
        return [part for part in self.parts if part.kind in kinds]

    def points(self, *kinds: Kind) -> float:
        return sum(part.points for part in self.of_kind(*kinds))

    @property
    def full(self) -> float:
        return self.points("test", "written")

    def title(self, name: str) -> str:
        """Return what a marked part is called, or the name itself if it is no part."""
        headings = {part.name: part.heading for part in self.parts if part.points}
        heading = headings.get(name, "")
        title = re.sub(r"\s*\([\d.]+ points?\)", "", heading) or name
        return title if [*headings.values()].count(heading) < 2 else f"{title} ({name})"

    def supporting_files(self) -> list[Path]:
        """Return the files that go with the notebook, relative to its folder."""
        folder = self.path.parent
        files = [p for p in folder.rglob("*") if p.is_file() and p != self.path]
        paths = sorted(file.relative_to(folder) for file in files)
        return [path for path in paths if not any(map(UNSEEN.match, path.parts))]


def assignment_names(course: Path) -> list[str]:
    found = (course / "source").glob("*/*.ipynb")
    return sorted(path.stem for path in found if path.stem == path.parent.name)


def load_assignment(course: Path, name: str) -> Assignment:
    names = assignment_names(course)
    if name not in names:
        choices = f"Choose from: {', '.join(names) or 'none'}."
        raise CourseError(f"There is no {name!r} in {course / 'source'}. {choices}")
    path = course / "source" / name / f"{name}.ipynb"
    try:
        notebook = json.loads(decode(path.read_bytes()))
        parts = _parts(notebook["cells"])
        kernel = notebook.get("metadata", {}).get("kernelspec", {})
    except (ValueError, KeyError, TypeError) as error:
        raise CourseError(f"{path} is not a readable notebook: {error}") from error
    if kernel.get("language", "python").lower() != "python":
        raise CourseError(f"{path} is in {kernel['language']}; only Python is graded.")
    names = [part.name for part in parts]
    for number, part in enumerate(parts, 1):
        repeated = names.count(part.name) > 1
        if fault := "another cell has the same ID" if repeated else _fault(part):
            raise CourseError(f"{path}, cell {number} ({part.name}): {fault}.")
    assignment = Assignment(name, path, tuple(parts))
    for file in assignment.supporting_files():
        if file.suffix == ".ipynb":
            advice = "Give it a folder of its own, or move it away."
            raise CourseError(f"{path.parent / file} is a second notebook. {advice}")
    return assignment


def _parts(cells: list[Any]) -> list[Part]:
    parts, heading = [], ""
    for number, cell in enumerate(cells, 1):
        source = "".join(cell["source"]).replace("\r\n", "\n")
        marks = cell["metadata"].get("nbgrader", {})
        is_code, is_task = cell["cell_type"] == "code", bool(marks.get("task"))
        if not is_code and (is_task or not marks.get("solution")):
            heading = [heading, *re.findall(r"^#{1,3} +(.+)", source, re.M)][-1]
        kind: Kind
        if is_task or marks.get("solution"):
            is_marked = is_task or marks.get("grade") or not is_code
            kind = "written" if is_marked else "answer"
        elif marks.get("grade"):
            kind = "test"
        else:
            kind = "given" if is_code else "text"
        if hashlib.sha256(source.strip().encode()).hexdigest()[:24] in EARLIER_OWN_WORK:
            source = OWN_WORK
        name = marks.get("grade_id") or cell.get("id") or f"cell-{number}"
        points = float(marks.get("points", 0))
        parts.append(Part(name, kind, source, points, heading, is_code, is_task))
    return parts


def _fault(part: Part) -> str | None:
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,64}", part.name):
        return "an ID is made of letters, digits, - and _"
    if part.kind in ("test", "written") and part.points <= 0:
        return "it needs points"
    if part.name == "own-work" and part.source.strip() != OWN_WORK:
        return "it must be a copy of course/own_work.py"
    if part.is_task and part.is_code:
        return "a task must be a Markdown cell"
    if part.kind == "test" and not part.is_code:
        return "a test must be a code cell"
    if part.is_code and re.search(r"^\s*#.*AUTOTEST", part.source, re.M):
        return "AUTOTEST lines are not expanded; write the checks out"
    return _misplaced_marker(part)


def _misplaced_marker(part: Part) -> str | None:
    """Find what would give a secret away."""
    for region, is_at_home, home in (
        ("SOLUTION", part.kind in ("answer", "written") and not part.is_task, "answer"),
        ("HIDDEN TESTS", part.kind == "test", "test"),
        ("MARK SCHEME", part.kind == "written", "part marked by hand"),
    ):
        pattern = "(begin|end)[ _-]*" + region.replace(" ", "[ _-]*").rstrip("S")
        found = re.findall(rf"^\W*{pattern}", part.source, re.I | re.M)
        if found and not is_at_home:
            return f"BEGIN {region} belongs in a cell that holds the {home}"
        pairs = part.source.count(f"BEGIN {region}")
        ends = part.source.count(f"END {region}")
        if is_at_home and (found != ["BEGIN", "END"] * pairs or ends != pairs):
            return f"it needs the lines BEGIN {region} and END {region}, in pairs"
    return None
