// book.css guesses the height of each section that has not been near the screen. Back and
// Reload return to a distance from the top, so they need the heights that the reader left.
(() => {
  const SECTIONS = ".bd-article > section > section";
  const key = `heights of ${location.pathname}`;
  const rules = JSON.parse(sessionStorage.getItem(key) ?? "[]").map(
    (height, i) => `${SECTIONS}:nth-of-type(${i + 1}) { --height: ${height}px }`,
  );
  document.head.appendChild(document.createElement("style")).append(...rules);

  addEventListener("pagehide", () => {
    const sections = [...document.querySelectorAll(SECTIONS)];
    const heights = sections.map((section) => section.getBoundingClientRect().height);
    sessionStorage.setItem(key, JSON.stringify(heights));
  });
})();
