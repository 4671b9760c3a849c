"""Grade a download: take it in, run what is new, add up, and send back."""

import shutil
from argparse import Namespace
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

from course import CourseError
from course.files import fingerprint, notebook_of, read_leniently, safe_name, write
from course.hand_out.assignment import load_assignment
from course.mark import owners, totals
from course.mark.sheet import Row, Sheet
from course.results import Note, Result, Status, save_result
from course.run.pool import run_class
from course.send_back import feedback, imports
from course.take_in import archive, choice, download, notebook
from course.take_in.choice import Submission
from course.who.matching import Matcher
from course.who.register import Register
from course.who.roster import Roster

FORM = "from course.mark.form import Form\n\nForm('..', {!r})"


def grade(options: Namespace) -> int:
    """Return 1 if the grader itself failed on anyone, and 0 otherwise."""
    course, name, encoding = options.course, options.name, options.encoding
    assignment = load_assignment(course, name)
    # Whatever the instructor must put right is reported before the long part.
    sheet = Sheet(course, assignment, encoding)
    sheet.check_copies()
    roster = Roster(options.roster, encoding, name) if options.roster else None
    column = imports.Column(roster, assignment, options.titles) if roster else None
    register = Register(course, encoding)
    matcher = Matcher(register, roster)
    with TemporaryDirectory() as scratch:
        uploads = _take_in(sheet, roster, Path(scratch), options)
        entries, by_owner = owners.refile(sheet, matcher, uploads), defaultdict(list)
        for upload in uploads:
            by_owner[register.id_of(entries[str(upload.file)])].append(upload)
        handed_in = {i: choice.choose(own, assignment) for i, own in by_owner.items()}
        _check_notebooks(name, list(handed_in.values()), options)
        results = run_class(assignment, handed_in, sheet.folder, options)

        # Read the sheet again, for marks may have been entered in the meantime.
        sheet = Sheet(course, assignment, encoding)
        owners.refile(sheet, matcher, uploads)
        for id_ in sheet.rows.keys() - handed_in.keys():
            _keep_absent(sheet.rows[id_], sheet.folder / "work")
        for id_, submission in handed_in.items():
            row = sheet.rows.setdefault(id_, Row(id_, register.name_of(id_)))
            row.download_id = entries[str(submission.main.file)].download_id
            _keep_files(submission, sheet.folder / "work" / id_)
            _enter(row, sheet, submission, results[id_], options)
    rows = owners.add_up(sheet, matcher, column.index if column else None)
    for row in sheet.rows.values():
        save_result(sheet.folder / "results" / f"{row.id}.json", row.result)
    register.save()
    sheet.table.delimiter = ";" if options.semicolons else sheet.table.delimiter
    sheet.save()

    paths = [sheet.path, form := sheet.path.with_name(f"{name}-written.ipynb")]
    if "course.mark.form" not in read_leniently(form):  # else it may well be open
        write(form, notebook_of([(FORM.format(name), [])]))
    senders = {id_: submission.main.sender for id_, submission in handed_in.items()}
    paths += feedback.write_feedback(course / "feedback" / name, sheet, senders)
    if roster and column:
        column.fill(matcher.people, rows)
        paths += imports.save_import(form.with_name(f"{name}-import"), roster, [column])
    for stale in set(form.parent.glob(f"{name}-import.*")) - set(paths):
        print(f"{stale} is out of date: do not import it.")
    _report(sheet, matcher, paths)
    return int(any(result.has(Status.NOT_GRADED) for result in results.values()))


def _take_in(
    sheet: Sheet, roster: Roster | None, scratch: Path, options: Namespace
) -> list[download.Upload]:
    whole, listing = options.download.resolve(), roster and options.roster.resolve()
    if sheet.path.resolve().is_relative_to(whole):
        raise CourseError(f"{whole} holds the course itself, and not just submissions.")
    files = archive.list_files(options.download, scratch, options.unpack_mb)
    files = [file for file in files if file.path.resolve() != listing]
    uploads = download.read_download(files, options.name, whole.name)
    if not (uploads or sheet.data):
        raise CourseError(f"{whole} holds no submissions.")
    if roster:
        roster.check_worksheet([upload.sender.who for upload in uploads])
    return choice.without_starters(uploads, sheet.assignment)


