"""Typeset each formula of the site with KaTeX, so that a browser has only to show it.

KaTeX is JavaScript, and mini-racer runs it inside Python. It writes a formula twice:
as HTML for the eye, and as MathML for a screen reader.
"""

import re
from functools import cache
from pathlib import Path

from docutils import nodes
from py_mini_racer import MiniRacer
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

logger = logging.getLogger(__name__)

_KATEX = Path(__file__).parents[1] / "_static" / "katex" / "katex.min.js"
# In v_{\max}, KaTeX applies max to nothing, and so writes MathML that is not valid.
_STRAY_OPERATOR = re.compile("<mo>\u2061</mo>(?=</msub>|</msup>)")
_TYPESET = """
function typeset(tex, displayMode) {
  // KaTeX would show in red a command that needs trust, such as a link.
  const trust = ({ command }) => { throw new Error(`${command} is not allowed`); };
  try {
    return { html: katex.renderToString(tex, { displayMode, trust, strict: "error" }) };
  } catch (error) {
    return { fault: error.rawMessage ?? error.message };
  }
}
"""


@cache
def _engine() -> MiniRacer:
    engine = MiniRacer()
    engine.eval(_KATEX.read_text(encoding="utf-8") + _TYPESET)
    return engine


def _stop_engine(app: Sphinx, error: Exception | None) -> None:
    if _engine.cache_info().currsize:
        _engine().close()
        _engine.cache_clear()


def tex_of(formula: nodes.Element) -> str:
    """Return a formula's TeX. A blank line or a \\\\ in a display starts a new row."""
    tex = r"\\".join(filter(str.strip, formula.astext().split("\n\n")))
    has_rows = isinstance(formula, nodes.math_block) and r"\\" in tex
    return f"\\begin{{aligned}}{tex}\n\\end{{aligned}}" if has_rows else tex


def _write(writer: HTML5Translator, formula: nodes.Element) -> None:
    displayed = isinstance(formula, nodes.math_block)
    result = _engine().call("typeset", tex_of(formula), displayed)
    if "fault" in result:
        message = f"KaTeX cannot typeset ${formula.astext()}$: {result['fault']}"
        logger.warning(message, location=formula)
    tag = "div" if displayed else "span"
    start = writer.starttag(formula, tag, "", CLASS="math notranslate")
    html = _STRAY_OPERATOR.sub("", result.get("html", ""))
    writer.body.append(f"{start}{html}</{tag}>")
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("katex", (_write, None), (_write, None))
    app.connect("build-finished", _stop_engine)
