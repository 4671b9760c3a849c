// Moving cars above their space-time diagram, for the road and the ring alike.

import { legend, Plot, siteAxis } from "./plot.js";

/** @typedef {import("../model/automaton.js").Traffic} Traffic */

const ROWS = 60;

export class TrafficPicture {
  /**
   * @param {import("./panel.js").Panel} panel @param {boolean} ring
   * @param {() => number} progress how far the latest step has got, from 0 to 1
   */
  constructor(panel, ring, progress) {
    /** The latest moments, newest last. @type {Traffic[]} */
    this.history = [];
    const colour = (/** @type {number} */ moved) =>
      moved >= panel.values.v_max ? panel.palette.free : panel.palette.jam;

    legend(panel, { "car at full speed": "free", "slower car": "jam" });
    new Plot(panel, "Cars driving from left to right", 30, (plot) => {
      const { cars, moved } = this.now;
      plot.axes({ range: [0.5, cars.length + 0.5] }, { range: [-1, 1] });
      plot.clip();
      cars.forEach((car, i) => {
        if (!car) return;
        const place = i + 1 - moved[i] * (1 - progress());
        for (const lap of ring ? [0, cars.length] : [0]) {
          plot.cell([place + lap, 0], colour(moved[i]), 0.8, 0.8);
        }
      });
    });
    new Plot(
      panel,
      "Space-time diagram, with the present at the bottom",
      220,
      (plot) => {
        const time = { range: /** @type {[number, number]} */ ([ROWS - 0.5, -0.5]) };
        plot.axes(siteAxis(this.now.cars.length), { ...time, label: "← time" });
        this.history.forEach(({ cars, moved }, row) => {
          cars.forEach((car, i) => {
            if (car) plot.cell([i + 1, row], colour(moved[i]));
          });
        });
      },
    );
  }

  get now() {
    return this.history[this.history.length - 1];
  }

  /** @param {Traffic} traffic */
  add(traffic) {
    if (this.history.push(traffic) > ROWS) this.history.shift();
  }
}
