"""From a download, as each system makes it, to one row for each person."""

import json
import os
import shutil
import unicodedata
import zipfile

import pytest

from course.lms.base import plain_sender
from course.who.names import student_id
from tests.course.classroom import (
    AGREE,
    added,
    answer,
    blank,
    enter,
    grade,
    hand_in,
    read_marks,
    save_marks,
    snapshot,
    solved,
    zipped,
)

pytestmark = pytest.mark.usefixtures("runs")
WORK, LATER = solved(), solved(changes={"agree": "Better reasons."})
SCRATCH = {"cells": [{"cell_type": "code", "source": "1 + 1"}]}
RECEIPT = """Name: Student A (a_student)
Assignment: toy
Date Submitted: Thursday, October 1, 2026 9:00:00 AM EDT
Current Grade: Needs Grading

Submission Field:
There is no student submission text data for this assignment.

Comments:
There are no student comments for this assignment.

Files:
\tOriginal filename: toy.ipynb
\tFilename: toy.ipynb
"""
BOARD = "Set_1_a_student_attempt_2026-10-0{}-09-00-00{}"
SPACE = "301-5001 - Student A - Oct 1, 2026 {}"


@pytest.fixture
def graded(course, tmp_path):
    def run(files, *options, name="in"):
        shutil.rmtree(tmp_path / name, ignore_errors=True)
        for file, content in files.items():
            os.utime(hand_in(tmp_path / name / file, content), (10**9, 10**9))
        assert grade(course, tmp_path / name, *options) == 0
        return read_marks(course)

    return run


def statuses(rows):
    return {name: row["status"] for name, row in rows.items()}


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("Ada/toy.ipynb", "Ada"),
        ("Ada/toy (1).ipynb", "Ada"),
        ("Ada/week 1/my answers.IPYNB", "Ada"),
        ("Zoë Ng_toy (1).ipynb", "Zoë Ng"),
        ("TOY - Zoë Ng-Copy1.ipynb", "Zoë Ng"),
        (unicodedata.normalize("NFD", "Zoë.ipynb"), "Zoë"),
        ("Tolstoy.ipynb.json", "Tolstoy"),
        ("J. R. Toye.ipynb", "J. R. Toye"),
        ("李雷 toy.ipynb", "李雷"),
        ("ada_2026_10_01.ipynb", "ada_2026_10_01"),
        ("toy-astudent/toy.ipynb", "astudent"),
        ("set-1-submissions/set-1-a-student/toy.ipynb", "a-student"),
        ("submissions/Ada/toy.ipynb", "Ada"),
        (". Budi_7_assignsubmission_file/toy.ipynb", "Budi"),
    ],
)
def test_the_name_comes_from_the_folder_or_the_file(graded, file, name):
    rows = graded({file: WORK})
    assert statuses(rows) == {name: "ok"}
    assert rows[name]["id"] == student_id(name) or "assignsubmission" in file


