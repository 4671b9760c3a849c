import os

import pytest

from tools import ROOT


@pytest.fixture(scope="session")
def built_book():
    """The folder of the built HTML book."""
    html = ROOT / "_build" / "html"
    if not (html / "index.html").exists():
        message = "The book is not built: run `python3 make.py book` first."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
    return html
