import type { Gpu } from '@spindrift/core';
import { packPathData, packPathStarts, PATH_BYTES, pathStarts } from '@spindrift/epr';
import { startOf, sumsPerField, type PathUnit, type Plan } from './plan.js';
import { HEADER, shaderOf, storedMatrices } from './shader.js';

/** Signals are read back path by path, so a batch is cut to this many bytes of them. */
const MOST_SIGNAL_BYTES = 2 ** 26;

function packPlan(plan: Plan, threads: number): Uint32Array {
  const { values, pieces, drive, events, places, observed } = plan;
  const lists = [
    places,
    observed.places,
    observed.values,
    Float64Array.from(values.flatMap((own) => [...own])),
    drive,
    events.steps,
    events.fractions,
  ];
  const counts = [values.length, threads, pieces, drive.length / 3, events.steps.length];
  const words = new Uint32Array(lists.reduce((all, { length }) => all + length, HEADER.length + 1));
  words.set(counts);
  let at: number = HEADER.length;
  lists.forEach((list, i) => {
    words[counts.length + i] = at;
    (list instanceof Int32Array ? words : new Float32Array(words.buffer)).set(list, at);
    at += list.length;
  });
  return words;
}

async function sumBatch(units: readonly PathUnit[], gpu: Gpu): Promise<Float64Array[]> {
  const { plan } = units[0];
  const [fields, cells] = [plan.values.length, plan.states ** 2];
  const starts = units.map(({ block }) => pathStarts(plan.paths, plan.seed, block));
  const threads = fields * starts.reduce((all, { length }) => all + length, 0);
  // As [U, X, ρ_eq, …][cell][thread][re, im].
  const matrices = new Float32Array(2 * storedMatrices(plan) * cells * threads);
  for (let cell = 0; cell < cells; cell += plan.states + 1)
    for (let thread = 0; thread < threads; thread++) matrices[2 * (cell * threads + thread)] = 1;
  const first = cells * (plan.drive.length > 0 ? 2 : 1);
  starts.flat().forEach((start, path) =>
    startOf(plan, start).forEach((value, i) => {
      for (let field = 0; field < fields; field++)
        matrices[2 * ((first + (i >> 1)) * threads + path * fields + field) + (i & 1)] = value;
    }),
  );
  const [bytes] = await gpu.run({
    source: shaderOf(plan),
    buffers: [
      packPathData(plan.paths, plan.timeStep, plan.seed),
      Uint32Array.from(units.flatMap(({ block }, i) => [...packPathStarts(block.first, starts[i])])),
      packPlan(plan, threads),
      matrices,
      PATH_BYTES * threads,
      4 * threads,
      4 * sumsPerField(plan) * threads,
    ],
    stages: [{ entryPoint: 'follow', threads, steps: plan.steps }],
    read: [6],
  });
  const signals = new Float32Array(bytes);
  let at = 0;
  return units.map(({ block }) => {
    const sums = new Float64Array(fields * sumsPerField(plan));
    for (let path = 0; path < block.count; path++) for (let i = 0; i < sums.length; i++) sums[i] += signals[at++];
    return sums;
  });
}

/** The units of one call share their plan. */
export async function sumOnGpu(units: readonly PathUnit[], gpu: Gpu): Promise<Float64Array[]> {
  const { plan } = units[0];
  const perPath = plan.values.length * Math.max(4 * sumsPerField(plan), 8 * storedMatrices(plan) * plan.states ** 2);
  const largest = Math.max(...units.map(({ block }) => block.count));
  const size = Math.max(1, Math.floor(Math.min(MOST_SIGNAL_BYTES, gpu.largestBuffer) / (perPath * largest)));
  const sums: Float64Array[] = [];
  for (let first = 0; first < units.length; first += size)
    sums.push(...(await sumBatch(units.slice(first, first + size), gpu)));
  return sums;
}
