"""Join the widgets' JavaScript modules into one script.

A page opened from disk may not import module files, and a reader should need no
Node to build the book. So modules keep to two plain forms, ``import {...} from
"path";`` and ``export`` before a declaration, which we can resolve ourselves.
"""

import json
import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "([^"]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)


def joined(*modules: str) -> str:
    """Return these modules of js/, each after all that it imports."""
    sources: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path not in sources:
            text = path.read_text(encoding="utf-8")
            for imported in _IMPORT.findall(text):
                add((path.parent / imported).resolve())
            sources[path] = _EXPORT.sub("", _IMPORT.sub("", text))

    for module in modules:
        add((_FOLDER / "js" / module).resolve())
    return "\n".join(sources.values())


@cache
def _with_styles(view: str) -> str:
    css = json.dumps((_FOLDER / "widgets.css").read_text(encoding="utf-8"))
    return f"{joined(f'views/{view}.js', 'ui/mount.js')}\nconst STYLES = {css};"


def for_notebook(view: str) -> str:
    return f"{_with_styles(view)}\nexport default forNotebook(view, STYLES);"


def for_page(view: str, tag: str) -> str:
    return f'(() => {{\n{_with_styles(view)}\nforPage("{tag}", view, STYLES);\n}})();'
