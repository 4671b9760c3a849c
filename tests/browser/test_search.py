"""The search puts first the section that teaches a term, under any of its names."""

import re

import pytest
from playwright.sync_api import expect

from tools import ROOT
from tools.numbering import book_labels

GLOSSARY = (ROOT / "book/glossary.md").read_text(encoding="utf-8")
SEARCH = 'async (query) => ranking.search(await book.load("search"), query)'
FIRST = """async (queries) => {
    const index = await book.load("search");
    return queries.map((query) => ranking.search(index, query)[0].address);
}"""


@pytest.fixture(scope="module")
def page(browser, built_book):
    with browser.new_page(base_url=f"{built_book.as_uri()}/") as page:
        page.goto("search.html")
        yield page


def search(page, query):
    return page.evaluate(SEARCH, query)


def section_of(place):
    return place["title"].split()[0]


@pytest.mark.parametrize(
    ("query", "section"),
    [
        ("steady state", "3.1"),
        ("What is a Steady-State?", "3.1"),
        ("TASEP", "18.1"),
        ("large deviations", "16.5"),
        ("large deviation theory", "16.5"),
        ("fundamental diagram", "1.3"),
        ("partition function", "11.1"),
        ("normalization", "11.1"),
        ("localization length", "11.4"),
        ("phantom jam", "Why"),  # "Why phantom jams grow" has no number
        ("Nagel-Schreckenberg", "17.1"),
        ("Markov chains", "3.1"),
        ("spectral gap", "3.6"),
        ("matrix product ansatz", "7.2"),
        ("domain walls", "14.3"),
        ("transfer matrices", "4.4"),
        ("Gardens of Eden", "6.1"),
        ("open boundary conditions", "2.1"),
        ("Doeblin’s condition", "3.3"),
        ("relaxation time", "16.3"),
        ("section 8.3", "8.3"),
        ("chapter 8", "8"),
        ("traffic_lib.wall", "traffic_lib.wall"),
        ("conveyor belt", "4.1"),  # in a heading, and not in the glossary
    ],
)
def test_the_section_that_teaches_it_comes_first(page, query, section):
    assert section_of(search(page, query)[0]) == section


def test_every_name_in_the_glossary_leads_to_its_section(page):
    entries = re.findall(r"^(.+)\n: (.+?) \[Section .*?#(.+?)\)", GLOSSARY, re.M)
    sections = {}
    for _, words, section in entries:
        others = re.split("[,;] ", words.partition("Also: ")[2].rstrip("."))
        sections |= {re.sub(r"\*(.*)\*.*", r"\1", x).lower(): section for x in others}
    # A name that has an entry of its own leads there.
    for term, _, section in entries:
        sections |= dict.fromkeys(term.lower().split(", "), section)
    del sections[""]
    assert len(sections) > 150
    sections |= {re.sub("[-–]", " ", x).upper(): s for x, s in sections.items()}
    firsts = [
        address.partition("#")[2] for address in page.evaluate(FIRST, [*sections])
    ]
    assert dict(zip(sections, firsts, strict=True)) == sections


def test_the_library_comes_after_the_prose_unless_it_is_named(page):
    kinds = [place["kind"] for place in search(page, "replicas error")]
    assert set(kinds) == {"section", "api"} and kinds == sorted(kinds, reverse=True)
    for name in ("relaxation_time", "simulate()", "Road", "StationaryState.density"):
        first = search(page, name)[0]
        assert first["address"].endswith(f".{name.removesuffix('()')}")


def test_code_and_part_of_a_word_are_found(page):
    users = {place["address"][:7] for place in search(page, "plot_space_time")}
    assert {"book/re", "book/02"} <= users
    assert any(section_of(place) == "17.1" for place in search(page, "Schreck"))


@pytest.mark.parametrize(
    ("query", "label"),
    [
        ("Lemma {}", "thm-order-of-roots"),
        ("theorem {}", "thm-order-of-roots"),
        ("({})", "eq-closed-form"),
        ("eq. {}", "eq-closed-form"),
        ("fig {}", "fig-phantom-jam"),
    ],
)
def test_search_finds_a_thing_by_its_number(page, query, label):
    (place,) = book_labels()[label]
    page.goto(f"search.html?q={query.format(place.number)}")
    first = page.locator("#search-results li a").first
    expect(first).to_contain_text(place.number)
    expect(first).to_have_attribute("href", f"book/{place.page.stem}.html#{label}")


def test_search_shows_prose_with_its_mathematics_typeset(page):
    page.goto("search.html?q=stationary+state")
    page.get_by_role("button", name="Show more").click()
    expect(page.locator(".context .katex-html").first).to_be_visible()
    excerpts = page.locator(".context").all_inner_texts()
    assert len(excerpts) == 40 and page.locator(".context mark").count() > 40
    assert [x for x in excerpts if re.search(r"\bimport |\\[a-z(]|\$", x)] == []


def test_every_formula_that_an_excerpt_may_show_typesets(page):
    formulas, faults = page.evaluate(r"""async () => {
        const { places, terms } = await book.load("search");
        const texts = [places.map((x) => x.passages), terms.map((x) => x.definition)];
        const all = texts.flat(2).flatMap((text) => text.match(/\$.*?\$/g) ?? []);
        const inRed = { throwOnError: false };
        const typeset = (x) => katex.renderToString(x.slice(1, -1), inRed);
        const formulas = [...new Set(all)];
        return [formulas.length, formulas.filter((x) => /#cc0000/.test(typeset(x)))];
    }""")
    assert formulas > 1000 and faults == []


@pytest.mark.parametrize("query", ["xyzzy", "<img src=x> (", "$"])
def test_a_search_that_finds_nothing_says_so(page, query):
    page.goto(f"search.html?q={query}")
    expect(page.locator(".search-summary")).to_contain_text("Nothing matches")
    expect(page.get_by_role("button", name="Show more")).to_be_hidden()
