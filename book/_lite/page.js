// What our other scripts share in JupyterLite's pages. tools/lite_scripts.py adds BOOK.

// A host that sends no cache headers would leave an old handout in the cache for days.
const { fetch: plainFetch, open: plainOpen } = window;
window.fetch = (address, options) =>
  plainFetch(address, { cache: "no-cache", ...options });

// Jupyter opens "tree" or "notebooks/", which not every host takes for its index.html.
const withIndex = (address) =>
  `${address}`.replace(
    /\/(tree|notebooks|edit|lab|consoles)\/?(?=[?#]|$)/,
    "/$1/index.html",
  );
window.open = (address = "", ...rest) => plainOpen(withIndex(address), ...rest);
addEventListener("click", ({ target }) => {
  const link = target.closest("a[href$='/tree']"); // the logo
  if (link) link.href = withIndex(link.href);
});

// A notebook's link to a page in Markdown leads to that page of the site.
const asked = new URLSearchParams(location.search).get("path");
if (BOOK.pages.includes(asked))
  location.replace(`../../book/${asked.slice(0, -2)}html`);

/** Each of these is called with the widget of every document that is opened. */
const onOpening = [];
const opened = new WeakSet();
setInterval(() => {
  for (const widget of window.jupyterapp?.shell.widgets("main") ?? []) {
    if (!widget.context?.isReady || opened.has(widget.context)) continue;
    opened.add(widget.context);
    for (const action of onOpening) action(widget);
  }
}, 100);

/** Return an element that holds some text, and a button for each action. */
function offer(tag, text, actions = {}) {
  const element = document.createElement(tag);
  element.append(text);
  for (const [textContent, action] of Object.entries(actions)) {
    const onclick = () => (async () => action())().catch(complain);
    element.append(
      Object.assign(document.createElement("button"), { textContent, onclick }),
    );
  }
  return element;
}

const notices = Object.assign(document.createElement("div"), { id: "book-notices" });
notices.role = "status";
addEventListener("DOMContentLoaded", () => document.body.prepend(notices));
new ResizeObserver(() => {
  document.body.style.setProperty("--book-notices", `${notices.offsetHeight}px`);
  dispatchEvent(new Event("resize"));
}).observe(notices);

/** Show a line above the notebook, in place of the last on that topic. No text removes it. */
function say(topic, text, actions) {
  const old = notices.querySelector(`.${topic}`);
  const line = Object.assign(offer("p", text, actions), { className: topic });
  if (!text) old?.remove();
  else if (old) old.replaceWith(line);
  else notices.append(line);
}

const complain = (error) => say("fault", error.message, { OK: () => say("fault", "") });
const Download = () => window.jupyterapp.shell.currentWidget.context.download();
