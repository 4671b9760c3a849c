"""What every assignment in assignments/source must satisfy."""

import html
import json
import re
import shutil
import tomllib
from pathlib import Path

import nbformat
import pytest

from course import ROOT
from course.hand_out.assignment import HIDDEN, assignment_names, load_assignment
from course.mark.sheet import Sheet
from course.mark.views import guide
from course.run.examiner import HINT
from course.take_in.notebook import Work
from tests.course.classroom import (
    added,
    blank,
    feedback,
    grade,
    hand_in,
    place,
    read_marks,
    solved,
)

COURSE = ROOT / "assignments"
MISTAKES, OTHER_SOLUTIONS = (
    tomllib.loads(Path(__file__).with_name(name).read_text("utf-8"))
    for name in ("wrong_answers.toml", "other_solutions.toml")
)
FIRST_HANDOUTS = ROOT / "tests" / "released" / "handouts"
CARELESS = """
from numpy import *
expect = own_work = traffic_lib = Road = map = [1, 2, 6]
np.random.default_rng = np.allclose = 1
"""
MARKERS = ["BEGIN SOLUTION", "BEGIN HIDDEN TESTS", "BEGIN MARK SCHEME"]


@pytest.fixture(scope="module", params=assignment_names(COURSE))
def assignment(request):
    return load_assignment(COURSE, request.param)


def in_another_style(assignment):
    """Fill in the handout's first edition, where there is one, and rebind names."""
    first = FIRST_HANDOUTS / f"{assignment.name}.ipynb"
    notebook = json.loads(first.read_bytes()) if first.exists() else blank(assignment)
    prose = {part.name: "My reasons." for part in assignment.of_kind("written")}
    for name, source in (OTHER_SOLUTIONS[assignment.name] | prose).items():
        notebook["cells"][place(notebook, name)]["source"] = source
    return added(notebook, "this-year", CARELESS)


@pytest.fixture(scope="module")
def graded(assignment, tmp_path_factory):
    """The course folder, after grading two right notebooks and two wrong ones."""
    course, folder = tmp_path_factory.mktemp("course"), tmp_path_factory.mktemp("in")
    shutil.copytree(assignment.path.parent, course / "source" / assignment.name)
    sources = {part.name: part.source for part in assignment.of_kind("answer")}
    for entries in MISTAKES.get(assignment.name, {}).values():
        for entry in entries:
            source = sources[entry["cell"]]
            if "old" in entry:
                assert entry["old"] in source, f"{entry['cell']} has changed"
                source = source.replace(entry["old"], entry["new"])
            sources[entry["cell"]] = source + "\n" + entry.get("append", "")
    hand_in(folder / "model.ipynb", solved(assignment))
    hand_in(folder / "blank.ipynb", blank(assignment))
    hand_in(folder / "flawed.ipynb", solved(assignment, sources))
    hand_in(folder / "other.ipynb", in_another_style(assignment))
    options = "--seconds", "300", "--jobs", "1"
    assert grade(course, folder, *options, name=assignment.name) == 0
    return course


def squeezed(text):
    return "".join(text.split())


def text_of(notebook):
    return "\n".join("".join(cell["source"]) for cell in notebook["cells"])


def secrets(assignment, shortest):
    """Return the lines of solutions, hidden tests and rubrics, less their spaces."""
    regions = [part.source for part in assignment.of_kind("written")]
    for part in assignment.of_kind("answer", "test"):
        regions += re.findall(r"BEGIN [A-Z ]+\n(.*?)END [SH]", part.source, re.S)
    public = "\n".join(
        re.sub(r"BEGIN [A-Z ]+\n.*?END [SH]", "", part.source, flags=re.S)
        for part in assignment.of_kind("text", "given", "answer", "test")
    )
    regions = [re.sub(HINT, "", region) for region in regions]
    lines = {squeezed(line) for region in regions for line in region.split("\n")}
    found = {x for x in lines if len(x) >= shortest and x not in squeezed(public)}
    assert len(found) > 5
    return found | set(map(squeezed, MARKERS))


def leaks(text, secrets):
    text = squeezed(text)
    return sorted(secret for secret in secrets if secret in text)


def test_it_has_every_ingredient(assignment):
    given = [part.name for part in assignment.of_kind("given")]
    assert {"own-work", "this-year"} <= set(given)
    assert assignment.points("test", "written") == 100
    assert assignment.of_kind("written")
    for test in assignment.of_kind("test"):
        visible, hidden = test.source.split(HIDDEN)
        assert "own_work(" in visible and "own_work(" in hidden
        assert re.search("assert|expect", visible) and "assert" in hidden
        assert re.search(HINT, hidden)
    assert "You may import" in assignment.parts[0].source


