"""Runs in the browser before the kernel, and puts off all that it can until it is used.

Pyodide loads what a cell imports. But it cannot see the imports inside the library,
and it cannot wait until a module is really needed.
"""

import gc
import importlib
import io
import logging
import os
import site
import sys
import zipfile
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

import _book  # from python.js
from pyodide.ffi import JsException

# For each module, its name for a reader and the packages that it comes in.
ON_DEMAND = {
    "scipy": ("SciPy", ["openblas", "scipy"]),
    "sympy": ("SymPy", ["sympy"]),
    "fontTools": ("fontTools", ["fonttools"]),
    "micropip": ("pip", ["micropip"]),
    "piplite": ("pip", ["piplite"]),
}
# The special attributes that an import statement, or a person, asks for.
IN_EARNEST = ("__all__", "__path__", "__version__")


def unpack(package: str) -> None:
    folder = Path(site.getsitepackages()[0])
    try:
        data = _book.download(package).to_bytes()
    except JsException as error:
        advice = "Check the network, and run the cell again."
        raise ImportError(f"{package} could not be fetched. {advice}") from error
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        archive.extractall(folder)
        for file in map(Path, archive.namelist()):
            if file.match("lib*.so"):  # Extension modules ask for these by name alone.
                _book.link(file.name, str(folder / file))
    importlib.invalidate_caches()


def first_use(stand_in: ModuleType, attribute: str) -> Any:
    """Load the real module, and from now on pass everything on to it."""
    name = stand_in.__name__
    if attribute.startswith("_") and attribute not in IN_EARNEST:
        raise AttributeError(attribute)  # Somebody is only looking through the modules.
    title, packages = ON_DEMAND[name]
    _book.tell(title)
    try:
        if PathFinder.find_spec(name) is None:
            for package in packages:
                unpack(package)
        del ON_DEMAND[name], sys.modules[name]
        settings = sys.modules.pop(f"{name}.{name}", None)  # piplite's, from below
        real = importlib.import_module(name)
        if settings:
            given = {k: v for k, v in vars(settings).items() if k.isupper()}
            vars(getattr(real, name)).update(given)
    finally:
        _book.tell("")
    vars(stand_in).update(vars(real), __getattr__=partial(getattr, real))
    return getattr(real, attribute)


class StandIns:
    """An import hook that gives an empty module in the place of one in ON_DEMAND."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in ON_DEMAND else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(first_use, module)


gc.set_threshold(100_000)  # Imports make many objects, and little garbage.
sys.meta_path.insert(0, StandIns())

# IPython would spend a second on importing a terminal, which a page does not have.
sys.modules["IPython.terminal.embed"] = ModuleType("embed")
vars(sys.modules["IPython.terminal.embed"])["embed"] = None

# The kernel gives piplite its settings at once, though only %pip will need them.
settings = sys.modules["piplite.piplite"] = ModuleType("settings")
vars(importlib.import_module("piplite"))["piplite"] = settings

# Every notebook draws, so we get ready while the student is finding the first cell.
os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
_book.tell("Matplotlib")
logging.disable(logging.WARNING)  # "Matplotlib is building the font cache"
importlib.import_module("matplotlib.pyplot")
logging.disable(logging.NOTSET)
_book.tell("Jupyter's kernel")
kernel = importlib.import_module("pyodide_kernel")
kernel.ipython_shell.Completer.use_jedi = False  # It is not loaded.
# Later on, each import would also search the student's files, which is slow.
importlib.import_module("traffic_lib.widgets")
_book.tell("")
