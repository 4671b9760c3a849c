"""KaTeX, for the site and for the grader. It is JavaScript, which mini-racer runs."""

import atexit
import re
from functools import cache
from typing import Any

from py_mini_racer import MiniRacer

from tools import ROOT

_KATEX = ROOT / "book" / "_static" / "katex" / "katex.min.js"
# In v_{\max}, KaTeX applies max to nothing, and so writes MathML that is not valid.
_STRAY_OPERATOR = re.compile("<mo>\u2061</mo>(?=</msub>|</msup>)")
_TYPESET = """
function typeset(tex, options) {
  // KaTeX would show in red a command that needs trust, such as a link.
  const trust = ({ command }) => { throw new Error(`${command} is not allowed`); };
  try {
    return { html: katex.renderToString(tex, { ...options, trust }) };
  } catch (error) {
    return { fault: error.rawMessage ?? error.message };
  }
}
"""


@cache
def _engine() -> MiniRacer:
    engine = MiniRacer()
    engine.eval(_KATEX.read_text(encoding="utf-8") + _TYPESET)
    atexit.register(engine.close)
    return engine


def katex(tex: str, **options: Any) -> dict[str, str]:
    """Return a formula's `html`, or else its `fault`. The options are KaTeX's own."""
    found = _engine().call("typeset", tex, options)
    return {key: _STRAY_OPERATOR.sub("", text) for key, text in found.items()}