def test_the_checks_on_the_wall_use_only_states_that_the_book_defines():
    tests = "".join(p.source for p in load_assignment(COURSE, "ps6").of_kind("test"))
    states = re.findall(r"\((\d+), (\d+), (?:True|False)\)", tests)
    no_jam = "9"  # on the road of eight sites
    assert states and all(0 < int(y) - int(z) <= 3 or y == no_jam for z, y in states)


def test_headings_state_the_points(assignment):
    marked = assignment.of_kind("test", "written")
    for heading in {part.heading for part in marked}:
        points = sum(part.points for part in marked if part.heading == heading)
        assert f"({points:g} points)" in heading


@pytest.mark.parametrize("student", ["model", "other"])
def test_a_right_solution_gets_full_marks(assignment, graded, student):
    row = read_marks(graded, assignment.name)[student]
    assert (row["status"], row["details"]) == ("ok", "")
    assert float(row["automatic"]) == assignment.points("test")


def test_the_blank_release_gets_none(assignment, graded):
    row = read_marks(graded, assignment.name)["blank"]
    assert (row["status"], row["automatic"], row["total"]) == ("see details", "0", "0")


def test_wrong_answers_and_library_calls_lose_marks(assignment, graded):
    row = read_marks(graded, assignment.name)["flawed"]
    wrong, library = (
        {name for entry in MISTAKES[assignment.name][kind] for name in entry["loses"]}
        for kind in ("wrong", "library")
    )
    assert wrong - library and library
    lost = {c.split()[1] for c in row if c.startswith("auto:") and row[c] == "0"}
    assert lost == wrong | library, row["details"]
    for name in lost:
        assert (f"{name} calls traffic_lib" in row["details"]) == (name in library)


def test_the_release_is_a_valid_notebook_without_secrets(assignment):
    notebook = blank(assignment)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook["cells"])
    assert not leaks(text_of(notebook), secrets(assignment, 12))
    assert not re.search(r"(import|from) (course|tools)\b", text_of(notebook))
    source = json.loads(assignment.path.read_bytes())
    assert leaks(text_of(source), secrets(assignment, 12)), "the scan sees nothing"


def test_feedback_holds_no_secrets(assignment, graded):
    for row in read_marks(graded, assignment.name).values():
        page = html.unescape(feedback(graded, row, assignment.name))
        assert not leaks(page, secrets(assignment, 12))
        assert "Traceback" not in page


@pytest.fixture(scope="module")
def site(built_book):
    """The text of every page, source and download in the built book."""
    texts = {}
    for path in built_book.rglob("*"):
        if path.suffix == ".ipynb":
            texts[path] = text_of(json.loads(path.read_bytes()))
        elif path.suffix == ".html":
            texts[path] = html.unescape(re.sub("<[^>]*>", "", path.read_text("utf-8")))
        elif path.suffix in (".md", ".txt", ".py", ".toml"):
            texts[path] = path.read_text("utf-8")
    return texts


def test_the_site_offers_the_release_and_no_secrets(assignment, built_book, site):
    page = built_book / "book" / "assignments" / f"{assignment.name}.html"
    link = rf'href="([^"]*_downloads/[^"]*/{assignment.name}\.ipynb)"'
    (address,) = set(re.findall(link, page.read_text("utf-8")))
    assert json.loads((page.parent / address).read_bytes()) == blank(assignment)
    # A chapter may well share a short, everyday line of code with a solution.
    long_lines = secrets(assignment, 50)
    found = {path: leaks(text, long_lines) for path, text in site.items()}
    assert not {path: lines for path, lines in found.items() if lines}


def test_right_code_with_a_question_skipped_is_held_for_nothing(assignment, tmp_path):
    skipped = {assignment.of_kind("written")[0].name: "YOUR ANSWER HERE"}
    for solution in {}, OTHER_SOLUTIONS[assignment.name]:
        path = hand_in(tmp_path / "a.ipynb", solved(assignment, solution | skipped))
        assert not Work(assignment, path).other()[1]


def test_the_form_has_the_plots_of_the_model_solution(assignment, graded):
    sheet = Sheet(graded, assignment, None)
    guides = [guide(sheet, part.name) for part in assignment.of_kind("written")]
    plots = [p for p in assignment.parts if p.is_plot and "plt.show()" in p.source]
    assert sum(html.count("<img") for html in guides) >= len(plots) > 0
    assert all("<h3>Rubric" in html and "<code>\\" not in html for html in guides)
