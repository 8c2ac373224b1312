import { defineTask } from '@spindrift/core';
import { BOHR, BOLTZMANN, MOLAR_MOMENT, WAVENUMBER, withChoices, type Context } from '@spindrift/magnetic-response';
import { z } from 'zod';
import { maySaturate } from '../methods/lanczos.js';
import { optionsSchema, systemSchema, thermalKeys } from '../schema.js';
import { largestMoment } from '../system/molecule.js';
import { invariances } from '../system/symmetry.js';
import { impuritySums, overComponents, withImpurity } from '../thermal/corrections.js';
import { changesTowards } from '../thermal/derivatives.js';
import { estimateThermal, poseThermal, type ThermalProblem } from '../thermal/problem.js';
import { ROW, type Sums } from '../thermal/request.js';
import { relative, solve, withErrors, type Observable, type Solution, type Variables } from '../thermal/solve.js';
import { CONVERGENCE, convergenceOf, NICKEL_DIMER, THERMAL, WARMING } from './outputs.js';

export interface Problem extends ThermalProblem {
  readonly isDifferential: boolean;
}

/** N_A·μ_B²/3k, in cm³ K/mol. */
const CURIE = (MOLAR_MOMENT * BOHR) / (3 * BOLTZMANN);

/** The field below which χ is that of zero field: its relative change is at most (μB/kT)². */
function weakField({ parts, temperatures, staticField, options }: ThermalProblem, context: Context): number {
  const held = context.recall<number>('weak field');
  if (held !== undefined) return held;
  if (
    staticField ||
    parts.some(
      ({ molecule }) => molecule.couplings.some(({ form }) => form === 'linear') && !invariances(molecule).even,
    )
  )
    return 0;
  const isAveraged = !options.grid && parts.some(({ plan }) => !plan.direction);
  const moment = Math.max(
    1e-3,
    ...parts.map(({ molecule, impurity }) => Math.max(largestMoment(molecule), 2 * (impurity?.spin ?? 0))),
  );
  const kT = BOLTZMANN * temperatures.reduce((a, b) => Math.min(a, b));
  const limit =
    2 ** Math.floor(Math.log2((Math.sqrt(isAveraged ? options.tolerance / 10 : 1e-12) * kT) / (BOHR * moment)));
  if (isAveraged) context.remember('weak field', limit);
  return limit;
}

function inWeakField(problem: Problem, limit: number): Problem {
  return { ...problem, fields: problem.fields.map((field) => (Math.abs(field) <= limit ? 0 : field)) };
}

function observableOf({ isDifferential }: Problem): Observable {
  return {
    wantsMoment: true,
    slopes: 'along',
    isSlopeOptional: !isDifferential,
    judged: (row, { field }) => [relative(row(isDifferential || field === 0 ? ROW.slopes : ROW.moment), 1e-14)],
  };
}

function finish(
  problem: Problem,
  sums: Solution['sums'],
  warn?: Context['warn'],
): Variables<'chi' | 'chiT' | 'effectiveMoment'> {
  const { fields, temperatures, isDifferential } = problem;
  const { length } = temperatures;
  const chiOf = (own: Sums, f: number, t: number): number =>
    MOLAR_MOMENT * (isDifferential || fields[f] === 0 ? own[ROW.slopes * length + t] : own[t] / fields[f]);
  let ordered = 0;
  const chi = overComponents(problem, (part, c) => {
    const impurity = impuritySums(problem, part);
    const meanField = (part.zJ ?? 0) / WAVENUMBER / (MOLAR_MOMENT * BOHR);
    return (f, t) => {
      const own = chiOf(sums[c][f], f, t) + (part.tip ?? 0);
      if (meanField * own >= 1) ordered = Math.max(ordered, temperatures[t]);
      return withImpurity(part, own / (1 - meanField * own), impurity && chiOf(impurity[f], f, t));
    };
  });
  if (ordered > 0)
    warn?.(
      `the denominator of zJ reaches zero: the sample would order, and χ has no meaning at ${ordered.toPrecision(3)} K and below`,
    );
  const chiT = chi.map((value, at) => value * temperatures[at % length]);
  return { chi, chiT, effectiveMoment: chiT.map((value) => Math.sqrt(Math.max(0, value) / CURIE)) };
}

