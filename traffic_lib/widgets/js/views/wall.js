// The wall, drawn on its cars, over the places where it spends its time.

import { heldCar, randomStreams, stepWalled } from "../model/streams.js";
import { SHUT_ROAD, solveRoad } from "../model/wall.js";
import { lineAlpha, setUps, sliders, threeRoads } from "../ui/controls.js";
import { liveRoad } from "../ui/live-road.js";
import { Player } from "../ui/player.js";
import { bySite, Plot, siteAxis } from "../ui/plot.js";
import { Tally } from "../ui/tally.js";
import { legend, readout } from "../ui/text.js";

const TWIN_STEPS = 1000;

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let [exact, rates] = [solveRoad(road), panel.road];
  let [now, twin] = [0, 0].map(() => randomStreams(road, 0, 1));
  let wasAt = 1;
  // The cars move early in a step, and then stand long enough for the reader to search.
  const glide = () => Math.min(1, 3 * player.progress);
  const tally = new Tally((visits) => {
    twin = stepWalled(rates, twin);
    visits[twin.y - 1]++;
  });

  /** @param {Plot} plot @param {number} ground @param {number} height */
  function drawWall(plot, ground, height) {
    const { z, y } = now;
    const roof = ground - height;
    plot.block([0.5, ground], [z + 0.5, roof], "free", 0.12);
    plot.block([y - 0.5, ground], [road.length + 0.5, roof], "jam", 0.12);
    const first = Math.max(1, y - road.v_max);
    if (first <= z) {
      plot.pen.beginPath();
      plot.pen.rect(plot.x(first - 0.5), roof, (z + 1 - first) * plot.unit, height);
      plot.stroke("free", 2.5);
    }
    const x = wasAt + (y - wasAt) * glide() - 0.5;
    plot.segment([x, 0], [x, ground + 3], "wall", 5);
    const label = (/** @type {number} */ site) => [site, roof / 2];
    if (z) plot.text(label(z), "z", { colour: "free", size: 16 });
    plot.text(label(y), "y", { colour: "wall", size: 16 });
  }

  /** @param {Plot} plot */
  function drawVisits(plot) {
    const most = Math.max(...(exact?.wall ?? [1]), ...tally.means);
    const top = [0.02, 0.05, 0.1, 0.2, 0.5].find((x) => x > most) ?? 1;
    plot.axes(
      siteAxis(
        road.length + 1,
        `the wall's position y; ${road.length + 1} means no jam`,
      ),
      {
        range: [0, top],
        label: "share of time",
        ticks: [0, top],
      },
    );
    plot.bars(tally.means, "wall", 0.4);
    if (exact) plot.line(bySite(exact.wall), "ink", 2.5);
  }

  function describe() {
    if (!exact) return SHUT_ROAD;
    const held = heldCar(now, road.v_max);
    const next =
      now.y > road.length
        ? `There is no jam${held ? `, but the car on site ${held} may be held up` : ""}`
        : held
          ? `The search finds a car on site ${held}, so the wall will step back`
          : "The search finds no car, so the wall will go with the car on y";
    return `(z, y) = (${now.z}, ${now.y}). ${next}.`;
  }

  panel.root.ariaLabel = "The wall between free flow and the jam";
  legend(panel.stage, {
    "free stream": "free",
    "sites to search": "free frame",
    wall: "wall line",
    jam: "jam",
  });
  /** @type {Parameters<typeof liveRoad>[2]} */
  const moment = () => ({
    traffic: now.traffic,
    progress: glide(),
    colourOf: (i) => (i + 1 < now.y ? "free" : "jam"),
    decorate: drawWall,
  });
  // One more site, beyond the exit, is for the wall of a road with no jam.
  liveRoad(panel, "The cars, with the wall between the two streams", moment, 1);
  readout(panel, describe, false);
  new Plot(panel, "How often the wall is on each site", 150, drawVisits);
  legend(panel.stage, { "measured in a long run": "wall", exact: "line" });
  sliders(panel, ["alpha", "beta"], ["v_max", "length", "pace"], {
    alpha: { catches: () => lineAlpha(panel) },
  });
  const player = new Player(panel, () => {
    [wasAt, now] = [now.y, stepWalled(road, now)];
    tally.run(TWIN_STEPS);
  });
  // At the pace of the picture, the wall would be long in getting to its new haunt.
  const scenes = Object.entries(threeRoads(panel)).map(([name, setRates]) => [
    name,
    () => {
      setRates();
      panel.catchUp();
      [wasAt, now] = [twin.y, randomStreams(road, twin.z, twin.y)];
    },
  ]);
  setUps(panel, {
    ...Object.fromEntries(scenes),
    "New cars": () => {
      now = randomStreams(road, now.z, now.y);
      player.play(false);
    },
  });

  panel.watch(["length", "v_max"], () => {
    const middle = Math.floor(road.length / 2);
    [now, twin] = [0, 0].map(() => randomStreams(road, middle, middle + 1));
  });
  panel.watch(["alpha", "beta", "v_max", "length"], () => {
    [exact, rates] = [solveRoad(road), panel.road];
    tally.restart(road.length + 1, 150000);
  });
}
