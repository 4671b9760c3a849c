// The eigenvalues of F and J, and where the largest of each put the wall.

import { scaled, total } from "../model/algebra.js";
import { eigenvalues, phaseOf } from "../model/phases.js";
import { lineAlpha, setUps, sliders, threeRoads } from "../ui/controls.js";
import { append } from "../ui/panel.js";
import { graphOf, Plot, shareAxis, siteAxis } from "../ui/plot.js";
import { legend, readout } from "../ui/text.js";

const LABEL_GAP = 0.17;
const WALL_PLACES = 20;

/** @param {Plot} plot */
function drawSpectrum(plot) {
  const { alpha, beta } = plot.panel.values;
  plot.axes(
    shareAxis("entry α"),
    { range: [-1.1, 1.1], label: "eigenvalue", ticks: [-1, 0, 1] },
    { right: 34 },
  );
  plot.upright(lineAlpha(plot.panel), "ink", 1.5, true);
  plot.upright(alpha, "grey");
  const table = graphOf((a) => a).map(([a]) => ({ a, ...eigenvalues(a, beta) }));
  const curves = /** @type {const} */ (["free", "jam"]).flatMap((colour) =>
    [0, 1, 2].map((n) => ({
      colour,
      name: `${colour === "free" ? "λ" : "μ"}_${n + 1}`,
      points: table.map((row) => [row.a, row[colour][n]]),
      at: (/** @type {number} */ a) => eigenvalues(a, beta)[colour][n],
    })),
  );
  // From the top down, each label gives way to the one above it.
  let height = Infinity;
  for (const { colour, name, points, at } of curves.sort(
    (f, g) => g.at(0.999) - f.at(0.999),
  )) {
    plot.line(points, colour, ["λ_3", "μ_2"].includes(name) ? 3.5 : 1.2);
    plot.dot([alpha, at(alpha)], colour, 4.5);
    height = Math.min(at(1), height - LABEL_GAP);
    plot.segment([1, at(1)], [1 + 10 / plot.unit, height], colour, 1);
    plot.text([1 + 12 / plot.unit, height], name, { colour, align: "left" });
  }
}

/** Each step towards the exit trades a μ for a λ. @param {Plot} plot */
function drawWallWeights(plot) {
  const { free, jam } = eigenvalues(plot.panel.values.alpha, plot.panel.values.beta);
  const weights = Array.from(
    { length: WALL_PLACES },
    (_, k) => free[2] ** k * jam[1] ** (WALL_PLACES - 1 - k),
  );
  const shares = scaled(1 / (total(weights) || 1), weights);
  const top = Math.max(...shares) > 0.5 ? 1 : 0.5;
  plot.axes(siteAxis(WALL_PLACES, "place of the wall"), {
    range: [0, top],
    label: "share of the weight",
    ticks: [0, top],
  });
  plot.bars(shares, "wall");
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  panel.root.ariaLabel = "The eigenvalues of F and J";
  legend(panel.stage, {
    "λ, of F": "free line",
    "μ, of J": "jam line",
    "coexistence line": "dashes",
  });
  const columns = append(panel.stage, "div", "columns");
  new Plot(
    panel,
    "The six eigenvalues against alpha",
    220,
    drawSpectrum,
    columns,
  ).onDrag((x) => {
    road.alpha =
      Math.abs(x - lineAlpha(panel)) < 0.012
        ? lineAlpha(panel)
        : Math.round(200 * x) / 200;
  }, "pan-y");
  new Plot(
    panel,
    "The weight of each place of the wall",
    220,
    drawWallWeights,
    columns,
  );
  readout(panel, () => {
    const rates = { alpha: road.alpha, beta: road.beta, v_max: 2 };
    if (road.alpha === 0 && road.beta === 0)
      return "With α = β = 0 all six eigenvalues are zero.";
    const { free, jam } = eigenvalues(road.alpha, road.beta);
    const verdict = {
      free: "λ_3 is the larger, and the wall sits at the exit",
      jammed: "μ_2 is the larger, and the wall sits at the entrance",
      coexistence: "They tie, and the wall can be anywhere",
    }[phaseOf(rates)];
    return `λ_3 = ${free[2].toFixed(3)} and μ_2 = ${jam[1].toFixed(3)}. ${verdict}.`;
  });
  sliders(panel, ["alpha", "beta"], [], { alpha: { catches: () => lineAlpha(panel) } });
  setUps(panel, threeRoads(panel));
}
