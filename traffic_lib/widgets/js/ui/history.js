// A space-time diagram of the latest steps: a line for each car, with time running down.

import { siteAxis } from "./plot.js";

/**
 * @typedef {import("./panel.js").Colour} Colour
 * @typedef {{from: number, to: number, colour: Colour, isHeavy?: boolean}} Move
 */

export const HISTORY_ROWS = 30;

/** The moves of the latest step, between sites. The car at the index `marked` is heavy.
 * @param {import("../model/automaton.js").Traffic} traffic
 * @param {(i: number) => Colour} colourOf @returns {Move[]} */
export const movesOf = ({ cars, moved }, colourOf, marked = -1) =>
  [...cars.keys()]
    .filter((i) => cars[i])
    .map((i) => ({
      from: i + 1 - moved[i],
      to: i + 1,
      colour: colourOf(i),
      isHeavy: i === marked,
    }));

export class SpaceTime {
  /** @type {Move[][]} */
  rows = [];
  time = 0;

  clear() {
    [this.rows, this.time] = [[], 0];
  }

  /** @param {Move[]} moves */
  add(moves) {
    this.time++;
    if (this.rows.push(moves) > HISTORY_ROWS) this.rows.shift();
  }

  /** @param {import("./plot.js").Plot} plot */
  draw(plot, isRing = false, inset = 0) {
    const { length } = plot.panel.values;
    const start = this.time - this.rows.length;
    const range = [start + HISTORY_ROWS, start];
    plot.axes(siteAxis(length), { range, ticks: range, label: "← time" }, { inset });
    plot.clip();
    // One stroke for each kind of line is far quicker than one for each move.
    /** @type {Map<string, Path2D>} */
    const paths = new Map();
    this.rows.forEach((moves, row) => {
      for (const { from, to, colour, isHeavy } of moves) {
        const kind = `${colour} ${isHeavy ? 4 : 1.3}`;
        const path = paths.get(kind) ?? new Path2D();
        paths.set(kind, path);
        for (const lap of isRing && from < 1 ? [0, length] : [0]) {
          path.moveTo(plot.x(from + lap), plot.y(start + row));
          path.lineTo(plot.x(to + lap), plot.y(start + row + 1));
        }
      }
    });
    for (const [kind, path] of paths) {
      const [colour, lineWidth] = kind.split(" ");
      const strokeStyle = plot.panel.palette[/** @type {Colour} */ (colour)];
      Object.assign(plot.pen, { strokeStyle, lineWidth, lineCap: "round" }).stroke(
        path,
      );
    }
  }
}
