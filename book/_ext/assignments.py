"""Write the students' notebooks, and show each one's tasks on its page."""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from docutils import nodes
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from tools.pages import read_page

FOLDER = "book/assignments/"
_BLANK = re.compile(r"( *)# YOUR CODE HERE\n *raise NotImplementedError.*")


def handout(root: Path, page: str) -> Path | None:
    """Return the students' notebook, if the page is an assignment's."""
    name = page.removeprefix(FOLDER)
    file = root / "assignments" / "release" / name / f"{name}.ipynb"
    return file if page.startswith(FOLDER) and file.is_file() else None


def supporting_files(root: Path, page: str) -> dict[str, Path]:
    """Return the files that an assignment reads, by their paths from its notebook."""
    if (notebook := handout(root, page)) is None:
        return {}
    from course.hand_out.assignment import load_assignment

    files = load_assignment(root / "assignments", notebook.stem).supporting_files()
    return {file.as_posix(): notebook.parent / file for file in files}


def _release(app: Sphinx) -> None:
    if any(page.startswith(FOLDER) for page in app.config.external_site_map):
        command = [sys.executable, "-m", "course", "release"]
        if subprocess.call(command, cwd=app.srcdir):
            sys.exit("The assignments could not be released; the reason is above.")


class GivenCode(SphinxDirective):
    """Code that a student runs but does not write, folded as a chapter's is."""

    required_arguments = 1
    final_argument_whitespace = True
    has_content = True

    def run(self) -> list[nodes.Node]:
        source, what = "\n".join(self.content), self.arguments[0]
        code = nodes.literal_block(source, source, language="python")
        cell = nodes.container(
            "",
            nodes.container(
                "", code, nb_element="cell_code_source", classes=["cell_input"]
            ),
            nb_element="cell_code",
            classes=["cell"],
            hide_mode="input",
            prompt_show=f"Show {what}",
            prompt_hide=f"Hide {what}",
        )
        return [cell]


def _fenced(kind: str, text: str) -> str:
    fence = "```" + max(re.findall("`+", text), key=len, default="")
    return f"{fence}{kind}\n{text}\n{fence}"


def _tasks(notebook: NotebookNode) -> Iterator[str]:
    """Yield a handout as Markdown, less its opening, which the page has its own of."""
    cells = list(notebook.cells)
    if cells and cells[0].source.startswith("# "):
        yield "".join(cells.pop(0).source.partition("\n## ")[1:])
    set_up = []
    while cells and cells[0].cell_type == "code":
        set_up.append(cells.pop(0).source)
    if set_up:
        yield _fenced("{given-code} the set-up", "\n" + "\n\n\n".join(set_up))
    for cell in cells:
        role = cell.metadata.get("nbgrader", {})
        if cell.cell_type == "markdown" and not role.get("solution"):
            yield cell.source
        elif cell.cell_type == "code" and role.get("solution"):
            # The lines that a student replaces mean nothing on paper.
            printed = _BLANK.sub(r"\1...", cell.source)
            yield _fenced("{only} html", _fenced("python", cell.source))
            yield _fenced("{only} latex", _fenced("python", printed))
        elif cell.cell_type == "code" and cell.source.strip():
            what = "the checks" if role.get("grade") else "the code"
            yield _fenced(f"{{given-code}} {what}", "\n" + cell.source)


def _append_tasks(app: Sphinx, docname: str, source: list[str]) -> None:
    if file := handout(Path(app.srcdir), docname):
        app.env.note_dependency(str(file))
        source[0] = "\n\n".join([source[0], *_tasks(read_page(file))])


def setup(app: Sphinx) -> None:
    app.add_directive("given-code", GivenCode)
    app.connect("builder-inited", _release)
    app.connect("source-read", _append_tasks)
