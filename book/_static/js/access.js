// Names two parts that the theme leaves nameless for a screen reader.
for (const fold of document.querySelectorAll(".bd-sidenav summary"))
  fold.ariaLabel = `Pages of ${fold.closest("li").querySelector("a").textContent}`;
for (const logo of document.querySelectorAll(".navbar-brand.logo"))
  Object.assign(logo.parentElement, { role: "navigation", ariaLabel: "Home" });

// Lets Tab reach a formula, a table or a block of code only if it has more to scroll to.
const scrollers = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    if (target.scrollWidth > target.clientWidth + 1) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
for (const box of document.querySelectorAll(
  "div.math, pre, .cell_output > .output, .pst-scrollable-table-container",
))
  scrollers.observe(box);
