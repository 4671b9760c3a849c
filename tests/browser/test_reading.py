"""What a reader can do on a page: answer, preview, zoom, copy, print and download."""

import io
import re
from colorsys import rgb_to_hsv
from urllib.parse import quote

import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from PIL.ImageColor import getrgb
from playwright.sync_api import expect

from tools import ROOT
from tools.page_checks import PHONE_WIDTH, unfold
from traffic_lib import plots

CHAPTER = "book/04-free-flow.html"
DISTANCE_FROM_TOP = """async (target) => {
    for (let n = 0; n < 10; n++) await new Promise(requestAnimationFrame);
    const { scrollPaddingTop } = getComputedStyle(document.documentElement);
    return target.getBoundingClientRect().top - parseFloat(scrollPaddingTop);
}"""
INKS = ["white", "black", plots.FREE, plots.JAM, plots.WALL]
STRIPES = "data:image/svg+xml," + quote(
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 5 2" width="500">'
    + "".join(f'<path d="M{x} 0h1v2h-1" fill="{ink}"/>' for x, ink in enumerate(INKS))
    + "</svg>"
)


def across(screenshot, stripes):
    """Return the colour in the middle of each of so many upright stripes."""
    image = Image.open(io.BytesIO(screenshot)).convert("RGB")
    row = image.resize((stripes, 1), Image.Resampling.NEAREST)
    return [row.getpixel((x, 0)) for x in range(stripes)]


@pytest.fixture
def page(browser, built_book):
    with browser.new_page(base_url=f"{built_book.as_uri()}/") as page:
        yield page


@pytest.fixture(scope="module")
def chapter(browser, built_book):
    """One chapter on a phone, which several tests share."""
    size = {"width": PHONE_WIDTH, "height": 800}
    with browser.new_page(viewport=size, has_touch=True) as page:
        page.goto((built_book / CHAPTER).as_uri())
        yield page


def test_a_solution_is_folded_until_it_is_asked_for(chapter):
    solution = chapter.locator("details.solution").first
    assert not solution.locator("p").first.is_visible()
    solution.locator("summary").first.click()
    assert solution.locator("p").first.is_visible()


def test_an_optional_section_is_folded_until_a_link_leads_to_it(page):
    page.goto("book/07-a-first-matrix-product.html")
    fold = page.locator("section:has(> #sec-slow-proof) > .optional-fold")
    link = page.locator("p a[href='#sec-slow-proof']").first
    for _ in range(2):  # The second time, the address does not change.
        expect(fold.locator("p").first).to_be_hidden()
        link.click()
        expect(fold.locator("p").first).to_be_in_viewport()
        fold.locator("summary").first.click()


def test_an_address_within_an_optional_section_opens_that_one_alone(page):
    page.goto(f"{CHAPTER}#eq-free-covariance")
    expect(page.locator("#eq-free-covariance")).to_be_in_viewport()
    assert page.locator(".optional-fold[open]").count() == 1
    assert page.locator(".optional-fold").count() > 1


def test_imports_are_named_and_a_printed_sentence_fits_a_phone(chapter):
    folds = chapter.locator(".cell summary:visible").all_inner_texts()
    assert [text.strip() for text in folds[:2]] == ["Show the imports", "Show the code"]
    sentence = chapter.locator(".cell_output pre", has_text="the sum of 256 weights")
    assert sentence.evaluate("box => box.scrollWidth <= box.clientWidth")


def test_on_a_phone_no_formula_is_cut_short_by_its_table(page):
    page.set_viewport_size({"width": PHONE_WIDTH, "height": 800})
    page.goto("book/one-sitting.html")
    page.locator("article table").last.scroll_into_view_if_needed()
    cells = page.locator("#the-whole-solution td:has(.katex)")
    expect(cells.last).to_be_visible()
    cut_off = "boxes => boxes.map((box) => box.scrollWidth - box.clientWidth)"
    assert max(cells.evaluate_all(cut_off)) <= 1


