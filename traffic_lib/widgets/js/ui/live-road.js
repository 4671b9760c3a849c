// An open road with moving cars.

import { drawEnds, frameSites, numberSites, parkCar } from "./lane.js";
import { LEFT, Plot, RIGHT } from "./plot.js";

/**
 * @typedef {import("./panel.js").Colour} Colour
 * @typedef {object} Moment
 * @property {import("../model/automaton.js").Traffic} traffic
 * @property {number} progress how far it is through its latest step, from 0 to 1
 * @property {(i: number) => Colour} colourOf
 * @property {(plot: Plot, ground: number, height: number) => void} [decorate]
 */

/**
 * @param {import("./panel.js").Panel} panel @param {string} description
 * @param {() => Moment} moment @param {number} beyond sites of room after the exit
 */
export function liveRoad(panel, description, moment, beyond = 0) {
  // The first length sets the height, so that nothing moves under the length's slider.
  const sites = panel.values.length + beyond;
  const carHeight = (/** @type {number} */ width) =>
    Math.round(Math.max(26, Math.min(72, (0.66 * (width - LEFT - RIGHT)) / sites)));

  /** @param {Plot} plot */
  function draw(plot) {
    const { traffic, progress, colourOf, decorate } = moment();
    const { cars, moved, leftFrom } = traffic;
    const [ground, height] = [plot.height - 20, carHeight(plot.width)];
    const room = (beyond * (plot.width - LEFT - RIGHT)) / (cars.length + beyond);
    frameSites(plot, cars.length, { right: RIGHT + room });
    const half = 0.5 - Math.min(0.12, 1 / plot.unit);
    const slabs = Array.from(cars, (_, i) => [
      i + 1 - half,
      ground,
      i + 1 + half,
      ground + 18,
    ]);
    plot.blocks(slabs, "ink", 0.13);
    numberSites(plot, ground + 10);
    drawEnds(plot, ground, leftFrom > 0, height);
    plot.write(LEFT - 18, ground + 12, "α");
    plot.write(plot.x(cars.length + 0.5) + 9, ground + 12, "β");
    decorate?.(plot, ground, height);
    const drive = (/** @type {number} */ place, /** @type {number} */ i) => {
      const offRoad = Math.max(0, 1 - place, (place - cars.length) / 2);
      plot.faded(Math.max(0, 1 - offRoad), () =>
        parkCar(plot, place, ground, colourOf(i), height),
      );
    };
    cars.forEach((car, i) => {
      if (car) drive(i + 1 - moved[i] * (1 - progress), i);
    });
    const speed = panel.values.v_max ?? 1;
    if (leftFrom && progress < 1) drive(leftFrom + speed * progress, cars.length - 1);
  }

  new Plot(
    panel,
    description,
    (width) => Math.round(1.6 * carHeight(width)) + 24,
    draw,
  );
}
