// The wall's distribution as a sum of modes: the main one, and those of the two ends.

import { total } from "../model/algebra.js";
import { wallModes } from "../model/modes.js";
import { solveRoad } from "../model/wall.js";
import { lineAlpha, setUps, sliders } from "../ui/controls.js";
import { bySite, Plot, siteAxis } from "../ui/plot.js";
import { counted, legend, readout } from "../ui/text.js";

/** @param {import("../ui/panel.js").Panel} panel */
export function view(panel) {
  const road = panel.values;
  let exact = [0];
  /** The modes of the v − 1 small roots, of r* and of the v − 1 large roots, summed. */
  let [small, main, large] = [[0], [0], [0]];
  let [withSmall, withLarge] = [false, false];
  const sum = () =>
    main.map((x, y) => x + (withSmall ? small[y] : 0) + (withLarge ? large[y] : 0));

  const roundTick = (/** @type {number} */ top) => Number((0.7 * top).toPrecision(1));

  /** @param {Plot} plot */
  function drawSum(plot) {
    const top = 1.1 * Math.max(...exact, ...main);
    plot.axes(
      { range: siteAxis(road.length).range },
      { range: [0, top], ticks: [0, roundTick(top)], label: "probability" },
    );
    plot.clip();
    plot.bars(exact, "grey", 0.4);
    plot.line(bySite(sum()), "wall", 3);
  }

  /** What is missing, under the modes that could supply it. @param {Plot} plot */
  function drawMisses(plot) {
    const top = 1.3 * Math.max(...[...small, ...large].map(Math.abs)) || 0.01;
    plot.axes(siteAxis(road.length, "the wall's position y"), {
      range: [-top, top],
      ticks: [0, roundTick(top)],
      label: "exact − sum",
    });
    plot.level(0, "grey");
    plot.bars(
      sum().map((x, y) => exact[y] - x),
      "forbidden",
      0.5,
    );
    for (const [terms, isAdded, colour, size, x, align] of /** @type {const} */ ([
      [small, withSmall, "free", "small", 0.7, "left"],
      [large, withLarge, "jam", "large", road.length + 0.3, "right"],
    ])) {
      plot.faded(isAdded ? 0.25 : 1, () => plot.line(bySite(terms), colour, 2.5));
      const name = counted(road.v_max - 1, `${size} root`) + (isAdded ? " ✓" : "");
      plot.text([x, 0.85 * top], name, { colour, align, size: 14 });
    }
  }

  function describe() {
    const misses = sum().map((x, y) => Math.abs(x / exact[y] - 1));
    const worst = (/** @type {number[]} */ some) =>
      `${Math.round(100 * Math.max(...some))}%`;
    const modes = 1 + (road.v_max - 1) * (Number(withSmall) + Number(withLarge));
    return (
      `With ${modes} of ${counted(2 * road.v_max - 1, "mode")}, the largest miss is ` +
      `${worst(misses.slice(0, 3))} at the entrance and ${worst(misses.slice(-3))} at the exit.`
    );
  }

  panel.root.ariaLabel = "The wall's distribution as a sum of modes";
  legend(panel.stage, {
    "exact distribution": "grey",
    "sum of the modes so far": "wall line",
  });
  new Plot(panel, "The sum of modes, against the exact distribution", 120, drawSum);
  new Plot(panel, "What the sum misses, and the modes of each end", 200, drawMisses);
  legend(panel.stage, {
    "what the sum misses": "forbidden",
    "the modes of each end": "line",
  });
  readout(panel, describe);
  const inside = { min: 0.05, max: 0.95 };
  sliders(panel, [], ["v_max", "alpha", "beta", "length"], {
    alpha: { ...inside, catches: () => lineAlpha(panel) },
    beta: inside,
    length: { max: 40 },
  });
  setUps(panel, {
    "Add the small roots": () => (withSmall = true),
    "Add the large roots": () => (withLarge = true),
    "Main root alone": () => (withSmall = withLarge = false),
  });

  panel.watch(["alpha", "beta", "v_max", "length"], () => {
    const [modes, v] = [wallModes(road), road.v_max];
    exact = [...(solveRoad(road)?.wall ?? [])].slice(0, -1);
    [small, main, large] = [modes.slice(0, v - 1), [modes[v - 1]], modes.slice(v)].map(
      (some) => exact.map((_, y) => total(some.map(({ term }) => term[y]))),
    );
  });
}
