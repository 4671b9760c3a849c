"""Fold a solution, or a section whose heading ends in "(optional)"."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator
from sphinx.writers.latex import LaTeXTranslator

from tools.conventions import OPTIONAL


class Fold(nodes.General, nodes.Element):  # type: ignore[misc]
    """A drop-down on the web."""

    css_class: str
    summary: str


class Solution(Fold):
    """In print, answers.py moves what it holds to the back of the book."""

    css_class = "solution"
    summary = "Solution"


class OptionalPart(Fold):
    """All of an optional section but its heading. In print it is in small type."""

    css_class = "optional-fold"
    summary = "Read this section, or skip it"


def _fold_optional(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for section in list(doctree.findall(nodes.section)):
        if section[0].astext().endswith(OPTIONAL):
            section["classes"].append("optional-section")
            section[1:] = [OptionalPart("", *section[1:])]


def _open_details(writer: HTML5Translator, node: Fold) -> None:
    writer.body.append(writer.starttag(node, "details", CLASS=node.css_class))
    writer.body.append(f"<summary>{node.summary}</summary>\n")


def _close_details(writer: HTML5Translator, node: Fold) -> None:
    writer.body.append("</details>\n")


def _begin(writer: LaTeXTranslator, node: OptionalPart) -> None:
    writer.body.append("\n\\begin{optional}\n")


def _end(writer: LaTeXTranslator, node: OptionalPart) -> None:
    writer.body.append("\n\\end{optional}\n")


def setup(app: Sphinx) -> None:
    details = (_open_details, _close_details)
    app.add_node(Solution, html=details)
    app.add_node(OptionalPart, html=details, latex=(_begin, _end))
    app.add_js_file("js/optional.js", loading_method="defer")
    app.connect("doctree-resolved", _fold_optional)
