// A point to drag over the phase diagram, and the exact profile there.

import {
  bulkDensities,
  coexistenceAlpha,
  correlationLength,
  phaseOf,
} from "../model/phases.js";
import { SHUT_ROAD, solveRoad } from "../model/wall.js";
import { lineAlpha, setUps, sliders, threeRoads } from "../ui/controls.js";
import { append } from "../ui/panel.js";
import { bySite, graphOf, Plot, shareAxis, siteAxis } from "../ui/plot.js";
import { readout } from "../ui/text.js";

const PHASES = /** @type {const} */ ({
  free: ["Free flow", "free"],
  jammed: ["Jam", "jam"],
  coexistence: ["Coexistence", "wall"],
});

/** @param {Plot} plot */
function drawSquare(plot) {
  const { alpha, beta, v_max } = plot.panel.values;
  plot.axes(shareAxis("entry α"), shareAxis("exit β"));
  const line = graphOf((b) => coexistenceAlpha(b, v_max)).map(([b, a]) => [a, b]);
  plot.area([...line, [0, 1]], "free");
  plot.area([...line, [1, 0]], "jam");
  plot.line(line, "wall", 3);
  plot.text([0.04, 0.93], "free flow", { align: "left" });
  plot.text([0.96, 0.07], "jam", { align: "right" });
  plot.dot([alpha, beta], "ink", 7);
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let exact = solveRoad(road);

  /** @param {Plot} plot */
  function drawProfile(plot) {
    plot.axes(siteAxis(road.length), shareAxis("density"), { right: 24 });
    const { free, jam } = bulkDensities(road);
    plot.level(free, "free", 1, true);
    plot.level(jam, "jam", 1, true);
    plot.write(plot.width - 20, plot.y(free) + 3, "ρ_F", {
      colour: "free",
      align: "left",
    });
    plot.write(plot.width - 20, Math.min(plot.y(jam), plot.y(free) - 12), "ρ_J", {
      colour: "jam",
      align: "left",
    });
    if (exact) plot.line(bySite(exact.density), PHASES[phaseOf(road)][1], 3);
  }

  panel.root.ariaLabel = "Phase diagram with the exact profile";
  const columns = append(panel.stage, "div", "columns");
  const description = "The phase diagram. Drag the point, or use the sliders";
  new Plot(panel, description, 230, drawSquare, columns).onDrag((x, y) => {
    road.beta = Math.round(200 * y) / 200;
    road.alpha =
      Math.abs(x - lineAlpha(panel)) < 0.008
        ? lineAlpha(panel)
        : Math.round(200 * x) / 200;
  });
  new Plot(panel, "The exact density profile", 230, drawProfile, columns);
  readout(panel, () => {
    if (!exact) return SHUT_ROAD;
    const xi = correlationLength(road);
    return (
      `${PHASES[phaseOf(road)][0]}. Current j = ${exact.current.toFixed(4)}. ` +
      `Correlation length ξ = ${xi === Infinity ? "∞" : xi.toFixed(2)}.`
    );
  });
  // A widget that opens away from the usual speed limit is there to show the speed limit.
  const [front, tucked] = road.v_max === 2 ? ["length", "v_max"] : ["v_max", "length"];
  sliders(panel, [front], ["alpha", "beta", tucked], {
    alpha: { catches: () => lineAlpha(panel) },
    length: { max: 1000 },
  });
  setUps(panel, threeRoads(panel));
  panel.watch(["alpha", "beta", "v_max", "length"], () => {
    exact = solveRoad(road);
  });
}
