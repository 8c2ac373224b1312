import { below, defineTask, JobError, labelled } from '@spindrift/core';
import { z } from 'zod';
import { flatGauge, freedomOf, plakhutinGauge } from '../gauges.js';
import { coefficientsReport, gamessBlock } from '../reports.js';
import { openShellsOf, wantedRowSums } from '../row-sums.js';
import {
  configuration,
  INTEGRAL,
  integralNames,
  nothing,
  ORBITAL,
  repeated,
  ROW_SUM,
  shellsAt,
  SMALL,
  term,
} from '../schema.js';
import { coefficientsOf, termsOf } from '../terms.js';

const free = z
  .array(z.number().min(-1e6).max(1e6))
  .length(3)
  .optional()
  .describe('For plakhutin: three free parameters; 1 1 1 if left out');
const NOT_SYMMETRIC =
  'this term has no symmetric coefficients, so a program that needs a = aᵀ and b = bᵀ cannot treat it';
const MATRIX = { dims: ['orbital', 'orbital2'], unit: '1' } as const;

export const coefficients = defineTask({
  summary: 'The vector coupling coefficients a and b of a term',
  input: () =>
    z.strictObject({
      system: z.strictObject({ configuration, term }),
      experiment: nothing,
      options: z
        .strictObject({ gauge: z.enum(['flat', 'plakhutin', 'symmetric']).default('flat'), A: free, B: free, repeated })
        .prefault({}),
    }),
  outputs: {
    integral: INTEGRAL,
    orbital: ORBITAL,
    orbital2: { ...ORBITAL, dims: ['orbital2'] },
    coefficient: { ...INTEGRAL, description: 'Of each integral in the energy' },
    occupation: { ...ORBITAL, description: 'f = N/(4l + 2)' },
    a: { ...MATRIX, description: 'Of J; the row is the orbital whose Fock operator it builds' },
    b: { ...MATRIX, description: 'Of K' },
    rowSum: ROW_SUM,
    freeParameters: { dims: [], unit: '1', description: '2n², less the rank of the conditions' },
    symmetricExists: { dims: [], unit: '1', description: '1 if some solution has a = aᵀ and b = bᵀ' },
  },
  plots: ['a', 'b'].map((key) => ({ kind: 'map', x: 'orbital2', y: 'orbital', z: key })),
  attachments: { '.txt': 'The coefficients as exact fractions', '.gamess': 'F, ALPHA and BETA of the symmetric gauge' },
  example: { system: { configuration: '3d4', term: '5D' } },

  prepare({ system, options: { gauge, A, B, ...choice } }, { warn }) {
    const { open: shells } = shellsAt(['system', 'configuration'], system.configuration, true);
    const energy = below(['system', 'term'], () =>
      coefficientsOf(termsOf(shells), { ...choice, term: system.term }, warn),
    );
    if (
      gauge === 'plakhutin' &&
      shells
        .map(({ l }) => l)
        .sort()
        .join() !== '1,2'
    )
      throw new JobError(['options', 'gauge'], 'plakhutin needs one open p shell and one open d shell; use flat');
    if (gauge !== 'plakhutin' && (A ?? B))
      throw new JobError(['options', A ? 'A' : 'B'], 'belongs to the gauge plakhutin');
    const open = openShellsOf(shells);
    const wanted = wantedRowSums(open, energy);
    const freedom = freedomOf(open, wanted);
    if (!freedom.exists)
      throw new JobError(
        ['system', 'term'],
        'has no a and b: F² between an f shell and another does not enter the J of the orbitals c2 and s2, so they cannot carry their share. The tasks terms and scf need none',
      );
    if (gauge === 'symmetric' && !freedom.symmetricExists)
      throw new JobError(['options', 'gauge'], `${NOT_SYMMETRIC}; use flat`);
    return { open, energy, wanted, freedom, gauge, free: { a: A ?? [1, 1, 1], b: B ?? [1, 1, 1] } };
  },
  estimate: () => SMALL,
  run({ open, energy, wanted, freedom, gauge, free: parameters }, context) {
    const flat = flatGauge(open, wanted, gauge === 'symmetric');
    if (!flat) throw new Error('the conditions on a and b have no solution');
    const found = gauge === 'plakhutin' ? plakhutinGauge(open, energy, flat, parameters) : flat;
    context.attach('.txt', () => coefficientsReport(open, energy, found));
    context.attach('.gamess', () => {
      const symmetric = freedom.symmetricExists && flatGauge(open, wanted, true);
      if (!symmetric) throw new JobError(['system', 'term'], NOT_SYMMETRIC);
      return gamessBlock(open, symmetric);
    });
    const orbital = labelled(open.orbitals.map(({ name }) => name));
    return Promise.resolve({
      integral: labelled(integralNames(open.shells)),
      orbital,
      orbital2: orbital,
      coefficient: energy.map(Number),
      occupation: open.orbitals.map(({ f }) => f.valueOf()),
      a: found.a.flat().map(Number),
      b: found.b.flat().map(Number),
      rowSum: wanted.flat().map(Number),
      freeParameters: freedom.freeParameters,
      symmetricExists: Number(freedom.symmetricExists),
    });
  },
});
