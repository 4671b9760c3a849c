// Two ways to show one widget: in a live notebook, and in a page with no kernel.

import { Panel } from "./panel.js";

/** @typedef {(panel: Panel) => void} View */

/** @param {View} view @param {string} css */
export function forNotebook(view, css) {
  return {
    /** @param {{model: import("./panel.js").Model, el: HTMLElement}} context */
    render({ model, el }) {
      const panel = new Panel(
        el.appendChild(document.createElement("div")),
        model,
        css,
      );
      view(panel);
      return () => panel.close();
    },
  };
}

/**
 * Define an element that reads its parameters from its data-state attribute.
 * @param {string} tag @param {View} view @param {string} css
 */
export function forPage(tag, view, css) {
  if (customElements.get(tag)) return;
  class Widget extends HTMLElement {
    connectedCallback() {
      const state = JSON.parse(this.dataset.state ?? "{}");
      const events = new EventTarget();
      /** @type {import("./panel.js").Model} */
      const model = {
        get: (name) => state[name],
        set(name, value) {
          if (state[name] === value) return;
          state[name] = value;
          events.dispatchEvent(new Event(`change:${name}`));
        },
        save_changes() {},
        on: (event, listener) => events.addEventListener(event, listener),
        off: (event, listener) => events.removeEventListener(event, listener),
      };
      this.panel = new Panel(this, model, css);
      view(this.panel);
    }

    disconnectedCallback() {
      this.panel?.close();
    }
  }
  customElements.define(tag, Widget);
}
