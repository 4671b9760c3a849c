"""Reading a submitted notebook, and setting its work among the original cells."""

import ast
import json
import re
import warnings
from collections import defaultdict
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, NamedTuple

from course.files import decode
from course.hand_out.assignment import Assignment, Part
from course.hand_out.release import STAMP, student_version
from course.results import Note, Status

LARGEST_MB = 100
PLACEHOLDER = "YOUR ANSWER HERE"
# Where code can hold prose: a run of comments, or a string.
REMARK = re.compile(
    r"""#.*(?:\n\s*#.*)*|"{3}[\s\S]*?"{3}|'{3}[\s\S]*?'{3}|".*?"|'.*?'"""
)
PHRASE, SENTENCE = 3, 12  # so many words in code may be more than a note to oneself
MISSHAPEN = KeyError, TypeError, AttributeError, ValueError, RecursionError


class Unusable(Exception):
    """There is no notebook to run; the message says why."""


class Cell(NamedTuple):
    name: str
    is_code: bool
    source: str
    is_as_issued: bool = False  # even if by an earlier edition of the handout
    pictures: str = ""  # those among its outputs, in Markdown
    ran_well: bool | None = None  # in the run that the student saved, if any


class Step(NamedTuple):
    """Code to run: one of our parts, or the student's if `part` is None."""

    label: str
    source: str
    part: Part | None = None


def issued_for(path: Path) -> str:
    """Return the assignment whose handout this was, or nothing if it does not say."""
    with suppress(Unusable):
        return _load(path, with_cells=False)[0]
    return ""


def _load(path: Path, with_cells: bool = True) -> tuple[str, list[Cell]]:
    """Read leniently: outputs and most metadata may be anything."""
    try:
        if not path.is_file() or path.stat().st_size > LARGEST_MB * 10**6:
            raise Unusable(f"the notebook is not a file of under {LARGEST_MB} MB")
        data = path.read_bytes()
        notebook = json.loads(decode(data, "replace"), strict=False)
        title = notebook.get("metadata", {}).get(STAMP, {}).get("assignment")
        cells = notebook["cells"] if with_cells else []
        return str(title or ""), [_cell(cell) for cell in cells]
    except OSError as error:
        raise Unusable(f"the notebook is unreadable ({error.strerror})") from error
    except json.JSONDecodeError as error:
        cause = f"not valid JSON at line {error.lineno}" if data else "an empty file"
        raise Unusable(f"the notebook is {cause}") from error
    except MISSHAPEN as error:
        raise Unusable("the notebook's cells cannot be read") from error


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
    is_code, is_as_issued = cell["cell_type"] == "code", _fits_checksum(cell, source)
    return Cell(name, is_code, source, is_as_issued, _pictures(cell), _ran_well(cell))


def _ran_well(cell: Any) -> bool | None:
    with suppress(*MISSHAPEN):
        kinds = {output["output_type"] for output in cell["outputs"]}
        is_silent = "print(" not in "".join(cell["source"])
        if kinds or (is_silent and cell["execution_count"]):
            return "error" not in kinds
    return None


def _pictures(cell: Any) -> str:
    """A scan that a cell displays is lost on running it again, without its file."""
    found = ""
    with suppress(*MISSHAPEN):
        for output in cell["outputs"]:
            for mime in filter(output.get("data", {}).get, ["image/jpeg", "image/png"]):
                data = re.sub(r"[^\w+/=]", "", "".join(output["data"][mime]))
                found += f"\n\n![](data:{mime};base64,{data})"
    return found


def _fits_checksum(cell: Any, source: str) -> bool:
    from nbformat import from_dict
    from nbgrader.utils import compute_checksum

    with suppress(*MISSHAPEN):
        issued = cell["metadata"]["nbgrader"]["checksum"]
        # A handout's blank last lines are dropped after its checksums are taken.
        versions = (from_dict(cell | {"source": source + "\n" * n}) for n in range(3))
        return any(compute_checksum(version) == issued for version in versions)
    return False


def fenced(text: str, language: str = "") -> str:
    """Return Markdown that shows the text as it is."""
    fence = "`" * (3 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}{language}\n{text}\n{fence}"


def _is_python(code: str) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse(re.sub(r"(?m)^(\s*)[%!].*", r"\1pass", code))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True


