// A ring road seen from above. It runs round the edge of a plot, and leaves the middle free.

/** @typedef {import("./plot.js").Plot} Plot */

/** The width of the road, in pixels. */
export const CIRCUIT_WIDTH = 30;
const [MARGIN, BEND] = [CIRCUIT_WIDTH / 2 + 1, 36];

// A car from above, 20 units long and facing right, with its windows cut out.
const CAR_FROM_ABOVE = new Path2D(
  "M-8-5H5Q10-5 10 0Q10 5 5 5H-8Q-10 5-10 3V-3Q-10-5-8-5Z" +
    "M1.5-3.2V3.2L4.6 4Q6 0 4.6-4Z M-5.4-3.2L-7.4-3.6V3.6L-5.4 3.2Z",
);

export class Circuit {
  /** @param {Plot} plot @param {number} sites */
  constructor(plot, sites) {
    this.plot = plot;
    this.sites = sites;
    this.straights = [plot.width, plot.height].map((x) => x - 2 * (MARGIN + BEND));
    const [across, down] = this.straights;
    this.siteLength = (2 * (across + down) + 2 * Math.PI * BEND) / sites;
  }

  /** The pixel and the heading of a place, which counts sites clockwise from 0.
   * @param {number} place */
  at(place) {
    let left = ((place + this.sites) % this.sites) * this.siteLength;
    let [x, y] = [MARGIN + BEND, MARGIN + BEND]; // the centre of the latest bend
    for (let side = 0; ; side++) {
      const heading = (side * Math.PI) / 2;
      const straight = Math.min(left, this.straights[side % 2]);
      x += straight * Math.cos(heading);
      y += straight * Math.sin(heading);
      const turn = (left - straight) / BEND;
      const angle = heading + turn;
      if (turn <= Math.PI / 2)
        return [x + BEND * Math.sin(angle), y - BEND * Math.cos(angle), angle];
      left -= straight + (BEND * Math.PI) / 2;
    }
  }

  drawRoad() {
    const { plot } = this;
    const [width, height] = [plot.width, plot.height].map((x) => x - 2 * MARGIN);
    plot.pen.beginPath();
    plot.pen.roundRect(MARGIN, MARGIN, width, height, BEND);
    // One dash for each site.
    plot.pen.lineDashOffset = this.siteLength / 2 - 1;
    plot.faded(0.2, () => plot.stroke("grey", CIRCUIT_WIDTH, [this.siteLength - 2, 2]));
    plot.pen.lineDashOffset = 0;
    plot.text(this.at(0), "1", { colour: "grey" });
  }

  /** @param {number} place @param {import("./panel.js").Colour} colour */
  drawCar(place, colour) {
    const { pen, panel } = this.plot;
    const [x, y, angle] = this.at(place);
    const scale = Math.min(0.94 * this.siteLength, 44) / 20;
    pen.save();
    pen.translate(x, y);
    pen.rotate(angle);
    pen.scale(scale, Math.max(scale, 1.2));
    pen.fillStyle = panel.palette[colour];
    pen.fill(CAR_FROM_ABOVE, "evenodd");
    pen.restore();
  }
}
