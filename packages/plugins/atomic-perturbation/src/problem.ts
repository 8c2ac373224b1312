/** What the three tasks share: posing the parts, their cost, and judging their outcomes. */
import { JobError, type Estimate, type PrepareContext, type TaskContext } from '@spindrift/core';
import { largest, range, total } from '@spindrift/numerics';
import { lastWave, limitOf } from './extrapolation.js';
import { decayLengths, solvePart, type Outcome, type Part } from './kernel.js';
import { meshOf, pointsOf } from './mesh.js';
import { ionOf, type Ion } from './nucleus.js';
import type { Series } from './pairs/low-orders.js';
import { potentialOf } from './potential.js';
import type { Options, System } from './schema.js';
import { keptChannels } from './three/channels.js';
import { MOST_CORRECTIONS } from './three/ground-state.js';
import { linkBytes } from './three/repulsion.js';

export interface Problem {
  readonly ion: Ion;
  readonly maxL: number;
  readonly extrapolate: boolean;
  readonly parts: readonly Part[];
}

type Input = { readonly system: System; readonly options: Options };

/** The job's own settings, with no parts yet. */
export async function pose({ system, options }: Input, needsThree: boolean, context: PrepareContext) {
  const ion = ionOf(system, context.warn);
  const { maxL = needsThree ? 4 : 10, extrapolate, grid } = options;
  context.chose(['options', 'maxL'], maxL);
  if (grid?.radius !== undefined && !(grid.radius * ion.charge > 0.1 && grid.radius <= 1e4))
    throw new JobError(['options', 'grid', 'radius'], 'must lie between 0.1/Z and 10000 bohr');
  const potential = await potentialOf(options, ion.charge, context);
  return { ion, maxL, extrapolate, shared: { charge: ion.charge, potential, grid, maxL } };
}

/** The low orders from pair functions, and any above `usual` from the three-electron function. */
export async function poseSeries(
  input: Input & { readonly options: { readonly order: number } },
  kind: Series,
  context: PrepareContext,
): Promise<Problem & { readonly order: number }> {
  const { order } = input.options;
  const usual = kind === 'energies' ? 3 : 2;
  const { shared, ...posed } = await pose(input, order > usual, context);
  const maxL = lastWave(posed.maxL, posed.extrapolate);
  const parts: Part[] = [
    { ...shared, fineness: 'fine', stretches: true, maxL, work: { kind: 'pairs', wanted: [kind] } },
  ];
  if (order > usual) parts.push({ ...shared, fineness: 'coarse', stretches: true, work: { kind, order } });
  return { ...posed, order, parts };
}

function costOf({ charge, fineness, grid, maxL, work }: Part): { bytes: number; operations: number } {
  const n = pointsOf(meshOf(charge, fineness, grid));
  const waves = { bytes: 3e7 + 8 * n * n * 20 * (maxL + 1), operations: n ** 3 * (200 + 60 * (maxL + 1)) };
  if (work.kind !== 'ground-state' && !('order' in work)) return waves;
  const length = keptChannels(maxL).length * n ** 3;
  const [vectors, steps] =
    'order' in work
      ? [work.order + 1, work.order / (work.kind === 'energies' ? 2 : 1)]
      : [2 * MOST_CORRECTIONS + 4, 12];
  return {
    bytes: waves.bytes + linkBytes(n, maxL) + 8 * length * (vectors + 8),
    operations: waves.operations + steps * n * (18 * length + linkBytes(n, maxL) / 4),
  };
}

export function estimate({ parts }: Problem): Estimate {
  const costs = parts.map(costOf);
  return {
    bytes: Math.max(...costs.map(({ bytes }) => bytes)),
    operations: total(costs.map(({ operations }) => operations)),
    mostBytes: 1e10,
    advice: 'lower options.maxL or options.order, or use a coarser options.grid',
  };
}

/** The outcome of each part. A grid of the job's own is held against the automatic one. */
export async function solve({ parts }: Problem, context: Pick<TaskContext, 'map' | 'warn'>): Promise<Outcome[]> {
  const [main] = parts;
  const check: Part[] = main.grid ? [{ ...main, grid: undefined, fineness: 'fine', work: { kind: 'orbitals' } }] : [];
  const outcomes = await context.map(solvePart, [...parts, ...check]);
  const key = { screened: 'screening', exchangeless: 'fraction' }[main.potential.kind as string];
  for (const { fault, mesh, orbitalEnergies } of outcomes.slice(0, parts.length)) {
    const within = `within ${Number(mesh.radius.toPrecision(3))} bohr`;
    if (fault === 'unbound' && main.grid && !outcomes[parts.length].fault)
      throw new JobError(['options', 'grid'], `does not bind 2s ${within}; give it a larger radius, or more points`);
    const advice = `use a weaker one${key ? `, with a smaller ${key}` : ''}`;
    if (fault === 'unbound') throw new JobError(['options', 'potential'], `does not bind 2s ${within}; ${advice}`);
    if (fault) throw new JobError(['options', 'potential'], `does not become self-consistent; ${advice}`);
    if (main.stretches && decayLengths(mesh, orbitalEnergies[1]) < 10)
      context.warn(`2s does not die out ${within}, so the terms depend on that radius; give options.grid a larger one`);
  }
  if (main.grid) {
    const automatic = outcomes[parts.length].orbitalEnergies;
    const alike = outcomes.filter((_, k) => parts[k]?.grid && parts[k].potential === main.potential);
    const error = largest(alike.flatMap((own) => own.orbitalEnergies.map((energy, p) => energy - automatic[p])));
    if (error > 1e-6 * main.charge ** 2)
      context.warn(
        `options.grid is too coarse or too short: an orbital energy is off by ${error.toPrecision(2)} hartree`,
      );
  }
  return outcomes;
}

/** Of the increments by l: up to `maxL`, or their limit. */
export function sumOverL({ maxL, extrapolate }: Problem, increments: readonly number[]): number {
  return extrapolate ? limitOf(increments) : total(increments.slice(0, maxL + 1));
}

/** The terms up to `order`, the first from `low` and the others from `high`, and their partial sums. */
export function seriesOf(order: number, low: readonly number[], high: readonly number[], warn: PrepareContext['warn']) {
  const terms = range(order + 1).map((n) => low[n] ?? high[n]);
  const sums = terms.map((_, n) => total(terms.slice(0, n + 1)));
  // One term may be small by chance, so a long series is judged by pairs of them.
  const span = order >= 5 ? 2 : 1;
  const [before, last] = [2, 1].map((k) =>
    Math.max(
      ...terms
        .slice(-k * span)
        .slice(0, span)
        .map(Math.abs),
    ),
  );
  if (order >= 2 && last > before && last > 1e-9 * Math.abs(terms[0]))
    warn(`the last terms of the series grow, so it may diverge; the task all-order converges in any potential`);
  return { order: range(order + 1), terms, sums };
}

export const ORDER = { dims: ['order'], unit: '1', description: 'The order in correlation' } as const;
export const WAVE = { dims: ['l'], unit: '1', description: 'The partial wave' } as const;
