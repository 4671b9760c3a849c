"""Markdown as HTML, with its mathematics typeset.

No tag, heading, link or outside picture is obeyed, so nothing can pass for ours.
"""

import re
from functools import lru_cache
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from tools.katex import katex

DOLLAR = "\0"  # stands for one that a notebook must see; Markdown lets none through


@lru_cache
def typeset(text: str, is_plain: bool = False, for_notebook: bool = False) -> str:
    """Plain text has only `code` and $formulas$. A notebook typesets its own."""
    parser: Any = MarkdownIt("zero" if is_plain else "js-default", {"breaks": is_plain})
    parser.enable(["backticks", "newline"]).use(amsmath_plugin)
    parser.disable(["heading", "lheading", "link", "autolink", "reference"])
    dollars = {"allow_labels": False, "allow_space": not is_plain}
    parser.use(dollarmath_plugin, double_inline=True, **dollars)
    parser.validateLink = re.compile("data:image/(png|jpeg|gif)").match

    def formula(renderer: Any, tokens: Any, index: int, *_: Any) -> str:
        tex, is_displayed = tokens[index].content, tokens[index].type != "math_inline"
        found = katex(tex, displayMode=is_displayed, output="mathml", maxSize=9)
        if for_notebook and "html" in found:
            fence = 2 * DOLLAR if is_displayed else DOLLAR
            tex = tex.replace("<", r"\lt ").replace(">", r"\gt ")
            return fence + " ".join(tex.split()) + fence
        return found.get("html") or f"<code>{escape(tex)}</code>"

    for kind in "math_inline", "math_inline_double", "math_block", "amsmath":
        parser.add_render_rule(kind, formula)
    text = re.sub(r'<img [^<>]*?src="(data:[^"]*)".*?>', r"![](\1)", text)
    html = str(parser.render(text)).strip()
    if for_notebook:  # where a blank line would end the HTML, and a dollar start maths
        html = html.replace("\n", "&#10;").replace("$", "<span>&#36;</span>")
    return html.replace(DOLLAR, "$")