# The files, of which the first must be graded; the name; the status; the feedback.
DOWNLOADS = {
    "Canvas, twice": (
        {
            "astudent_LATE_101_9050_toy-1.ipynb": LATER,
            "astudent_101_9001_toy.ipynb": WORK,
        },
        "astudent",
        "late",
        "astudent_LATE_101_9050_feedback-on-toy.ipynb",
    ),
    "Canvas, with an attachment": (
        {"cstudent_103_9003_toy (2).ipynb": WORK, "cstudent_103_9004_toy.pdf": b"%PDF"},
        "cstudent",
        "unread work",
        "cstudent_103_9003_feedback-on-toy.ipynb",
    ),
    "Canvas, two notebooks at once": (
        {"a_1_7_toy.ipynb": WORK, "a_1_8_toy (1).ipynb": added(blank(), "agree", "x")},
        "a",
        "unread work, see details",
        "a_1_7_feedback-on-toy.ipynb",
    ),
    "Canvas, with a zip inside": (
        {"a_1_7_work.zip": zipped({"toy/analysis.ipynb": WORK})},
        "a",
        "ok",
        "a_1_7_feedback-on-toy.html",
    ),
    "Canvas, anonymous": (
        {"LATE_anon_x7Kq2_9003_toy.ipynb": WORK},
        "anon_x7Kq2",
        "late",
        "LATE_anon_x7Kq2_9003_feedback-on-toy.ipynb",
    ),
    "Moodle, with text": (
        {
            "Student A_201_assignsubmission_file/toy.ipynb": WORK,
            "Student A_201_assignsubmission_onlinetext/onlinetext.html": b"<p>Also</p>",
        },
        "Student A",
        "unread work",
        "Student A_201_assignsubmission_file_feedback-on-toy.html",
    ),
    "Moodle, flat": (
        {
            "Student A_201_assignsubmission_file_toy.ipynb": WORK,
            "Student A_201_assignsubmission_onlinetext_onlinetext.html": b"<br>",
        },
        "Student A",
        "ok",
        "Student A_201_assignsubmission_file_feedback-on-toy.html",
    ),
    "Moodle, with a zip inside": (
        {"Zoë_201_assignsubmission_file_/a.zip": zipped({"x/toy.ipynb": WORK})},
        "Zoë",
        "ok",
        "Zoë_201_assignsubmission_file_feedback-on-toy.html",
    ),
    "Blackboard": (
        {
            BOARD.format(2, "_again.ipynb"): LATER,
            BOARD.format(1, "_toy.ipynb"): WORK,
            BOARD.format(1, ".txt"): RECEIPT.encode(),
            BOARD.format(2, ".txt"): RECEIPT.replace("\n", "\r\n").encode(),
        },
        "Student A",
        "ok",
        None,
    ),
    "Blackboard, with a comment and a later attachment": (
        {
            BOARD.format(1, "_toy.ipynb"): WORK,
            BOARD.format(2, ".txt"): RECEIPT.replace("There are no", "See").encode(),
            BOARD.format(2, "_proofs.pdf"): b"%PDF",
        },
        "Student A",
        "unread work",
        None,
    ),
    "Brightspace": (
        {
            SPACE.format("115 PM/toy.ipynb"): LATER,
            SPACE.format("1205 PM/toy.ipynb"): WORK,
            SPACE.format("900 AM/toy.ipynb"): WORK,
            "index.html": b"<p>An index</p>",
        },
        "Student A",
        "ok",
        SPACE.format("115 PM/feedback-on-toy.html"),
    ),
    "Brightspace, flat": (
        {
            "3-5 - A Ng-Li - 10 October 2026 0900 - a - b.ipynb": LATER,
            "3-5 - A Ng-Li - 9 October 2026 2300 - toy.ipynb": WORK,
        },
        "A Ng-Li",
        "ok",
        "3-5 - A Ng-Li - 10 October 2026 0900 - feedback-on-toy.html",
    ),
    "Brightspace, with dates that cannot be read": (
        {
            "3-5 - Bo - 9 okt 2026 0900/toy.ipynb": LATER,
            "3-5 - Bo - 8 okt 2026 0900/toy.ipynb": solved(changes={"agree": ""}),
        },
        "Bo",
        "unread work, see details",
        "3-5 - Bo - 9 okt 2026 0900/feedback-on-toy.html",
    ),
    "the handout beside the work": (
        {"Ada/mine.ipynb": WORK, "Ada/toy.ipynb": blank(), "Ada/z.ipynb": blank()},
        "Ada",
        "see details",
        None,
    ),
    "scratch beside the work": (
        {"Ada/a.ipynb": WORK, "Ada/scratch.ipynb": SCRATCH},
        "Ada",
        "unread work, see details",
        None,
    ),
}


