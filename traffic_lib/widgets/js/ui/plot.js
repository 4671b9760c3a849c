// A canvas with axes, and the few marks that the widgets draw on it.

import { append } from "./panel.js";
import { Spots } from "./spots.js";
import { piecesOf } from "./text.js";

/**
 * @typedef {import("./panel.js").Panel} Panel
 * @typedef {import("./panel.js").Colour} Colour
 * @typedef {{range: number[], label?: string, ticks?: number[]}} Axis
 */

/** The margins beside a plot, in pixels. A road above it keeps them too. */
export const [LEFT, RIGHT] = [48, 20];
const DASHES = [4, 4];

/** @param {string} label @returns {Axis} */
export const shareAxis = (label) => ({ range: [0, 1], label, ticks: [0, 0.5, 1] });

/** @param {number} length @returns {Axis} */
export const siteAxis = (length, label = "site") => ({
  range: [0.5, length + 0.5],
  label,
  ticks: [1, Math.round(length / 2), length],
});

/** Pair each value with its site, counting from 1. @param {ArrayLike<number>} values */
export const bySite = (values) => Array.from(values, (value, i) => [i + 1, value]);

/** Points (x, f(x)) along a range.
 * @param {(x: number) => number} f @param {number[]} range */
export const graphOf = (f, [low, high] = [0, 1], pieces = 120) =>
  Array.from({ length: pieces + 1 }, (_, n) => low + ((high - low) * n) / pieces).map(
    (x) => [x, f(x)],
  );

export class Plot {
  /**
   * @param {Panel} panel @param {string} description for readers who cannot see it
   * @param {number | ((width: number) => number)} height in pixels
   * @param {(plot: Plot) => void} paint
   * @param {Element} parent
   */
  constructor(panel, description, height, paint, parent = panel.stage) {
    const holder = append(parent, "div", "plot");
    this.panel = panel;
    this.canvas = append(holder, "canvas");
    Object.assign(this.canvas, { role: "img", ariaLabel: description });
    this.spots = new Spots(holder);
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.width = this.height = 0;
    this.box = { left: 0, top: 0, width: 1, height: 1 };
    this.ranges = { x: [0, 1], y: [0, 1] };
    let width = 0;
    panel.measurers.push(() => {
      width = holder.clientWidth;
    });
    panel.painters.push(() => {
      if (width <= 100) return;
      this.clear(width, typeof height === "number" ? height : height(width));
      this.spots.renew(() => paint(this));
    });
  }

  /** Start afresh, with pixels as coordinates. @param {number} width @param {number} height */
  clear(width, height) {
    const { canvas, pen } = this;
    const [across, down] = [width, height].map((x) => Math.round(x * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) {
      Object.assign(canvas, { width: across, height: down });
    }
    if (this.height !== height) canvas.style.height = `${height}px`;
    Object.assign(this, { width, height });
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { textBaseline: "middle", lineJoin: "round" });
    this.frame([0, width], [height, 0]);
  }

  /** Lay these ranges over the canvas, the second from bottom to top.
   * @param {number[]} x @param {number[]} y */
  frame(x, y, { left = 0, right = 0, top = 0, bottom = 0 } = {}) {
    this.box = {
      left,
      top,
      width: this.width - left - right,
      height: this.height - top - bottom,
    };
    this.ranges = { x, y };
  }

  /** @param {Axis} across @param {Axis} up */
  axes(across, up, { right = RIGHT, inset = 0 } = {}) {
    const [left, top] = [LEFT + inset, 7 + inset];
    const bottom = inset + (across.label ? 36 : across.ticks ? 20 : 7);
    this.frame(across.range, up.range, {
      left,
      right: inset ? top + 6 : right,
      top,
      bottom,
    });
    const { pen, box } = this;
    pen.beginPath();
    pen.rect(left, top, box.width, box.height);
    this.faded(0.3, () => this.stroke("ink", 1));
    for (const x of across.ticks ?? [])
      this.write(this.x(x), top + box.height + 12, `${x}`.replace("-", "−"));
    for (const y of up.ticks ?? []) this.tick(y);
    this.write(left + box.width / 2, this.height - inset - 8, across.label ?? "");
    pen.save();
    pen.rotate(-Math.PI / 2);
    this.write(-top - box.height / 2, inset + 7, up.label ?? "");
    pen.restore();
  }

