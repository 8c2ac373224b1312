/** Turns the keys that the three model tasks share into a problem. */
import { below, componentsOf, dot, JobError, type Component, type PrepareContext, type Vector } from '@spindrift/core';
import type { Spline } from '@spindrift/numerics';
import type { z } from 'zod';
import { largest } from './arrays.js';
import { poseCluster, statesOf, unit, type Cluster } from './cluster/cluster.js';
import type { Mounting } from './cluster/powder.js';
import { MUON_GAMMA } from './constants.js';
import { mostSteps } from './hopping/collisions.js';
import type { factorKeys, mountingKeys, optionsSchema, siteKeys } from './schema.js';
import { fMuFCluster } from './static/f-mu-f.js';
import { poseTable } from './static/tabulated.js';

const MOST_EXACT_STATES = 2048;

type Parsed<Keys extends z.ZodRawShape> = z.output<z.ZodObject<Keys>>;
type Factors = Parsed<ReturnType<typeof factorKeys>>;
type Keys = Parsed<ReturnType<typeof siteKeys>> & Factors;
export type Options = z.output<ReturnType<typeof optionsSchema>>;

/** Where G0 comes from. */
export type Source =
  | { readonly kind: 'constant' }
  | { readonly kind: 'kubo-toyabe'; readonly delta: number; readonly lambda: number }
  | { readonly kind: 'tabulated'; readonly spline: Spline; readonly damping: number }
  | { readonly kind: 'cluster'; readonly cluster: Cluster; readonly isSampled: boolean }
  | { readonly kind: 'f-mu-f'; readonly cluster: Cluster; readonly isSampled: boolean; readonly distance: number };

/** One component: muons at one kind of site. */
export interface Site extends Factors {
  readonly weight: number;
  readonly hopRate: number;
  readonly source: Source;
}

export interface Problem {
  readonly sites: readonly Site[];
  readonly fields: Float64Array;
  /** Empty for the integral. */
  readonly times: Float64Array;
  readonly lastTime: number;
  readonly mounting: Mounting;
  readonly options: Options;
}

interface Input {
  readonly system: Keys & { components?: (Keys & { weight: number })[] };
  readonly experiment: Parsed<ReturnType<typeof mountingKeys>> & {
    readonly field: Float64Array;
    readonly time?: Float64Array;
  };
  readonly options: Options;
}

function poseMounting({ experiment: { geometry, crystal }, options: { grid, seed } }: Input): Mounting {
  const isTransverse = geometry === 'transverse';
  if (!crystal) return { isTransverse, grid: grid && { ...grid, seed } };
  const wrong = (key: string, reason: string): JobError => new JobError(['experiment', 'crystal', key], reason);
  const direction = (key: string, vector: Vector): Vector => {
    if (Math.hypot(...vector) === 0) throw wrong(key, 'a direction cannot be the zero vector');
    return unit(vector);
  };
  const field = direction('field', crystal.field);
  if (isTransverse && !crystal.polarization)
    throw wrong('polarization', 'is missing; give the initial spin, across the field');
  if (!isTransverse && crystal.polarization)
    throw wrong('polarization', 'needs geometry: transverse; otherwise the spin starts along field');
  const spin = crystal.polarization ? direction('polarization', crystal.polarization) : field;
  if (isTransverse && Math.abs(dot(spin, field)) > 2e-3) {
    const degrees = (Math.acos(Math.max(-1, Math.min(1, dot(spin, field)))) * 180) / Math.PI;
    throw wrong('polarization', `must be perpendicular to the field, but is at ${degrees.toFixed(1)} deg`);
  }
  return { isTransverse, crystal: { field, spin } };
}

function checkMethod({ experiment: { time }, options: { method, timeStep } }: Input, size: number): void {
  const wrong = (reason: string): JobError => new JobError(['options', 'timeStep'], reason);
  if (method === 'continuous') {
    if (timeStep !== undefined)
      throw wrong('belongs to method: discrete; the continuous method chooses its own step from options.tolerance');
    return;
  }
  if (timeStep === undefined) throw wrong('is missing; the discrete method allows hops only at multiples of it');
  if (!time) throw new JobError(['options', 'method'], 'the integral has no time grid, and is always continuous');
  const steps = Math.round(largest(time) / timeStep);
  if (steps > mostSteps(size))
    throw wrong(`gives ${steps} steps, and the most is ${mostSteps(size)}; use a longer one`);
  const odd = time.find((t) => Math.abs(t / timeStep - Math.round(t / timeStep)) > 1e-4);
  if (odd !== undefined)
    throw new JobError(
      ['experiment', 'time'],
      `${Number((1e6 * odd).toPrecision(9))} us is not a multiple of options.timeStep, as the discrete method needs`,
    );
}

