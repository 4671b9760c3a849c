"""Build figures, theorems, proofs, call-outs and solutions from a parsed page."""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.util import logging

from book._ext.folds import Solution
from tools.conventions import CALL_OUTS, NUMBER, THEOREMS
from tools.pages import page_number

logger = logging.getLogger(__name__)


def opening(node: nodes.Node) -> str:
    """Return the bold words with which a paragraph opens, if it does."""
    if isinstance(node, nodes.paragraph):
        first = next((child for child in node.children if child.astext()), None)
        if isinstance(first, nodes.strong):
            return str(first.astext())
    return ""


def _figure(marker: nodes.comment) -> None:
    """Join the picture before an alt text to the caption after it."""
    parent = marker.parent
    at = parent.index(marker)
    cell = parent[at - 1]
    images = list(cell.findall(nodes.image)) if at else []
    caption = next(node for node in parent[at:] if isinstance(node, nodes.paragraph))
    name = opening(caption)
    if len(images) != 1:
        message = f"{name} must follow a cell with one picture, not {len(images)}"
        logger.warning(message, location=caption)
        return
    if not marker["alt"]:
        logger.warning(f"{name} has no alt text", location=caption)

    image = output = images[0]
    while output is not cell and output.get("nb_element") != "mime_bundle":
        output = output.parent
    if output is cell:  # A picture written in Markdown.
        output = image
    outputs = output.parent
    outputs.remove(output)
    if not outputs.children:
        outputs.parent.remove(outputs)
    image["alt"] = marker["alt"]
    image.attributes.pop("height", None)  # It follows from the width.
    caption.replace_self(
        nodes.figure("", output, nodes.caption("", "", *caption.children))
    )
    parent.remove(marker)


def _box(quote: nodes.block_quote) -> None:
    """Make a theorem or a call-out of a block quote that opens as one."""
    words = opening(quote[0]) if quote.children else ""
    if re.match(rf"({THEOREMS})\b", words):
        kind = "theorem"
    elif call_out := re.match(rf"({CALL_OUTS})\b", words):
        kind = call_out[1].lower().replace(" ", "")
    else:
        return
    quote.replace_self(nodes.container("", *quote.children, classes=[f"box{kind}"]))


def _proof(first: nodes.paragraph) -> None:
    """Gather everything from "Proof." to the end mark."""
    parent = first.parent
    start = parent.index(first)
    for end, node in enumerate(parent[start:], start + 1):
        if isinstance(node, nodes.section) or node is not first and _is_proof(node):
            break
        if node.astext().rstrip().endswith("∎"):
            last = list(node.findall(nodes.Text))[-1]
            if isinstance(last.parent, nodes.paragraph):
                text = nodes.Text(last.astext().rstrip().removesuffix("∎"))
                mark = nodes.inline(text="∎", classes=["qed"])
                last.parent.replace(last, [text, mark])
            parent[start:end] = [
                nodes.container("", *parent[start:end], classes=["proof"])
            ]
            return
    logger.warning("this proof does not end with ∎ in its section", location=first)


def _is_proof(node: nodes.Node) -> bool:
    return bool(re.match(r"Proof\b", opening(node)))


def _exercise(section: nodes.section) -> None:
    """Mark an exercise, and fold all from its Solution heading onwards."""
    section["classes"].append("exercise")
    folded: Solution | None = None
    for part in [node for node in section if isinstance(node, nodes.section)]:
        if folded is None and part[0].astext() == "Solution":
            folded = Solution("", *part[1:])
            part.replace_self(folded)
            # Left alone, its address would be "id2", and change with every edit.
            folded["ids"] = [f"{section['ids'][0]}-solution", *part["ids"][1:]]
        elif folded is not None:
            section.remove(part)
            folded += [nodes.rubric("", "", *part[0].children), *part[1:]]
    # An anchor for the next heading was parsed as the end of this solution.
    while folded and folded.children and isinstance(folded[-1], nodes.target):
        section.insert(section.index(folded) + 1, folded.pop())


def _number_headings(chapter: nodes.section, number: str) -> None:
    sections = [node for node in chapter if isinstance(node, nodes.section)]
    numbered = [(chapter, number)]
    if number.isdigit():
        numbered += [(node, f"{number}.{i}") for i, node in enumerate(sections, 1)]
    for section, text in numbered:
        label = nodes.inline(text=text, classes=["headingnumber"])
        section[0][:0] = [label, nodes.Text(" ")]


class BuildElements(SphinxTransform):
    # After Sphinx gives figures ids of its own (210), and before docutils hands each
    # anchor to the node that follows it (260).
    default_priority = 220

    def apply(self, **kwargs: Any) -> None:
        document = self.document
        for marker in list(document.findall(nodes.comment)):
            if "alt" in marker:
                _figure(marker)
        for quote in list(document.findall(nodes.block_quote)):
            _box(quote)
        for paragraph in list(document.findall(nodes.paragraph)):
            if _is_proof(paragraph):
                _proof(paragraph)
        for section in list(document.findall(nodes.section)):
            if re.match(rf"Exercise {NUMBER}", section[0].astext()):
                _exercise(section)
        page = Path(self.env.doc2path(self.env.docname))
        number = page_number(page, self.env.srcdir)
        if number and (chapter := document.next_node(nodes.section)):
            _number_headings(chapter, number)


def _link_equations(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Make each equation's number its permalink."""
    if app.builder.format != "html":
        return
    for box in doctree.findall(nodes.container):
        if "equation" in box["classes"]:
            title = "Link to this equation"
            number = box[-1]
            number[:] = [
                nodes.reference(
                    "", number.astext(), refid=box["ids"][0], reftitle=title
                )
            ]


def setup(app: Sphinx) -> None:
    app.add_transform(BuildElements)
    app.connect("doctree-resolved", _link_equations)
