// Averages over a faster twin of a road. At the pace of the picture they would take minutes.

export class Tally {
  steps = 0;
  counts = new Float64Array();

  /** @param {(counts: Float64Array) => void} step moves the twin, and adds what it sees */
  constructor(step) {
    this.step = step;
  }

  /** Forget the twin's past, and measure for as long as fits in a frame.
   * @param {number} size @param {number} work in sites times steps */
  restart(size, work) {
    this.counts = new Float64Array(size);
    this.run(400);
    [this.steps, this.counts] = [0, this.counts.fill(0)];
    this.run(Math.ceil(work / size));
  }

  /** @param {number} more */
  run(more) {
    for (const until = this.steps + more; this.steps < until; this.steps++)
      this.step(this.counts);
  }

  get means() {
    return this.counts.map((count) => count / this.steps);
  }
}
