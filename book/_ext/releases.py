"""Write the students' notebooks before the pages that offer them are read."""

import subprocess
import sys

from sphinx.application import Sphinx


def _release(app: Sphinx) -> None:
    pages = app.config.external_site_map
    if any(page.startswith("book/assignments/") for page in pages):
        command = [sys.executable, "-m", "course", "release"]
        if subprocess.call(command, cwd=app.srcdir):
            sys.exit("The assignments could not be released; the reason is above.")


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _release)
