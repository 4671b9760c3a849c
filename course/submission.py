"""Reading a submitted notebook, and setting its work among the original cells."""

import json
import re
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, NamedTuple

from course.assignment import Assignment, Part
from course.files import decode
from course.release import STAMP
from course.results import Note

LARGEST_MB = 100
PLACEHOLDER = "YOUR ANSWER HERE"


class Unusable(Exception):
    """Its arguments are the status and the cause."""


class Cell(NamedTuple):
    name: str
    is_code: bool
    source: str


class Step(NamedTuple):
    """Code to run: one of our parts, or the student's if `part` is None."""

    label: str
    source: str
    part: Part | None = None


def read_submission(path: Path, assignment: str) -> list[Cell]:
    """Read leniently: outputs and most metadata play no part, so may be anything."""
    try:
        if not path.is_file() or path.stat().st_size > LARGEST_MB * 10**6:
            raise Unusable("corrupt notebook", f"not a file of under {LARGEST_MB} MB")
        data = path.read_bytes()
        try:
            text = decode(data)
        except UnicodeDecodeError:
            text = data.decode("utf-8", "replace")
        notebook = json.loads(text, strict=False)
        cells = [_cell(cell) for cell in notebook["cells"]]
        title = notebook.get("metadata", {}).get(STAMP, {}).get("assignment")
    except OSError as error:
        raise Unusable("corrupt notebook", f"unreadable ({error.strerror})") from error
    except json.JSONDecodeError as error:
        cause = f"not valid JSON at line {error.lineno}" if data else "an empty file"
        raise Unusable("corrupt notebook", cause) from error
    except (KeyError, TypeError, AttributeError, ValueError, RecursionError) as error:
        raise Unusable("corrupt notebook", "its cells cannot be read") from error
    if title not in (None, assignment):
        raise Unusable("wrong notebook", f"this is {title!s:.30}, not {assignment}")
    return cells


def _cell(cell: Any) -> Cell:
    marks = (cell.get("metadata") or {}).get("nbgrader") or {}
    source = "".join(cell["source"]).encode("utf-8", "replace").decode()
    source = re.sub(r"\r\n?", "\n", source).rstrip()
    # Pasted pictures go into the text, so that an answer is a single string.
    for name, formats in (cell.get("attachments") or {}).items():
        for mime, data in formats.items():
            address = f"data:{mime};base64,{''.join(''.join(data).split())}"
            source = source.replace(f"attachment:{name}", address)
    name = str(marks.get("grade_id") or cell.get("id") or "")
    return Cell(name, cell["cell_type"] == "code", source)


class Work:
    """A submission compared with the blank notebook that was handed out."""

    def __init__(self, assignment: Assignment, blank: Any, cells: list[Cell]) -> None:
        self.parts = {part.name: part for part in assignment.parts}
        self.blank = {cell.name: cell for cell in map(_cell, blank["cells"])}
        # Where the metadata has been lost, an unchanged cell is known by its text.
        sources = [cell.source for cell in self.blank.values()]
        known = {
            cell.source: name
            for name, cell in self.blank.items()
            if sources.count(cell.source) == 1 and cell.source != PLACEHOLDER
        }
        self.cells = [
            c if c.name in self.parts else c._replace(name=known.get(c.source, ""))
            for c in cells
        ]

    def steps(self) -> list[Step]:
        """Return the student's code in its own order, with our cells as we wrote them.

        A cell of ours that was moved or deleted goes back between its neighbours:
        given code before the student's cells there, and a test after them.
        """
        names = list(self.parts)
        theirs = [cell.name for cell in self.cells]
        steps = []
        matcher = SequenceMatcher(None, names, theirs, autojunk=False)
        for tag, start, stop, first, last in matcher.get_opcodes():
            if tag == "equal":
                for name, index in zip(
                    names[start:stop], range(first, last), strict=True
                ):
                    steps += self._theirs(index) + self._ours([name], "given", "test")
            else:
                steps += self._ours(names[start:stop], "given")
                for index in range(first, last):
                    steps += self._theirs(index)
                steps += self._ours(names[start:stop], "test")
        return steps

    def _ours(self, names: list[str], *kinds: str) -> list[Step]:
        parts = (self.parts[name] for name in names)
        return [Step(p.name, p.source, p) for p in parts if p.kind in kinds]

    def _theirs(self, index: int) -> list[Step]:
        cell = self.cells[index]
        part = self.parts.get(cell.name)
        if not (cell.is_code and cell.source) or (part and part.kind == "test"):
            return []
        if part and not self._is_changed(cell):
            # A spare blank copy must not replace the answer.
            spare = any(map(self._is_changed, self._versions(cell.name)))
            if part.kind != "answer" or spare:
                return []
        return [Step(f"cell {index + 1}", cell.source)]

    def _versions(self, name: str) -> list[Cell]:
        return [cell for cell in self.cells if cell.name == name]

    def _is_changed(self, cell: Cell) -> bool:
        return cell.source.split() != self.blank[cell.name].source.split()

    def answers(self) -> dict[str, str]:
        """Return each written answer, with whatever was added under its question."""
        following = dict(zip(self.parts, list(self.parts)[1:], strict=False))
        found: dict[str, list[str]] = {
            name: [] for name, part in self.parts.items() if part.kind == "written"
        }
        current = None
        for cell in self.cells:
            if cell.name:
                current = cell.name if cell.name in found else following.get(cell.name)
                if cell.name not in found:
                    continue
            text = cell.source.replace(PLACEHOLDER, "").strip()
            if current in found and text and text not in found[current]:
                found[current].append(f"```\n{text}\n```" if cell.is_code else text)
        return {name: "\n\n".join(texts) for name, texts in found.items()}

    def notes(self) -> list[Note]:
        found: dict[tuple[str, str], list[str]] = {}
        for name, part in self.parts.items():
            versions = self._versions(name)
            is_answer = part.kind in ("answer", "written")
            if part.kind == "text":
                continue
            if is_answer and not versions:
                note = "deleted cell", "the answer cell is missing: {}"
            elif is_answer and len(set(filter(self._is_changed, versions))) > 1:
                note = "copied cell", "differing copies of {} were all used, in order"
            elif part.kind == "answer" and not any(c.is_code for c in versions):
                note = "edited cell", "no longer a code cell, so not run: {}"
            elif not is_answer and (
                not versions or any(map(self._is_changed, versions))
            ):
                note = "edited cell", "the original was used for {}"
            else:
                continue
            found.setdefault(note, []).append(name)
        notes = [Note(s, c.format(", ".join(n))) for (s, c), n in found.items()]
        if not any(self._is_changed(c) if c.name else c.source for c in self.cells):
            notes.append(Note("blank", "nothing was added to the notebook"))
        return notes
