import { FREE_GAMMA } from '../units.js';
import { lowerOf, upperOf, type Levels } from './levels.js';

/** A transition at one direction. */
export class Line {
  /** Of its satellites, once they are asked for. */
  patterns?: Float64Array[] = undefined;

  constructor(
    readonly pair: number,
    readonly segment: Segment,
    readonly field: number,
    /** On the axis that is swept. */
    readonly position: number,
    /** ∂ν_uv/∂B in a field sweep, and −1 in a frequency sweep: a shift δ of ν_uv moves the line by −δ/slope. */
    readonly slope: number,
    readonly area: number,
    /** The square of the FWHM that strain gives it. */
    readonly strain: number,
  ) {}
}

/** The roots in [0, 1) of the cubic with these values and slopes at its ends. Gives their number. */
function cubicRoots(f0: number, d0: number, f1: number, d1: number, roots: Float64Array): number {
  const c2 = 3 * (f1 - f0) - 2 * d0 - d1;
  const c3 = 2 * (f0 - f1) + d0 + d1;
  const q = -(c2 + (c2 < 0 ? -1 : 1) * Math.sqrt(c2 * c2 - 3 * c3 * d0));
  const first = q / (3 * c3);
  const second = d0 / q;
  let count = 0;
  for (let k = 0, start = 0, atStart = f0; k < 3; k++) {
    const end = k === 2 ? 1 : (k === 0) === first < second ? first : second;
    if (!(end > start && end <= 1)) continue;
    const atEnd = end === 1 ? f1 : f0 + end * (d0 + end * (c2 + end * c3));
    if (atStart <= 0 !== atEnd <= 0) {
      let low = start;
      let high = end;
      let t = start + ((end - start) * atStart) / (atStart - atEnd);
      for (let step = 1, turn = 0; Math.abs(step) > 1e-12 && turn < 60; turn++) {
        const value = f0 + t * (d0 + t * (c2 + t * c3));
        if (value <= 0 === atStart <= 0) low = t;
        else high = t;
        const next = t - value / (d0 + t * (2 * c2 + 3 * t * c3));
        step = (next >= low && next <= high ? next : (low + high) / 2) - t;
        t += step;
      }
      roots[count++] = t;
    }
    start = end;
    atStart = atEnd;
  }
  return count;
}

const roots = new Float64Array(3);

/** A stretch of field with three knots. Energies are cubic Hermite splines on its halves, and all else is a parabola. */
export class Segment {
  constructor(
    readonly start: Levels,
    readonly middle: Levels,
    readonly end: Levels,
    /** The transitions that may resonate in it. */
    readonly near: readonly number[],
  ) {}

  /** ν_uv */
  gap(u: number, v: number, field: number): number {
    const isFirst = field < this.middle.field;
    const a = isFirst ? this.start : this.middle;
    const b = isFirst ? this.middle : this.end;
    const t = (field - a.field) / (b.field - a.field);
    const bend = (1 - t) * a.slope(u, v) - t * b.slope(u, v);
    return a.gap(u, v) + t * t * (3 - 2 * t) * (b.gap(u, v) - a.gap(u, v)) + t * (1 - t) * (b.field - a.field) * bend;
  }

  /** A number of the knots' `data`. */
  entry(at: number, field: number): number {
    return this.#parabola(this.start.data[at], this.middle.data[at], this.end.data[at], field);
  }

  amplitude(pair: number, field: number): number {
    return this.entry(this.middle.layout.amplitudes + pair, field);
  }

  strain(u: number, v: number, frequency: number, field: number): number {
    const { start, middle, end } = this;
    return Math.max(
      0,
      this.#parabola(start.strain(u, v, frequency), middle.strain(u, v, frequency), end.strain(u, v, frequency), field),
    );
  }

  /** Adds every resonance, with the area w·Δp·γ_e/|∂ν_uv/∂B| (Aasa and Vänngård 1975). */
  addLines(frequency: number, lines: Line[]): void {
    for (const pair of this.near) {
      const u = lowerOf(pair);
      const v = upperOf(pair);
      for (let half = 0; half < 2; half++) {
        const a = half === 0 ? this.start : this.middle;
        const b = half === 0 ? this.middle : this.end;
        const length = b.field - a.field;
        const f0 = a.gap(u, v) - frequency;
        const f1 = b.gap(u, v) - frequency;
        const d0 = length * a.slope(u, v);
        const d1 = length * b.slope(u, v);
        for (let k = 0, count = cubicRoots(f0, d0, f1, d1, roots); k < count; k++) {
          const t = roots[k];
          const field = a.field + t * length;
          const slope =
            (6 * t * (1 - t) * (f1 - f0) + (1 - t) * (1 - 3 * t) * d0 + t * (3 * t - 2) * d1) / length || 1e-12;
          const area = (this.amplitude(pair, field) * FREE_GAMMA) / Math.abs(slope);
          lines.push(
            new Line(pair, this, field, field, slope, area, this.strain(u, v, frequency, field) / (slope * slope)),
          );
        }
      }
    }
  }

  #parabola(a: number, m: number, b: number, field: number): number {
    const x = (field - this.middle.field) / (this.end.field - this.middle.field || 1);
    return m + (x * (b - a + x * (a + b - 2 * m))) / 2;
  }
}

/** The lines of a frequency sweep. */
export function frequencyLines(levels: Levels): Line[] {
  const segment = new Segment(levels, levels, levels, []);
  const lines: Line[] = [];
  for (let v = 1; v < levels.layout.states; v++)
    for (let u = 0; u < v; u++) {
      const gap = levels.gap(u, v);
      lines.push(
        new Line(
          lines.length,
          segment,
          levels.field,
          gap,
          -1,
          levels.amplitude(lines.length),
          levels.strain(u, v, gap),
        ),
      );
    }
  return lines;
}
