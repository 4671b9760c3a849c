"""Grade a folder: run what is new, then bring marks and feedback up to date."""

import hashlib
from pathlib import Path

from course import ROOT, CourseError
from course.assignment import Assignment, load_assignment
from course.files import code_digest, digest
from course.limits import Limits
from course.marks import Sheet
from course.release import student_version
from course.reports import write_feedback, write_marking_notebook
from course.results import Note, Result, load_result, save_result
from course.rows import enter_points, enter_version, summarise
from course.students import Student, find_students, shown, student_id


def grade(
    course: Path,
    name: str,
    folder: Path,
    limits: Limits,
    *,
    rerun: bool = False,
    encoding: str | None = None,
    semicolons: bool = False,
) -> int:
    """Return 1 if the grader itself failed on anyone, and 0 otherwise."""
    assignment = load_assignment(course, name)
    students = _students(course, name, folder)
    marks, feedback = course / "marks" / f"{name}.csv", course / "feedback" / name
    stored = course / "marks" / name / "results"
    Sheet(marks, assignment, encoding)  # report a bad entry before the long part

    graded = {}
    recipe = digest(
        assignment.path.read_bytes(),
        repr(limits).encode(),
        code_digest(ROOT / "course"),
        code_digest(ROOT / "traffic_lib"),
    )
    for number, student in enumerate(students, 1):
        print(f"[{number}/{len(students)}] {student.name}: ", end="", flush=True)
        version = _version(student.notebook)
        key = digest(recipe.encode(), version.encode())
        result = load_result(stored / f"{student.id}.json")
        if rerun or not result or result.key != key:
            result = _result(assignment, student, limits, key)
            save_result(stored / f"{student.id}.json", result)
        graded[student.id] = student, version, result
        print(_progress(assignment, result, student.notes), flush=True)

    # Read it again, for marks may have been entered in the meantime.
    sheet = Sheet(marks, assignment, encoding)
    if semicolons:
        sheet.delimiter = ";"
    for id_, (student, version, result) in graded.items():
        row = sheet.rows.setdefault(id_, dict.fromkeys(sheet.ours, ""))
        file = student.notebook.relative_to(folder) if student.notebook else Path()
        row.update(student=student.name, id=id_, file=shown("/".join(file.parts)))
        enter_version(row, assignment, version)
        for change in enter_points(row, assignment, result):
            print(f"{student.name}: the automatic mark for {change}.")

    everyone = []
    for id_, row in sheet.rows.items():
        if id_ in graded:
            student, _, result = graded[id_]
            notes = student.notes
        else:
            result = load_result(stored / f"{id_}.json") or Result()
            notes = [Note("not in folder", "any earlier marks are kept")]
            if student_id(result.student) == id_:
                row["student"] = result.student  # a code page may have garbled it
        summarise(row, assignment, result, notes)
        everyone.append((row, result, notes if id_ in graded else []))
    sheet.save()

    everyone.sort(key=lambda entry: entry[0]["student"].casefold())
    for row, result, notes in everyone:
        write_feedback(feedback, row, assignment, result, notes)
    answers = marks.with_name(f"{name}-written.ipynb")
    write_marking_notebook(answers, assignment, [entry[:2] for entry in everyone])
    rows = sheet.rows.values()
    print(
        f"\nStudents: {len(rows)}. "
        f"With a status to look at: {sum(row['status'] != 'ok' for row in rows)}. "
        f"Written answers to mark: {sum(int(row['to mark'] or 0) for row in rows)}.\n"
        f"  Marks     {marks}\n  Answers   {answers}\n  Feedback  {feedback}"
    )
    return int(any(not result.key for _, _, result in graded.values()))


def _students(course: Path, name: str, folder: Path) -> list[Student]:
    if not folder.is_dir():
        raise CourseError(f"{folder} is not a folder. Unpack any archive first.")
    for output in ("marks", "feedback"):
        if (course / output).resolve().is_relative_to(folder.resolve()):
            raise CourseError(
                f"{folder} holds the course itself. Name a folder that holds only "
                f"submissions, such as {course / 'submissions' / name}."
            )
    students = find_students(folder, name)
    if not students and not (course / "marks" / f"{name}.csv").exists():
        raise CourseError(f"{folder} holds no submissions.")
    return students


def _version(notebook: Path | None) -> str:
    if notebook is None or not notebook.is_file():
        return "none"
    try:
        with notebook.open("rb") as file:
            return "v" + hashlib.file_digest(file, "sha256").hexdigest()[:12]
    except OSError:
        return "unreadable"


def _result(
    assignment: Assignment, student: Student, limits: Limits, key: str
) -> Result:
    # Imported late: nbgrader is slow to load, and adding up marks does not need it.
    from course.autograde import autograde

    result = Result()
    try:
        if student.notebook:
            blank = student_version(assignment)
            result = autograde(assignment, blank, student.notebook, limits)
        result.key = key
    except Exception as error:  # with no key, this student is tried again next time
        cause = f"the grader failed ({type(error).__name__}: {error})"
        result.notes.append(Note("not graded", cause))
    result.student = student.name
    return result


def _progress(assignment: Assignment, result: Result, notes: list[Note]) -> str:
    score = f"{sum(result.points.values()):g} of {assignment.points('test'):g}"
    causes = [f"\n    {status}: {cause}" for status, cause in notes + result.notes]
    return (f"{score} automatic points" if result.points else "not run") + "".join(
        causes
    )
