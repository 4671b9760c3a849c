// De Gier's simple representation, as in traffic_lib.representations.

/** @typedef {number[][]} Matrix */

export const PAIRS = ["00", "01", "10", "11"];

/** @param {number} factor @param {number[]} row */
const scaled = (factor, row) => row.map((entry) => factor * entry);

/** @param {number} factor @param {Matrix} rows */
const times = (factor, rows) => rows.map((row) => scaled(factor, row));

/** @param {number[]} row @param {number[]} column */
export const dot = (row, column) => row.reduce((sum, x, i) => sum + x * column[i], 0);

/** @param {number[]} row @param {Matrix} matrix */
export const rowTimes = (row, matrix) =>
  matrix[0].map((_, k) => row.reduce((sum, x, i) => sum + x * matrix[i][k], 0));

/**
 * The 6 × 6 site matrices and their end vectors; null where they are singular.
 * @param {number} a alpha @param {number} b beta
 */
export function simpleRepresentation(a, b) {
  if (a === 0 || b === 0 || b === 1) return null;
  const [A, B, none] = [1 - a, 1 - b, [0, 0, 0]];
  const F = times(b, [
    [1, A, 0],
    [0, -a * b, B],
    [a, a * A, -a],
  ]);
  const J = times(a, [
    [0, a * b, 0],
    [b, A, B],
    [0, A, 1],
  ]);
  /** @type {Record<string, Matrix>} */
  const S = {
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
  };
  /** @type {Record<string, number>} */
  const pFree = { "000": A, 100: a, "010": 1, "001": 1 };
  /** @type {Record<string, number>} */
  const pJam = { "001": 1, 100: b, "010": b, 110: b, 101: B, "011": B, 111: B };
  /** @type {Record<string, number[]>} */
  const left = {
    "00": [1, A, 0, ...none],
    "01": [1, A, 0, 0, A, 1],
    10: [1, A, 0, ...scaled(1 / B, [b * A, A * (a + b - a * b), a * B])],
    11: [...none, ...scaled((a * B) / b, [0, A, 1])],
  };
  const right = (/** @type {string} */ pair) => [
    ...(pair === "00" ? scaled(b / a, [1, 0, a]) : none),
    ...[0, B, 1],
  ];
  const site = (/** @type {string} */ word) => [
    ...times(pFree[word] ?? 0, F).map((row, i) => [...row, ...(S[word]?.[i] ?? none)]),
    ...times(pJam[word] ?? 0, J).map((row) => [...none, ...row]),
  ];
  return { left, right, site };
}

/**
 * The running vector before each window and after the last, the weight, and Z_L.
 * @param {NonNullable<ReturnType<typeof simpleRepresentation>>} matrices
 * @param {string} text
 */
export function matrixProduct({ left, right, site }, text) {
  const running = [left[text.slice(0, 2)]];
  let sums = PAIRS.map((pair) => left[pair]); // over all words that end in each pair
  for (let i = 0; i + 3 <= text.length; i++) {
    running.push(rowTimes(running[i], site(text.slice(i, i + 3))));
    sums = PAIRS.map((pair) => {
      const [afterHole, afterCar] = ["0", "1"].map((first) =>
        rowTimes(sums[PAIRS.indexOf(first + pair[0])], site(first + pair)),
      );
      return afterHole.map((entry, k) => entry + afterCar[k]);
    });
  }
  return {
    running,
    weight: dot(running[running.length - 1], right(text.slice(-2))),
    total: PAIRS.reduce((sum, pair, n) => sum + dot(sums[n], right(pair)), 0),
  };
}
