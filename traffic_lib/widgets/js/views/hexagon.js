// A walk from eigenvalue to eigenvalue, along the links of S. With a direction for each
// of the three roots it runs on a honeycomb, whose shortest loop has six links.

import { total } from "../model/algebra.js";
import { wallRoots } from "../model/modes.js";
import { setUps, sliders } from "../ui/controls.js";
import { Plot } from "../ui/plot.js";
import { counted, legend, raised, readout, rounded } from "../ui/text.js";

/** The powers of the three roots in an eigenvalue. They sum to 1 for a λ, and to 0 for a μ.
 * @typedef {number[]} Corner */

const ROOTS = [0, 1, 2];
const RADIUS = 25;
const START = [0, 0, 0];
const WALKS = {
  "Start again": [],
  "Try for a square": [1, 0, 2, 1],
  "Always turn right": [2, 0, 1, 2, 0, 1],
};
const NEARBY = [-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5];

/** The picture's middle is that of the hexagon in WALKS. @param {Corner} corner */
const placeOf = ([a, b, c]) => [(b + c) / 2 - a - 1, (Math.sqrt(3) / 2) * (c - b)];

/** A link multiplies a μ by its root, and divides a λ. @param {Corner} corner @param {number} root */
const across = (corner, root) =>
  corner.map((n, k) => (k === root ? n + 1 - 2 * total(corner) : n));

/** Such as r₁²/r₂r₃. @param {Corner} corner */
function nameOf(corner) {
  const [above, below] = [1, -1].map((sign) =>
    corner
      .map((n, k) =>
        sign * n > 0 ? `r_${k + 1}${sign * n > 1 ? raised(sign * n) : ""}` : "",
      )
      .join(""),
  );
  return (above || "1") + (below && `/${below}`);
}

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  /** The root of each link so far. @type {number[]} */
  let walk = WALKS["Try for a square"];
  function corners() {
    const path = [START];
    for (const root of walk) path.push(across(path[path.length - 1], root));
    return path;
  }
  const here = () => corners()[walk.length];
  const isHome = () => walk.length > 0 && `${here()}` === `${START}`;

  /** @param {Plot} plot @param {Corner} from @param {number} root @param {boolean} isTaken */
  function drawLink(plot, from, root, isTaken) {
    const [[x, y], [u, v]] = [from, across(from, root)].map(placeOf);
    const colour = isTaken ? "wall" : "ink";
    const rim = 1 - (RADIUS + 1) / plot.unit;
    plot.arrow(
      [x, y],
      [x + rim * (u - x), y + rim * (v - y)],
      colour,
      isTaken ? 4 : 1.5,
    );
    plot.clearing([(x + u) / 2, (y + v) / 2], 14);
    const label = `${total(from) ? "÷" : "×"}r_${root + 1}`;
    plot.text([(x + u) / 2, (y + v) / 2], label, { colour, size: 15 });
  }

  /** @param {Plot} plot */
  function draw(plot) {
    const unit = Math.min(plot.width / 3, 115);
    // The picture follows a walk that comes near its edge.
    const [wide, high] = [plot.width, plot.height].map((px, n) => {
      const [half, place] = [px / unit / 2, placeOf(here())[n]];
      const shift = Math.sign(place) * Math.max(0, Math.abs(place) + 0.6 - half);
      return [shift - half, shift + half];
    });
    plot.frame(wide, high);
    const [a, b] = here();
    plot.faded(0.3, () => {
      for (const mu of NEARBY.flatMap((i) =>
        NEARBY.map((k) => [a + i, b + k, -a - b - i - k]),
      ))
        for (const root of ROOTS)
          plot.line([mu, across(mu, root)].map(placeOf), "grey", 1);
    });
    const path = corners();
    walk.forEach((root, n) => {
      drawLink(plot, path[n], root, true);
    });
    for (const root of isHome() ? [] : ROOTS) {
      const [x, y] = placeOf(across(here(), root));
      const isBack = root === walk.at(-1);
      if (!isBack) drawLink(plot, here(), root, false);
      const go = () => (walk = isBack ? walk.slice(0, -1) : [...walk, root]);
      const [u, v] = placeOf(here());
      plot.spot(`link r${root + 1}`, [(x + u) / 2, (y + v) / 2], [44, 44], go);
    }
    for (const corner of path) {
      const [place, colour] = /** @type {const} */ ([
        placeOf(corner),
        total(corner) ? "free" : "jam",
      ]);
      plot.clearing(place, RADIUS);
      plot.fill(colour, 0.15);
      plot.stroke(colour, corner === path.at(-1) ? 4 : 1.5);
      plot.text(place, nameOf(corner), { size: nameOf(corner).length > 9 ? 12 : 15 });
    }
  }

  function describe() {
    const links = counted(walk.length, "link");
    if (isHome())
      return `Home again, after ${links}. The loop has ${walk.length / 2} λ's and ${walk.length / 2} μ's.`;
    // The book numbers the negative root last.
    const [r3, r1, r2] = wallRoots({ ...panel.road, v_max: 2 })
      .map((r) => r.re)
      .sort((r, s) => r - s);
    const value = [r1, r2, r3].reduce((x, r, k) => x * r ** here()[k], 1);
    return walk.length
      ? `After ${links} you are at ${nameOf(here())} = ${rounded(value)}, and not back at 1.`
      : "You are at μ = 1. Press a link to walk along it.";
  }

  panel.root.ariaLabel = "A walk along the links of S";
  new Plot(panel, "Eigenvalues on a honeycomb, joined by links", 330, draw);
  legend(panel.stage, {
    "λ, of F": "free dot",
    "μ, of J": "jam dot",
    "your walk": "wall line",
  });
  readout(panel, describe);
  const inside = { min: 0.05, max: 0.95 };
  sliders(panel, [], ["alpha", "beta"], { alpha: inside, beta: inside });
  const scenes = Object.entries(WALKS).map(([name, roots]) => [
    name,
    () => (walk = roots),
  ]);
  setUps(panel, Object.fromEntries(scenes));
}
