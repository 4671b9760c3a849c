// Puts in order, for a query, the places that book/_ext/search.py lists.
window.ranking = (() => {
  const WORD = /[\p{L}\p{N}_]+(?:\.\d+)*/gu;
  const FORMULA = /\$.*?\$/g;
  const SKIPPED = /^(an?|and|are|for|is|of|s|the|to|what)$/;
  const ENDING = /(?<=\p{L}{3})(ations?|ings?|ie[sd]|e[sd]?|(?<![su])s|l?y)$/u;
  const SPELLINGS = [
    [/\p{M}/gu, ""], // accents
    [/matrices$/, "matrix"],
    [/z/g, "s"], // normalize
    [/(?<=...)our/, "or"], // neighbour
    [/(?<=..[tb])re(?=s?$)/, "er"], // centre
    [ENDING, ""],
    [/(\p{L})\1/gu, "$1"], // jammed, travelling
  ];

  /** Return a function that works out each of its answers only once. */
  function cached(compute) {
    const answers = new Map();
    return (key) => answers.get(key) ?? answers.set(key, compute(key)).get(key);
  }

  /** Return what a word has in common with its other forms and spellings. */
  const stem = cached((word) =>
    SPELLINGS.reduce((text, rule) => text.replace(...rule), word.normalize("NFD")),
  );
  const wordsOf = (text) =>
    (text.toLowerCase().match(WORD) ?? []).filter((word) => !SKIPPED.test(word));
  const stemsOf = (text) => wordsOf(text.replace(FORMULA, " ")).map(stem);
  const spaced = cached((text) => ` ${stemsOf(text).join(" ")} `);

  /** Return one key for "(8.3)" and "eq. 8.3", or "mean field" and "Mean-field model". */
  const keyOf = cached((name) =>
    stemsOf(
      name
        .replace(/^(eqn?\.? *\(?|\()(?=\w+\.\d)/i, "equation ")
        .replace(/^fig\b/i, "figure")
        // These share one counter, so a reader need not remember which it was.
        .replace(/^(corollary|definition|lemma|proposition)(?= \w+\.\d)/i, "theorem")
        .replace(/ (condition|model|theorem|theory)s?$/i, ""),
    ).join(""),
  );

  /** Return the places that the query names, with what the glossary says of it. */
  function named({ places, terms }, query) {
    const key = keyOf(query);
    const has = (names) => names.some((name) => keyOf(name) === key);
    const taught = [
      ...terms.filter((term) => has(term.names)),
      ...terms.filter((term) => has(term.other_names)),
    ].flatMap(({ addresses, definition }) =>
      addresses.map((address, i) => ({
        ...places.find((place) => place.address === address),
        definition: i ? undefined : definition,
      })),
    );
    // In code, "Road" is not "roads".
    const code = query.trim().replace(/\(\)$/, "").toLowerCase();
    const called = places.filter(({ kind, names }) =>
      kind === "api" ? names.some((name) => name.toLowerCase() === code) : has(names),
    );
    return [...taught, ...called];
  }

  /** Return the places that have every word of the query: prose first, best first. */
  function mentioning({ places, terms }, query) {
    const wanted = stemsOf(query);
    const phrase = ` ${wanted.join(" ")} `;
    const count = (text, part) => text.split(part).length - 1;
    const scored = places.flatMap((place) => {
      if (place.kind === "numbered") return []; // Its section has its words.
      const taught = terms.filter((term) => term.addresses.includes(place.address));
      const names = taught.flatMap((term) => [...term.names, ...term.other_names]);
      const heading = spaced([place.title.replaceAll("_", " "), ...names].join(" "));
      const prose = spaced(place.passages.join(" "));
      const all = heading + prose + spaced(`${place.title} ${place.other_words}`);
      // A word that is typed only in part is found too, but scores nothing.
      if (!wanted.every((word) => all.includes(word.length > 2 ? word : ` ${word} `)))
        return [];
      const weight = (part) =>
        3 * heading.includes(part) + Math.log2(1 + count(prose, part));
      const scores = wanted.map((word) => weight(` ${word} `) / wanted.length);
      return { place, score: scores.reduce((a, b) => a + b, 2 * weight(phrase)) };
    });
    const isApi = ({ place }) => place.kind === "api";
    scored.sort((a, b) => isApi(a) - isApi(b) || b.score - a.score);
    return scored.map(({ place }) => place);
  }

  function search(index, query) {
    if (!keyOf(query)) return [];
    const found = [...named(index, query), ...mentioning(index, query)];
    const addresses = found.map((place) => place.address);
    return found.filter((place, i) => addresses.indexOf(place.address) === i);
  }

  return { search, stemsOf, wordsOf };
})();
