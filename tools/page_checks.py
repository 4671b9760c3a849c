"""Open a built page in a browser, and find what a reader would see go wrong."""

from pathlib import Path

from playwright.sync_api import Page

PHONE_WIDTH = 390

_SETTLE = """async () => {
  document.querySelectorAll(".solution, .hint-fold, .optional-fold, .choices details")
    .forEach((fold) => (fold.open = true));
  for (const section of document.querySelectorAll("section"))
    section.style.contentVisibility = "visible";
  document.body.offsetHeight; // Layout is what asks for the fonts.
  await document.fonts.ready;
}"""

_FAULTS = r"""() => {
  const faults = [];
  const article = document.querySelector("article.bd-article") ?? document.body;
  const brief = (node) => node.textContent.trim().replace(/\s+/g, " ").slice(0, 70);

  for (const math of article.querySelectorAll(".math"))
    if (!math.querySelector(".katex-html") || !math.querySelector("math"))
      faults.push(`unrendered mathematics: ${brief(math)}`);

  const source = /\$|\\[a-zA-Z]{2,}|(^|\s)\*\*\S|\S\*\*(\s|$)|:::|\]\(/;
  const texts = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode;
    const literal = text.parentElement.closest("pre, code, script, style, .math, .sig");
    if (!literal && source.test(text.data)) faults.push(`raw markup: ${brief(text)}`);
  }

  for (const image of article.querySelectorAll("img"))
    if (!image.naturalWidth) faults.push(`missing picture: ${image.src}`);

  // The theme clips what sticks out, so the page's own width is not enough to tell.
  const root = document.documentElement;
  if (root.scrollWidth > root.clientWidth)
    faults.push(`overflow: the page is ${root.scrollWidth} px wide`);
  const scrolls = (box) =>
    box !== article &&
    (getComputedStyle(box).overflowX !== "visible" || scrolls(box.parentElement));
  const edge = Math.min(article.getBoundingClientRect().right + 8, root.clientWidth);
  const boxes = "*:not(.katex-mathml *, .katex-base *, .headerlink)";
  const out = [...article.querySelectorAll(boxes)].find(
    (box) => box.getBoundingClientRect().right > edge && !scrolls(box.parentElement),
  );
  if (out) faults.push(`overflow: <${out.localName}> ${brief(out)}`);
  return faults;
}"""


def unfold(page: Page) -> None:
    """Open all that is folded but code, lay out every section, and wait for fonts."""
    page.evaluate(_SETTLE)


def open_and_check(page: Page, html: Path) -> list[str]:
    """Load the file with its solutions open, and return a line for each fault."""
    faults: list[str] = []

    def note(fault: str, applies: bool = True) -> None:
        if applies:
            faults.append(fault)

    local = ("file:", "data:", "blob:")
    page.on("pageerror", lambda error: note(f"script error: {error}"))
    page.on("console", lambda m: note(f"console error: {m.text}", m.type == "error"))
    page.on(
        "request",
        lambda r: note(f"outside request: {r.url}", not r.url.startswith(local)),
    )
    page.context.set_offline(True)
    page.goto(html.as_uri(), timeout=120_000)
    unfold(page)
    found: list[str] = page.evaluate(_FAULTS)
    return list(dict.fromkeys(faults + found))
