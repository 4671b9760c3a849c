// Copies a formula as its TeX, which pastes into a notebook. Left alone, a browser would
// copy both the symbols that are shown and those that are read out, in a jumble.
addEventListener("copy", (event) => {
  const selection = getSelection();
  if (selection.isCollapsed) return;
  const range = selection.getRangeAt(0);
  const formulas = [...document.querySelectorAll(".math")].filter((formula) =>
    range.intersectsNode(formula),
  );
  if (!formulas.length) return;
  const [first, last] = [formulas[0], formulas.at(-1)];
  if (first.contains(range.startContainer)) range.setStartBefore(first);
  if (last.contains(range.endContainer)) range.setEndAfter(last);

  // The selection knows best what is in sight and where lines end, so swap and ask it.
  const typeset = formulas.map((formula) => formula.firstChild);
  for (const formula of formulas) {
    const fence = formula.localName === "div" ? "$$" : "$";
    const tex = formula.querySelector("annotation").textContent.trim();
    formula.replaceChildren(fence + tex + fence);
  }
  event.clipboardData.setData("text/plain", selection.toString());
  event.preventDefault();
  for (const [i, formula] of formulas.entries()) formula.replaceChildren(typeset[i]);
});
