// An open road, with its measured profile settling on the exact one.

import {
  emptyTraffic,
  gapAhead,
  randomRoadStep,
  trafficOf,
} from "../model/automaton.js";
import { SHUT_ROAD, solveRoad } from "../model/wall.js";
import { lineAlpha, setUps, sliders, threeRoads } from "../ui/controls.js";
import { HISTORY_ROWS, movesOf, SpaceTime } from "../ui/history.js";
import { liveRoad } from "../ui/live-road.js";
import { Player } from "../ui/player.js";
import { bySite, Plot, shareAxis, siteAxis } from "../ui/plot.js";
import { Tally } from "../ui/tally.js";
import { counted, legend, readout } from "../ui/text.js";

const TWIN_STEPS = 200;

/** The jam starts at the first car that is too close to the next, or to the barrier.
 * @param {import("../model/automaton.js").Traffic} traffic @param {number} vMax */
function jamColours({ cars, moved }, vMax) {
  const isHeld = (/** @type {number} */ i) =>
    i === cars.length - 1 ? moved[i] < vMax : gapAhead(cars, i, vMax) < vMax;
  const start = cars.findIndex((car, i) => car === 1 && isHeld(i));
  return (/** @type {number} */ i) => (start >= 0 && i >= start ? "jam" : "free");
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let [exact, rates] = [solveRoad(road), panel.road];
  let [now, twin] = [emptyTraffic(0), emptyTraffic(0)];
  const history = new SpaceTime();
  // The last count is of the cars that leave.
  const tally = new Tally((counts) => {
    const { cars, leftFrom } = randomRoadStep(twin, rates);
    for (let i = 0; i < cars.length; i++) counts[i] += cars[i];
    if (leftFrom) counts[cars.length]++;
  });

  function drive() {
    randomRoadStep(now, road);
    history.add(movesOf(now, jamColours(now, road.v_max)));
  }
  function joinTwin() {
    now = trafficOf(twin.cars);
    for (let t = 0; t < HISTORY_ROWS; t++) drive();
    // If it comes soon, stop at a moment that has both free cars and jammed ones.
    const colours = () => new Set(history.rows.at(-1)?.map(({ colour }) => colour));
    for (let t = 0; t < HISTORY_ROWS && colours().size < 2; t++) drive();
  }

  /** @param {Plot} plot */
  function drawProfile(plot) {
    plot.axes({ range: siteAxis(road.length).range }, shareAxis("density"));
    plot.bars(tally.means.slice(0, -1), "grey", 0.4);
    if (exact) plot.line(bySite(exact.density), "ink", 2.5);
  }

  panel.root.ariaLabel = "A live open road";
  liveRoad(panel, "Cars driving from the entrance to the barrier", () => ({
    traffic: now,
    progress: player.progress,
    colourOf: jamColours(now, road.v_max),
  }));
  new Plot(panel, "How often each site holds a car", 72, drawProfile);
  legend(panel.stage, {
    "flowing freely": "free",
    "in the queue": "jam",
    "how often a site holds a car": "grey",
    "exact solution": "line",
  });
  sliders(panel, ["alpha", "beta"], ["v_max", "length", "pace"], {
    alpha: { catches: () => lineAlpha(panel) },
  });
  setUps(panel, threeRoads(panel, ["Light traffic", "In between", "Heavy traffic"]));
  const player = new Player(panel, () => {
    drive();
    tally.run(TWIN_STEPS);
  });
  const describe = () =>
    `Step ${history.time}. The bars come from ${counted(tally.steps, "step")} of a faster twin. ` +
    (exact
      ? `Its current is ${tally.means.at(-1)?.toFixed(3)} cars a step, and the exact one ${exact.current.toFixed(3)}.`
      : SHUT_ROAD);
  readout(panel, describe, false, panel.more);
  new Plot(panel, "The cars' tracks", 200, (plot) => history.draw(plot), panel.more);

  panel.watch(["length"], () => {
    twin = emptyTraffic(road.length);
    history.clear();
  });
  panel.watch(["alpha", "beta", "v_max", "length"], () => {
    [exact, rates] = [solveRoad(road), panel.road];
    tally.restart(road.length + 1, player.playing ? 4000 : 100000);
    // A still picture should suit the rates too.
    if (!player.playing || !history.time) joinTwin();
  });
}
