/** Variables, warnings and files that the tasks share. */
import { vectorOf, type Lattice, type Outputs, type PlotHint, type TaskContext } from '@spindrift/core';
import { writeOvf } from '@spindrift/formats';
import type { Sample } from '../energy/landscape.js';
import type { Ending } from '../minimise/minimise.js';
import { positionsOf, TERMS } from '../model/model.js';
import { isVacant, occupiedCount } from '../model/states.js';
import type { Scales } from '../model/system.js';
import type { Curvatures } from '../modes/hessian.js';
import { curvatures, type Relaxed } from '../units.js';
import type { Problem } from './problem.js';

type Context = Pick<TaskContext, 'warn' | 'attach' | 'map'>;

export const output = (dims: readonly string[], unit: string, description: string) => ({ dims, unit, description });
export const optional = (dims: readonly string[], unit: string, description: string) =>
  ({ dims, unit, description, optional: true }) as const;

export const POSITION = output(['site', 'axis'], '1', 'In lattice constants');
export const CURVATURE = optional(['mode'], 'meV', 'The lowest eigenvalues of the Hessian');
export const TEXTURE: PlotHint = { kind: 'texture', x: 'position', y: ['spins'] };

export const STATE_OUTPUTS = {
  energy: output([], 'meV', 'Of the whole sample'),
  energyTerms: output(['term'], 'meV', 'field holds both h and B'),
  term: output(['term'], '1', 'The six kinds of energy'),
  spins: output(['site', 'axis'], '1', 'Unit vectors along the moments; zero at a vacancy'),
  position: POSITION,
  torque: output(['site', 'axis'], 'meV', 'e × ∂E/∂e; zero on a pinned site'),
  maxTorque: output([], 'meV', 'The largest length of a torque'),
  magnetization: output(['axis'], '1', 'The mean of e'),
  topologicalCharge: output(['layer'], '1', 'For each third cell index'),
  chargeDensity: output(['site'], '1', 'The charge of each cell, divided among its sites'),
  moment: optional(['site'], 'uB', '5M of the itinerant model'),
  occupation: optional(['site'], '1', '5N of the itinerant model'),
  curvature: CURVATURE,
} satisfies Outputs;

/** A moment below this, in μB, has no direction to speak of. */
const COLLAPSED = 0.05;

export function joined(parts: readonly ArrayLike<number>[]): Float64Array {
  const values = new Float64Array(parts.length * parts[0].length);
  parts.forEach((part, n) => values.set(part, n * part.length));
  return values;
}

/** Makes a variable of one value for each state. With `lead`, they lie along that first dimension. */
export function stacker<State>(states: readonly State[], { isNatural }: Scales, lead?: string) {
  return ({ dims, unit }: Outputs[string], of: (state: State) => number | ArrayLike<number>) => {
    const parts = states.map(of).map((part) => (typeof part === 'number' ? [part] : part));
    const shape = dims.length === 2 ? [parts[0].length / 3, 3] : dims.map(() => parts[0].length);
    return {
      values: joined(parts),
      dims: lead ? [lead, ...dims] : dims,
      shape: lead ? [parts.length, ...shape] : shape,
      unit: isNatural ? '1' : unit,
    };
  };
}

export function positionEntry(lattice: Lattice) {
  const values = positionsOf(lattice);
  return { values, shape: [values.length / 3, 3] };
}

function meanOf(spins: Float64Array): number[] {
  const [sums, count] = [[0, 0, 0], occupiedCount(spins)];
  for (let at = 0; at < spins.length; at++) sums[at % 3] += spins[at];
  return sums.map((sum) => sum / count);
}

