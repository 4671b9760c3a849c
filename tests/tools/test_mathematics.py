"""A formula that KaTeX cannot typeset must not reach a reader."""

import re

from tools import build


def test_each_bad_formula_fails_the_build_and_names_its_page(small_book, capfd):
    bad = [r"$\nonsense$", r"$x^{2$", r"$\href{page.html}{x}$", "$$\na & b\n$$"]
    for notebook in small_book.glob("book/*.ipynb"):  # They would only take time.
        notebook.unlink()
    (small_book / "book/welcome.md").write_text("\n\n".join(["# Welcome", "$x$", *bad]))
    (small_book / "_toc.yml").write_text("format: jb-book\nroot: book/welcome\n")
    assert build.book(small_book) != 0
    lines = re.findall(r"welcome.md:(\d+): .*cannot typeset", capfd.readouterr().err)
    assert lines == ["5", "7", "9", "11"]
