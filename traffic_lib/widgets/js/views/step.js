// One step of the open road at a time, with the coins that decide it.

import { gapAhead, stepRoad, toCars, toText, trafficOf } from "../model/automaton.js";
import { setUps, sliders } from "../ui/controls.js";
import { drawEnds, drawRoad, editSites, frameSites, numberSites } from "../ui/lane.js";
import { Plot } from "../ui/plot.js";
import { raised, readout, rounded } from "../ui/text.js";

const [COINS, NOW, NEXT] = [38, 92, 176];

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  /** Coin i is for entering on site i, and coin 0 is for the exit. */
  let coins = [false, true, false, false, false, false];
  let revealed = true;

  function outcome() {
    const cars = toCars(road.configuration);
    const room = gapAhead(cars, -1, road.v_max);
    let entry = room;
    while (entry > 0 && !coins[entry]) entry--;
    const atExit = cars.includes(1, cars.length - road.v_max);
    return {
      room,
      entry,
      atExit,
      next: stepRoad(trafficOf(cars), road.v_max, entry, coins[0]),
    };
  }

  /** @param {Plot} plot @param {number} coin @param {number} site @param {boolean} needed */
  function drawCoin(plot, coin, site, needed) {
    const place = [site, COINS];
    plot.text([site, COINS - 26], coin ? "α" : "β");
    if (!needed) return plot.ring(place, "grey", 14, true);
    plot.circle(place, 14);
    plot.fill("ink", coins[coin] ? 0.22 : 0);
    plot.stroke("ink", 1.5);
    plot.text(place, coins[coin] ? "yes" : "no", { size: 12 });
    const name = coin ? `coin for site ${coin}` : "coin for the exit";
    plot.spot(name, place, [34, 34], () => (coins[coin] = !coins[coin]), coins[coin]);
  }

  /** @param {Plot} plot */
  function draw(plot) {
    const { length } = road.configuration;
    const { room, entry, atExit, next } = outcome();
    frameSites(plot, length, { right: 32, widest: 64 });
    const [start, exit] = [0.5 - 6 / plot.unit, length + 0.5 + 12 / plot.unit];
    for (let site = 1; site <= room; site++) drawCoin(plot, site, site, site >= entry);
    drawCoin(plot, 0, exit, atExit);
    drawRoad(plot, NOW, road.configuration);
    drawEnds(plot, NOW, revealed && next.leftFrom > 0, 22);
    editSites(plot, NOW);
    drawRoad(plot, NEXT, revealed ? toText(next.cars) : "");
    numberSites(plot, NEXT + 13);
    plot.text([start, NOW - 24], "now", { align: "right", colour: "grey" });
    plot.text([start, NEXT - 12], "next", { align: "right", colour: "grey" });
    if (!revealed)
      return plot.text(
        [(length + 1) / 2, (NOW + NEXT) / 2 - 12],
        "Where will each car go?",
      );
    const move = (/** @type {number} */ from, /** @type {number} */ to) =>
      plot.arrow([from, NOW + 6], [to, NEXT - 29], "ink");
    next.cars.forEach((car, i) => {
      if (car)
        move(i + 1 === entry ? start - 12 / plot.unit : i + 1 - next.moved[i], i + 1);
    });
    if (next.leftFrom) move(next.leftFrom, exit + 12 / plot.unit);
  }

  function describe() {
    if (!revealed) return "The coins have fallen. Press one to turn it over.";
    const { room, entry, atExit, next } = outcome();
    const failures = room - entry;
    const factors = [
      failures ? `(1−α)${failures > 1 ? raised(failures) : ""}` : "",
      entry ? "α" : "",
      atExit ? (next.leftFrom ? "β" : "(1−β)") : "",
    ].join("");
    const exit = atExit ? (next.leftFrom ? road.beta : 1 - road.beta) : 1;
    const chance = (1 - road.alpha) ** failures * (entry ? road.alpha : 1) * exit;
    return (
      (entry
        ? `A car enters on site ${entry}. `
        : room
          ? "No car enters. "
          : "The entrance is blocked. ") +
      (atExit
        ? `The leading car ${next.leftFrom ? "leaves" : "is held at the barrier"}. `
        : "No car can reach the exit. ") +
      (factors
        ? `This step has the probability ${factors} = ${rounded(chance)}.`
        : "This step is certain.")
    );
  }

  function toss() {
    if (revealed) road.configuration = toText(outcome().next.cars);
    coins = coins.map((_, coin) => Math.random() < (coin ? road.alpha : road.beta));
    revealed = false;
  }

  panel.root.ariaLabel = "One step of the open road";
  new Plot(panel, "The road now, its coins, and the road after the step", 198, draw);
  readout(panel, describe);
  sliders(panel, ["alpha", "beta"], ["v_max"]);
  const show = (/** @type {string} */ configuration) => () => {
    Object.assign(road, { configuration, v_max: 2 });
    revealed = true;
  };
  setUps(panel, {
    "Room at both ends": show("00011010"),
    "Nothing left to chance": show("10110100"),
    "Toss the next coins": toss,
    "Move the cars": () => (revealed = true),
  });
}
