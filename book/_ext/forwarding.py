"""Lead each released address to wherever its content now is.

book/released.json lists the released pages. For each it gives every release's anchors
in reading order, with those that name the same place on one line.
"""

import html
import json
import posixpath
import re
import shutil
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from sphinx.application import Sphinx

Anchors = dict[str, list[str]]  # of each page
Place = tuple[str, str]  # a page and an anchor, which is empty for its top

_STUB = """\
<!DOCTYPE html>
<html lang="en-GB">
<meta charset="utf-8">
<title>This page has moved</title>
<link rel="canonical" href="{target}">
<script src="{root}_static/moved.js"></script>
<script src="{root}_static/js/forward.js"></script>
<noscript><meta http-equiv="refresh" content="0; url={target}"></noscript>
<p>This page has <a href="{target}">a new address</a>.</p>
</html>
"""


def _stem(name: str) -> str:
    """Drop what editing changes: a number, a module, or the word "optional"."""
    name = name.removesuffix("-optional")
    return re.sub(r"(?<=/)\d+-|(?<=^exercise-)\w+-\d+-|^([a-z_]+\.)+", "", name)


def _heirs(
    page: str, old: list[str], now: Anchors, labels: dict[str, str]
) -> list[str]:
    """Return the pages that have an old page's content, the chief one first."""
    namesakes = [new for new in now if _stem(new) == _stem(page)]
    shares = Counter(labels[a] for a in " ".join(old).split() if a in labels)
    return namesakes + [new for new, _ in shares.most_common()]


def _places(
    names: list[str], heirs: list[str], now: Anchors, labels: dict[str, str]
) -> Iterator[Place]:
    """Yield where a place with these old names may be, the surest first."""
    names = [name for name in names if not re.fullmatch(r"id\d+", name)]  # mere counts
    yield from ((labels[name], name) for name in names if name in labels)
    yield from ((page, name) for page in heirs for name in names if name in now[page])
    stems = set(map(_stem, names))
    yield from ((page, a) for page in heirs for a in now[page] if _stem(a) in stems)


def forwards(
    released: Anchors, now: Anchors, labels: dict[str, str]
) -> dict[str, dict[str, Place]]:
    """Return, for each released page, the new place of each anchor that it lacks."""
    moves: dict[str, dict[str, Place]] = {}
    for page, old in released.items():
        if not (heirs := _heirs(page, old, now, labels)):
            continue
        place = (heirs[0], "")
        moves[page] = {} if page in now else {"": place}
        for names in map(str.split, old):
            # A place that is gone leads to the last one before it that is not.
            place = next(_places(names, heirs, now, labels), place)
            for name in names:
                if name not in now.get(page, ()):
                    moves[page][name] = (
                        (labels[name], name) if name in labels else place
                    )
    return moves


def _anchors(file: Path) -> list[str]:
    article = file.read_text(encoding="utf-8").partition("<article")[2]
    return re.findall(r'<\w[^<>]* id="([^"]+)"', article.partition("</article>")[0])


def _address(place: Place, start: str) -> str:
    page, anchor = place
    file = posixpath.relpath(page, posixpath.dirname(start))
    return f"{file}.html#{anchor}".removesuffix("#")


def _write(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    site, listing = Path(app.outdir), app.srcdir / "book" / "released.json"
    wanted = listing.exists() and not app.config.book_preview
    released = json.loads(listing.read_bytes()) if wanted else {}
    now = {page: _anchors(site / f"{page}.html") for page in sorted(app.env.found_docs)}
    places = app.env.domaindata["std"]["anonlabels"].values()
    labels = {name: page for page, name in places if name in now.get(page, ())}
    table = {}
    for page, moves in forwards(released, now, labels).items():
        table[page] = {name: _address(place, page) for name, place in moves.items()}
        if page not in now:
            target, root = html.escape(table[page][""]), "../" * page.count("/")
            stub = site / f"{page}.html"
            stub.parent.mkdir(parents=True, exist_ok=True)
            stub.write_text(_STUB.format(target=target, root=root), encoding="utf-8")
            source = Path(app.env.doc2path(moves[""][0]))
            shutil.copyfile(source, site / "_sources" / f"{page}{source.suffix}")
    script = f"const MOVED = {json.dumps(table)};\n"
    (site / "_static" / "moved.js").write_text(script, encoding="utf-8")


def setup(app: Sphinx) -> None:
    app.add_js_file("moved.js")
    app.add_js_file("js/forward.js")
    app.connect("build-finished", _write)
