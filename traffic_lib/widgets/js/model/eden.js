// Predecessors, forbidden words and the three parts, as in traffic_lib.eden.

/** @param {string} text @param {number} vMax */
export function predecessors(text, vMax) {
  const length = text.length;
  // A past lists old sites from right to left. It starts with what was ahead of the
  // leader: nothing, a car that has left, or the shut exit as a car on site L + 1.
  let pasts = [[length + vMax + 1]];
  for (let site = length - vMax + 1; site <= length + 1; site++) pasts.push([site]);
  for (let site = length; site >= 1; site--) {
    if (text[site - 1] === "0") continue;
    const origins = Array.from({ length: vMax + 1 }, (_, moved) => site - moved);
    pasts = pasts.flatMap((past) =>
      origins
        .filter((old) => Math.min(old + vMax, past[past.length - 1] - 1) === site)
        .map((old) => [...past, old]),
    );
  }
  const texts = pasts.map((past) =>
    Array.from(text, (_, i) => Number(past.includes(i + 1))).join(""),
  );
  return [...new Set(texts)].sort();
}

/** @param {string} text @param {number} vMax */
export const findForbiddenWord = (text, vMax) =>
  new RegExp(`10{0,${vMax - 1}}10{${vMax + 1}}`).exec(text);

/**
 * The free part, middle part and jam; null for a transient configuration.
 * @param {string} text @param {number} vMax
 */
export function threeParts(text, vMax) {
  const longRun = "0".repeat(vMax + 1);
  const freeEnd = text.includes(longRun)
    ? text.lastIndexOf(longRun) + longRun.length
    : text.indexOf("1");
  const free = text.slice(0, freeEnd);
  if (new RegExp(`10{0,${vMax - 1}}1`).test(free)) return null;
  let jamStart = freeEnd;
  while (text.startsWith(`1${"0".repeat(vMax)}`, jamStart)) jamStart += vMax + 1;
  return [free, text.slice(freeEnd, jamStart), text.slice(jamStart)];
}
