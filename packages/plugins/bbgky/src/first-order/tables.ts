/** What the shader only reads. */
import { floatBits, shaderTables } from '@spindrift/core';
import { SparseBuilder } from '@spindrift/numerics';
import { modulationAt, stepCount, type Leg, type Modulation } from '@spindrift/quench';
import { forEachEntry } from '../couplings.js';
import { justAfter, within, type Plan } from '../plan.js';
import { HEADER } from './shader.js';

export function wordsOf({ sites, couplings, drives, rates }: Plan, quads: number): Uint32Array {
  const { put, pack } = shaderTables(HEADER);
  const driveOf = (modulation?: Modulation): number => drives.findIndex((drive) => drive.modulation === modulation);
  const three = (lengths: readonly number[]): number[] => [...lengths, 1, 1].slice(0, 3);
  const [lists, links]: number[][][] = [[], []];
  for (const coupling of couplings) {
    const drive = driveOf(coupling.modulation);
    if ('stencil' in coupling) {
      const { size, padded, basis } = coupling.stencil;
      for (const { to, from, kernel } of coupling.stencil.links)
        links.push([drive, to, from, basis, put(floatBits(kernel)), ...three(size), ...three(padded)]);
      continue;
    }
    const builder = new SparseBuilder(3 * sites, 3 * sites);
    for (const { element, matrix } of coupling.blocks)
      forEachEntry(matrix, (i, j, value) =>
        builder.add(Math.floor(element / 3) * sites + i, (element % 3) * sites + j, value),
      );
    const { rowStart, column, real } = builder.build();
    lists.push([drive, put(rowStart), put(column), put(floatBits(real))]);
  }
  return pack({
    ...{ sites, quads, drives: drives.length, lists: lists.length, links: links.length },
    ...{ rates: put(floatBits(rates)), fields: put(floatBits(drives.flatMap(({ fields }) => [...fields]))) },
    ...{ listTable: put(lists.flat()), linkTable: put(links.flat()) },
  });
}

/** Of each stage: its node, its weight in the sum, its factor in the next stage, and its kind. */
const STAGES = [
  [0, 1 / 6, 1 / 2, 0],
  [1 / 2, 1 / 3, 1 / 2, 1],
  [1 / 2, 1 / 3, 1, 1],
  [1, 1 / 6, 0, 2],
];
const COUPLE = 3;

/** The stages of a leg, and one that gives J·s at its end. */
export function stagesOf(plan: Plan, leg: Leg, timeStep: number): number[][] {
  const factors = (time: number): number[] => plan.drives.map(({ modulation }) => modulationAt(modulation, time));
  const count = stepCount(leg, timeStep);
  const step = (leg.to - leg.from) / count;
  const steps = Array.from({ length: count }, (_, done) =>
    STAGES.map(([node, weight, next, kind]) => [
      step * weight,
      step * next,
      kind,
      ...factors(within(plan, leg, leg.from + (done + node) * step)),
    ]),
  );
  return [...steps.flat(), [0, 0, COUPLE, ...factors(justAfter(plan, leg.to))]];
}