class Work:
    """A submission compared with the blank notebook that was handed out."""

    def __init__(self, assignment: Assignment, path: Path) -> None:
        title, cells = _load(path)
        if title not in ("", assignment.name):
            raise Unusable(f"the notebook is for {title:.30}, not {assignment.name}")
        blank = student_version(assignment)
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
                for index, name in enumerate(names[start:stop], first):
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
            if part.kind not in ("answer", "written") or spare:
                return []
        return [Step(f"cell {index + 1}", cell.source)]

    def _versions(self, name: str) -> list[Cell]:
        return [cell for cell in self.cells if cell.name == name]

    def _is_changed(self, cell: Cell) -> bool:
        if cell.is_as_issued:
            return False
        blank = self.blank[cell.name].source if cell.name else ""
        return cell.source.split() != blank.split()

    def runs_at_home(self, test: str) -> set[bool | None]:
        """Say how a check did in the saved run, if no line had been removed from it."""
        issued, versions = self.blank[test].source.split("\n"), self._versions(test)
        cut = [c for c in versions if not set(issued) <= set(c.source.split("\n"))]
        return {c.ran_well for c in versions if c.is_as_issued or c not in cut}

    def is_blank(self) -> bool:
        return not any(map(self._is_changed, self.cells))

    def attempted(self) -> int:
        """Count the answer cells that were filled in, or replaced by other cells."""
        present = {cell.name for cell in self.cells} - {""}
        untouched = present - {cell.name for cell in self.cells if self._added(cell)}
        answers = {n for n, p in self.parts.items() if p.kind in ("answer", "written")}
        return len(answers - untouched) if present else 0

    def _added(self, cell: Cell) -> str:
        """Return the lines of a cell that the handout does not have."""
        if not self._is_changed(cell):
            return ""
        blank = self.blank[cell.name].source if cell.name else ""
        issued = {" ".join(line.split()) for line in blank.split("\n")} - {""}
        lines = cell.source.split("\n")
        kept = [line for line in lines if " ".join(line.split()) not in issued]
        return "\n".join(kept).replace(PLACEHOLDER, "").strip("\n").rstrip()

    def _writing(self) -> list[tuple[str, int, Cell, str]]:
        """List each addition: its question if any, its cell, and its text."""
        written = {name for name, part in self.parts.items() if part.kind == "written"}
        following = dict(zip(self.parts, list(self.parts)[1:], strict=False))
        found, question = [], ""
        for number, cell in enumerate(self.cells, 1):
            kind = self.parts[cell.name].kind if cell.name else ""
            if kind:
                name = cell.name if kind == "written" else following.get(cell.name, "")
                question = name if name in written else ""
            text = self._added(cell)
            if text and kind == "written" and cell.is_code:
                text = cell.source
            if text:
                is_for_task = kind in ("answer", "test")
                found.append(("" if is_for_task else question, number, cell, text))
        return found

    def answers(self) -> dict[str, str]:
        """Return each written answer, with whatever was added under its question."""
        found: dict[str, dict[str, None]] = {
            name: {} for name, part in self.parts.items() if part.kind == "written"
        }
        for question, _, cell, text in self._writing():
            if question:
                shown = fenced(text, "python") + cell.pictures if cell.is_code else text
                found[question][shown] = None
        # The work for a task cell may be anywhere, so it is never called missing.
        return {
            name: "\n\n".join(texts)
            for name, texts in found.items()
            if texts or not self.parts[name].is_task
        }

    def edited_questions(self) -> list[str]:
        """Name the answers of which some part was typed into a cell of ours."""
        writing = self._writing()
        return [q for q, _, cell, _ in writing if q and cell.name not in ("", q)]

    def other(self) -> tuple[str, bool]:
        """Return the writing under no question, and whether it might hold an answer."""
        is_answer_missing = "" in self.answers().values()
        texts, must_read = [], False
        for question, number, cell, text in self._writing():
            if question:
                continue
            if not cell.is_code:
                must_read = True
            elif cell.name and self.parts[cell.name].kind == "answer":
                # A remark within a function is about the function, unless it is long.
                remarks = _remarks(cell, text, PHRASE, indented=SENTENCE)
                must_read |= bool(remarks) and is_answer_missing
                text = fenced("\n".join(remarks), "python") if remarks else ""
            else:
                fewest = PHRASE if is_answer_missing else SENTENCE
                pictures = cell.pictures if is_answer_missing else ""
                must_read |= bool(pictures or _remarks(cell, text, fewest, fewest))
                text = fenced(text, "python") + pictures
            if text:
                texts.append(f"*Cell {number}:*\n\n{text}")
        return "\n\n".join(texts), must_read

    def notes(self) -> list[Note]:
        found = defaultdict(list)
        for name, part in self.parts.items():
            if mishap := self._mishap(part, self._versions(name)):
                found[mishap].append(name)
        causes = [f"{mishap}: {', '.join(names)}" for mishap, names in found.items()]
        if self.is_blank():
            causes.append("nothing was added to the notebook")
        return [Note(Status.LOOK, cause, is_told=True) for cause in causes]

    def _mishap(self, part: Part, versions: list[Cell]) -> str:
        changed = set(filter(self._is_changed, versions))
        if part.kind in ("given", "test"):
            is_altered = changed or not (versions or part.is_plot)
            return "an altered cell was restored" if is_altered else ""
        if part.kind != "text" and not versions:
            return "an answer cell is missing"
        if part.kind != "text" and len({cell.source for cell in changed}) > 1:
            return "differing copies of an answer were all used, in order"
        if part.kind == "answer" and not any(cell.is_code for cell in versions):
            return "an answer is no longer a code cell, so was not run"
        return ""


def _remarks(cell: Cell, added: str, at_margin: int, indented: int) -> list[str]:
    """Return the comments and strings that have at least so many words."""
    if not _is_python(cell.source):
        return [added]
    margins = {0, *(m.end() for m in re.finditer("\n", added))}
    sizes = {m: len(m[0].replace("#", "").split()) for m in REMARK.finditer(added)}
    fewest = {m: at_margin if m.start() in margins else indented for m in sizes}
    return [m[0] for m in sizes if sizes[m] >= fewest[m]]
