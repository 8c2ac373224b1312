/** The files that the rotational tasks offer. */
import type { TaskContext } from '@spindrift/core';
import type { Line } from '../lines/line.js';
import type { Plan } from '../tasks/plan.js';
import type { Problem } from '../tasks/problem.js';
import { catalogueRows, exomolRows, hitranRows } from './list-write.js';
import { pgoText } from './pgo-write.js';
import { pickettTexts } from './pickett-write.js';

type Context = Pick<TaskContext, 'attach'>;

export const MODEL_FILES = {
  '.pgo': 'The model, for PGOPHER',
  '.var': "The model's constants for SPCAT, where it has that form",
  '.int': 'Its dipoles for SPCAT',
};
export const LINE_FILES = {
  '.par': "The lines in HITRAN's layout, with their intensities at the job's temperature",
  '.states': "Their levels in ExoMol's layout",
  '.trans': 'Their transitions',
  '.cat': "The lines in JPL's layout, with their intensities at the job's temperature",
};

export function attachModel(
  problem: Problem & { axis?: Float64Array },
  plans: readonly Plan[] | undefined,
  { attach }: Context,
): void {
  const { molecules, temperatures } = problem;
  if (molecules.length === 0) return;
  const jMaxes = molecules.map(({ jMax }, i) => plans?.[i].input.jMax ?? jMax);
  if (!molecules.some(({ model }) => model.moments.some(({ switching }) => switching)))
    attach('.pgo', () => pgoText(problem, jMaxes, problem.axis));
  const catalogue = {
    temperature: temperatures.rotational,
    partitionFunction: plans?.[0].input.populations.partitionFunction,
    jMax: jMaxes[0],
  };
  const texts = molecules.length === 1 ? pickettTexts(molecules[0].model, catalogue) : undefined;
  if (!texts) return;
  attach('.var', () => texts.variances);
  attach('.int', () => texts.intensities);
}

export function attachLines(all: readonly Line[], { attach }: Context): void {
  const lines = (): Line[] => all.filter(({ position }) => position > 0);
  // Moments of other ranks than 1 have no place in these formats.
  if (!all.some(({ hitran, einsteinA }) => hitran !== 0 || einsteinA > 0)) return;
  attach('.par', () => hitranRows(lines()));
  attach('.cat', () => catalogueRows(lines()));
  if (all.some(({ einsteinA, gLower }) => Number.isNaN(einsteinA + gLower))) return;
  attach('.states', () => exomolRows(lines()).states);
  attach('.trans', () => exomolRows(lines()).transitions);
}
