// What a car on one site says about every other site.

import { bothOccupied } from "../model/covariance.js";
import { SHUT_ROAD, solveRoad } from "../model/wall.js";
import { lineAlpha, setUps, sliders, threeRoads } from "../ui/controls.js";
import { drawSites, frameSites, numberSites, parkCar } from "../ui/lane.js";
import { bySite, Plot, shareAxis, siteAxis } from "../ui/plot.js";
import { legend, readout } from "../ui/text.js";

const GROUND = 34;

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let exact = solveRoad(road);
  let [given, covariance] = [[0], [0]];
  const site = () => Math.min(road.site, road.length);
  const choose = (/** @type {number} */ x) => {
    road.site = Math.max(1, Math.min(road.length, Math.round(x)));
  };

  /** @param {Plot} plot */
  function drawGiven(plot) {
    frameSites(plot, road.length);
    drawSites(plot, GROUND);
    numberSites(plot, GROUND + 11);
    given.forEach((chance, i) => {
      plot.faded(chance, () => parkCar(plot, i + 1, GROUND, "ink"));
    });
    for (let k = 1; k <= road.length; k++) {
      plot.spot(
        `site ${k}`,
        [k, GROUND - 12],
        [plot.unit, 40],
        () => choose(k),
        k === site(),
      );
    }
  }

  /** @param {Plot} plot */
  function drawProfiles(plot) {
    plot.axes({ range: siteAxis(road.length).range }, shareAxis("density"));
    plot.bars(given, "grey", 0.45);
    if (exact) plot.line(bySite(exact.density), "ink", 2.5);
  }

  /** @param {Plot} plot */
  function drawCovariance(plot) {
    const others = covariance.map((x, i) => (i + 1 === site() ? 0 : x));
    const top = [0.05, 0.1].find((x) => others.every((y) => Math.abs(y) <= x)) ?? 0.25;
    plot.axes(siteAxis(road.length, "site k"), {
      range: [-top, top],
      label: "covariance",
      ticks: [-top, 0, top],
    });
    plot.level(0, "grey");
    plot.bars(others, "ink", 0.8);
    plot.text([site(), 0.2 * top], "i");
  }

  function describe() {
    if (!exact) return SHUT_ROAD;
    if (!given.length) return "No car ever enters.";
    const felt = [...covariance.keys()].filter((i) => Math.abs(covariance[i]) > 0.002);
    return felt.length
      ? `A car on site i = ${site()} is felt from site ${felt[0] + 1} to site ${felt[felt.length - 1] + 1}, in a covariance above 0.002.`
      : `Site i = ${site()} has no covariance above 0.002.`;
  }

  panel.root.ariaLabel = "One site's covariance with the rest";
  new Plot(
    panel,
    "The chosen car, and the others as dark as they are likely",
    52,
    drawGiven,
  );
  new Plot(
    panel,
    "The profile, with and without that knowledge",
    100,
    drawProfiles,
  ).onDrag(choose, "pan-y");
  legend(panel.stage, { "given a car on site i": "grey", "knowing nothing": "line" });
  new Plot(panel, "The covariance with each other site", 140, drawCovariance).onDrag(
    choose,
    "pan-y",
  );
  readout(panel, describe);
  sliders(panel, ["alpha", "beta"], ["v_max", "length"], {
    alpha: { catches: () => lineAlpha(panel) },
    length: { max: 100 },
  });
  setUps(panel, threeRoads(panel));

  panel.watch(["alpha", "beta", "v_max", "length", "site"], () => {
    exact = solveRoad(road);
    given = covariance = [];
    if (!exact || !road.alpha) return;
    const { density } = exact;
    const both = bothOccupied(panel.road, exact, site());
    given = both.map((x) => x / density[site() - 1]);
    covariance = both.map((x, k) => x - density[site() - 1] * density[k]);
  });
}
