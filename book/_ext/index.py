"""Mark the entries of the printed index, which makeindex then sorts and merges.

They are the glossary's terms and their other names, the names of theorems, the
authors who are cited, and the library's functions and classes.
"""

import re
import unicodedata

from docutils import nodes
from sphinx import addnodes
from sphinx.util.texescape import escape

from book._ext.elements import opening
from book._ext.latex import having_class, insert_after, internal_links, latex, page_of
from tools.conventions import NUMBER, THEOREMS

GLOSSARY = "book/glossary"
_THEOREM = re.compile(rf"(?P<kind>{THEOREMS}) {NUMBER} \((?P<name>.+)\)")
_AUTHOR = re.compile(r"(?P<initials>(?:[A-Z]\.[ -]?)+) (?P<surname>(?:[a-z]+ )*[\w-]+)")


def _level(words: str, font: str = "") -> str:
    """Return a heading or subheading, sorted as if it had no capital or accent."""
    key = re.sub("[–_-]", " ", unicodedata.normalize("NFKD", words).lower())
    key = re.sub("^(the|a) |[^a-z0-9 (]", "", key)
    # To makeindex these four characters are syntax, unless a " goes before.
    shown = re.sub('["@!|]', r'"\g<0>', escape(words, "xelatex"))
    return f"{key}@{font}{{{shown}}}" if font else f"{key}@{shown}"


def _mark(*levels: str) -> nodes.raw:
    return latex(rf"\indexmark{{{'!'.join(levels)}}}")


def _mark_mention(section: nodes.Element, words: str, mark: nodes.Node) -> bool:
    """Mark where a section brings in some words: in italics, or else first of all."""
    pattern = re.compile(rf"\b{re.escape(words)}\w*", re.IGNORECASE)
    for parent in (nodes.emphasis, nodes.paragraph):
        for text in section.findall(nodes.Text):
            if isinstance(text.parent, parent) and (match := pattern.search(text)):
                before, after = text[: match.end()], text[match.end() :]
                text.parent.replace(text, [nodes.Text(before), mark, nodes.Text(after)])
                return True
    return False


def _heading(words: str) -> nodes.raw:
    """Capitalise an entry, as the glossary does."""
    return _mark(_level(words[0].upper() + words[1:]))


def _aliases(definition: nodes.paragraph) -> list[str]:
    """Return the names after "Also:". A piece with markup is a remark, not a name."""
    plain = "".join(x if isinstance(x, nodes.Text) else "*" for x in definition)
    also = re.search(r"Also: ([^.]+)", plain)
    pieces = re.split(r"[,;]\s+", also[1]) if also else []
    return [piece.removeprefix("the ") for piece in pieces if "*" not in piece]


def _further_terms(definition: nodes.paragraph) -> list[str]:
    """Return the terms in italics within a definition. A single word is too vague."""
    meaning = definition.astext().partition("Also: ")[0]
    italics = [node.astext() for node in definition.findall(nodes.emphasis)]
    return [words for words in italics if " " in words and words in meaning]


def _mark_term(entry: nodes.definition_list_item, section: nodes.section) -> None:
    """Index an entry of the glossary in one of the sections that teach it."""
    terms, definition = entry[0].astext().split(", "), entry[-1][0]
    headings = [(term, term) for term in terms]
    headings += [(terms[0], f"{x} ({entry[0].astext()})") for x in _aliases(definition)]
    for words, heading in headings:
        if not _mark_mention(section, words, _heading(heading)):
            section.insert(1, _heading(heading))
    for words in _further_terms(definition):
        _mark_mention(section, words, _heading(words))


def _mark_glossary(book: nodes.document, places: dict[str, nodes.Element]) -> None:
    for entry in list(book.findall(nodes.definition_list_item)):
        if page_of(entry) == GLOSSARY:
            for _, label in internal_links(entry):
                if isinstance(places.get(label), nodes.section):
                    _mark_term(entry, places[label])


def _mark_theorems(book: nodes.document) -> None:
    for box in having_class(book, "boxtheorem"):
        if theorem := _THEOREM.match(opening(box[0])):
            kind = [] if theorem["kind"] == "Definition" else [_level(theorem["kind"])]
            box[0].insert(0, _mark(*kind, _level(theorem["name"])))


def _mark_authors(book: nodes.document, places: dict[str, nodes.Element]) -> None:
    """Index the authors whom a citation names, there and in the bibliography."""
    spellings: dict[tuple[str, str], str] = {}
    for link, label in internal_links(book):
        if ":ref-" in label:
            work = places[label]
            for author in _AUTHOR.finditer(work[0].astext().partition("“")[0]):
                surname, initials = author["surname"], author["initials"]
                if surname.lower() in link.astext().lower():
                    # One author may sign with one initial here and two there.
                    initials = spellings.setdefault((surname, initials[0]), initials)
                    heading = _level(f"{surname}, {initials}")
                    insert_after(link, _mark(heading))
                    work.insert(1, _mark(heading))


def _mark_library(book: nodes.document) -> None:
    """Keep the library's own names, and not Sphinx's entry for every attribute."""
    for entry in list(book.findall(addnodes.index)):
        entry.parent.remove(entry)
    for signature in book.findall(addnodes.desc_signature):
        if not signature["class"]:
            signature += _mark(_level(signature["fullname"], r"\texttt"))


def mark_entries(book: nodes.document) -> None:
    places = {
        f"{page_of(node)}:{anchor}": node
        for node in book.findall(nodes.Element)
        for anchor in node["ids"]
    }
    _mark_glossary(book, places)
    _mark_theorems(book)
    _mark_authors(book, places)
    _mark_library(book)
