"""Put the scripts of book/_lite into a JupyterLite that has been built."""

import json
from pathlib import Path

from tools import ROOT, pyodide

APPS = ["lab", "notebooks", "tree", "edit", "consoles"]
KERNEL = "@jupyterlite/pyodide-kernel-extension"
_SCRIPTS = ("page", "starting", "saving", "copies", "links", "run-all")


def _read(name: str) -> str:
    return (ROOT / "book" / "_lite" / name).read_text(encoding="utf-8")


def _write_worker(lite: Path, wheels: list[str], local_python: bool) -> str:
    """Write the script that starts Python, and return its address."""
    # The kernel's own script looks for its parts beside the worker that runs it.
    folder = Path("extensions", KERNEL, "static")
    to_site = "../" * (1 + len(folder.parts))
    ours = {Path(wheel).name.split("-")[0]: to_site + wheel for wheel in wheels}
    for name in ("ipykernel", "piplite", "pyodide_kernel"):
        ours[name] = f"pypi/{next((lite / folder).glob(f'pypi/{name}-*.whl')).name}"
    later = {name: ours.pop(name) for name in ("piplite", "sympy")}
    settings = {
        "pyodide": f"{to_site}pyodide/pyodide.js" if local_python else pyodide.OFFICIAL,
        "packages": pyodide.PRELOADED,
        "putOff": pyodide.PUT_OFF,
        "takenCareOf": [
            *pyodide.ON_DEMAND,
            *(x.replace("_", "-") for x in ours | later),
        ],
        "wheels": list(ours.values()),
        "laterWheels": later,
        "startUp": _read("start_up.py"),
    }
    script = f"const SETTINGS = {json.dumps(settings)};\n{_read('python.js')}"
    (lite / folder / "python.js").write_text(script, encoding="utf-8")
    return f"../{folder.as_posix()}/python.js"


def add(
    lite: Path,
    files: list[str],
    pages: list[str],
    wheels: list[str],
    local_python: bool,
) -> None:
    """`files` are all that is offered, and `pages` those that the site shows."""
    book = {
        "python": _write_worker(lite, wheels, local_python),
        "notebooks": [name for name in files if name.endswith(".ipynb")],
        "pages": [name for name in pages if name.endswith(".md")],
        # The first release in the browser did not note what a copy was made from.
        "unstamped": list(json.loads(_read("unstamped.json")).values()),
    }
    scripts = "\n".join(_read(f"{name}.js") for name in _SCRIPTS)
    data = json.dumps(book).replace("<", "\\u003c")
    # In the page itself they run before Jupyter does, and no cache can part them.
    ours = (
        f"<style>{_read('notices.css')}</style>\n"
        f"<script>(() => {{\nconst BOOK = {data};\n{scripts}}})();</script>\n"
    )
    for app in APPS:
        page = lite / app / "index.html"
        html = page.read_text(encoding="utf-8").replace("<link", f"{ours}<link", 1)
        page.write_text(html, encoding="utf-8")
