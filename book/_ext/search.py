"""List the places that a search can lead to. js/ranking.js puts them in order."""

import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from book._ext.extracts import write_data
from book._ext.mathematics import tex_of
from tools.conventions import NUMBER, THEOREMS

GLOSSARY = "book/glossary"
_NUMBERED = re.compile(
    rf"(?P<name>(?:{THEOREMS}|Figure|Exercise) (?P<number>{NUMBER}))"
    r"(?: \((?P<title>.*?)\))?"
)


@dataclass
class Place:
    """A section, an entry of the library's reference, or something with a number."""

    address: str
    title: str
    page: str  # its title
    kind: str
    names: list[str]  # a search for one of these leads here first
    passages: list[str] = field(default_factory=list)  # with formulas as $TeX$
    other_words: str = ""  # of code and questions: searched, but never shown


@dataclass
class Term:
    """An entry of the glossary."""

    names: list[str]  # the book's own
    other_names: list[str]
    definition: str
    addresses: list[str]  # of the sections that teach it, the chief one first


def _text(node: nodes.Node) -> str:
    if isinstance(node, nodes.math | nodes.math_block):
        return f"${tex_of(node)}$"
    return str(node) if isinstance(node, nodes.Text) else "".join(map(_text, node))


def _prose(node: nodes.Node) -> str:
    return " ".join(_text(node).split())


def _address(docname: str, node: nodes.Element) -> str:
    """Prefer a section's label to its heading, which may change."""
    anchors = [name for name in node["ids"] if name.startswith("sec-")] or node["ids"]
    return f"{docname}.html#{anchors[0]}" if anchors else f"{docname}.html"


def _gather(place: Place, parent: nodes.Element, shown: bool = True) -> None:
    """Give a place the text within a node, short of the places within it."""
    for node in parent.children:
        if isinstance(node, nodes.section | addnodes.desc | nodes.Text):
            continue
        if isinstance(node, nodes.paragraph | nodes.caption) and shown:
            place.passages.append(_prose(node))
        elif isinstance(node, nodes.definition_list_item | nodes.row) and shown:
            place.passages.append(" · ".join(map(_prose, node)))
        elif isinstance(node, nodes.paragraph | nodes.literal_block):
            words = re.findall(r"\w{3,}", f"{place.other_words} {node.astext()}")
            place.other_words = " ".join(dict.fromkeys(words))
        elif "cell_output" not in node["classes"]:
            # An excerpt from a question would give its answer away.
            _gather(place, node, shown and "boxquestion" not in node["classes"])


def _names_of_heading(title: str) -> list[str]:
    if name := _NUMBERED.match(title):
        return [name["name"], name["number"]]
    first, *rest = title.split()
    if first.isdigit():
        return [f"Chapter {first}"]
    if re.fullmatch(NUMBER, first):
        return [f"Section {first}", first]
    return [title] if "." in title and not rest else []  # a module of the library


def _places(docname: str, doctree: nodes.document) -> Iterator[Place]:
    page = _prose(doctree.next_node(nodes.title))

    def place(node: nodes.Element, title: str, kind: str, *names: str | None) -> Place:
        return Place(_address(docname, node), title, page, kind, [*filter(None, names)])

    for node in doctree.findall(nodes.Element):
        if isinstance(node, nodes.section):
            title = _prose(node[0])
            found = place(node, title, "section", *_names_of_heading(title))
            _gather(found, node)
        elif isinstance(node, addnodes.desc) and node[0]["ids"]:
            parts = node[0]["ids"][0].split(".")
            endings = [".".join(parts[start:]) for start in range(len(parts))]
            found = place(node[0], endings[0], "api", *endings)
            _gather(found, node[-1])
        elif "equation" in node["classes"]:
            title = f"Equation ({node['number']})"
            found = place(node, title, "numbered", title, node["number"])
            found.passages = [_prose(node[0])]
        elif "boxtheorem" in node["classes"] or isinstance(node, nodes.figure):
            words = _prose(node[-1 if isinstance(node, nodes.figure) else 0])
            if not (name := _NUMBERED.match(words)):
                continue
            found = place(node, name[0], "numbered", *name.groups())
            found.passages = [words]
        else:
            continue
        yield found


def _term(entry: nodes.definition_list_item, addresses: dict[str, str]) -> Term:
    """Read an entry. What it sets in italics is a term too."""
    head, body = entry[0].astext(), entry[-1]
    words = _prose(body)
    links = list(body.findall(addnodes.pending_xref))
    for link in links:
        words = words.replace(link.astext(), "", 1)
    words = words.rstrip(" ;.")
    others = re.split("[,;] ", words.partition("Also: ")[2])
    others += [italics.astext() for italics in body.findall(nodes.emphasis)]
    labels = [link["reftarget"].removeprefix("#") for link in links]
    return Term(
        head.split(", "),
        list(filter(None, others)),
        f"{head}: {words}.",
        [addresses[label] for label in labels if label in addresses],
    )


def _write_index(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    # Sphinx writes only the pages that changed, so this reads them all for itself.
    pages = {name: app.env.get_doctree(name) for name in sorted(app.env.all_docs)}
    addresses = {
        label: _address(name, section)
        for name, doctree in pages.items()
        for section in doctree.findall(nodes.section)
        for label in section["ids"]
    }
    places = [p for name, doctree in pages.items() for p in _places(name, doctree)]
    glossary = pages.get(GLOSSARY, nodes.section())
    terms = [_term(e, addresses) for e in glossary.findall(nodes.definition_list_item)]
    index = {"places": [*map(asdict, places)], "terms": [*map(asdict, terms)]}
    write_data(app, "search", index)
    yield "search", {}, "search.html"


def _drop_sphinxs_index(app: Sphinx) -> None:
    app.builder.search = False  # type: ignore[attr-defined]


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _drop_sphinxs_index)
    app.connect("html-collect-pages", _write_index)
