"""Blackboard: ps1_zng_attempt_2026-10-01-09-00-00_ps1.ipynb, and the Grade Center."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from course.files import read_leniently
from course.lms.base import Lms, Person, Sender
from course.tables import Cells
from course.take_in.archive import File, shown
from course.who.names import Account, Identity

FILE = re.compile(
    r"(?P<stem>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<rest>.+)|\.txt)"
)
# All that a receipt says when the student typed nothing.
RECEIPT = re.compile(
    r"^(Name|Assignment|Date Submitted|Current \w+|\s*(Original f|F)ilename):.*"
    r"|^(Submission Field|Comments|Files):|^There (is|are) no student .*"
    r"|^No files were attached.*",
    re.M,
)


def is_receipt(sender: Sender) -> bool:
    return sender.lms == "Blackboard" and not sender.own_name


class Blackboard(Lms):
    name = "Blackboard"
    headings = r"^lastname,firstname,username|totalpts"
    marks = (
        r"(?=.*[\[|])(?P<title>.*?)"
        r"(\s?\[(Total Pts:\s(up to )?(?P<most>.*?)(\sScore)?|.*)\])?(\s?\|\d+)?"
    )

    def sender(self, top: str, assignment: str) -> Sender | None:
        with suppress(ValueError):
            if m := FILE.fullmatch(top):
                title = rf"(?i)^({re.escape(assignment)}|.*)_"
                who = _identity(re.sub(title, "", m["stem"]), "")
                time = datetime.strptime(m["time"], "%Y-%m-%d-%H-%M-%S")
                return Sender(who, top, "Blackboard", m["rest"] or "", time=time)
        return None

    def person(self, person: Person, cells: Cells, assignment: str) -> Person | None:
        account = Account("Blackboard user", cells.get("username") or person.who.key)
        return None if "_previewuser" in account.user else person.with_account(account)


def named_by_receipts(senders: dict[File, Sender]) -> dict[File, Sender]:
    """Titles and user names may both hold underscores; receipts tell them apart."""
    stems = {file: s.top.partition("_attempt_")[0] for file, s in senders.items()}
    named = {}
    for file in (file for file in senders if is_receipt(senders[file])):
        m = re.match(r".*?[:：]\s*(.+?) *\(([^()]+)\)", read_leniently(file.path))
        if m and stems[file].endswith(f"_{m[2]}"):
            named[stems[file]] = _identity(m[2], shown(m[1]))
    return {f: replace(s, who=named.get(stems[f], s.who)) for f, s in senders.items()}


def _identity(user: str, name: str) -> Identity:
    account = Account("Blackboard user", user)
    if " " in user:  # a group's name
        return Identity(str(account), user)
    return Identity(str(account), name or user, account, frozenset([user.casefold()]))
