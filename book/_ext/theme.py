"""Take out of the theme's script the one step that would slow every page.

To learn which blocks of code scroll, the theme measures them all, and so makes the
browser lay out every section and fold. js/access.js measures each when it is shown.
"""

import re
from importlib.resources import files

from sphinx.application import Sphinx
from sphinx.util import logging

logger = logging.getLogger(__name__)

_SCRIPT = "scripts/pydata-sphinx-theme.js"
_MEASURING = re.compile(
    r',"complete"===document\.readyState\?(\w+)\(\):window\.addEventListener\("load",\1\)'
)


def _trim_script(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    static = files("pydata_sphinx_theme") / "theme/pydata_sphinx_theme/static"
    script, cuts = _MEASURING.subn("", (static / _SCRIPT).read_text(encoding="utf-8"))
    if cuts != 1:
        logger.warning(f"{_SCRIPT} has changed: bring book/_ext/theme.py up to date")
    (app.outdir / "_static" / _SCRIPT).write_text(script, encoding="utf-8")


def setup(app: Sphinx) -> None:
    app.connect("build-finished", _trim_script)
