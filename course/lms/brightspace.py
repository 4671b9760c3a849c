"""Brightspace: 301-5001 - Zoë Ng - Oct 1, 2026 900 AM/, and the export of grades."""

import re
from contextlib import suppress
from datetime import datetime

from course.lms.base import Lms, Sender
from course.who.names import Account, Identity

FILE = re.compile(
    r"(?P<user>\d+)-\d+ - (?P<name>.+?) ?- (?P<time>(?:(?! - ).)*\b20\d\d\b.*?)"
    r"(?: - (?P<rest>.+)|\.zip)?"
)
MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"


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
    m = re.fullmatch(
        r"(\d\d?)? ?([a-z]{3})[a-z.]*,? ?(\d\d?)?,? (\d{4}),? (\d\d?)[:_.]?(\d\d)"
        r" ?(?:([ap])\.?m\.?)?",
        text.lower(),
    )
    if m:
        hour = int(m[5]) % 12 + (12 if m[7] == "p" else 0) if m[7] else int(m[5])
        with suppress(ValueError):
            month = MONTHS.split().index(m[2]) + 1
            return datetime(int(m[4]), month, int(m[1] or m[3] or 0), hour, int(m[6]))
    return None
