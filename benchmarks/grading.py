"""Grading ps1 for a class of 30, from a Canvas zip"""

import csv
import json
import os
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import report
from course import ROOT
from course.hand_out.assignment import load_assignment
from course.hand_out.release import student_version

STUDENTS = 30
CPU_SECONDS = 3


def write_class(course: Path, download: Path) -> None:
    """Everyone hands in the model solution, which runs every test to its end."""
    assignment = load_assignment(course, "ps1")
    notebook = student_version(assignment)
    for cell, part in zip(notebook["cells"], assignment.parts, strict=True):
        if part.kind in ("answer", "written"):
            cell["source"] = part.source
    with zipfile.ZipFile(download, "w") as archive:
        for user in range(100, 100 + STUDENTS):
            notebook["metadata"]["authors"] = [{"name": str(user)}]
            name = f"student{user}_{user}_9{user}_ps1.ipynb"
            archive.writestr(name, json.dumps(notebook))


def grade(course: Path, download: Path) -> tuple[float, float]:
    """Return the time on the clock, and the CPU time of all the processes."""
    command = [sys.executable, "-m", "course", "grade", "ps1", str(download)]
    start, before = time.perf_counter(), os.times()
    subprocess.run([*command, "--course", str(course)], check=True, capture_output=True)
    after = os.times()
    user = after.children_user - before.children_user
    system = after.children_system - before.children_system
    return time.perf_counter() - start, user + system


def run() -> None:
    with TemporaryDirectory() as scratch:
        course, download = Path(scratch, "course"), Path(scratch, "submissions.zip")
        shutil.copytree(ROOT / "assignments" / "source", course / "source")
        write_class(course, download)
        clock, cpu = grade(course, download)
        with (course / "marks" / "ps1.csv").open(encoding="utf-8-sig") as file:
            marks = [float(row["automatic"]) for row in csv.DictReader(file)]
        assert marks == [load_assignment(course, "ps1").points("test")] * STUDENTS
        report("The whole class", f"{clock:.1f} s")
        each = cpu / STUDENTS
        report(
            "  CPU time a student",
            f"{each:.2f} s",
            f"{CPU_SECONDS} s",
            each <= CPU_SECONDS,
        )
        report("Again, with no notebook changed", f"{grade(course, download)[0]:.1f} s")
