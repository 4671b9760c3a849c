// Shows the equation, theorem, figure or source that a link names, on hover or focus.
(() => {
  const article = document.querySelector(".bd-article");
  if (!article) return;
  const GAP = 8;
  const box = Object.assign(document.createElement("div"), { id: "preview" });
  box.setAttribute("role", "tooltip");
  box.hidden = true;
  article.append(box);
  let current;
  let timer;

  async function show(link) {
    if (link === current) return;
    hide();
    current = link;
    const previews = await book.load(book.pageOf(link.href));
    const html = previews?.[link.hash.slice(1)];
    if (!html || link !== current) return;
    box.replaceChildren(rebased(html, link.href));
    box.hidden = false;
    place();
    link.setAttribute("aria-describedby", box.id);
  }

  /** Parse a piece of another page, so that its addresses hold on this one. */
  function rebased(html, page) {
    const { content } = Object.assign(document.createElement("template"), {
      innerHTML: html,
    });
    for (const name of ["href", "src"])
      for (const element of content.querySelectorAll(`[${name}]`))
        element.setAttribute(name, new URL(element.getAttribute(name), page));
    for (const element of content.querySelectorAll("[id]"))
      element.removeAttribute("id");
    for (const link of content.querySelectorAll("a")) link.tabIndex = -1;
    return content;
  }

  /** Put the box on the side of the link that has more room. */
  function place() {
    if (!current) return;
    const link = current.getBoundingClientRect();
    const [above, below] = [link.top, innerHeight - link.bottom];
    box.style.maxHeight = `${Math.max(above, below) - 2 * GAP}px`;
    const { width, height } = box.getBoundingClientRect();
    const furthest = document.documentElement.clientWidth - width - GAP;
    box.style.left = `${Math.max(GAP, Math.min(link.left - width / 2, furthest))}px`;
    box.style.top = `${below >= above ? link.bottom + GAP : link.top - GAP - height}px`;
  }

  function hide() {
    clearTimeout(timer);
    current?.removeAttribute("aria-describedby");
    current = undefined;
    box.hidden = true;
  }

  // The pause lets the pointer cross a link, or the gap between link and box.
  function soon(action) {
    clearTimeout(timer);
    timer = setTimeout(action, 200);
  }

  for (const link of article.querySelectorAll("a.reference.internal")) {
    if (!/^#(eq|thm|fig|ref)-/.test(link.hash) || link.closest(".number")) continue;
    link.addEventListener("pointerenter", (event) => {
      if (event.pointerType !== "touch") soon(() => show(link));
    });
    link.addEventListener("pointerleave", () => soon(hide));
    link.addEventListener("focus", () => link.matches(":focus-visible") && show(link));
    link.addEventListener("blur", () => box.matches(":hover") || hide());
    link.addEventListener("click", hide);
  }
  box.addEventListener("pointerenter", () => clearTimeout(timer));
  box.addEventListener("pointerleave", () => soon(hide));
  addEventListener("keydown", (event) => event.key === "Escape" && hide());
  addEventListener("scroll", place, { passive: true });
  new ResizeObserver(place).observe(box); // A picture or a font may arrive late.
})();