async function poseSite(
  { weight, keys, pathOf }: Component<Keys>,
  { fields, lastTime, mounting, options }: Omit<Problem, 'sites'>,
  context: PrepareContext,
): Promise<Site> {
  const { static: model, spins, terms, hopRate = 0, relaxation, precession } = keys;
  const site = (source: Source): Site => ({ weight, hopRate, source, relaxation, precession });
  if (model && spins) throw new JobError(pathOf('static'), 'give either static or spins, not both');
  if (terms && !spins) throw new JobError(pathOf('terms'), 'needs spins, in place of any static');
  if (spins) {
    const cluster = poseCluster(keys, pathOf);
    const { staticMethod } = options;
    const isSampled =
      staticMethod === 'auto' ? statesOf(cluster.spins) > MOST_EXACT_STATES : staticMethod === 'sampled';
    const wide = cluster.couplings.find(({ sites }) => sites.length > 2);
    if (isSampled && wide)
      throw new JobError(
        pathOf('terms'),
        `the ${wide.kind} term joins more than two spins, and so needs staticMethod: exact`,
      );
    return site({ kind: 'cluster', cluster, isSampled });
  }
  if (!model) return site({ kind: 'constant' });

  if (model.model === 'kubo-toyabe') {
    const { delta, lambda } = model;
    if (mounting.isTransverse && fields.some((field) => MUON_GAMMA * field < 10 * (delta + lambda)))
      context.warn(
        'the transverse Kubo-Toyabe form holds only in a strong field, and here γμ·B is below 10 (delta + lambda)',
      );
    return site({ kind: 'kubo-toyabe', delta, lambda });
  }
  if (model.model === 'f-mu-f') {
    if (mounting.crystal)
      context.warn('f-mu-f is a powder, and ignores experiment.crystal; for a crystal, give spins and terms');
    return site({ kind: 'f-mu-f', distance: model.distance, cluster: fMuFCluster(model.distance), isSampled: false });
  }
  if (largest(fields) > 0)
    throw new JobError(
      ['experiment', 'field'],
      'must be zero with a tabulated static function, which holds its own field',
    );
  const { start, spline } = await below(pathOf('static'), () => poseTable(model, lastTime, context));
  if (hopRate > 0 && start > 1 + 1e-6)
    throw new JobError(
      [...pathOf('static'), 'values'],
      `start at ${start}, so each hop would add polarisation; divide them by that`,
    );
  if (hopRate > 0 && start < 1 - 1e-6)
    context.warn(`the table starts at ${start}, so each hop keeps only that share of the polarisation`);
  // Hopping on c·g at the rate ν is c times hopping on g·exp(−(1 − c)νt) at the rate cν.
  return {
    ...site({ kind: 'tabulated', spline, damping: (1 - start) * hopRate }),
    weight: weight * start,
    hopRate: start * hopRate,
  };
}

export async function poseProblem(input: Input, context: PrepareContext): Promise<Problem> {
  const { system, experiment, options } = input;
  const { field: fields, time: times = new Float64Array() } = experiment;
  const setting = { fields, times, lastTime: largest(times), mounting: poseMounting(input), options };
  const sites: Site[] = [];
  for (const component of componentsOf(system)) sites.push(await poseSite(component, setting, context));
  checkMethod(input, sites.some(({ source }) => 'cluster' in source) ? 3 : 1);
  return { ...setting, sites };
}

/** For the tasks in which a system without a static function can only be a mistake. */
export function requireSource({ static: model, spins, components }: Input['system']): void {
  if (!model && !spins && !components)
    throw new JobError(
      ['system', 'static'],
      'is missing; give a model such as {model: kubo-toyabe, delta: 0.3 1/us}, or spins and terms',
    );
}
