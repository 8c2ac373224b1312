/** Levels as cubic Hermite splines in the field, on segments that are bisected until they hold (Stoll and Schweiger 2003). */
import type { Line, Lines, Search } from '../model.js';
import { FREE_GAMMA } from '../units.js';
import { LEAST_FIELD, Levels, type Oriented } from './levels.js';

interface Segment {
  readonly knots: readonly [Levels, Levels, Levels];
  /** The transitions that may resonate in it. */
  readonly near: readonly number[];
}

/** The roots in [0, 1) of the cubic with these values and slopes at its ends. */
function cubicRoots(f0: number, d0: number, f1: number, d1: number): number[] {
  const [c2, c3] = [3 * (f1 - f0) - 2 * d0 - d1, 2 * (f0 - f1) + d0 + d1];
  const value = (t: number): number => (t === 1 ? f1 : f0 + t * (d0 + t * (c2 + t * c3)));
  const q = -(c2 + (c2 < 0 ? -1 : 1) * Math.sqrt(c2 * c2 - 3 * c3 * d0));
  const [first, second] = [q / (3 * c3), d0 / q];
  const roots: number[] = [];
  let start = 0;
  for (const end of first < second ? [first, second, 1] : [second, first, 1]) {
    if (!(end > start && end <= 1)) continue;
    const isRising = value(start) <= 0;
    if (isRising !== value(end) <= 0) {
      let [low, high, t] = [start, end, (start + end) / 2];
      for (let step = 1, count = 0; Math.abs(step) > 1e-13 && count < 60; count++) {
        if (value(t) <= 0 === isRising) low = t;
        else high = t;
        const next = t - value(t) / (d0 + t * (2 * c2 + 3 * t * c3));
        step = (next >= low && next <= high ? next : (low + high) / 2) - t;
        t += step;
      }
      roots.push(t);
    }
    start = end;
  }
  return roots;
}

export class Splines {
  diagonalizations = 0;
  readonly #segments: Segment[] = [];
  /** What `seek` leaves: the segment, the place in it from −1 to 1, its half, and the place in that. */
  #index = 0;
  #place = 0;
  #half = 0;
  #t = 0;

  constructor(
    readonly oriented: Oriented,
    readonly search: Search,
  ) {
    const { spread } = oriented.matrices;
    const from = Math.max(search.from, LEAST_FIELD);
    const to = Math.max(search.to, from + LEAST_FIELD);
    // Where levels bend, one midpoint could be right by chance.
    this.#bisect(this.#levels(from), this.#levels(to), spread > search.frequency / 2 ? 2 : 0);
  }

