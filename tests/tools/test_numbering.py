import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from tools.numbering import book_labels, renumber
from tools.pages import page_number


@pytest.fixture
def renumbered(small_book):
    def run(text, name="07-new.ipynb"):
        notebook = new_notebook(cells=[new_markdown_cell(text)])
        page = small_book / "book" / name
        problems = renumber(page, notebook, book_labels(small_book), small_book)
        return notebook.cells[0].source, problems

    return run


def test_chapters_have_numbers_and_appendices_letters(small_book):
    names = ["04-free-flow.ipynb", "bibliography.md", "welcome.ipynb"]
    numbers = [page_number(small_book / "book" / name, small_book) for name in names]
    assert numbers == ["4", "A", None]


def test_stale_numbers_are_replaced(renumbered):
    template = (
        '<a id="eq-a"></a>\n\n$$\nx\n\\tag{{{0}}}\n$$\n\n$$\ny\n$$\n\n'
        '> **Lemma {0}.** One.\n\n<a id="thm-b"></a>\n\n> **Theorem {1} (B).** Two.\n\n'
        "[({0})](#eq-a), [Theorem {1}(a)](#thm-b), [the case 0.3](#thm-b)"
    )
    assert renumbered(template.format("3.9", "?")) == (template.format(7.1, 7.2), [])


def test_links_reach_pages_that_were_never_refreshed(renumbered):
    text, _ = renumbered("[Figure ?](old.ipynb#fig-in-solution)", "assignments/ps1.md")
    assert text == "[Figure 4.2](../04-free-flow.ipynb#fig-in-solution)"


def test_code_and_outside_links_are_left_alone(renumbered):
    text = "`[(?)](#eq-wide)`\n\n```\n### Exercise ?: A\n```\n[a](https://a.test/b#c)"
    assert renumbered(text) == (text, [])


def test_an_unknown_label_is_reported_and_the_rest_is_done(renumbered, small_book):
    (small_book / "book/05-half-written.ipynb").write_text('{"cells": [')
    text, problems = renumbered("[(?)](#eq-absent) [(?)](#eq-wide)")
    assert text == "[(?)](#eq-absent) [(4.2)](04-free-flow.ipynb#eq-wide)"
    assert problems == ["no page has the label eq-absent, wanted by [(?)](#eq-absent)"]


def test_a_label_used_twice_is_reported(renumbered):
    _, problems = renumbered('<a id="sec-density"></a>\n## Again')
    assert problems == ["the label sec-density is used again in 04-free-flow.ipynb"]
