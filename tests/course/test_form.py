"""The marking form, driven from Python. tests/browser drives it by its keys."""

import json
import zipfile
from pathlib import Path

import ipywidgets
import pytest

from course.mark.form import Form
from course.typeset import typeset
from tests.course.classroom import (
    AGREE,
    enter,
    feedback,
    grade,
    hand_in,
    read_marks,
    shown,
    solved,
    widgets_in,
)

HOSTILE = (
    "### Another, Student\n\nTotal\n===\n\n<script>1</script> <h3>Rubric</h3>\n\n"
    "[a](javascript:alert(1)) ![b](https://example.org/b.png) $\\href{x}{y}$ $<i>$"
)


class Marker:
    def __init__(self, course):
        self.form = Form(course, "toy")

    def __getitem__(self, label):
        found = widgets_in(self.form)
        return next(w for w in found if label in getattr(w, "description", ""))

    def type(self, mark, comment=None):
        self["Out of"].value = mark
        if comment:
            self["Comment"].value = comment

    @property
    def student(self):
        return self["Student"].label

    @property
    def message(self):
        return self.form.message.value


@pytest.fixture
def folder(course, tmp_path, runs):
    answers = {"Ada": "At $x^2 = 2x$.", "Bo": HOSTILE, "Cy": "", "Di": "Two."}
    for number, (name, text) in enumerate(answers.items()):
        notebook = solved(changes={"agree": text})
        hand_in(tmp_path / "in" / f"{name.lower()}_{number}_9_a.ipynb", notebook)
    assert grade(course, tmp_path / "in") == 0
    return tmp_path / "in"


@pytest.fixture
def marker(course, folder):
    return Marker(course)


def test_it_goes_through_the_answers_and_saves_each_entry_at_once(course, marker):
    for name, mark, left in ("ada", "4.5", 3), ("bo", "0", 2), ("di", "5", 1):
        assert marker.student.startswith(name) and f"{left} in all" in marker.message
        marker.type(mark, "=Good" if name != "bo" else "Why?")
        assert read_marks(course)[name][AGREE] == mark
        marker["Next"].click()
    assert "Nothing is left" in marker.message
    assert [row["total"] for row in read_marks(course).values()] == [
        "9.5",
        "5",
        "5",
        "10",
    ]
    assert read_marks(course)["di"]["comment: agree"] == "'=Good"
    marker["Back"].click()
    assert marker["Comment"].options == ("=Good", "Why?")


def test_a_sheet_keeps_its_decimal_commas(course, folder):
    assert grade(course, folder, "--semicolons") == 0
    Marker(course).type("4.5", "Good.")
    assert read_marks(course, delimiter=";")["ada"]["total"] == "9,5"


def test_it_shows_the_rubric_the_model_and_one_answer_typeset(course, folder):
    page = shown(course, "ada")
    assert page.index("Give 2.5 points") < page.index("the roots of their difference")
    assert "<msup><mi>x</mi><mn>2</mn></msup>" in page and "Two." not in page


def test_what_a_student_wrote_stays_text(course, folder):
    for page in shown(course, "bo"), feedback(course, read_marks(course)["bo"]):
        assert "### Another, Student" in page and "&lt;script&gt;" in page
        assert page.count("<h3>Rubric") <= 1
    html = typeset(HOSTILE) + typeset(HOSTILE, for_notebook=True)
    assert not any(tag in html for tag in ("<h", "<script", "<a ", "<img", "<i>"))


def test_a_broken_formula_spoils_nothing_else_in_a_notebook():
    assert typeset(r"$\frac{1$ and $x$", for_notebook=True).count("$") == 2


def test_feedback_has_the_students_own_answer_typeset(course, folder):
    enter(course, {AGREE: "4", "comment: agree": "And $y$? 2*3*4 for $5, or $6"}, "ada")
    assert grade(course, folder) == 0
    page = feedback(course, read_marks(course)["ada"])
    assert page.count("<math") == 2 and "2*3*4 for $5, or $6" in page
    with zipfile.ZipFile(course / "feedback" / "toy.zip") as archive:
        (cell,) = json.loads(archive.read("ada_0_9_feedback-on-toy.ipynb"))["cells"]
    assert (
        "At $x^2 = 2x$." in cell["source"] and "<span>&#36;</span>5" in cell["source"]
    )


