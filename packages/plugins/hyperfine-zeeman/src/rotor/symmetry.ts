/** The permutations of identical nuclei that a proper rotation of the rigid molecule achieves. */
import { applied, cross, JobError, tensorOf, vectorOf, type Tensor, type Vector } from '@spindrift/core';
import { range, realMatrix, total } from '@spindrift/numerics';
import { frameOf, lengthOf, plus } from '../geometry.js';
import { exactRepresentation, productTable } from '../matrices.js';
import type { Nucleus, Permutation } from '../molecule.js';

export interface RigidSymmetry {
  readonly isLinear: boolean;
  readonly group: readonly Permutation[];
  /** R·a_i = a_p[i], as an exact representation. */
  readonly rotations: readonly Tensor[];
  /** How far the positions are from it, over the size of the molecule. */
  readonly misfit: number;
}

/** In bohr. Each of two positions may be off by 1e-4. */
const [SAME, NEARLY] = [2e-4, 0.02];
const diagonal = (y: number): Tensor => tensorOf((i, j) => (i !== j ? 0 : i === 0 ? 1 : y));

export function symmetryOf(
  nuclei: readonly Nucleus[],
  positions: readonly Vector[],
  warn: (message: string) => void,
): RigidSymmetry {
  const all = range(nuclei.length);
  const centre = vectorOf((axis) => total(positions.map((own) => own[axis])) / positions.length);
  const places = positions.map((own) => plus(own, centre, -1));
  const best = (size: (i: number) => number): number => all.reduce((found, i) => (size(i) > size(found) ? i : found));
  const a = best((i) => lengthOf(places[i]));
  const offAxis = (i: number): number => lengthOf(cross(places[a], places[i])) / lengthOf(places[a]);
  const b = best(offAxis);
  const isLinear = offAxis(b) < SAME;
  if (isLinear && Math.hypot(places[a][0], places[a][1]) > SAME)
    throw new JobError(['system', 'spins', a, 'position'], 'collinear nuclei must lie along z');

  const like = (i: number): number[] => all.filter((j) => nuclei[j].type === nuclei[i].type);
  const own = isLinear ? diagonal(1) : frameOf(places[a], places[b]);
  const candidates = isLinear
    ? [diagonal(1), diagonal(-1)]
    : [[a, b], ...like(a).flatMap((i) => like(b).map((j) => [i, j]))].map(([i, j]) => {
        const image = frameOf(places[i], places[j]);
        return tensorOf((row, column) => total(range(3).map((k) => image[row][k] * own[column][k])));
      });
  const tried = candidates.map((R) => {
    const gap = (i: number, j: number): number => lengthOf(plus(applied(R, places[i]), places[j], -1));
    const p = all.map((i) => like(i).reduce((found, j) => (gap(i, j) < gap(i, found) ? j : found)));
    return { R, p, gap: Math.max(...all.map((i) => gap(i, p[i]))) };
  });
  const within = (limit: number) =>
    tried
      .filter(({ gap }) => gap < limit)
      .filter(({ p }, k, kept) => kept.findIndex((other) => other.p.join() === p.join()) === k);
  const found = within(SAME);
  const group = found.map(({ p }) => p);
  const table = productTable(group);
  if (table.flat().includes(-1))
    throw new JobError(['system', 'spins'], 'the positions are only just symmetric; give them to 1e-5 bohr');
  if (within(NEARLY).length > found.length)
    warn(
      'the positions nearly have a higher symmetry; the Pauli principle uses only what holds to 1e-4 bohr, so give more digits',
    );
  const exact = exactRepresentation(
    table,
    found.map(({ R }) => realMatrix(3, 3, Float64Array.from(R.flat()))),
  );
  return {
    isLinear,
    group,
    rotations: exact.map(({ data }) => tensorOf((i, j) => data[3 * i + j])),
    misfit: Math.max(...found.map(({ gap }) => gap)) / lengthOf(places[a]),
  };
}
