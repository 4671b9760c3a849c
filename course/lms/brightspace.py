"""Brightspace: 301-5001 - Zoë Ng - Oct 1, 2026 900 AM/, and the export of grades."""

import re
from contextlib import suppress
from datetime import datetime

from dateutil.parser import parse

from course.lms.base import Lms, Sender
from course.who.names import Account, Identity

FILE = re.compile(
    r"(?P<user>\d+)-\d+ - (?P<name>.+?) ?- (?P<time>(?:(?! - ).)*\b20\d\d\b.*?)"
    r"(?: - (?P<rest>.+)|\.zip)?"
)


class Brightspace(Lms):
    name = "Brightspace"
    headings = r"endoflineindicator|pointsgrade"
    marks = (
        r"(?P<title>.*) Points Grade( <(.*?MaxPoints:(?P<most>.*?)(\s\w+:.*)?|.*)>)?"
    )
    new_column = "{} Points Grade"
    needed = ("endoflineindicator",)

    def sender(self, top: str, assignment: str) -> Sender | None:
        if not (m := FILE.fullmatch(top)):
            return None
        account = Account("Brightspace user", m["user"])
        local_key = f"{m['name']} {m['user']} in {assignment}"  # it may be a group's
        who = Identity(str(account), m["name"], account, local_key=local_key)
        reply = top[: m.end("time")] + (" - " if m["rest"] else "/")
        return Sender(who, top, self.name, m["rest"] or "", reply, _time(m["time"]))


def _time(text: str) -> datetime | None:
    """Read `Oct 1, 2026 900 AM` or `1 October 2026 2100`, in English."""
    with suppress(ValueError, OverflowError):
        if m := re.fullmatch(r"(?i)(.*[a-z]{3}.* \d{4},? \d\d?)[:_.]?(\d\d\D*)", text):
            time: datetime = parse(f"{m[1]}:{m[2]}", ignoretz=True)
            return time
    return None
