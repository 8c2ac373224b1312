/** Follows a particle through the intervals of a waveform. Time starts anew in each, so tiny steps keep their digits. */
import { difference, peak } from '../arrays.js';
import type { Interval } from '../drive.js';
import type { Motion } from '../motion/motion.js';

/** For each interval, the shares of it at which its steps end. */
export type Mesh = readonly (readonly number[])[];

const SHORTEST = 1e-20;

export function evenMesh(intervals: readonly Interval[], timeStep: number): Mesh {
  return intervals.map(({ duration }) => {
    const length = Math.ceil(duration / timeStep - 1e-9);
    return Array.from({ length }, (_, k) => (k + 1) / length);
  });
}

export function halved(mesh: Mesh): Mesh {
  return mesh.map((ends) => ends.flatMap((end, k) => [((ends[k - 1] ?? 0) + end) / 2, end]));
}

export function stepThrough(motion: Motion, state: Float64Array, duration: number, ends: readonly number[]): void {
  ends.forEach((end, k) => motion.step(state, duration * (ends[k - 1] ?? 0), duration * (end - (ends[k - 1] ?? 0))));
}

/** Makes a function that crosses an interval, by steps that it checks against their halves, and returns their ends. */
export function adaptiveSteps(motion: Motion, tolerance: number): (state: Float64Array, duration: number) => number[] {
  const observed = (state: Float64Array): Float64Array => Float64Array.from(motion.observe(state));
  let proposal = Infinity;
  return (state, duration) => {
    const ends: number[] = [];
    for (let done = 0; duration > 0 && done < 1;) {
      const end = done + (1.1 * proposal) / duration >= 1 ? 1 : done + proposal / duration;
      const [time, step] = [done * duration, (end - done) * duration];
      const [whole, halves] = [state.slice(), state.slice()];
      motion.step(whole, time, step);
      motion.step(halves, time, step / 2);
      motion.step(halves, time + step / 2, step / 2);
      // The higher moments count for less, as they decay before they reach m.
      const hidden = motion.isLinear ? 0.02 * peak(difference(whole, halves)) : 0;
      const error = Math.max(hidden, peak(difference(observed(whole), observed(halves)))) / tolerance;
      const factor = Math.min(6, Math.max(0.1, 0.8 * error ** -0.2)) || 0.1;
      if (error > 0.5 && end - done > Math.max(SHORTEST, 1e-14 * done)) {
        proposal = step * Math.min(factor, 0.5);
        continue;
      }
      // A step that the interval cut short says nothing against a longer one.
      proposal = end === 1 && factor > 1 && proposal < Infinity ? Math.max(proposal, step * factor) : step * factor;
      // A basis that is too small may be unstable. The next one will disagree with this one.
      if (!(peak(observed(halves)) < 2)) proposal = Infinity;
      state.set(halves);
      ends.push((done + end) / 2, (done = end));
    }
    return ends;
  };
}