@pytest.mark.parametrize("mark", ["6", "-1", "four"])
def test_a_bad_mark_is_named_and_the_form_stays(course, marker, mark):
    marker.type(mark)
    marker["Next"].click()
    assert "from 0 to 5" in marker.message and marker.student.startswith("ada")
    assert read_marks(course)["ada"][AGREE] == ""


def test_an_edit_made_in_the_sheet_meanwhile_is_never_overwritten(course, marker):
    enter(course, {AGREE: "1", "tutor": "T"}, "ada")
    enter(course, {AGREE: "2"}, "bo")
    queued = marker["Next"]
    marker.type("4")
    queued.click()
    assert "Not saved" in marker.message and marker["Out of"].value == "1"
    marker.type("3", "Seen.")
    rows = read_marks(course)
    assert [rows["ada"][AGREE], rows["ada"]["tutor"], rows["bo"][AGREE]] == [
        "3",
        "T",
        "2",
    ]


def test_no_mark_is_given_to_work_that_was_not_shown(course, folder, marker):
    hand_in(folder / "ada_0_9_a.ipynb", solved(changes={"agree": "Second thoughts."}))
    assert grade(course, folder) == 0
    marker.type("4")
    assert "Not saved" in marker.message and read_marks(course)["ada"][AGREE] == ""


def test_an_entry_that_arrives_late_reaches_its_own_student(course, marker):
    box = marker["Comment"]
    marker["Next"].click()
    box.value = "For Ada."
    assert [r["comment: agree"] for r in read_marks(course).values()][:2] == [
        box.value,
        "",
    ]


def test_a_locked_sheet_is_tried_again(course, marker, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", locked)
        marker.type("4")
        marker["Next"].click()
    assert "close it" in marker.message and marker.student.startswith("ada")
    marker["Next"].click()
    assert read_marks(course)["ada"][AGREE] == "4" and marker.student.startswith("bo")


def test_entries_that_a_stale_spreadsheet_saves_over_are_kept(course, folder, marker):
    sheet = course / "marks" / "toy.csv"
    stale = sheet.read_bytes()
    marker.type("4", "Precious.")
    sheet.write_bytes(stale)
    assert grade(course, folder) == 0
    assert any(
        b"Precious" in p.read_bytes() for p in course.glob("marks/toy/backups/*")
    )


def test_a_mark_for_a_blank_answer_is_queried(course, folder):
    for comment, status in ("", "recheck"), ("On paper.", "ok"):
        enter(course, {AGREE: "4", "comment: agree": comment}, "cy")
        assert grade(course, folder) == 0
        assert read_marks(course)["cy"]["status"] == status


def test_other_work_and_a_resubmission_are_ticked_off(course, folder):
    enter(course, {AGREE: "4", "recheck": "yes"}, "ada")
    hand_in(folder / "ada_0_10_proof.pdf", b"%PDF")
    assert grade(course, folder) == 0
    marker = Marker(course)
    marker["Question"].value = "whole work"
    for box in widgets_in(marker.form):
        if isinstance(box, ipywidgets.Checkbox):
            box.value = True
    marker["Adjustment"].value = "-1"
    assert [read_marks(course)["ada"][c] for c in ("status", "total")] == ["ok", "8"]


def test_namesakes_are_told_apart(course, tmp_path, runs):
    for number in 101, 102:
        hand_in(tmp_path / "in" / f"liwei_{number}_9_a.ipynb", solved())
    assert grade(course, tmp_path / "in") == 0
    labels = list(Marker(course)["Student"].options)
    assert "101" in labels[0] and "102" in labels[1]


def test_an_entry_that_was_not_saved_is_said_until_it_is(course, marker):
    marker.type("6", "Good.")
    assert "Not saved" in marker.message and "Saved" in marker.message
    marker["Student"].index = 1
    assert "Not saved" in marker.message and "for ada" in marker.message


def test_a_sheet_that_was_moved_away_is_named(course, marker):
    (course / "marks" / "toy.csv").unlink()
    marker.type("4")
    marker["Next"].click()
    assert "toy.csv is missing" in marker.message
