"""The students' versions: no solutions, hidden tests, rubrics or outputs."""

import json
import re
from argparse import Namespace
from functools import cache
from typing import Any

from course import ROOT, CourseError
from course.files import PYTHON_NOTEBOOK, contents, decode, fingerprint, write
from course.hand_out.assignment import Assignment, assignment_names, load_assignment

RUBRIC = re.compile(r".*BEGIN MARK SCHEME.*((?s:.*?)).*END MARK SCHEME.*")
# Stored in each release, and so in each submission.
STAMP = "traffic_course"
FORMAT = 1


def release(options: Namespace) -> None:
    """Bring every student version up to date."""
    course, names = options.course, assignment_names(options.course)
    if not names:
        raise CourseError(f"There is no NAME/NAME.ipynb in {course / 'source'}.")
    for folder in (course / "source").glob("[!.]*/"):
        if folder.name not in names and any(folder.glob("*.ipynb")):
            raise CourseError(f"The notebook in {folder} must be {folder.name}.ipynb.")
    for name in names:
        assignment = load_assignment(course, name)
        target = course / "release" / name / f"{name}.ipynb"
        # Importing nbgrader takes seconds, and every build of the book comes here.
        receipt = course / "release" / f".{name}.sha256"
        key, *copied = contents(receipt).decode().split("\n")
        inputs = [assignment.path, target, *ROOT.glob("course/**/*.py")]
        changed = False
        if key != fingerprint(inputs):
            text = json.dumps(student_version(assignment), indent=1, ensure_ascii=False)
            changed = write(target, text + "\n")
        files = [file.as_posix() for file in assignment.supporting_files()]
        for file in files:
            data = (assignment.path.parent / file).read_bytes()
            changed |= write(target.parent / file, data)
        for file in set(copied) - set(files):
            (target.parent / file).unlink(missing_ok=True)
        write(receipt, "\n".join([fingerprint(inputs), *files]))
        print(f"{target}: {'written' if changed else 'up to date'}")
        if files:
            print(f"  Hand it out with {', '.join(files)}.")


@cache
def student_version(assignment: Assignment) -> Any:
    """Return the notebook to hand out, cleared by nbgrader's own steps."""
    import nbformat
    from nbgrader import preprocessors as steps

    notebook = nbformat.reads(decode(assignment.path.read_bytes()), as_version=4)
    notebook.nbformat_minor = 5
    stamp = {"assignment": assignment.name, "format": FORMAT}
    notebook.metadata = nbformat.from_dict({**PYTHON_NOTEBOOK, STAMP: stamp})
    for cell, part in zip(notebook.cells, assignment.parts, strict=True):
        # A second way to know the cell, for editors that drop its metadata.
        cell.id, cell.source = part.name, part.source
        if part.kind == "written":
            pictures = cell.pop("attachments", {})
            question = re.sub(RUBRIC, "", part.source)
            if part.is_task and pictures:
                asked = [name for name in pictures if f"attachment:{name}" in question]
                cell.attachments = {name: pictures[name] for name in asked}
    for step in (
        steps.LockCells(),
        steps.ClearMarkScheme(enforce_metadata=False, check_attachment_leakage=False),
        steps.ClearSolutions(),
        steps.ClearHiddenTests(),
        steps.ClearOutput(),
    ):
        notebook, _ = step.preprocess(notebook, {})
    for cell in notebook.cells:
        cell.source = cell.source.rstrip()
    notebook, _ = steps.ComputeChecksums().preprocess(notebook, {})
    return json.loads(nbformat.writes(notebook))
