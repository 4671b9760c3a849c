import shutil

import pytest

from course.results import Result
from course.run import pool
from tests.course.classroom import FORMAT_1, grade, hand_in, read_marks, solved

collect_ignore = ["format_1"]


@pytest.fixture
def course(tmp_path):
    """A course that holds only the toy assignment."""
    shutil.copytree(FORMAT_1 / "source", tmp_path / "course" / "source")
    return tmp_path / "course"


@pytest.fixture
def runs(monkeypatch):
    """Pass every notebook without starting a kernel, and list those that were run."""
    paths = []

    def run(assignment, found, *rest, real=pool._run):
        paths.append(found.main.sender.who.name)
        return real(assignment, found, *rest)

    def pass_all(assignment, work, limits):
        return Result(points={"double": 2, "square": 3}), []

    monkeypatch.setattr(pool, "_run", run)
    monkeypatch.setattr(pool, "autograde", pass_all)
    monkeypatch.setattr(pool, "_jobs", lambda limits: 1)
    return paths


@pytest.fixture
def twin(course):
    """Give the course a second assignment, `two`, which is a copy of the first."""
    (course / "source" / "two").mkdir()
    shutil.copy(course / "source/toy/toy.ipynb", course / "source/two/two.ipynb")


@pytest.fixture
def run(course, tmp_path, runs, twin):
    """Grade some files as `toy`, or as its twin `two`, and return the rows."""

    def graded(*files, roster=None, name="toy", options=(), code=0):
        shutil.rmtree(tmp_path / "in", ignore_errors=True)
        for file in files:
            hand_in(tmp_path / "in" / file, solved() | {"metadata": {}})
        if roster:
            data = roster if isinstance(roster, bytes) else roster.encode()
            options = [*options, "--roster", str(hand_in(tmp_path / "list.csv", data))]
        assert grade(course, tmp_path / "in", *options, name=name) == code
        return None if code else read_marks(course, name)

    return graded
