/** G0 of a large cluster from states with the muon polarised and random phases on all else. */
import { defineKernel, type Vector } from '@spindrift/core';
import { address, lazyKernels, randomUniforms, withWorkspace, type RandomStream } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/gates.js';
import { EXTRA_STEPS } from '../static/stepped.js';
import { statesOf, type Cluster } from './cluster.js';
import { gatesOf } from './gates.js';
import { VIEWS, type Crystallite, type View } from './view.js';

const kernels = lazyKernels<Exports>(bytes);

export interface Propagation {
  readonly cluster: Cluster;
  readonly view: View;
  readonly crystallite: Crystallite;
  readonly horizon: number;
  readonly steps: number;
  /** If given, only the ends of so many equal intervals are wanted, and `steps` is a multiple of it. */
  readonly intervals?: number;
  readonly seed: number;
  /** The number of the first random state, and how many there are. */
  readonly first: number;
  readonly samples: number;
}

/** `stride` amplitudes in a row share the muon's state. */
function polarise(state: Float64Array, stride: number, [x, y, z]: Vector, stream: RandomStream, sample: number): void {
  const half = state.length / 4;
  const [polar, azimuth] = [Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x)];
  const [up, down] = [Math.cos(polar / 2), Math.sin(polar / 2)].map((part) => part / Math.sqrt(half));
  const [downRe, downIm] = [down * Math.cos(azimuth), down * Math.sin(azimuth)];
  let uniforms: number[] = [];
  for (let k = 0; k < half; k++) {
    if (k % 4 === 0) uniforms = randomUniforms(stream, sample, k / 4);
    const re = Math.cos(2 * Math.PI * uniforms[k % 4]);
    const im = Math.sin(2 * Math.PI * uniforms[k % 4]);
    const at = 2 * (2 * k - (k % stride));
    state[at] = up * re;
    state[at + 1] = up * im;
    state[at + 2 * stride] = downRe * re - downIm * im;
    state[at + 2 * stride + 1] = downRe * im + downIm * re;
  }
}

/** For each sample, the channels of G0 − 1 at every step that is wanted. */
export const propagate = defineKernel({
  cpu: (
    { cluster, view, crystallite, horizon, steps, intervals, seed, first, samples }: Propagation,
    { progress },
  ): Float64Array[][] =>
    withWorkspace((workspace) => {
      const simd = kernels();
      const { size, axes: count, terms } = VIEWS[view];
      const { field, axes } = crystallite;
      const gates = gatesOf(cluster, field, horizon / steps, workspace);
      const [state, spin] = [workspace.float64(2 * statesOf(cluster.spins)), workspace.float64(3)];
      const stride = statesOf(cluster.spins.slice(cluster.muon + 1));
      const [at, total] = [address(state), intervals ? steps : steps + EXTRA_STEPS];

      return Array.from({ length: samples }, (_, sample) => {
        const table = Array.from({ length: size * size }, () => new Float64Array(steps + EXTRA_STEPS + 1));
        for (let start = 0; start < count; start++) {
          const own = terms.filter((term) => term[2] === start);
          polarise(state, stride, axes[start], { seed, stream: start }, first + sample);
          for (let n = 1; n <= total; n++) {
            for (const gate of gates[(first + sample) % 2]) simd.applyGate(at, state.byteLength, ...gate);
            if (state.length > 2 ** 17 || n % 1024 === 0) progress((sample + (start + n / total) / count) / samples);
            if (intervals && n % (steps / intervals) !== 0) continue;
            simd.polarization(at, state.byteLength, 16 * stride, address(spin));
            for (const [channel, a, , factor] of own)
              table[channel][n] +=
                factor * (axes[a][0] * spin[0] + axes[a][1] * spin[1] + axes[a][2] * spin[2] - Number(a === start));
          }
        }
        return table;
      });
    }),
});