def test_on_a_phone_a_wide_equation_scrolls_and_keeps_its_number_in_view(page):
    page.set_viewport_size({"width": PHONE_WIDTH, "height": 800})
    page.goto("book/08-the-algebra.html")
    equation = page.locator("#eq-matrix-product")
    equation.scroll_into_view_if_needed()
    expect(equation.locator(".number")).to_be_in_viewport(ratio=1)
    equation.locator(".math[tabindex='0']").press("ArrowRight")
    expect(equation.locator(".math")).not_to_have_js_property("scrollLeft", 0)


def test_no_line_starts_with_the_comma_after_a_formula(chapter):
    # Each formula gets a line that has room for it, but not for its comma.
    stranded = """(formulas) => formulas.slice(0, 40).filter((formula) => {
        const line = document.body.appendChild(document.createElement("p"));
        line.style.width = "max-content";
        line.append("So we have ", formula.cloneNode(true));
        line.style.width = `${line.offsetWidth + 1}px`;
        const comma = line.appendChild(document.createElement("span"));
        comma.append(",");
        const startsLine = comma.offsetLeft === line.offsetLeft;
        line.remove();
        return startsLine;
    }).map((formula) => formula.textContent)"""
    formulas = chapter.locator("span.math")
    assert formulas.count() > 40 and formulas.evaluate_all(stranded) == []


def test_a_screen_reader_gets_each_formula_as_mathml(page):
    page.goto(CHAPTER)
    unfold(page)
    tree = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")
    roles = [node["role"]["value"] for node in tree["nodes"]]
    assert roles.count("MathMLMath") == page.locator(".math:visible").count() > 100


def test_a_copied_formula_is_its_tex(page):
    page.goto("book/glossary.html")
    entry = page.locator("dt:text-is('Master equation') + dd")
    before = entry.inner_html()
    entry.select_text()
    page.keyboard.press("ControlOrMeta+c")
    page.keyboard.press("Control+k")
    page.keyboard.press("ControlOrMeta+v")
    pasted = page.locator("input:focus").input_value()
    assert pasted.startswith("The equation $P_{t+1} = P_tT$ that takes a")
    assert entry.inner_html() == before


