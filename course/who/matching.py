"""The rule that decides who is who.

An account is accepted, and so is a whole name that only one person bears. Anything else
is asked once, in the register, and no total that depends on the answer is final.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import combinations

from course import CourseError
from course.lms.base import Person
from course.who.names import Identity, agree, is_alike, overlap, words
from course.who.register import Basis, Entry, Register
from course.who.roster import Roster

Ids = Collection[str]
Known = dict[str, list[Identity]]  # by id, all that a person goes by


class Matcher:
    def __init__(self, register: Register, roster: Roster | None) -> None:
        self.register, self.roster = register, roster.people if roster else []
        self.people: dict[str, Person] = {}  # the roster, by id
        listed = [self.enter(person.who) for person in self.roster]
        for entry in (entry for entry in listed if not entry.id):
            self._place(entry, listed)
        register.read_answers()
        for entry, person in zip(listed, self.roster, strict=True):
            if self.people.setdefault(register.id_of(entry), person) is not person:
                raise CourseError(
                    f"{register.path} makes {entry.who} the same as another person on "
                    "the roster. Correct the answer under 'same as'."
                )

    def enter(self, who: Identity) -> Entry:
        """Return the entry for an account or name, which is new if need be."""
        entries, account = self.register.entries, who.account if who.is_listed else None
        local = replace(who, key=who.local_key, account=account, is_local=True)
        if who.local_key and (local.download_id in entries or self._is_ambiguous(who)):
            who = local
        entry = entries.setdefault(who.download_id, Entry(who, who.download_id))
        entry.who = who
        return entry

    def within(self, entry: Entry, assignment: str) -> Entry:
        """Groups change, so an answer that names several holds for one assignment."""
        if entry.same_as and entry.group and entry.seen_in not in ("", assignment):
            key = f"{entry.who.key} in {assignment}"
            return self.enter(Identity(key, entry.who.name, is_local=True))
        return entry

    def place(self, senders: Collection[Entry]) -> None:
        """Give an id to each sender in one assignment, or raise a question."""
        waiting = [e for e in senders if not e.who.is_listed and e.same_as is None]
        # Of two names that are alike, it is the longer that is asked about.
        for entry in sorted(waiting, key=lambda e: (len(e.who.name), e.who.key)):
            name = words(entry.who.name) or None
            group = [id_ for id_, p in self.people.items() if words(p.group) == name]
            if group or entry.members:
                self.register.set_apart(entry)
                entry.members, entry.is_asked = group or entry.members, False
            else:
                self._place(entry, senders)

    def _place(self, entry: Entry, beside: Collection[Entry]) -> None:
        who, old_id, known = entry.who, entry.id, self.register.known(but=entry)
        present = {self.register.id_of(e) for e in beside if e is not entry}
        if who.is_listed:  # two lines of a roster are two people
            known = {id_: names for id_, names in known.items() if id_ not in present}
        must_be_found = bool(self.roster) or entry.is_asked or who.is_local
        if old_id and old_id not in known and not must_be_found:
            return  # they were taken for a person of their own, and nothing denies it
        possible = {i: k for i, k in known.items() if not any(map(who.is_apart, k))}
        is_found = self._link(entry, known, possible, present - set(_listed(known)))
        must_be_found |= old_id not in ("", entry.id) and not is_found
        if self._is_settled(entry) or (is_found and not must_be_found):
            entry.is_asked, entry.may_be = False, []
            return
        ids = list(self.people) or (_listed(possible) if who.is_listed else possible)
        # A misspelling is suspected only of someone who has handed in nothing else.
        is_typed = not who.is_listed and (must_be_found or not who.account)
        entry.may_be = [
            id_
            for id_ in ids
            if id_ != entry.id
            and is_alike(who, possible.get(id_, []), is_typed and id_ not in present)
        ]
        entry.is_asked = bool(entry.may_be) or (must_be_found and not who.is_listed)

    def _link(self, entry: Entry, known: Known, possible: Known, rivals: Ids) -> bool:
        """Apply the rule, and say if it finds the person. Rivals are on no roster."""

        def fitting(people: Known, fits: Callable[[Identity], bool]) -> list[str]:
            found = {i: names for i, names in people.items() if any(map(fits, names))}
            own = [entry.id] if entry.id in found else list(found)
            return [i for i in found if i in self.people] or _listed(found) or own

        who, by_account = entry.who, fitting(known, entry.who.shares_account)
        by_name = fitting(possible, who.shares_name)
        # What an earlier roster showed stands. Earlier versions did not record how, and
        # took a Moodle group for the participant of its number.
        is_moodles = who.account and who.account.assignment
        is_unopposed = entry.id in possible and not by_name and not is_moodles
        is_unique = len(by_name) == 1 and by_name[0] not in rivals and not who.is_local
        if len(by_account) == 1 and not who.is_local:
            entry.id, entry.basis = by_account[0], Basis.ACCOUNT
        elif is_unique and not self._is_shared(who):
            entry.id, entry.basis = by_name[0], Basis.NAME
        elif not (is_unopposed or (entry.id in known and entry.basis is Basis.ACCOUNT)):
            self.register.set_apart(entry)
            return False
        return True

    def _is_settled(self, entry: Entry) -> bool:
        """Say if an entry is on the roster, or has been answered for."""
        others = [e for e in self.register.entries_of(entry.id) if e is not entry]
        if self.people:
            return entry.id in self.people or any(e.same_as == [] for e in others)
        return any(e.who.is_listed or e.same_as is not None for e in others)

    def _is_shared(self, who: Identity) -> bool:
        """Say if two people are known to bear this name."""
        alike = [e for e in self.register.entries.values() if who.shares_name(e.who)]
        pairs = [] if who.is_listed else combinations(alike, 2)
        addresses = {e.who.key.casefold() for e in alike if "@" in e.who.key}
        return (
            len({self.register.id_of(e) for e in alike if e.who.is_listed} - {""}) > 1
            or sum(who.shares_name(person.who) for person in self.roster) > 1
            or len(addresses) > len({a.partition("@")[2] for a in addresses})
            or any(a.who.is_apart(b.who) for a, b in pairs)
        )

    def _is_ambiguous(self, who: Identity) -> bool:
        """Say if a key might stand for someone else in another assignment."""
        if who.is_listed or not who.account:
            near = [p.who for p in self.roster if overlap(who.name, p.who.name)]
            is_part = len(near) > 1 and not any(map(who.shares_name, near))
            return is_part or self._is_shared(who)
        # A group's file has the group's name, and may have a person's number.
        holders = [p.who for p in self.roster if p.who.account == who.account]
        entry = self.register.entries.get(who.download_id)
        if entry and entry.who.local_key and entry.who.name != who.name:
            return True  # this very download has the number under another name
        holders += [entry.who] if entry else []
        return bool(holders) and not agree(who.name, holders[0].name)

    def questions(self, ids: Ids) -> list[Entry]:
        """Return the open questions about these people, or those on the roster."""
        return [
            entry
            for entry in self.register.entries.values()
            if entry.is_asked and (entry.id in ids or entry.id in self.people)
            if entry.id not in map(self.register.follow, entry.may_be)
        ]


def _listed(known: Known) -> list[str]:
    return [id_ for id_, names in known.items() if any(n.is_listed for n in names)]
