// The frame that every widget lives in: its parameters, its parts, when it redraws.

import { channelsOf } from "./pixels.js";

/**
 * @typedef {object} Model The part of an ipywidgets model that we use.
 * @property {(name: string) => any} get
 * @property {(name: string, value: any) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 * @typedef {"ink" | "grey" | "free" | "jam" | "wall" | "forbidden"} Colour
 */

/** @type {Colour[]} */
const COLOURS = ["ink", "grey", "free", "jam", "wall", "forbidden"];

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element | ShadowRoot} parent @param {Tag} tag
 */
export function append(parent, tag, className = "", text = "") {
  const element = parent.appendChild(document.createElement(tag));
  if (className) element.className = className;
  element.textContent = text;
  return element;
}

export class Panel {
  /** @param {HTMLElement} host @param {Model} model @param {string} css */
  constructor(host, model, css) {
    const shadow = host.shadowRoot ?? host.attachShadow({ mode: "open" });
    shadow.replaceChildren();
    append(shadow, "style", "", css);
    host.dataset.lmSuppressShortcuts = "true"; // JupyterLab leaves our keys alone
    this.root = append(shadow, "div", "panel");
    this.root.role = "group";
    this.setUps = append(this.root, "div", "set-ups");
    Object.assign(this.setUps, { role: "group", ariaLabel: "Set up" });
    this.stage = append(this.root, "div", "stage");
    this.sliders = append(this.root, "div", "sliders");
    this.buttons = append(this.root, "div", "buttons");
    const unfold = append(this.buttons, "button", "unfold", "More");
    this.more = append(this.root, "div", "more");
    this.moreSliders = append(this.more, "div", "sliders");
    unfold.onclick = () => {
      this.more.hidden = !this.more.hidden;
      unfold.ariaExpanded = `${!this.more.hidden}`;
    };
    unfold.click();
    // A page may restyle these parts.
    for (const part of [this.root, this.setUps, this.stage])
      part.part.add(part.className);
    this.model = model;
    this.onScreen = false;
    /** @type {(() => void)[]} */
    this.cleanUps = [];
    /** @type {(() => void)[]} */
    this.painters = [];
    /** These read the layout before anything changes it, which is free.
     * @type {(() => void)[]} */
    this.measurers = [];
    /** @type {{action: () => void, due: boolean}[]} */
    this.watchers = [];
    /** Called when the widget comes on screen. */
    this.wake = () => {};
    this.isStale = false;
    this.palette = /** @type {Record<Colour, string>} */ ({});
    /** The parameters, to read and to set by their Python names. @type {any} */
    this.values = new Proxy(model, {
      get: (_, name) => model.get(String(name)),
      set: (_, name, value) => {
        model.set(String(name), value);
        model.save_changes();
        return true;
      },
    });

    // A page that is printed turns light, and the printer waits for no frame.
    const theme = new MutationObserver(() => this.paint());
    theme.observe(document.documentElement, { attributes: true });
    theme.observe(document.body, { attributes: true });
    const size = new ResizeObserver(() => this.redraw());
    size.observe(this.root);
    const view = new IntersectionObserver((entries) => {
      this.onScreen = entries[entries.length - 1].isIntersecting;
      this.wake();
    });
    view.observe(this.root);
    for (const observer of [theme, size, view]) {
      this.cleanUps.push(() => observer.disconnect());
    }
  }

  /** The road's parameters as plain numbers, which are quicker to read in a long loop. */
  get road() {
    const { alpha, beta, v_max, length } = this.values;
    return { alpha, beta, v_max, length };
  }

  /** Run `action` at the start, and once a frame if any of these parameters changed.
   * @param {string[]} names @param {() => void} action */
  watch(names, action) {
    const watcher = { action, due: true };
    this.watchers.push(watcher);
    const listener = () => {
      watcher.due = true;
      this.redraw();
    };
    for (const name of names) {
      this.model.on(`change:${name}`, listener);
      this.cleanUps.push(() => this.model.off(`change:${name}`, listener));
    }
    listener();
  }

  /** Run the watchers that are due, in the order in which they were added. */
  catchUp() {
    for (const watcher of this.watchers) {
      if (!watcher.due) continue;
      watcher.due = false;
      watcher.action();
    }
  }

  /** Do what the reader has asked, on an up-to-date widget. @param {() => void} action */
  act(action) {
    this.catchUp();
    action();
    this.redraw();
  }

  /** Paint before the next frame, however often we are asked. */
  redraw() {
    if (this.isStale) return;
    this.isStale = true;
    // A player may have painted by then.
    requestAnimationFrame(() => this.isStale && this.paint());
  }

  paint() {
    // Light text means a dark theme, whichever program is showing us.
    const style = getComputedStyle(this.root);
    const [red, green, blue] = channelsOf(style.color);
    this.root.classList.toggle("dark", red + green + blue > 400);
    for (const name of COLOURS) {
      this.palette[name] = style.getPropertyValue(`--${name}`) || style.color;
    }
    for (const measure of this.measurers) measure();
    this.isStale = false; // unless a watcher sets a parameter
    this.catchUp();
    for (const painter of this.painters) painter();
  }

  close() {
    this.onScreen = this.isStale = false;
    for (const cleanUp of this.cleanUps) cleanUp();
  }
}
