"""Fill MyST-NB's cache on all cores, and never let it outlive the library."""

import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

from tools.execution import (
    cache_folder,
    digest,
    execute,
    keyed,
    library_digest,
    open_cache,
    remember,
)
from tools.pages import PageError, read_page


def _configure(app: Sphinx, config: Config) -> None:
    config.library_digest = library_digest(app.srcdir)
    glue = [app.srcdir / "_toc.yml", *app.srcdir.glob("book/_ext/*.py")]
    config.glue_digest = digest([*glue, *app.srcdir.glob("tools/*.py")])
    config.nb_execution_cache_path = str(cache_folder(app.srcdir))


def _timed(notebook: NotebookNode, page: Path) -> NotebookNode:
    start = time.perf_counter()
    executed = execute(notebook, page)
    seconds = time.perf_counter() - start
    sys.stderr.write(f"Executed {page.name} in {seconds:.1f} s\n")
    return executed


def _execute_stale(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    cache = open_cache(app.srcdir)
    pages = [Path(env.doc2path(name)) for name in docnames]
    failures, runs = [], {}
    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        for page in (page for page in pages if page.suffix == ".ipynb"):
            try:
                notebook = keyed(read_page(page), app.config.library_digest)
                cache.match_cache_notebook(notebook)
            except KeyError:
                runs[page] = pool.submit(_timed, notebook, page)
            except PageError as error:
                failures.append(f"{page.name}: {error}")
        try:
            for page, run in runs.items():
                try:
                    remember(cache, run.result(), page)
                except PageError as error:
                    failures.append(f"{page.name}: {error}")
        finally:
            pool.shutdown(cancel_futures=True)
    if failures:
        # Sphinx would bury the notebook's traceback under two of its own.
        sys.exit("\n\n".join(failures))


def _add_cache_key(app: Sphinx, docname: str, source: list[str]) -> None:
    if Path(app.env.doc2path(docname)).suffix == ".ipynb":
        notebook = nbformat.reads(source[0], as_version=4)
        source[0] = nbformat.writes(keyed(notebook, app.config.library_digest))


def setup(app: Sphinx) -> None:
    # "env" has Sphinx read every page again when the value changes.
    app.add_config_value("library_digest", "", "env")
    app.add_config_value("glue_digest", "", "env")
    app.connect("config-inited", _configure)
    app.connect("env-before-read-docs", _execute_stale)
    app.connect("source-read", _add_cache_key)
