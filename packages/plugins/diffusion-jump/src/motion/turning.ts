/**
 * A mobile particle in a field that turns. The state is √(4π) times the coefficients of the real spherical harmonics.
 * Each implicit stage is solved in the frame of its own field, where the orders m do not mix.
 */
import { esdirkPropagator, type Vector } from '@spindrift/core';
import { counting } from '../arrays.js';
import { length } from '../vectors.js';
import { blockOf, factorBytes } from './block.js';
import { kernels } from './kernels.js';
import { ENDLESS, firstOf, type Motion, type Setting } from './motion.js';
import { alongField } from './rotation.js';

export function turningMotion(setting: Setting, degree: number): Motion {
  const { particle, field, workspace } = setting;
  const simd = kernels();
  const size = (degree + 1) ** 2;
  const logRate = Math.log(particle.brownTime) - particle.logNeelTime;
  const blocks = counting(degree + 1).map((m) => blockOf(degree, m));
  const [numbers, resident] = [workspace.float64(2), workspace.float64(size)];
  const [factors, scratch] = [workspace.reserve(factorBytes(blocks[0], 1)), workspace.reserve(88 * blocks[0].size)];
  const inFrameOf = alongField(degree, resident.byteOffset, workspace);
  const solveOrders = (): void =>
    blocks.forEach(({ address, size }, m) =>
      simd.solveOrder(resident.byteOffset, degree, m, address, size, numbers.byteOffset, logRate, factors, scratch),
    );
  /** The step is in units of τ_B. */
  const solve = (h: Vector, step: number, state: Float64Array): void => {
    numbers[0] = 1 / step;
    numbers[1] = length(h);
    resident.set(state);
    inFrameOf(h, solveOrders);
    resident[0] = state[0];
    state.set(resident);
  };

  return {
    isLinear: true,
    step: esdirkPropagator.stepper(
      { solve: (time, step, state) => solve(field(time), step / particle.brownTime, state) },
      setting,
    ),
    isotropic: () => firstOf(size),
    equilibrium(h) {
      const state = firstOf(size);
      for (let pass = 0; pass < 2; pass++) solve(h, ENDLESS, state);
      return state;
    },
    observe: (state) => [
      state[3] / Math.sqrt(3),
      state[1] / Math.sqrt(3),
      state[2] / Math.sqrt(3),
      state[6] / Math.sqrt(5),
    ],
  };
}
