"""The class list: an LMS's own export, or a plain list."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from course import CourseError
from course.files import digest
from course.lms.base import Lms, Person
from course.lms.blackboard import Blackboard
from course.lms.brightspace import Brightspace
from course.lms.canvas import Canvas
from course.lms.moodle import Moodle, Worksheet
from course.tables import Cells, gist, read_table
from course.who.names import Identity, overlap, words

EXPORTS = [Canvas(), Worksheet(), Moodle(), Brightspace(), Blackboard(), Lms()]
# The gists of headings, in order of preference.
NAMES = "fullname student students studentname name names rosteridentifier identifier"
FIRST = "firstname firstnames givenname givennames forename forenames first"
LAST = "lastname surname familyname last"
HANDLES = (
    "githubusername username emailaddress email orgdefinedid login sisloginid "
    "sisuserid idnumber studentid studentnumber id identifier rosteridentifier netid "
    "userid studentno studentemail"
)
IDENTITY = f"{NAMES} {FIRST} {LAST} {HANDLES}".split()


class Roster:
    def __init__(self, path: Path, encoding: str | None, assignment: str = "") -> None:
        if not path.is_file():
            raise CourseError(f"There is no roster at {path}.")
        data, self.assignment = path.read_bytes(), assignment
        self.table = table = read_table(path, data, IDENTITY, encoding)
        if not table.headings:  # each line is one name, which may hold a comma
            table.headings = ["student"]
            table.lines = [[line.strip(' \t,;"')] for (line,) in table.lines]
            if any(re.search(r"[;\t]|,.*,|,.*[@\d]", name) for (name,) in table.lines):
                raise CourseError(
                    f"{path} has columns, but none headed Name, Student, Last name, "
                    "Username or Email. Add such headings, or export it in English."
                )
        # A list of one's own may have Canvas's headings, but lacks its row of maxima.
        opening = [*table.headings, *("".join(line[:2]) for line in table.lines[:3])]
        gists = ",".join(map(gist, opening))
        self.lms = next(lms for lms in EXPORTS if re.search(lms.headings, gists))
        self.is_worksheet = isinstance(self.lms, Worksheet)
        lines = dict(enumerate(table.lines, len(table.above) + 2))
        rows = {number: self._cells(line, number) for number, line in lines.items()}
        distinct = {tuple(map(cells.get, IDENTITY)) for cells in rows.values()}
        self.uses = Counter(cell for row in distinct for cell in set(row))
        people: dict[str, Person] = {}
        for number, cells in rows.items():
            if found := self._person(cells, f"row {number} of list {digest(data)[:6]}"):
                # An account listed twice is one person, but a bare name is two.
                person = people.setdefault(found.who.local_key or found.who.key, found)
                person.lines.append(lines[number])
        self.people = list(people.values())
        if not self.people:
            raise CourseError(f"{path} lists no students.")

    def check_worksheet(self, senders: list[Identity]) -> None:
        known = [key for p in self.people for key in (p.who.account, words(p.group))]
        theirs = [who for who in senders if who.account and who.account.assignment]
        fits = [who.account in known or words(who.name) in known for who in theirs]
        if self.is_worksheet and theirs and not any(fits):
            raise CourseError(f"{self.table.path} is another assignment's worksheet.")

    def _cells(self, line: list[str], number: int) -> Cells:
        """Make a line as long as the headings, and return its cells by gist."""
        headings = self.table.headings
        if "".join(line[len(headings) :]).strip():
            if len(headings) > 1:
                raise CourseError(f"{self.table.path}, row {number}: too many cells.")
            line[:] = [self.table.delimiter.join(line)]  # Lovelace, Ada
        line[:] = (line + [""] * len(headings))[: len(headings)]
        # Brightspace puts # before an identifier, and a spreadsheet may put .0 after.
        cells = (" ".join(cell.split()).lstrip("#") for cell in line)
        cells = (re.sub(r"^(\d+)\.0$", r"\1", cell) for cell in cells)
        return dict(zip(map(gist, headings), cells, strict=True))

    def _person(self, cells: Cells, place: str) -> Person | None:
        names, first, last, handles = (
            [cells[heading] for heading in headings.split() if cells.get(heading)]
            for headings in (NAMES, FIRST, LAST, HANDLES)
        )
        if last and not first and names and not overlap(names[0], last[0]):
            first = names  # Name, Surname
        whole = [f"{first[0]} {last[0]}"] if first and last else []
        name = [*whole, *names, *first, *last, *handles, ""][0]
        handles = [handle for handle in handles if self.uses[handle] == 1]  # not "N/A"
        key = [*handles, name][0]
        is_bare = key == name and "@" not in name
        if re.fullmatch(r"\d{1,3}", key) and not is_bare:  # a place, which may change
            key, is_bare = f"{key} {name}", True
        known = {h.casefold() for h in [*handles, key] if h != name or "@" in h}
        who = Identity(key, name, None, frozenset(known), is_listed=True)
        who = replace(who, local_key=place) if is_bare else who
        return self.lms.person(Person(who), cells, self.assignment) if name else None
