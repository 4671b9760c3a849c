// Controls. All are native elements, so they work by keyboard and by touch.

import { append } from "./panel.js";

/** @typedef {import("./panel.js").Panel} Panel */

/** @type {Record<string, [label: string, min: number, max: number, step: number]>} */
const SLIDERS = {
  alpha: ["entry α", 0, 1, 0.005],
  beta: ["exit β", 0, 1, 0.005],
  v_max: ["speed limit", 1, 5, 1],
  length: ["length L", 6, 200, 1],
  density: ["density ρ", 0, 1, 0.01],
  noise: ["noise p", 0, 1, 0.01],
  window: ["window at site", 1, 1, 1],
  pace: ["steps a second", 1, 60, 1],
};

/**
 * Add a slider for each parameter, and return their inputs.
 * @param {Panel} panel @param {string[]} names
 * @param {Record<string, number>} tops any maximum that differs from the usual one
 */
export function sliders(panel, names, tops = {}) {
  const group = append(panel.root, "div", "sliders");
  return names.map((name) => {
    const [text, min, max, step] = SLIDERS[name];
    const label = append(group, "label");
    append(label, "span", "", text);
    const input = append(label, "input");
    Object.assign(input, { type: "range", name, min, max: tops[name] ?? max, step });
    const shown = append(label, "span", "value");
    shown.ariaHidden = "true";
    input.oninput = () => {
      panel.values[name] = input.valueAsNumber;
    };
    panel.watch([name], () => {
      input.value = panel.values[name];
      shown.textContent = String(Number(panel.values[name].toFixed(3)));
    });
    return input;
  });
}

/** @param {Element} parent @param {string} text @param {() => void} action */
export function button(parent, text, action) {
  return Object.assign(append(parent, "button", "", text), { onclick: action });
}

/**
 * @param {Panel} panel @param {Element} parent @param {string} name
 * @param {Record<string, string>} options the text for each value
 */
export function choice(panel, parent, name, options) {
  const select = append(append(parent, "label", "", `${name} `), "select");
  for (const [value, text] of Object.entries(options))
    select.add(new Option(text, value));
  select.onchange = () => {
    panel.values[name] = select.value;
  };
  panel.watch([name], () => {
    select.value = panel.values[name];
  });
}

/** A line of results. @param {Panel} panel @param {() => string} describe */
export function readout(panel, describe, announce = true) {
  const line = append(panel.root, "p", "readout");
  if (announce) line.ariaLive = "polite";
  panel.painters.push(() => {
    const text = describe();
    if (line.textContent !== text) line.textContent = text;
  });
}

/**
 * A row of sites that toggle the configuration.
 * @param {Panel} panel @param {(i: number) => string} classOf
 */
export function siteButtons(panel, classOf) {
  const row = append(panel.root, "div", "sites");
  const toggle = (/** @type {number} */ i) => {
    const text = panel.values.configuration;
    panel.values.configuration = text.slice(0, i) + (1 - text[i]) + text.slice(i + 1);
  };
  panel.painters.push(() => {
    const text = panel.values.configuration;
    // The buttons are kept, not rebuilt, so that the keyboard's focus stays put.
    while (row.children.length > text.length) row.lastChild?.remove();
    for (let i = row.children.length; i < text.length; i++) {
      button(row, String(i + 1), () => toggle(i)).ariaLabel = `car on site ${i + 1}`;
    }
    [...row.children].forEach((site, i) => {
      site.ariaPressed = String(text[i] === "1");
      site.className = classOf(i);
    });
  });
}

/**
 * Buttons that run a simulation. It plays only while it is on screen.
 * @param {Panel} panel @param {() => void} step @param {() => void} reset
 */
export function player(panel, step, reset) {
  const row = append(panel.root, "div", "buttons");
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  /** `progress` says how far the picture is through the latest step. */
  const clock = { row, progress: 1 };
  let [playing, frame, then] = [false, 0, 0];

  const tick = (/** @type {number} */ now) => {
    frame = 0;
    if (!playing || !panel.onScreen) return;
    clock.progress +=
      (Math.max(0, Math.min(now - then, 100)) / 1000) * panel.values.pace;
    for (; clock.progress > 1; clock.progress--) step();
    then = now;
    panel.paint();
    frame = requestAnimationFrame(tick);
  };
  panel.wake = () => {
    then = performance.now();
    if (!frame) frame = requestAnimationFrame(tick);
  };
  const play = (/** @type {boolean} */ on) => {
    [playing, clock.progress] = [on, 1];
    toggle.textContent = on ? "Pause" : "Play";
    panel.wake();
    panel.redraw();
  };
  const toggle = button(row, "", () => play(!playing));
  button(row, "Step", () => {
    step();
    play(false);
  });
  button(row, "Skip 10,000 steps", () => {
    for (let n = 0; n < 10000; n++) step();
    panel.redraw();
  });
  button(row, "Reset", () => {
    reset();
    panel.redraw();
  });
  play(!calm);
  return clock;
}
