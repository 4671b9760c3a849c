// Controls. All are native elements, so they work by keyboard and by touch.

import { coexistenceAlpha } from "../model/phases.js";
import { append } from "./panel.js";
import { write } from "./text.js";

/**
 * @typedef {import("./panel.js").Panel} Panel
 * @typedef {object} Slider
 * @property {string} label
 * @property {number} min
 * @property {number} max
 * @property {number} step
 * @property {() => number[]} [range] in place of min and max, if they depend on the widget
 * @property {() => number} [notches] how many make 1, if that depends on the widget
 * @property {(near: number) => number} [catches] a value that takes the place of the nearest notch
 */

/** @type {Record<string, [label: string, min: number, max: number, step: number]>} */
const SLIDERS = {
  alpha: ["entry α", 0, 1, 0.005],
  beta: ["exit β", 0, 1, 0.005],
  v_max: ["speed limit", 1, 5, 1],
  length: ["length L", 6, 200, 1],
  density: ["density ρ", 0, 1, 0.01],
  noise: ["noise p", 0, 1, 0.01],
  pace: ["steps a second", 1, 60, 1],
  time: ["time t", 0, 300, 1],
  F: ["free factor F", -1, 4, 0.01],
};

/** @param {Panel} panel @param {Element} parent @param {string} name @param {Slider} spec */
function slider(panel, parent, name, { label, min, max, step, ...special }) {
  const { range = () => [min, max], notches, catches } = special;
  const row = append(parent, "label");
  write(append(row, "span"), label);
  const input = Object.assign(append(row, "input"), { type: "range", name });
  const shown = append(row, "span", "value");
  shown.ariaHidden = "true";
  input.oninput = () => {
    const value = input.valueAsNumber / (notches?.() ?? 1);
    const near = catches?.(value) ?? Infinity;
    const caught = Math.abs(value - near) <= step / 2 && near >= min && near <= max;
    panel.values[name] = caught ? near : value;
  };
  panel.watch([name, "alpha", "beta", "J", "v_max", "length"], () => {
    const [value, scale] = [panel.values[name], notches?.() ?? 1];
    [min, max] = range();
    Object.assign(input, { min, max: max * scale, step: notches ? 1 : step });
    input.valueAsNumber = value * scale;
    input.ariaValueText = shown.textContent = String(Number(value.toFixed(3)));
  });
}

/**
 * Sliders for the one or two parameters that the idea needs, and the rest under More.
 * @param {Panel} panel @param {string[]} front @param {string[]} tucked
 * @param {Record<string, Partial<Slider>>} changes to the usual sliders
 */
export function sliders(panel, front, tucked = [], changes = {}) {
  for (const name of [...front, ...tucked]) {
    const [label, min, max, step] = SLIDERS[name];
    const parent = front.includes(name) ? panel.sliders : panel.moreSliders;
    slider(panel, parent, name, { label, min, max, step, ...changes[name] });
  }
}

/** @param {Panel} panel @param {string} text @param {() => void} action @param {Element} parent */
export function button(panel, text, action, parent = panel.buttons) {
  const element = append(parent, "button", "", text);
  element.onclick = () => panel.act(action);
  return element;
}

/**
 * The buttons that a Try it names, in place of any earlier ones. Each has parameters to
 * set, or something to do.
 * @param {Panel} panel @param {Record<string, object | (() => void)>} scenes
 */
export function setUps(panel, scenes) {
  panel.setUps.replaceChildren();
  for (const [text, scene] of Object.entries(scenes)) {
    const action = () =>
      typeof scene === "function" ? scene() : Object.assign(panel.values, scene);
    button(panel, text, action, panel.setUps);
  }
}

/** The α of the coexistence line, at the widget's β and speed limit. @param {Panel} panel */
export const lineAlpha = ({ values }) =>
  Math.min(1, coexistenceAlpha(values.beta, values.v_max ?? 2));

/** Set-ups on either side of the coexistence line, and on it. @param {Panel} panel */
export function threeRoads(panel, names = ["Free flow", "On the line", "Jam"]) {
  const road = panel.values;
  const at = (/** @type {number} */ share) => () => {
    if (road.beta < 0.1 || road.beta > 0.8) road.beta = 0.5; // leave room on both sides
    const alpha = share * lineAlpha(panel);
    road.alpha = share === 1 ? alpha : Math.min(1, Math.round(200 * alpha) / 200);
  };
  return { [names[0]]: at(0.6), [names[1]]: at(1), [names[2]]: at(1.8) };
}
