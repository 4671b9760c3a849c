"""The LaTeX of a small book, and its page breaks where TeX is installed."""

import re
import shutil
import subprocess

import jupytext
import pytest
import yaml

import traffic_lib
from book._ext.assignments import _tasks
from tools import ROOT, build
from tools.refresh import refresh

GLOSSARY = """\
# Glossary

Density, occupancy
: Cars to a site. Also: the filling; *rho* on the figures. [Section ?](#sec-density).

Way
: It has a *first step*. Also: détour, path!way. [Section ?](#sec-long-way).
"""
BIBLIOGRAPHY = """\
# Bibliography

<a id="ref-de-gier-2001"></a>

J. de Gier and A. N. Other, "On A. Title", *J. Phys.* (2001).
"""
MORE = """\
# More

It takes [a detour](#sec-long-way).

| Symbol | Remark |
|---|---|
| $L$ | |

````{py:class} Road
```{py:attribute} length
```
````
"""
FOLDED = '```python tags=["hide-input"]\nprint("checked".upper())\n```'
LIVE = """\
> **Try it.**
>
> 1. Press **Go**.

```python tags=["remove-input"]
picture = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
display({"application/vnd.jupyter.widget-view+json": {}, "image/png": picture}, raw=True)
```

<a id="fig-live"></a>
<!-- alt: A dot. -->
**Figure ?.** A moving dot.
"""  # noqa: E501


@pytest.fixture(scope="module")
def folder(write_small_book, tmp_path_factory):
    root = write_small_book(tmp_path_factory.mktemp("print"))
    pages = {"glossary": GLOSSARY, "more": MORE}
    pages["running"] = (ROOT / "book/running.md").read_text("utf-8")
    with (root / "_toc.yml").open("a") as contents:
        contents.writelines(f"      - file: book/{name}\n" for name in pages)
    for name, text in (pages | {"bibliography": BIBLIOGRAPHY}).items():
        (root / f"book/{name}.md").write_text(text, encoding="utf-8")
    welcome = jupytext.read(root / "book/welcome.ipynb")
    welcome.cells += jupytext.reads(FOLDED, "md").cells
    jupytext.write(welcome, root / "book/welcome.ipynb")
    chapter = jupytext.read(root / "book/04-free-flow.ipynb")
    chapter.cells += jupytext.reads(LIVE, "md").cells
    jupytext.write(chapter, root / "book/04-free-flow.ipynb")
    (root / "traffic_lib").mkdir()
    for file in ("pyproject.toml", "traffic_lib/__init__.py"):
        shutil.copy(ROOT / file, root / file)
    refresh([], numbers_only=True, root=root)
    command = [*build.JUPYTER_BOOK, "build", ".", "-W", "--builder", "latex"]
    result = subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return root / "_build/latex"


@pytest.fixture(scope="module")
def tex(folder):
    return (folder / "traffic-exactly.tex").read_text(encoding="utf-8")


def test_a_live_figure_is_a_captioned_picture_with_nothing_to_press(tex):
    figures = re.findall(r"\\begin\{figure\}.*?\\end\{figure\}", tex, re.DOTALL)
    (live,) = (figure for figure in figures if "is live on" in figure)
    assert "includegraphics" in live and "A moving dot" in live
    assert "Press" not in tex and "Try it" in tex, "one with no figure stays"


def assert_in_order(tex, *landmarks):
    places = [tex.index(text) for text in landmarks]
    assert places == sorted(places)


def test_print_has_the_same_numbers_and_shows_optional_sections(tex):
    assert_in_order(
        tex,
        *(r"\chapter{Welcome}", r"\part{I. The model}", r"\fitequation{4.2}"),
        *(r"\begin{optional}", "A step within it", r"\end{optional}"),
        "Back on the main line",
    )


def test_what_folded_code_prints_is_introduced(tex):
    assert "upper" not in tex and tex.count(r"\codeleftout") == 1
    assert_in_order(tex, r"\codeleftout", "CHECKED")


def test_an_empty_cell_of_a_table_has_no_paragraph(tex):
    assert "\\(L\\)\n&" in tex
    assert not re.search(r"\\sphinxAtStartPar\s*(&|\\\\)", tex)


def test_answers_hints_and_solutions_stand_apart_at_the_back(tex):
    assert_in_order(
        tex,
        *("Question 4.1.", "It stays as it is", "Find the current", "Glossary"),
        *(r"\chapter{Answers", "{Question 4.1}", "Its slope"),
        *(r"\chapter{Hints", "Each car moves"),
        *(r"\chapter{Solutions", "A figure in a solution", "They agree"),
        r"\printindex",
    )


def test_a_problem_and_its_replies_give_each_other_their_pages(tex):
    replies = re.findall(r"\\reply\{(\w+)\}\{(.*?)\}", tex)
    assert [kind for kind, _ in replies] == ["answer", "hint", "solution", "solution"]
    assert sorted(replies) == sorted(re.findall(r"\\replypage\{(\w+)\}\{(.*?)\}", tex))
    problems = re.findall(r"\\problemlabel\{(.*?)\}", tex)
    assert sorted(problems) == sorted({label for _, label in replies})


