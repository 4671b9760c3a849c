"""The instructor's round: grade, enter marks in a spreadsheet, grade again."""

import errno
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from course import ROOT
from course.results import Result
from course.run import pool
from tests.course.classroom import (
    AGREE,
    FORMAT_1,
    added,
    blank,
    enter,
    feedback,
    grade,
    gradebook,
    hand_in,
    read_marks,
    save_marks,
    shown,
    snapshot,
    solved,
    zipped,
)


@pytest.fixture
def folder(course, tmp_path, runs):
    """The submissions, already graded once."""
    for name in ("Ada", "Zoë", "Łucja"):
        hand_in(tmp_path / "in" / f"{name}.ipynb", solved())
    assert grade(course, tmp_path / "in") == 0
    runs.clear()
    return tmp_path / "in"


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
    assert saved in [path.read_bytes() for path in course.glob("marks/toy/backups/*")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_marks_survive_any_spreadsheet(course, folder, encoding, delimiter):
    entries = {AGREE: " 2,5", "comment": "Noël; ok"}
    enter(course, entries, "Łucja", encoding=encoding, delimiter=delimiter)
    (folder / "Łucja.ipynb").unlink()
    assert grade(course, folder) == 0
    row = read_marks(course, delimiter=delimiter)["Łucja"]
    assert (row["total"], row["comment"]) == ("7,5", "Noël; ok")
    assert row["status"] == "see details" and "not in this download" in row["details"]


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
        assert (ada["status"], ada["total"]) == ("recheck", "9")
    assert runs == ["Ada"]
    enter(course, {"recheck": ""})
    assert grade(course, folder) == 0
    assert read_marks(course)["Ada"]["status"] == "ok"


@pytest.mark.parametrize("cell", ["1", "3", "", "many"])
def test_both_commands_put_back_an_overwritten_automatic_mark(
    course, folder, capsys, cell
):
    enter(course, {"auto: double (2)": cell, AGREE: "4"})
    assert gradebook(course)["Ada"]["toy (10)"] == "9"
    assert grade(course, folder) == 0
    assert read_marks(course)["Ada"]["total"] == "9"
    said = capsys.readouterr().out.count(f"double was {cell}, and is now 2")
    assert said == (2 if cell.isdigit() else 0)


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
    before, pass_all = sheet.read_bytes(), pool.autograde

    def interrupt_the_second(*arguments):
        if runs != ["Ada"]:
            raise KeyboardInterrupt
        return pass_all(*arguments)

    monkeypatch.setattr(pool, "autograde", interrupt_the_second)
    assert grade(course, folder, "--seconds", "9") == 130
    assert sheet.read_bytes() == before
    monkeypatch.setattr(pool, "autograde", pass_all)
    runs.clear()
    assert grade(course, folder, "--seconds", "9") == 0
    assert runs == ["Zoë", "Łucja"]


def test_marks_saved_during_a_run_are_kept(course, folder, monkeypatch):
    pass_all = pool.autograde

    def while_marking(*arguments):
        enter(course, {AGREE: "1"})
        return pass_all(*arguments)

    monkeypatch.setattr(pool, "autograde", while_marking)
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


def test_a_renamed_row_in_format_1_follows_its_student(tmp_path, runs):
    course = shutil.copytree(FORMAT_1, tmp_path / "course")
    enter(course, {"student": "A. Lovelace"})
    notebook = (course / "submissions" / "Ada.ipynb").read_bytes()
    hand_in(tmp_path / "in" / "Ada" / "toy.ipynb", notebook)
    assert grade(course, tmp_path / "in") == 0
    assert list(read_marks(course)) == ["A. Lovelace", "Zoë"]


def test_no_column_of_the_instructors_is_taken_for_ours(course, folder):
    own = {"Late": "no", "Handed in late": "no", "Disputed": "Q1", "Excused": "no"}
    enter(course, own | {"other work": "read"})
    assert grade(course, folder) == 0
    row = read_marks(course)["Ada"]
    assert own.items() <= row.items() and (row["status"], row["other work"]) == (
        "ok",
        "",
    )


def test_a_notebook_that_replaces_a_better_one_is_held(course, folder, monkeypatch):
    worse = Result(points={"double": 2, "square": 0}), []
    monkeypatch.setattr(pool, "autograde", lambda *_: worse)
    hand_in(folder / "Ada.ipynb", solved(changes={"agree": "An earlier draft."}))
    assert grade(course, folder) == 0
    row = read_marks(course)["Ada"]
    assert row["status"] == "recheck" and "adjustment" not in row["details"]


def test_files_in_format_1_still_open(tmp_path):
    """The files in format_1 stand for those that instructors hold: never edit them."""
    course = shutil.copytree(FORMAT_1, tmp_path / "course")
    assert grade(course, course / "submissions") == 0
    rows = read_marks(course)
    assert [rows["Ada"][c] for c in ("status", "total")] == ["ok", "8.5"]
    assert [rows["Zoë"][c] for c in ("status", "total")] == ["see details", "5"]
    assert "gives a wrong answer" in feedback(course, rows["Zoë"])
    assert "Well argued." in feedback(course, rows["Ada"])


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
@pytest.mark.parametrize("name", ["submissions", "marks", "feedback", "release"])
def test_git_ignores_what_belongs_to_a_class(name):
    command = ["git", "check-ignore", "--quiet", f"assignments/{name}/ps1.csv"]
    assert subprocess.call(command, cwd=ROOT) == 0


def test_a_workbook_beside_the_sheet_is_named(course, folder, capsys):
    hand_in(course / "marks" / "toy.xlsx", b"PK")
    assert grade(course, folder) == 1
    assert "toy.xlsx is not read" in capsys.readouterr().err
    os.utime(course / "marks" / "toy.xlsx", (10**9, 10**9))
    hand_in(course / "marks" / "toy (1).csv", b"")
    assert grade(course, folder) == 0
    assert capsys.readouterr().out.count("is not read") == 2


def renamed(course, old, new):
    sheet = course / "marks" / "toy.csv"
    sheet.write_bytes(sheet.read_bytes().replace(old.encode(), new.encode()))


@pytest.mark.parametrize("heading", ["Written: Agree (5)", "written - agree (5 pts)"])
def test_a_retyped_heading_is_matched(course, folder, heading):
    enter(course, {AGREE: "4"})
    renamed(course, AGREE, heading)
    assert grade(course, folder) == 0
    assert read_marks(course)["Ada"]["total"] == "9"


@pytest.mark.parametrize("heading", [AGREE, "adjustment"])
def test_a_heading_changed_past_knowing_is_named(course, folder, capsys, heading):
    renamed(course, heading, "Q1")
    assert grade(course, folder) == 1
    assert (
        f"{heading!r}; restore that heading if it is now 'Q1'"
        in capsys.readouterr().err
    )


def test_a_typed_total_gets_a_message_and_a_typed_name_is_kept(course, folder, capsys):
    enter(course, {"total": "7", "student": "Ada Byron", AGREE: "4"})
    for _ in range(2):
        assert grade(course, folder) == 0
        assert read_marks(course)["Ada Byron"]["total"] == "9"
    assert capsys.readouterr().out.count("the total was 7, and is now 9") == 1
    assert len(list((course / "feedback" / "toy").iterdir())) == 3


@pytest.mark.parametrize(
    "row",
    [
        {"student": "Average", AGREE: "3.5"},
        {"student": "Average", AGREE: "3.5", "adjustment": "-0.5"},
        {"student": "TOTAL:", AGREE: "120"},
        {"student": "Mittelwert", "automatic": "5"},
        {"student": "", AGREE: "9"},
    ],
)
def test_a_row_of_sums_is_kept_and_is_no_student(course, folder, capsys, row):
    save_marks(course, read_marks(course) | {"sums": row})
    for _ in range(2):
        assert grade(course, folder) == 0
        last = list(read_marks(course).values())[-1]
        assert {name: cell for name, cell in last.items() if cell or name in row} == row
        assert "Students: 3." in capsys.readouterr().out


def test_a_student_may_be_typed_in(course, folder):
    row = {"student": "Bo", AGREE: "4", "adjustment": "5"}
    save_marks(course, read_marks(course) | {"Bo": row})
    assert grade(course, folder) == 0
    assert read_marks(course)["Bo"]["total"] == "9"


def test_the_total_waits_for_a_file_beside_the_notebook(course, folder):
    hand_in(folder / "Bo" / "toy.ipynb", solved(changes={"agree": "YOUR ANSWER HERE"}))
    hand_in(folder / "Bo" / "proofs.pdf", b"%PDF proof")
    assert grade(course, folder) == 0
    row = read_marks(course)["Bo"]
    assert (row["status"], row["total"]) == ("unread work", "")
    assert "No answer was found" not in feedback(course, row)
    (link,) = re.findall(r'href="([^"]*pdf)"', shown(course, "Bo"))
    assert (course / "marks" / link).read_bytes() == b"%PDF proof"

    for entries, total in ({AGREE: "4"}, ""), ({"other work": "Read"}, "9"):
        enter(course, entries, "Bo")
        assert grade(course, folder) == 0
        assert read_marks(course)["Bo"]["total"] == total
    hand_in(folder / "Bo" / "more.txt", b"A second thought.")
    assert grade(course, folder) == 0
    assert read_marks(course)["Bo"]["total"] == ""
    assert "A second thought." in shown(course, "Bo")


def test_an_answer_that_may_be_in_other_work_is_no_zero_by_default(course, folder):
    hand_in(folder / "Bo" / "toy.ipynb", solved(changes={"agree": "YOUR ANSWER HERE"}))
    hand_in(folder / "Bo" / "proofs.pdf", b"%PDF proof")
    assert grade(course, folder) == 0
    for mark, state, total in ("", "read", ""), ("0", "to do", ""), ("0", "read", "5"):
        enter(course, {AGREE: mark, "other work": state}, "Bo")
        assert grade(course, folder) == 0
        assert read_marks(course)["Bo"]["total"] == total


@pytest.mark.parametrize(
    ("adjustment", "status"),
    [("-10", "see details"), ("-9", "ok"), ("1", "ok"), ("2", "see details")],
)
def test_a_total_out_of_range_is_pointed_out(course, folder, adjustment, status):
    enter(course, {AGREE: "4", "adjustment": adjustment})
    assert grade(course, folder) == 0
    assert read_marks(course)["Ada"]["status"] == status


def test_another_assignments_download_changes_nothing(course, folder, capsys):
    other, before = solved(), snapshot(course)
    other["metadata"]["traffic_course"]["assignment"] = "ps2"
    for name in "Ada", "Zoë":
        hand_in(folder / f"{name}.ipynb", other)
    assert grade(course, folder) == 1
    assert "2 of its 3 notebooks" in capsys.readouterr().err
    assert snapshot(course) == before
    hand_in(folder / "Ada.ipynb", solved())
    assert grade(course, folder) == 0
    assert "enter an adjustment" in read_marks(course)["Zoë"]["details"]


def test_a_deadline_that_cannot_be_applied_is_named(course, folder, capsys):
    assert grade(course, folder, "--due", "2026-10-01") == 0
    assert "--due has no effect" in capsys.readouterr().out


def test_a_change_deep_in_the_library_runs_the_notebooks_again(
    course, folder, runs, tmp_path, monkeypatch
):
    monkeypatch.setattr("course.run.pool.ROOT", tmp_path)
    for code in b"1", b"1", b"2":
        hand_in(tmp_path / "traffic_lib" / "wall" / "walk.py", code)
        assert grade(course, folder) == 0
    assert runs.count("Ada") == 2


def test_the_total_waits_for_writing_under_no_question(course, folder):
    hand_in(folder / "Ada.ipynb", added(blank(), "text-1", "At 0 and 2.", "markdown"))
    assert grade(course, folder) == 0
    assert read_marks(course)["Ada"]["total"] == ""
    assert "At 0 and 2." in shown(course, "Ada")


def test_feedback_shows_hints_and_comments_as_text(course, folder, monkeypatch):
    def fail(*_):
        return Result(
            points={"double": 0, "square": 3},
            failures={"double": "gives a wrong answer"},
            hints={"double": ["Try `x < 0`."]},
        ), [("a traceback", None)]

    monkeypatch.setattr(pool, "autograde", fail)
    enter(course, {AGREE: "4", "comment: agree": "Why <i>2</i>?"})
    for options in ["--rerun"], []:
        assert grade(course, folder, *options) == 0
        page = feedback(course, read_marks(course)["Ada"])
        assert "Try <code>x &lt; 0</code>." in page and "Why &lt;i&gt;2" in page
        link = re.search(r'href="([^"]*executed.ipynb)"', shown(course, "Ada"))[1]
        assert "a traceback" in (course / "marks" / link).read_text()
        assert "a traceback" not in page


def test_notebooks_run_side_by_side(course, tmp_path):
    """Each waits for the other, so one at a time they would run out of time."""
    for name, other in ("Ada", "Bo"), ("Bo", "Ada"):
        wait = (
            f"import os, time; open({str(tmp_path / name)!r}, 'w').close()\n"
            f"while not os.path.exists({str(tmp_path / other)!r}): time.sleep(0.1)"
        )
        hand_in(tmp_path / "in" / f"{name}.ipynb", added(solved(), "own-work", wait))
    assert grade(course, tmp_path / "in", "--jobs", "2") == 0
    rows = read_marks(course).values()
    assert [(row["status"], row["automatic"]) for row in rows] == [("ok", "5")] * 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_stops_every_worker_and_kernel(course, tmp_path):
    flags = tmp_path / "running"
    flags.mkdir()
    for name in "Ada", "Bo", "Cy":
        wait = f"import time; open({str(flags / name)!r}, 'w').close(); time.sleep(99)"
        hand_in(tmp_path / "in" / f"{name}.ipynb", added(solved(), "own-work", wait))
    # A test runner in the background hands down an ignored SIGINT.
    start = (
        "import signal, sys; signal.signal(2, signal.default_int_handler); "
        "from course.__main__ import main; sys.exit(main(sys.argv[1:]))"
    )
    arguments = ["grade", "toy", tmp_path / "in", "--course", course, "--jobs", "2"]
    command = [sys.executable, "-c", start, *arguments]
    with psutil.Popen(command, cwd=ROOT, stderr=subprocess.PIPE) as grader:
        while len(list(flags.iterdir())) < 2 and grader.poll() is None:
            time.sleep(0.1)
        family = grader.children(recursive=True)
        grader.send_signal(2)
        message = grader.communicate(timeout=60)[1].decode()
    assert message.strip() == "Interrupted. Run the same command to carry on."
    left = psutil.wait_procs(family, timeout=5)[1]
    assert [p for p in left if p.status() != psutil.STATUS_ZOMBIE] == []
    assert len(list(flags.iterdir())) == 2


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
@pytest.mark.parametrize("writes", range(7))
def test_a_disk_that_refuses_a_write_is_named_and_no_file_is_cut_short(
    course, folder, tmp_path, monkeypatch, capsys, code, writes
):
    sheet = enter(course, {AGREE: "4"})
    files = {"Ada/toy.ipynb": solved(), "Ada/proof.pdf": b"%PDF"}
    download, left = hand_in(tmp_path / "a.zip", zipped(files)), iter(range(writes))

    def fsync(descriptor):
        if next(left, None) is None:
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", fsync)
    assert grade(course, download) == 1
    said = "".join(capsys.readouterr())
    assert (
        os.strerror(code) in said and "damaged" not in said and "close it" not in said
    )
    assert read_marks(course)["Ada"][AGREE] == "4" and sheet.exists()
    assert all(path.read_bytes() == b"%PDF" for path in course.rglob("*.pdf"))
    assert not list(course.rglob("*.draft"))


def test_a_failure_of_the_grader_gives_no_total_even_with_an_adjustment(
    course, folder, monkeypatch
):
    enter(course, {AGREE: "4", "adjustment": "-1"})
    monkeypatch.setattr(pool, "autograde", None)
    assert grade(course, folder, "--rerun") == 1
    assert gradebook(course)["Ada"]["toy (10)"] == ""
