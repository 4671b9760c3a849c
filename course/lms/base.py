"""What a reader finds, and how plain files and lists are read."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from datetime import datetime

from course.tables import Cells, Table
from course.who.names import Account, Identity

# What browsers, file managers and Jupyter add to the name of a copy.
COPY = re.compile(r"(\s*\(\d+\)|[\s_-]+copy\s*\d*)+$|^copy of ", re.I)
ANYONES = re.compile(
    r"(my.)?(untitled|homework|hw|assignment|notebook|answers|solutions?|submission"
    r"|scratch|draft|final)[\W\d_]*",
    re.I,
)


@dataclass(frozen=True)
class Sender:
    """What the name of a file or folder in a download says."""

    who: Identity
    top: str  # that name
    lms: str = ""
    own_name: str = ""  # what the student called the file, if `top` holds that too
    reply: str = ""  # how the name of a file of feedback must begin
    time: datetime | None = None
    number: int = 0  # Canvas numbers its uploads in order
    is_late: bool | None = None  # None if the name does not say


@dataclass(eq=False)
class Person:
    """Someone on a roster."""

    who: Identity
    lines: list[list[str]] = field(default_factory=list)
    late: str | None = None  # None if the roster does not say
    group: str = ""
    remarks: list[str] = field(default_factory=list)

    def mark(self, column: int) -> str:
        return self.lines[0][column].strip().removesuffix("-")  # Moodle's for no mark

    def is_excused(self, column: int) -> bool:
        return self.mark(column).upper() == "EX"

    def with_account(self, account: Account) -> "Person":
        who = replace(self.who, key=str(account), account=account, local_key="")
        return replace(self, who=who)


class Lms:
    """A plain list. Each LMS overrides what differs, and adds a method `sender`."""

    name = ""
    headings = ""  # a pattern by which its export is known, among gists
    marks = r"(?P<title>.+)"  # the heading of a column of marks
    new_column = "{}"
    needed: tuple[str, ...] = ()  # for an import, besides names and accounts

    def person(self, person: Person, cells: Cells, assignment: str) -> Person | None:
        """Complete what any roster says of a person; return None for a dummy."""
        return person

    def titles(self, table: Table) -> dict[int, str]:
        """Return the title of each column of marks."""
        found = enumerate(map(self._as_marks, table.headings))
        ours = [(i, m) for i, m in found if "read only" not in self.maximum(table, i)]
        return {index: groups["title"] for index, groups in ours if groups}

    def maximum(self, table: Table, column: int) -> str:
        """Return the maximum that the export states for a column, if any."""
        return self._as_marks(table.headings[column]).get("most") or ""

    def _as_marks(self, heading: str) -> dict[str, str]:
        m = re.fullmatch(self.marks, unicodedata.normalize("NFKC", heading).strip())
        return m.groupdict() if m else {}


def plain_sender(path: str, is_folder: bool, assignment: str) -> Sender:
    """The name is that of the file or folder, less the assignment's and any copy's."""
    top = path.rpartition("/")[2]
    ending = r"\.zip$" if is_folder else r"(\.ipynb)?(\.\w+)?$"
    name = re.sub(ending, "", top, count=1, flags=re.I)
    titles = re.escape(assignment)
    if m := re.fullmatch(r"([a-z]+)0*(\d+)", assignment, re.I):
        kinds = f"{m[1]}|hw|homework|assignment|p(roblem)?[ _-]?set"
        titles = f"(assignments_)?({kinds})[ _#-]*0*{m[2]}"
    # It stands as a word of its own, or begins with a capital, as in AdaKingPS1.
    title = rf"((?<![^\W_])|(?-i:(?<=[a-z])(?=[A-Z]))){titles}(?![^\W_])"
    if name != top or re.search(title, top, re.I):
        name = re.sub(title, "", COPY.sub("", name), flags=re.I)
        name = " ".join(name.strip(" _-.").split())
    local_key = f"{path} in {assignment}"
    if not name or ANYONES.fullmatch(name):
        return Sender(Identity(local_key, top, is_local=True), top)
    return Sender(Identity(name, name, local_key=local_key), top)
