"""The Sphinx extension that turns plain notebooks into the book.

assignments  writes the handouts, and shows their tasks
outputs      executes the notebooks whose code or library has changed
markup       rewrites anchors, equations and links as MyST, before parsing
elements     builds figures, theorems, proofs and solutions, after parsing
questions    builds one-minute questions and hints, after parsing
live         ties live figures to their steps, and makes the cover
folds        writes solutions and optional sections, for the web and for print
cells        labels folded imports, wraps printed sentences, and sizes pictures
mathematics  typesets the formulas of the site
reference    lists the library's public names, with links to their source
extracts     writes the previews of references
search       lists the places that a search can lead to
theme        trims the theme's script
running      offers notebooks to run and to download, the wheel and the PDF
forwarding   leads released addresses to where their content now is
printing     shapes the whole for LaTeX, with the help of these three:
answers      moves answers, hints and solutions to the back
index        marks the entries of the index
latex        writes pieces of LaTeX into the document
"""

from importlib import import_module

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.typing import ExtensionMetadata

MODULES = (
    "assignments",
    "outputs",
    "markup",
    "elements",
    "questions",
    "live",
    "folds",
    "cells",
    "mathematics",
    "reference",
    "extracts",
    "search",
    "theme",
    "running",
    "forwarding",
    "printing",
)


def _read_only_the_contents(app: Sphinx, config: Config) -> None:
    # Jupyter Book's only_build_toc_files fails in a folder with [ ] in its name.
    config.include_patterns = [f"{page}.*" for page in config.external_site_map]


def setup(app: Sphinx) -> ExtensionMetadata:
    # A preview is one page, without what only the whole site needs.
    app.add_config_value("book_preview", False, "html")
    app.connect("config-inited", _read_only_the_contents, priority=950)
    for name in MODULES:
        import_module(f"{__name__}.{name}").setup(app)
    # Sphinx copies a changed style sheet only if it has some page to write.
    app.connect("env-updated", lambda app, env: [app.config.root_doc])
    return {"parallel_read_safe": False, "parallel_write_safe": True}
