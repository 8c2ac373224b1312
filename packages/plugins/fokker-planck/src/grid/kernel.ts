import { defineKernel } from '@spindrift/core';
import { lazyKernels, withWorkspace, type Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/grid.js';
import { followGridOnGpu } from './gpu.js';
import { gridRuns, initialDensity, sampleOf, type GridSample, type GridUnit } from './scheme.js';

const kernels = lazyKernels<Exports>(bytes);

/** Before a row lie its ghost cells, and after it those and the overhang of the last vector. */
const MARGIN = 4;
/** A call into a kernel cannot be replaced by faster code while it runs, so none takes more steps. */
const STEPS_PER_CALL = 64;

function followGrid(unit: GridUnit, workspace: Workspace): GridSample[] {
  const { rows, columns } = unit.grid;
  const single = unit.precision === 'single';
  const reals = (length: number): Float32Array | Float64Array =>
    single ? workspace.float32(length) : workspace.float64(length);
  const stride = 4 * Math.ceil(columns / 4) + 2 * MARGIN;
  const density = reals((rows + 2) * stride).subarray(MARGIN);
  const [work, byRow, byColumn] = [(rows + 4) * stride, 6 * rows, 2 * stride].map(reals);
  const start = initialDensity(unit);
  for (let j = 0; j < rows; j++) density.set(start.subarray(j * columns, (j + 1) * columns), j * stride);

  const samples: GridSample[] = [];
  for (const { steps, record, rowTable, angular, vertical, diffusion } of gridRuns(unit)) {
    byRow.set(rowTable);
    byColumn.set(angular);
    byColumn.set(vertical, stride);
    for (let left = steps; left > 0; left -= STEPS_PER_CALL)
      // prettier-ignore
      kernels().advance(single, Math.min(left, STEPS_PER_CALL), density.byteOffset, work.byteOffset, rows, columns, stride * density.BYTES_PER_ELEMENT, byRow.byteOffset, byColumn.byteOffset, diffusion);
    if (record) samples.push(sampleOf(unit.grid, density, stride));
  }
  return samples;
}

export const grid = defineKernel<GridUnit, GridSample[]>({
  cpu: (unit) => withWorkspace((workspace) => followGrid(unit, workspace)),
  gpu: (units, gpu) => Promise.all(units.map((unit) => followGridOnGpu(unit, gpu))),
});
