"""What passed for the student passes here, or is held for the marker."""

import shutil

import pytest

from tests.course.classroom import (
    AGREE,
    FORMAT_1,
    enter,
    feedback,
    grade,
    gradebook,
    hand_in,
    place,
    read_marks,
    shown,
    solved,
)

ERROR = {"output_type": "error", "ename": "AssertionError", "evalue": ""}
ANSWERS = {
    "lost name": "import numpy as np\ndef double(x): return np.gone_since(x)",
    "lost in hiding": "import numpy as np\ndouble = lambda x: 4 if x == 2 else np.gone",
    "newer syntax": "def double(x): return 2 @@ x",
    "browser": "import piplite\nawait piplite.install('sympy')\ndouble = (2).__mul__",
    "hidden slip": "def double(x): return 4",
}


def saved(answer, outputs=(), **changes):
    notebook = solved(changes={"double-code": answer, **changes})
    check = notebook["cells"][place(notebook, "double")]
    check.update(execution_count=3, outputs=list(outputs))
    return notebook


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    course, folder = tmp_path_factory.mktemp("course"), tmp_path_factory.mktemp("in")
    shutil.copytree(FORMAT_1 / "source", course / "source")
    notebooks = {name: saved(answer) for name, answer in ANSWERS.items()}
    notebooks["failed at home"] = saved(ANSWERS["lost name"], [ERROR])
    notebooks["cut check"] = saved("double = abs", double="pass")
    notebooks["not saved"] = solved(changes={"double-code": ANSWERS["lost name"]})
    for number, (name, notebook) in enumerate(notebooks.items()):
        hand_in(folder / f"{name}_{number}_assignsubmission_file/a.ipynb", notebook)
    assert grade(course, folder) == 0
    for name in notebooks:
        enter(course, {AGREE: "4"}, name)
    assert grade(course, folder) == 0
    return course, folder


@pytest.mark.parametrize(
    ("student", "why"),
    [
        ("lost name", "has no attribute 'gone_since'"),
        ("lost in hiding", "has no attribute 'gone'"),
        ("not saved", "may pass at home"),
        ("newer syntax", "cell 5 raised SyntaxError"),
    ],
)
def test_the_marker_is_told_why_and_the_total_waits(graded, student, why):
    row = read_marks(graded[0])[student]
    assert "disputed check" in row["status"] and row["total"] == ""
    assert why in row["details"] and "Python 3." in row["details"]
    assert why in shown(graded[0], student, "double")
    page = feedback(graded[0], row)
    assert "marked by hand" in page and "gone" not in page


@pytest.mark.parametrize(
    ("student", "total"),
    [
        ("browser", "9"),
        ("hidden slip", "7"),
        ("failed at home", "7"),
        ("cut check", "7"),
    ],
)
def test_nothing_else_is_held(graded, student, total):
    assert read_marks(graded[0])[student]["total"] == total


def test_an_f_string_of_a_newer_python_passes_or_is_held(course, tmp_path):
    answer = 'def double(x): return 2 * int(f"{ {"x": x}["x"] }")'
    hand_in(tmp_path / "in" / "Ada.ipynb", solved(changes={"double-code": answer}))
    assert grade(course, tmp_path / "in") == 0
    assert read_marks(course)["Ada"]["auto: double (2)"] in ("", "2")


def test_the_markers_mark_stands_until_the_work_changes(course, tmp_path):
    path = hand_in(tmp_path / "in" / "Ada.ipynb", saved(ANSWERS["lost name"]))
    assert grade(course, path.parent) == 0
    enter(course, {AGREE: "4", "auto: double (2)": "1.5"})
    assert grade(course, path.parent, "--rerun") == 0
    assert [read_marks(course)["Ada"][c] for c in ("status", "total")] == ["ok", "8.5"]
    hand_in(path, saved(ANSWERS["lost in hiding"]))
    assert grade(course, path.parent) == 0
    assert read_marks(course)["Ada"]["status"] == "disputed check, recheck"
    hand_in(path, b"corrupt")
    enter(course, {"auto: double (2)": "1"})
    assert grade(course, path.parent) == 0
    enter(course, {"adjustment": "0", "recheck": ""})
    assert gradebook(course)["Ada"]["toy (10)"] == "4"
