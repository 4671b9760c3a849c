"""marks/students.csv: each account or name that has been seen, and whose it is."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from urllib.parse import quote, unquote

from course import CourseError
from course.files import contents, write
from course.tables import Cells, Table, read_table
from course.who.names import ON_ROSTER, Account, Identity, student_id

NEEDED = ["student", "may be", "same as", "known as", "id", "download id"]
COLUMNS = [*NEEDED, "placed by", "members", "seen in", "in ascii"]
ID = re.compile(r"\bs[0-9a-f]{10}\b")
ACCOUNT = re.compile(
    r"(Moodle participant) (\d+) in (.+)|(Canvas user) (\d+)"
    r"|(Blackboard user|Brightspace user) (\S+)"
)


class Basis(StrEnum):
    NEW = ""  # it fits nobody, and so is a person of its own
    ACCOUNT = "account"
    NAME = "name"


@dataclass(eq=False)
class Entry:
    who: Identity
    download_id: str
    id: str = ""  # entries with one id are one person
    basis: Basis = Basis.NEW
    is_asked: bool = False
    may_be: list[str] = field(default_factory=list)
    members: list[str] = field(default_factory=list)
    same_as: list[str] | None = None  # the instructor's answer; empty for "nobody"
    seen_in: str = ""  # the last assignment, before any answer
    cells: Cells = field(default_factory=dict)  # as they were read

    @property
    def target(self) -> str:
        return "" if self.group else "".join(self.same_as or [])

    @property
    def group(self) -> list[str]:
        if self.same_as is None:
            return self.members
        return self.same_as if len(self.same_as) > 1 else []


class Register:
    def __init__(self, course: Path, encoding: str | None) -> None:
        self.path = path = course / "marks" / "students.csv"
        self.data = contents(path)
        self.table = Table(path, NEEDED)
        if self.data:  # any code page will do, as the names are there in ASCII too
            self.table = read_table(path, self.data, COLUMNS, encoding or "latin-1")
        self.entries: dict[str, Entry] = {}
        for number, cells in self.table.rows(COLUMNS, NEEDED).items():
            if not (ID.fullmatch(cells["id"]) and ID.fullmatch(cells["download id"])):
                raise CourseError(f"{path}, row {number}: an id is damaged. Delete it.")
            self.entries[cells["download id"]] = _entry(cells)

    def id_of(self, entry: Entry) -> str:
        """Return the id of the person, or of the group, that an entry stands for."""
        return self.follow(entry.target) if entry.target else entry.id

    def people_of(self, entry: Entry) -> list[str]:
        return [self.follow(id_) for id_ in entry.group] or [self.id_of(entry)]

    def follow(self, id_: str, trail: tuple[str, ...] = ()) -> str:
        """Answers may point at each other, or at an entry whose id has changed."""
        if id_ in trail:
            return min(trail[trail.index(id_) :])
        holders = [e for e in self.entries.values() if e.id == id_]
        if not holders and id_ in self.entries:
            return self.follow(self.entries[id_].id, (*trail, id_))
        targets = [holder.target for holder in holders]
        if holders and all(targets):
            return self.follow(targets[0], (*trail, id_))
        return id_

    def entries_of(self, id_: str) -> list[Entry]:
        """Return a person's entries, the roster's first."""
        found = [entry for entry in self.entries.values() if self.id_of(entry) == id_]
        return sorted(found, key=lambda e: (not e.who.is_listed, bool(e.same_as)))

    def known(self, but: Entry) -> dict[str, list[Identity]]:
        """Return all that each person goes by. A group, or one file, is nobody."""
        people = defaultdict(list)
        for entry in self.entries.values():
            is_file = entry.who.is_local and not entry.who.is_listed
            if entry.id and entry is not but and not (is_file or entry.group):
                people[self.id_of(entry)].append(entry.who)
        return people

    def may_be(self, id_: str, who: Identity) -> bool:
        return not any(who.is_apart(entry.who) for entry in self.entries_of(id_))

    def name_of(self, id_: str) -> str:
        return next((entry.who.name for entry in self.entries_of(id_)), id_)

    def set_apart(self, entry: Entry) -> None:
        """Give an entry an id that no other has."""
        taken = {other.id for other in self.entries.values() if other is not entry}
        entry.id, entry.basis = entry.id or entry.download_id, Basis.NEW
        entry.id = entry.download_id if entry.id in taken else entry.id
        while entry.id in taken:
            entry.id = student_id(entry.id)

    def _labels(self, ids: list[str] | None, separator: str = "; ") -> str:
        labels = []
        for id_ in ids or []:
            names = [str(entry.who) for entry in self.entries_of(self.follow(id_))]
            labels.append(" ".join([*names[:1], id_]).replace(";", ","))
        return separator.join(labels)

    def read_answers(self) -> None:
        """Turn each `yes`, `no`, name, address or id under `same as` into ids."""
        entries = self.entries.values()
        asked = {entry.id for entry in entries if entry.is_asked}
        for entry in entries:
            answer = entry.cells.get("same as", "")
            if answer.casefold() in ("no", "n", "nobody"):
                entry.same_as = []
                if entry.basis is not Basis.NEW and not entry.is_asked:
                    self.set_apart(entry)
            elif answer:
                parts = filter(str.strip, answer.split(";"))
                entry.same_as = [self._named(entry, part.strip()) for part in parts]
        # An answer to a question holds for the other names of the person asked about.
        answers = {e.id: e.same_as for e in entries if e.target and e.id in asked}
        for entry in entries:
            if entry.same_as is None:
                entry.same_as = answers.get(entry.id)
            entry.is_asked &= entry.same_as is None

    def _named(self, entry: Entry, text: str) -> str:
        others = [e for e in self.entries.values() if e is not entry and e.id]
        typed = Identity(text, text)
        if text.casefold() in ("yes", "y"):
            ids = set(entry.may_be)
        elif given := ID.findall(text.lower()):
            ids = {given[-1]} & {entry.id, *self.entries, *(e.id for e in others)}
        else:
            named = [e for e in others if e.who.shares_name(typed)]
            found = (
                [e for e in others if text.casefold() in e.who.handles]
                or [e for e in named if e.who.is_listed]
                or named
            )
            ids = {self.id_of(e) for e in found}
        if len(ids) != 1:
            raise CourseError(
                f"{self.path}: {entry.who.name} is the same as {text!r}, which fits "
                f"{'several' if ids else 'nobody'}. Enter that person's id, or no."
            )
        return ids.pop()

    def ask(self, questions: list[Entry]) -> None:
        for entry in questions:
            choices = self._labels(entry.may_be, " or ")
            print(f"Who is {entry.who}?", f"Perhaps {choices}." if choices else "")
        if questions:
            print(f"Answer under 'same as' in {self.path}, and run this again.")

    def save(self) -> None:
        """Write the file with its open questions first."""
        entries = sorted(self.entries.values(), key=lambda e: (e.who.name, e.who.key))
        entries.sort(key=lambda entry: not entry.is_asked)
        extra = [name for name in self.table.headings if name and name not in COLUMNS]
        data = self.table.with_rows(COLUMNS + extra, list(map(self._cells, entries)))
        write(self.path, data, was=self.data)

    def _cells(self, entry: Entry) -> Cells:
        who, may_be = entry.who, self._labels(entry.may_be) or "anyone"
        return entry.cells | {
            "student": who.name,
            "may be": may_be if entry.is_asked else "",
            "same as": "no" if entry.same_as == [] else self._labels(entry.same_as),
            "known as": who.known_as,
            "id": entry.id,
            "download id": entry.download_id,
            "placed by": entry.basis if entry.same_as is None else "your answer",
            "seen in": entry.seen_in,
            "in ascii": quote(f"{who.name}\n{who.known_as}"),  # no code page alters it
            "members": self._labels(entry.members),
        }


def _entry(cells: Cells) -> Entry:
    exact = unquote(cells["in ascii"]).split("\n")
    name, known_as = exact if len(exact) == 2 else (cells["student"], cells["known as"])
    key, is_listed = known_as.removeprefix(ON_ROSTER), known_as.startswith(ON_ROSTER)
    m = ACCOUNT.fullmatch(key)
    account = Account(*filter(None, m.groups())) if m else None
    is_more = key != name and not account  # than a name
    handles = frozenset([key.casefold()] if is_listed and is_more else [])
    return Entry(
        Identity(key, name, account, handles, is_listed, is_more and not is_listed),
        cells["download id"],
        cells["id"],
        Basis(cells["placed by"] if cells["placed by"] in list(Basis) else ""),
        is_asked=bool(cells["may be"]),
        may_be=ID.findall(cells["may be"]),
        members=ID.findall(cells["members"]),
        same_as=ID.findall(cells["same as"]) or None,
        seen_in=cells["seen in"],
        cells=cells,
    )