def _check_notebooks(name: str, found: list[Submission], options: Namespace) -> None:
    """Another assignment's download would empty every mark, and mix up the class."""
    titles = [notebook.issued_for(s.notebook.file.path) for s in found if s.notebook]
    others = [title for title in titles if title not in ("", name)]
    if len(others) > max(1, len(titles) / 2):
        raise CourseError(
            f"{options.download} was not graded: {len(others)} of its {len(titles)} "
            f"notebooks are for another assignment, {others[0]!r:.30}."
        )
    if options.due and not any(submission.main.sender.time for submission in found):
        print(f"--due has no effect, as no time could be read from {options.download}.")


def _keep_absent(row: Row, work: Path) -> None:
    kept = [note for note in row.result.receipt if note.status is Status.NO_NOTEBOOK]
    row.result.receipt = [*kept, Note(Status.LOOK, "not in this download")]
    if row.cells["id"] not in ("", row.id) and (work / row.cells["id"]).is_dir():
        shutil.copytree(work / row.cells["id"], work / row.id, dirs_exist_ok=True)


def _keep_files(submission: Submission, folder: Path) -> None:
    """Copy what was handed in to where the form can link to it."""
    others = enumerate(submission.others, 1)
    copies = {folder / "files" / f"{n}-{safe_name(u.name)}": u for n, u in others}
    if submission.notebook:
        copies[folder / "submitted.ipynb"] = submission.notebook
    for stale in {*folder.glob("files/*"), *folder.glob("submitted.*")} - set(copies):
        stale.unlink()
    for path, upload in copies.items():
        try:
            write(path, upload.file.path.read_bytes())
        except OSError as error:
            cause = f"{upload.file} could not be read ({error.strerror})"
            submission.notes.append(Note(Status.LOOK, cause))


def _enter(
    row: Row, sheet: Sheet, submission: Submission, result: Result, options: Namespace
) -> None:
    """Record which work this is, and flag whatever was said of another."""
    is_changed = row.version not in ("", result.version)
    # The first version, whose rows have no download id, did not show these answers.
    unseen = [] if row.cells.get("download id") else result.edited_questions
    is_worse = any(row.marks.get(test, 0) > new for test, new in result.points.items())
    if row.marks.keys() & unseen or (is_changed and (is_worse or sheet.entered(row))):
        row.recheck = row.recheck or f"the work has changed; it was {row.file or None}"
    if result.points or is_changed:
        fresh = [t for t in result.disputes if is_changed or t not in row.disputed]
        row.marks = {part: m for part, m in row.marks.items() if part not in fresh}
        row.disputed = list(result.disputes)
    files = fingerprint(upload.file.path for upload in submission.others)
    if files != row.files_version or is_changed:
        row.is_read = None  # settling the row makes it unread, if there is other work
    row.version, row.files_version, row.result = result.version, files, result
    row.file = str(submission.notebook.file) if submission.notebook else ""
    result.receipt = submission.notes
    # Leaving out an option must not make anyone punctual.
    if (late := submission.lateness(options.due)) is not None:
        row.lateness_found = late


def _report(sheet: Sheet, matcher: Matcher, paths: list[Path]) -> None:
    rows = sheet.in_order()
    found = [totals.standing(row, sheet.assignment) for row in rows]
    for cells in sheet.footer:
        print(f"The row {cells['student']!r} is kept, but is not counted as a student.")
    if names := [row.student for row in rows if row.result.has(Status.ABSENT)]:
        print(f"Nothing was found from: {'; '.join(names)}.")
    matcher.register.ask(matcher.questions(sheet.rows))
    print(
        f"\nStudents: {len(rows)}. Left to mark: {sum(len(s.left) for s in found)}. "
        f"With a status to look at: {sum(r.cells['status'] != 'ok' for r in rows)}. "
        f"Final totals: {sum(s.final is not None for s in found)}.",
        *paths,
        sep="\n  ",
    )
