"""Canvas: ngzoe_LATE_101_9050_ps1.ipynb, and the gradebook's export."""

import re

from course.lms.base import Lms, Person, Sender
from course.tables import Cells, Table
from course.who.names import Account, Identity, spellings

FILE = re.compile(
    r"(?:(?P<name>[^\sA-Z]*?)_)??(?P<late>LATE_|late_)?"
    r"(?!20\d\d_[01]\d_)(?P<user>\d+|anon_[^\W_]+)_"  # but not a date
    r"(?:(?P<number>\d+)_(?P<rest>.+)|(?:text|link)\.html)"
)


def is_test_student(who: Identity) -> bool:
    return who.key.startswith("Canvas user") and "studenttest" in spellings(who.name)


class Canvas(Lms):
    name = "Canvas"
    headings = r"^(?=.*\bid\b).*\bsis(user|login)id|,id,.*section.*pointspossible"
    marks = r"(?P<title>.*) \(\d+\)"
    needed = "integrationid", "rootaccount", "section"

    def sender(self, top: str, assignment: str) -> Sender | None:
        m = FILE.fullmatch(top)
        if not m or re.search(r"(^|_)20\d\d$", m["name"] or ""):
            return None
        name, user = m["name"], m["user"]
        # An anonymous number tells senders apart, but is nobody's on the roster.
        account = Account("Canvas user" if user.isdecimal() else "anonymous", user)
        local = f"{name}_{user} in {assignment}" if name else ""
        who = Identity(f"Canvas user {user}", name or user, account, local_key=local)
        reply = top[: m.start("rest")] if m["rest"] else ""
        number, is_late = int(m["number"] or 0), bool(m["late"])
        return Sender(who, top, "Canvas", m["rest"] or "", reply, None, number, is_late)

    def person(self, person: Person, cells: Cells, assignment: str) -> Person | None:
        person = person.with_account(Account("Canvas user", cells.get("id", "")))
        return person if cells.get("id") and not is_test_student(person.who) else None

    def maximum(self, table: Table, column: int) -> str:
        return "".join(line[column] for line in points_possible(table))


def points_possible(table: Table) -> list[list[str]]:
    return [line for line in table.lines[:3] if "points possible" in str(line).lower()]