  /** Write a value beside the upright axis, if the axis reaches that far.
   * @param {number} y */
  tick(y, value = y) {
    const [low, high] = this.ranges.y;
    if ((y - low) * (y - high) > 0) return;
    const text = `${value}`.replace("-", "−");
    this.write(this.box.left - 4, this.y(y), text, { align: "right", size: 12 });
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

  /** The pixels in one unit across, such as a site. */
  get unit() {
    return this.x(1) - this.x(0);
  }

  /** Keep later marks inside the axes. */
  clip() {
    this.pen.beginPath();
    this.pen.rect(this.box.left, this.box.top, this.box.width, this.box.height);
    this.pen.clip();
  }

  /** @param {number} opacity @param {() => void} draw */
  faded(opacity, draw) {
    const before = this.pen.globalAlpha;
    this.pen.globalAlpha *= opacity;
    draw();
    this.pen.globalAlpha = before;
  }

  /** @param {number[][]} points */
  trace(points) {
    this.pen.beginPath();
    for (const [x, y] of points) this.pen.lineTo(this.x(x), this.y(y));
  }

  /** @param {Colour} colour @param {number[]} dashes the lengths on and off */
  stroke(colour, width = 2, dashes = []) {
    Object.assign(this.pen, {
      strokeStyle: this.panel.palette[colour],
      lineWidth: width,
    });
    this.pen.setLineDash(dashes);
    this.pen.stroke();
  }

  /** @param {Colour} colour */
  fill(colour, opacity = 1) {
    this.pen.fillStyle = this.panel.palette[colour];
    this.faded(opacity, () => this.pen.fill());
  }

  /** @param {number[][]} points @param {Colour} colour */
  line(points, colour, width = 2, dashed = false) {
    this.trace(points);
    this.stroke(colour, width, dashed ? DASHES : []);
  }

  /** @param {number[]} from @param {number[]} to @param {Colour} colour */
  segment(from, to, colour, width = 2, dashed = false) {
    this.line([from, to], colour, width, dashed);
  }

  /** A line right across the plot. @param {number} y @param {Colour} colour */
  level(y, colour, width = 1, dashed = false) {
    this.segment([this.ranges.x[0], y], [this.ranges.x[1], y], colour, width, dashed);
  }

  /** A line from bottom to top. @param {number} x @param {Colour} colour */
  upright(x, colour, width = 1, dashed = false) {
    this.segment([x, this.ranges.y[0]], [x, this.ranges.y[1]], colour, width, dashed);
  }

  /** @param {number[]} from @param {number[]} to @param {Colour} colour */
  arrow(from, to, colour, width = 1.5) {
    const [x, y] = [this.x(to[0]), this.y(to[1])];
    const angle = Math.atan2(y - this.y(from[1]), x - this.x(from[0]));
    const head = 6 + 1.3 * width;
    const back = (/** @type {number} */ by, turn = 0) =>
      this.pen.lineTo(x - by * Math.cos(angle + turn), y - by * Math.sin(angle + turn));
    this.trace([from]);
    back(0.85 * head);
    this.stroke(colour, width);
    this.trace([to]);
    for (const turn of [-0.45, 0.45]) back(head, turn);
    this.fill(colour);
  }

  /** @param {number[][]} corners @param {Colour} colour */
  area(corners, colour, opacity = 0.18) {
    this.trace(corners);
    this.fill(colour, opacity);
  }

  /** A rectangle with these opposite corners.
   * @param {number[]} from @param {number[]} to @param {Colour} colour */
  block([x, y], [u, v], colour, opacity = 1) {
    this.blocks([[x, y, u, v]], colour, opacity);
  }

  /** Many rectangles, each as x and y of one corner and then of the other.
   * @param {number[][]} rectangles @param {Colour} colour */
  blocks(rectangles, colour, opacity = 1) {
    this.pen.fillStyle = this.panel.palette[colour];
    this.faded(opacity, () => {
      for (const [x, y, u, v] of rectangles)
        this.pen.fillRect(
          this.x(x),
          this.y(y),
          this.x(u) - this.x(x),
          this.y(v) - this.y(y),
        );
    });
  }

  /** A bar for each site. @param {ArrayLike<number>} heights @param {Colour} colour */
  bars(heights, colour, opacity = 1) {
    const rectangles = bySite(heights).map(([x, y]) => [x - 0.4, 0, x + 0.4, y]);
    this.blocks(rectangles, colour, opacity);
  }

  /** @param {number[]} point @param {number} radius */
  circle([x, y], radius) {
    this.pen.beginPath();
    this.pen.arc(this.x(x), this.y(y), radius, 0, 2 * Math.PI);
  }

  /** Rub out a disc, to write in. @param {number[]} point @param {number} radius */
  clearing(point, radius) {
    this.circle(point, radius);
    this.pen.globalCompositeOperation = "destination-out";
    this.fill("ink");
    this.pen.globalCompositeOperation = "source-over";
  }

  /** @param {number[]} point @param {Colour} colour */
  dot(point, colour, radius = 5) {
    this.circle(point, radius);
    this.fill(colour);
  }

  /** @param {number[]} point @param {Colour} colour */
  ring(point, colour, radius = 5, dashed = false) {
    this.circle(point, radius);
    this.stroke(colour, 1.5, dashed ? DASHES : []);
  }

  /** @typedef {{colour?: Colour, align?: "left" | "center" | "right", size?: number}} Style */

  /** Text at a pixel. @param {number} x @param {number} y @param {string} text @param {Style} style */
  write(x, y, text, { colour = "ink", align = "center", size = 13 } = {}) {
    const { pen } = this;
    // Few fonts put a bar over β properly, so we draw one that opens the text.
    const barred = text[1] === "\u0304";
    if (barred) text = text[0] + text.slice(2);
    const fonts = [size, 0.8 * size].map((px) => `${px}px system-ui, sans-serif`);
    const pieces = piecesOf(text).map((piece, n) => {
      pen.font = fonts[n % 2];
      return { piece, width: pen.measureText(piece).width };
    });
    const whole = pieces.reduce((sum, { width }) => sum + width, 0);
    x -= { left: 0, center: whole / 2, right: whole }[align];
    pen.fillStyle = this.panel.palette[colour];
    if (barred)
      pen.fillRect(x + 1, y - (text[0] === "β" ? 0.68 : 0.48) * size, 0.5 * size, 1.2);
    pieces.forEach(({ piece, width }, n) => {
      pen.font = fonts[n % 2];
      pen.fillText(piece, x, y + (n % 2) * 0.3 * size);
      x += width;
    });
  }

  /** @param {number[]} point @param {string} text @param {Style} style */
  text([x, y], text, style = {}) {
    this.write(this.x(x), this.y(y), text, style);
  }

  /** Make a thing in the picture a button.
   * @param {string} name @param {number[]} centre @param {number[]} size in pixels
   * @param {() => void} action @param {boolean} [pressed] */
  spot(name, [x, y], size, action, pressed) {
    const box = [this.x(x), this.y(y), ...size];
    this.spots.wanted.set(name, { box, action: () => this.panel.act(action), pressed });
  }

  /** Follow a drag, in the axes' units. A slider must do the same for the keyboard.
   * @param {(x: number, y: number) => void} move @param {string} scrolls where a finger still may */
  onDrag(move, scrolls = "none") {
    const { canvas } = this;
    const within = (/** @type {number[]} */ [low, high], /** @type {number} */ share) =>
      low + (high - low) * Math.min(1, Math.max(0, share));
    const drag = (/** @type {PointerEvent} */ event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      const { box, ranges } = this;
      move(
        within(ranges.x, (event.offsetX - box.left) / box.width),
        within(ranges.y, 1 - (event.offsetY - box.top) / box.height),
      );
    };
    Object.assign(canvas.style, { cursor: "crosshair", touchAction: scrolls });
    canvas.onpointermove = drag;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      drag(event);
    };
  }
}
