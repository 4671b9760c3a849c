// A road that the reader writes: its windows, its path through K, and its weight.

import { allWords } from "../model/algebra.js";
import { factorOf, productState } from "../model/windows.js";
import { setUps, sliders } from "../ui/controls.js";
import {
  drawRoad,
  drawWindowFrame,
  editSites,
  frameSites,
  numberSites,
} from "../ui/lane.js";
import { append } from "../ui/panel.js";
import { Plot } from "../ui/plot.js";
import { fillMatrix, raised, readout, rounded } from "../ui/text.js";

const PAIRS = allWords(2);
const [GROUND, FIRST_PAIR, PAIR_STEP, FACTOR_ROW] = [46, 76, 27, 192];
const SCENES = {
  free: {
    "Three cars": { configuration: "100100010" },
    "A short gap": { configuration: "100101000" },
  },
  jam: {
    "Full road": { configuration: "111111111" },
    "A long gap": { configuration: "110001011" },
  },
};

/** Collect equal factors into powers. @param {string[]} factors */
function collected(factors) {
  const all = factors.flatMap((factor) => (factor === "β²" ? ["β", "β"] : factor));
  const powers = ["α", "1−α", "β", "1−β"].map((factor) => {
    const n = all.filter((other) => other === factor).length;
    return n
      ? (factor.length > 1 ? `(${factor})` : factor) + (n > 1 ? raised(n) : "")
      : "";
  });
  return powers.join("") || "1";
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  const kind = () => (road.phase === "free" ? "free" : "jam");
  const letter = () => (road.phase === "free" ? "F" : "J");
  let picked = 0;
  const windowAt = (/** @type {number} */ i) => road.configuration.slice(i, i + 3);

  /** The pair on sites i + 1 and i + 2 stands between them. @param {number} i @param {string} pair */
  const node = (i, pair) => [i + 1.5, FIRST_PAIR + PAIR_STEP * PAIRS.indexOf(pair)];
  const edge = (/** @type {number} */ i, /** @type {string} */ word) => [
    node(i, word.slice(0, 2)),
    node(i + 1, word.slice(1)),
  ];

  /** @param {Plot} plot */
  function draw(plot) {
    const text = road.configuration;
    const { factors, end } = productState(kind(), text, road);
    frameSites(plot, text.length, { left: 24, right: 2, widest: 56 });
    numberSites(plot, 7);
    drawRoad(plot, GROUND, text);
    editSites(plot, GROUND);
    drawWindowFrame(plot, GROUND, picked + 1, 3, kind());
    plot.block(
      [picked + 1.5, GROUND + 6],
      [picked + 2.5, FACTOR_ROW + 14],
      kind(),
      0.1,
    );
    for (const pair of PAIRS)
      plot.text(node(-1, pair), pair, { align: "right", colour: "grey" });

    const size = Math.min(14, plot.unit / 2.5);
    factors.forEach((factor, i) => {
      for (const word of allWords(3).filter((word) => factorOf(kind(), word) !== "0")) {
        plot.faded(0.22, () => plot.line(edge(i, word), "ink", 1));
      }
      const colour = factor === "0" ? "forbidden" : kind();
      plot.line(edge(i, windowAt(i)), colour, 3.5, factor === "0");
      plot.text([i + 2, FACTOR_ROW], factor, { colour, size });
      const choose = () => (picked = i);
      plot.spot(
        `window at site ${i + 1}`,
        [i + 2, 134],
        [plot.unit, 144],
        choose,
        picked === i,
      );
    });
    for (let i = 0; i < text.length - 1; i++) {
      for (const pair of PAIRS) plot.dot(node(i, pair), "grey", 2);
      plot.dot(node(i, text.slice(i, i + 2)), "ink", 4.5);
    }
    const endSite = kind() === "free" ? text.length : 1;
    plot.text([endSite, FACTOR_ROW - 20], `u_${letter()}`, { colour: "grey" });
    plot.text([endSite, FACTOR_ROW], end, {
      colour: end === "0" ? "forbidden" : kind(),
      size,
    });
  }

  function describe() {
    const { factors, end, weight, Z } = productState(kind(), road.configuration, road);
    const broken = factors.indexOf("0");
    if (broken >= 0) {
      return `The window ${windowAt(broken)} at site ${broken + 1} has no arrow, so the path breaks and W = 0.`;
    }
    return `The factors multiply to W = ${collected([...factors, end])} = ${rounded(weight)}, so P = W/Z = ${rounded(weight / Z)}.`;
  }

  panel.root.ariaLabel = "A configuration as a path through the transfer matrix";
  const columns = append(panel.stage, "div", "beside");
  panel.watch(["configuration"], () => {
    picked = Math.min(picked, road.configuration.length - 3);
  });
  new Plot(
    panel,
    "The road, its path from pair to pair, and each window's factor",
    208,
    draw,
    columns,
  );
  const table = append(columns, "table");
  panel.painters.push(() =>
    fillMatrix(table, `K_${letter()}`, PAIRS, PAIRS, (row, column) => {
      const word =
        PAIRS[row][1] === PAIRS[column][0] ? PAIRS[row] + PAIRS[column][1] : "";
      const factor = factorOf(kind(), word);
      const look =
        factor !== "0" ? kind() : word === windowAt(picked) ? "forbidden" : "grey";
      return [factor, word === windowAt(picked) ? `${look} chosen` : look];
    }),
  );
  readout(panel, describe);
  panel.watch(["phase"], () => {
    panel.sliders.replaceChildren();
    sliders(panel, [kind() === "free" ? "alpha" : "beta"]);
    setUps(panel, SCENES[kind()]);
  });
}
