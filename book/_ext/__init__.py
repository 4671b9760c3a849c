"""The Sphinx extension that turns plain notebooks into the book.

releases     writes the assignments that the book offers for download
outputs      executes the notebooks whose code or library has changed
markup       rewrites anchors, equations and links as MyST, before parsing
elements     builds figures, theorems, proofs and solutions, after parsing
cells        labels folded imports, and lets printed sentences wrap
reference    lists the library's public names for autodoc
printing     shapes the whole for LaTeX
"""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from book._ext import cells, elements, markup, outputs, printing, reference, releases


def setup(app: Sphinx) -> ExtensionMetadata:
    for module in (releases, outputs, markup, elements, cells, reference, printing):
        module.setup(app)
    # Sphinx copies a changed style sheet only if it has some page to write.
    app.connect("env-updated", lambda app, env: [app.config.root_doc])
    return {"parallel_read_safe": False, "parallel_write_safe": True}
