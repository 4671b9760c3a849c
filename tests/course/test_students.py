import os
import unicodedata

import pytest

from course.students import find_students
from tests.course.classroom import hand_in, solved


def found(folder, *names):
    for name in names:
        hand_in(folder / name, solved())
    return {student.name: student for student in find_students(folder, "toy")}


def statuses(student):
    return [note.status for note in student.notes]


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
    ],
)
def test_the_name_comes_from_the_folder_or_the_file(tmp_path, file, name):
    students = found(tmp_path, file)
    assert list(students) == [name]
    assert students[name].notebook.is_file() and not students[name].notes


def test_litter_is_ignored(tmp_path):
    litter = ["Ada/.ipynb_checkpoints/a.ipynb", "__MACOSX/a.ipynb", "._a.ipynb"]
    students = found(tmp_path, "Ada/toy.ipynb", *litter)
    assert list(students) == ["Ada"] and not students["Ada"].notes


def test_of_several_files_the_newest_usable_one_is_taken(tmp_path):
    files = {"Ada/toy.ipynb": solved(), "Ada toy (1).ipynb": solved(), "Ada.ipynb": b""}
    for age, (name, content) in enumerate(files.items()):
        os.utime(hand_in(tmp_path / name, content), (10**9, 10**9 + 10 * age))
    (ada,) = found(tmp_path).values()
    assert ada.notebook.name == "Ada toy (1).ipynb"
    assert statuses(ada) == ["several files"]
    assert all(name in ada.notes[0].cause for name in files)


def test_names_that_are_alike_are_flagged_but_kept_apart(tmp_path):
    students = found(tmp_path, "Zoë Ng.ipynb", "ng_zoe_final.ipynb", "Ada Ng.ipynb")
    assert "ng_zoe_final" in students["Zoë Ng"].notes[0].cause
    assert statuses(students["ng_zoe_final"]) == ["possible duplicate"]
    assert not students["Ada Ng"].notes


def test_loose_files_without_a_name_are_all_graded(tmp_path):
    students = found(tmp_path, "toy.ipynb", "toy (1).ipynb")
    expected = [["no name", "possible duplicate"]] * 2
    assert list(map(statuses, students.values())) == expected


def test_a_student_without_a_notebook_is_still_listed(tmp_path):
    (tmp_path / "Ada").mkdir()
    students = found(tmp_path, "Bo.zip")
    assert list(map(statuses, students.values())) == [["missing notebook"]] * 2
