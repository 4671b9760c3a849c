"""Append every public name of the library to book/reference.md, once each."""

import importlib
import inspect
import pkgutil
import re
import sys
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from sphinx.application import Sphinx
from sphinx.pycode import ModuleAnalyzer

LIBRARY = "traffic_lib"
PAGE = "book/reference"


def public_modules() -> Iterator[ModuleType]:
    """Yield the package, then each module of it that has no underscore in front."""
    package = importlib.import_module(LIBRARY)
    yield package
    for module in pkgutil.iter_modules(package.__path__):
        if not module.name.startswith("_"):
            yield importlib.import_module(f"{LIBRARY}.{module.name}")


def _has_unlisted_base(kind: type) -> bool:
    """Say whether a class has its methods from one of ours that has no entry."""
    listed = {name for module in public_modules() for name in module.__all__}
    bases = [base for base in kind.__mro__[1:-1] if base.__module__ != "abc"]
    ours = all(base.__module__.startswith(LIBRARY) for base in bases)
    return ours and any(base.__name__ not in listed for base in bases)


def _entry(module: ModuleType, name: str) -> str:
    value = getattr(module, name)
    if inspect.isclass(value):
        inherited = "\n   :inherited-members:" * _has_unlisted_base(value)
        return f".. autoclass:: {name}\n   :members:{inherited}"
    if inspect.isroutine(value):
        return f".. autofunction:: {name}"
    return f".. py:data:: {name}\n   :value: {' '.join(repr(value).split())}"


def _sections() -> Iterator[str]:
    seen: set[tuple[str, int]] = set()
    for module in public_modules():
        public = [(name, id(getattr(module, name))) for name in module.__all__]
        entries = [_entry(module, key[0]) for key in public if key not in seen]
        seen.update(public)
        if entries:
            body = "\n\n".join([f".. automodule:: {module.__name__}", *entries])
            yield f"\n## {module.__name__}\n\n```{{eval-rst}}\n{body}\n```\n"


def _append_entries(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname == PAGE:
        source[0] += "".join(_sections())


def _keep_bars(app: Sphinx, *details: Any) -> None:
    """Let prose say <L|M|R> or |x|, which reStructuredText takes for substitutions."""
    lines: list[str] = details[-1]
    in_example = False
    for index, line in enumerate(lines):
        in_example = bool(line) and (in_example or line.startswith(">>>"))
        if not in_example and not line.startswith(" "):
            lines[index] = re.sub(r"(`+[^`]*`+|\\\|)|\|", lambda m: m[1] or r"\|", line)


def _find_source(app: Sphinx, name: str) -> tuple[str, dict[str, Any]]:
    """Let an inherited method link to the lines of the class that defines it."""
    analyzer = ModuleAnalyzer.for_module(name)
    analyzer.find_tags()
    places = dict(analyzer.tags)
    for class_name, kind in inspect.getmembers(sys.modules[name], inspect.isclass):
        for method_name, method in inspect.getmembers(kind, inspect.isfunction):
            if method.__qualname__ in analyzer.tags:
                places[f"{class_name}.{method_name}"] = places[method.__qualname__]
    return analyzer.code, places


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", _keep_bars)
    app.setup_extension("sphinx.ext.viewcode")
    app.connect("viewcode-find-source", _find_source)
    app.connect("source-read", _append_entries)
