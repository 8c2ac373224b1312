import type { Dataset, Ensemble } from '@spindrift/core';
import { inResultTime, QUENCH_OUTPUTS, quenchDataset, timeText, type Moments } from '@spindrift/quench';
import { fieldAt, type WeissField } from './field.js';
import type { Problem } from './problem.js';
import { SINGLE } from './singles.js';

const used = (axis: string) =>
  ({
    dims: ['time', 'site'],
    unit: '1',
    description: `m_${axis} as it was used; for local, its mean over trajectories`,
  }) as const;

export const OUTPUTS = {
  ...QUENCH_OUTPUTS,
  norm: { dims: ['time'], unit: '1', description: 'The sampled ⟨ψ|ψ⟩, which is 1 exactly' },
  breakdownTime: {
    dims: [],
    unit: 'us',
    description: 'The first time at which the norm is off by options.breakdown, or else the last',
  },
  brokeDown: { dims: [], unit: '1', description: '1 if the norm broke down, or else 0' },
  effectiveSamples: { dims: ['time'], unit: '1', description: '(Σ|w|)²/Σ|w|² over the trajectories' },
  weissSx: used('x'),
  weissSy: used('y'),
  weissSz: used('z'),
} as const;

const LEAST_EFFECTIVE_SAMPLES = 100;
const EXACT_SITES = 20;

interface Run {
  readonly problem: Problem;
  readonly moments: Moments;
  readonly field: WeissField;
}

function variablesOf(
  { problem, moments, field }: Run,
  ensemble: Ensemble,
  kept: number,
  warn?: (message: string) => void,
) {
  const { quench, options } = problem;
  const sites = quench.model.spins.length;
  const overTime = (length: number, value: (row: Float64Array, index: number) => number) =>
    ensemble.jackknife((means) => {
      const values = new Float64Array(kept * length);
      for (let time = 0; time < kept; time++) {
        const row = means.subarray(time * moments.width);
        for (let index = 0; index < length; index++) values[time * length + index] = value(row, index);
      }
      return values;
    });
  const shared =
    field === 'local' ? undefined : Array.from(quench.times.subarray(0, kept), (time) => fieldAt(field, time));
  const [weissSx, weissSy, weissSz] = [0, 1, 2].map((axis) => {
    if (!shared) return overTime(sites, (row, site) => row[moments.extra + SINGLE.spins + 3 * site + axis]);
    const values = Float64Array.from(
      { length: kept * sites },
      (_, i) => shared[Math.floor(i / sites)][3 * (i % sites) + axis],
    );
    return { values, error: new Float64Array(values.length) };
  });
  const trajectories = ensemble.samples * options.block;
  return {
    ...quenchDataset(quench, moments, ensemble, { kept, warn }),
    site: quench.model.spins.map((_, site) => site),
    norm: overTime(1, (row) => row[moments.norm]),
    effectiveSamples: overTime(
      1,
      (row) => (trajectories * row[moments.extra + SINGLE.size] ** 2) / row[moments.extra + SINGLE.square],
    ),
    weissSx,
    weissSy,
    weissSz,
  };
}

/** How many output times come before the first at which weights overflowed or vanished. */
function finiteTimes(variables: ReturnType<typeof variablesOf>, times: number): number {
  let kept = times;
  for (const [name, entry] of Object.entries(variables)) {
    if (
      typeof entry !== 'object' ||
      !('error' in entry) ||
      !entry.error ||
      'mayBeMissing' in OUTPUTS[name as keyof typeof OUTPUTS]
    )
      continue;
    const { values, error } = entry;
    const bad = Array.from(values).findIndex((value, i) => !Number.isFinite(value + error[i]));
    if (bad >= 0) kept = Math.min(kept, Math.floor((bad * times) / values.length));
  }
  return kept;
}

export function resultOf(run: Run, ensemble: Ensemble): { dataset?: Dataset<typeof OUTPUTS>; warnings: string[] } {
  const { quench, options } = run.problem;
  const { values: times, unit } = inResultTime(quench, quench.times);
  const at = (index: number): string => timeText(quench, index);
  const warnings: string[] = [];
  const kept = finiteTimes(variablesOf(run, ensemble, times.length), times.length);
  if (kept < times.length)
    warnings.push(`the weights overflowed or vanished by ${at(kept)}, so the time axis is cut there`);
  if (kept === 0) return { warnings };

  const variables = variablesOf(run, ensemble, kept, (message) => warnings.push(message));
  const off = variables.norm.values.findIndex((norm) => Math.abs(norm - 1) > options.breakdown);
  const broken = off < 0 && kept < times.length ? kept : off;
  if (broken >= 0) {
    const remedy = run.field === 'local' ? 'more samples' : 'more samples, or weissField: local';
    warnings.push(
      `breakdown at ${at(broken)}: the norm is off by more than ${options.breakdown}, so do not trust later values; try ${remedy}`,
    );
  }
  const few = variables.effectiveSamples.values.findIndex((count) => count < LEAST_EFFECTIVE_SAMPLES);
  if (few >= 0)
    warnings.push(
      `effectiveSamples falls below ${LEAST_EFFECTIVE_SAMPLES} at ${at(few)}; from there the errors are too small`,
    );
  if (quench.model.spins.length < EXACT_SITES)
    warnings.push(`below ${EXACT_SITES} spins the solver trotter is exact, and faster`);
  const breakdownTime = { values: [times[broken < 0 ? kept - 1 : broken]], unit };
  return { dataset: { ...variables, breakdownTime, brokeDown: Number(broken >= 0) }, warnings };
}
