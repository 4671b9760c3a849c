"""In print, move answers, hints and solutions to the back of the book.

Each kind has a chapter of its own, so that looking up a hint shows no solution.
What is asked and what answers it give each other's page.
"""

from dataclasses import dataclass

from docutils import nodes
from sphinx import addnodes

from book._ext.folds import Solution
from book._ext.latex import command, having_class, latex, page_of

TITLES = {
    "answer": "Answers to the questions",
    "hint": "Hints for the exercises",
    "solution": "Solutions to the exercises",
}


@dataclass
class Problem:
    """A question or an exercise."""

    name: list[nodes.Node]
    statement: nodes.Element
    replies: dict[str, list[nodes.Element]]  # by kind, as in TITLES


def _questions(chapter: nodes.section) -> list[Problem]:
    """Number a chapter's questions, which on a screen have no need of numbers."""
    numbers = having_class(chapter[0], "headingnumber")
    prefix = numbers[0].astext() if numbers else "0"
    questions = []
    for count, box in enumerate(having_class(chapter, "boxquestion"), 1):
        name = f"Question {prefix}.{count}"
        box.next_node(nodes.strong)[:] = [nodes.Text(f"{name}.")]
        answers = box[-1]
        del answers[0]  # The word "Answers"
        questions.append(Problem([nodes.Text(name)], box, {"answer": [answers]}))
    return questions


def _exercises(chapter: nodes.section) -> list[Problem]:
    exercises = []
    for section in having_class(chapter, "exercise"):
        hints = having_class(section, "hintbox")
        solutions = list(section.findall(Solution))
        replies = {"hint": hints, "solution": solutions}
        if replies := {kind: parts for kind, parts in replies.items() if parts}:
            exercises.append(Problem(section[0].children, section, replies))
    return exercises


def _detach(problem: Problem, label: str) -> dict[str, list[nodes.Node]]:
    """Take the replies from a problem, and leave their pages in their place."""
    statement = problem.statement
    entries: dict[str, list[nodes.Node]] = {}
    for kind, parts in problem.replies.items():
        entries[kind] = [command(rf"\reply{{{kind}}}{{{label}}}", problem.name)]
        for part in parts:
            part.parent.remove(part)
            entries[kind] += part.children
    pages = "".join(rf"\replypage{{{kind}}}{{{label}}}" for kind in entries)
    opening = statement.next_node(nodes.paragraph)
    opening.insert(0, latex(rf"\problemlabel{{{label}}}"))
    # An anchor for the next heading may end an exercise, and must stay next to it.
    last = [node for node in statement if not isinstance(node, nodes.target)][-1]
    statement.insert(statement.index(last) + 1, latex(rf"\replypages{{{pages}}}"))
    return entries


def move_to_the_back(book: nodes.document) -> None:
    back = {
        kind: nodes.section("", nodes.title(text=title))
        for kind, title in TITLES.items()
    }
    for page in list(book.findall(addnodes.start_of_file)):
        chapter = page.next_node(nodes.section)
        problems = _questions(chapter) + _exercises(chapter)
        gathered: dict[str, list[nodes.Node]] = {}
        for count, problem in enumerate(problems, 1):
            label = f"{page_of(page)}:{count}"
            for kind, entry in _detach(problem, label).items():
                gathered.setdefault(kind, []).extend(entry)
        for kind, entries in gathered.items():
            section = nodes.section("", chapter[0].deepcopy(), *entries)
            # Sphinx names a label after the page that it is on, so keep the page.
            back[kind] += addnodes.start_of_file("", section, docname=page_of(page))

    if chapters := {kind: part for kind, part in back.items() if len(part) > 1}:
        book += latex(r"\part{Answers, hints and solutions}")
    for kind, chapter in chapters.items():
        book += [
            latex(rf"\begin{{replies}}{{{kind}}}"),
            chapter,
            latex(r"\end{replies}"),
        ]
