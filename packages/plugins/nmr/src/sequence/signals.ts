/** The kernel: the signals of one molecule, for some slices and some values of t1. */
import { defineKernel, JobError, type KernelContext } from '@spindrift/core';
import { complex } from '@spindrift/numerics';
import { memo } from '../memo.js';
import { kernels, Pool } from '../propagation/memory.js';
import { Mixing } from '../propagation/mixing.js';
import { Receiver } from '../propagation/receiver.js';
import { NEGLIGIBLE, Runner } from '../propagation/runner.js';
import type { Acquisition } from '../propagation/space.js';
import { withSpace } from '../propagation/spaces.js';
import type { State } from '../propagation/state.js';
import { relaxes, statesOf, type Molecule } from '../system/molecule.js';
import { programOf } from './program.js';
import { passesOf, rowsPerTime, sharesRows, type Cycle, type Pass } from './rows.js';
import type { Step } from './step.js';

const MOST_PATHS = 20_000;
const MOST_FORK_BYTES = 5e8;

export interface Slice {
  readonly z?: number;
  readonly weight: number;
}

export interface Unit {
  /** Without copies. */
  readonly molecule: Molecule;
  readonly sequence: readonly Step[];
  readonly cycle: Cycle;
  readonly acquisition: Acquisition;
  readonly sampleLength: number | null;
  /** Ascending. With wavenumbers there is one, without a z. */
  readonly slices: readonly Slice[];
  /** The values of t1, by number. */
  readonly first: number;
  readonly count: number;
  readonly tracesPaths: boolean;
}

export interface Signal {
  /** The orders of each isotope after each step, if paths are traced. */
  readonly orders: readonly number[];
  /** (re, im) pairs [row, time] */
  readonly values: Float64Array;
}

/** How many values of t1 go through the steps together. In Hilbert space ρ should stay in the cache. */
export const batchOf = (molecule: Molecule): number =>
  Math.max(1, Math.floor((relaxes(molecule) ? 2 ** 21 : 2 ** 15) / statesOf(molecule) ** 2));

function signalsOf(unit: Unit, mixing: Mixing, { progress }: KernelContext): Signal[] {
  const { molecule, cycle, acquisition, slices, tracesPaths } = unit;
  const { orders } = mixing.space.blocks;
  const [perTime, batch] = [rowsPerTime(cycle.mode), Math.min(unit.count, batchOf(molecule))];
  const program = programOf(unit.sequence, molecule, cycle.scans * perTime * unit.count * slices.length);
  const [length, fork] = [
    program.steps.length,
    Math.max(
      0,
      program.steps.findIndex(({ kind }) => kind === 'evolve'),
    ),
  ];
  const later = program.steps.slice(fork);
  const isShared = !tracesPaths && sharesRows(cycle, later);
  const detected = orders.detected(acquisition.channel);
  const passes =
    Math.ceil(unit.count / batch) * slices.length * passesOf(cycle, later, unit.first, batch, isShared).length;
  const targets = isShared ? [detected, 2 * orders.zero - detected] : [detected];
  let done = 0;
  const isSlow = statesOf(molecule) ** 2 * batch > 2 ** 13;
  const onStep = (share: number): void =>
    void ((isSlow || share === 1) && progress(Math.min(1, (done + share) / passes)));
  const runner = new Runner(
    mixing,
    { program, diffusion: molecule.diffusion, sampleLength: unit.sampleLength, targets, tracesPaths, passes },
    onStep,
  );

  const atFork = ({ members, t1 }: Pass, z?: number): State => {
    const sum = runner.empty();
    for (const { scan, weight } of members)
      runner.run(runner.start(), 0, fork, { ...scan, z }, t1, (state) => sum.absorb(state, weight));
    sum.keep(({ data, block }) => kernels().largest(data, block.size) > NEGLIGIBLE);
    return sum;
  };
  const [forks, signals] = [new Map<string, State>(), new Map<string, Float64Array>()];
  for (let offset = 0; offset < unit.count; offset += batch) {
    const count = Math.min(batch, unit.count - offset);
    const receiver = new Receiver(runner, acquisition, perTime * count, (path) => {
      if (signals.size > MOST_PATHS)
        throw new JobError(
          ['options', 'pathways'],
          `more than ${MOST_PATHS} pathways reach the receiver; put steps into a repeat, or add a select`,
        );
      const rowLength = 2 * perTime * acquisition.points;
      return memo(signals, path, () => new Float64Array(unit.count * rowLength)).subarray(offset * rowLength);
    });
    for (const { z, weight } of slices)
      for (const pass of passesOf(cycle, later, unit.first + offset, count, isShared)) {
        const isKept = slices.length === 1 && batch < unit.count && mixing.pool.bytes < MOST_FORK_BYTES;
        const state =
          (isKept ? memo(forks, pass.name, () => atFork(pass, z)) : forks.get(pass.name))?.copy() ?? atFork(pass, z);
        const share = weight * molecule.weight;
        const destinations = pass.destinations.map((to) => ({
          ...to,
          factor: complex(share * to.factor.re, share * to.factor.im),
        }));
        runner.run(state, fork, length, { ...pass.members[0].scan, z }, pass.t1, (last) =>
          receiver.add(last, destinations),
        );
        done++;
      }
    receiver.flush();
  }
  return [...signals].map(([path, values]) => ({
    orders: path.split('').flatMap((letter) => orders.all[letter.charCodeAt(0)]),
    values,
  }));
}

export const signals = defineKernel({
  cpu: (unit: Unit, context): Signal[] =>
    withSpace(unit.molecule, context.linearAlgebra, (space) => {
      const mixing = new Mixing(
        space,
        new Pool(),
        unit.slices.map(({ z = 0 }) => z),
      );
      try {
        return signalsOf(unit, mixing, context);
      } finally {
        mixing.dispose();
      }
    }),
});
