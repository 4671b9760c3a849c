// A ring road. Perfect drivers draw the fundamental diagram in its middle, and noisy ones
// the tracks of their jams.

import { emptyTraffic } from "../model/automaton.js";
import { setCount, settledCurrent, stepRing } from "../model/ring.js";
import { CIRCUIT_WIDTH, Circuit } from "../ui/circuit.js";
import { button, setUps, sliders } from "../ui/controls.js";
import { HISTORY_ROWS, movesOf, SpaceTime } from "../ui/history.js";
import { Player } from "../ui/player.js";
import { Plot, shareAxis } from "../ui/plot.js";
import { counted, legend, readout } from "../ui/text.js";

const BRAKING_TIME = 2;
const DRIVERS = ["fukui-ishibashi", "nagel-schreckenberg"];
const RULES = [
  "Quick starters (Fukui–Ishibashi).",
  "Slow starters (Nagel–Schreckenberg).",
];

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const ring = panel.values;
  const isNoisy = ring.noise > 0;
  let now = emptyTraffic(0);
  /** The index of the driver who has been told to brake, or -1. */
  let marked = -1;
  const history = new SpaceTime();
  /** The settled current for each number of cars that has been tried. */
  const measured = new Map();
  const count = () => Math.round(ring.density * ring.length);
  // A noisy driver who only dawdles on a clear road is not held up.
  const isHeld = (/** @type {number} */ i) =>
    now.moved[i] < Math.max(1, ring.v_max - (ring.noise ? 1 : 0));
  const colourOf = (/** @type {number} */ i) => (isHeld(i) ? "jam" : "free");

  function step() {
    const { v_max, drivers } = ring;
    // Until the marked driver has braked nobody dawdles, so that the cause is plain.
    const isCalm = marked >= 0 && history.time <= BRAKING_TIME;
    const braking = history.time === BRAKING_TIME ? marked : -1;
    now = stepRing(now, { v_max, drivers, noise: isCalm ? 0 : ring.noise }, braking);
    // No car passes a place that another has just left, so the next one found is ours.
    while (marked >= 0 && !now.cars[marked]) marked = (marked + 1) % ring.length;
    history.add(movesOf(now, colourOf, marked));
  }
  /** Space the cars evenly, at full speed. @param {number} cars */
  function restart(cars, brakes = false) {
    ring.density = cars / ring.length;
    now = emptyTraffic(ring.length);
    for (let n = 0; n < cars; n++) now.cars[Math.floor((n * ring.length) / cars)] = 1;
    now.moved = now.cars.map((car) => car * ring.v_max);
    marked = brakes ? now.cars.indexOf(1, 1) : -1;
    history.clear();
    player.progress = 1;
  }
  /** @param {number} most */
  function measureUpTo(most) {
    for (let cars = 0; cars <= most; cars++) {
      const trial = emptyTraffic(ring.length);
      setCount(trial, cars);
      measured.set(cars, settledCurrent(trial, ring));
    }
  }

  /** @param {Plot} plot */
  function drawCurrents(plot, inset = 0) {
    plot.axes(shareAxis("density ρ"), shareAxis("current j"), { inset });
    for (const [cars, j] of measured) plot.dot([cars / ring.length, j], "ink", 3.5);
    plot.ring([count() / ring.length, measured.get(count())], "ink", 8);
  }

  /** @param {Plot} plot */
  function drawRing(plot) {
    const circuit = new Circuit(plot, ring.length);
    circuit.drawRoad();
    now.cars.forEach((car, i) => {
      const toggle = () => {
        [now.cars[i], now.moved[i], marked] = [1 - car, 0, -1];
        ring.density = (count() + 1 - 2 * car) / ring.length;
      };
      const size = Math.min(CIRCUIT_WIDTH, circuit.siteLength);
      plot.spot(`car on site ${i + 1}`, circuit.at(i), [size, size], toggle, car === 1);
      const place = i - now.moved[i] * (1 - player.progress);
      if (car) circuit.drawCar(place, colourOf(i));
      if (i === marked) plot.ring(circuit.at(place), "ink", CIRCUIT_WIDTH / 2);
    });
    const inset = CIRCUIT_WIDTH + 10;
    if (isNoisy) history.draw(plot, true, inset);
    else drawCurrents(plot, inset);
  }

  function describe() {
    const held = now.cars.filter((car, i) => car && isHeld(i)).length;
    const current = measured.get(count()).toFixed(3);
    return [
      `${counted(count(), "car")} on ${ring.length} sites, ${held} held up.`,
      isNoisy ? "" : `They settle at the current ${current}.`,
      ring.noise || ring.drivers !== DRIVERS[0]
        ? RULES[DRIVERS.indexOf(ring.drivers)]
        : "",
    ].join(" ");
  }

  panel.root.ariaLabel = "A live ring road";
  const inside = isNoisy
    ? "their tracks in space and time"
    : "the current at each density";
  new Plot(panel, `Cars driving clockwise round ${inside}`, 312, drawRing);
  legend(panel.stage, { "driving freely": "free", "held up": "jam" });
  readout(panel, describe, false);
  const [front, tucked] = isNoisy ? ["noise", "density"] : ["density", "noise"];
  sliders(panel, [front], [tucked, "v_max", "length", "pace"], {
    density: { notches: () => ring.length },
    length: { min: 12 },
  });
  const player = new Player(panel, step);
  const otherRule = () => (ring.drivers = DRIVERS[1 - DRIVERS.indexOf(ring.drivers)]);
  button(panel, "Other rule", otherRule, panel.more);
  /** @param {Plot} plot */
  const drawOther = (plot) => (isNoisy ? drawCurrents(plot) : history.draw(plot, true));
  new Plot(panel, isNoisy ? "The current" : "The tracks", 200, drawOther, panel.more);

  const busy = () => Math.floor(ring.length / (ring.v_max + 1));
  const scene =
    (/** @type {number} */ rule, share = 1, brakes = true) =>
    () => {
      ring.drivers = DRIVERS[rule];
      restart(Math.ceil(share * busy()), brakes);
    };
  setUps(
    panel,
    isNoisy
      ? {
          "One driver brakes": scene(1),
          "Again, in light traffic": scene(1, 0.5),
          "With quick starters": scene(0),
          "Nobody brakes hard": scene(1, 1, false),
        }
      : {
          "Add a car": () => (ring.density = Math.min(1, (count() + 1) / ring.length)),
          "Try every density": () => measureUpTo(ring.length),
        },
  );

  panel.watch(["length", "v_max", "noise", "drivers"], () => measured.clear());
  panel.watch(["length"], () => {
    restart(count(), isNoisy);
    if (!isNoisy) measureUpTo(count());
    // A still picture should have a past to show.
    while (!player.playing && history.time < HISTORY_ROWS) step();
  });
  panel.watch(["density", "length", "v_max", "noise", "drivers"], () => {
    setCount(now, count());
    if (!now.cars[marked]) marked = -1;
    measured.set(count(), settledCurrent(now, ring));
  });
}
