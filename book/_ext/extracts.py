"""Write what other pages show of each page: the previews of its references."""

import json
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

_PREVIEWED = ("eq-", "thm-", "fig-", "ref-")


def write_data(app: Sphinx, name: str, content: object) -> None:
    """Store data for js/data.js as a script, which even a page on disk may load."""
    script = Path(app.outdir, "_data", f"{name}.js")
    script.parent.mkdir(parents=True, exist_ok=True)
    data = json.dumps(content, separators=(",", ":"))
    script.write_text(f"document.currentScript.data = {data};\n", encoding="utf-8")


def _write_previews(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if doctree is None or not isinstance(app.builder, StandaloneHTMLBuilder):
        return
    previews = {}
    for node in doctree.findall(nodes.Element):
        for label in node["ids"]:
            if label.startswith(_PREVIEWED):
                parts = app.builder.render_partial(node.deepcopy())
                previews[label] = parts["fragment"]
    write_data(app, f"{page}.html", previews)


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _write_previews)
