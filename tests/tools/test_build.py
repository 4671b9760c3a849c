"""Real builds of a small book: the Sphinx extension, the cache and the preview."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

from tools import build
from tools.conventions import QUESTION, find
from tools.refresh import refresh


def run(root, *command):
    return subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8")


def executed_by_a_build(root):
    result = run(root, *build.JUPYTER_BOOK, "build", ".", "--warningiserror")
    assert result.returncode == 0, result.stderr
    return sorted(re.findall(r"Executed (\S+)", result.stdout + result.stderr))


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new), encoding="utf-8")


@pytest.fixture(scope="module")
def built(write_small_book, tmp_path_factory):
    root = write_small_book(tmp_path_factory.mktemp("book") / "a [böök] 100% #1")
    refresh([], numbers_only=True, root=root)
    assert executed_by_a_build(root) == ["04-free-flow.ipynb", "welcome.ipynb"]
    return root


@pytest.fixture
def copy(built, tmp_path):
    return shutil.copytree(built, tmp_path / "copy")


@pytest.fixture(scope="module")
def chapter(built):
    html = (built / "_build/html/book/04-free-flow.html").read_bytes()
    return BeautifulSoup(html, "html.parser").article


def test_equations_keep_their_numbers_and_links(chapter):
    assert chapter.select_one("#eq-wide .number").text == "(4.2)"
    assert chapter.select_one("a[href='#eq-density']").text == "(4.1)"
    assert chapter.select("a[href='bibliography.html#ref-de-gier-2001']")


def test_a_figure_joins_picture_caption_and_alt_text(chapter):
    figure = chapter.select_one("figure#fig-stream")
    assert figure.img["alt"] == 'A curve that rises, with <b> and "quotes".'
    assert figure.figcaption.text.strip().startswith("Figure 4.1. The stream")
    assert figure.select_one(".math annotation").text == r"\alpha = 1/4"
    assert "after the caption" not in figure.text


def test_theorems_proofs_and_call_outs_are_set_apart(chapter):
    assert chapter.select_one("#thm-flat.boxtheorem").select("div.math")
    assert chapter.select_one(".proof").text.split()[-2:] == ["all.", "∎"]
    assert len(chapter.select(".boxnote, .boxtryit, .boxerratum")) == 3


def test_a_solution_holds_its_code_and_figure(chapter):
    first, second = chapter.select("section.exercise")
    assert first.select("details.solution .cell_input")
    assert first.select("details.solution figure#fig-in-solution img")
    assert second.select("#ex-second") and not second.select("figure")


def test_each_choice_holds_its_own_answer(chapter):
    choices = chapter.select(".boxquestion .choices > li > details")
    assert [c["class"] for c in choices] == [
        ["wrong-choice"],
        ["right-choice"],
        ["wrong-choice"],
    ]
    assert choices[1].summary.text == "Choice 2: It grows, ever more slowly."
    assert choices[1].p.text.startswith("Yes. Its slope")
    assert choices[0].select_one("a[href='#eq-density']").text == "(4.1)"


def test_a_hint_is_folded_apart_from_the_solution(chapter):
    hint = chapter.select_one(".exercise > div > details.hint-fold")
    assert hint.summary.text == "Hint" and hint.select("p .math")


def test_an_optional_section_is_folded_as_far_as_the_next_heading(chapter):
    (fold,) = chapter.select(".optional-section > details.optional-fold:not([open])")
    assert "A step within it" in fold.text and fold.find(id="eq-folded")
    assert "The long way" not in fold.text and "main line" not in fold.text
    assert chapter.select_one("p a[href='#sec-long-way']").text == "Section 4.2"


def test_each_malformed_question_or_hint_is_an_error_that_names_its_page(copy, capfd):
    sample = Path(__file__).with_name("sample_chapter.md").read_text(encoding="utf-8")
    question = find(QUESTION, sample)[0][0].replace("(?)", "(4.1)")
    hint = "<details><summary>Hint</summary>\n\nThink.\n\n</details>"
    faults = [
        (question.replace("**Yes.**", "**No.**"), "must have one answer"),
        (question.replace("1. **No.**", "1. **Yes.**"), "must have one answer"),
        (question.replace("**Yes.**", "Yes."), "opens with neither"),
        (question.replace("> 3. It stays as it is.\n", ""), "2 choices and 3 answers"),
        (re.sub("Its slope.*", "", question), "does not say why"),
        (question.removesuffix("> </details>"), "must end with"),
        (hint.removesuffix("</details>"), "a hint must hold"),
        (hint.replace("Think.", ""), "a hint must hold"),
        (hint.replace("\n\n", "\n"), "a fold is"),
        (hint.replace("Hint", "Clue"), "a fold is"),
    ]
    with (copy / "book/bibliography.md").open("a", encoding="utf-8") as page:
        for number, (text, _) in enumerate(faults):
            page.write(f"\n## Fault {number}\n\n{text}\n")
    assert build.book(copy) != 0
    errors = re.findall(r"bibliography.md:\d+.*", capfd.readouterr().err)
    for error, (_, reason) in zip(errors, faults, strict=True):
        assert reason in error


def test_only_what_has_changed_is_executed_again(built):
    edit(built / "book/welcome.ipynb", "6 * 7", "6 * 1111")
    edit(built / "book/04-free-flow.ipynb", "They agree", "They do agree")
    assert executed_by_a_build(built) == ["welcome.ipynb"]
    assert b"6666" in (built / "_build/html/book/welcome.html").read_bytes()
    edit(built / "book/welcome.ipynb", "6 * 1111", "6 * 2")
    assert executed_by_a_build(built) == ["welcome.ipynb"]
    assert b'"Equation (4.1)"' in (built / "_build/html/_data/search.js").read_bytes()

    (built / "traffic_lib").mkdir()
    (built / "traffic_lib/road.js").write_text("// A change to the library")
    assert executed_by_a_build(built) == ["04-free-flow.ipynb", "welcome.ipynb"]


def test_a_label_may_move_between_two_builds(copy):
    page = copy / "book/bibliography.md"
    edit(page, '<a id="ref-de-gier-2001"></a>', "")
    edit(copy / "book/04-free-flow.ipynb", "sec-long-way", "ref-de-gier-2001")
    assert build.book(copy) == 0


def test_a_warning_fails_the_build_every_time(copy, capfd):
    edit(copy / "book/04-free-flow.ipynb", "That is all. ∎", "That is all.")
    for _ in range(2):
        assert build.book(copy) != 0
        assert "this proof does not end" in capfd.readouterr().err


def test_a_failing_cell_fails_the_build(copy, capfd):
    edit(copy / "book/welcome.ipynb", "print(6", "print(1 / 0")
    assert build.book(copy) != 0
    assert re.search(r"welcome.ipynb: (?s:.*)ZeroDivisionError", capfd.readouterr().err)


def test_without_tex_the_pdf_says_what_to_install(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert build.pdf(tmp_path) == 1
    assert "texlive-xetex" in capsys.readouterr().err


def test_a_preview_builds_one_page_despite_its_links_to_others(copy):
    page = "book/04-free-flow.ipynb"
    result = run(copy, sys.executable, "-m", "tools", "preview", "--phone", page)
    assert result.returncode == 0
    assert "warning" not in (result.stdout + result.stderr).lower()
    built_pages = (copy / "_build/preview").glob("*/_build/html/book/*.html")
    assert [file.name for file in built_pages] == ["04-free-flow.html"]
