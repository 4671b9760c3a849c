"""Shape the book for LaTeX. book/_templates/printed-book.sty gives it its look."""

import re
from pathlib import Path

import yaml
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.texescape import escape

from book._ext import answers, index
from book._ext.latex import having_class, insert_after, internal_links, latex
from tools.conventions import NUMBER, TAG

# Latin and Greek letters, dashes and quotation marks are in every font that we use.
_RARE = re.compile(r"[^\x00-\u017f\u0391-\u03c9\u2010-\u2026]")
_CHARACTERS_IN_A_LINE = 80
# The words of a link that can be followed on paper: (4.1), Figure 4.1, Chapter 4, 4.
_NUMBERED = re.compile(rf"{NUMBER}|(^|Chapter )\d+$")


def _mark_parts(app: Sphinx, doctree: nodes.document) -> None:
    """Lift the parts out of the Welcome page, and open each with its caption."""
    if app.env.docname == app.config.root_doc:
        for toctree in list(doctree.findall(addnodes.toctree)):
            wrapper = toctree.parent
            wrapper.parent.remove(wrapper)
            if caption := toctree.get("caption"):
                doctree += latex(f"\n\\part{{{escape(caption)}}}\n")
            doctree += wrapper


def _drop_folded_code(doctree: nodes.document) -> None:
    """Leave folded code out, and say where the lines that it printed come from."""
    for cell in having_class(doctree, "cell"):
        if cell.get("hide_mode") == "input":
            for code in having_class(cell, "cell_input"):
                code.parent.remove(code)
            if cell.next_node(nodes.literal_block):
                cell.insert(0, latex(r"\codeleftout"))
        if not cell.children:
            cell.parent.remove(cell)


def _set_equations(doctree: nodes.document) -> None:
    """Give equations the notebooks' numbers, and shrink those that are too wide."""
    for math in list(doctree.findall(nodes.math_block)):
        if math.get("nowrap"):
            continue
        number = math.parent.get("number")
        if number:
            math.parent.pop()  # The number, as the web page shows it.
        elif tag := re.search(TAG, math.astext()):
            number = tag["number"]
        tex = re.sub(r"\n\s*\n", r" \\\\ ", re.sub(TAG, "", math.astext()).strip())
        # Centring a lone line would lift it off its number.
        if re.search(r"&|\\\\", tex):
            tex = f"\\begin{{aligned}}\\relax {tex}\n\\end{{aligned}}"
        math.replace_self(latex(f"\\fitequation{{{number or ''}}}{{{tex}\n}}"))


def _characters(cell: nodes.entry) -> int:
    """Estimate a cell's width, taking a TeX command for one character."""
    return len(re.sub(r"\\[A-Za-z]+", "x", cell.astext()))


def _wrap_columns(table: nodes.table) -> None:
    """Let a long table break across pages, and share out the width of a wide one."""
    for paragraph in list(table.findall(nodes.paragraph)):
        if not paragraph.children:  # It would add a blank line to its row.
            paragraph.parent.remove(paragraph)
    rows = list(table.findall(nodes.row))
    if len(rows) > 12:
        table["classes"].append("longtable")
    columns = zip(*(row.children for row in rows), strict=False)
    widths = [max(map(_characters, column)) for column in columns]
    if sum(widths) > _CHARACTERS_IN_A_LINE:
        table["classes"] = [c for c in table["classes"] if c != "colwidths-auto"]
        table["classes"].append("colwidths-given")
        for spec, width in zip(table.findall(nodes.colspec), widths, strict=False):
            spec["colwidth"] = round(width**0.6) + 1


def _give_pages(doctree: nodes.document) -> None:
    """Add the page to a link in words, which on paper would lead nowhere."""
    for link, label in internal_links(doctree):
        is_citation_or_code = ":ref-" in label or link.next_node(nodes.literal)
        in_prose = isinstance(link.parent, nodes.paragraph | nodes.emphasis)
        if in_prose and not (is_citation_or_code or _NUMBERED.search(link.astext())):
            insert_after(link, latex(rf"\onpage{{\detokenize{{{label}}}}}"))


def _shape(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.format != "latex":
        return
    # Sphinx takes the first heading for the book's title, and would lose Welcome's.
    doctree.insert(0, nodes.section("", nodes.title(text=app.config.project)))
    # It also joins the pages without telling their contents, which page_of asks.
    for page in doctree.findall(addnodes.start_of_file):
        for child in page:
            child.parent = page
    _drop_folded_code(doctree)
    for table in doctree.findall(nodes.table):
        _wrap_columns(table)
    _set_equations(doctree)
    _give_pages(doctree)
    index.mark_entries(doctree)
    answers.move_to_the_back(doctree)
    for number in having_class(doctree, "headingnumber"):
        number[:] = [latex(rf"\headingnumber{{{number.astext()}}}")]


def _rare_characters(tex: str) -> str:
    """Tell TeX which characters may have to come from the spare font."""
    rare = sorted(set(_RARE.findall(tex)))
    return "".join(f"\\rarecharacter{{{character}}}\n" for character in rare)


def _edition(citation: Path) -> str:
    """Tell the title page what CITATION.cff says of this edition and of the paper."""
    book = yaml.safe_load(citation.read_text(encoding="utf-8"))
    paper, day = book["references"][0], book["date-released"]
    parts = ("given-names", "name-particle", "family-names")
    names = [" ".join(a[part] for part in parts if part in a) for a in paper["authors"]]
    facts = {
        "bookversion": book["version"],
        "bookdate": f"{day.day} {day:%B %Y}",
        "bookyear": day.year,
        "paperauthors": ", ".join(names),
        "papertitle": paper["title"],
        "paperjournal": paper["journal"],
        "paperplace": f"{paper['volume']}, {paper['start']} ({paper['year']})",
        "paperdoi": paper["doi"],
    }
    return "".join(
        f"\\newcommand\\{name}{{{escape(str(fact), 'xelatex')}}}\n"
        for name, fact in facts.items()
    )


def _write_facts(app: Sphinx, error: Exception | None) -> None:
    """Write the file from which printed-book.sty learns about this book."""
    if app.builder.format == "latex" and error is None:
        tex = Path(app.outdir, app.config.latex_documents[0][1])
        facts = _edition(app.srcdir / "CITATION.cff")
        facts += _rare_characters(tex.read_text(encoding="utf-8") + facts)
        tex.with_name("book-facts.tex").write_text(facts, encoding="utf-8")


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", _mark_parts, priority=450)
    app.connect("doctree-resolved", _shape)
    app.connect("build-finished", _write_facts)
