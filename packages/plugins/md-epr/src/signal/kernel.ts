import { defineKernel } from '@spindrift/core';
import { PATH_CHUNK } from '@spindrift/epr';
import { LANES, withWorkspace, type Workspace, reals } from '@spindrift/numerics';
import { Coefficients } from './coefficients.js';
import { gpuSignals } from './gpu.js';
import { kernels } from './kernels.js';
import { Nuclei } from './nuclei.js';
import { signalsLength } from './plan.js';
import { pathsOf, type SignalUnit } from './unit.js';

function sumSignals(workspace: Workspace, unit: SignalUnit): Float64Array {
  const { plan, block } = unit;
  const { steps, fields, nuclearField, precision, wide } = plan;
  const { starts, weights } = pathsOf(unit);
  const sums = workspace.float64(signalsLength(plan));
  const coefficients = new Coefficients(workspace, plan);
  const nuclei = (nuclearField === undefined ? fields : [nuclearField]).map(
    (field) => new Nuclei(workspace, plan, coefficients, field),
  );
  const signals = weights.flatMap((weight, set) =>
    fields.map((field, node) => ({
      weight,
      field,
      nuclei: nuclei[node % nuclei.length],
      phases: reals(workspace, precision, 2 * LANES),
      at: 2 * (steps + 1) * (set * fields.length + node),
    })),
  );
  const [single, h, { stride }] = [precision === 'single', coefficients.rows.byteOffset, coefficients];

  for (let first = 0; first < starts.length; first += LANES) {
    coefficients.begin(block.first + first, starts.slice(first, first + LANES));
    for (const each of nuclei) each.begin();
    for (const { weight, phases, at } of signals) {
      const own = weight.slice(first, first + LANES);
      phases.fill(0).set(own);
      sums[at] += own.reduce((sum, value) => sum + value);
    }
    for (let step = 0; step < steps; step += PATH_CHUNK) {
      const count = Math.min(PATH_CHUNK, steps - step);
      coefficients.advance(count);
      for (const each of nuclei) each.advance(count);
      for (const { field, nuclei, phases, at } of signals) {
        const to = sums.byteOffset + 8 * at + 16 * (step + 1);
        kernels().record(single, to, phases.byteOffset, h, stride, count, nuclei.factors, field, wide);
      }
    }
  }
  return sums.slice();
}

export const signals = defineKernel<SignalUnit, Float64Array>({
  cpu: (unit) => withWorkspace((workspace) => sumSignals(workspace, unit)),
  gpu: gpuSignals,
});
