import { emptyTraffic, stepRing } from "../model/automaton.js";
import { choice, player, readout, sliders } from "../ui/controls.js";
import { legend, Plot, SHARE_TICKS } from "../ui/plot.js";
import { TrafficPicture } from "../ui/traffic.js";

const SITES = 100;
const AVERAGED_STEPS = 50;

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const ring = panel.values;
  let time = 0;
  /** The currents of the latest steps. @type {number[]} */
  let recent = [];
  /** The current last measured at each density, for these drivers. */
  const measured = new Map();
  const count = () => Math.round(ring.density * SITES);

  function reset() {
    const start = emptyTraffic(SITES);
    for (let i = 0, left = count(); i < SITES; i++) {
      start.cars[i] = Number(Math.random() * (SITES - i) < left);
      left -= start.cars[i];
    }
    start.moved.fill(ring.v_max);
    [time, recent, picture.history] = [0, [], [start]];
  }
  function step() {
    const dawdles = () => Math.random() < ring.noise;
    picture.add(stepRing(picture.now, ring.v_max, ring.drivers, dawdles));
    const distance = picture.now.moved.reduce((sum, moved) => sum + moved);
    if (recent.push(distance / SITES) > AVERAGED_STEPS) recent.shift();
    measured.set(count() / SITES, recent.reduce((sum, j) => sum + j) / recent.length);
    time++;
  }

  panel.root.ariaLabel = "A live ring road";
  sliders(panel, ["density", "v_max", "noise", "pace"]);
  const clock = player(panel, step, reset);
  choice(panel, clock.row, "drivers", {
    "fukui-ishibashi": "Fukui–Ishibashi",
    "nagel-schreckenberg": "Nagel–Schreckenberg",
  });
  const picture = new TrafficPicture(panel, true, () => clock.progress);
  legend(panel, { "free flow": "free", jam: "jam", measured: "ink" });
  new Plot(panel, "The measured current on the fundamental diagram", 190, (plot) => {
    plot.axes(
      { range: [0, 1], label: "density ρ", ticks: SHARE_TICKS },
      { range: [0, 1], label: "current j", ticks: SHARE_TICKS },
    );
    const peak = [1 / (ring.v_max + 1), ring.v_max / (ring.v_max + 1)];
    plot.line([[0, 0], peak], panel.palette.free);
    plot.line([peak, [1, 0]], panel.palette.jam);
    for (const point of measured) {
      plot.dot(point, panel.palette.ink, point[0] === count() / SITES ? 6 : 2.5);
    }
  });
  const describe = () =>
    `${count()} cars on ${SITES} sites, step ${time}. ` +
    (recent.length
      ? `Current over the last ${recent.length}: ${measured.get(count() / SITES).toFixed(3)}. `
      : "") +
    `Noise ${ring.noise.toFixed(2)}, ` +
    (ring.drivers === "fukui-ishibashi" ? "instant" : "gradual") +
    " acceleration.";
  readout(panel, describe, false);

  panel.watch(["density"], reset);
  panel.watch(["v_max", "noise", "drivers"], () => {
    measured.clear();
    recent = [];
  });
}
