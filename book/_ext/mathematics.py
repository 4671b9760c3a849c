"""Typeset each formula of the site with KaTeX, so that a browser has only to show it.

KaTeX writes a formula twice: as HTML for the eye, and as MathML for a screen reader.
"""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

from tools.katex import katex

logger = logging.getLogger(__name__)


def tex_of(formula: nodes.Element) -> str:
    """Return a formula's TeX. A blank line or a \\\\ in a display starts a new row."""
    tex = r"\\".join(filter(str.strip, formula.astext().split("\n\n")))
    has_rows = isinstance(formula, nodes.math_block) and r"\\" in tex
    return f"\\begin{{aligned}}{tex}\n\\end{{aligned}}" if has_rows else tex


def _write(writer: HTML5Translator, formula: nodes.Element) -> None:
    displayed = isinstance(formula, nodes.math_block)
    result = katex(tex_of(formula), displayMode=displayed, strict="error")
    if "fault" in result:
        message = f"KaTeX cannot typeset ${formula.astext()}$: {result['fault']}"
        logger.warning(message, location=formula)
    tag = "div" if displayed else "span"
    start = writer.starttag(formula, tag, "", CLASS="math notranslate")
    html = result.get("html", "")
    writer.body.append(f"{start}{html}</{tag}>")
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("katex", (_write, None), (_write, None))
