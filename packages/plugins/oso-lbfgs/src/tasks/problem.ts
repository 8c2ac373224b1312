/** What every task begins with. */
import { JobError, type PrepareContext, type UnitSystem, type Vector } from '@spindrift/core';
import type { z } from 'zod';
import type { Sample } from '../energy/landscape.js';
import type { Settings } from '../minimise/walker.js';
import { inField, siteCount, type Model } from '../model/model.js';
import { isVacant, layersOf, occupiedCount, stateOf, type Layer } from '../model/states.js';
import { scalesOf, systemOf, type Scales } from '../model/system.js';
import type { experimentKeys, MinimiserKeys, StateKeys, SystemKeys, systemSchema } from '../schema.js';

export interface Problem {
  /** Without the applied field. */
  readonly model: Model;
  /** As the job gives it, in tesla. */
  readonly field: Vector;
  readonly initial: readonly Layer[];
  readonly pinned: readonly number[];
  readonly seed: number;
  readonly modes: number;
  readonly scales: Scales;
}

interface Input {
  readonly units: UnitSystem;
  readonly system: SystemKeys;
  readonly experiment: { initial: StateKeys | StateKeys[]; pinned: number[] };
  readonly options: { seed: number; modes?: number };
}

export async function problemOf(input: Input, field: Vector | undefined, context: PrepareContext): Promise<Problem> {
  const { units, system, experiment, options } = input;
  const { model, field: own = [0, 0, 0] } = await systemOf(system, units, context);
  const [sites, { seed, modes = 0 }] = [siteCount(model.lattice), options];
  const beyond = experiment.pinned.findIndex((site) => site >= sites);
  if (beyond >= 0)
    throw new JobError(
      ['experiment', 'pinned', beyond],
      `there is no site ${experiment.pinned[beyond]}; they run from 0 to ${sites - 1}`,
    );
  if (modes > 0 && model.itinerant)
    throw new JobError(
      ['options', 'modes'],
      'needs the Hessian, which an itinerant system does not have here; leave it out',
    );
  const initial = await layersOf(experiment.initial, ['experiment', 'initial'], model.lattice, context);
  const pinned = [...new Set(experiment.pinned)];
  const stored = initial.findLast((layer) => layer.kind === 'stored')?.vectors;
  const free = stored
    ? occupiedCount(stored) - pinned.filter((site) => !isVacant(stored, site)).length
    : sites - pinned.length;
  if (modes > 2 * free)
    throw new JobError(['options', 'modes'], `is more than the ${2 * free} modes of ${free} free spins`);
  return { model, field: field ?? own, initial, pinned, seed, modes, scales: scalesOf(units) };
}

export function startOf({ model, field, initial, pinned, seed, scales }: Problem): Sample {
  return { model: inField(model, scales.field(field)), spins: stateOf(initial, model.lattice, seed), pinned };
}

export type SearchKeys = Omit<MinimiserKeys, 'method' | 'damping' | 'timeStep'> & Partial<MinimiserKeys>;

export function settingsOf(
  options: SearchKeys,
  { scales }: Problem,
  { chose }: PrepareContext,
  usual = 1e-5,
): Settings {
  const {
    method = 'lbfgs',
    damping = 0.1,
    memory,
    maxRotation,
    maxIterations,
    maxEvaluations,
    preconditioner,
  } = options;
  if (options.tolerance === undefined) chose(['options', 'tolerance'], scales.isNatural ? usual : `${usual} meV`);
  const tolerance = options.tolerance === undefined ? usual : scales.energy(options.tolerance);
  const timeStep = options.timeStep && scales.time(options.timeStep);
  return { method, tolerance, memory, maxRotation, maxIterations, maxEvaluations, damping, timeStep, preconditioner };
}

/** Those of a minimisation that takes no step. */
export const STANDING: Settings = {
  method: 'lbfgs',
  tolerance: Infinity,
  memory: 1,
  maxRotation: 0,
  maxIterations: 0,
  maxEvaluations: 1,
  damping: 0,
  preconditioner: false,
};

/** The square lattice of Ivanov, Uzdin and Jónsson (2021), with a skyrmion. */
export const EXAMPLE = {
  system: {
    lattice: { shape: 'square', size: [20, 20], periodic: true },
    terms: [
      { kind: 'exchange', J: '10 meV', convention: '-J' },
      { kind: 'dzyaloshinskii-moriya', D: '-5 meV', type: 'bloch' },
      { kind: 'field', h: '0 0 -2 meV' },
    ],
  },
  experiment: { initial: { kind: 'skyrmion', radius: 4, helicity: '90 deg' } },
} satisfies z.input<
  z.ZodObject<{ system: ReturnType<typeof systemSchema>; experiment: z.ZodObject<ReturnType<typeof experimentKeys>> }>
>;