export function stateVariables(
  states: readonly (Relaxed & { curvature?: Float64Array })[],
  problem: Problem,
  lead?: string,
) {
  const each = stacker(states, problem.scales, lead);
  const O = STATE_OUTPUTS;
  return {
    energy: each(O.energy, ({ energy }) => energy),
    energyTerms: { ...each(O.energyTerms, ({ terms }) => terms), ...(!lead && { labels: TERMS }) },
    term: { values: TERMS.map((_, n) => n), labels: TERMS },
    spins: each(O.spins, ({ spins }) => spins),
    position: positionEntry(problem.model.lattice),
    torque: each(O.torque, ({ torque }) => torque),
    maxTorque: each(O.maxTorque, ({ maxTorque }) => maxTorque),
    magnetization: each(O.magnetization, ({ spins }) => meanOf(spins)),
    topologicalCharge: each(O.topologicalCharge, ({ charge }) => charge.layers),
    chargeDensity: each(O.chargeDensity, ({ charge }) => charge.density),
    ...(problem.model.itinerant && {
      moment: each(O.moment, ({ itinerant }) => itinerant?.moment ?? []),
      occupation: each(O.occupation, ({ itinerant }) => itinerant?.occupation ?? []),
    }),
    ...(problem.modes > 0 && { curvature: each(O.curvature, ({ curvature }) => curvature ?? []) }),
  };
}

export const energyText = (value: number, { isNatural }: Scales): string =>
  value.toPrecision(3) + (isNatural ? '' : ' meV');

interface Checked {
  readonly spins: Float64Array;
  readonly roughPairs?: number;
  readonly ending?: Ending;
  readonly maxTorque?: number;
  readonly itinerant?: { readonly moment?: Float64Array };
}

/** One warning of each kind, for all the states. `noun` names one of several. */
export function checkStates(states: readonly Checked[], noun: string, scales: Scales, { warn }: Context): void {
  const where = (found: readonly Checked[]): string =>
    states.length > 1 ? ` in ${found.length} of ${states.length} ${noun}s` : '';
  for (const ending of ['maxIterations', 'maxEvaluations', 'stalled'] as const) {
    const found = states.filter((state) => state.ending === ending);
    const left = energyText(
      found.reduce((most, { maxTorque = 0 }) => Math.max(most, maxTorque), 0),
      scales,
    );
    const cause =
      ending === 'stalled' ? 'rounding stopped the search short of options.tolerance' : `options.${ending} was reached`;
    if (found.length > 0) warn(`not converged${where(found)}: ${cause}, and a torque of ${left} is left`);
  }
  const rough = states.filter(({ roughPairs }) => roughPairs);
  if (rough.length > 0)
    warn(`some neighbouring spins differ by more than 90°${where(rough)}, so the topological charge is fragile`);
  const collapsed = states.filter(({ spins, itinerant }) =>
    itinerant?.moment?.some((moment, site) => moment < COLLAPSED && !isVacant(spins, site)),
  );
  if (collapsed.length > 0)
    warn(`an itinerant moment has collapsed below ${COLLAPSED} uB${where(collapsed)}, so its direction means nothing`);
}

export async function curvatureOf(
  sample: Sample,
  modes: number,
  scales: Scales,
  context: Context,
): Promise<Curvatures> {
  const [found] = await context.map(curvatures, [{ ...sample, modes }]);
  if (!found.isConverged)
    context.warn(`the curvatures did not converge, and are good only to ${energyText(found.residual, scales)}`);
  return found;
}

export const ATTACHMENTS = { '.ovf': 'The states, with a segment for each field, image or sample' };

/** As Spirit does, it folds the basis into the nodes along x. */
export function attachStates(
  { size, basis, vectors, constant }: Lattice,
  states: readonly Float64Array[],
  title: (n: number) => string,
  { attach }: Context,
): void {
  const folded = (d: number): number => (d === 0 ? basis.length : 1);
  const steps = vectorOf((d) => (Math.hypot(...vectors[d]) * (constant ?? 1)) / folded(d));
  const grid = { nodes: vectorOf((d) => size[d] * folded(d)), steps, unit: constant ? 'm' : 'unspecified' };
  attach('.ovf', () =>
    writeOvf(
      grid,
      states.map((spins, n) => ({ title: title(n), vectors: spins })),
    ),
  );
}
