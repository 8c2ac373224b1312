/** The signals on a GPU. Paths run through a slab of steps, which is then summed, so memory does not grow with time. */
import type { Gpu, GpuStage } from '@spindrift/core';
import { packPathData, packPathStarts, PATH_BYTES } from '@spindrift/epr';
import { nuclearOperators } from './operators.js';
import { signalsLength, type SignalPlan } from './plan.js';
import { pathsOf, type SignalUnit } from './unit.js';
import { AT, nucleusBytes, signalsWgsl } from './wgsl.js';

const SLAB_BYTES = 2 ** 25;

function numbersOf(plan: SignalPlan, slab: number, paths: number): Float32Array {
  const { substeps, steps, secondOrder, nuclearField = 0, fields, nuclei } = plan;
  const named = { substeps, steps, slab, paths, perGamma: 0, perOmega: 0, ...secondOrder, nuclearField };
  const head = Array<number>(AT.fields);
  for (const [name, value] of Object.entries(named)) head[AT[name as keyof typeof named]] = value;
  const operators = nuclei.flatMap(({ method, states }) =>
    method.kind === 'multiplet' ? [...nuclearOperators(states)] : [],
  );
  return Float32Array.from([...head, ...fields, ...nuclei.map(({ zeeman }) => zeeman), ...operators]);
}

/** All units have one plan. */
export async function gpuSignals(units: readonly SignalUnit[], gpu: Gpu): Promise<Float64Array[]> {
  const [{ plan }] = units;
  const { steps, fields, nuclei, nuclearField, timeStep, substeps } = plan;
  const parts = units.map(pathsOf);
  const bounds = new Uint32Array(units.length + 1);
  parts.forEach(({ starts }, i) => (bounds[i + 1] = bounds[i] + starts.length));
  const paths = bounds[units.length];
  const packed = parts.map(({ starts }, i) => packPathStarts(units[i].block.first, starts));
  const words = packed[0].length / bounds[1];
  const starts = new Uint32Array(words * paths);
  packed.forEach((part, i) => starts.set(part, words * bounds[i]));
  const weights = Float32Array.from(
    parts.flatMap((part) => part.starts.flatMap((_, i) => part.weights.map((set) => set[i]))),
  );

  const stepBytes = 8 * fields.length * paths;
  const slab = Math.max(1, Math.min(steps, Math.floor(Math.min(SLAB_BYTES, gpu.largestBuffer) / stepBytes)));
  const stages: GpuStage[] = [];
  for (let done = 0; done < steps; done += slab)
    stages.push(
      { entryPoint: 'propagate', threads: paths, steps: Math.min(slab, steps - done) },
      { entryPoint: 'gather', threads: units.length * slab * fields.length },
    );
  const copies = nuclearField === undefined ? fields.length : 1;
  const stateBytes =
    PATH_BYTES + 16 * fields.length + copies * nuclei.reduce((sum, each) => sum + nucleusBytes(each), 0);
  const length = signalsLength(plan);
  const [sums] = await gpu.run({
    source: signalsWgsl(plan),
    buffers: [
      packPathData(plan.paths, timeStep / substeps, plan.seed),
      starts,
      numbersOf(plan, slab, paths),
      stateBytes * paths,
      stepBytes * slab,
      weights,
      bounds,
      4 * length * units.length,
    ],
    stages,
    read: [7],
  });
  return parts.map((part, i) => {
    const signals = new Float64Array(new Float32Array(sums, 4 * length * i, length));
    part.weights.forEach((set, k) => {
      const total = set.reduce((sum, weight) => sum + weight);
      for (let node = 0; node < fields.length; node++) signals[2 * (steps + 1) * (k * fields.length + node)] = total;
    });
    return signals;
  });
}
