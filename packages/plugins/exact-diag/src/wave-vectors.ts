import { termThatBreaks, trivialIrrep, type Irrep } from '@spindrift/clusters';
import { cross, dot, JobError, vectorOf, type Vector } from '@spindrift/core';
import { range, total } from '@spindrift/numerics';
import { z } from 'zod';
import type { Model } from './model.js';
import type { Words } from './schema.js';
import { cellAt, indexOfCell, periodsOf } from './symmetry/translations.js';

const PER_ANGSTROM = 1e10;
const WAVE_VECTOR = { name: 'a wave vector', usual: ['1/angstrom', '1/nm'], scales: { '1/m': 1 } };

export function waveVectorsSchema(words: Words) {
  const bare = z
    .array(z.number())
    .min(1)
    .max(3)
    .transform((q) => ({ q: vectorOf((d) => q[d] ?? 0), hasUnit: false }));
  const withUnit = words.vector(WAVE_VECTOR).transform((q) => ({ q, hasUnit: words.units === 'laboratory' }));
  return z
    .array(z.union([bare, withUnit]))
    .min(1)
    .max(10_000)
    .describe('Vectors in units of the reciprocal cell vectors, or in 1/angstrom for spins with positions');
}

export interface WaveVectors {
  /** As they are reported. */
  readonly vectors: readonly Vector[];
  readonly unit: string;
  /** q·r, as [q][site]. */
  readonly phases: readonly (readonly number[])[];
  /** The momenta if H keeps the translations and every q is one of theirs; otherwise the trivial irrep alone. */
  readonly irreps: readonly Irrep[];
  /** The irrep to which S_q takes one. */
  shifted(this: void, irrep: number, q: number): number;
}

export function waveVectorsOf(given: z.output<ReturnType<typeof waveVectorsSchema>>, model: Model): WaveVectors {
  const { lattice, count, siteAt, units } = model.layout;
  const needsUnit = !lattice && units === 'laboratory';
  const wrong = given.findIndex(({ hasUnit }) => hasUnit !== needsUnit);
  if (wrong >= 0) {
    const remedy = needsUnit
      ? 'needs a unit, as in "1 0 0 1/angstrom"'
      : 'is bare numbers on a lattice, in units of its reciprocal cell vectors';
    throw new JobError(['experiment', 'q', wrong], remedy);
  }
  const vectors = given.map(({ q }) => q);
  const positions = range(count).map((site): Vector => {
    const { position } = siteAt(site);
    if (!position)
      throw new JobError(['experiment', 'q'], `needs a lattice, or a position for every spin; site ${site} has none`);
    if (!lattice) return position;
    const cell = cellAt(lattice.size, Math.floor(site / lattice.basis.length));
    return vectorOf((d) => {
      const normal = cross(lattice.vectors[(d + 1) % 3], lattice.vectors[(d + 2) % 3]);
      return (
        2 *
        Math.PI *
        (cell[d] + dot(normal, lattice.basis[site % lattice.basis.length]) / dot(normal, lattice.vectors[d]))
      );
    });
  });
  const common = {
    vectors: needsUnit ? vectors.map((q) => vectorOf((d) => q[d] / PER_ANGSTROM)) : vectors,
    unit: needsUnit ? '1/angstrom' : '1',
    phases: vectors.map((q) => positions.map((r) => dot(q, r))),
  };

  const { usual } = model.symmetry;
  const periods = lattice ? periodsOf(lattice) : ([1, 1, 1] as const);
  const steps = vectors.map((q) => vectorOf((d) => (periods[d] > 1 ? q[d] * periods[d] : 0)));
  const fits = total(periods) > 3 && steps.flat().every((step) => Math.abs(step - Math.round(step)) < 1e-9);
  if (!usual || !fits || termThatBreaks(model.cluster, usual.generators))
    return { ...common, irreps: [trivialIrrep(count)], shifted: () => 0 };
  // U(a) S_q U(a)† = exp(iq·a) S_q
  const shifted = (irrep: number, q: number): number =>
    indexOfCell(
      periods,
      cellAt(periods, irrep).map((n, d) => n - Math.round(steps[q][d])),
    );
  return { ...common, irreps: usual.irreps, shifted };
}
