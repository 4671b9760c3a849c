import json

import pytest

from course.__main__ import main
from tests.course.classroom import blank, snapshot


def release(course):
    return main(["release", "--course", str(course)])


def edit(course, old, new):
    source = course / "source" / "toy" / "toy.ipynb"
    text = source.read_text("utf-8")
    assert old in text
    source.write_text(text.replace(old, new, 1), "utf-8")


def test_a_release_is_rewritten_only_when_it_is_out_of_date(course):
    target = course / "release" / "toy" / "toy.ipynb"
    assert release(course) == 0
    before = snapshot(course)
    assert release(course) == 0 and snapshot(course) == before
    edit(course, "7919", "7927")
    assert release(course) == 0 and snapshot(course)[target] == before[target]
    target.write_text("spoilt")
    assert release(course) == 0 and json.loads(target.read_bytes()) == blank()
    edit(course, "FACTOR = 2", "FACTOR = 3")
    assert release(course) == 0 and "FACTOR = 3" in target.read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("BEGIN HIDDEN TESTS", "BEGIN HIDEN TESTS", "in pairs"),
        ("END SOLUTION", "End solution", "in pairs"),
        ("END HIDDEN TESTS", "END HIDDEN TESTS\\nassert True", "must come last"),
        ("FACTOR = 2", "### BEGIN SOLUTION", "belongs in a cell"),
        ("=== BEGIN MARK SCHEME ===", "", "MARK SCHEME"),
        ('"grade_id": "square"', '"grade_id": "double"', "the same ID"),
        ('"points": 2', '"points": 0', "needs points"),
        ("sys.settrace(watch)", "pass", "course/own_work.py"),
        ('"cells"', "cells", "not a readable notebook"),
    ],
)
def test_a_faulty_source_is_not_released(course, capsys, old, new, message):
    edit(course, old, new)
    assert release(course) == 1
    assert message in capsys.readouterr().err
    assert not (course / "release").exists()