@pytest.mark.parametrize("form", ["folder", "zip", "inner folder", "zip in a folder"])
@pytest.mark.parametrize("case", DOWNLOADS)
def test_one_person_is_one_row(course, tmp_path, graded, case, form):
    files, name, status, reply = DOWNLOADS[case]
    if form == "zip":
        assert grade(course, hand_in(tmp_path / "a.zip", zipped(files))) == 0
        rows = read_marks(course)
    elif form == "zip in a folder":
        rows = graded({"submissions.zip": zipped(files)})
    else:
        inner = "toy submissions/" * (form == "inner folder")
        rows = graded({inner + file: content for file, content in files.items()})
    assert statuses(rows) == {name: status}
    assert next(iter(files)) in rows[name]["file"]
    packed = course / "feedback" / "toy.zip"
    assert (zipfile.ZipFile(packed).namelist() if packed.exists() else [None]) == [
        reply
    ]


@pytest.mark.parametrize("file", ["{}/toy.ipynb", "{}.ipynb", "toy_{}.zip"])
def test_a_class_in_an_inner_folder_is_the_class(graded, file):
    content = zipped({"toy.ipynb": WORK}) if "zip" in file else WORK
    files = {"Physics/2026/" + file.format(name): content for name in ("Ada", "Bo")}
    assert statuses(graded(files)) == {"Ada": "ok", "Bo": "ok"}


@pytest.mark.parametrize(
    "files",
    [
        ["phys_301_2026_toy/ada/toy.ipynb", "phys_301_2026_toy/bo/toy.ipynb"],
        ["phys_301_26_x/ada_1_7_toy.ipynb", "phys_301_26_x/bo_2_8_toy.ipynb"],
        [
            f"gradebook_202610_123_toy/toy_{user}_attempt_2026-10-01-09-00-00_a.ipynb"
            for user in ("ada", "bo")
        ],
        ["Section A/ada/toy.ipynb", "Section B/bo/toy.ipynb"],
        ["ada_toy.ipynb", "late/bo_toy.ipynb"],
        ["ada_1_7_toy.ipynb", "emailed/bo.ipynb"],
    ],
)
def test_a_folder_that_only_holds_students_is_not_one(graded, files):
    assert statuses(graded(dict.fromkeys(files, WORK))) == {"ada": "ok", "bo": "ok"}


def test_numbers_in_the_name_of_a_picture_are_no_account(graded):
    files = {"Ada/20261001_1234_01.jpg": b"x", "Bo/figs/run_120_3_a.png": b"y"}
    rows = graded(files | {"Ada/toy.ipynb": WORK, "Bo/toy.ipynb": WORK})
    assert statuses(rows) == {"Ada": "unread work", "Bo": "unread work"}


@pytest.mark.parametrize(
    "file",
    [
        "Ada_assignments_ps1",
        "Ada Assignment 1",
        "Ada_PS_1",
        "hw01-Ada",
        "AdaPS1",
        "Problem Set 1 Ada",
    ],
)
def test_the_assignments_title_is_no_part_of_a_name(file):
    assert plain_sender(f"{file}.ipynb", False, "ps1").who.name == "Ada"


def test_a_stray_file_beside_the_inner_folder_is_only_named(graded, capsys):
    files = {"class/Ada/toy.ipynb": WORK, "class/Bo/toy.ipynb": WORK, "list.txt": b"x"}
    assert statuses(graded(files)) == {"Ada": "ok", "Bo": "ok"}
    assert "list.txt is no student's" in capsys.readouterr().out


@pytest.mark.parametrize("file", ["Bo_toy_proofs.pdf", "Bo - scan 2.jpg", "Bo Q1.txt"])
def test_a_loose_attachment_is_asked_about_and_holds_its_owner(course, graded, file):
    files = {"Bo_toy.ipynb": WORK, file: b"x", "Cy.ipynb": WORK}
    found = statuses(graded(files))
    assert (found.pop("Bo"), found.pop("Cy")) == ("whose work", "ok")
    (loose,) = found
    answer(course, loose, "yes")
    assert statuses(graded(files)) == {"Bo": "unread work", "Cy": "ok"}