function warnOfSaturation(problem: Problem, { sums }: Solution, warn: Context['warn']): void {
  const { fields, temperatures } = problem;
  const { length } = temperatures;
  const [ratio, slope] = [ROW.moment, ROW.slopes].map((row) =>
    overComponents(problem, (_, c) => (f, t) => sums[c][f][row * length + t] / (row === ROW.moment ? fields[f] : 1)),
  );
  let worst = { share: 0.05, at: -1 };
  ratio.forEach((value, at) => {
    const share = Math.abs(slope[at] / value - 1);
    if (Number.isFinite(value) && Math.abs(value) > 1e-6 && share > worst.share) worst = { share, at };
  });
  if (worst.at < 0) return;
  const where = `${fields[Math.floor(worst.at / length)]} T and ${temperatures[worst.at % length].toPrecision(3)} K`;
  const which = problem.isDifferential
    ? 'dM/dB; "differential: false" gives M/B, as a magnetometer does'
    : 'M/B, as a magnetometer reports it; "differential: true" gives dM/dB';
  warn(`M/B and dM/dB differ by ${Math.round(100 * worst.share)} % at ${where}. This is ${which}`);
}

export const susceptibility = defineTask({
  summary: 'The molar susceptibility χ and χT, of a powder or along one direction',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject({
        ...thermalKeys(words),
        field: words.axis('field').prefault('0.01 T'),
        differential: z.boolean().default(false).describe('dM/dB in place of M/B'),
      }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    ...THERMAL,
    chiT: { dims: ['field', 'temperature'], unit: 'cm3 K/mol', description: 'χT, in cgs units' },
    chi: {
      dims: ['field', 'temperature'],
      unit: 'cm3/mol',
      description: 'χ, in cgs units; 4π·10⁻⁶ times this is in m³/mol',
    },
    effectiveMoment: {
      dims: ['field', 'temperature'],
      unit: 'uB',
      description: '√(3kχT/N_A), or 0 where χ is negative',
    },
    ...CONVERGENCE,
  },
  plots: [{ kind: 'lines', x: 'temperature', y: ['chiT'], yLabel: 'χT' }],
  example: { system: NICKEL_DIMER, experiment: { field: '0.1 T', temperature: WARMING } },

  prepare: (input): Problem => ({ ...poseThermal(input), isDifferential: input.experiment.differential }),
  estimate(problem) {
    const { parts, fields, temperatures, isDifferential } = problem;
    const kT = BOLTZMANN * temperatures.reduce((a, b) => Math.min(a, b));
    const needsSlope = (field: number): boolean =>
      field === 0 || parts.some(({ molecule }) => maySaturate(molecule, field, kT));
    return estimateThermal(problem, { slopes: isDifferential || fields.some(needsSlope) });
  },
  async run(given, task) {
    const context = withChoices(task);
    const problem = inWeakField(given, weakField(given, context));
    const solution = await solve(problem, () => observableOf(problem), context);
    warnOfSaturation(problem, solution, context.warn);
    const variables = withErrors(solution, (sums, isReplica) =>
      finish(problem, sums, isReplica ? undefined : context.warn),
    );
    return { field: given.fields, temperature: given.temperatures, ...variables, ...convergenceOf(solution) };
  },
  linearResponse(given, neighbours, task) {
    const context = withChoices(task);
    const limit = weakField(given, context);
    const problem = inWeakField(given, limit);
    const usesSlope = problem.isDifferential || problem.fields.includes(0);
    const moved = neighbours.map((neighbour) => inWeakField(neighbour, limit));
    return changesTowards(
      problem,
      moved,
      { observable: observableOf(problem), quantity: 'moment', usesSlope, finish },
      context,
    );
  },
});
