"""Offer each notebook to run or to download, and the library's wheel and the PDF."""

import os
import shutil
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.docutils import SphinxDirective

from book._ext.assignments import handout, supporting_files
from book._ext.extracts import write_data
from tools import ROOT, pyodide
from tools.lite import build_lite
from tools.wheels import wheel_name

PDF = "traffic-exactly.pdf"

_lite: list[Future[None]] = []


def _configure(app: Sphinx, config: Config) -> None:
    config.book_pyodide = os.environ.get(pyodide.VARIABLE, "")
    config.book_has_pdf = (app.srcdir / "_build" / "latex" / PDF).exists()


def _notebook(app: Sphinx, page: str) -> Path | None:
    """Return the notebook that a page offers: its own, or its assignment."""
    source = Path(app.env.doc2path(page))
    return source if source.suffix == ".ipynb" else handout(Path(app.srcdir), page)


def _start_lite(app: Sphinx, *_: Any) -> None:
    """Build JupyterLite on the core that is idle while Sphinx reads and writes."""
    root = Path(app.srcdir)
    whole = not app.config.book_preview and (root / "pyproject.toml").exists()
    if app.builder.format != "html" or not whole:
        return
    files = {}
    for page in app.env.found_docs:
        # The pages in Markdown come too, as the notebooks link to them.
        for file in filter(None, [Path(app.env.doc2path(page)), _notebook(app, page)]):
            files[page.removeprefix("book/") + file.suffix] = file
        for name, file in supporting_files(root, page).items():
            files[f"assignments/{name}"] = file
    python = Path(app.config.book_pyodide) if app.config.book_pyodide else None
    pool = ThreadPoolExecutor(1)
    _lite.append(pool.submit(build_lite, root, Path(app.outdir), files, python))


def _finish(app: Sphinx, error: Exception | None) -> None:
    while _lite:
        _lite.pop().result()
    if app.builder.format == "html" and error is None:
        for script in Path(app.outdir).glob("_static/scripts/fontawesome.js*"):
            script.unlink()  # layout.html does without it
        Path(app.outdir, PDF).unlink(missing_ok=True)
        if app.config.book_has_pdf:
            shutil.copyfile(app.srcdir / "_build" / "latex" / PDF, app.outdir / PDF)


def _add_buttons(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if app.config.book_has_pdf:
        link = {"type": "link", "url": context["pathto"](PDF, 1), "label": "pdf"}
        words = {"icon": "fas fa-file-pdf", "text": "PDF", "tooltip": "The whole book"}
        context["header_buttons"].append(link | words)
    if doctree is None or not (notebook := _notebook(app, page)):
        return
    copy = Path(app.outdir, "_sources", f"{page}.ipynb")
    copy.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(notebook, copy)
    write_data(app, f"{page}.ipynb", notebook.read_bytes().decode())
    host = None if app.config.book_pyodide else pyodide.HOST
    templates = app.builder.templates
    bar = templates.render("run-bar.html", context | {"python_host": host})
    if page == app.config.root_doc:  # whose first screen belongs to the road
        context["body"] += bar
    else:
        context["body"] = context["body"].replace("</h1>", f"</h1>{bar}", 1)


class InstallLine(SphinxDirective):
    """A command that installs the wheel.

    On the web a script gives it the site's address. Print names just the file.
    """

    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        versions = []
        for medium, folder in (("html", "SITE/"), ("latex", "")):
            line = f'{self.arguments[0]} "{folder}{wheel_name(ROOT)}"'
            code = nodes.literal_block(line, line, language="text", classes=["install"])
            versions.append(addnodes.only("", code, expr=medium))
        return versions


def setup(app: Sphinx) -> None:
    app.add_config_value("book_pyodide", "", "html")
    app.add_config_value("book_has_pdf", False, "html")
    app.add_directive("install-line", InstallLine)
    app.connect("config-inited", _configure)
    app.connect("env-before-read-docs", _start_lite, priority=600)
    app.connect("html-page-context", _add_buttons, priority=600)
    app.connect("build-finished", _finish)
