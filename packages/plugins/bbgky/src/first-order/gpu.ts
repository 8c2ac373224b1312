/** The device takes all trajectories from one output to the next. Their moments are summed here, in double precision. */
import type { Gpu } from '@spindrift/core';
import { Workspace } from '@spindrift/numerics';
import type { Leg } from '@spindrift/quench';
import { Drive } from '../flow.js';
import { LARGEST } from '../integrator.js';
import { Arrays } from '../kernels.js';
import { justAfter, type Unit } from '../plan.js';
import { placeSample } from '../points.js';
import { Tally } from '../tally.js';
import { SHADER } from './shader.js';
import { stagesOf, wordsOf } from './tables.js';

function hasDiverged(spins: Float32Array, rows: number, lanes: number, count: number): boolean {
  for (let row = 0; row < rows; row++)
    for (let lane = 0; lane < count; lane++) if (!(Math.abs(spins[row * lanes + lane]) <= LARGEST)) return true;
  return false;
}

/** All units have one plan. */
export async function gpuSums(units: readonly Unit[], timeStep: number, gpu: Gpu): Promise<Float64Array[]> {
  const [{ plan }] = units;
  let samples = 0;
  const members = units.map(({ points, block }) => ({
    ...block,
    points,
    lane: (samples += block.count) - block.count,
    tally: new Tally(plan),
  }));
  const quads = Math.ceil(samples / 4);
  const [lanes, threads, words] = [4 * quads, plan.sites * quads, wordsOf(plan, quads)];
  let [spins, coupled] = [new Float32Array(3 * plan.sites * lanes), new Float32Array(0)];
  for (const { points, first, count, lane } of members)
    for (let k = 0; k < count; k++) placeSample(points, first + k, spins, lanes, lane + k);

  const workspace = new Workspace();
  try {
    const drive = new Drive(plan, new Arrays(workspace, 'double', plan.drives.length));
    const viewOf = (lane: number) => ({ lanes, drive, coupled: coupled.subarray(lane) });
    const advance = async (leg: Leg): Promise<void> => {
      const rows = stagesOf(plan, leg, timeStep);
      const buffers = [
        words,
        Float32Array.from(rows.flat()),
        4 * threads,
        spins,
        spins.byteLength,
        spins.byteLength,
        spins.byteLength,
      ];
      const stages = rows.map(() => ({ entryPoint: 'stage', threads }));
      [spins, coupled] = (await gpu.run({ source: SHADER, buffers, stages, read: [3, 4] })).map(
        (bytes) => new Float32Array(bytes),
      );
      drive.update(justAfter(plan, leg.to));
    };
    await advance({ from: 0, to: 0 });
    for (const { tally, lane, count } of members) tally.start(viewOf(lane), spins.subarray(lane), count);
    for (const leg of plan.legs) {
      if (leg.to > leg.from) await advance(leg);
      if (leg.output === undefined) continue;
      for (const { tally, lane, count } of members) {
        if (hasDiverged(spins.subarray(lane), 3 * plan.sites, lanes, count)) tally.cut(leg.output);
        if (leg.output < tally.valid) tally.add(leg.output, viewOf(lane), spins.subarray(lane), count);
      }
    }
  } finally {
    workspace.dispose();
  }
  return members.map(({ tally }) => tally.sums);
}
