import shutil
from pathlib import Path

import jupytext
import pytest

from tools import ROOT

CONTENTS = """\
format: jb-book
root: book/welcome
parts:
  - caption: I. The model
    chapters:
      - file: book/04-free-flow
  - caption: Appendices
    chapters:
      - file: book/bibliography
"""


@pytest.fixture(scope="session")
def write_small_book():
    """A function that lays out a book of three pages, as their writers left them."""

    def write(root):
        for folder in ("_ext", "_static", "_templates"):
            shutil.copytree(ROOT / "book" / folder, root / "book" / folder)
        shutil.copytree(ROOT / "tools", root / "tools")
        for file in ("_config.yml", "CITATION.cff", "LICENSE.txt"):
            shutil.copy(ROOT / file, root)
        (root / "_toc.yml").write_text(CONTENTS)
        (root / "book/bibliography.md").write_text(
            '# Bibliography\n\n<a id="ref-de-gier-2001"></a>\nJ. de Gier (2001).\n'
        )
        welcome = "# Welcome\n\nSee [(?)](#eq-wide).\n\n```python\nprint(6 * 7)\n```"
        jupytext.write(jupytext.reads(welcome, "md"), root / "book/welcome.ipynb")
        chapter = jupytext.read(Path(__file__).with_name("sample_chapter.md"))
        jupytext.write(chapter, root / "book/04-free-flow.ipynb")
        return root

    return write


@pytest.fixture
def small_book(write_small_book, tmp_path):
    return write_small_book(tmp_path)
