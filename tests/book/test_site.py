"""The built site, read as files."""

import importlib
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

from book._ext.reference import public_modules
from tools import ROOT
from tools.pages import all_pages


@pytest.fixture(scope="module")
def site(built_book):
    files = [built_book / p.relative_to(ROOT).with_suffix(".html") for p in all_pages()]
    return {file: BeautifulSoup(file.read_bytes(), "html.parser") for file in files}


def test_every_link_within_the_book_leads_somewhere(site):
    ids = {file: {tag["id"] for tag in site[file].find_all(id=True)} for file in site}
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


def test_each_chapter_offers_its_plain_notebook(site, built_book):
    for page in all_pages():
        if page.suffix == ".ipynb":
            file = built_book / page.relative_to(ROOT).with_suffix(".html")
            button = site[file].select_one("a.btn-download-source-button")
            assert (file.parent / button["href"]).read_bytes() == page.read_bytes()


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
