"""Who handed in what: from a folder of files to one notebook for each student."""

import os
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from course.files import digest
from course.results import Note
from course.submission import Unusable, read_submission

LITTER = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini"}
# What browsers, file managers and Jupyter add to the name of a copy.
COPY = re.compile(r"(\s*\(\d+\)|[\s_-]+copy\s*\d*)+$|^copy of ", re.I)


@dataclass
class Student:
    name: str
    notebook: Path | None = None
    notes: list[Note] = field(default_factory=list)

    @property
    def id(self) -> str:
        return student_id(self.name)


def student_id(name: str) -> str:
    """Return a key that no spreadsheet or code page alters, as they do names."""
    return "s" + digest(unicodedata.normalize("NFC", name).encode())[:10]


def shown(path: Path | str) -> str:
    """Return a file's name as printable text, spelt alike on every system."""
    text = unicodedata.normalize("NFC", os.fsencode(path).decode("utf-8", "replace"))
    return "".join(c if c.isprintable() else " " for c in text)


def find_students(folder: Path, assignment: str) -> list[Student]:
    """Each folder is a student, and so is each name among the loose files."""
    files: dict[str, list[Path]] = defaultdict(list)
    nameless = set()
    for entry in sorted(filter(_is_work, folder.iterdir())):
        if entry.is_dir():
            files[shown(entry.name)] += _files_in(entry)
        elif name := _name_in(shown(entry.name), assignment):
            files[name].append(entry)
        else:
            nameless.add(shown(entry.name))
            files[shown(entry.name)].append(entry)

    students = [_choose(name, files[name], folder, assignment) for name in files]
    alike = defaultdict(list)
    for student in students:
        if student.name in nameless:
            cause = "the file's name does not say whose it is"
            student.notes.append(Note("no name", cause))
        alike[() if student.name in nameless else _gist(student.name)].append(student)
    for group in alike.values():
        for student in group:
            if others := [other.name for other in group if other is not student]:
                cause = "may be the same student as " + ", ".join(others)
                student.notes.append(Note("possible duplicate", cause))
    return students


def _is_work(path: Path) -> bool:
    return not path.name.startswith((".", "~$")) and path.name.lower() not in LITTER


def _files_in(folder: Path) -> list[Path]:
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if _is_work(Path(name))]
        found += [Path(parent, name) for name in names if _is_work(Path(name))]
    return sorted(found)


def _name_in(file_name: str, assignment: str) -> str:
    stem = re.sub(r"(\.ipynb)?(\.\w+)?$", "", file_name, count=1, flags=re.I)
    title = rf"(?<![^\W_]){re.escape(assignment)}(?![^\W_])"
    name = re.sub(title, "", COPY.sub("", stem), flags=re.I)
    return " ".join(name.strip(" _-.").split())


def _gist(name: str) -> tuple[str, ...]:
    """Return a name without its accents, case, punctuation or order of words."""
    letters = unicodedata.normalize("NFKD", COPY.sub("", name).casefold())
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    words = set(re.findall(r"[^\W_]+", plain))
    return tuple(sorted(words - {"final", "late", "new", "v2", "v3"}))


def _choose(name: str, files: list[Path], folder: Path, assignment: str) -> Student:
    def listed(paths: list[Path]) -> str:
        return ", ".join(shown(path.relative_to(folder).as_posix()) for path in paths)

    def merit(path: Path) -> tuple[bool, float, list[int]]:
        try:
            read_submission(path, assignment)
        except Unusable:
            return False, 0, []
        copy_number = [int(n) for n in re.findall(r"\((\d+)\)", path.name)]
        return True, path.stat().st_mtime, copy_number

    notebooks = [path for path in files if ".ipynb" in path.name.lower()]
    if not notebooks:
        cause = f"found only {listed(files[:5])}" if files else "found no files"
        return Student(name, None, [Note("missing notebook", cause)])
    if len(notebooks) == 1:
        return Student(name, notebooks[0])
    *others, chosen = sorted(notebooks, key=merit)
    cause = f"took the newest usable one, {listed([chosen])}, not {listed(others)}"
    return Student(name, chosen, [Note("several files", cause)])