  /** Moves to a field, for `detuning`, `amplitude` and `strain`. */
  seek(field: number): void {
    const segments = this.#segments;
    while (this.#index > 0 && field < segments[this.#index].knots[0].field) this.#index--;
    while (this.#index < segments.length - 1 && field > segments[this.#index].knots[2].field) this.#index++;
    const { knots } = segments[this.#index];
    this.#place = (field - knots[1].field) / (knots[2].field - knots[1].field);
    this.#half = this.#place < 0 ? 0 : 1;
    this.#t = this.#place + 1 - this.#half;
  }

  /** ν_uv − ν */
  detuning(u: number, v: number): number {
    const { knots } = this.#segments[this.#index];
    const a = knots[this.#half];
    const b = knots[this.#half + 1];
    const t = this.#t;
    const start = a.energies[v] - a.energies[u];
    const bend = (1 - t) * (a.slopes[v] - a.slopes[u]) - t * (b.slopes[v] - b.slopes[u]);
    const rise = b.energies[v] - b.energies[u] - start;
    return start - this.search.frequency + t * t * (3 - 2 * t) * rise + t * (1 - t) * (b.field - a.field) * bend;
  }

  amplitude(u: number, v: number): number {
    const { knots } = this.#segments[this.#index];
    return this.#parabola(knots[0].amplitude(u, v), knots[1].amplitude(u, v), knots[2].amplitude(u, v));
  }

  strain(u: number, v: number): number {
    if (!this.oriented.matrices.block.strains) return 0;
    const { knots } = this.#segments[this.#index];
    const { frequency } = this.search;
    return Math.max(
      0,
      this.#parabola(
        knots[0].strain(u, v, frequency),
        knots[1].strain(u, v, frequency),
        knots[2].strain(u, v, frequency),
      ),
    );
  }

  /** Every resonance, with the area w·Δp·γ_e/|∂ν_uv/∂B| (Aasa and Vänngård 1975). */
  lines(): Lines {
    const lines: Lines = new Map();
    const { states } = this.oriented.matrices;
    for (const { knots, near } of this.#segments)
      for (const pair of near)
        for (let half = 0; half < 2; half++) {
          const [u, v, a, b] = [Math.floor(pair / states), pair % states, knots[half], knots[half + 1]];
          const length = b.field - a.field;
          const [f0, f1] = [
            a.energies[v] - a.energies[u] - this.search.frequency,
            b.energies[v] - b.energies[u] - this.search.frequency,
          ];
          const [d0, d1] = [length * (a.slopes[v] - a.slopes[u]), length * (b.slopes[v] - b.slopes[u])];
          for (const t of cubicRoots(f0, d0, f1, d1)) {
            const position = a.field + t * length;
            const slope =
              (6 * t * (1 - t) * (f1 - f0) + (1 - t) * (1 - 3 * t) * d0 + t * (3 * t - 2) * d1) / length || 1e-12;
            this.seek(position);
            const line: Line = {
              position,
              slope,
              area: (this.amplitude(u, v) * FREE_GAMMA) / Math.abs(slope),
              strain: this.strain(u, v) / slope ** 2,
            };
            lines.set(pair, [...(lines.get(pair) ?? []), line]);
          }
        }
    return lines;
  }

  #parabola(a: number, m: number, b: number): number {
    return m + (this.#place * (b - a + this.#place * (a + b - 2 * m))) / 2;
  }

  #levels(field: number): Levels {
    this.diagonalizations++;
    return new Levels(this.oriented, field);
  }

  #bisect(a: Levels, b: Levels, forced: number): void {
    const { frequency, accuracy, intensityAccuracy, margin, shortest } = this.search;
    const length = b.field - a.field;
    const m = this.#levels(a.field + length / 2);
    const n = m.energies.length;
    const near: number[] = [];
    let [error, bend, strongest] = [0, 0, 0];
    for (let u = 0; u < n && forced <= 0; u++)
      for (let v = u + 1; v < n; v++) {
        const fa = a.energies[v] - a.energies[u] - frequency;
        const fm = m.energies[v] - m.energies[u] - frequency;
        const fb = b.energies[v] - b.energies[u] - frequency;
        const da = length * (a.slopes[v] - a.slopes[u]);
        const dm = length * (m.slopes[v] - m.slopes[u]);
        const db = length * (b.slopes[v] - b.slopes[u]);
        const reach = margin + (Math.abs(da - dm) + Math.abs(db - dm) + Math.abs(fb - fa - dm)) / 4;
        if (Math.min(fa, fm, fb) > reach || Math.max(fa, fm, fb) < -reach) continue;
        near.push(u * n + v);
        const [wa, wm, wb] = [a.amplitude(u, v), m.amplitude(u, v), b.amplitude(u, v)];
        strongest = Math.max(
          strongest,
          Math.abs(wa),
          Math.abs(wm),
          Math.abs(wb),
          1e-3 * Math.abs(m.polarisation(u, v)),
        );
        bend = Math.max(bend, Math.abs((wa + wb) / 2 - wm));
        error = Math.max(
          error,
          Math.abs((fa + fb) / 2 + (da - db) / 8 - fm),
          Math.abs(1.5 * (fb - fa) - (da + db) / 4 - dm) / 8,
        );
      }
    // Each half is about ten times as good as the whole, and a parabola that much better than a chord.
    if (forced > 0 || (length > shortest && (error > 10 * accuracy || bend > 10 * intensityAccuracy * strongest))) {
      this.#bisect(a, m, forced - 1);
      this.#bisect(m, b, forced - 1);
    } else this.#segments.push({ knots: [a, m, b], near });
  }
}

/** The lines of a frequency sweep. */
export function frequencyLines(oriented: Oriented, field: number): Lines {
  const levels = new Levels(oriented, Math.max(field, LEAST_FIELD));
  const { energies } = levels;
  const lines: Lines = new Map();
  for (let u = 0; u < energies.length; u++)
    for (let v = u + 1; v < energies.length; v++) {
      const position = energies[v] - energies[u];
      lines.set(u * energies.length + v, [
        { position, slope: 1, area: levels.amplitude(u, v), strain: levels.strain(u, v, position) },
      ]);
    }
  return lines;
}
