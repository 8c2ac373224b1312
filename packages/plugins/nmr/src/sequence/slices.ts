/** How the sample is averaged: by wavenumbers, by quadrature, or by the slices of Meresi et al. (1999). */
import { JobError, type PrepareContext } from '@spindrift/core';
import { gaussLegendre } from '@spindrift/numerics';
import type { Molecule } from '../system/molecule.js';
import { PROTON_GAMMA } from '../system/sample.js';
import { Orders, prospectsOf } from './orders.js';
import { programOf } from './program.js';
import type { OptionKeys } from './schema.js';
import type { Slice } from './signals.js';
import { hasGradient, leavesOf, type Step } from './step.js';

const MOST_NODES = 20_000;

/** `count` slices: quadrature nodes over `length`, or evenly from 0 over it. */
export interface Slicing {
  readonly count: number;
  readonly length: number;
  readonly isEven: boolean;
}

interface Sampled {
  readonly molecules: readonly Molecule[];
  readonly sequence: readonly Step[];
  readonly channel: number;
  readonly sampleLength: number | null;
}

/** The largest |k| of any pathway, whenever it starts. */
function largestWavenumber({ molecules, sequence, channel }: Sampled): number {
  let most = 0;
  for (const molecule of molecules) {
    const [orders, { steps }] = [new Orders(molecule), programOf(sequence, molecule, 1)];
    for (const sign of [1, -1])
      for (const prospects of prospectsOf(steps, orders, [orders.detected(channel)], sign))
        most = Math.max(most, ...(prospects[orders.zero] ?? []).map(Math.abs));
  }
  return most;
}

export function slicingOf(
  sampled: Sampled,
  { method, slices, loops }: OptionKeys,
  context: PrepareContext,
): Slicing | undefined {
  const gradients = leavesOf(sampled.sequence).filter(hasGradient);
  const isForced = gradients.some(({ kind }) => kind === 'pulse');
  const given = slices !== undefined ? 'slices' : loops !== undefined ? 'loops' : undefined;
  if (method === 'wavenumbers' && given && !isForced) throw new JobError(['options', given], 'needs method: slices');
  const chosen = isForced || given ? 'slices' : (method ?? 'wavenumbers');
  if (chosen !== method) context.chose(['options', 'method'], chosen);
  if (chosen === 'wavenumbers') return undefined;
  const cause = isForced ? 'a pulse with a gradient needs slices' : 'options.method is slices';
  if (sampled.molecules.some(({ diffusion }) => diffusion > 0))
    throw new JobError(['system', 'diffusion'], `cannot be treated together with slices, and ${cause}`);
  if (loops !== undefined) {
    if (slices === undefined) throw new JobError(['options', 'slices'], 'is missing; loops needs the number of slices');
    const first = gradients.find(({ kind }) => kind === 'delay') ?? gradients.at(0);
    if (!first) throw new JobError(['options', 'loops'], 'needs a gradient in the sequence');
    return { count: slices, length: (2 * Math.PI * loops) / (PROTON_GAMMA * Math.abs(first.area)), isEven: true };
  }
  const length = sampled.sampleLength;
  if (length === null) throw new JobError(['experiment', 'sampleLength'], `must be finite, since ${cause}`);
  const winding = (largestWavenumber(sampled) * length) / 2;
  const count = slices ?? (winding > 0 ? Math.ceil(winding) + 8 : 1);
  if (count > MOST_NODES)
    throw new JobError(
      slices ? ['options', 'slices'] : ['experiment', 'sampleLength'],
      `takes ${count} slices, and at most ${MOST_NODES} can be used; shorten the sample, weaken the gradients or use select`,
    );
  if (slices === undefined) context.chose(['options', 'slices'], count);
  else if (count < winding / 2 + 2 * Math.cbrt(winding))
    context.warn(`${count} slices may alias: the largest winding asks for ${Math.ceil(winding) + 8}`);
  return { count, length, isEven: false };
}

export function slicesOf(slicing: Slicing | undefined): Slice[] {
  if (!slicing) return [{ weight: 1 }];
  const { count, length, isEven } = slicing;
  if (isEven) return Array.from({ length: count }, (_, j) => ({ z: (j * length) / count, weight: 1 / count }));
  const { nodes, weights } = gaussLegendre(count);
  return nodes.map((node, j) => ({ z: (node * length) / 2, weight: weights[j] / 2 }));
}
