import copy
import json

import pytest

from course.take_in.notebook import Unusable, Work
from tests.course.classroom import TOY, added, blank, hand_in, place, solved, without

IN_ORDER = ["this-year", "own-work", "def double", "double", "def square", "square"]


@pytest.fixture
def work(tmp_path):
    def read(content):
        return Work(TOY, hand_in(tmp_path / "a.ipynb", content))

    return read


def order(work):
    return [s.label if s.part else s.source.split("(")[0] for s in work.steps()]


def causes(work):
    return [note.cause for note in work.notes()]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_encodings_and_line_ends_change_nothing(work, encoding):
    notebook = solved(changes={"agree": "À zéro.\nEt à deux."})
    text = json.dumps(notebook, indent=1, ensure_ascii=False)
    read = work(text.replace("\n", "\r\n").replace("\\n", "\\r\\n").encode(encoding))
    assert (order(read), read.notes()) == (IN_ORDER, [])
    assert read.answers() == {"agree": "À zéro.\nEt à deux."}


@pytest.mark.parametrize(
    "content",
    [b"", b"<html>", b"[]", b"\xff\xfe\x00", b'{"cells": [1]}', b"[" * 10**5],
    ids=lambda content: repr(content[:12]),
)
def test_a_corrupt_file_is_called_so(work, content):
    with pytest.raises(Unusable, match="the notebook"):
        work(content)


def test_another_assignment_is_called_so(work):
    notebook = solved()
    notebook["metadata"]["traffic_course"]["assignment"] = "ps2"
    with pytest.raises(Unusable, match="is for ps2, not toy"):
        work(notebook)


def test_added_cells_run_where_they_stand(work):
    read = work(added(solved(), "double-code", "helper()"))
    assert (order(read), read.notes()) == ([*IN_ORDER[:3], "helper", *IN_ORDER[3:]], [])


@pytest.mark.parametrize("name", ["double-code", "double", "this-year", "agree"])
def test_a_spare_copy_of_a_blank_cell_changes_nothing_wherever_it_is(work, name):
    spare = blank()["cells"][place(blank(), name)]
    for index in range(len(blank()["cells"]) + 1):
        notebook = solved()
        notebook["cells"].insert(index, spare)
        read = work(notebook)
        assert (order(read), read.notes()) == (IN_ORDER, []), index
        assert read.answers() == {"agree": "My reasons."}


def test_differing_copies_of_an_answer_both_run_before_the_test(work):
    notebook = solved()
    index = place(notebook, "double-code")
    second = copy.deepcopy(notebook["cells"][index]) | {"source": "second()"}
    notebook["cells"].insert(index + 1, second)
    read = work(notebook)
    assert order(read) == [*IN_ORDER[:3], "second", *IN_ORDER[3:]]
    assert causes(read) == [
        "differing copies of an answer were all used, in order: double-code"
    ]


def test_an_answer_retyped_in_a_new_cell_counts(work):
    notebook = added(solved(), "double-code", "def double(x): return x + x")
    read = work(without(without(notebook, "double-code"), "double"))
    assert order(read) == IN_ORDER
    assert causes(read) == [
        "an answer cell is missing: double-code",
        "an altered cell was restored: double",
    ]


def test_an_import_added_to_a_given_cell_is_kept(work):
    read = work(solved(changes={"this-year": "import math"}))
    assert order(read) == ["import math", *IN_ORDER]
    assert causes(read) == ["an altered cell was restored: this-year"]


@pytest.mark.parametrize("keep_ids", [True, False])
def test_a_notebook_that_lost_its_metadata_is_still_graded(work, keep_ids):
    notebook = solved()
    for cell in notebook["cells"]:
        cell.update(metadata={}, id=cell["id"] if keep_ids else "x")
    read = work(notebook)
    assert (order(read), read.answers()) == (IN_ORDER, {"agree": "My reasons."})


def test_a_written_answer_includes_added_cells_and_pictures(work):
    notebook = added(blank(), "agree", "![](attachment:p.png)", "markdown")
    notebook["cells"][-1]["attachments"] = {"p.png": {"image/png": "AAAA"}}
    assert work(notebook).answers() == {"agree": "![](data:image/png;base64,AAAA)"}
    assert work(blank()).answers() == {"agree": ""}


def test_an_answer_typed_into_its_question_is_the_answer(work):
    question = TOY.parts[-2].source
    read = work(solved(changes={"text-10": f"{question}\nAt two.", "agree": ""}))
    assert (read.answers(), read.other()[1]) == ({"agree": "At two."}, False)


@pytest.mark.parametrize("kind", ["markdown", "raw", "code"])
def test_writing_reaches_the_marker_from_every_place(work, kind):
    text = "They agree at zero."
    for part in TOY.parts:
        edited = blank()
        cell = edited["cells"][place(edited, part.name)]
        cell["source"] = "".join(cell["source"]) + f"\n# {text}"
        for notebook in edited, added(blank(), part.name, text, kind):
            read = work(notebook)
            other, must_read = read.other()
            assert text in read.answers()["agree"] or (text in other and must_read)


def test_a_remark_in_symbols_may_be_an_answer(work):
    assert work(added(blank(), "double", "# x = 0, 2")).other()[1]


def test_scratch_code_is_shown_but_holds_nothing_up(work):
    other, must_read = work(added(solved(), "double", "double(3)  # six")).other()
    assert "double(3)" in other and not must_read


def test_cells_of_an_earlier_handout_are_not_the_students(work, monkeypatch):
    reworded = blank()
    for cell in reworded["cells"]:
        cell["source"] = ["# reworded\n", *cell["source"]]
    monkeypatch.setattr("course.take_in.notebook.student_version", lambda _: reworded)
    read = work(solved())
    assert (order(read), read.notes(), read.other()[1]) == (IN_ORDER, [], False)


def test_a_picture_that_a_cell_displayed_is_part_of_the_answer(work):
    notebook = added(blank(), "agree", "Image('scan.png')")
    notebook["cells"][-1]["outputs"] = [{"data": {"image/png": "AAAA\n"}}]
    assert "![](data:image/png;base64,AAAA)" in work(notebook).answers()["agree"]
