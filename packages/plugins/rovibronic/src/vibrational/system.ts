/** The keys of `type: vibrational`. */
import { isotope, JobError, quoted, type JobPath, type QuantityKind, type Vocabulary } from '@spindrift/core';
import { identityMatrix } from '@spindrift/numerics';
import { z } from 'zod';
import { DIPOLE, DISPLACEMENT, ENERGY, KELVIN } from '../units.js';
import type { Harmonic } from './correlation.js';
import { modesOf } from './geometry.js';
import { QUANTUM, recursionOf, type Modes } from './overlaps.js';

const MOST_MODES = 600;
const kind = (name: string, unit: string): QuantityKind => ({ name, usual: [unit], scales: { [unit]: 1 } });

export function vibrationalSchema(words: Vocabulary) {
  const surface = {
    frequencies: words.axis(ENERGY, 'positive').optional(),
    anharmonicity: z.array(words.axis(ENERGY)).optional().describe('The rows of x; the upper triangle counts'),
    geometry: z
      .array(words.vector(kind('a length', 'angstrom')))
      .optional()
      .describe('With hessian, in place of frequencies, J and K'),
    hessian: z
      .array(words.axis(kind('a force constant', 'hartree/bohr2')))
      .optional()
      .describe('Its Cartesian rows'),
  };
  const slope = kind('a dipole derivative', 'debye/(u0.5 angstrom)');
  return z.strictObject({
    type: z.literal('vibrational').default('vibrational'),
    lower: z.strictObject(surface),
    upper: z.strictObject({ ...surface, origin: words.scalar(ENERGY).prefault('0 cm-1').describe('The 0-0 line') }),
    duschinsky: z.array(z.array(z.number())).optional().describe('J in Q′ = J·Q″ + K; the identity if left out'),
    displacement: words.axis(DISPLACEMENT).optional().describe('K; zero if left out'),
    atoms: z
      .array(z.union([z.string(), z.number().positive()]))
      .optional()
      .describe('For geometries: isotopes, or masses in u'),
    dipole: words.scalarOrVector(DIPOLE).optional().describe('The transition moment at the lower geometry'),
    dipoleDerivatives: z
      .array(words.scalarOrVector(slope))
      .optional()
      .describe('Herzberg-Teller: one for each lower mode'),
  });
}

type System = z.output<ReturnType<typeof vibrationalSchema>>;

export interface Vibrations extends Harmonic {
  readonly origin: number;
  /** Of the lower and the upper state. */
  readonly anharmonicities: readonly (readonly Float64Array[] | undefined)[];
}

function checkLength(list: ArrayLike<unknown> | undefined, d: number, path: JobPath): void {
  if (list && list.length !== d)
    throw new JobError(['system', ...path], `needs one entry for each of the ${d} modes, but has ${list.length}`);
}

function modesIn({ lower, upper, duschinsky, displacement, atoms }: System): Modes {
  if (lower.geometry && lower.hessian && upper.geometry && upper.hessian && atoms) {
    if (lower.frequencies ?? upper.frequencies ?? duschinsky ?? displacement)
      throw new JobError(
        ['system'],
        'geometries stand in place of frequencies, duschinsky and displacement; give one or the other',
      );
    const masses = Float64Array.from(atoms, (atom, i) => {
      const mass = typeof atom === 'number' ? atom : isotope(atom)?.mass;
      if (!mass)
        throw new JobError(
          ['system', 'atoms', i],
          `${quoted(atom)} is no isotope; give one such as 12C, or a mass in u`,
        );
      return mass;
    });
    return modesOf(
      masses,
      { geometry: lower.geometry, hessian: lower.hessian },
      { geometry: upper.geometry, hessian: upper.hessian },
    );
  }
  if (
    !lower.frequencies ||
    !upper.frequencies ||
    (lower.geometry ?? lower.hessian ?? upper.geometry ?? upper.hessian ?? atoms)
  )
    throw new JobError(
      ['system'],
      'needs either frequencies in lower and upper, or atoms with a geometry and a hessian in each',
    );
  const d = lower.frequencies.length;
  if (d > MOST_MODES) throw new JobError(['system', 'lower', 'frequencies'], `may have ${MOST_MODES} modes`);
  checkLength(upper.frequencies, d, ['upper', 'frequencies']);
  checkLength(displacement, d, ['displacement']);
  checkLength(duschinsky, d, ['duschinsky']);
  duschinsky?.forEach((row, i) => checkLength(row, d, ['duschinsky', i]));
  return {
    lower: lower.frequencies,
    upper: upper.frequencies,
    duschinsky: duschinsky ? Float64Array.from(duschinsky.flat()) : identityMatrix(d, false).data,
    displacement: displacement ?? new Float64Array(d),
  };
}

export function vibrationsOf(system: System, temperature: number): Vibrations {
  const modes = modesIn(system);
  const { dipole, dipoleDerivatives: derivatives } = system;
  const d = modes.lower.length;
  checkLength(derivatives, d, ['dipoleDerivatives']);
  for (const key of ['lower', 'upper'] as const) {
    checkLength(system[key].anharmonicity, d, [key, 'anharmonicity']);
    system[key].anharmonicity?.forEach((row, i) => checkLength(row, d, [key, 'anharmonicity', i]));
  }
  // One value is along z.
  const vectorOf = (given: number | readonly number[] = 0): readonly number[] =>
    typeof given === 'number' ? [0, 0, given] : given;
  const slopes = [0, 1, 2].map((axis) =>
    [...modes.lower].map((frequency, k) => vectorOf(derivatives?.[k])[axis] * Math.sqrt(QUANTUM / (2 * frequency))),
  );
  const moment = (dipole ?? derivatives) === undefined ? undefined : { dipole: vectorOf(dipole), slopes };
  if (moment && [moment.dipole, ...slopes].flat().every((own) => own === 0))
    throw new JobError(['system', 'dipole'], 'is zero, and so are its derivatives');
  return {
    moment,
    recursion: recursionOf(modes),
    factors: modes.lower.map((frequency) => Math.exp(-frequency / (KELVIN * temperature))),
    frequencies: Float64Array.from([...modes.lower, ...modes.upper]),
    origin: system.upper.origin,
    anharmonicities: [system.lower.anharmonicity, system.upper.anharmonicity],
  };
}

/** Σ ω·v + Σ_{i≤j} x_ij·[(v_i + ½)(v_j + ½) − ¼] of the upper state, less that of the lower, and the origin. */
export function positionOf({ frequencies, origin, anharmonicities }: Vibrations, counts: ArrayLike<number>): number {
  const d = frequencies.length / 2;
  let position = origin;
  for (const [side, x] of anharmonicities.entries())
    for (let i = 0; i < d; i++) {
      const v = counts[side * d + i];
      if (v === 0) continue;
      let energy = frequencies[side * d + i];
      for (let j = 0; x && j < d; j++)
        energy += (i === j ? 1 : 0.5) * x[Math.min(i, j)][Math.max(i, j)] * (counts[side * d + j] + 1);
      position += (2 * side - 1) * v * energy;
    }
  return position;
}
