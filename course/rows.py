"""One student's row of the sheet: results in, status and total out."""

from course.assignment import Assignment
from course.marks import column
from course.results import Note, Result
from course.spreadsheet import Row, format_number, parse_number


def enter_points(row: Row, assignment: Assignment, result: Result) -> list[str]:
    """Enter the automatic points, and describe each one that this changes."""
    changes = []
    for test in assignment.of_kind("test"):
        name, points = column(test), result.points.get(test.name)
        text = "" if points is None else format_number(points)
        if row[name] and parse_number(row[name]) != points:
            changes.append(f"{test.name} was {row[name]}, and is now {text or 'empty'}")
        row[name] = text
    return changes


def enter_version(row: Row, assignment: Assignment, version: str) -> None:
    """Record which file this is, and flag marks that were given to another."""
    entered = [*map(column, assignment.of_kind("written")), "adjustment", "comment"]
    if row["version"] not in ("", version) and any(row[name] for name in entered):
        row["recheck"] = row["recheck"] or "yes"
    row["version"] = version


def written_points(
    row: Row, assignment: Assignment, result: Result
) -> dict[str, float | None]:
    """Return the mark for each question: 0 if unanswered, None if yet to be marked."""
    points = {}
    for part in assignment.of_kind("written"):
        mark = parse_number(row[column(part)])
        unanswered = result.answers.get(part.name) == ""
        points[part.name] = 0.0 if mark is None and unanswered else mark
    return points


def summarise(
    row: Row, assignment: Assignment, result: Result, notes: list[Note]
) -> None:
    """Fill in the status and the sums. A total stays empty until it is known."""
    notes = notes + result.notes
    if row["recheck"]:
        cause = "the file changed after it was marked; look again, then clear recheck"
        notes.append(Note("resubmitted", cause))
    details = [f"{status}: {cause}" for status, cause in notes]
    details += [f"{name} {failure}" for name, failure in result.failures.items()]
    if unanswered := [name for name, text in result.answers.items() if not text]:
        details.append("unanswered: " + ", ".join(unanswered))
    row["status"] = ", ".join(dict.fromkeys(note.status for note in notes)) or "ok"
    row["details"] = " | ".join(details)

    automatic = [parse_number(row[column(t)]) for t in assignment.of_kind("test")]
    written = list(written_points(row, assignment, result).values())
    adjustment = parse_number(row["adjustment"])
    was_run = any(points is not None for points in automatic)
    if was_run:
        is_known = None not in written and None not in automatic
    else:
        is_known = adjustment is not None
    total = sum(filter(None, [*automatic, *written, adjustment]))
    row["to mark"] = str(written.count(None)) if was_run else ""
    row["automatic"] = format_number(sum(filter(None, automatic))) if was_run else ""
    row["total"] = format_number(total) if is_known else ""
