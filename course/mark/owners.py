"""Whose each row is, so that marks follow a person whose id or name changes."""

from collections import defaultdict
from itertools import product

from course.lms.base import plain_sender
from course.mark.sheet import Row, Sheet
from course.mark.totals import settle
from course.results import NO_NOTEBOOK, Note, Result, Status
from course.tables import CODE_PAGES
from course.take_in.download import Upload, lms_sender
from course.who.matching import Matcher
from course.who.names import student_id
from course.who.register import Entry, Register


def refile(sheet: Sheet, matcher: Matcher, uploads: list[Upload]) -> dict[str, Entry]:
    """Key each row by its owner's present id, and return the sender of each file."""
    name, senders = sheet.assignment.name, {}
    for upload in uploads:
        entry = matcher.within(matcher.enter(upload.sender.who), name)
        senders[str(upload.file)], entry.seen_in = entry, name
    owners = {
        row: senders.get(row.file) or matcher.within(_owner(row, name, matcher), name)
        for row in sheet.rows.values()
    }
    matcher.place({*senders.values(), *owners.values()})
    sheet.rows = {}
    # Of one person's rows, the one that stays has a notebook, and if possible marks.
    for row in sorted(owners, key=lambda row: (not row.file, not sheet.entered(row))):
        id_ = matcher.register.id_of(owners[row])
        if row.student in _earlier_names(row, matcher.register):
            row.student = matcher.register.name_of(id_)
        row.id, row.download_id = id_, owners[row].download_id
        if sheet.rows.setdefault(id_, row) is not row:
            sheet.rows[id_] = _joined(sheet.rows[id_], row, sheet)
    return senders


def _owner(row: Row, assignment: str, matcher: Matcher) -> Entry:
    """A row that was typed in, or is from the first version, has no download id."""
    if entry := matcher.register.entries.get(row.download_id):
        return entry
    name = row.result.student or row.student
    sender = lms_sender([*row.file.split("/"), f"{name}_.pdf"], assignment)
    return matcher.enter((sender or plain_sender(name, True, assignment)).who)


def _earlier_names(row: Row, register: Register) -> set[str]:
    """Return what grading may have called a row, and what code pages make of that."""
    entries = register.entries.values()
    theirs = [e for e in entries if row.id == e.id or row.download_id == e.download_id]
    names = {e.who.name for e in theirs} | {e.cells.get("student", "") for e in theirs}
    if student_id(row.student) == row.id:
        names.add(row.student)
    for name, page in product(list(names), CODE_PAGES):
        names.add(name.encode(page, "replace").decode(page))
        names.add(name.encode().decode(page, "replace"))
    return names


def _joined(row: Row, other: Row, sheet: Sheet) -> Row:
    """Add the entries of another row, and note each of them under `recheck`."""
    cells, theirs = sheet.cells_of(row), sheet.entered(other, with_own_columns=True)
    joined = sheet.row_of(cells | {c: theirs[c] for c in theirs if not cells[c]})
    if theirs:
        had = ", ".join(f"{column} = {cell}" for column, cell in theirs.items())
        joined.recheck = f"{row.recheck} The row of {other.student} had {had}.".strip()
    joined.result, joined.cells["id"] = row.result, row.cells["id"]
    return joined


def add_up(sheet: Sheet, matcher: Matcher, column: int | None) -> dict[str, Row]:
    """Settle every row, and return each person's. `column` is ours in the roster."""
    _enter_roster(sheet, matcher, column)
    register, doubts = matcher.register, defaultdict(list)
    rows_of: dict[str, list[Row]] = defaultdict(list)
    for row in sheet.rows.values():
        for id_ in register.people_of(register.entries[row.download_id]):
            is_excused = id_ in sheet.rows and sheet.rows[id_].excused_in_lms
            rows_of[id_] = [sheet.rows[id_]] if is_excused else [*rows_of[id_], row]
    for id_, rows in rows_of.items():
        own = sheet.rows.get(id_)
        if own and own.is_void and len(rows) > 1 and not sheet.entered(own, True):
            rows.remove(sheet.rows.pop(id_))  # they handed in with a group
        for row in rows if len(rows) > 1 else []:
            doubts[row.id].append(f"{register.name_of(id_)} is in two rows; delete one")
    for entry in matcher.questions(sheet.rows):
        for id_ in entry.id, *map(register.follow, entry.may_be):
            doubts[id_].append(f"say in {register.path.name} who {entry.who} is")
    for row in sheet.rows.values():
        notes = [note for note in row.result.receipt if note.status is not Status.WHOSE]
        row.result.receipt = notes + [Note(Status.WHOSE, why) for why in doubts[row.id]]
        for change in settle(row, sheet.assignment):
            print(f"{row.student}: {change}. Only an adjustment overrules the sum.")
    return {id_: rows[0] for id_, rows in rows_of.items()}


def _enter_roster(sheet: Sheet, matcher: Matcher, column: int | None) -> None:
    """Give everyone on the roster a row, and enter what the LMS says of them."""
    for id_, person in matcher.people.items():
        listed = matcher.register.entries_of(id_)[0]
        row = sheet.rows.setdefault(id_, Row(id_, person.who.name, listed.download_id))
        if column is not None and (person.is_excused(column) or person.who.account):
            row.excused_in_lms = "yes" if person.is_excused(column) else ""
    for row in sheet.rows.values():
        entry = matcher.register.entries[row.download_id]
        people = [matcher.people.get(id_) for id_ in matcher.register.people_of(entry)]
        if entry.who.is_listed:
            row.result = Result(receipt=[Note(Status.ABSENT, "nothing came in", True)])
            row.version = NO_NOTEBOOK
        if matcher.people and not (all(people) or entry.is_asked):
            row.result.receipt.append(Note(Status.LOOK, "not on the roster"))
        for person in filter(None, people):
            if person.late is not None:
                row.lateness_found = person.late
            for remark in person.remarks:
                print(f"{person.who.name}: {remark}.")
                row.result.receipt.append(Note(Status.LOOK, remark))
