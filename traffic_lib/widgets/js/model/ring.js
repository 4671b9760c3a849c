// A ring of cars, and its current once it has settled.

import { emptyTraffic, gapAhead } from "./automaton.js";

/**
 * @typedef {import("./automaton.js").Traffic} Traffic
 * @typedef {{v_max: number, noise: number, drivers: string}} Driving
 */

// A noisy average is about as good on any ring, given this many sites times steps.
const SITE_STEPS = 40000;

/** How far a car moves.
 * @param {number} gap @param {number} before its last move @param {Driving} driving */
function speedOf(gap, before, { v_max, noise, drivers }) {
  const slowStart = drivers === "nagel-schreckenberg";
  const speed = Math.min(gap, v_max, slowStart ? before + 1 : v_max);
  const mayDawdle = slowStart ? speed > 0 : speed === v_max;
  return mayDawdle && Math.random() < noise ? speed - 1 : speed;
}

/** @param {Traffic} traffic @param {Driving} driving
 * @param {number} braking the index of a car that stops dead */
export function stepRing({ cars, moved }, driving, braking = -1) {
  const next = emptyTraffic(cars.length);
  for (let i = 0; i < cars.length; i++) {
    if (!cars[i]) continue;
    const gap = i === braking ? 0 : gapAhead(cars, i, driving.v_max, true);
    const speed = speedOf(gap, moved[i], driving);
    const place = (i + speed) % cars.length;
    next.cars[place] = 1;
    next.moved[place] = speed;
  }
  return next;
}

/** Add or remove cars at random, until there are `count`.
 * @param {Traffic} traffic @param {number} count */
export function setCount({ cars, moved }, count) {
  for (let spare = cars.reduce((sum, car) => sum + car) - count; spare; ) {
    const i = Math.floor(Math.random() * cars.length);
    if (cars[i] !== Number(spare > 0)) continue;
    cars[i] ^= 1;
    moved[i] = 0;
    spare -= Math.sign(spare);
  }
}

/** Run a copy of the ring until it has settled, and only then average its current.
 * The copy is a list of gaps, which is several times quicker than a list of sites.
 * @param {Traffic} traffic @param {Driving} driving */
export function settledCurrent({ cars, moved }, { v_max, noise, drivers }) {
  const places = Int32Array.from(cars.keys()).filter((i) => cars[i]);
  const gaps = places.map((i) => gapAhead(cars, i, cars.length, true));
  const speeds = places.map((i) => moved[i]);
  const driving = { v_max, noise, drivers }; // a widget's own values are slow to read
  const steps = noise ? Math.ceil(SITE_STEPS / cars.length) : 1;
  let distance = 0;
  for (let t = -2 * cars.length; t < steps; t++) {
    for (let n = 0; n < gaps.length; n++)
      speeds[n] = speedOf(gaps[n], speeds[n], driving);
    for (let n = 0; n < gaps.length; n++) {
      gaps[n] += speeds[n + 1 < gaps.length ? n + 1 : 0] - speeds[n];
      if (t >= 0) distance += speeds[n];
    }
  }
  return distance / steps / cars.length;
}
