// Shows the results of a search, each with an excerpt of its prose.
(async () => {
  const WORDS_BEFORE = 12;
  const WORDS = 45;
  const RESULTS_AT_ONCE = 20;
  const query = new URLSearchParams(location.search).get("q") ?? "";
  const wanted = new Set(ranking.stemsOf(query));
  const hits = (text) => ranking.stemsOf(text).filter((stem) => wanted.has(stem));

  function element(tag, className, ...children) {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  }

  /** Split at spaces, but keep each formula whole. */
  const piecesOf = (text) => text.match(/(?:\$.*?\$|\S)+/g) ?? [];

  /** Return a piece of text as nodes, with its formulas typeset. */
  const typeset = (text) =>
    text.split(/\$(.*?)\$/).map((part, i) => {
      if (i % 2 === 0) return part;
      const formula = element("span", "math");
      katex.render(part, formula, { throwOnError: false });
      return formula;
    });

  /** Return the first of the passages that have the most words of the query. */
  function best(passages) {
    const scores = passages.map((text) => new Set(hits(text)).size);
    return passages[scores.indexOf(Math.max(...scores))] ?? "";
  }

  function excerpt({ kind, definition, passages }) {
    const pieces = piecesOf(definition ?? best(passages));
    const first = pieces.findIndex((piece) => hits(piece).length);
    const fromTheStart = definition || kind === "numbered";
    const start = fromTheStart ? 0 : Math.max(0, first - WORDS_BEFORE);
    const paragraph = element("p", "context", start ? "… " : "");
    for (const piece of pieces.slice(start, start + WORDS)) {
      const tag = hits(piece).length ? "mark" : "span";
      paragraph.append(element(tag, "", ...typeset(piece)), " ");
    }
    if (start + WORDS < pieces.length) paragraph.append("…");
    return paragraph;
  }

  function result(place) {
    const link = element("a", "", ...typeset(place.title));
    link.href = place.address;
    // Sphinx marks these words on the page that opens next.
    const words = place.kind === "numbered" ? [] : ranking.wordsOf(query);
    link.onclick = () =>
      localStorage.setItem("sphinx_highlight_terms", words.join(" "));
    const page = place.page === place.title ? "" : ` in ${place.page}`;
    return element("li", "", link, element("span", "page", page), excerpt(place));
  }

  for (const input of document.querySelectorAll("input[name=q]")) input.value = query;
  document.querySelector(".bd-search-container input").select();
  if (!query.trim()) return;

  const places = ranking.search(await book.load("search"), query);
  document.querySelector(".search-summary").textContent = places.length
    ? `${places.length} ${places.length > 1 ? "places match" : "place matches"}.`
    : "Nothing matches. Try fewer words, or look in the glossary.";

  const list = document.querySelector("ul.search");
  const more = element("button", "btn btn-outline-primary", "Show more");
  more.onclick = () => {
    list.append(...places.splice(0, RESULTS_AT_ONCE).map(result));
    more.hidden = !places.length;
  };
  list.after(more);
  more.click();
})();
