import type { SampleBlock } from '@spindrift/core';
import type { Precision } from '@spindrift/numerics';
import { legsOf, momentsOf, type Leg, type Modulation, type Moments } from '@spindrift/quench';
import { choicesOf, couplingsOf, type Coupling } from './couplings.js';
import type { Points } from './points.js';
import type { Problem } from './problem.js';

/** All that a kernel needs of a job, but for where its trajectories start. */
export interface Plan {
  readonly sites: number;
  readonly couplings: readonly Coupling[];
  /** h at [axis][site], and the constant of H, for each modulation. */
  readonly drives: readonly {
    readonly modulation?: Modulation;
    readonly fields: Float64Array;
    readonly constant: number;
  }[];
  /** 1/T2, 1/T1 and (up − down)/2. */
  readonly rates: readonly [number, number, number];
  /** Only S_z is coupled, and nothing changes it. */
  readonly hasStaticCoupling: boolean;
  readonly conservesEnergy: boolean;
  /** Only S_z is coupled, nothing decays or is driven, and the step is free. */
  readonly splits: boolean;
  readonly legs: readonly Leg[];
  readonly outputs: number;
  readonly timeStep?: number;
  readonly tolerance: number;
  readonly precision: Precision;
  readonly moments: Moments;
  readonly pairs: readonly (readonly number[])[];
}

export interface Unit {
  readonly plan: Plan;
  readonly points: Points;
  readonly block: SampleBlock;
}

/** The solver's own moments: 1 from the divergence of a batch on, |E − E(0)|, and Σ|b_i|/2 at the start as its scale. */
export const EXTRA = { diverged: 0, drift: 1, scale: 2, count: 3 } as const;

export function planOf(problem: Problem): Plan {
  const { quench, parts, options, precision, tolerance } = problem;
  const sites = quench.model.spins.length;
  const { down = 0, up = 0, dephasing = 0 } = quench.dissipation ?? {};
  const isIsing = choicesOf(problem).every(({ part, elements }) => !part.modulation && elements.join() === '8');
  const isAxial = parts.every(({ fields }) => fields.every((h, k) => h === 0 || k % 3 === 2));
  const conservesEnergy = !quench.dissipation && parts.every(({ modulation }) => !modulation);
  return {
    sites,
    couplings: couplingsOf(problem),
    drives: parts.map(({ modulation, fields, constant }) => ({
      modulation,
      constant,
      fields: fields.map((_, k) => fields[3 * (k % sites) + Math.floor(k / sites)]),
    })),
    rates: [(down + up) / 2 + dephasing, down + up, (up - down) / 2],
    hasStaticCoupling: isIsing && isAxial && down + up === 0,
    conservesEnergy,
    splits: isIsing && conservesEnergy && options.timeStep === undefined,
    legs: legsOf(parts, quench.times),
    outputs: quench.times.length,
    timeStep: options.timeStep,
    tolerance,
    precision,
    moments: momentsOf(quench, EXTRA.count),
    pairs: quench.pairs,
  };
}

/** `legsOf` takes a corner that is half this near to an output to be at it. */
function marginOf({ legs }: Plan): number {
  return 2e-12 * legs[legs.length - 1].to;
}

/** A time kept just inside its leg, so that a modulation that jumps at an end is taken from the right side. */
export function within(plan: Plan, { from, to }: Leg, time: number): number {
  const margin = Math.min((to - from) / 2, marginOf(plan));
  return Math.min(Math.max(time, from + margin), to - margin);
}

/** At a jump, the next leg and the energy have the later value. */
export function justAfter(plan: Plan, time: number): number {
  return time + marginOf(plan);
}
