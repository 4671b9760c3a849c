import { randomWallStep, SHUT_ROAD, solveRoad } from "../model/wall.js";
import { player, readout, sliders } from "../ui/controls.js";
import { bySite, legend, Plot, siteAxis } from "../ui/plot.js";

const TRACK_STEPS = 300;

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let exact = solveRoad(road);
  let [state, counted, visits] = [0, 0, new Float64Array()];
  /** The wall's latest positions, newest last. @type {number[]} */
  let track = [];
  const position = () => Math.floor(state / (road.v_max + 1)) + 1;

  function restartCount() {
    [exact, counted, visits] = [solveRoad(road), 0, new Float64Array(road.length + 1)];
  }
  function reset() {
    state = Math.floor(road.length / 2) * (road.v_max + 1);
    track = [position()];
    restartCount();
  }
  function step() {
    state = randomWallStep(road, state);
    if (track.push(position()) > TRACK_STEPS) track.shift();
    visits[position() - 1]++;
    counted++;
  }

  panel.root.ariaLabel = "The wall's random walk";
  sliders(panel, ["alpha", "beta", "v_max", "length", "pace"]);
  player(panel, step, reset);
  legend(panel, { "free flow": "free", wall: "wall", jam: "jam" });
  new Plot(panel, "The wall's track, with the present at the bottom", 220, (plot) => {
    const [end, last] = [road.length + 1, track.length - 1];
    plot.axes(siteAxis(end, "wall position y"), {
      range: [TRACK_STEPS, 0],
      label: "← time",
    });
    const path = track.map((y, time) => [y, time]);
    plot.area([[0.5, 0], ...path, [0.5, last]], panel.palette.free);
    plot.area([[end + 0.5, 0], ...path, [end + 0.5, last]], panel.palette.jam);
    plot.line(path, panel.palette.wall);
    plot.dot(path[last], panel.palette.wall);
  });
  legend(panel, { "exact law": "wall", "share of visits": "ink" });
  new Plot(
    panel,
    "How often the wall has been on each site, and its exact law",
    160,
    (plot) => {
      const top = Number((1.5 * Math.max(...(exact?.wall ?? [0.6]))).toPrecision(1));
      plot.axes(siteAxis(road.length + 1, "wall position y"), {
        range: [0, Math.min(top, 1) * 1.05],
        label: "probability",
        ticks: [0, Math.min(top, 1)],
      });
      plot.clip();
      plot.pen.globalAlpha = 0.45;
      for (const [y, share] of bySite(visits.map((count) => count / (counted || 1)))) {
        plot.cell([y, share / 2], panel.palette.ink, 0.8, share);
      }
      plot.pen.globalAlpha = 1;
      if (exact) plot.line(bySite(exact.wall), panel.palette.wall, 3);
    },
  );
  const describe = () =>
    exact
      ? `After ${counted} steps the wall is at y = ${position()}` +
        (position() > road.length ? ", so there is no jam." : ".")
      : SHUT_ROAD;
  readout(panel, describe, false);

  panel.watch(["length", "v_max"], reset);
  panel.watch(["alpha", "beta"], restartCount);
}
