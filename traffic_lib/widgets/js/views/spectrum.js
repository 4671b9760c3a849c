import { coexistenceAlpha, eigenvalues, phaseOf } from "../model/phases.js";
import { readout, sliders } from "../ui/controls.js";
import { graphOf, legend, Plot, SHARE_TICKS } from "../ui/plot.js";

const SUBSCRIPTS = "₁₂₃";
const LEADERS = {
  free: "λ₃ is the largest: free flow wins.",
  jammed: "μ₂ is the largest: the jam wins.",
  coexistence: "λ₃ = μ₂: this is the coexistence line.",
};

/** @param {string} letter @param {number[]} roots */
const listed = (letter, roots) =>
  roots
    .map((root, n) => `${letter}${SUBSCRIPTS[n]} = ${Number(root.toFixed(3))}`)
    .join(", ")
    .replaceAll("-", "−");

/** @param {Plot} plot */
function drawSpectrum(plot) {
  const { alpha, beta } = plot.panel.values;
  const { palette } = plot.panel;
  plot.axes(
    { range: [0, 1], label: "entry α", ticks: SHARE_TICKS },
    { range: [-1.1, 1.1], label: "eigenvalue", ticks: [-1, 0, 1] },
  );
  const upright = (/** @type {number} */ x) => [
    [x, -1.1],
    [x, 1.1],
  ];
  plot.line(upright(coexistenceAlpha(beta, 2)), palette.wall);
  plot.line(upright(alpha), palette.ink, 0.7);
  for (const family of /** @type {const} */ (["free", "jam"])) {
    eigenvalues(alpha, beta)[family].forEach((root, n) => {
      const curve = (/** @type {number} */ a) => eigenvalues(a, beta)[family][n];
      plot.line(graphOf(curve), palette[family]);
      plot.dot([alpha, root], palette[family]);
      // Each label has its own place along its curve, so that none collide.
      const x = (family === "free" ? [0.8, 0.94, 0.08] : [0.87, 0.8, 0.73])[n];
      const y =
        curve(x) + (root < 0 && (family === "free") === (n === 0) ? -0.09 : 0.08);
      const name = (family === "free" ? "λ" : "μ") + SUBSCRIPTS[n];
      plot.text([x, y], name, palette[family], "center");
    });
  }
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  panel.root.ariaLabel = "The eigenvalues of F and J";
  sliders(panel, ["alpha", "beta"]);
  legend(panel, { "λ, of F": "free", "μ, of J": "jam", "coexistence line": "wall" });
  new Plot(panel, "The six eigenvalues against alpha", 340, drawSpectrum);
  readout(panel, () => {
    const { alpha, beta } = panel.values;
    if (alpha === 0 && beta === 0)
      return "With α = β = 0 all six eigenvalues are zero.";
    const { free, jam } = eigenvalues(alpha, beta);
    const leader = LEADERS[phaseOf({ alpha, beta, v_max: 2 })];
    return `${listed("λ", free)}; ${listed("μ", jam)}. ${leader}`;
  });
}
