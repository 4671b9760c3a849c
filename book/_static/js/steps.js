// Lets a button in a Try it press the button of that name in the live figure below.
for (const figure of document.querySelectorAll("figure.live")) {
  let steps = figure;
  while (steps && !steps.matches(".steps")) steps = steps.previousElementSibling;
  steps?.addEventListener("click", ({ target }) => {
    if (target.localName !== "button") return;
    const widget = figure.querySelector("[data-state]").shadowRoot;
    const isNamed = (button) => button.textContent === target.textContent;
    [...widget.querySelectorAll("button")].find(isNamed)?.click();
    // Show as much of the picture as we can while the button stays in reach.
    const hidden =
      widget.querySelector(".stage").getBoundingClientRect().bottom - innerHeight;
    const room = target.getBoundingClientRect().top - 70;
    scrollBy(0, Math.max(0, Math.min(hidden, room)));
  });
}
