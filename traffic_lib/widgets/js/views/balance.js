// The bulk relations with numbers for F and J: the ratios that they allow, and what
// the master equations of three roads say to each.

import { total } from "../model/algebra.js";
import { successors } from "../model/automaton.js";
import { predecessors, threeParts } from "../model/eden.js";
import { bulkMiss, routeWeights, withNumbers } from "../model/matrices.js";
import { wallRoots } from "../model/modes.js";
import { setUps, sliders } from "../ui/controls.js";
import { drawRoad, editSites, frameSites, partColours } from "../ui/lane.js";
import { graphOf, Plot } from "../ui/plot.js";
import { readout, rounded } from "../ui/text.js";

/** For each speed, two roads to go with the reader's. */
const ROADS = [
  { "a longer middle part": "0010101011", "the wall at the exit": "0100100100" },
  { "a jam that starts 101": "00001001011", "the wall at the exit": "01000100000" },
];
const ROAD_ROW = 50;
const MISS_TICKS = [-1, -0.1, 0, 0.1, 1];

/** A scale that is linear near zero and logarithmic beyond. @param {number} miss */
const stretched = (miss) => Math.asinh(miss / 0.02);

/** @param {Plot} plot @param {number} ground @param {number} share of the weight that flows in */
function drawVerdict(plot, ground, share) {
  const [x, align] = /** @type {const} */ ([
    plot.box.left + plot.box.width + 12,
    "left",
  ]);
  if (!Number.isFinite(share))
    return plot.write(x, ground - 10, "no weight", { align });
  const [verdict, colour] = /** @type {[string, "wall" | "forbidden"]} */ (
    Math.abs(share - 1) < 1e-9 ? ["✓ balances", "wall"] : ["✗ fails", "forbidden"]
  );
  plot.write(x, ground - 22, verdict, { align, colour, size: 16 });
  plot.write(x, ground - 4, `inflow = ${rounded(share)} W`, { align });
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  /** From the smallest to the largest. */
  let allowed = [{ name: "1", r: 1 }];
  const ratio = () => road.F / road.J;
  const choose = (/** @type {number} */ r) => (road.F = r * road.J);
  const nearest = (/** @type {number} */ x) =>
    allowed.reduce((a, b) => (Math.abs(a.r - x) <= Math.abs(b.r - x) ? a : b));
  function ratioRange() {
    const [low, high] = [allowed[0].r, allowed[allowed.length - 1].r];
    return road.v_max === 1
      ? [low / 2, Math.ceil(high + 0.2)]
      : [-1, Math.ceil(high + 0.2)];
  }

  /** What flows into a road, as a share of its weight. @param {string} text */
  function inflowShare(text) {
    const numbers = withNumbers(panel.road, road.F, road.J);
    const W = (/** @type {string} */ word) => total(routeWeights(numbers, word));
    const inflows = predecessors(text, road.v_max)
      .filter((past) => threeParts(past, road.v_max))
      .map((past) => W(past) * (successors(past, road).get(text) ?? 0));
    return total(inflows) / W(text);
  }

  /** @param {Plot} plot */
  function drawRelation(plot) {
    const [range, rates] = [ratioRange(), panel.road];
    const step = range[1] < 3 ? 0.5 : Math.ceil(range[1] / 6);
    const ticks = [-1, 0, 1, 2, 3, 4, 5, 6].map((n) => n * step);
    plot.axes(
      {
        range,
        label: "ratio F/J",
        ticks: ticks.filter((x) => x >= range[0] && x <= range[1]),
      },
      { range: road.v_max === 1 ? [-3.4, 2.6] : [-6.5, 5], label: "left − right" },
    );
    for (const miss of MISS_TICKS) plot.tick(stretched(miss), miss);
    plot.clip();
    plot.level(0, "grey");
    const height = (/** @type {number} */ r) => stretched(bulkMiss(rates, r));
    plot.line(graphOf(height, range, 300), "ink");
    plot.upright(ratio(), "ink", 1, true);
    for (const { name, r } of allowed) {
      plot.dot([r, 0], "wall", 6);
      // Each name keeps to the side on which the curve is below it.
      const x = plot.x(r) - 16 * Math.sign(height(r + 1e-3));
      plot.write(x, plot.y(0) - 18, name, { colour: "wall", size: 17 });
    }
    plot.ring([ratio(), height(ratio())], "ink", 10);
  }

  /** @param {Plot} plot */
  function drawRoads(plot) {
    const roads = {
      "a road that you can change": road.configuration,
      ...ROADS[road.v_max - 1],
    };
    for (const [row, [name, text]] of Object.entries(roads).entries()) {
      const ground = ROAD_ROW * (row + 1) - 6;
      frameSites(plot, text.length, { left: 2, right: 132, widest: 44 });
      plot.text([0.5, ground - 34], name, { align: "left", colour: "grey" });
      drawRoad(plot, ground, text, partColours(text, road.v_max), 24);
      if (!row) editSites(plot, ground);
      drawVerdict(plot, ground, inflowShare(text));
    }
  }

  function describe() {
    const { name, r } = nearest(ratio());
    const value = name === "1" ? name : `${name} = ${rounded(r)}`;
    return Math.abs(r - ratio()) < 1e-9
      ? `The bulk allows F/J = ${value}.`
      : `The bulk does not allow F/J = ${rounded(ratio())}.`;
  }

  panel.root.ariaLabel = "The ratios that the bulk allows";
  panel.watch(["alpha", "beta", "v_max"], () => {
    const roots = wallRoots(panel.road)
      .map((root) => root.re)
      .sort((r, s) => r - s);
    const names = road.v_max === 1 ? ["β/α"] : ["r_3", "r_1", "r_2"];
    allowed = [{ name: "1", r: 1 }, ...roots.map((r, n) => ({ name: names[n], r }))];
    allowed.sort((a, b) => a.r - b.r);
  });
  new Plot(panel, "The bulk relation against F/J", 180, drawRelation).onDrag((x) => {
    const { r } = nearest(x);
    choose(Math.abs(r - x) < 0.025 * ratioRange()[1] ? r : Math.round(100 * x) / 100);
  }, "pan-y");
  const verdicts = "Three roads, and whether the inflow of each equals its weight";
  new Plot(panel, verdicts, 3 * ROAD_ROW, drawRoads);
  readout(panel, describe);
  const inside = { min: 0.2, max: 0.95 };
  sliders(panel, [], ["F", "alpha", "beta"], {
    F: {
      range: () => ratioRange().map((r) => Math.round(100 * r * road.J) / 100),
      catches: (F) => nearest(F / road.J).r * road.J,
    },
    alpha: inside,
    beta: inside,
  });
  setUps(panel, {
    "Next ratio": () =>
      choose((allowed.find(({ r }) => r > ratio() + 1e-9) ?? allowed[0]).r),
  });
}
