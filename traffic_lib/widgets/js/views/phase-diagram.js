import { coexistenceAlpha, correlationLength, phaseOf } from "../model/phases.js";
import { SHUT_ROAD, solveRoad } from "../model/wall.js";
import { readout, sliders } from "../ui/controls.js";
import { append } from "../ui/panel.js";
import { bySite, graphOf, Plot, SHARE_TICKS, siteAxis } from "../ui/plot.js";

const PHASE_NAMES = { free: "Free flow", jammed: "Jam", coexistence: "Coexistence" };

/** @param {Plot} plot */
function drawSquare(plot) {
  const { alpha, beta, v_max } = plot.panel.values;
  const { ink, free, jam, wall } = plot.panel.palette;
  plot.axes(
    { range: [0, 1], label: "entry α", ticks: SHARE_TICKS },
    { range: [0, 1], label: "exit β", ticks: SHARE_TICKS },
  );
  const line = graphOf((b) => coexistenceAlpha(b, v_max)).map(([b, a]) => [a, b]);
  plot.area([...line, [0, 1]], free);
  plot.area([...line, [1, 0]], jam);
  plot.line(line, wall, 3);
  plot.text([0.04, 0.93], "free flow", ink);
  plot.text([0.96, 0.07], "jam", ink, "right");
  plot.dot([alpha, beta], ink, 7);
}

/** Move the point with the pointer, and let it catch on the line. @param {Plot} square */
function makeDraggable(square) {
  const { canvas, panel } = square;
  const snapped = (/** @type {number} */ share) =>
    Math.round(Math.min(1, Math.max(0, share)) * 200) / 200;
  const drag = (/** @type {PointerEvent} */ event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    const { left, top, width, height } = square.box;
    const alpha = snapped((event.offsetX - left) / width);
    const beta = snapped(1 - (event.offsetY - top) / height);
    const onLine = coexistenceAlpha(beta, panel.values.v_max);
    panel.values.beta = beta;
    panel.values.alpha = Math.abs(alpha - onLine) < 0.006 ? Math.min(onLine, 1) : alpha;
  };
  canvas.className = "draggable";
  canvas.onpointermove = drag;
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    drag(event);
  };
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  /** @type {ReturnType<typeof solveRoad>} */
  let exact = null;
  panel.painters.push(() => (exact = solveRoad(road))); // once a frame, however we drag

  panel.root.ariaLabel = "Phase diagram with the exact profile";
  sliders(panel, ["alpha", "beta", "v_max", "length"], { length: 1000 });
  const columns = append(panel.root, "div", "columns");
  const description = "The phase diagram. Drag the point, or use the sliders";
  makeDraggable(new Plot(panel, description, 280, drawSquare, columns));
  const drawProfile = (/** @type {Plot} */ plot) => {
    plot.axes(siteAxis(road.length), {
      range: [0, 1],
      label: "density",
      ticks: SHARE_TICKS,
    });
    const { free, jam, wall } = panel.palette;
    const colour = { free, jammed: jam, coexistence: wall }[phaseOf(road)];
    if (exact) plot.line(bySite(exact.density), colour, 2.5);
  };
  new Plot(panel, "The exact density profile", 280, drawProfile, columns);
  readout(panel, () => {
    if (!exact) return SHUT_ROAD;
    const xi = correlationLength(road);
    return (
      `${PHASE_NAMES[phaseOf(road)]}. Current j = ${exact.current.toFixed(4)}. ` +
      `Correlation length ξ = ${xi === Infinity ? "∞" : xi.toFixed(2)}.`
    );
  });
}