def test_litter_and_starter_files_are_nobodys_work(graded):
    files = {"toy-ada/.ipynb_checkpoints/a.ipynb": LATER, "__MACOSX/a.ipynb": b""}
    for name in ("ada", "bo", "cy"):
        readme = f"[![Open]({name})]\nSolve toy.ipynb." + " I did." * (name == "cy")
        files |= {
            f"toy-{name}/toy.ipynb": WORK,
            f"toy-{name}/README.md": readme.encode(),
        }
    assert statuses(graded(files)) == {"ada": "ok", "bo": "ok", "cy": "unread work"}


def test_of_several_files_the_newest_usable_one_is_taken(course, tmp_path):
    files = {"Ada/toy.ipynb": WORK, "Ada toy (1).ipynb": LATER, "Ada.ipynb": b""}
    for age, (name, content) in enumerate(files.items()):
        os.utime(hand_in(tmp_path / "in" / name, content), (10**9, 10**9 + 10 * age))
    assert grade(course, tmp_path / "in") == 0
    row = read_marks(course)["Ada"]
    assert row["file"] == "Ada toy (1).ipynb" and row["status"].endswith("see details")
    assert all(name in row["details"] for name in files)


def test_files_that_do_not_say_whose_they_are_stay_apart(graded):
    rows = graded({"toy.ipynb": WORK, "toy (1).ipynb": WORK})
    assert list(statuses(rows).values()) == ["whose work"] * 2


def test_a_name_that_anyone_might_give_a_file_is_no_name(graded):
    assert statuses(graded({"Untitled1.ipynb": WORK})) == {
        "Untitled1.ipynb": "whose work"
    }


@pytest.mark.parametrize("other", ["bo", "adam"])
def test_a_number_shared_by_two_names_is_no_account(graded, other):
    files = {"ada_301_1_toy.ipynb": WORK, f"{other}_301_2_toy.ipynb": WORK}
    assert len(graded(files)) == len(graded(files)) == 2


def test_a_student_without_a_notebook_is_still_listed(course, tmp_path):
    (tmp_path / "in" / "Ada").mkdir(parents=True)
    hand_in(tmp_path / "in" / "Bo.zip", b"damaged")
    assert grade(course, tmp_path / "in") == 0
    assert list(statuses(read_marks(course)).values()) == [
        "no notebook",
        "unread work, no notebook",
    ]


def test_a_late_resubmission_keeps_its_row_and_marks(course, graded):
    graded({"astudent_101_9001_toy.ipynb": WORK})
    enter(course, {AGREE: "4"}, "astudent")
    (row,) = graded({"astudent_LATE_101_9050_toy-1.ipynb": LATER}).values()
    assert (row["status"], row[AGREE]) == ("recheck, late", "4")
    rows = graded({"bo_102_9051_toy.ipynb": WORK})
    assert rows["astudent"]["status"] == "recheck, late, see details"


@pytest.mark.parametrize(
    ("due", "late"), [("2026-10-01 08:30", True), ("2026-10-01", False)]
)
@pytest.mark.parametrize(
    "file", [BOARD.format(1, "_a.ipynb"), SPACE.format("900 AM/a.ipynb")]
)
def test_a_time_is_compared_with_the_deadline(graded, file, due, late):
    (row,) = graded({file: WORK}, "--due", due).values()
    assert row["status"] == ("late" if late else "ok")
    assert ("0 h 30 min after" in row["details"]) == late


def test_lateness_stands_until_another_deadline_is_given(graded):
    files = {BOARD.format(1, "_a.ipynb"): WORK}
    for options in (["--due", "2026-10-01 08:30"], [], []):
        (row,) = graded(files, *options).values()
        assert row["status"] == "late" and row["details"].count("30 min after") == 1
    for options in (["--due", "2026-10-02"], []):
        (row,) = graded(files, *options).values()
        assert row["status"] == "ok"


def test_no_name_in_an_archive_leads_out_of_it(course, tmp_path):
    files = {
        "../../Ada/toy.ipynb": WORK,
        f"{tmp_path}/Bo.ipynb": WORK,
        "..\\Cy.ipynb": WORK,
    }
    download = hand_in(tmp_path / "a.zip", zipped(files))
    assert grade(course, download) == 0
    assert [path for path in snapshot(tmp_path) if course not in path.parents] == [
        download
    ]
    assert {"Ada", "Cy"} < set(read_marks(course))


