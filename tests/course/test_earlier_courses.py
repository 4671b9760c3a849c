"""What commit e1ec127 stored for a class opens whole. Never write that folder again."""

import shutil

import pytest

from course import ROOT
from tests.course.classroom import (
    AGREE,
    grade,
    gradebook,
    hand_in,
    imported,
    read_marks,
    read_rows,
    solved,
)

KEPT = "student", "tutor", "total", "other work", AGREE, "comment: agree", "id"


@pytest.fixture
def old(course, twin):
    shutil.copytree(ROOT / "tests/released/e1ec127/course", course, dirs_exist_ok=True)
    return course


def kept(course):
    return sorted([row[column] for column in KEPT] for row in read_rows(course))


@pytest.mark.parametrize("has_roster", [True, False])
def test_grading_again_changes_no_entry_and_asks_nothing(old, has_roster):
    before = kept(old)
    options = ["--roster", str(old / "toy.csv")] if has_roster else []
    for _ in range(2):
        assert grade(old, old / "toy.zip", *options) == 0
        assert kept(old) == before
        found = [row["status"] for row in read_rows(old)]
        assert found == ["late", "ok", "nothing handed in", "ok", "ok", "ok"]


def test_those_who_are_not_in_the_download_keep_everything(old, runs, tmp_path):
    before = kept(old)
    hand_in(tmp_path / "in" / "Eve.ipynb", solved())
    assert grade(old, tmp_path / "in") == 0
    assert [row for row in kept(old) if row[0] != "Eve"] == before
    assert read_marks(old)["Ada King"]["lateness found"] == "Moodle says 2 hours late"


def test_a_file_that_came_since_is_not_taken_as_read(old, runs, tmp_path):
    shutil.unpack_archive(old / "toy.zip", tmp_path / "in")
    hand_in(tmp_path / "in/Ada King_1_assignsubmission_file/more.txt", b"More.")
    assert grade(old, tmp_path / "in") == 0
    assert read_marks(old)["Ada King"]["other work"] == "unread"


def test_a_groups_mark_that_went_to_the_wrong_student_goes_to_the_group(old, runs):
    assert gradebook(old)["Bob Ng"]["two (10)"] == ""
    assert (
        grade(old, old / "two.zip", "--roster", str(old / "two.csv"), name="two") == 0
    )
    assert imported(old, "two").splitlines()[1:] == [
        "Participant 11,Ada King,a@x,10",
        "Participant 15,Zoë Day,z@x,10",
    ]
    gradebook(old)
    totals = sorted(float(row["total (20)"]) for row in read_rows(old, "gradebook"))
    assert totals == [0, 6, 7, 8, 16, 19.5]


def test_namesakes_who_were_paired_by_row_are_asked_about(course, run):
    """That version keyed them by their order in the worksheet."""
    for name, numbers in ("toy", (1, 2)), ("two", (3, 4)):
        run(*(f"Wei Li_{n}_assignsubmission_file/a.ipynb" for n in numbers), name=name)
    entries = read_rows(course, "students")
    lines = ["student,may be,same as,known as,id,download id"]
    for index, entry in enumerate(sorted(entries, key=lambda e: e["known as"])):
        id_ = f"s000000000{index % 2}"
        lines.append(f"Wei Li,,,{entry['known as']},{id_},{entry['download id']}")
    lines += [
        f"Wei Li,,,roster: Wei Li ({n + 1}),s000000000{n},s111111111{n}" for n in (0, 1)
    ]
    hand_in(course / "marks" / "students.csv", "\n".join(lines).encode())
    gradebook(course)
    assert {row["total (20)"] for row in read_rows(course, "gradebook")} == {""}
    assert sum(bool(entry["may be"]) for entry in read_rows(course, "students")) == 4
