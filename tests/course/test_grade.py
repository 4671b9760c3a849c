"""The instructor's round: grade, enter marks in a spreadsheet, grade again."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from course import ROOT, autograde
from course.results import Result
from course.submission import Work, read_submission
from tests.course.classroom import (
    AGREE,
    FORMAT_1,
    blank,
    feedback,
    grade,
    hand_in,
    read_marks,
    save_marks,
    snapshot,
    solved,
)


@pytest.fixture
def runs(monkeypatch):
    """Pass every notebook without starting a kernel, and list those that were run."""
    paths = []

    def pass_all(assignment, released, path, limits):
        paths.append(path.stem)
        work = Work(assignment, released, read_submission(path, "toy"))
        return Result(points={"double": 2, "square": 3}, answers=work.answers())

    monkeypatch.setattr(autograde, "autograde", pass_all)
    return paths


@pytest.fixture
def folder(course, tmp_path, runs):
    """The submissions, already graded once."""
    for name in ("Ada", "Zoë", "Łucja"):
        hand_in(tmp_path / "in" / f"{name}.ipynb", solved())
    assert grade(course, tmp_path / "in") == 0
    runs.clear()
    return tmp_path / "in"


def enter(course, entries, student="Ada", **style):
    rows = read_marks(course)
    rows[student] |= entries
    return save_marks(course, rows, **style)


def test_totals_and_feedback_follow_the_entered_marks(course, folder, runs):
    assert [read_marks(course)["Ada"][c] for c in ("total", "to mark")] == ["", "1"]
    comment = '- see <b>, "2"\nand 3'
    entries = {AGREE: "4.5", "adjustment": "-1", "comment": comment, "tutor": "007"}
    saved = enter(course, entries).read_bytes()
    for _ in range(2):
        assert grade(course, folder) == 0
        ada = read_marks(course)["Ada"]
        assert (ada["total"], ada["adjustment"], ada["tutor"]) == ("8.5", "-1", "'007")
        assert ada["comment"] == "'" + comment
    assert "8.5 / 10" in feedback(course, ada)
    assert "<p>- see &lt;b&gt;" in feedback(course, ada)
    assert not runs
    (backup,) = (course / "marks" / "toy" / "backups").iterdir()
    assert backup.read_bytes() == saved


def test_the_marking_notebook_holds_the_rubric_and_the_answers(course, folder):
    cells = json.loads((course / "marks" / "toy-written.ipynb").read_bytes())["cells"]
    assert "Give 2.5 points" in cells[1]["source"]
    assert [cell["source"] for cell in cells[2:4]] == ["### Ada", "My reasons."]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_marks_survive_any_spreadsheet(course, folder, encoding, delimiter):
    entries = {AGREE: " 2,5", "comment": "Noël; ok"}
    enter(course, entries, "Łucja", encoding=encoding, delimiter=delimiter)
    (folder / "Łucja.ipynb").unlink()
    assert grade(course, folder) == 0
    row = read_marks(course, delimiter=delimiter)["Łucja"]
    assert (row["total"], row["comment"]) == ("7,5", "Noël; ok")
    assert row["status"] == "not in folder"


def test_a_doubtful_code_page_is_asked_for(course, folder, capsys):
    rows = {"Ada": read_marks(course)["Ada"] | {"comment": "верно"}}
    save_marks(course, rows, encoding="cp1251")
    assert grade(course, folder) == 1
    assert "--encoding" in capsys.readouterr().err
    assert grade(course, folder, "--encoding", "cp1251") == 0
    assert read_marks(course)["Ada"]["comment"] == "верно"


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ({AGREE: "6"}, f"row 2 (Ada): {AGREE!r} is '6', but must be empty or a number"),
        ({AGREE: "02-May"}, "from 0 to 5"),
        ({AGREE: "nan"}, "from 0 to 5"),
        ({"adjustment": "late"}, "from -10 to 10"),
        ({"id": "../x"}, "damaged"),
        ({"id": "", "student": "Zoë"}, "has a row already"),
        ({"written: agree": "3"}, "two columns"),
        ({"": "stray"}, "no heading"),
        ({"format": "2"}, "newer version"),
    ],
)
def test_a_bad_entry_is_named_and_nothing_changes(
    course, folder, capsys, entries, message
):
    enter(course, entries)
    before = snapshot(course)
    assert grade(course, folder) == 1
    assert message in capsys.readouterr().err
    assert snapshot(course) == before


def test_a_resubmission_keeps_its_marks_and_is_flagged_until_cleared(
    course, folder, runs
):
    enter(course, {AGREE: "4"})
    hand_in(folder / "Ada.ipynb", solved(changes={"agree": "Better reasons."}))
    for _ in range(2):
        assert grade(course, folder) == 0
        ada = read_marks(course)["Ada"]
        assert (ada["status"], ada["total"]) == ("resubmitted", "9")
    assert runs == ["Ada"]
    enter(course, {"recheck": ""})
    assert grade(course, folder) == 0
    assert read_marks(course)["Ada"]["status"] == "ok"


def test_an_overwritten_automatic_mark_is_reported(course, folder, capsys):
    enter(course, {"auto: double (2)": "1"})
    assert grade(course, folder) == 0
    assert "double was 1, and is now 2" in capsys.readouterr().out


def test_the_sheet_alone_keeps_the_marks_of_an_absent_student(course, folder):
    enter(course, {AGREE: "4"})
    (folder / "Ada.ipynb").unlink()
    shutil.rmtree(course / "marks" / "toy")
    assert grade(course, folder) == 0
    assert read_marks(course)["Ada"]["total"] == "9"


def test_an_interrupted_run_loses_nothing_and_carries_on(
    course, folder, runs, monkeypatch
):
    sheet = enter(course, {AGREE: "4"})
    before, pass_all = sheet.read_bytes(), autograde.autograde

    def interrupt_the_second(*arguments):
        if runs:
            raise KeyboardInterrupt
        return pass_all(*arguments)

    monkeypatch.setattr(autograde, "autograde", interrupt_the_second)
    assert grade(course, folder, "--seconds", "9") == 130
    assert sheet.read_bytes() == before
    monkeypatch.setattr(autograde, "autograde", pass_all)
    assert grade(course, folder, "--seconds", "9") == 0
    assert runs == ["Ada", "Zoë", "Łucja"]


def test_marks_saved_during_a_run_are_kept(course, folder, monkeypatch):
    pass_all = autograde.autograde

    def while_marking(*arguments):
        enter(course, {AGREE: "1"})
        return pass_all(*arguments)

    monkeypatch.setattr(autograde, "autograde", while_marking)
    assert grade(course, folder, "--rerun") == 0
    assert read_marks(course)["Ada"]["total"] == "6"


def test_a_locked_sheet_is_left_whole(course, folder, monkeypatch, capsys):
    sheet = enter(course, {AGREE: "4"})
    before, replace = sheet.read_bytes(), Path.replace

    def locked(draft, target):
        if target == sheet:
            raise PermissionError(13, "Permission denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", locked)
    assert grade(course, folder) == 1
    assert "close it" in capsys.readouterr().err
    assert sheet.read_bytes() == before and not list(course.rglob("*.draft"))


def test_names_stay_text(course, folder):
    for name in ("=1+1", "@Bo", "007"):
        hand_in(folder / name / "toy.ipynb", blank())
    for _ in range(2):
        assert grade(course, folder, "--semicolons") == 0
    names = set(read_marks(course, delimiter=";"))
    assert names == {"'=1+1", "'@Bo", "'007", "Ada", "Zoë", "Łucja"}
    assert (course / "marks" / "toy.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_feedback_names_no_other_student(course, folder):
    hand_in(folder / "zoe_late.ipynb", solved())
    assert grade(course, folder) == 0
    row = read_marks(course)["Zoë"]
    assert "zoe_late" in row["details"] and "zoe_late" not in feedback(course, row)


def test_a_wrong_name_or_folder_is_explained(course, tmp_path, capsys):
    (tmp_path / "empty").mkdir()
    for name, folder, message in [
        ("ps9", tmp_path, "Choose from: toy"),
        ("toy", tmp_path / "all.zip", "is not a folder"),
        ("toy", tmp_path / "empty", "holds no submissions"),
        ("toy", course, "holds the course itself"),
    ]:
        assert grade(course, folder, name=name) == 1
        assert message in capsys.readouterr().err


def test_files_in_format_1_still_open(tmp_path):
    """The files in format_1 stand for those that instructors hold: never edit them."""
    course = shutil.copytree(FORMAT_1, tmp_path / "course")
    assert grade(course, course / "submissions") == 0
    rows = read_marks(course)
    assert [rows["Ada"][c] for c in ("status", "total")] == ["ok", "8.5"]
    assert [rows["Zoë"][c] for c in ("status", "total")] == ["not in folder", "5"]
    assert "gives a wrong answer" in feedback(course, rows["Zoë"])
    assert "Well argued." in feedback(course, rows["Ada"])


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
@pytest.mark.parametrize("name", ["submissions", "marks", "feedback", "release"])
def test_git_ignores_what_belongs_to_a_class(name):
    command = ["git", "check-ignore", "--quiet", f"assignments/{name}/ps1.csv"]
    assert subprocess.call(command, cwd=ROOT) == 0
