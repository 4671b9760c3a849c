"""What a download or a roster says of a person, and how two such things compare."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, cached_property
from typing import NamedTuple

from course.files import digest

ON_ROSTER = "roster: "
# Letters whose accent Unicode does not set apart.
STROKED = str.maketrans("øłđħ\u0131", "oldhi")


class Account(NamedTuple):
    system: str  # such as "Canvas user"
    user: str
    assignment: str = ""  # if it holds for one assignment only, as Moodle's do

    def __str__(self) -> str:
        scope = f" in {self.assignment}" if self.assignment else ""
        return f"{self.system} {self.user}{scope}"


@dataclass(frozen=True)
class Identity:
    key: str  # an account or address if there is one, and otherwise the name
    name: str
    account: Account | None = None
    handles: frozenset[str] = frozenset()  # user names, addresses and numbers
    is_listed: bool = False  # whether it is from a roster
    is_local: bool = False  # whether the key says nothing beyond one file
    local_key: str = ""  # the key to use if the usual one proves ambiguous

    def __str__(self) -> str:
        return self.name if self.key == self.name else f"{self.name} ({self.key})"

    @property
    def known_as(self) -> str:
        return ON_ROSTER + self.key if self.is_listed else self.key

    @property
    def download_id(self) -> str:
        return student_id(self.known_as)

    @cached_property
    def spellings(self) -> frozenset[str]:
        """The name and the handles as letters. An LMS may put the two together."""
        texts = [*self.handles, *(handle.partition("@")[0] for handle in self.handles)]
        handles = {"".join(words(text)) for text in texts}
        both = {handle + name for handle in handles for name in spellings(self.name)}
        return spellings(self.name) | handles | both

    def shares_account(self, other: "Identity") -> bool:
        if not (self.account and self.account == other.account):
            return bool(self.handles & other.handles)
        # Moodle numbers its groups as it does its participants.
        is_blind = f"Participant {self.account.user}" in (self.name, other.name)
        return not self.account.assignment or is_blind or agree(self.name, other.name)

    def shares_name(self, other: "Identity") -> bool:
        return not self.spellings.isdisjoint(other.spellings)

    def is_apart(self, other: "Identity") -> bool:
        """Say if their accounts show that these are two people."""
        mine, theirs = self.account, other.account
        if not (mine and theirs) or mine == theirs:
            return False
        return (mine.system, mine.assignment) == (theirs.system, theirs.assignment)


def student_id(key: str) -> str:
    """Return an id that no spreadsheet or code page alters, as they do names."""
    return "s" + digest(unicodedata.normalize("NFC", key).encode())[:10]


@cache
def words(name: str) -> tuple[str, ...]:
    letters = unicodedata.normalize("NFKD", name.casefold()).translate(STROKED)
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W_]+", plain))


@cache
def spellings(name: str) -> frozenset[str]:
    """Return the letters of a name, with the family name first or last."""
    parts = words(name)
    return frozenset("".join(parts[i:] + parts[:i]) for i in range(len(parts)))


def is_alike(who: Identity, others: list[Identity], may_be_misspelt: bool) -> bool:
    """Say if a likeness is worth a question. None gives work to anyone."""
    letters, names = "".join(words(who.name)), [other.name for other in others]
    written = [s for name in names for s in spellings(name) if may_be_misspelt]
    return bool(
        any(map(who.shares_name, others))
        or any(overlap(who.name, name) for name in names)
        or get_close_matches(letters, written, cutoff=0.75)
    )


def overlap(name: str, other: str) -> bool:
    """Say if one name has every word of the other."""
    shorter, longer = sorted([set(words(name)), set(words(other))], key=len)
    return bool(shorter) and shorter <= longer


def agree(name: str, other: str) -> bool:
    """Say if a file's name could be a person's: it may be run together, or cut."""
    letters = "".join(words(name))
    ends = tuple(word for word in words(other) if len(word) > 2)
    if len(words(name)) == 1 and (letters.startswith(ends) or letters.endswith(ends)):
        return True
    return is_alike(Identity(name, name), [Identity(other, other)], True)
