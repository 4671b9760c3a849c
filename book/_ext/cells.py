"""Adjust how code cells and their outputs are shown."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.images import get_image_size
from sphinx.writers.html5 import HTML5Translator


def _label_imports(app: Sphinx, doctree: nodes.document) -> None:
    """Tell a chapter's folded imports from the folded figure that follows them."""
    first = doctree.next_node(
        lambda node: (
            isinstance(node, nodes.container) and node.get("nb_element") == "cell_code"
        )
    )
    unnamed = first and first.get("prompt_show") == app.config.nb_code_prompt_show
    if unnamed and first.astext().startswith(("import", "from")):
        first["prompt_show"] = "Show the imports"
        first["prompt_hide"] = "Hide the imports"


def _mark_sentences(app: Sphinx, doctree: nodes.document) -> None:
    """Let one printed line wrap on a phone. Several may be a table, and must not."""
    for block in doctree.findall(nodes.literal_block):
        if "stream" in block["classes"] and "\n" not in block.astext().strip():
            block["classes"].append("sentence")


def _write_picture(writer: HTML5Translator, image: nodes.image) -> None:
    """State a picture's shape, so that the text below does not jump when it loads."""
    size = get_image_size(str(writer.builder.srcdir / image["uri"]))
    HTML5Translator.visit_image(writer, image)
    if size:
        shape = f'<img width="{size[0]}" height="{size[1]}" '
        writer.body[-1] = writer.body[-1].replace("<img ", shape)


def setup(app: Sphinx) -> None:
    writers = (_write_picture, HTML5Translator.depart_image)
    app.add_node(nodes.image, override=True, html=writers)
    app.connect("doctree-read", _label_imports)
    app.connect("doctree-read", _mark_sentences)
