// The exclusion process: its three phases, its exact profile, and a live road.

import { emptyTraffic } from "../model/automaton.js";
import { exclusionPhase, solveExclusion, tryHop } from "../model/exclusion.js";
import { setUps, sliders } from "../ui/controls.js";
import { liveRoad } from "../ui/live-road.js";
import { append } from "../ui/panel.js";
import { Player } from "../ui/player.js";
import { bySite, graphOf, Plot, shareAxis, siteAxis } from "../ui/plot.js";
import { Tally } from "../ui/tally.js";
import { legend, readout } from "../ui/text.js";

const PHASES = /** @type {const} */ ({
  low: ["Low density", "free"],
  high: ["High density", "jam"],
  maximal: ["Maximal current", "forbidden"],
  coexistence: ["Coexistence", "wall"],
});
// A step of the picture is a quarter of a unit of time. A faster twin is measured.
const [STEP_TIME, TWIN_TIME] = [0.25, 100];

/** @param {Plot} plot */
function drawSquare(plot) {
  const { alpha, beta } = plot.panel.values;
  plot.axes(shareAxis("entry rate α"), shareAxis("exit rate β"), { right: 8 });
  plot.area(
    [
      [0, 0],
      [0.5, 0.5],
      [0.5, 1],
      [0, 1],
    ],
    "free",
  );
  plot.area(
    [
      [0, 0],
      [0.5, 0.5],
      [1, 0.5],
      [1, 0],
    ],
    "jam",
  );
  plot.block([0.5, 0.5], [1, 1], "forbidden", 0.18);
  plot.segment([0, 0], [0.5, 0.5], "wall", 3);
  const isWide = plot.width > 300;
  plot.text([0.25, 0.92], isWide ? "low density" : "low");
  plot.text([0.75, 0.92], isWide ? "maximal current" : "maximal");
  plot.text([0.75, 0.08], isWide ? "high density" : "high");
  plot.text([alpha, beta], "✚", { size: 20 });
}

/** The extremal current principle. @param {Plot} plot */
function drawPrinciple(plot) {
  const { values } = plot.panel;
  const [rhoIn, rhoOut] = [values.alpha, 1 - values.beta];
  const j = (/** @type {number} */ rho) => rho * (1 - rho);
  const phase = exclusionPhase(values);
  plot.axes(
    shareAxis("density ρ"),
    {
      range: [0, 0.34],
      label: "current j",
      ticks: [0, 0.25],
    },
    { right: 8 },
  );
  plot.line(graphOf(j), "grey", 1);
  plot.line(graphOf(j, [rhoIn, rhoOut]), "ink", 3);
  for (const [rho, name, colour, height] of /** @type {const} */ ([
    [rhoIn, "entrance", "free", 0.06],
    [rhoOut, "exit", "jam", 0.02],
  ])) {
    plot.segment([rho, 0], [rho, j(rho)], colour, 1, true);
    plot.text([rho, height], ` ${name} `, {
      colour,
      align: rho < 0.5 ? "left" : "right",
    });
  }
  const bulk = {
    low: [rhoIn],
    high: [rhoOut],
    coexistence: [rhoIn, rhoOut],
    maximal: [0.5],
  }[phase];
  for (const rho of bulk) plot.dot([rho, j(rho)], PHASES[phase][1], 7);
  plot.text([0.5, 0.305], rhoIn < rhoOut ? "a shock: least j" : "a fan: most j");
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let exact = solveExclusion(road);
  let [now, twin] = [emptyTraffic(0), new Uint8Array()];
  const tally = new Tally((counts) => {
    run(twin, 1);
    for (let i = 0; i < twin.length; i++) counts[i] += twin[i];
  });

  /** @param {Uint8Array} cars @param {number} time */
  function run(cars, time) {
    const rates = panel.road;
    for (let n = 0; n < time * (cars.length + 1); n++) tryHop(cars, rates);
  }
  function step() {
    // Cars keep their order, so each can be followed back from the exit.
    const places = () => [...now.cars.keys()].filter((i) => now.cars[i]).reverse();
    const before = places();
    now.leftFrom = 0;
    for (let n = 0; n < STEP_TIME * (road.length + 1); n++) {
      const last = now.cars[road.length - 1];
      tryHop(now.cars, road);
      if (last > now.cars[road.length - 1]) now.leftFrom = (before.shift() ?? 0) + 1;
    }
    places().forEach((i, n) => {
      now.moved[i] = i - (before[n] ?? -1);
    });
    tally.run(TWIN_TIME);
  }

  /** @param {Plot} plot */
  function drawProfile(plot) {
    plot.axes({ range: siteAxis(road.length).range }, shareAxis("density"));
    plot.bars(tally.means, "grey", 0.4);
    plot.line(bySite(exact.density), "ink", 2.5);
  }

  panel.root.ariaLabel = "The exclusion process";
  liveRoad(
    panel,
    "Particles hopping to the right, each at its own random times",
    () => ({
      traffic: now,
      progress: player.progress,
      colourOf: () => "ink",
    }),
  );
  new Plot(panel, "The exact and the measured profile", 84, drawProfile);
  legend(panel.stage, { "measured in a long run": "grey", exact: "line" });
  const columns = append(panel.stage, "div", "columns pair");
  const description = "The phase diagram. Drag the point, or use the sliders";
  new Plot(panel, description, 180, drawSquare, columns).onDrag((x, y) => {
    const [alpha, beta] = [x, y].map(
      (rate) => Math.max(1, Math.round(200 * rate)) / 200,
    );
    Object.assign(road, {
      alpha: beta < 0.5 && Math.abs(alpha - beta) < 0.012 ? beta : alpha,
      beta,
    });
  });
  new Plot(
    panel,
    "The densities that the ends ask for, on the fundamental diagram",
    180,
    drawPrinciple,
    columns,
  );
  readout(panel, () => {
    const rho = Math.min(0.5, road.alpha, road.beta); // or, at high density, 1 − ρ
    return (
      `${PHASES[exclusionPhase(road)][0]}. A long road has j = ${(rho * (1 - rho)).toFixed(3)}, ` +
      `and these ${road.length} sites have ${exact.current.toFixed(3)}.`
    );
  });
  sliders(panel, [], ["alpha", "beta", "length", "pace"], {
    alpha: { min: 0.005 },
    beta: { min: 0.005 },
    length: { max: 100 },
  });
  setUps(panel, {
    "Low density": { alpha: 0.2, beta: 0.7 },
    "On the line": { alpha: 0.2, beta: 0.2 },
    "High density": { alpha: 0.7, beta: 0.2 },
    "Maximal current": { alpha: 0.8, beta: 0.8 },
  });
  const player = new Player(panel, step);

  panel.watch(["length"], () => {
    [now, twin] = [emptyTraffic(road.length), new Uint8Array(road.length)];
    run(now.cars, 300);
  });
  panel.watch(["alpha", "beta", "length"], () => {
    exact = solveExclusion(road);
    tally.restart(road.length, 40000);
    if (!player.playing) now.cars.set(twin); // a still picture should suit the rates too
  });
}
