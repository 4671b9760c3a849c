"""Groups, namesakes and dummies: a mark never goes to the wrong person."""

import zipfile

import pytest

from tests.course.classroom import (
    AGREE,
    answer,
    enter,
    gradebook,
    hand_in,
    imported,
    mark,
    read_rows,
)

MOODLE = "{}_assignsubmission_file/a.ipynb".format
GROUPS = (
    "Identifier,Full name,Status,Group,Grade\n"
    "Participant 11,Ada King,,Team Red,\n"
    "Participant 12,Bo Ng,,Default group,\n"
    "Participant 13,Cy Oak,,Team Red,\n"
)
CANVAS = (
    "Student,ID,SIS Login ID,Section,toy (8),two (9)\n"
    "Points Possible,,,,10,10\n"
    '"Li, Wei",101,a,A,,\n"Li, Wei",102,b,A,,\n"Student, Test",103,c,A,,\n'
)


def asked(course):
    return [row["known as"] for row in read_rows(course, "students") if row["may be"]]


@pytest.mark.parametrize("number", [12, 13, 99])
def test_a_moodle_group_is_marked_once_for_its_members(course, run, number):
    files = MOODLE(f"Team Red_{number}"), MOODLE("Default group")
    assert list(run(*files, roster=GROUPS)) == ["Default group", "Team Red"]
    mark(course, {"Red": 4, "Default": 1})
    run(*files, roster=GROUPS)
    assert [line[-1] for line in imported(course).splitlines()[1:]] == ["9", "6", "9"]
    totals = {name: row["total (10)"] for name, row in gradebook(course).items()}
    assert totals == {"Ada King": "9", "Bo Ng": "6", "Cy Oak": "9"}
    replies = zipfile.ZipFile(course / "feedback" / "toy.zip").namelist()
    assert f"Team Red_{number}_assignsubmission_file_feedback-on-toy.html" in replies


@pytest.mark.parametrize(
    ("file", "roster"),
    [
        (MOODLE("Team Blue_12"), GROUPS),
        (MOODLE("Team Red_12"), GROUPS.replace(",Group", ",Room")),
        (MOODLE("B_12"), GROUPS),
        ("teamred_101_9_a.ipynb", CANVAS),
        ("ants_101_9_a.ipynb", CANVAS.replace("Li, Wei", "Santos, Ana")),
    ],
)
def test_a_number_never_matches_against_its_name(course, run, file, roster):
    run(file)
    mark(course, {"a.ipynb": 4})
    (row,) = (row for row in run(file, roster=roster).values() if row["file"])
    assert (row["status"], row[AGREE]) == ("whose work", "4")
    assert ",9" not in imported(course)


@pytest.mark.parametrize("name", ["Participant", "B Ng", "Team Red-Bo Ng", "bng Bo Ng"])
def test_a_number_holds_if_the_name_may_be_its_owners(run, name):
    assert run(MOODLE(f"{name}_12"), roster=GROUPS)["Bo Ng"]["status"] == "ok"


def test_another_assignments_worksheet_is_refused(run, capsys):
    run(MOODLE("Ada King_1"), roster=GROUPS, code=1)
    assert "another assignment's worksheet" in capsys.readouterr().err


def test_an_answer_may_name_a_group_and_holds_for_one_assignment(course, run):
    roster = "Ada King\nBo Ng\nCy Oak\n"
    run("Team A.ipynb", roster=roster)
    mark(course, {"Team": 4})
    answer(course, "Team A", "Ada King; oak cy")
    assert list(run("Team A.ipynb", roster=roster)) == ["Bo Ng", "Team A"]
    assert imported(course) == "student,toy\nAda King,9\nBo Ng,\nCy Oak,9\n"
    row = run("Team A.ipynb", roster=roster, name="two")["Team A"]
    assert row["status"] == "whose work"


def test_a_member_with_work_of_their_own_holds_both_totals(course, run):
    files = MOODLE("Team Red_5"), "Ada King.ipynb"
    run(*files, roster=GROUPS)
    mark(course, {"Red": 4, "Ada": 1})
    rows = run(*files, roster=GROUPS)
    assert "Ada King is in two rows" in rows["Team Red"]["details"]
    assert len(imported(course).splitlines()) == 1


def test_namesakes_with_no_address_are_never_paired_by_row(course, run):
    head = "Identifier,Full name,Status,Grade\n"
    for name, numbers in ("toy", (1, 2)), ("two", (4, 3)):
        roster = head + "".join(f"Participant {n},Wei Li,,\n" for n in numbers)
        run(*(MOODLE(f"Wei Li_{n}") for n in numbers), roster=roster, name=name)
        mark(course, {f"Li_{n}": n for n in numbers}, name)
    gradebook(course)
    assert {row["total (20)"] for row in read_rows(course, "gradebook")} == {""}
    ids = {row["known as"][-8]: row["id"] for row in read_rows(course, "students")}
    for new, old in ("3", "1"), ("4", "2"):
        answer(course, f"roster: Moodle participant {new} in two", ids[old])
    gradebook(course)
    assert {row["total (20)"] for row in read_rows(course, "gradebook")} == {"14", "16"}


