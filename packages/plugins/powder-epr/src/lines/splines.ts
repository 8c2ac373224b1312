/** Levels as splines in the field, on segments that are bisected until they hold (Stoll and Schweiger 2003). */
import type { Search, View } from '../model.js';
import type { Diagonaliser } from './diagonaliser.js';
import { LEAST_FIELD, type Levels } from './levels.js';
import { Segment, type Line } from './segment.js';

/** The levels along one direction. */
export class Splines {
  readonly segments: Segment[] = [];
  /** The largest amplitude that was seen on a resonance. */
  strongest = 0;
  #index = 0;

  /** The segment that holds a field, or the nearest. */
  at(field: number): Segment {
    const { segments } = this;
    let index = this.#index;
    while (index > 0 && field < segments[index].start.field) index--;
    while (index < segments.length - 1 && field > segments[index].end.field) index++;
    return segments[(this.#index = index)];
  }

  /** By transition, and then by field. */
  lines(frequency: number): Line[] {
    const lines: Line[] = [];
    for (const segment of this.segments) segment.addLines(frequency, lines);
    return this.segments.length > 1 ? lines.sort((a, b) => a.pair - b.pair) : lines;
  }

  release(solver: Diagonaliser): void {
    solver.release(this.segments[0].start);
    for (const { middle, end } of this.segments) {
      solver.release(middle);
      solver.release(end);
    }
  }
}

/** The transitions that may resonate between a and b, unless the splines there do not yet hold. */
function nearPairs(
  solver: Diagonaliser,
  search: Search,
  splines: Splines,
  a: Levels,
  m: Levels,
  b: Levels,
): number[] | undefined {
  const { frequency, accuracy, intensityAccuracy, margin, shortest, isEven } = search;
  const length = b.field - a.field;
  const near: number[] = [];
  let [error, weighted, bend, strongest] = [0, 0, 0, 0];
  for (let v = 1, pair = 0; v < m.layout.states; v++)
    for (let u = 0; u < v; u++, pair++) {
      const fa = a.gap(u, v) - frequency;
      const fm = m.gap(u, v) - frequency;
      const fb = b.gap(u, v) - frequency;
      const da = length * a.slope(u, v);
      const dm = length * m.slope(u, v);
      const db = length * b.slope(u, v);
      const reach = margin + (Math.abs(da - dm) + Math.abs(db - dm) + Math.abs(fb - fa - dm)) / 4;
      if ((fa > reach && fm > reach && fb > reach) || (fa < -reach && fm < -reach && fb < -reach)) continue;
      near.push(pair);
      const wa = a.amplitude(pair);
      const wm = m.amplitude(pair);
      const wb = b.amplitude(pair);
      const size = Math.max(Math.abs(wa), Math.abs(wm), Math.abs(wb));
      const miss = Math.max(
        Math.abs((fa + fb) / 2 + (da - db) / 8 - fm),
        Math.abs(1.5 * (fb - fa) - (da + db) / 4 - dm) / 8,
      );
      strongest = Math.max(strongest, size, 1e-3 * Math.abs(solver.polarisation(m.data, u, v)));
      if (fa * fm <= 0 || fm * fb <= 0)
        splines.strongest = Math.max(splines.strongest, Math.min(Math.abs(wm), Math.abs(fa * fm <= 0 ? wa : wb)));
      bend = Math.max(bend, Math.abs((wa + wb) / 2 - wm));
      error = Math.max(error, miss);
      weighted = Math.max(weighted, miss * miss * size);
    }
  strongest = Math.max(strongest, 0.2 * splines.strongest);
  if (!isEven) error = Math.max(error / 100, Math.sqrt(weighted / (strongest || 1)));
  // Each half is about ten times as good as the whole, and a parabola that much better than a chord.
  return length > shortest && (error > 10 * accuracy || bend > 10 * intensityAccuracy * strongest) ? undefined : near;
}

/** All directions are bisected in step, which fills the solver's lanes. */
export function followLevels(solver: Diagonaliser, views: readonly View[], search: Search): Splines[] {
  const { spread, treatment, steepest, states } = solver.matrices;
  // Perturbation theory diverges at zero field; this is a third of the field of the allowed lines.
  const lowest = treatment === 'perturbation' ? (search.frequency * (states - 1)) / (3 * steepest) : LEAST_FIELD;
  const from = Math.max(search.from, lowest);
  const to = Math.max(search.to, from + LEAST_FIELD);
  const all = views.map(() => new Splines());
  let open = views.map((view, i) => {
    const oriented = solver.orient(view);
    return { splines: all[i], a: solver.levelsAt(oriented, from), b: solver.levelsAt(oriented, to) };
  });
  solver.solve(open.flatMap(({ a, b }) => [a, b]));
  // Where levels bend, one midpoint could be right by chance.
  for (let forced = spread > search.frequency / 2 ? 2 : 0; open.length > 0; forced--) {
    const middles = solver.solve(open.map(({ a, b }) => solver.levelsAt(a.oriented, (a.field + b.field) / 2)));
    const next: typeof open = [];
    open.forEach(({ splines, a, b }, i) => {
      const near = forced > 0 ? undefined : nearPairs(solver, search, splines, a, middles[i], b);
      if (near) splines.segments.push(new Segment(a, middles[i], b, near));
      else next.push({ splines, a, b: middles[i] }, { splines, a: middles[i], b });
    });
    open = next;
  }
  for (const { segments } of all) segments.sort((a, b) => a.start.field - b.start.field);
  return all;
}
