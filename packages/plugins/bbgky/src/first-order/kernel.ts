import { defineKernel } from '@spindrift/core';
import { LANES } from '@spindrift/numerics';
import { Integrator } from '../integrator.js';
import type { Unit } from '../plan.js';
import { follow } from '../trajectories.js';
import { firstOrderFlow } from './flow.js';
import { gpuSums } from './gpu.js';
import { IsingSplitting } from './splitting.js';

/** The samples that show the shader which step the tolerance needs. */
const PILOT = { first: 0, count: 8 };

function onCpu(unit: Unit, splits = false): ReturnType<typeof follow> {
  return follow(
    unit,
    (plan, arrays) => firstOrderFlow(plan, arrays, Math.min(LANES, unit.block.count)),
    splits ? IsingSplitting : Integrator,
  );
}

export const firstOrder = defineKernel<Unit, Float64Array>({
  cpu: (unit) => onCpu(unit, unit.plan.splits).sums,
  // The error constant of classical Runge–Kutta is ten times that of the pair, which half the step makes up for.
  gpu: (units, gpu) =>
    gpuSums(units, units[0].plan.timeStep ?? onCpu({ ...units[0], block: PILOT }).shortestStep / 2, gpu),
});
