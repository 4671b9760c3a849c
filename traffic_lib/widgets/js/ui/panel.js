// The frame that every widget lives in: its parameters, its parts, when it redraws.

/**
 * @typedef {object} Model The part of an ipywidgets model that we use.
 * @property {(name: string) => any} get
 * @property {(name: string, value: any) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 * @typedef {{ink: string, free: string, jam: string, wall: string}} Palette
 */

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
    this.model = model;
    this.onScreen = false;
    /** @type {(() => void)[]} */
    this.cleanUps = [];
    /** @type {(() => void)[]} */
    this.painters = [];
    /** Called when the widget comes on screen. */
    this.wake = () => {};
    this.frame = 0;
    /** @type {Palette} */
    this.palette = { ink: "", free: "", jam: "", wall: "" };
    /** The parameters, to read and to set by their Python names. @type {any} */
    this.values = new Proxy(model, {
      get: (_, name) => model.get(String(name)),
      set: (_, name, value) => {
        model.set(String(name), value);
        model.save_changes();
        return true;
      },
    });

    const theme = new MutationObserver(() => this.redraw());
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

  /** Run `action` now, and whenever one of these parameters changes.
   * @param {string[]} names @param {() => void} action */
  watch(names, action) {
    const listener = () => {
      action();
      this.redraw();
    };
    for (const name of names) {
      this.model.on(`change:${name}`, listener);
      this.cleanUps.push(() => this.model.off(`change:${name}`, listener));
    }
    listener();
  }

  /** Paint before the next frame, however often we are asked. */
  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.paint();
    });
  }

  paint() {
    // Light text means a dark theme, whichever program is showing us.
    const style = getComputedStyle(this.root);
    const [red, green, blue] = (style.color.match(/[\d.]+/g) ?? []).map(Number);
    this.root.classList.toggle("dark", red + green + blue > 400);
    const [free, jam, wall] = ["--free", "--jam", "--wall"].map((name) =>
      style.getPropertyValue(name),
    );
    this.palette = { ink: style.color, free, jam, wall };
    for (const painter of this.painters) painter();
  }

  close() {
    this.onScreen = false;
    cancelAnimationFrame(this.frame);
    for (const cleanUp of this.cleanUps) cleanUp();
  }
}
