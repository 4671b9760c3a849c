// A canvas with axes, and the few marks that the widgets draw on it.

import { append } from "./panel.js";

/**
 * @typedef {import("./panel.js").Panel} Panel
 * @typedef {{range: [number, number], label?: string, ticks?: number[]}} Axis
 */

export const SHARE_TICKS = [0, 0.5, 1];

/** @param {number} length @returns {Axis} */
export const siteAxis = (length, label = "site") => ({
  range: [0.5, length + 0.5],
  label,
  ticks: [1, Math.round(length / 2), length],
});

export class Plot {
  /**
   * @param {Panel} panel @param {string} description for readers who cannot see it
   * @param {number} height in pixels @param {(plot: Plot) => void} paint
   * @param {Element} parent
   */
  constructor(panel, description, height, paint, parent = panel.root) {
    this.panel = panel;
    this.canvas = append(parent, "canvas");
    Object.assign(this.canvas, { role: "img", ariaLabel: description });
    this.canvas.style.height = `${height}px`;
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.box = { left: 0, top: 0, width: 1, height: 1 };
    this.ranges = { x: [0, 1], y: [0, 1] };
    panel.painters.push(() => {
      const scale = devicePixelRatio;
      const width = Math.round(this.canvas.clientWidth * scale);
      if (
        this.canvas.width !== width ||
        this.canvas.height !== Math.round(height * scale)
      ) {
        Object.assign(this.canvas, { width, height: Math.round(height * scale) });
      }
      this.pen.reset();
      this.pen.scale(scale, scale);
      this.pen.font = "13px system-ui, sans-serif";
      this.pen.textBaseline = "middle";
      paint(this);
    });
  }

  /** Set the ranges, the second from bottom to top, and draw whichever has a label.
   * @param {Axis} across @param {Axis} up */
  axes(across, up) {
    const { pen, canvas } = this;
    const { ink } = this.panel.palette;
    const [left, top] = [46, across.label ? 8 : 2];
    const width = canvas.clientWidth - left - 14;
    const height = canvas.clientHeight - top - (across.label ? 38 : 2);
    this.box = { left, top, width, height };
    this.ranges = { x: across.range, y: up.range };
    Object.assign(pen, { fillStyle: ink, strokeStyle: ink, textAlign: "center" });
    pen.globalAlpha = 0.3;
    pen.strokeRect(left, top, width, height);
    pen.globalAlpha = 1;
    for (const x of across.ticks ?? [])
      pen.fillText(`${x}`, this.x(x), top + height + 12);
    pen.fillText(across.label ?? "", left + width / 2, top + height + 29);
    pen.save();
    pen.rotate(-Math.PI / 2);
    pen.fillText(up.label ?? "", -top - height / 2, 8);
    pen.restore();
    pen.textAlign = "right";
    for (const y of up.ticks ?? []) pen.fillText(`${y}`, left - 5, this.y(y));
  }

  /** @param {number} value */
  x(value) {
    const [low, high] = this.ranges.x;
    return this.box.left + (this.box.width * (value - low)) / (high - low);
  }

  /** @param {number} value */
  y(value) {
    const [low, high] = this.ranges.y;
    return this.box.top + (this.box.height * (high - value)) / (high - low);
  }

  /** Keep later marks inside the axes. */
  clip() {
    this.pen.beginPath();
    this.pen.rect(this.box.left, this.box.top, this.box.width, this.box.height);
    this.pen.clip();
  }

  /** @param {number[][]} points */
  trace(points) {
    this.pen.beginPath();
    for (const [x, y] of points) this.pen.lineTo(this.x(x), this.y(y));
  }

  /** @param {number[][]} points @param {string} colour */
  line(points, colour, width = 2) {
    this.trace(points);
    Object.assign(this.pen, {
      strokeStyle: colour,
      lineWidth: width,
      lineJoin: "bevel",
    });
    this.pen.stroke();
  }

  /** @param {number[][]} corners @param {string} colour */
  area(corners, colour, opacity = 0.2) {
    this.trace(corners);
    Object.assign(this.pen, { fillStyle: colour, globalAlpha: opacity });
    this.pen.fill();
    this.pen.globalAlpha = 1;
  }

  /** A rectangle about a centre. @param {number[]} centre @param {string} colour */
  cell([x, y], colour, width = 1, height = 1) {
    const [left, top] = [this.x(x - width / 2), this.y(y + height / 2)];
    this.pen.fillStyle = colour;
    this.pen.fillRect(
      left,
      top,
      this.x(x + width / 2) - left,
      this.y(y - height / 2) - top,
    );
  }

  /** @param {number[]} point @param {string} colour */
  dot([x, y], colour, radius = 5) {
    this.pen.beginPath();
    this.pen.arc(this.x(x), this.y(y), radius, 0, 2 * Math.PI);
    this.pen.fillStyle = colour;
    this.pen.fill();
  }

  /** @param {number[]} point @param {string} text @param {string} colour
   * @param {CanvasTextAlign} align */
  text([x, y], text, colour, align = "left") {
    Object.assign(this.pen, { fillStyle: colour, textAlign: align });
    this.pen.fillText(text, this.x(x), this.y(y));
  }
}

/** Pair each value with its site, counting from 1. @param {ArrayLike<number>} values */
export const bySite = (values) => Array.from(values, (value, i) => [i + 1, value]);

/** Points (x, f(x)) for x from 0 to 1. @param {(x: number) => number} f */
export const graphOf = (f) =>
  Array.from({ length: 121 }, (_, n) => [n / 120, f(n / 120)]);

/** A key to the colours. @param {Panel} panel @param {Record<string, string>} entries */
export function legend(panel, entries) {
  const line = append(panel.root, "p", "legend");
  for (const [text, colour] of Object.entries(entries))
    append(line, "span", colour, text);
}
