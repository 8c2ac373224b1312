/**
 * Hybrid Monte Carlo (Duane, Kennedy, Pendleton and Roweth 1987), for energies in which one spin's move cannot be
 * judged from its neighbours. Each spin is a rotor of unit inertia, and a Metropolis test makes the result exact.
 */
import { address, addScaled, complex, dot, fillNormals, LANES, randomUniforms } from '@spindrift/numerics';
import type { Landscape } from '../energy/landscape.js';
import { kernels } from '../wasm.js';
import type { Heating, Sampler } from './heat-bath.js';

const LEAPS = 6;
const ACCEPTANCE = 0.75;
/** The step is tuned in this share of the sweeps, and fixed in the rest. */
const TUNING = 0.7;

export function hybrid(
  landscape: Landscape,
  spins: Float64Array,
  moves: Uint8Array,
  { temperature, sweeps, random }: Heating,
): Sampler {
  const { planes } = landscape;
  const { workspace, stride, sites } = planes;
  const [trial, momentum, torque] = [0, 1, 2].map(() => planes.zeros());
  const [free, normals] = [workspace.float64(stride), workspace.float32(4 * LANES)];
  free.set(moves);
  const state = { step: sites ** -0.25 / Math.sqrt(landscape.scale + temperature) };
  const kick = (time: number): void => {
    addScaled(momentum, complex(-time), torque);
    kernels().project(8 * stride, address(momentum), address(trial), address(free));
  };
  return {
    state,
    sweep(index) {
      for (let first = 0; first < sites; first += LANES) {
        fillNormals(normals, random, first, 2 * index, 1);
        for (let axis = 0; axis < 3; axis++)
          for (let lane = 0; lane < Math.min(LANES, sites - first); lane++)
            momentum[axis * stride + first + lane] = Math.sqrt(temperature) * normals[axis * LANES + lane];
      }
      const [chance, jitter] = randomUniforms(random, 0, 2 * index + 1);
      const step = state.step * (0.5 + jitter);
      trial.set(spins);
      let { energy } = landscape.evaluate(trial, torque);
      kick(0);
      const start = energy + dot(momentum, momentum).re / 2;
      for (let leap = 0; leap < LEAPS; leap++) {
        kick(step / 2);
        const angle = step * planes.measure(momentum, momentum).largest;
        const parts = Math.ceil(angle / Math.PI);
        for (let part = 0; part < parts; part++) planes.rotate(trial, trial, momentum, step / parts, angle / parts);
        ({ energy } = landscape.evaluate(trial, torque));
        kick(step / 2);
      }
      const odds = Math.min(1, Math.exp((start - energy - dot(momentum, momentum).re / 2) / temperature));
      if (chance < odds) spins.set(trial);
      if (index < TUNING * sweeps)
        state.step = Math.min(state.step * Math.exp(0.2 * (odds - ACCEPTANCE)), 1 / Math.sqrt(temperature));
    },
  };
}