def test_two_accounts_of_one_name_are_never_asked_about(course, run):
    files = "liwei_101_8_a.ipynb", "liwei_102_9_a.ipynb"
    run(*files, roster=CANVAS)
    mark(course, {"101": 1, "102": 2})
    gradebook(course)
    assert not asked(course)
    assert {row["total (10)"] for row in read_rows(course, "gradebook")} == {"6", "7"}


@pytest.mark.parametrize("file", ["studenttest_103_9_a.ipynb", "oakcy_104_9_a.ipynb"])
def test_no_other_account_holds_up_a_total(course, run, tmp_path, file):
    rows = run("liwei_101_8_a.ipynb", file, roster=CANVAS)
    assert "studenttest" not in rows
    mark(course, {"101": 1})
    gradebook(course, "--roster", hand_in(tmp_path / "all.csv", CANVAS.encode()))
    found = [r for r in read_rows(course, "gradebook") if r["student"] == "Li, Wei"]
    assert {row["total (10)"] for row in found} == {"6", "0"}


def test_an_answer_is_not_asked_for_again_under_moodles_next_number(course, run):
    run(MOODLE("Bob Smith_1"), roster="Robert Smith\n")
    answer(course, "Bob Smith", "Robert Smith")
    rows = run(MOODLE("Bob Smith_2"), roster="Robert Smith\n", name="two")
    assert list(rows) == ["Robert Smith"] and not asked(course)


def test_no_undoes_a_match(course, run):
    run("Ada King.ipynb", roster="Name,Email\nAda King,a@x\n")
    mark(course, {"Ada": 4})
    answer(course, "Ada King", "no")
    run("Ada King.ipynb", roster="Name,Email\nAda King,a@x\n")
    assert imported(course).endswith("a@x,\n")
    assert sorted(row[AGREE] for row in read_rows(course)) == ["", "4"]


def test_a_placeholder_is_nobodys_address(course, run):
    roster = "Name,Email\nAda King,N/A\nBo Ng,N/A\n"
    run("Bo Ng.ipynb", roster=roster)
    enter(course, {AGREE: "4"}, "Bo Ng")
    run("Bo Ng.ipynb", roster=roster)
    assert imported(course).endswith("Ada King,N/A,\nBo Ng,N/A,9\n")


def test_an_answer_about_a_name_that_two_share_holds_for_one_file(course, run):
    roster = "Ada King\nAda Ng\n"
    run("Ada.ipynb", roster=roster)
    answer(course, "Ada", "Ada Ng")
    assert run("Ada.ipynb", roster=roster)["Ada Ng"]["status"] == "ok"
    assert run("Ada.ipynb", roster=roster, name="two")["Ada"]["status"] == "whose work"


def test_a_brightspace_group_is_not_the_user_of_its_number(run):
    run("7-5 - Ada King - Oct 1, 2026 900 AM/a.ipynb", roster="Ada King\n")
    file = "7-6 - Team Red - Oct 8, 2026 900 AM/a.ipynb"
    rows = run(file, roster="Ada King\n", name="two")
    assert rows["Team Red"]["status"] == "whose work"


@pytest.mark.parametrize("name", ["smithrobert", "kingbob", "smithb"])
def test_a_canvas_account_holds_under_another_form_of_its_name(run, name):
    roster = CANVAS.replace("Li, Wei", "Smith, Bob", 1)
    assert run(f"{name}_101_9_a.ipynb", roster=roster)["Smith, Bob"]["status"] == "ok"


def test_a_file_may_be_named_by_its_address(run):
    rows = run("cy@x.edu.ipynb", roster="Name,Email\nCy Oak,cy@x.edu\n")
    assert rows["Cy Oak"]["status"] == "ok"


def test_a_namesake_at_another_address_is_asked_about(course, run):
    run("Wei Li.ipynb", roster="Name,Email\nWei Li,a@x\n")
    run("Wei Li.ipynb", roster="Name,Email\nWei Li,b@x\n", name="two")
    assert "roster: b@x" in asked(course)


@pytest.mark.parametrize(
    ("files", "roster"),
    [
        (["Wei Li.ipynb", "Li Wei.ipynb"], None),
        (["Section A/Wei Li.ipynb", "Section B/Wei Li.ipynb"], "Wei Li\nWei Li\n"),
    ],
)
def test_two_files_that_may_be_two_peoples_keep_two_rows(course, run, files, roster):
    run(*files, roster=roster)
    found = {row["file"]: row["status"] for row in read_rows(course) if row["file"]}
    assert found == dict.fromkeys(files, "whose work")


def test_no_code_page_splits_a_student_in_two(course, run):
    run(MOODLE("Иван Петров_1"))
    path = course / "marks" / "students.csv"
    path.write_bytes(path.read_text("utf-8-sig").encode("cp1252", "replace"))
    run(MOODLE("Иван Петров_2"), name="two")
    assert list(gradebook(course)) == ["Иван Петров"]


def test_an_excused_member_holds_up_no_group(course, run):
    roster = CANVAS.replace("Li, Wei", "Ng, Bo", 1).replace("102,b,A,", "102,b,A,EX")
    run("teamred_101_9_a.ipynb", roster=roster)
    mark(course, {"teamred": 4})
    answer(course, "teamred", "Bo Ng; Wei Li")
    run("teamred_101_9_a.ipynb", roster=roster)
    assert imported(course).splitlines()[2:] == ['"Ng, Bo",101,a,A,9']