@pytest.mark.parametrize("width", [1280, PHONE_WIDTH])
def test_a_link_lands_exactly_among_sections_not_yet_laid_out(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    # The first address opens the page. The others move within it, some into folds.
    for label in (
        "sec-wall-polynomial",
        "thm-stream-advances",
        "exercises",
        "thm-one-wall-law",
        "sec-streams",
    ):
        page.goto(f"book/14-the-domain-wall.html#{label}")
        assert abs(page.locator(":target").evaluate(DISTANCE_FROM_TOP)) < 2, label


def test_back_returns_to_the_same_line(page):
    page.goto("book/reference.html")
    entry = page.locator("article section > section").nth(9).locator("dt").first
    for passed in (page.locator("article h2").nth(2), entry):
        passed.evaluate("target => target.scrollIntoView()")
        place = passed.evaluate(DISTANCE_FROM_TOP)
    page.goto("book/running.html")
    page.go_back()
    assert abs(entry.evaluate(DISTANCE_FROM_TOP) - place) < 2


def test_a_choice_explains_itself_to_touch_mouse_and_keyboard(chapter):
    question = chapter.locator(".boxquestion").first
    assert not re.search(r"\b(Yes|No)\.", question.inner_text())
    wrong, right = (question.locator(f".{x}-choice").first for x in ("wrong", "right"))
    wrong.locator("summary").tap()
    assert "No." in wrong.inner_text() and "Yes." not in question.inner_text()
    wrong.locator("summary").click()
    right.locator("summary").press("Enter")
    assert "Yes." in right.inner_text() and "No." not in question.inner_text()


def test_a_reference_previews_on_hover_and_on_focus(page):
    page.goto("book/12-profiles-and-correlations.html")
    preview = page.get_by_role("tooltip")
    equation = page.locator("p a[href*='.html#eq-']:visible").first
    equation.hover()
    number = re.search(r"\(\w+\.\d+\)", equation.inner_text())[0]
    expect(preview.locator(".number")).to_have_text(number)
    expect(preview.locator(".katex-html")).to_be_visible()
    expect(preview).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    expect(preview).to_be_hidden()

    page.mouse.move(0, 0)
    page.wait_for_timeout(300)
    figure = page.locator("p a[href*='#fig-']:visible").first
    figure.focus()
    expect(preview).to_contain_text(figure.inner_text())
    assert preview.locator("img").evaluate("image => image.naturalWidth")
    page.keyboard.press("Tab")
    expect(figure).not_to_have_attribute("aria-describedby", "preview")


def test_an_equations_number_is_its_permalink(chapter):
    chapter.locator(".number a", has_text="(4.2)").click()
    assert chapter.locator(":target .number").inner_text() == "(4.2)"


def test_a_tap_enlarges_a_figure_and_another_puts_it_back(chapter):
    figure = chapter.locator("figure img").first
    figure.tap()
    large = chapter.get_by_role("dialog").locator("img")
    assert large.bounding_box()["width"] > 2 * figure.bounding_box()["width"]
    chapter.touchscreen.tap(100, 400)
    expect(large).to_be_hidden()


def test_in_the_dark_theme_a_figure_is_dark_and_keeps_its_hues(page):
    page.emulate_media(color_scheme="dark")
    page.goto("book/06-gardens-of-eden.html")
    figure = page.locator("section > section > figure img").first
    figure.evaluate("(image, stripes) => (image.src = stripes)", STRIPES)
    figure.scroll_into_view_if_needed()
    paper = page.screenshot(clip={"x": 1270, "y": 700, "width": 1, "height": 1})
    pictures = [figure.screenshot()]
    figure.click()
    pictures.append(page.locator("#zoom img").screenshot())
    for picture in pictures:
        ground, ink, *colours = across(picture, len(INKS))
        assert [ground] == across(paper, 1) and min(ink) > 200
        for colour, original in zip(colours, INKS[2:], strict=True):
            turn = rgb_to_hsv(*colour)[0] - rgb_to_hsv(*getrgb(original))[0]
            assert abs(turn) * 360 < 15 and max(colour) > 150


def test_a_page_prints_dark_on_white_from_the_dark_theme(page):
    page.emulate_media(color_scheme="dark")
    page.goto(CHAPTER)
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.emulate_media(media="print")
    expect(page.locator("html")).to_have_attribute("data-theme", "light")
    picture = page.locator("article section > p").first.screenshot()
    assert Image.open(io.BytesIO(picture)).convert("L").getextrema()[0] < 60
    for shown in ("article h1", ".answers", ".solution > p", ".optional-fold > p"):
        expect(page.locator(shown).first).to_be_visible()
    expect(page.locator("figure img").first).to_have_css("filter", "none")
    page.emulate_media(media="screen")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")


@pytest.mark.parametrize("served", [False, True], ids=["disk", "http"])
def test_the_download_button_saves_a_notebook(page, served_book, served):
    for name, file in [
        ("book/welcome.html", ROOT / "book/welcome.ipynb"),
        ("book/assignments/ps1.html", ROOT / "assignments/release/ps1/ps1.ipynb"),
    ]:
        page.goto(served_book * served + name)
        with page.expect_download() as saved:
            page.get_by_role("link", name="Download the notebook").click()
        assert saved.value.suggested_filename == file.name
        assert saved.value.path().read_bytes() == file.read_bytes()


def test_the_install_line_names_the_sites_own_wheel(page, served_book, built_book):
    page.goto(f"{served_book}book/running.html")
    (wheel,) = built_book.glob("*.whl")
    for line in page.locator(".install pre").all_inner_texts():
        assert line.split()[-1] == f'"{served_book}{wheel.name}"'
    assert page.locator(".install").count() == 2


@pytest.mark.parametrize(
    ("name", "theme"),
    [
        (CHAPTER, "dark"),
        ("book/welcome.html", "light"),
        ("search.html?q=eden", "light"),
    ],
)
def test_axe_finds_no_barrier(page, name, theme):
    page.emulate_media(color_scheme=theme)
    page.goto(name)
    if name.startswith("search"):
        page.wait_for_selector(".context")
    unfold(page)
    # Most of a page's elements draw formulas, and a screen reader skips them.
    results = Axe().run(page, context={"exclude": [".katex-html"]})
    assert results.violations_count == 0, results.generate_report()
