// A matrix product as a sum over routes along two tracks, free flow and the jam.

import { total } from "../model/algebra.js";
import {
  partitionFunction,
  representation,
  routeWeights,
  SINGULAR,
} from "../model/matrices.js";
import { factorOf, windowsOf } from "../model/windows.js";
import { drawBigMatrix } from "../ui/big-matrix.js";
import { setUps, sliders } from "../ui/controls.js";
import {
  drawRoad,
  drawWindowFrame,
  editSites,
  frameSites,
  numberSites,
} from "../ui/lane.js";
import { Plot } from "../ui/plot.js";
import { counted, readout, rounded } from "../ui/text.js";

const [GROUND, FREE_TRACK, JAM_TRACK, BARS] = [48, 90, 146, 226];
/** @type {Record<string, object>[]} */
const SCENES = [
  {
    "Three routes": { configuration: "0010110" },
    "Longer middle": { configuration: "00101011" },
    "11 before 00": { configuration: "01101001" },
  },
  {
    "Four sites": { configuration: "0100" },
    "Two cars in doubt": { configuration: "0000100100110" },
    "11 before 000": { configuration: "0110100010" },
  },
];

/** Such as αF, or nothing where the track is broken.
 * @param {"free" | "jam"} track @param {string} word */
function trackFactor(track, word) {
  const factor = factorOf(track, word).replace(/1−(.)/, "$1\u0304");
  return factor === "0" ? "" : factor.replace("1", "") + (track === "free" ? "F" : "J");
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let matrices = representation(road);
  /** Route i switches at the window that starts on site i. */
  let [terms, words, picked, Z] = [[0], [""], 0, 1];
  const live = () => [...terms.keys()].filter((route) => terms[route]);
  const switchName = (/** @type {string} */ word) => `S_${word.indexOf("1") + 1}`;
  /** Where the window of a route has its middle. @param {number} route */
  const middle = (route) => route + road.v_max / 2;

  /** A piece of track: thick on the chosen route, and faint if it leads nowhere.
   * @param {Plot} plot @param {"free" | "wall" | "jam"} colour @param {number[]} span
   * @param {(route: number) => boolean} uses */
  function piece(plot, colour, [from, to], uses) {
    const ends = [
      [from, colour === "jam" ? JAM_TRACK : FREE_TRACK],
      [to, colour === "free" ? FREE_TRACK : JAM_TRACK],
    ];
    const width = terms[picked] && uses(picked) ? 6 : 2;
    plot.faded(live().some(uses) ? 1 : 0.3, () => plot.line(ends, colour, width));
  }

  /** @param {Plot} plot @param {string} word @param {number} i counts windows from 1 */
  function drawWindow(plot, word, i) {
    const span = [middle(i) - 0.5, middle(i) + 0.5];
    const size = Math.min(13, plot.unit / 2.7);
    for (const colour of /** @type {const} */ (["free", "jam"])) {
      const isFree = colour === "free";
      const [y, name] = [isFree ? FREE_TRACK : JAM_TRACK, trackFactor(colour, word)];
      if (name) {
        piece(plot, colour, span, (route) => (isFree ? route > i : route < i));
        plot.text([middle(i), y + (isFree ? -14 : 15)], name, {
          colour,
          size: size + 2,
        });
      } else plot.text([middle(i), y], "✗", { colour: "forbidden", size: size + 4 });
    }
    if (!matrices?.S[word]) return;
    piece(plot, "wall", span, (route) => route === i);
    plot.text([middle(i) + 0.02, FREE_TRACK + 19], switchName(word), {
      colour: "wall",
      align: "left",
      size: size + 1,
    });
  }

  /** A stub for each track that a route may start or finish on.
   * @param {Plot} plot @param {string} text */
  function drawEndVectors(plot, text) {
    const last = words.length + 1;
    const [start, end] = [middle(0) + 0.5, middle(last) - 0.5];
    piece(plot, "free", [start - 0.4, start], (route) => route > 0);
    piece(plot, "jam", [end, end + 0.4], (route) => route < last);
    if (text.slice(0, road.v_max).includes("1"))
      piece(plot, "jam", [start - 0.4, start], (route) => route === 0);
    if (!text.slice(-road.v_max).includes("1"))
      piece(plot, "free", [end, end + 0.4], (route) => route === last);
  }

  /** @param {Plot} plot @param {number} route */
  function drawTerm(plot, route) {
    const [x, weight] = [middle(route), total(terms)];
    const height = (40 * terms[route]) / Math.max(...terms.map(Math.abs));
    plot.block(
      [x - 0.35, BARS],
      [x + 0.35, BARS - height],
      "wall",
      route === picked ? 1 : 0.45,
    );
    const share = `${Math.round((100 * terms[route]) / weight)}%`.replace("-", "−");
    plot.text([x, BARS + (height > 0 ? 10 : -9)], share, {
      size: Math.min(12, plot.unit / 2.6),
    });
    const pick = () => {
      if (words[route - 1]) road.window = route;
      picked = route;
    };
    plot.spot(`route ${route}`, [x, 160], [plot.unit, 200], pick, route === picked);
  }

  /** @param {Plot} plot */
  function draw(plot) {
    const text = road.configuration;
    frameSites(plot, text.length, { left: 16, right: 16, widest: 130 });
    numberSites(plot, 7);
    drawRoad(plot, GROUND, text);
    editSites(plot, GROUND);
    if (words[picked - 1])
      drawWindowFrame(plot, GROUND, picked, road.v_max + 1, "wall");
    words.forEach((word, i) => {
      drawWindow(plot, word, i + 1);
    });
    drawEndVectors(plot, text);
    for (let i = 0; i <= words.length; i++) {
      for (const y of [FREE_TRACK, JAM_TRACK]) plot.dot([middle(i) + 0.5, y], "ink", 3);
    }
    plot.write(plot.x(0.5) - 16, FREE_TRACK - 14, "free", {
      colour: "free",
      align: "left",
    });
    plot.write(plot.x(0.5) - 16, JAM_TRACK + 15, "jam", {
      colour: "jam",
      align: "left",
    });
    plot.level(BARS, "grey");
    for (const route of live()) drawTerm(plot, route);
    plot.text([0.5, BARS + 46], "each route's share of the weight", {
      colour: "grey",
      align: "left",
      size: 12,
    });
  }

  function describe() {
    if (!matrices) return SINGULAR;
    if (!live().length) return "No route gets from one end to the other, so W = 0.";
    const factors = words.map((word, i) =>
      i + 1 === picked
        ? switchName(word)
        : trackFactor(i + 1 < picked ? "free" : "jam", word),
    );
    return (
      `${counted(live().length, "route")}, which together give P = ${rounded(total(terms) / Z)}. ` +
      `The thick one multiplies ${factors.join(" · ")}.`
    );
  }

  panel.root.ariaLabel = "The routes of a matrix product";
  new Plot(
    panel,
    "The road, the routes along two tracks, and the term of each",
    282,
    draw,
  );
  readout(panel, describe);
  sliders(panel, [], ["alpha", "beta"]);
  const description = "The transfer matrix M, shaded by the size of its entries";
  new Plot(
    panel,
    description,
    260,
    (plot) => matrices && drawBigMatrix(plot, matrices),
    panel.more,
  );

  panel.watch(["v_max"], () => setUps(panel, SCENES[road.v_max - 1]));
  panel.watch(["alpha", "beta", "v_max", "configuration", "window"], () => {
    matrices = representation(road);
    words = windowsOf(road.configuration, road.v_max + 1);
    terms = matrices ? routeWeights(matrices, road.configuration) : [];
    Z = matrices ? partitionFunction(matrices, road.configuration.length) : 1;
    const distance = (/** @type {number} */ route) => Math.abs(route - road.window);
    picked = live().sort((a, b) => distance(a) - distance(b))[0] ?? -1;
  });
}
