// A road of sites that can be counted, with its cars, its entrance and its barrier.

import { findForbiddenWord, threeParts } from "../model/eden.js";
import { LEFT, RIGHT } from "./plot.js";

/**
 * @typedef {import("./plot.js").Plot} Plot
 * @typedef {import("./panel.js").Colour} Colour
 */

// A car from the side, 20 units long, facing right and standing on the origin.
const CAR = new Path2D(
  "M-10-2.6V-6.4Q-10-7.6-8.6-7.8L-6.6-11.4Q-6.2-12-5.4-12H1.6Q2.4-12 2.9-11.4L5.6-8" +
    "L9-7.2Q10-6.9 10-5.8V-2.6Z" +
    "M-6.6-7.9H-2.5V-10.7H-5.1Z M-1.3-7.9H3.8L1.6-10.7H-1.3Z" + // windows
    "M-8-2.6A2.6 2.6 0 1 1-8-2.59Z M3-2.6A2.6 2.6 0 1 1 3-2.59Z", // wheels
);

/** Draw a car that stands on a pixel.
 * @param {Plot} plot @param {number} x @param {number} y @param {number} length
 * @param {Colour} colour */
export function drawCar({ pen, panel }, x, y, length, colour) {
  pen.save();
  pen.translate(x, y);
  pen.fillStyle = panel.palette[colour];
  if (length < 8) pen.fillRect(-length / 2, -7, length, 7);
  else {
    pen.scale(length / 20, Math.max(length / 20, 0.6));
    pen.fill(CAR);
  }
  pen.restore();
}

/** Count sites across the plot, and pixels down it. A short road is centred.
 * @param {Plot} plot @param {number} length */
export function frameSites(
  plot,
  length,
  { left = LEFT, right = RIGHT, widest = Infinity } = {},
) {
  const spare = Math.max(0, plot.width - left - right - widest * length) / 2;
  plot.frame([0.5, length + 0.5], [plot.height, 0], {
    left: left + spare,
    right: right + spare,
  });
}

/** Draw empty sites, whose surface is at the height `ground`.
 * @param {Plot} plot @param {number} ground @param {(i: number) => Colour} colourOf */
export function drawSites(plot, ground, colourOf = () => "ink", height = 26) {
  const half = 0.5 - Math.min(0.12, 1 / plot.unit);
  const sites = Array.from({ length: plot.ranges.x[1] }, (_, i) => i + 1);
  const colours = sites.map((site) => colourOf(site - 1));
  for (const colour of new Set(colours)) {
    const own = sites.filter((site) => colours[site - 1] === colour);
    const strip = (/** @type {number} */ y) =>
      own.map((x) => [x - half, ground, x + half, y]);
    plot.blocks(strip(ground - height), colour, colour === "ink" ? 0.08 : 0.14);
    plot.blocks(strip(ground + 2), colour, 0.5);
  }
}

/** Frame the window of `width` sites that starts on a site.
 * @param {Plot} plot @param {number} ground @param {number} site @param {number} width
 * @param {Colour} colour */
export function drawWindowFrame(plot, ground, site, width, colour) {
  plot.pen.beginPath();
  plot.pen.rect(plot.x(site - 0.5), ground - 28, width * plot.unit, 32);
  plot.stroke(colour);
}

/** @param {Plot} plot @param {number} site @param {number} ground @param {Colour} colour */
export const parkCar = (plot, site, ground, colour, height = 26) =>
  drawCar(plot, plot.x(site), ground, Math.min(0.9 * plot.unit, 1.4 * height), colour);

/** Draw a configuration.
 * @param {Plot} plot @param {number} ground @param {string} text @param {Colour[]} colours */
export function drawRoad(plot, ground, text, colours = [], height = 26) {
  drawSites(plot, ground, (i) => colours[i] ?? "ink", height);
  [...text].forEach((digit, i) => {
    if (digit === "1") parkCar(plot, i + 1, ground, colours[i] ?? "ink", height);
  });
}

/** Number as many sites as there is room for. @param {Plot} plot @param {number} y */
export function numberSites(plot, y) {
  const every = [1, 5, 10, 50].find((n) => n * plot.unit >= 17) ?? 100;
  for (let site = every; site < plot.ranges.x[1]; site += every) {
    plot.faded(0.7, () => plot.text([site, y], `${site}`, { size: 11 }));
  }
}

/** Draw the way in, and the barrier at the exit. @param {Plot} plot @param {number} ground */
export function drawEnds(plot, ground, open = false, height = 26) {
  const [start, end] = plot.ranges.x;
  const px = 1 / plot.unit;
  const [level, post] = [ground - 0.35 * height, end + 6 * px];
  plot.arrow([start - 30 * px, level], [start - 4 * px, level], "ink", 2);
  // The barrier slides up its post, clear of the cars' roofs.
  const foot = open ? ground - height : ground;
  const bar = [foot, foot - (open ? 0.6 : 1.1) * height].map((y) => [post, y]);
  plot.segment(
    [post + 6 * px, ground + 2],
    [post + 6 * px, ground - 1.6 * height],
    "grey",
  );
  plot.faded(0.25, () => plot.line(bar, "ink", 7));
  plot.trace(bar);
  plot.stroke("ink", 7, [height / 6]);
}

/** Let a press on a site add or remove its car. @param {Plot} plot @param {number} ground */
export function editSites(plot, ground) {
  const { values } = plot.panel;
  [...values.configuration].forEach((digit, i) => {
    const toggle = () => {
      const text = values.configuration;
      values.configuration = text.slice(0, i) + (1 - text[i]) + text.slice(i + 1);
    };
    plot.spot(
      `car on site ${i + 1}`,
      [i + 1, ground - 14],
      [plot.unit, 40],
      toggle,
      digit === "1",
    );
  });
}

/** The colours of the three parts, or of what makes a road transient.
 * @param {string} text @param {number} vMax @returns {Colour[]} */
export function partColours(text, vMax) {
  const names = /** @type {Colour[]} */ (["free", "wall", "jam"]);
  const parts = threeParts(text, vMax);
  if (parts) return parts.flatMap((part, n) => Array.from(part, () => names[n]));
  /** @type {Colour[]} */
  const colours = Array(text.length).fill("ink");
  const word = findForbiddenWord(text, vMax);
  if (word) return colours.fill("forbidden", word.index, word.index + word[0].length);
  // What is left has a short gap to the left of a clear road.
  const order = new RegExp(`^(.*)(10{0,${vMax - 1}}1)(.*?)0{${vMax + 1}}`);
  const [all, before, shortGap] = order.exec(text) ?? ["", "", ""];
  colours.fill("jam", before.length, before.length + shortGap.length);
  return colours.fill("free", all.length - vMax - 1, all.length);
}
