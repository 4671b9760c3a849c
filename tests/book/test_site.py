"""The built site, read as files."""

import importlib
import re
import zipfile
from urllib.parse import parse_qs, unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

from book._ext.reference import public_modules
from tools import ROOT
from tools.pages import all_pages, read_page


@pytest.fixture(scope="module")
def site(built_book):
    files = [built_book / p.relative_to(ROOT).with_suffix(".html") for p in all_pages()]
    return {file: BeautifulSoup(file.read_bytes(), "html.parser") for file in files}


@pytest.fixture(scope="module")
def sources(built_book):
    files = built_book.glob("_modules/**/*.html")
    return {file: BeautifulSoup(file.read_bytes(), "html.parser") for file in files}


def test_every_link_within_the_book_leads_somewhere(site, sources):
    pages = site | sources
    ids = {file: {tag["id"] for tag in pages[file].find_all(id=True)} for file in pages}
    broken = []
    for file, soup in site.items():
        for link in soup.select("article a[href]"):
            url = urlsplit(link["href"])
            if not url.scheme:
                target = (
                    (file.parent / unquote(url.path)).resolve() if url.path else file
                )
                lost = url.fragment and url.fragment not in ids.get(target, ())
                if lost or not target.exists():
                    broken.append(f"{file.name}: {link['href']}")
    assert broken == []


def test_a_screen_reader_gets_whole_scripts_and_fractions(site):
    pairs = [x for soup in site.values() for x in soup(["msub", "msup", "mfrac"])]
    assert len(pairs) > 1000 and [x.text for x in pairs if len(x.contents) != 2] == []


def test_each_chapter_offers_its_plain_notebook(site, built_book):
    for page in all_pages():
        if page.suffix == ".ipynb":
            file = built_book / page.relative_to(ROOT).with_suffix(".html")
            button = site[file].select_one("a.btn-download-source-button")
            assert (file.parent / button["href"]).read_bytes() == page.read_bytes()


def test_every_notebook_and_assignment_opens_in_jupyterlite(site, built_book):
    offered = set()
    for file, soup in site.items():
        if button := soup.select_one("a.run-button"):
            (name,) = parse_qs(urlsplit(button["href"]).query)["path"]
            assert built_book / "book" / name == file.with_suffix(".ipynb")
            offered.add(built_book / "lite/files" / name)
    assert offered == set(built_book.glob("lite/files/**/*.ipynb"))
    notebooks = [*ROOT.glob("book/*.ipynb"), *ROOT.glob("book/assignments/ps*.md")]
    assert len(offered) == len(notebooks)


def test_an_assignment_shows_its_tasks_and_nothing_secret(site, built_book):
    for page in ROOT.glob("book/assignments/ps*.md"):
        name = f"{page.stem}/{page.stem}.ipynb"
        source = read_page(ROOT / "assignments/source" / name)
        handout = read_page(ROOT / "assignments/release" / name)
        in_lite = read_page(built_book / f"lite/files/assignments/{page.stem}.ipynb")
        assert in_lite == handout

        text = site[built_book / f"book/assignments/{page.stem}.html"].article.text
        whole = "\n".join(cell.source for cell in source.cells)
        public = "\n".join(cell.source for cell in handout.cells)
        tasks = re.findall(r"^## (Task \d+)", public, re.MULTILINE)
        assert tasks and all(task in text for task in tasks)
        lines = [line.strip() for line in whole.splitlines()]
        secrets = [line for line in lines if len(line) > 30 and line not in public]
        assert len(secrets) > 20 and [line for line in secrets if line in text] == []


def test_the_wheel_has_the_library_and_nothing_of_the_course(built_book):
    (wheel,) = built_book.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    files = (f.relative_to(ROOT) for f in ROOT.glob("traffic_lib/**/*") if f.is_file())
    assert packed == {f.as_posix() for f in files if f.parent.name != "__pycache__"}


def test_every_page_links_the_pdf_if_one_was_built(site, built_book):
    pdf = built_book / "traffic-exactly.pdf"
    assert pdf.exists() == (built_book.parent / "latex" / pdf.name).exists()
    for file, soup in site.items():
        links = [(file.parent / a["href"]).resolve() for a in soup.select("a.btn-pdf")]
        assert links == [pdf] * pdf.exists()


def test_no_page_loads_the_icon_script(site):
    assert not any(soup.select("script[src*=fontawesome]") for soup in site.values())


def test_the_reference_has_each_public_object_once(site, built_book):
    entries = site[built_book / "book/reference.html"].select("section > dl.py > dt")
    documented = []
    for entry in entries:
        module, name = entry["id"].rsplit(".", 1)
        documented.append((name, id(getattr(importlib.import_module(module), name))))
    public = {
        (name, id(getattr(module, name)))
        for module in public_modules()
        for name in module.__all__
    }
    assert sorted(documented) == sorted(public)


def test_the_reference_links_each_function_to_its_source(site, sources, built_book):
    page = built_book / "book/reference.html"
    entries = site[page].select(
        "dl.py.function > dt, dl.py.method > dt, dl.py.class > dt"
    )
    assert len(entries) > 90
    for entry in entries:
        link = urlsplit(entry.select_one("a:has(.viewcode-link)")["href"])
        source = sources[(page.parent / link.path).resolve()].find(id=link.fragment)
        assert re.search(rf"(def|class) {entry['id'].split('.')[-1]}\b", source.text)
