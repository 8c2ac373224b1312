/** A mobile particle in a field along one line: the Legendre expansion, by Radau steps. */
import { radauPropagator, type RadauStages, type Vector } from '@spindrift/core';
import type { Workspace } from '@spindrift/numerics';
import type { Particle } from '../particle.js';
import { dot } from '../vectors.js';
import { blockOf, factorBytes } from './block.js';
import { kernels } from './kernels.js';
import { aboutLine, ENDLESS, firstOf, KEPT_BYTES, type Motion, type Setting } from './motion.js';

/** Solves the stages of `assembly/implicit/stages.ts`, whose weights and fields the caller puts in `numbers`. */
export function axialStages({ brownTime, logNeelTime }: Particle, degree: number, workspace: Workspace) {
  const block = blockOf(degree, 0);
  const { size, address, fromNodes } = block;
  const logRate = Math.log(brownTime) - logNeelTime;
  const simd = kernels();
  const [numbers, resident] = [workspace.float64(12), workspace.float64(2 * size)];
  const [numbersAt, residentAt] = [numbers.byteOffset, resident.byteOffset];
  const bytes = factorBytes(block, 3);
  const [spare, scratch] = [workspace.reserve(bytes), workspace.reserve(64 * size)];

  /** `given` is the address of other numbers. */
  const solve = (
    stages: number,
    factors: number,
    isFactorised: boolean,
    state: Float64Array,
    given = numbersAt,
  ): void => {
    if (!isFactorised) simd.factoriseStages(address, size, stages, given, logRate, factors, scratch);
    for (let k = 0; k < 2 * size; k++) resident[k] = state[k];
    simd.solveStages(address, size, stages, given, factors, residentAt, scratch);
    for (let k = 1; k < 2 * size; k++) state[k] = resident[k];
  };
  const firstOrder = (state: Float64Array): number => {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += fromNodes[j] * state[size + j];
    return sum / Math.sqrt(3);
  };
  return { size, numbers, bytes, spare, solve, firstOrder };
}

export function axialMotion(setting: Setting, line: Vector, degree: number): Motion {
  const { particle, field, workspace, repeats } = setting;
  const { size, numbers, bytes, spare, solve, firstOrder } = axialStages(particle, degree, workspace);
  const kept = new Map<number, { factors: number; numbers: number }>();
  const radauStages = ({ times, weights }: RadauStages, state: Float64Array): void => {
    const known = kept.get(times[0]);
    if (known) return solve(3, known.factors, true, state, known.numbers);
    for (let k = 0; k < 9; k++) numbers[k] = particle.brownTime * weights[k];
    for (let i = 0; i < 3; i++) numbers[9 + i] = dot(field(times[i]), line);
    const isKept = repeats && kept.size * bytes < KEPT_BYTES;
    const factors = isKept ? workspace.reserve(bytes) : spare;
    if (isKept) kept.set(times[0], { factors, numbers: workspace.float64(numbers).byteOffset });
    solve(3, factors, false, state);
  };

  return {
    isLinear: true,
    step: radauPropagator.stepper({ solveStages: radauStages }, setting),
    isotropic: () => firstOf(2 * size),
    equilibrium(h) {
      const state = firstOf(2 * size);
      numbers.set([1 / ENDLESS, dot(h, line)]);
      for (const isFactorised of [false, true]) solve(1, spare, isFactorised, state);
      return state;
    },
    observe: (state) => aboutLine(line, firstOrder(state), state[1] / Math.sqrt(5)),
    reverse(state) {
      for (let k = size; k < 2 * size; k++) state[k] = -state[k];
    },
  };
}
