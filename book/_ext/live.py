"""Tie each live figure to the steps above it, and put the first on a cover."""

import html
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

WIDGET = "application/vnd.jupyter.widget-view+json"


def _is_live(figure: nodes.figure) -> bool:
    return any(x.get("mime_type") == WIDGET for x in figure.findall(nodes.container))


def _mark(app: Sphinx, doctree: nodes.document) -> None:
    """Mark live figures, and their steps, while the widget is still to be seen."""
    for figure in filter(_is_live, doctree.findall(nodes.figure)):
        figure["classes"].append("live")
        before = figure.parent[: figure.parent.index(figure)]
        # Between the two stand only the figure's cell and its anchor.
        for box in before[-3:]:
            if "boxtryit" in box["classes"]:
                box["classes"].append("steps")


def _make_buttons(steps: nodes.container) -> None:
    """What a step has in bold is the name of a button, and here becomes one."""
    for name in list(steps[-1].findall(nodes.strong)):
        button = f'<button type="button">{html.escape(name.astext())}</button>'
        name.replace_self(nodes.raw("", button, format="html"))


def _resolve(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    on_paper = app.builder.format == "latex"
    for node in list(doctree.findall(nodes.Element)):
        if "steps" in node["classes"] and on_paper:
            node.parent.remove(node)
        elif "steps" in node["classes"]:
            _make_buttons(node)
        elif "live" in node["classes"] and on_paper:
            node[-1] += nodes.emphasis(text=" This figure is live on the book’s site.")


def _lift_cover(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> str | None:
    """Show the first page's opening at the window's full width, above the menus."""
    if page != app.config.root_doc or doctree is None:
        return None
    body = context["body"]
    start = body.find("<h1")
    opening = body[start : body.find("<section", start)]
    if "data-state" not in opening:
        return None
    context.update(cover=opening, body=body.replace(opening, ""))
    return "cover.html"


def setup(app: Sphinx) -> None:
    app.add_css_file("live.css", priority=900)
    app.add_js_file("js/steps.js", loading_method="defer")
    app.connect("doctree-read", _mark)
    app.connect("doctree-resolved", _resolve, priority=400)
    app.connect("html-page-context", _lift_cover, priority=700)
