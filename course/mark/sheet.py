"""The sheet of marks. It is the only record of what the instructor has entered."""

import math
import re
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from course import CourseError
from course.files import contents, digest, fingerprint, read_leniently, write
from course.hand_out.assignment import Assignment
from course.results import FORMAT, Result, Status, check_format, load_result
from course.tables import Cells, Table, format_number, parse_number, read_table
from course.who.names import student_id

WHOLE = "whole work"  # among the marks it is the adjustment; no part has such an ID
SUMS = ["status", "total", "to mark", "automatic"]
FACTS = ["lateness found", "excused in lms", "file", "version", "files version"]
TEXTS = ["student", "recheck", *FACTS, "download id", "id"]  # as they are in a Row
LAST = ["details", *FACTS, "disputed checks", "download id", "id", "format"]
SUMMARY = re.compile(r"(?i)((class )?(average|avg|mean|median|total|sum)s?)?\W*")


@dataclass(eq=False)
class Row:
    id: str
    student: str = ""
    download_id: str = ""  # the sender's entry in the register
    file: str = ""
    version: str = ""  # a fingerprint of the notebook
    files_version: str = ""  # and one of the files beside it
    lateness_found: str = ""
    excused_in_lms: str = ""
    recheck: str = ""
    is_read: bool | None = None  # None if there is no other work
    disputed: list[str] = field(default_factory=list)  # tests left to the marker
    marks: dict[str, float] = field(default_factory=dict)  # by part
    comments: dict[str, str] = field(default_factory=dict)
    cells: Cells = field(default_factory=dict)  # the sums, and the instructor's columns
    result: Result = field(default_factory=Result)

    @property
    def is_void(self) -> bool:
        """Whether it stands only for a name on the roster."""
        is_entered = self.marks or any(self.comments.values()) or self.excused_in_lms
        return self.result.has(Status.ABSENT) and not is_entered


