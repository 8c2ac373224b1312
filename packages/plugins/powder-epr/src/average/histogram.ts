/** The unbroadened spectrum, as areas convolved with a hat of one step, in classes of strain width. */

export interface Bins {
  readonly start: number;
  readonly step: number;
  readonly count: number;
  /** Class c has the squared FWHM `least` + `unit`·(`ratio`^c − 1), up to `most`. */
  readonly classes: { readonly least: number; readonly unit: number; readonly ratio: number; readonly most: number };
}

/** A stretch of bins. */
export interface Piece {
  readonly part: number;
  readonly widthClass: number;
  readonly first: number;
  readonly values: Float64Array;
}

export function classWidth({ classes: { least, unit, ratio } }: Bins, widthClass: number): number {
  return least + unit * (ratio ** widthClass - 1);
}

/** In steps, the shortest side of a tent. */
const STEEPEST = 1e-3;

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
    if (a < this.first) this.first = a;
    if (c > this.last) this.last = c;
    if (c - a < 0.25) return this.#stick((a + b + c) / 3, area);
    const rise = b - a > STEEPEST ? b - a : STEEPEST;
    const fall = c - b > STEEPEST ? c - b : STEEPEST;
    const scale = area / (3 * (rise + fall) * rise * fall);
    this.#kink(b - rise, scale * fall);
    this.#kink(b, -scale * (rise + fall));
    this.#kink(b + fall, scale * rise);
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

  /** The second difference of a ramp that is convolved with the hat is a cubic B-spline. `size` is a sixth of its slope. */
  #kink(x: number, size: number): void {
    const { bends } = this;
    if (x >= this.count) return;
    if (x < 1) {
      bends[0] += 6 * size * (1 - x);
      bends[1] += 6 * size * x;
      return;
    }
    const i = x | 0;
    const t = x - i;
    const s = 1 - t;
    bends[i - 1] += size * s * s * s;
    bends[i] += size * (4 - t * t * (6 - 3 * t));
    bends[i + 1] += size * (4 - s * s * (6 - 3 * s));
    bends[i + 2] += size * t * t * t;
  }
}

export class Histogram {
  readonly #parts = new Map<number, (Channel | undefined)[]>();
  #channels: (Channel | undefined)[] = [];
  readonly #widths: number[] = [];
  /** Where the search for the next class begins. */
  #widthClass = 0;
  readonly #perStep: number;

  constructor(readonly bins: Bins) {
    this.#perStep = 1 / bins.step;
    do this.#widths.push(classWidth(bins, this.#widths.length));
    while (this.#widths.length < 2 || this.#widths[this.#widths.length - 1] < bins.classes.most);
  }

  /** Chooses the curve that `tent` adds to. */
  select(part: number): void {
    this.#channels = this.#parts.get(part) ?? new Array<undefined>(this.#widths.length).fill(undefined);
    this.#parts.set(part, this.#channels);
  }

  /** The lines of a triangle of directions, from the positions at its corners. `strain` is a squared FWHM. */
  tent(p: number, q: number, r: number, area: number, strain: number): void {
    const { start, count } = this.bins;
    const low = p < q ? p : q;
    const high = p < q ? q : p;
    const a = ((r < low ? r : low) - start) * this.#perStep;
    const b = ((r < low ? low : r > high ? high : r) - start) * this.#perStep;
    const c = ((r > high ? r : high) - start) * this.#perStep;
    if (!(c >= 2 && a < count)) return;
    const widths = this.#widths;
    if (!(strain > widths[0])) return this.#channel(0).tent(a, b, c, area);
    let below = this.#widthClass;
    while (strain < widths[below]) below--;
    while (below + 2 < widths.length && strain > widths[below + 1]) below++;
    this.#widthClass = below;
    const share = Math.min(1, (strain - widths[below]) / (widths[below + 1] - widths[below]));
    this.#channel(below).tent(a, b, c, area * (1 - share));
    this.#channel(below + 1).tent(a, b, c, area * share);
  }

  /** The same with an area at each corner. The tent has their mean, and moves to their centre of mass. */
  leaningTent(p: number, q: number, r: number, x: number, y: number, z: number, strain: number): void {
    const sum = x + y + z;
    const shift =
      x * y >= 0 && y * z >= 0 && x * z >= 0 && sum !== 0 ? ((p * x + q * y + r * z) / sum - (p + q + r) / 3) / 4 : 0;
    this.tent(p + shift, q + shift, r + shift, sum / 3, strain);
  }

  pieces(): Piece[] {
    return [...this.#parts].flatMap(([part, channels]) =>
      channels.flatMap((channel, widthClass) => channel?.piece(part, widthClass) ?? []),
    );
  }

  #channel(widthClass: number): Channel {
    return (this.#channels[widthClass] ??= new Channel(this.bins.count));
  }
}
