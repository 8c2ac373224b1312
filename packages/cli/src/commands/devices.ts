import { formatBytes } from '@spindrift/core';
import { createEngine } from '@spindrift/scheduler';
import { twoColumns } from '../columns.js';

export default async function devices(): Promise<void> {
  const { threads, memoryBytes, linearAlgebra, gpu } = await createEngine({ plugins: [] }).devices();
  const adapter =
    typeof gpu === 'string'
      ? `none: ${gpu}`
      : `${gpu.name}, with buffers up to ${formatBytes(gpu.largestBuffer)}${gpu.isSoftware ? '; in software, so slower than the CPU' : ''}`;
  console.log(
    twoColumns([
      ['workers', `${threads} threads, ${formatBytes(memoryBytes)} of memory, linear algebra: ${linearAlgebra}`],
      ['webgpu', adapter],
    ]),
  );
}
