"""A file for an LMS changes only this assignment's marks, and on the LMS's scale."""

import csv

import pytest

from tests.course.classroom import gradebook, hand_in, imported, mark, read_marks

CANVAS = (
    "Student;ID;SIS Login ID;Section;Notes;Quiz (7);toy (8)\n"
    "Points Possible;;;;;5;{}\nNg, Zoë;101;zng;A;- see me;;{}\nLi, Bo;102;bli;A;;;{}\n"
)
FILE = "ngzoe_101_9_a.ipynb"
WORKSHEET = (
    "Identifier,Full name,Status,Grade,{},Grade can be changed,Last modified (grade),"
    "Feedback comments\nParticipant 1,Zoë Ng,{},,{},{},-,Old words\n"
)
MOODLE = "Zoë Ng_1_assignsubmission_file/a.ipynb"


def with_commas(text):
    return "\n".join('"' + line.replace(";", '","') + '"' for line in text.splitlines())


def canvas(most="10", zoe="", bo=""):
    return with_commas(CANVAS.format(most, zoe, bo))


def column(heading):
    return with_commas(f"Last Name;First Name;Username;{heading}\nNg;Zoë;zng;")


@pytest.fixture
def marked(course, run):
    """Return the import, or None, after giving one student 8.75 of 10."""

    def graded(roster, file=FILE):
        run(file)
        mark(course, {"a.ipynb": 3.75})
        run(file, roster=roster)
        return imported(course) if list(course.glob("marks/*-import.*")) else None

    return graded


@pytest.mark.parametrize(
    ("roster", "wanted"),
    [
        *((canvas(most), "875") for most in ("1,000.00", "1,000", "1\u00a0000.00")),
        *((canvas(most), "43.75") for most in ("5.0E+01", "50\u00a0", " 50.00")),
        (canvas("100.000"), "87.5"),
        (canvas("10,000.00"), "8750"),
        (canvas(""), "8.75"),
        (CANVAS.format("1.000,00", "", ""), "875"),
        (CANVAS.format("1\u202f000,00", "", ""), "875"),
        (CANVAS.format("50,00", "", ""), "43,75"),
        (column("toy [Total Pts: 1,000 Score] |5"), "875"),
        (column("toy [Total Pts: up to 20.5 Score] |5"), "17.9375"),
        (column("toy\u00a0[Total\u00a0Pts:\u00a020\u00a0Score]\u00a0|5"), "17.5"),
        (column("toy Points Grade <Numeric MaxPoints:1,000 Weight:5>"), "875"),
    ],
)
def test_a_total_is_scaled_however_the_maximum_is_written(marked, roster, wanted):
    delimiter = ";" if ";" in roster else ","
    *_, last = csv.reader(marked(roster).splitlines(), delimiter=delimiter)
    assert last[-1] == wanted


@pytest.mark.parametrize(
    ("roster", "file"),
    [
        *(
            (canvas(most), FILE)
            for most in ("1.000", "10,000", "ten", "-5", "1,0,0", "inf")
        ),
        (CANVAS.format("1,000", "", ""), FILE),
        (column("toy [Total Pts: 100 Letter] |5"), FILE),
        (WORKSHEET.format("Scale", "", '"Fail\nPass"', "Yes"), MOODLE),
    ],
)
def test_a_maximum_that_is_not_plainly_points_is_said(marked, capsys, roster, file):
    assert marked(roster, file) is None
    assert "cannot read its maximum" in capsys.readouterr().out


def test_no_other_column_and_no_old_blank_goes_back(marked):
    assert marked(canvas()).splitlines() == [
        "Student,ID,SIS Login ID,Section,toy (8)",
        "Points Possible,,,,10",
        '"Ng, Zoë",101,zng,A,8.75',
    ]


def test_a_draft_and_a_locked_grade_are_said(course, marked, capsys):
    roster = WORKSHEET.format("Maximum Grade", "Draft (not submitted)", "10.00", "No")
    assert marked(roster, MOODLE).splitlines() == [
        "Identifier,Full name,Grade,Last modified (grade)",
        "Participant 1,Zoë Ng,8.75,-",
    ]
    assert "Zoë Ng: the grade is locked" in capsys.readouterr().out
    row = read_marks(course)["Zoë Ng"]
    assert row["status"] == "see details" and "as a draft" in row["details"]


@pytest.mark.parametrize("again", [True, False])
def test_excused_work_is_neither_overwritten_nor_a_zero(
    course, marked, tmp_path, again
):
    roster = canvas(zoe="EX", bo="EX")
    assert len(marked(roster).splitlines()) == 2
    path = hand_in(tmp_path / "all.csv", roster.encode())
    for row in gradebook(course, *(["--roster", path] if again else [])).values():
        assert row["toy (10)"] == "" and "excused" in row["details"]
