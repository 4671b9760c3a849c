"""GitHub Classroom: ps1-submissions/ps1-zng/. Its roster is read as a plain list."""

import re
from os.path import commonprefix

from course.lms.base import Sender
from course.who.names import Identity


def senders(parent: str, folders: list[str], clones: list[str]) -> dict[str, Sender]:
    """Classroom puts the assignment's slug before each user name."""
    shared = commonprefix(clones) if len(clones) > 1 else ""
    named = re.fullmatch(r"(.+-)submissions(\.zip)?", parent)
    slug = named[1] if named else shared[: shared.rfind("-") + 1]
    users = {top: top[len(slug) :] for top in folders if slug and top.startswith(slug)}
    return {
        top: Sender(Identity(user, user), top, "GitHub", reply=f"{top}/")
        for top, user in users.items()
    }
