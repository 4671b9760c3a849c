// A configuration that the reader writes, over every road that could have led to it.

import { gapAhead, successors, toCars } from "../model/automaton.js";
import { findForbiddenWord, predecessors, threeParts } from "../model/eden.js";
import { button, setUps, sliders } from "../ui/controls.js";
import {
  drawRoad,
  editSites,
  frameSites,
  numberSites,
  partColours,
} from "../ui/lane.js";
import { Plot } from "../ui/plot.js";
import { counted, legend, readout } from "../ui/text.js";

const [NOW_GROUND, ROW_HEIGHT, ROWS] = [44, 30, 5];
const rowGround = (/** @type {number} */ row) => 102 + ROW_HEIGHT * row;

/** @param {string} text @param {number} vMax */
function verdict(text, vMax) {
  const [word, parts] = [findForbiddenWord(text, vMax), threeParts(text, vMax)];
  if (word)
    return `A Garden of Eden: the forbidden word ${word[0]} starts on site ${word.index + 1}.`;
  if (!parts)
    return `Transient: a short gap (vermilion) stands to the left of a clear road (blue).`;
  const [free, middle, jam] = parts.map((part) => part || "empty");
  return `Recurrent. Free part: ${free}. Middle part: ${middle}. Jam: ${jam}.`;
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let [pasts, futures, first] = [[""], [""], 0];
  const frame = (/** @type {Plot} */ plot) =>
    frameSites(plot, road.configuration.length, { left: 2, right: 12, widest: 44 });
  /** @param {Plot} plot @param {number} ground @param {string} name @param {string} word */
  function link(plot, ground, name, word) {
    const go = () => (road.configuration = word);
    plot.spot(
      `${name} ${word}`,
      [(word.length + 1) / 2, ground - 10],
      [plot.box.width + 4, ROW_HEIGHT],
      go,
    );
  }

  /** A predecessor, with an arrow for each move that leads to the configuration.
   * @param {Plot} plot @param {number} ground @param {string} past */
  function drawPast(plot, ground, past) {
    const cars = toCars(past);
    const beyondExit = road.configuration.endsWith("1") ? 0 : 0.9;
    drawRoad(plot, ground, past, partColours(past, road.v_max), 21);
    cars.forEach((car, i) => {
      const move = Math.min(
        gapAhead(cars, i, road.v_max),
        cars.length - 1 - i + beyondExit,
      );
      if (car && move)
        plot.arrow([i + 1.45, ground - 8], [i + 1.1 + move, ground - 8], "grey", 1);
    });
    link(plot, ground, "back to", past);
  }

  /** @param {Plot} plot */
  function drawPasts(plot) {
    const { configuration, v_max } = road;
    frame(plot);
    numberSites(plot, 7);
    drawRoad(plot, NOW_GROUND, configuration, partColours(configuration, v_max));
    editSites(plot, NOW_GROUND);
    const shown = pasts.slice(first, first + ROWS);
    const which =
      pasts.length > ROWS ? `, ${first + 1} to ${first + shown.length} here` : "";
    const heading = `${counted(pasts.length, "predecessor")}${which}.`;
    plot.text([0.5, NOW_GROUND + 22], heading, { align: "left" });
    shown.forEach((past, row) => {
      drawPast(plot, rowGround(row), past);
    });
  }

  /** @param {Plot} plot */
  function drawFutures(plot) {
    frame(plot);
    plot.text(
      [0.5, 14],
      `${counted(futures.length, "successor")}. Press one to go on.`,
      { align: "left" },
    );
    futures.forEach((future, row) => {
      const ground = 50 + ROW_HEIGHT * row;
      drawRoad(plot, ground, future, partColours(future, road.v_max), 21);
      link(plot, ground, "on to", future);
    });
  }

  panel.root.ariaLabel = "A configuration and its predecessors";
  legend(panel.stage, {
    "free part": "free",
    "middle part": "wall",
    jam: "jam",
    "forbidden word": "forbidden",
  });
  new Plot(panel, "The road, over its predecessors", rowGround(ROWS) - 22, drawPasts);
  readout(panel, () => verdict(road.configuration, road.v_max));
  const turn = () => (first = first + ROWS < pasts.length ? first + ROWS : 0);
  const others = button(panel, "Other predecessors", turn);
  panel.painters.push(() => (others.hidden = pasts.length <= ROWS));
  sliders(panel, [], ["v_max"]);
  new Plot(
    panel,
    "Its successors",
    () => 28 + ROW_HEIGHT * futures.length,
    drawFutures,
    panel.more,
  );
  setUps(panel, {
    "Three parts": { v_max: 2, configuration: "01000100110100" },
    "A Garden of Eden": { v_max: 2, configuration: "01011000100110" },
    "A past that ends": { v_max: 2, configuration: "11001001000010" },
  });

  panel.watch(["configuration", "v_max"], () => {
    const { configuration, v_max } = road;
    const rank = (/** @type {string} */ word) =>
      threeParts(word, v_max) ? 0 : findForbiddenWord(word, v_max) ? 2 : 1;
    pasts = predecessors(configuration, v_max).sort((a, b) => rank(a) - rank(b));
    futures = [
      ...successors(configuration, { alpha: 0.5, beta: 0.5, v_max }).keys(),
    ].sort();
    first = 0;
  });
}
