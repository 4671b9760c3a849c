import { successors } from "../model/automaton.js";
import { findForbiddenWord, predecessors, threeParts } from "../model/eden.js";
import { button, readout, siteButtons, sliders } from "../ui/controls.js";
import { append } from "../ui/panel.js";
import { legend } from "../ui/plot.js";

const PART_COLOURS = ["free", "wall", "jam"];
const MOST_LISTED = 24;

/** The colour of each site. @param {string} text @param {number} vMax */
function siteColours(text, vMax) {
  const parts = threeParts(text, vMax);
  if (parts) return parts.flatMap((part, n) => Array.from(part, () => PART_COLOURS[n]));
  const word = findForbiddenWord(text, vMax);
  return Array.from(text, (_, i) =>
    word && i >= word.index && i < word.index + word[0].length ? "forbidden" : "ink",
  );
}

/** @param {string} text @param {number} vMax */
function verdict(text, vMax) {
  const [word, parts] = [findForbiddenWord(text, vMax), threeParts(text, vMax)];
  if (word)
    return `A Garden of Eden: the forbidden word ${word[0]} starts on site ${word.index + 1}.`;
  if (!parts) {
    return `Transient: it has a past, but a short gap stands to the left of ${"0".repeat(vMax + 1)}.`;
  }
  const [free, middle, jam] = parts.map((part) => part || "empty");
  return `Recurrent. Free part: ${free}. Middle part: ${middle}. Jam: ${jam}.`;
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  panel.root.ariaLabel = "Garden of Eden explorer";
  sliders(panel, ["v_max"]);
  legend(panel, {
    "free part": "free",
    "middle part": "wall",
    jam: "jam",
    "forbidden word": "forbidden",
  });
  siteButtons(panel, (i) => siteColours(road.configuration, road.v_max)[i]);
  readout(panel, () => verdict(road.configuration, road.v_max));

  const columns = append(panel.root, "div", "columns");
  for (const [name, find] of Object.entries({ predecessors, successors })) {
    const column = append(columns, "div", "words");
    column.tabIndex = -1;
    panel.watch(["configuration", "v_max"], () => {
      const words = find(road.configuration, road.v_max);
      const title = `${words.length} ${words.length === 1 ? name.slice(0, -1) : name}`;
      column.replaceChildren();
      append(column, "p", "", title + (words.length ? " (press one to go there)" : ""));
      for (const word of words.slice(0, MOST_LISTED)) {
        const link = button(column, "", () => {
          column.focus({ preventScroll: true }); // the button is about to go
          road.configuration = word;
        });
        const colours = siteColours(word, road.v_max);
        [...word].forEach((digit, i) => {
          append(link, "span", colours[i], digit);
        });
      }
      if (words.length > MOST_LISTED) append(column, "p", "", "and more");
    });
  }
}
