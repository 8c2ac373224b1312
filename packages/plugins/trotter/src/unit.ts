/** One unit of work, and what the CPU and the GPU forms of its kernel share. */
import type { RandomStream } from '@spindrift/numerics';
import { hamiltonianOf, type Hamiltonian } from './hamiltonian.js';
import type { Amplitudes } from './machine.js';
import type { Plan } from './plan.js';
import type { Start } from './product-state.js';
import type { Experiment } from './protocols/protocol.js';
import { bondSplitting } from './splitting/bonds.js';
import type { Splitting } from './splitting/formulas.js';
import { xyzSplitting } from './splitting/xyz.js';
import type { Evolution, Schedule } from './time/evolution.js';
import type { Part } from '@spindrift/quench';

export interface Unit {
  readonly plan: Plan;
  readonly experiment: Experiment;
  /** ψ(0), unless it is a product state. */
  readonly amplitudes?: Float64Array;
  readonly first: number;
  readonly count: number;
  /** It measures at the output times whose number is `turn` modulo `turns`. */
  readonly turn: number;
  readonly turns: number;
  /** Of each evolution, if they are settled. */
  readonly schedules?: readonly Schedule[];
  readonly keepsState: boolean;
}

export interface Steps {
  readonly schedules: readonly Schedule[];
  readonly longest: number;
  /** NaN if it was not estimated. */
  readonly error: number;
}

export interface Outcome {
  /** The rows of all output times, summed over the samples. */
  readonly sums: Float64Array;
  readonly steps: Steps;
  readonly state?: Amplitudes;
}

export function randomOf({ seed, component }: Plan, use: 'phases' | 'jumps'): RandomStream {
  return { seed, stream: 2 * component + Number(use === 'jumps') };
}

export function startOf({ plan, amplitudes }: Unit): Start {
  const { initial } = plan.quench;
  if (initial.kind === 'product') return { directions: initial.directions, random: randomOf(plan, 'phases') };
  if (!amplitudes) throw new Error('the unit lacks its initial state');
  return amplitudes;
}

/** The state at infinite temperature. */
export function anyState(plan: Plan): Start {
  return { directions: plan.quench.model.spins.map(() => null), random: randomOf(plan, 'phases') };
}

export function perturbed(hamiltonian: Hamiltonian, perturbation: readonly Part[]): Hamiltonian {
  const { model } = hamiltonian;
  return perturbation.length > 0 ? hamiltonianOf({ ...model, parts: [...model.parts, ...perturbation] }) : hamiltonian;
}

export function splittingOf(method: string, hamiltonian: Hamiltonian): Splitting {
  return method === 'xyz' ? xyzSplitting(hamiltonian) : bondSplitting(hamiltonian);
}

export function stepsOf(evolutions: readonly Evolution[]): Steps {
  return {
    schedules: evolutions.map(({ schedule }) => schedule),
    longest: Math.max(...evolutions.map(({ longestStep }) => longestStep)),
    error: evolutions.reduce((sum, { control }) => sum + control.error, 0),
  };
}

export function ownerOf({ turn, turns }: Unit): (output: number | undefined) => output is number {
  return (output): output is number => output !== undefined && output % turns === turn;
}
