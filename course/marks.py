"""The sheet of marks. It is the only record of what the instructor has entered."""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from course import CourseError
from course.assignment import Assignment, Part
from course.files import digest, write
from course.results import check_format
from course.spreadsheet import (
    Row,
    Table,
    format_number,
    parse_number,
    parse_table,
    table_bytes,
)
from course.students import student_id

FORMAT = 1
KEY = {"student", "id", "format"}
FIRST = ["student", "status", "total", "to mark", "automatic"]
ENTERED = ["adjustment", "comment", "recheck"]
LAST = ["details", "file", "version", "id", "format"]
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1257", "cp850", "mac_roman"]


def column(part: Part) -> str:
    prefix = "auto" if part.kind == "test" else "written"
    return f"{prefix}: {part.name} ({format_number(part.points)})"


class Sheet:
    """The rows by student id, checked on reading."""

    def __init__(
        self, path: Path, assignment: Assignment, encoding: str | None
    ) -> None:
        self.path, self.assignment = path, assignment
        self.written = [column(part) for part in assignment.of_kind("written")]
        self.automatic = [column(part) for part in assignment.of_kind("test")]
        self.ours = FIRST + self.written + ENTERED + self.automatic + LAST
        self.data = path.read_bytes() if path.exists() else None
        table = Table() if self.data is None else self._parse(self.data, encoding)
        self.delimiter = table.delimiter
        self.extra = [name for name in table.columns if self._known(name) is None]
        self.rows: dict[str, Row] = {}
        faults = []
        known = [name for c in table.columns if (name := self._known(c))]
        for name in sorted({name for name in known if known.count(name) > 1}):
            faults.append(f"two columns stand for {name!r}; remove one")
        for number, cells in zip(table.numbers, table.rows, strict=True):
            row = dict.fromkeys(self.ours, "")
            row |= {self._known(name) or name: cell for name, cell in cells.items()}
            if row["id"]:  # a row of sums has none
                check_format(path, int(parse_number(row["format"]) or 1), FORMAT)
            row["id"] = row["id"].lower() or student_id(row["student"])
            where = f"row {number} ({row['student']})"
            faults += [f"{where}: {fault}" for fault in self._faults(row)]
            self.rows[row["id"]] = row
        if faults:
            heading = f"{path} was left as it is. Correct it, and run this again:"
            raise CourseError("\n  ".join([heading, *faults]))

    def _known(self, heading: str) -> str | None:
        """Return our name for a column, whose points may since have changed."""

        def gist(name: str) -> str:
            plain = unicodedata.normalize("NFKC", name).lower()
            return re.sub(r"\s|\([\d.,]+\)$", "", plain)

        return next((name for name in self.ours if gist(name) == gist(heading)), None)

    def _parse(self, data: bytes, encoding: str | None) -> Table:
        with suppress(UnicodeDecodeError):
            return parse_table(self.path, data, encoding, KEY)
        # The ids tell which code pages spell the names rightly. Those must agree on
        # the text that is kept; the rest is about to be written afresh.
        readings = []
        for page in [] if encoding else CODE_PAGES:
            with suppress(UnicodeDecodeError):
                table = parse_table(self.path, data, page, KEY)
                rows = [{k.lower(): v for k, v in row.items()} for row in table.rows]
                right = sum(student_id(row["student"]) == row["id"] for row in rows)
                kept = [c for c in table.columns if self._known(c) not in FIRST + LAST]
                text = kept + [row[name] for row in table.rows for name in kept]
                readings.append((right, text, table))
        most = max((right for right, _, _ in readings), default=0)
        best = [(text, table) for right, text, table in readings if right == most]
        versions = zip(*(text for text, _ in best), strict=False)
        doubtful = [f", so {v[0]!r} is in doubt" for v in versions if len(set(v)) > 1]
        if best and not doubtful:
            return best[0][1]
        raise CourseError(
            f"{self.path} is not in {encoding or 'UTF-8'}"
            f"{doubtful[0] if doubtful else ''}. Save it as CSV UTF-8, "
            "or name its code page, as in --encoding cp1252."
        )

    def _faults(self, row: Row) -> list[str]:
        faults = []
        if not row["student"]:
            faults.append("there is no student's name")
        elif row["id"] in self.rows:
            faults.append("this student has a row already; merge the two")
        elif not re.fullmatch("s[0-9a-f]{10}", row["id"]):
            faults.append(f"the id {row['id']!r} is damaged; restore it or clear it")
        full = self.assignment.points("test", "written")
        ranges = {
            column(p): (0.0, p.points) for p in self.assignment.of_kind("written")
        }
        for name, (low, high) in (ranges | {"adjustment": (-full, full)}).items():
            value = parse_number(row[name])
            if row[name] and (value is None or not low <= value <= high):
                faults.append(
                    f"{name!r} is {row[name]!r}, but must be empty or a number "
                    f"from {low:g} to {high:g}"
                )
        return faults

    def save(self) -> None:
        """Write the sheet in the style it came in, and keep the one it replaces."""
        rows = sorted(self.rows.values(), key=lambda row: row["student"].casefold())
        numeric = [*self.written, "adjustment"]
        typed = "".join(row[name] for row in rows for name in numeric)
        comma = "," in typed or (self.delimiter == ";" and "." not in typed)
        separator = "," if comma else "."
        table = Table(
            self.ours[:1] + self.extra + self.ours[1:], [], [], self.delimiter
        )
        for row in rows:
            cells = row | {"format": str(FORMAT)}
            for name in [*numeric, *self.automatic, "total", "automatic"]:
                if (value := parse_number(row[name])) is not None:
                    cells[name] = format_number(value).replace(".", separator)
            table.rows.append(cells)
        data = table_bytes(table)
        if self.data is not None and self.data != data:
            stamp = f"{datetime.now():%Y%m%d-%H%M%S}-{digest(self.data)[:4]}"
            backups = self.path.with_suffix("") / "backups"
            write(backups / f"{self.path.stem}-{stamp}.csv", self.data)
        write(self.path, data)
