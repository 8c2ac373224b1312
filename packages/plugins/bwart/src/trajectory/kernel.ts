import { defineKernel } from '@spindrift/core';
import { PATH_CHUNK, Paths, pathStarts } from '@spindrift/epr';
import { address, LANES, lazyKernels, withWorkspace, type Workspace, reals } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/spins.js';
import { sumOnGpu } from './gpu.js';
import { FIRST_TENSOR_SLOT, startOf, sumsPerField, type PathUnit } from './plan.js';

const kernels = lazyKernels<Exports>(bytes);

/** The matrices of each vector of paths, after H. */
const [U, X, EQUILIBRIUM, MATRICES] = [1, 2, 3, 4];

function sumPaths(workspace: Workspace, { plan, block }: PathUnit): Float64Array {
  const { states: n, precision, steps, pieces, firstDrive, drive, events, observed } = plan;
  const simd = kernels();
  const single = precision === 'single';
  const [width, size, tensors] = [single ? 4 : 2, 2 * n * n, plan.channels.length];
  const starts = pathStarts(plan.paths, plan.seed, block);
  const paths = new Paths(workspace, plan.paths, plan.timeStep, plan.seed, precision);
  const matrices = reals(workspace, precision, MATRICES * size * LANES);
  const sums = workspace.float64(plan.values.length * sumsPerField(plan));
  const [scratch, slots] = [
    workspace.reserve(3 * 16 * size),
    workspace.reserve(16 * (FIRST_TENSOR_SLOT + 8 * tensors)),
  ];
  const [state, places, detectors, weights] = [
    matrices,
    workspace.int32(plan.places),
    workspace.int32(observed.places),
    workspace.float64(observed.values),
  ].map(address);
  const [entries, detected] = [plan.places.length / 2, observed.places.length / 2];
  const [rotations, table, rotationStride] = [address(paths.rotations), address(paths.values), (64 * LANES) / width];

  /** Spare lanes keep zeros, and so add nothing. */
  const begin = (first: number): number => {
    const own = starts.slice(first, first + LANES);
    paths.begin(block.first + first, own);
    matrices.fill(0);
    own.forEach((start, lane) => {
      const at = (matrix: number, i: number): number =>
        width * (size * (MATRICES * Math.floor(lane / width) + matrix) + i) + (lane % width);
      for (let i = 0; i < size; i += 2 * n + 2) matrices[at(U, i)] = 1;
      startOf(plan, start).forEach((value, i) => (matrices[at(drive.length > 0 ? EQUILIBRIUM : X, i)] = value));
    });
    return Math.ceil(own.length / width);
  };
  const follow = (vectors: number, values: number, to: number): void => {
    for (let step = 0, event = 0; step < steps; step++) {
      const k = step % PATH_CHUNK;
      if (k === 0) paths.advance(Math.min(PATH_CHUNK, steps - step));
      simd.hamiltonian(
        single,
        state,
        vectors,
        n,
        rotations + k * rotationStride,
        table + k * paths.valueStride,
        tensors,
        slots,
        places,
        values,
        firstDrive,
      );
      if (3 * step < drive.length) {
        simd.pulse(
          single,
          state,
          vectors,
          n,
          scratch,
          drive[3 * step + 2],
          pieces,
          drive[3 * step],
          drive[3 * step + 1],
          slots,
          places,
          values,
          firstDrive,
          entries,
        );
        continue;
      }
      let done = 0;
      for (; event < events.steps.length && events.steps[event] === step; done = events.fractions[event++]) {
        if (events.fractions[event] > done)
          simd.propagate(single, state, vectors, n, scratch, events.fractions[event] - done, pieces);
        simd.record(single, state, vectors, n, scratch, to + 16 * observed.count * event, detectors, weights, detected);
      }
      simd.propagate(single, state, vectors, n, scratch, 1 - done, pieces);
    }
  };
  plan.values.forEach((values, field) => {
    const own = address(reals(workspace, precision, values));
    for (let first = 0; first < starts.length; first += LANES)
      follow(begin(first), own, address(sums) + 8 * field * sumsPerField(plan));
  });
  return sums.slice();
}

export const trajectories = defineKernel<PathUnit, Float64Array>({
  cpu: (unit) => withWorkspace((workspace) => sumPaths(workspace, unit)),
  gpu: sumOnGpu,
});
