// Probability flowing over the graph of the shortest road.

import { allWords, rowTimes } from "../model/algebra.js";
import { limitOf, transitionMatrix } from "../model/chain.js";
import { setUps, sliders } from "../ui/controls.js";
import { drawCar } from "../ui/lane.js";
import { Player } from "../ui/player.js";
import { Plot } from "../ui/plot.js";
import { legend, readout, rounded } from "../ui/text.js";

/** Places from -1 to 1, chosen so that no arrow runs through a configuration.
 * @type {Record<string, number[]>} */
const PLACES = {
  ...{ "00": [-1, 0], 10: [0, -1], "01": [0, 1], 11: [1, 0] },
  ...{ "000": [-1, 0.4], "010": [-1, -0.4], 100: [-0.4, -1], "001": [-0.4, 1] },
  ...{ 101: [0.4, 1], "011": [1, 0.4], 110: [0.4, -1], 111: [1, -0.4] },
};

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let [time, words, side] = [0, [""], 0];
  let [law, before, limit, T] = [[1], [1], [1], [[1]]];

  function start(/** @type {number} */ index) {
    before = law = words.map((_, n) => Number(n === index));
    [time, limit] = [0, limitOf(law, T)];
  }
  function step() {
    [before, law] = [law, rowTimes(law, T)];
    time++;
  }

  /** @param {Plot} plot @param {number[]} from @param {number[]} to
   * @param {number} chance of this step @param {number} flow */
  function drawFlow(plot, [x, y], [u, v], chance, flow) {
    const distance = Math.hypot(u - x, v - y);
    const [dx, dy] = [(u - x) / distance, (v - y) / distance];
    const clear = 7 + side / Math.max(Math.abs(dx), Math.abs(dy)) / 2;
    // Each arrow keeps to its right, out of the way of the one that comes back.
    const along = (/** @type {number} */ share, aside = 7) => {
      const reach = clear + share * (distance - 2 * clear);
      return [x + reach * dx - aside * dy, y + reach * dy + aside * dx];
    };
    plot.faded(flow > 1e-4 ? 0.7 : 0.35, () =>
      plot.arrow(along(0), along(1), "ink", 1 + 9 * flow),
    );
    // The eight configurations of a faster road leave no room for labels.
    if (road.v_max === 1)
      plot.text(along(0.5, 14 + 16 * Math.abs(dy)), rounded(chance), { size: 12 });
    if (player.progress < 1)
      plot.dot(along(player.progress), "ink", 12 * Math.sqrt(flow));
  }

  /** @param {Plot} plot @param {number[]} centre @param {number} n @param {number} share */
  function drawCard(plot, [x, y], n, share) {
    // The card is a tank, which fills with probability.
    const [left, right] = [x - side / 2, x + side / 2];
    const level = (/** @type {number} */ chance) => y + side * (0.5 - chance);
    plot.block([left, level(0)], [right, level(1)], "ink", 0.07);
    plot.block([left, level(0)], [right, level(share)], "grey", 0.4);
    for (const edge of [left - 5, right - 5])
      plot.segment([edge, level(limit[n])], [edge + 10, level(limit[n])], "ink", 3);
    const [cell, ground] = [(side - 16) / words[n].length, level(0.72)];
    [...words[n]].forEach((digit, i) => {
      const middle = left + 8 + (i + 0.5) * cell;
      plot.segment(
        [middle - 0.45 * cell, ground],
        [middle + 0.45 * cell, ground],
        "grey",
      );
      if (digit === "1") drawCar(plot, middle, ground, 0.88 * cell, "ink");
    });
    plot.text([x, level(0.58)], `${words[n]}: ${share.toFixed(3)}`, { size: side / 6 });
    plot.spot(`start from ${words[n]}`, [x, y], [side, side], () => start(n));
  }

  /** @param {Plot} plot */
  function draw(plot) {
    const [x, y] = [plot.width / 2, plot.height / 2];
    const [across, down] = [Math.min(x - side / 2, 260) - 6, y - side / 2 - 2];
    const centres = words.map((word) => [
      x + across * PLACES[word][0],
      y + down * PLACES[word][1],
    ]);
    const moving = player.progress < 1;
    T.forEach((row, i) => {
      row.forEach((chance, k) => {
        if (chance && i !== k)
          drawFlow(
            plot,
            centres[i],
            centres[k],
            chance,
            (moving ? before : law)[i] * chance,
          );
      });
    });
    centres.forEach((centre, n) => {
      drawCard(plot, centre, n, moving ? before[n] : law[n]);
    });
  }

  function describe() {
    const shown = player.progress < 1 ? before : law;
    const off = Math.max(...shown.map((chance, n) => Math.abs(chance - limit[n])));
    return (
      `t = ${shown === law ? time : time - 1}. ` +
      (off < 5e-4
        ? "The distribution has stopped changing, to three decimals."
        : `The largest gap to a stationary level is ${off.toFixed(3)}.`)
    );
  }

  panel.root.ariaLabel = "Probability flowing between configurations";
  const description =
    "Each configuration with its probability, and arrows as thick as their flows";
  new Plot(panel, description, 300, draw);
  legend(panel.stage, { "probability now": "grey", "stationary level": "line" });
  readout(panel, describe, false);
  sliders(panel, ["alpha", "beta"], ["v_max", "pace"], { v_max: { max: 2 } });
  const player = new Player(panel, step, false);
  setUps(panel, {
    "Start empty": () => start(0),
    "Start full": () => start(words.length - 1),
    "α = β = 1": () => {
      Object.assign(road, { alpha: 1, beta: 1 });
      panel.catchUp();
      start(words.length / 2);
    },
  });

  panel.watch(["alpha", "beta", "v_max"], () => {
    words = allWords(road.v_max + 1);
    side = road.v_max === 1 ? 78 : 64;
    T = transitionMatrix(road.v_max + 1, road);
    if (law.length !== words.length) start(0);
    limit = limitOf(law, T);
  });
}
