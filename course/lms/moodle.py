"""Moodle: Zoë Ng_201_assignsubmission_file/, the gradebook and the worksheet."""

import re
from dataclasses import replace

from course.lms.base import Lms, Person, Sender
from course.tables import Cells, Table, gist
from course.who.names import Account, Identity

# The number is a participant's or a group's. The default group has none.
FILE = re.compile(
    r"(?P<stem>(?P<name>.*?)(_(?P<user>\d+))?)_assignsubmission_[a-z]+_?(?P<rest>.*)"
)


class Moodle(Lms):
    name = "Moodle"
    headings = r"lastdownloaded|coursetotal|(idnumber|address),.*real\b"
    marks = (
        r"(?!Feedback:|.* total\b|.*\((Percentage|Letter|Feedback)\))"
        r"(?=.*(: |\(Real))(?P<title>.+?)( \(Real\))?"
    )

    def sender(self, top: str, assignment: str) -> Sender | None:
        if not (m := FILE.fullmatch(top)):
            return None
        name, user = m["name"].strip(" ."), m["user"] or "0"
        name = f"Participant {user}" if name in ("", "Participant") else name
        account = Account("Moodle participant", user, assignment)
        who, reply = Identity(str(account), name, account), m["stem"]
        return Sender(who, top, "Moodle", m["rest"], f"{reply}_assignsubmission_file_")


class Worksheet(Lms):
    """An assignment's grading worksheet."""

    name = "Moodle"
    headings = r"^identifier,(.*,)?status,(.*,)?grade\b"
    marks = r"(?i)(?P<title>grade)"
    needed = ("lastmodifiedgrade",)

    def person(self, person: Person, cells: Cells, assignment: str) -> Person | None:
        identifier, status = cells["identifier"], cells["status"]
        user = re.sub(r"\D", "", identifier)
        account = Account("Moodle participant", user, assignment)
        handles = person.who.handles - {identifier.casefold()}
        who = replace(person.who, account=account, handles=handles)
        if not handles:  # the number lasts for one assignment
            who = replace(who, key=who.name, local_key=str(account))
        late = "".join(f"Moodle says {s}" for s in re.findall(r"\d[^-]* late", status))
        remarks = ["Moodle has it as a draft"] if "Draft" in status else []
        if cells.get("gradecanbechanged", "").casefold() == "no":
            remarks.append("the grade is locked, so Moodle will skip it")
        return Person(who, [], late, cells.get("group", ""), remarks)

    def maximum(self, table: Table, column: int) -> str:
        line = next(filter(any, table.lines))
        cells = dict(zip(map(gist, table.headings), line, strict=False))
        return "a scale" if cells.get("scale") else cells.get("maximumgrade", "")