def test_archives_are_unpacked_only_within_the_limit(course, tmp_path, capsys):
    large = zipped({"toy.ipynb": WORK, "data.txt": b"0" * 2 * 10**6})
    assert grade(course, hand_in(tmp_path / "a.zip", large), "--unpack-mb", "1") == 1
    assert "the limit is 1 MB" in capsys.readouterr().err
    download = hand_in(tmp_path / "b.zip", zipped({"Ada.zip": large, "Bo.ipynb": WORK}))
    assert grade(course, download, "--unpack-mb", "10") == 0
    assert statuses(read_marks(course)) == {
        "Ada": "unread work, no notebook",
        "Bo": "ok",
    }


def old_sheet(course, *rows):
    """Write rows as the first edition did, which took each file's name as it stood."""
    columns = ["student", "file", AGREE, "comment"]
    rows = [dict(zip(columns, row, strict=True)) for row in rows]
    for row in rows:
        version = "" if row["file"] else "none"
        row |= {"version": version, "id": student_id(row["student"]), "format": "1"}
    (course / "marks").mkdir()
    save_marks(course, dict(enumerate(rows)))


@pytest.mark.parametrize(
    ("student", "file", "now"),
    [
        ("ada_101_9001", "ada_101_9001_toy.ipynb", "ada_LATE_101_9050_toy-1.ipynb"),
        ("ada_101_9002", "", "ada_101_9001_toy.ipynb"),
        ("toy-ada", "toy-ada/toy.ipynb", None),
        ("all", "all/Ada/toy.ipynb", None),
        ("A_2_assignsubmission_file", "A_2_assignsubmission_file/toy.ipynb", None),
        (
            BOARD.format(1, ""),
            BOARD.format(1, "_toy.ipynb"),
            BOARD.format(2, "_a.ipynb"),
        ),
        (
            SPACE.format("900 AM"),
            SPACE.format("900 AM/a.ipynb"),
            SPACE.format("901 AM/a.ipynb"),
        ),
    ],
)
def test_marks_follow_a_name_that_is_now_read_differently(
    course, graded, student, file, now
):
    old_sheet(course, (student, file, "4", "Good."))
    for _ in range(2):
        ((name, row),) = graded({now or file: WORK}).items()
        assert (row["total"], row["comment"]) == ("9", "Good.")
        assert name != student or name == "all"


def test_two_old_rows_of_one_person_lose_nothing(course, graded):
    first, second = "ada_101_9001_toy.ipynb", "ada_101_9050_toy-1.ipynb"
    old_sheet(
        course,
        ("ada_101_9001", first, "4", ""),
        ("ada_101_9050_-1", second, "2", "Hm."),
    )
    (row,) = graded({second: WORK}).values()
    assert (row[AGREE], row["comment"], row["status"]) == ("4", "Hm.", "recheck")
    assert f"{AGREE} = 2" in row["recheck"]


def test_feedback_for_canvas_opens_as_a_notebook(course, graded):
    graded({"ada_101_9001_toy.ipynb": WORK})
    with zipfile.ZipFile(course / "feedback" / "toy.zip") as archive:
        (cell,) = json.loads(archive.read(archive.namelist()[0]))["cells"]
    assert "Task 1: Double" in cell["source"]


def test_an_old_mark_given_without_sight_of_the_answer_is_flagged(course, graded):
    old_sheet(course, ("Ada", "Ada.ipynb", "0", ""))
    notebook = solved(changes={"text-10": "At zero and two.", "agree": ""})
    assert statuses(graded({"Ada.ipynb": notebook})) == {"Ada": "recheck"}
    enter(course, {"recheck": ""})
    assert statuses(graded({"Ada.ipynb": notebook})) == {"Ada": "ok"}
