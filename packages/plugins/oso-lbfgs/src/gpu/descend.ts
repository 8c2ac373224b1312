/** The early iterations on the device, in rounds between which the state comes back. Energies are in units of the largest field. */
import type { Gpu } from '@spindrift/core';
import { fieldBound, type Sample } from '../energy/landscape.js';
import { linkStarts } from '../energy/stencil.js';
import type { Settings } from '../minimise/walker.js';
import { linksOf, type Model } from '../model/model.js';
import { LIMIT, RECORDS, SOURCE, SUMMERS } from './wgsl.js';

/** Double precision takes over at this torque, as a share of the largest field. */
export const HAND_OVER = 2e-3;
const [ROUND, MOST_ROUNDS] = [25, 12];

export interface Descent {
  readonly spins: Float64Array;
  /** Before each iteration. */
  readonly energies: Float64Array;
  readonly evaluations: number;
}

export const hasGpuForm = ({ dipolar, itinerant, listed }: Model): boolean =>
  !dipolar && !itinerant && listed.length === 0;

export async function descendOnGpu({ model, spins, pinned }: Sample, settings: Settings, gpu: Gpu): Promise<Descent> {
  const { size, periodic, basis } = model.lattice;
  const [links, scale, sites] = [linksOf(model), fieldBound(model) || 1, spins.length / 3];
  const head = [...size, ...periodic.map(Number), basis.length, ...linkStarts(links, basis.length)];
  const plan = Int32Array.from([...head, ...links.flatMap(({ to, offset }) => [to, ...offset])]);
  const rows = [...model.fields, ...links.flatMap(({ tensor }) => tensor)];
  const couplings = Float32Array.from(
    rows.flatMap((row) => [...row, 0]),
    (value) => value / scale,
  );
  let state = new Float32Array(4 * sites).map((_, at) => (at % 4 === 3 ? 1 : spins[at - (at >> 2)]));
  for (const site of pinned) state[4 * site + 3] = 0;

  const survey = [
    { entryPoint: 'evaluate', threads: sites },
    { entryPoint: 'gather', threads: SUMMERS },
    { entryPoint: 'choose', threads: 1 },
  ];
  const iteration = [{ entryPoint: 'turn', threads: sites }, ...survey];
  const enough = Math.max(HAND_OVER, settings.tolerance / scale);
  const energies: number[] = [];
  let evaluations = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const steps = Math.min(ROUND, settings.maxIterations - energies.length, settings.maxEvaluations - evaluations - 1);
    if (steps < 1) break;
    const numbers = new Float32Array(RECORDS + 2 * (steps + 1));
    numbers[LIMIT] = settings.maxRotation;
    const stages = [...survey, ...Array.from({ length: steps }, () => iteration).flat()];
    const buffers = [plan, couplings, state, 16 * sites, 16 * sites, numbers];
    const [next, written] = (await gpu.run({ source: SOURCE, buffers, stages, read: [2, 5] })).map(
      (bytes) => new Float32Array(bytes),
    );
    const records = written.subarray(RECORDS);
    evaluations += steps + 1;
    if (records[1] <= enough || !(records[2 * steps] < records[0])) break;
    state = next;
    for (let step = 0; step < steps; step++) energies.push(scale * records[2 * step]);
    if (records[2 * steps + 1] <= enough) break;
  }

  const reached = spins.slice();
  for (let site = 0; site < sites && energies.length > 0; site++) {
    const length = Math.hypot(state[4 * site], state[4 * site + 1], state[4 * site + 2]);
    if (length > 0 && state[4 * site + 3] > 0)
      for (let axis = 0; axis < 3; axis++) reached[3 * site + axis] = state[4 * site + axis] / length;
  }
  return { spins: reached, energies: Float64Array.from(energies), evaluations };
}
