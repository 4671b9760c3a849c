// The buttons that run a simulation. It plays only while it is on screen.

import { button } from "./controls.js";

export class Player {
  /**
   * @param {import("./panel.js").Panel} panel @param {() => void} step
   * @param {boolean} atOnce whether it starts by itself, for readers who allow motion
   */
  constructor(panel, step, atOnce = true) {
    this.panel = panel;
    this.step = step;
    this.playing = false;
    /** How far the picture is through the latest step, from 0 to 1. */
    this.progress = 1;
    this.frame = 0;
    this.lastTick = 0;
    this.toggle = button(panel, "", () => this.play(!this.playing));
    this.toggle.className = "play";
    const once = () => {
      step();
      this.play(false);
    };
    button(panel, "Step", once);
    panel.wake = () => {
      this.lastTick = performance.now();
      this.frame ||= requestAnimationFrame((now) => this.tick(now));
    };
    this.play(atOnce && !matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  /** @param {boolean} on */
  play(on) {
    [this.playing, this.progress] = [on, 1];
    this.toggle.textContent = on ? "Pause" : "Play";
    this.panel.wake();
  }

  /** @param {number} now */
  tick(now) {
    const { panel } = this;
    this.frame = 0;
    if (!this.playing || !panel.onScreen) return;
    panel.catchUp();
    const seconds = Math.max(0, Math.min(now - this.lastTick, 100)) / 1000;
    this.progress += seconds * panel.values.pace;
    while (this.progress > 1) {
      this.progress--;
      this.step();
    }
    this.lastTick = now;
    panel.paint();
    this.frame ||= requestAnimationFrame((next) => this.tick(next));
  }
}