class Sheet:
    """The rows, checked on reading, each with its stored result."""

    def __init__(self, course: Path, assignment: Assignment, encoding: str | None):
        self.assignment, self.folder = assignment, course / "marks" / assignment.name
        self.path = course / "marks" / f"{assignment.name}.csv"
        self.mark_columns, self.comment_columns, typed = {}, {}, []
        for part in assignment.of_kind("written"):
            self.mark_columns[part.name] = f"written: {part.name} ({part.points:g})"
            self.comment_columns[part.name] = f"comment: {part.name}"
            typed += [self.mark_columns[part.name], self.comment_columns[part.name]]
        typed += ["adjustment", "comment", "recheck"]
        self.ours = ["student", *SUMS, "other work", *typed]
        for test in assignment.of_kind("test"):
            self.mark_columns[test.name] = f"auto: {test.name} ({test.points:g})"
            self.ours.append(self.mark_columns[test.name])
        self.mark_columns[WHOLE], self.comment_columns[WHOLE] = "adjustment", "comment"
        self.ours += LAST
        self._read(encoding, needed=[c for c in typed if not c.startswith("comment:")])

    def _read(self, encoding: str | None, needed: list[str]) -> None:
        path = self.path
        self.data, self.table = contents(path), Table(path, list(self.ours))
        if path.exists():
            register = read_leniently(path.with_name("students.csv"))

            def is_name(cell: str) -> bool:
                return cell in register or student_id(cell).encode() in self.data

            self.table = read_table(path, self.data, self.ours, encoding, is_name)
        found = self.table.rows(self.ours, ["student", "id", "format"])
        self.extra = [h for h in self.table.headings if h and h not in self.ours]
        if self.extra and (lost := set(needed) - {*self.table.headings}):
            self.table.refuse(
                f"no column is headed {min(lost)!r}; restore that heading if it is now "
                f"{' or '.join(map(repr, self.extra))}, or else add it"
            )
        self.rows: dict[str, Row] = {}
        students = {n: cells for n, cells in found.items() if _is_student(cells)}
        self.footer = [found[n] for n in found if n not in students]  # averages, say
        marks = [r[c] for r in students.values() for c in self.mark_columns.values()]
        self.signs = set("".join(marks)) & {".", ","}  # of decimals, as they were typed
        for number, cells in students.items():
            try:
                row = self.row_of(cells)
                if self.rows.setdefault(row.id, row) is not row:
                    raise ValueError("this student has a row already; merge the two")
            except ValueError as error:
                self.table.refuse(f"row {number} ({cells['student']}): {error}")

    def row_of(self, cells: Cells) -> Row:
        check_format(self.path, int(parse_number(cells["format"]) or 1))
        row = Row("", disputed=cells["disputed checks"].split(), cells=cells)
        vars(row).update({name.replace(" ", "_"): cells[name] for name in TEXTS})
        row.id = row.id.lower() or student_id(row.student)
        if not (row.student and re.fullmatch("s[0-9a-f]{10}", row.id)):
            raise ValueError(f"its name or its id, {row.id!r}, is damaged; restore it")
        for part, name in self.mark_columns.items():
            mark, (low, high) = parse_number(cells[name]), self.range_of(part)
            is_entry = cells[name] and part in (*row.disputed, *self.comment_columns)
            if is_entry and (mark is None or not low <= mark <= high):
                allowed = f"must be empty or a number from {low:g} to {high:g}"
                raise ValueError(f"{name!r} is {cells[name]!r}, but {allowed}")
            if mark is not None:
                row.marks[part] = mark
        row.comments = {part: cells[c] for part, c in self.comment_columns.items()}
        if said := cells["other work"].lower().rstrip("."):
            row.is_read = said in ("read", "done", "seen", "ok", "y", "yes", "true")
        row.result = load_result(self.folder / "results" / f"{row.id}.json")
        self._upgrade(row)
        return row

    def _upgrade(self, row: Row) -> None:
        """Earlier versions kept lateness in `details`, and other work in `version`."""
        if "lateness found" not in self.table.headings:
            causes = re.findall(r"(?:^|\| )late: ([^|]*[^| ])", row.cells["details"])
            row.lateness_found = "; ".join(causes)
        row.version, has_other_work, _ = row.version.partition("+")
        if has_other_work:
            row.is_read = bool(row.is_read)
            row.files_version = fingerprint(self.files_of(row))

    def range_of(self, part: str) -> tuple[float, float]:
        points = {each.name: each.points for each in self.assignment.parts}
        full = self.assignment.full
        return (0, points[part]) if part in points else (-full, full)

    def files_of(self, row: Row) -> list[Path]:
        """Return the kept copies of what was handed in beside the notebook."""
        return sorted((self.folder / "work" / row.id / "files").glob("*"))

    def entered(self, row: Row, with_own_columns: bool = False) -> Cells:
        """Return the marks and comments that the instructor has given, by column."""
        parts, cells = [*self.comment_columns, *row.disputed], self.cells_of(row)
        names = [*map(self.mark_columns.get, parts), *self.comment_columns.values()]
        names += [*self.extra, "recheck"] if with_own_columns else []
        return {name: cell for name, cell in cells.items() if cell and name in names}

    def cells_of(self, row: Row) -> Cells:
        signs = self.signs or {"," if self.table.delimiter == ";" else "."}
        cells = dict.fromkeys(self.ours + self.extra, "") | row.cells
        cells |= {name: getattr(row, name.replace(" ", "_")) for name in TEXTS}
        cells |= {n: row.comments.get(p, "") for p, n in self.comment_columns.items()}
        numbers = {name: parse_number(cells[name]) for name in ("total", "automatic")}
        numbers |= {name: row.marks.get(p) for p, name in self.mark_columns.items()}
        cells |= {name: format_number(n, "," in signs) for name, n in numbers.items()}
        cells["other work"] = {None: "", False: "unread", True: "read"}[row.is_read]
        cells["disputed checks"], cells["format"] = " ".join(row.disputed), str(FORMAT)
        return cells

    def in_order(self) -> list[Row]:
        return sorted(self.rows.values(), key=lambda row: row.student.casefold())

    def save(self, is_one_entry: bool = False) -> None:
        """Write the sheet in the style it came in, and keep what it replaces."""
        lines = [self.cells_of(row) for row in self.in_order()] + self.footer
        data = self.table.with_rows(["student", *self.extra, *self.ours[1:]], lines)
        # A spreadsheet that was opened earlier may have saved over the form's entries.
        last = self.folder / "backups" / "last-written.csv"
        is_routine = is_one_entry and self.data == contents(last)
        for old in set() if is_routine else {self.data, contents(last)} - {b"", data}:
            stamp = f"{datetime.now():%Y%m%d-%H%M%S}-{digest(old)[:4]}"
            write(last.with_stem(f"{self.path.stem}-{stamp}"), old)
        write(self.path, data, was=self.data)
        write(last, data)

    def check_copies(self) -> None:
        """Marks that were saved under another name must not go unnoticed."""
        path, saved = self.path, self.path.stat().st_mtime if self.data else math.inf
        for copy in sorted(path.parent.glob(f"{path.stem}[!0-9A-Za-z]*")):
            kind = copy.suffix.lower()
            is_workbook = kind in (".xls", ".xlsx", ".xlsm", ".ods", ".numbers")
            is_sheet = is_workbook or kind in (".csv", ".tsv", ".txt")
            if is_sheet and copy != path and not copy.stem.endswith("-import"):
                advice = f"{copy} is not read: save any marks in it as {path.name}."
                if is_workbook and copy.stat().st_mtime >= saved:
                    raise CourseError(f"{advice} Then move it away.")
                print(advice)


def _is_student(cells: Cells) -> bool:
    """A row that was typed in is a student's if it has an adjustment, and no sums."""
    has_id = re.match("(?i)s", cells["id"]) or re.search("[a-z]", cells["version"])
    is_sum = SUMMARY.fullmatch(cells["student"]) or any(cells[c] for c in SUMS[1:])
    return bool(has_id) or not (is_sum or parse_number(cells["adjustment"]) is None)
