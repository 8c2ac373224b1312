/**
 * Heun steps of the kit's `llgModel`, for samples that share their anisotropy and size. One call takes many steps, and
 * both stages share the sum of noise and drive. The paths are those of the kit but for rounding, and on a ramp for
 * terms of third order, since a step holds the drive of its middle.
 */
import type { EnsembleBlock } from '@spindrift/macrospin';
import { fillNormals, LANES, lazyKernels, type Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/macrospin.js';

const kernels = lazyKernels<Exports>(bytes);

/** Steps whose noise is drawn together: a multiple of 4, so that no deviate of a draw is left over. */
const NOISE_STEPS = 32;

export function followFused({ plan, first, starts, record, sums }: EnsembleBlock, workspace: Workspace): Float64Array {
  const single = plan.precision === 'single';
  const [state, numbers] = [12 * LANES, 14].map((length) =>
    single ? workspace.float32(length) : workspace.float64(length),
  );
  const normals = workspace.float32(3 * NOISE_STEPS * LANES);
  const [anisotropy, noise] = [starts[0].slice(3, 9), starts[0][9]];
  const axial = anisotropy.every((value, i) => i === 2 || value === 0);
  const [stream, m] = [{ seed: plan.seed, stream: 0 }, new Float64Array(3)];

  for (let offset = 0; offset < starts.length; offset += LANES) {
    const count = Math.min(LANES, starts.length - offset);
    for (let lane = 0; lane < LANES; lane++)
      for (let i = 0; i < 3; i++) state[i * LANES + lane] = starts[offset + Math.min(lane, count - 1)][i];
    let [taken, records] = [0, 0];
    for (const { duration, steps, from, to, record: isRecorded } of plan.stretches) {
      const step = duration / Math.max(1, steps);
      const ramps = from.some((value, i) => value !== to[i]);
      numbers.set([...anisotropy.map((rate) => rate * step), noise * Math.sqrt(step), plan.constants[0]], 6);
      for (let done = 0; done < steps;) {
        const place = taken % NOISE_STEPS;
        if (place === 0) fillNormals(normals, stream, first + offset, (3 * taken) / 4, (3 * NOISE_STEPS) / 4);
        const run = ramps ? 1 : Math.min(steps - done, NOISE_STEPS - place);
        for (let i = 0; i < 6; i++) numbers[i] = step * (from[i] + ((done + 0.5) / steps) * (to[i] - from[i]));
        kernels().advance(
          single,
          axial,
          run,
          state.byteOffset,
          normals.byteOffset + 12 * LANES * place,
          numbers.byteOffset,
        );
        done += run;
        taken += run;
      }
      if (!isRecorded) continue;
      for (let lane = 0; lane < count; lane++) {
        for (let i = 0; i < 3; i++) m[i] = state[i * LANES + lane];
        record(records, offset + lane, m);
      }
      records++;
    }
  }
  return sums;
}
