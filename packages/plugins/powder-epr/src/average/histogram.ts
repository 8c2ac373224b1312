/** The unbroadened spectrum, as areas convolved with a hat of one step, in classes of strain width. */

export interface Bins {
  readonly start: number;
  readonly step: number;
  readonly count: number;
  /** Class c has the squared FWHM `least` + `unit`·(RATIO^c − 1), up to `most`. */
  readonly classes: { readonly least: number; readonly unit: number; readonly most: number };
}

/** A stretch of bins. */
export interface Piece {
  readonly part: number;
  readonly widthClass: number;
  readonly first: number;
  readonly values: Float64Array;
}

const [RATIO, MOST_CLASSES] = [1.08, 1024];

export function classWidth({ classes: { least, unit } }: Bins, widthClass: number): number {
  return least + unit * (RATIO ** widthClass - 1);
}

/** Tents are kept as their second differences, so that a wide one costs no more than a narrow one. */
class Channel {
  readonly areas: Float64Array;
  readonly bends: Float64Array;
  first = Infinity;
  last = -Infinity;

  constructor(readonly count: number) {
    this.areas = new Float64Array(count + 4);
    this.bends = new Float64Array(count + 4);
  }

  /** A triangle of this area, with corners a ≤ b ≤ c in steps. */
  tent(a: number, b: number, c: number, area: number): void {
    if (c < 2 || a >= this.count) return;
    if (a < this.first) this.first = a;
    if (c > this.last) this.last = c;
    if (c - a < 0.25) return this.#stick((a + b + c) / 3, area);
    const rise = Math.max(b - a, 0.01);
    const fall = Math.max(c - b, 0.01);
    const height = (2 * area) / (rise + fall);
    this.#kink(b - rise, height / rise);
    this.#kink(b, -height / rise - height / fall);
    this.#kink(b + fall, height / fall);
  }

  piece(part: number, widthClass: number): Piece {
    const first = Math.max(0, Math.floor(this.first) - 3);
    const values = this.areas.slice(first, Math.max(0, Math.min(this.count, Math.ceil(this.last) + 4)));
    for (let i = 0, slope = 0, value = 0; i < values.length; i++) {
      values[i] += value;
      value += slope += this.bends[first + i];
    }
    return { part, widthClass, first, values };
  }

  /** Four weights with the hat's moments up to the third, wherever the line lies between the bins. */
  #stick(x: number, area: number): void {
    const i = Math.floor(x);
    const t = x - i;
    const s = 1 - t;
    this.areas[i - 1] += (area * s * (0.5 - t * (1 + s))) / 6;
    this.areas[i] += area * (((1 + t) * s * (1 + s)) / 2 + (3 * t - 2) / 12);
    this.areas[i + 1] += area * (((1 + s) * t * (1 + t)) / 2 + (3 * s - 2) / 12);
    this.areas[i + 2] += (area * t * (0.5 - s * (1 + t))) / 6;
  }

  /** The second difference of a ramp that is convolved with the hat is a cubic B-spline. */
  #kink(x: number, size: number): void {
    const { bends } = this;
    if (x >= this.count) return;
    if (x < 1) {
      bends[0] += size * (1 - x);
      bends[1] += size * x;
      return;
    }
    const i = Math.floor(x);
    const t = x - i;
    const s = 1 - t;
    bends[i - 1] += (size * s * s * s) / 6;
    bends[i] += size * (2 / 3 - t * t * (1 - t / 2));
    bends[i + 1] += size * (2 / 3 - s * s * (1 - s / 2));
    bends[i + 2] += (size * t * t * t) / 6;
  }
}

export class Histogram {
  /** The curve that `tent` adds to. */
  part = 0;
  readonly #channels = new Map<number, Channel>();

  constructor(readonly bins: Bins) {}

  /** The lines of a triangle of directions, from the positions at its corners. `strain` is a squared FWHM. */
  tent(p: number, q: number, r: number, area: number, strain: number): void {
    const { start, step, classes } = this.bins;
    const a = (Math.min(p, q, r) - start) / step;
    const c = (Math.max(p, q, r) - start) / step;
    const b = (Math.max(Math.min(p, q), Math.min(Math.max(p, q), r)) - start) / step;
    if (!(strain > classes.least)) return this.#channel(0).tent(a, b, c, area);
    const ratio = 1 + (Math.min(strain, classes.most) - classes.least) / classes.unit;
    const below = Math.floor(Math.log(ratio) / Math.log(RATIO));
    const share = (ratio / RATIO ** below - 1) / (RATIO - 1);
    this.#channel(below).tent(a, b, c, area * (1 - share));
    this.#channel(below + 1).tent(a, b, c, area * share);
  }

  pieces(): Piece[] {
    return [...this.#channels]
      .filter(([, { first }]) => first < Infinity)
      .map(([key, channel]) => channel.piece(Math.floor(key / MOST_CLASSES), key % MOST_CLASSES));
  }

  #channel(widthClass: number): Channel {
    const key = this.part * MOST_CLASSES + widthClass;
    let channel = this.#channels.get(key);
    if (!channel) this.#channels.set(key, (channel = new Channel(this.bins.count)));
    return channel;
  }
}
