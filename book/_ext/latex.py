"""Write LaTeX into the tree in which Sphinx has joined all the pages for print."""

from collections.abc import Iterator

from docutils import nodes
from sphinx import addnodes


def latex(text: str) -> nodes.raw:
    return nodes.raw("", text, format="latex")


def command(opening: str, argument: list[nodes.Node]) -> nodes.inline:
    """Return a LaTeX command whose last argument is a copy of some of the book."""
    copies = [node.deepcopy() for node in argument]
    return nodes.inline("", "", latex(f"\n{opening}{{"), *copies, latex("}\n"))


def having_class(tree: nodes.Element, name: str) -> list[nodes.Element]:
    return [node for node in tree.findall(nodes.Element) if name in node["classes"]]


def page_of(node: nodes.Node) -> str:
    """Return the name of the page that a node was written on."""
    while not isinstance(node, addnodes.start_of_file | nodes.document):
        node = node.parent
    return str(node["docname"])


def internal_links(tree: nodes.Element) -> Iterator[tuple[nodes.reference, str]]:
    """Yield each link within the book, and Sphinx's LaTeX label for where it leads."""
    for link in list(tree.findall(nodes.reference)):
        if "refid" in link:
            yield link, f"{page_of(link)}:{link['refid']}"
        elif link.get("refuri", "").startswith("%"):
            page, _, anchor = link["refuri"][1:].partition("#")
            yield link, f"{page}:{anchor or ':doc'}"


def insert_after(node: nodes.Node, new: nodes.Node) -> None:
    node.parent.insert(node.parent.index(node) + 1, new)