def test_every_link_has_one_label_though_solutions_have_moved(tex):
    labels = re.findall(r"\\label\{\\detokenize\{(.*?)\}", tex)
    links = re.findall(r"\\(?:hyperref\[|onpage\{)\\detokenize\{(.*?)\}", tex)
    assert "book/04-free-flow:fig-in-solution" in links
    assert all(labels.count(link) == 1 for link in links)


def test_only_links_without_a_number_get_a_page(tex):
    words = re.findall(r"\{([^{}]*)\}+\\onpage", tex)
    assert words == ["a detour", "the first section"]


def test_the_index_has_terms_aliases_theorems_authors_and_library_names(tex):
    entries = set(re.findall(r"\\indexmark\{((?:[^{}]|\{.*?\})*)\}", tex))
    assert entries == {
        "density@Density",
        "occupancy@Occupancy",
        "filling (density occupancy@Filling (Density, occupancy)",
        "way@Way",
        "detour (way@Détour (Way)",
        'pathway (way@Path"!way (Way)',
        "theorem@Theorem!flat profile@Flat profile",
        "de gier j@de Gier, J.",
        r"road@\texttt{Road}",
    }
    assert r"\index{" not in tex


def test_a_term_is_indexed_at_its_mention_in_the_section_that_teaches_it(tex):
    assert re.search(r"The density(\\indexmark.*)?\\indexmark\{density@", tex)
    assert_in_order(tex, "sec-density}}", "{density@", "The long way")


def test_the_title_page_has_the_version_of_the_library_and_the_paper(folder):
    facts = (folder / "book-facts.tex").read_text(encoding="utf-8")
    assert rf"\bookversion{{{traffic_lib.__version__}}}" in facts
    assert r"\paperauthors{Jan de Gier}" in facts
    assert r"\rarecharacter{≤}" in facts


def test_the_citation_names_the_book_as_its_title_page_does():
    citation, config = (
        yaml.safe_load((ROOT / file).read_text(encoding="utf-8"))
        for file in ("CITATION.cff", "_config.yml")
    )
    assert citation["title"] == config["title"]
    assert citation["authors"] == [{"name": config["author"]}]


def test_print_has_an_install_line_and_nothing_to_press(tex):
    assert "py3" in tex
    assert not re.search(r"SITE|Read this section|\b([Pp]ress|[Cc]lick)\b", tex)


def test_no_page_in_markdown_asks_for_a_press_or_a_click():
    for page in ROOT.glob("book/**/*.md"):
        text = page.read_text(encoding="utf-8")
        assert not re.search(r"\b([Pp]ress \*|[Cc]lick|[Hh]over|[Uu]nfold)", text), page


def test_a_printed_task_has_no_blank_to_fill():
    code = "def gaps():\n    # YOUR CODE HERE\n    raise NotImplementedError()"
    notebook = jupytext.reads(f"A task\n\n```python\n{code}\n```", "md")
    notebook.cells[1].metadata["nbgrader"] = {"solution": True}
    *_, on_the_web, in_print = _tasks(notebook)
    assert "{only} html" in on_the_web and "YOUR CODE HERE" in on_the_web
    assert "{only} latex" in in_print and "def gaps():\n    ...\n" in in_print


@pytest.mark.skipif(not shutil.which("xelatex"), reason="needs TeX")
def test_no_page_break_parts_what_belongs_together(folder, tex):
    """Slide each kind of pair over the foot of a page."""
    cell = re.search(
        r"(?s)\\begin\{sphinxuseclass\}\{cell\}.*?\n42\n.*?(\n\\end\{sphinxuseclass\}){2}",
        tex,
    )
    code = cell[0].replace(r"\PYG{n+nb}{print}", r"x\label{A}", 1)
    picture = (
        r"\noindent\centerline{\rule{1pt}{20pt}42}\par" + 2 * r"\end{sphinxuseclass}"
    )
    pairs = {
        "cell": code,
        "reply": r"\reply{hint}{x}{Exercise\label{A}} 42",
        "picture": "".join(code.partition("{cell_output}")[:2]) + picture,
        "heading": r"\section{Title}\label{A}\begin{sidebox}{gray}42\end{sidebox}",
        "equation": r"So\label{A}\par\label{eq}\fitequation{}{42}",
        "pages": r"Find it.\label{A}\replypages{42}",
    }
    trials = [
        rf"\clearpage\noindent\rule{{1pt}}{{\dimexpr\textheight-{room}pt}}\par "
        + text.replace("42", r"42\label{B}")
        .replace("{A}", f"{{A{name}{room}}}")
        .replace("{B}", f"{{B{name}{room}}}")
        for name, text in pairs.items()
        for room in range(10, 70, 6)
    ]
    preamble = tex.partition(r"\begin{document}")[0]
    document = "\n".join([preamble, r"\begin{document}", *trials, r"\end{document}"])
    (folder / "breaks.tex").write_text(document, encoding="utf-8")
    command = ["xelatex", "-no-pdf", "-interaction=nonstopmode", "breaks.tex"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    labels = (folder / "breaks.aux").read_text(encoding="utf-8")
    first, second = (
        re.findall(rf"\\newlabel\{{{end}(\w+)\}}\{{\{{.*?\}}\{{(\d+)\}}", labels)
        for end in "AB"
    )
    assert len(first) == len(trials) and first == second
