// The matrix product at v_max = 1 and 2, as in traffic_lib.representations.

import { allWords, dot, rowTimes, scaled, times, total } from "./algebra.js";
import { factorOf, factorValue, windowsOf } from "./windows.js";

/**
 * @typedef {import("./algebra.js").Matrix} Matrix
 * @typedef {object} Entries
 * @property {Matrix} F
 * @property {Matrix} J
 * @property {Record<string, Matrix>} S for each window that can switch
 * @property {number[]} leftFree
 * @property {Record<string, number[]>} leftJam for each start that can be jammed
 * @property {number[]} rightFree
 * @property {number[]} rightJam
 * @typedef {Entries & import("./automaton.js").Rates} Representation
 */

/** @param {number} a alpha @param {number} b beta @returns {Entries} */
const slowEntries = (a, b) => ({
  F: [[b]],
  J: [[a]],
  S: { 10: [[-((a * b) ** 2)]], "01": [[a * b]] },
  leftFree: [1],
  leftJam: { 1: [a] },
  rightFree: [b],
  rightJam: [1],
});

/** De Gier's. @param {number} a alpha @param {number} b beta @returns {Entries} */
function simpleEntries(a, b) {
  const [A, B] = [1 - a, 1 - b];
  return {
    F: times(b, [
      [1, A, 0],
      [0, -a * b, B],
      [a, a * A, -a],
    ]),
    J: times(a, [
      [0, a * b, 0],
      [b, A, B],
      [0, A, 1],
    ]),
    S: {
      100: times((-a * b * b) / B, [
        [b * A, A, B],
        [a * b * B, a * A * B, a * B * B],
        [a * b * A, a * A * A, a * A * B],
      ]),
      "010": times((b * b) / B, [
        [A, A, 0],
        [0, a * A * B, 0],
        [a * A, a * A * A, 0],
      ]),
      "001": times(b, [
        [0, A, 1],
        [0, -a * b, 0],
        [0, a * A, a],
      ]),
    },
    leftFree: [1, A, 0],
    leftJam: {
      "01": [0, A, 1],
      10: scaled(1 / B, [b * A, A * (a + b - a * b), a * B]),
      11: scaled((a * B) / b, [0, A, 1]),
    },
    rightFree: scaled(b / a, [1, 0, a]),
    rightJam: [0, B, 1],
  };
}

/** The matrices, or null where they are singular.
 * @param {import("./automaton.js").Rates} rates @returns {Representation | null} */
export function representation({ alpha, beta, v_max }) {
  if (alpha === 0 || beta === 0 || beta === 1) return null;
  return {
    alpha,
    beta,
    v_max,
    ...(v_max === 1 ? slowEntries : simpleEntries)(alpha, beta),
  };
}

/**
 * A guess with numbers for F and J. Its switches obey all bulk relations but the last.
 * @param {import("./automaton.js").Rates} rates @param {number} F @param {number} J
 * @returns {Representation}
 */
export function withNumbers({ alpha: a, beta: b, v_max }, F, J) {
  const guess = { ...slowEntries(a, b), alpha: a, beta: b, v_max, F: [[F]], J: [[J]] };
  if (v_max === 1)
    return { ...guess, leftJam: { 1: [(a * a) / J] }, rightFree: [(a * b) / J] };
  const r = F / J;
  const S = {
    100: [[-a * b * (1 - a - a * b + b / (r || 1))]],
    "010": [[a * (1 - a) * r]],
    "001": [[1 - a * r]],
  };
  return { ...guess, S, leftJam: {}, rightFree: [1 / J] };
}

/** The left side of the last bulk relation less the right, at F/J = r.
 * @param {import("./automaton.js").Rates} rates @param {number} r */
export function bulkMiss({ alpha: a, beta: b, v_max }, r) {
  if (v_max === 1) return (r - 1) * (b - a * r);
  return (r - 1) * (((a * a * r - a * (2 - a)) * r + b * (1 - a - a * b)) * r + b * b);
}

export const SINGULAR =
  "The matrix product needs α > 0 and 0 < β < 1. On those edges the road is empty, " +
  "full or in pure free flow.";

/** p_F or p_J. @param {"free" | "jam"} kind @param {string} word
 * @param {import("./windows.js").TwoRates} rates */
const windowWeight = (kind, word, rates) => factorValue(factorOf(kind, word), rates);

/** The three blocks of a window's matrix. @param {Representation} m @param {string} word */
export const blocksOf = (m, word) => ({
  free: times(windowWeight("free", word, m), m.F),
  wall: m.S[word] ?? times(0, m.F),
  jam: times(windowWeight("jam", word, m), m.J),
});

/** @param {Representation} m @param {string} word */
function siteMatrix(m, word) {
  const { free, wall, jam } = blocksOf(m, word);
  return [
    ...free.map((row, i) => [...row, ...wall[i]]),
    ...jam.map((row) => [...scaled(0, row), ...row]),
  ];
}

/** The halves of the left vector. @param {Representation} m @param {string} start */
const leftHalves = (m, start) => [
  m.leftFree,
  m.leftJam[start] ?? scaled(0, m.leftFree),
];

/** The halves of the right vector. @param {Representation} m @param {string} end */
const rightHalves = (m, end) => [
  scaled(end.includes("1") ? 0 : 1, m.rightFree),
  m.rightJam,
];

/**
 * The terms of a weight. Term i switches at the window that starts on site i. Term 0
 * is jammed from the start, and the last term is free to the end.
 * @param {Representation} m @param {string} text
 */
export function routeWeights(m, text) {
  const blocks = windowsOf(text, m.v_max + 1).map((word) => blocksOf(m, word));
  const [rightFree, rightJam] = rightHalves(m, text.slice(-m.v_max));
  // Entry i is the rest of a route that is in the jam after i windows.
  const rests = [rightJam];
  for (const { jam } of [...blocks].reverse())
    rests.push(jam.map((row) => dot(row, rests[rests.length - 1])));
  rests.reverse();
  let [free, jammed] = leftHalves(m, text.slice(0, m.v_max));
  const terms = [dot(jammed, rests[0])];
  blocks.forEach((block, i) => {
    terms.push(dot(rowTimes(free, block.wall), rests[i + 1]));
    free = rowTimes(free, block.free);
  });
  return [...terms, dot(free, rightFree)];
}

/** The sum of all weights. @param {Representation} m @param {number} length */
export function partitionFunction(m, length) {
  const ends = allWords(m.v_max);
  const matrices = allWords(m.v_max + 1).map((word) => siteMatrix(m, word));
  let sums = ends.map((start) => leftHalves(m, start).flat()); // one for each ending
  for (let site = m.v_max; site < length; site++) {
    sums = ends.map((end) => {
      const [afterHole, afterCar] = [`0${end}`, `1${end}`].map((word) =>
        rowTimes(
          sums[ends.indexOf(word.slice(0, -1))],
          matrices[Number.parseInt(word, 2)],
        ),
      );
      return afterHole.map((entry, k) => entry + afterCar[k]);
    });
  }
  return total(ends.map((end, n) => dot(sums[n], rightHalves(m, end).flat())));
}
