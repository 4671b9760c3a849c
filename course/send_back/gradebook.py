"""The course's gradebook: a row for each person, and a column for each assignment."""

from argparse import Namespace
from functools import partial

from course import CourseError
from course.files import write
from course.hand_out.assignment import Assignment, assignment_names, load_assignment
from course.mark import owners, totals
from course.mark.sheet import Row, Sheet
from course.send_back.imports import Column, save_import
from course.tables import Table, format_number
from course.who.matching import Matcher
from course.who.register import Register
from course.who.roster import Roster


def gradebook(options: Namespace) -> None:
    """Add up the sheets as `grade` would, and change none of them."""
    course, marks, encoding = options.course, options.course / "marks", options.encoding
    names = [n for n in assignment_names(course) if (marks / f"{n}.csv").exists()]
    if not names:
        raise CourseError(f"{marks} holds no marks yet. Grade an assignment first.")
    roster = Roster(options.roster, encoding) if options.roster else None
    if roster and roster.is_worksheet:
        raise CourseError(f"{options.roster} is a worksheet. Export the gradebook.")
    register = Register(course, encoding)
    matcher = Matcher(register, roster)
    sheets = [Sheet(course, load_assignment(course, name), encoding) for name in names]
    for sheet in sheets:
        sheet.check_copies()
        owners.refile(sheet, matcher, [])
    rows, columns = {}, []
    for sheet in sheets:
        column = Column(roster, sheet.assignment, options.titles) if roster else None
        found = owners.add_up(sheet, matcher, column.index if column else None)
        rows[sheet.assignment] = found
        if column:
            column.fill(matcher.people, found)
            columns.append(column)
    questions = matcher.questions({id_ for sheet in sheets for id_ in sheet.rows})

    number = partial(format_number, has_comma=options.semicolons)
    total = f"total ({number(sum(a.full for a in rows))})"
    headings = [f"{assignment.name} ({number(assignment.full)})" for assignment in rows]
    headings, lines = ["student", *headings, total, "details", "id"], []
    for id_, row in {i: r for found in rows.values() for i, r in found.items()}.items():
        # Work that seems to be missing may yet turn up under another name.
        is_doubtful = any(register.may_be(id_, q.who) for q in questions)
        parts = [_part(a, rows[a].get(id_), is_doubtful) for a in rows]
        points, gaps = zip(*parts, strict=True)
        cells = ["" if gap else number(mark) for mark, gap in parts]
        cells.append("" if None in points else number(sum(points)))
        name = row.student if row.id == id_ else register.name_of(id_)
        cells = [name, *cells, " | ".join(filter(None, gaps)), id_]
        lines.append(dict(zip(headings, cells, strict=True)))
    lines.sort(key=lambda line: line["student"].casefold())

    table = Table(marks / "gradebook.csv", delimiter=";" if options.semicolons else ",")
    paths = save_import(marks / "gradebook-import", roster, columns) if roster else []
    register.save()
    write(table.path, table.with_rows(headings, lines))
    register.ask(questions)
    final = sum(bool(line[total]) for line in lines)
    print(f"Students: {len(lines)}. Assignments: {len(names)}. Final totals: {final}.")
    print(*(f"  {path}" for path in [table.path, *paths]), sep="\n")


def _part(of: Assignment, row: Row | None, in_doubt: bool) -> tuple[float | None, str]:
    """Return what one assignment adds to the sum, and why, if that is not its total."""
    if row and row.excused_in_lms:
        return 0, f"{of.name}: excused, so the total is out of {of.full:g} fewer"
    if row and not row.is_void:
        final = totals.standing(row, of).final
        return final, f"{of.name}: not final" if final is None else ""
    if in_doubt:
        return None, f"{of.name}: nothing was found, but a question is open"
    return 0, f"{of.name}: nothing handed in, counted as 0"
