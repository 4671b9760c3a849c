import { emptyTraffic, randomRoadStep } from "../model/automaton.js";
import { SHUT_ROAD, solveRoad } from "../model/wall.js";
import { player, readout, sliders } from "../ui/controls.js";
import { bySite, legend, Plot, SHARE_TICKS, siteAxis } from "../ui/plot.js";
import { TrafficPicture } from "../ui/traffic.js";

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let exact = solveRoad(road);
  let [time, averaged, seen] = [0, 0, new Float64Array()];

  function restartAverage() {
    [exact, averaged, seen] = [solveRoad(road), 0, new Float64Array(road.length)];
  }
  function reset() {
    [time, picture.history] = [0, [emptyTraffic(road.length)]];
    restartAverage();
  }
  function step() {
    picture.add(randomRoadStep(picture.now.cars, road));
    picture.now.cars.forEach((car, i) => {
      seen[i] += car;
    });
    time++;
    averaged++;
  }

  panel.root.ariaLabel = "A live open road";
  sliders(panel, ["alpha", "beta", "v_max", "length", "pace"]);
  const clock = player(panel, step, reset);
  const picture = new TrafficPicture(panel, false, () => clock.progress);
  legend(panel, { "exact density": "wall", "running average": "ink" });
  new Plot(
    panel,
    "The running average of the density, and the exact profile",
    150,
    (plot) => {
      plot.axes(siteAxis(road.length), {
        range: [0, 1],
        label: "density",
        ticks: SHARE_TICKS,
      });
      if (exact) plot.line(bySite(exact.density), panel.palette.wall, 3);
      if (!averaged) return;
      for (const point of bySite(seen.map((count) => count / averaged))) {
        plot.dot(point, panel.palette.ink, 1.6);
      }
    },
  );
  const describe = () =>
    exact
      ? `Step ${time}, averaged over the last ${averaged}. ` +
        `The exact current is ${exact.current.toFixed(3)}.`
      : SHUT_ROAD;
  readout(panel, describe, false);

  panel.watch(["length"], reset);
  panel.watch(["alpha", "beta", "v_max"], restartAverage);
}
