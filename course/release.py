"""The students' versions: no solutions, hidden tests, rubrics or outputs."""

import json
from pathlib import Path
from typing import Any

from course import ROOT, CourseError
from course.assignment import Assignment, assignment_names, load_assignment
from course.files import code_digest, decode, digest, write_text

# Stored in each release, and so in each submission.
STAMP = "traffic_course"
FORMAT = 1


def release(course: Path) -> None:
    """Bring every student version up to date."""
    names = assignment_names(course)
    if not names:
        raise CourseError(f"There is no NAME/NAME.ipynb in {course / 'source'}.")
    for name in names:
        assignment = load_assignment(course, name)
        target = course / "release" / name / f"{name}.ipynb"
        # Importing nbgrader takes seconds, and every build of the book comes here.
        receipt = course / "release" / f".{name}.sha256"
        state = "up to date"
        if not (receipt.is_file() and receipt.read_text() == _key(assignment, target)):
            text = json.dumps(student_version(assignment), indent=1, ensure_ascii=False)
            if write_text(target, text + "\n"):
                state = "written"
            write_text(receipt, _key(assignment, target))
        print(f"{target}: {state}")


def _key(assignment: Assignment, target: Path) -> str:
    made = target.read_bytes() if target.is_file() else b""
    return digest(assignment.path.read_bytes(), made, code_digest(ROOT / "course"))


def student_version(assignment: Assignment) -> Any:
    """Return the notebook to hand out, cleared by nbgrader's own steps."""
    import nbformat
    from nbgrader import preprocessors as steps

    notebook = nbformat.reads(decode(assignment.path.read_bytes()), as_version=4)
    notebook.nbformat_minor = 5
    notebook.metadata = nbformat.from_dict(
        {
            "kernelspec": {
                "display_name": "Python 3",
                "language": "python",
                "name": "python3",
            },
            "language_info": {"name": "python"},
            STAMP: {"assignment": assignment.name, "format": FORMAT},
        }
    )
    for cell, part in zip(notebook.cells, assignment.parts, strict=True):
        # A second way to know the cell, for editors that drop its metadata.
        cell.id = part.name
        if part.kind == "written":
            cell.pop("attachments", None)
    for step in (
        steps.LockCells,
        steps.ClearSolutions,
        steps.ClearHiddenTests,
        steps.ClearOutput,
        steps.ComputeChecksums,
    ):
        notebook, _ = step().preprocess(notebook, {})
    for cell in notebook.cells:
        cell.source = cell.source.rstrip()
    return json.loads(nbformat.writes(notebook))
