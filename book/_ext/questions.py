"""Build one-minute questions and folded hints from a parsed page."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.util import logging

from book._ext.elements import BuildElements, opening

logger = logging.getLogger(__name__)

YES, NO = "Yes.", "No."
_FOLD = re.compile(r"<details>\s*<summary>(?P<title>[^<]*)</summary>")


def _html(text: str) -> nodes.raw:
    return nodes.raw("", text, format="html")


def _raw(node: nodes.Node) -> str:
    return node.astext().strip() if isinstance(node, nodes.raw) else ""


def _fold_title(node: nodes.Node) -> str | None:
    match = _FOLD.fullmatch(_raw(node))
    return match["title"] if match else None


def _verdict(answer: nodes.list_item) -> str:
    return opening(answer[0]) if answer.children else ""


def _fault(quote: nodes.block_quote) -> str | None:
    """Say what is wrong with a question, if anything is."""
    if len(quote) < 5 or not (
        isinstance(quote[-4], nodes.enumerated_list)
        and _fold_title(quote[-3]) == "Answers"
        and isinstance(quote[-2], nodes.enumerated_list)
        and _raw(quote[-1]) == "</details>"
    ):
        return (
            "must end with numbered choices, <details><summary>Answers</summary>, "
            "numbered answers and </details>, with a line of > alone between them"
        )
    choices, answers = quote[-4], quote[-2]
    if len(choices) < 2 or len(choices) != len(answers):
        return f"has {len(choices)} choices and {len(answers)} answers"
    if any(len(c) != 1 or not isinstance(c[0], nodes.paragraph) for c in choices):
        return "has a choice that is not one paragraph"
    verdicts = [_verdict(answer) for answer in answers]
    if not set(verdicts) <= {YES, NO}:
        return f"has an answer that opens with neither **{YES}** nor **{NO}**"
    if verdicts.count(YES) != 1:
        return f"must have one answer that opens with **{YES}**"
    if any(answer.astext().strip() in (YES, NO) for answer in answers):
        return "has an answer that does not say why"
    return None


def _question(quote: nodes.block_quote) -> None:
    if fault := _fault(quote):
        start = " ".join(quote[0].astext().split()[1:7])
        logger.warning(f'the question "{start}…" {fault}', location=quote)
        quote.parent.remove(quote)
        return
    *prompt, choices, _, answers, _ = quote.children
    heading = nodes.paragraph("", "", nodes.strong(text="Answers"))
    key = nodes.container("", heading, answers, classes=["answers"])
    quote.replace_self(
        nodes.container("", *prompt, choices, key, classes=["boxquestion"])
    )


def _hint(first: nodes.raw, title: str) -> None:
    """Gather everything up to </details>."""
    parent = first.parent
    start = parent.index(first)
    for end, node in enumerate(parent[start + 1 :], start + 1):
        if _raw(node) == "</details>" and end > start + 1:
            summary = _html(f'<details class="hint-fold"><summary>{title}</summary>')
            inside = parent[start + 1 : end + 1]
            hint = nodes.container("", summary, *inside, classes=["hintbox"])
            parent[start : end + 1] = [hint]
            return
        if isinstance(node, nodes.section) or "details>" in _raw(node):
            break
    message = "a hint must hold some text, then a blank line and </details>"
    logger.warning(message, location=first)


class BuildQuestions(SphinxTransform):
    default_priority = BuildElements.default_priority - 1

    def apply(self, **kwargs: Any) -> None:
        for quote in list(self.document.findall(nodes.block_quote)):
            if quote.children and re.match(r"Question\b", opening(quote[0])):
                _question(quote)
        for raw in list(self.document.findall(nodes.raw)):
            title = _fold_title(raw)
            if title and re.fullmatch(r"Hint( \d+)?", title):
                _hint(raw, title)
            elif _raw(raw).startswith("<details"):
                logger.warning(
                    "a fold is a question's answers, or a hint that opens with "
                    "<details><summary>Hint</summary> and a blank line",
                    location=raw,
                )


def _make_choices_open(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """On a screen each choice unfolds its own answer; the list of them is for print."""
    if app.builder.format != "html":
        return
    for box in list(doctree.findall(nodes.container)):
        if "boxquestion" not in box["classes"]:
            continue
        choices, answers = box[-2], box[-1][-1]
        choices["classes"].append("choices")
        for number, (choice, answer) in enumerate(zip(choices, answers, strict=True)):
            kind = "right" if _verdict(answer) == YES else "wrong"
            choice[:] = [
                _html(f'<details class="{kind}-choice"><summary>'),
                # A choice that is all mathematics would have no name to be read out.
                _html(f'<span class="visually-hidden">Choice {number + 1}: </span>'),
                nodes.inline("", "", *choice[0].children),
                _html("</summary>"),
                *answer.deepcopy().children,
                _html("</details>"),
            ]


def setup(app: Sphinx) -> None:
    app.add_transform(BuildQuestions)
    app.connect("doctree-resolved", _make_choices_open)
