import { matrixProduct, PAIRS, simpleRepresentation } from "../model/matrices.js";
import { readout, siteButtons, sliders } from "../ui/controls.js";
import { append } from "../ui/panel.js";
import { legend, Plot } from "../ui/plot.js";

/** @typedef {ReturnType<typeof simpleRepresentation>} Matrices */

/** Where entry k of a pair's 6-vector lies among the 24.
 * @param {string} pair @param {number} k */
const placeInM = (pair, k) =>
  12 * Math.floor(k / 3) + 3 * PAIRS.indexOf(pair) + (k % 3);

/** @param {number} value */
const threeDigits = (value) =>
  value === 0
    ? "0"
    : Math.abs(value) < 1e-3
      ? value.toExponential(2)
      : value.toPrecision(3);

/** @param {Plot} plot @param {Matrices} matrices @param {string} active */
function drawM(plot, matrices, active) {
  const { ink, free, jam, wall } = plot.panel.palette;
  plot.axes(
    { range: [-0.5, 23.5], label: "next pair" },
    { range: [23.5, -0.5], label: "pair" },
  );
  for (const pair of PAIRS) {
    for (const middle of [placeInM(pair, 1), placeInM(pair, 4)]) {
      plot.text([middle, 24.8], pair, ink, "center");
      plot.text([-1, middle], pair, ink, "right");
    }
    for (const word of [`${pair}0`, `${pair}1`]) {
      matrices?.site(word).forEach((row, i) => {
        row.forEach((entry, k) => {
          const colour = i >= 3 ? jam : k < 3 ? free : wall;
          plot.pen.globalAlpha = word === active ? 1 : 0.22;
          const centre = [placeInM(word.slice(1), k), placeInM(pair, i)];
          if (entry) plot.cell(centre, colour, 0.85, 0.85);
        });
      });
      plot.pen.globalAlpha = 1;
    }
  }
  for (const [i, k] of [
    [0, 0],
    [0, 3],
    [3, 3],
  ]) {
    const [x, y] = [
      placeInM(active.slice(1), k) - 0.5,
      placeInM(active.slice(0, 2), i) - 0.5,
    ];
    plot.line(
      [
        [x, y],
        [x + 3, y],
        [x + 3, y + 3],
        [x, y + 3],
        [x, y],
      ],
      ink,
      1.5,
    );
  }
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  const start = () => Math.min(road.window, road.configuration.length - 2) - 1;
  const word = () => road.configuration.slice(start(), start() + 3);
  /** @type {Matrices} */
  let matrices = null;
  /** @type {ReturnType<typeof matrixProduct> | null} */
  let product = null;

  panel.root.ariaLabel = "Matrix product stepper";
  const [, , window] = sliders(panel, ["alpha", "beta", "window"], { window: 18 });
  siteButtons(panel, (i) => (i >= start() && i < start() + 3 ? "ink window" : "ink"));
  legend(panel, {
    "free block, F": "free",
    "switch, S": "wall",
    "jammed block, J": "jam",
  });
  const columns = append(panel.root, "div", "columns");
  const description = "The 24 by 24 matrix M, with the blocks of this window outlined";
  new Plot(panel, description, 280, (plot) => drawM(plot, matrices, word()), columns);
  const table = append(columns, "table");
  readout(panel, () =>
    product
      ? `Weight ${threeDigits(product.weight)}, divided by Z = ${threeDigits(product.total)}, ` +
        `gives the probability ${threeDigits(product.weight / product.total)}.`
      : "These matrices are singular at α = 0, β = 0 and β = 1. There the road is " +
        "empty, full or in pure free flow, and needs none.",
  );

  panel.watch(["alpha", "beta", "configuration", "window"], () => {
    window.max = String(road.configuration.length - 2);
    matrices = simpleRepresentation(road.alpha, road.beta);
    product = matrices && matrixProduct(matrices, road.configuration);
    table.replaceChildren();
    if (!product) return;
    append(table, "caption", "", `The running vector, at the window ${word()}`);
    const head = table.insertRow();
    for (const title of ["half", "before", "after"]) append(head, "th", "", title);
    for (let k = 0; k < 6; k++) {
      const row = table.insertRow();
      append(row, "th", k < 3 ? "free" : "jam", k < 3 ? "free" : "jammed");
      for (const vector of product.running.slice(start(), start() + 2)) {
        append(row, "td", "", threeDigits(vector[k]));
      }
    }
  });
}
