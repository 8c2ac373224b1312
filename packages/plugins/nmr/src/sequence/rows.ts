/** Which scans make up the rows of a data set. */
import { complex, polar, times, type Complex } from '@spindrift/numerics';
import { memo } from '../memo.js';
import type { Destination } from '../propagation/receiver.js';
import type { Times } from '../propagation/space.js';
import { leavesOf, phaseOf, type Scan, type Step } from './step.js';

export type Mode = 'states' | 'tppi' | 'echo-antiecho' | 'magnitude';

export const rowsPerTime = (mode: Mode): number => (mode === 'states' || mode === 'echo-antiecho' ? 2 : 1);

export interface Cycle {
  readonly mode: Mode;
  /** The step of t1. */
  readonly increment: number;
  readonly scans: number;
  readonly receiver: readonly number[];
}

/** Scans that are alike from the first `evolve` on: their states are added there, and go on as one. */
export interface Pass {
  readonly name: string;
  readonly members: { scan: Scan; weight: Complex }[];
  readonly t1: Times;
  readonly destinations: readonly Destination[];
}

/**
 * The two rows of `states` can share a pass as ρ_c + i·ρ_s, since both are Hermitian and the steps keep them so.
 * That needs the same steps for both, and selections that treat p and −p alike.
 */
export function sharesRows({ mode }: Cycle, later: readonly Step[]): boolean {
  const isNeutral = (step: Step): boolean =>
    step.kind === 'select'
      ? step.orders.every(([, kept]) => kept.every((p) => kept.includes(-p)))
      : !(step.kind === 'pulse' && step.quadrature);
  return mode === 'states' && leavesOf(later).every(isNeutral);
}

/** The passes for `count` values of t1 from number `first`. Rows count from the first of those. */
export function passesOf(
  cycle: Cycle,
  later: readonly Step[],
  first: number,
  count: number,
  isShared: boolean,
): Pass[] {
  const { mode, increment, scans, receiver } = cycle;
  const every = mode === 'tppi' ? 4 : 1;
  const pulses = [...new Set(leavesOf(later))].filter((step) => step.kind === 'pulse');
  const passes = new Map<string, Pass>();
  for (let variant = 0; variant < (mode === 'tppi' ? Math.min(4, count) : rowsPerTime(mode)); variant++) {
    const offset = mode === 'tppi' ? variant : 0;
    const turn = (Math.PI / 2) * (mode === 'tppi' ? (first + variant) % 4 : mode === 'states' ? -variant : 0);
    const sign = mode === 'echo-antiecho' && variant === 1 ? -1 : 1;
    const t1 = {
      first: (first + offset) * increment,
      step: every * increment,
      count: Math.ceil((count - offset) / every),
    };
    const stride = every * rowsPerTime(mode);
    for (let index = 0; index < scans; index++) {
      const [scan, phase] = [{ index, turn, sign }, receiver[index % receiver.length]];
      // Shared rows must stay Hermitian, so only the sign of the receiver may be taken early.
      const late = isShared ? phase - Math.PI * Math.floor(phase / Math.PI + 1e-9) : 0;
      const name = [
        isShared ? late.toFixed(12) : variant,
        turn * Number(!isShared),
        ...pulses.map((pulse) => phaseOf(pulse, scan)),
      ].join();
      const to = (row: number, re: number, im: number, adjoint = false): Destination => ({
        first: row,
        stride,
        adjoint,
        factor: times(complex(re, im), polar(1 / scans, -late)),
      });
      const destinations = isShared
        ? [to(0, 0.5, 0), to(0, 0.5, 0, true), to(1, 0, -0.5), to(1, 0, 0.5, true)]
        : [to(variant, 1, 0)];
      const weight = polar(1, late - phase + (isShared ? (variant * Math.PI) / 2 : 0));
      memo(passes, name, () => ({ name, members: [], t1, destinations })).members.push({ scan, weight });
    }
  }
  return [...passes.values()];
}
