/** Cuts a prediction into units, and joins their parts. */
import type { TaskContext } from '@spindrift/core';
import type { ParameterFile } from '../files/par.js';
import { cutIntoRuns } from '../levels/size.js';
import { dipoleCode } from '../model/identifier.js';
import type { Spec } from '../model/model.js';
import { Quanta } from '../model/quanta.js';
import type { Prediction } from '../tasks/predict.js';
import { MHZ_PER_KELVIN, MHZ_PER_WAVENUMBER } from '../units.js';
import { catalogue } from './kernel.js';
import { LEVEL, LINE, MOMENT, type Detail, type Part, type Request, type Table } from './request.js';

export const TEMPERATURES = [1000, 500, 300, 225, 150, 75, 37.5, 18.75, 9.375, 5, 2.725];

export interface Catalogue {
  /** By rising frequency. */
  readonly lines: Table;
  readonly levels: Table;
  readonly details: readonly Detail[][];
  readonly moments: Table;
  readonly partition: number;
  readonly table: readonly number[];
  /** The share of the last F in the partition function. */
  readonly lastShare: number;
  readonly mixed: number;
  readonly cutFrom: number;
}

/** The rows of diag(σ)·V, with each tied line taking its leader's times their ratio. */
function errorRootOf({ parameters, free, triangle }: ParameterFile): Float64Array[] {
  return parameters.map(({ free: i, ratio }) =>
    Float64Array.from(
      free,
      (_, j) =>
        ratio * (free[i].error || 0) * (triangle ? (i <= j ? triangle[(j * (j + 1)) / 2 + i] : 0) : Number(i === j)),
    ),
  );
}

/** A bound on S/(2F + 1) from the norm of the dipole, which plain electric dipoles have. */
function strongestOf({ molecule, dipoles, moments }: Spec): number {
  const codes = dipoles.map((digits) => dipoleCode(digits, molecule));
  if (codes.some(({ type, spin, symmetry }) => type + spin > 0 || symmetry === 0)) return Infinity;
  const norms = molecule.states.map(({ partner }, v) =>
    codes.reduce(
      (sum, { v1, v2, isEvery }, i) =>
        isEvery || [v, partner].some((own) => own === v1 || own === v2) ? sum + Math.abs(moments[i]) : sum,
      0,
    ),
  );
  return (molecule.states.some(({ l }) => l > 0) ? 4 : 1.0001) * Math.max(...norms) ** 2;
}

function requestsOf({
  file,
  intensities: { limits, dipoles },
  spec,
  hasErrors,
  levels,
  method,
}: Prediction): Request[] {
  const { firstF, lastF, strFlag, egyFlag, logCutoffs } = limits;
  const itemCount = strFlag === 0 ? 0 : strFlag === 1 ? 1 : (dipoles.at(-1)?.item ?? 0) + 1;
  const common: Omit<Request, 'totals'> = {
    spec,
    lastF,
    method: egyFlag === 5 ? 'none' : method,
    lastV: limits.lastV,
    highest: limits.highest * (limits.isInfrared ? MHZ_PER_WAVENUMBER : 1000),
    thermal: limits.temperature * MHZ_PER_KELVIN,
    table: TEMPERATURES.map((temperature) => temperature * MHZ_PER_KELVIN),
    partition: limits.partition,
    cutoffs: [10 ** logCutoffs[0], 10 ** logCutoffs[1]] as const,
    strongest: strongestOf(spec),
    errorRoot: hasErrors && egyFlag !== 5 ? errorRootOf(file) : file.parameters.map(() => new Float64Array(0)),
    levels: egyFlag > 0 || !levels ? ('all' as const) : levels,
    items: Array.from({ length: itemCount }, (_, i) =>
      dipoles.map(({ item, value }) => (strFlag === 1 || item === i ? value : 0)),
    ),
    ties: file.parameters.map(({ free, ratio }) => [free, ratio] as const),
    details: egyFlag,
  };
  const totals = Array.from({ length: lastF - firstF + 1 }, (_, i) => firstF + i);
  return cutIntoRuns(spec.molecule, totals).map((run) => ({ ...common, totals: run }));
}

function joined(parts: readonly Float64Array[], width: number): Table {
  const data = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const part of parts) {
    data.set(part, end);
    end += part.length;
  }
  const starts = new Uint32Array(data.length / width);
  for (let i = 0; i < starts.length; i++) starts[i] = i * width;
  return { data, starts };
}

/** By rising first column. */
export function sorted({ data, starts }: Table): Table {
  return { data, starts: starts.toSorted((a, b) => data[a] - data[b]) };
}

/** Σ g·exp(−(E − origin)/kT) */
function sumOf(parts: readonly Part[], origin: number, kT: number, own: (part: Part) => number): number {
  return parts.reduce(
    (sum, part) => (part.lowest < Infinity ? sum + own(part) * Math.exp((origin - part.lowest) / kT) : sum),
    0,
  );
}

export async function predictAll(problem: Prediction, context: TaskContext): Promise<Catalogue> {
  let requests = requestsOf(problem);
  const { thermal, table } = requests[0];
  if (problem.ownsPartition) {
    // The cut-offs need Q before any line is judged. Its origin is that of the Boltzmann factors.
    const bare = await context.map(
      catalogue,
      requests.map((request) => ({ ...request, strongest: 0, items: [], levels: [] })),
    );
    const partition = sumOf(bare, 0, thermal, ({ sums }) => sums[0]);
    requests = requests.map((request) => ({ ...request, partition }));
  }
  const parts = (await context.map(catalogue, requests)).reverse();
  const origin = Math.min(0, ...parts.map(({ lowest }) => lowest));
  const [partition, ...tabled] = [thermal, ...table].map((kT, t) => sumOf(parts, origin, kT, ({ sums }) => sums[t]));
  const { count, before, spins, isCollapsed } = new Quanta(problem.spec.molecule);
  const tableOf = (key: 'lines' | 'levels' | 'moments', width: number): Table =>
    joined(
      parts.map((part) => part[key]),
      width,
    );
  return {
    lines: sorted(tableOf('lines', LINE.quanta + 2 * count)),
    levels: tableOf('levels', LEVEL.quanta + count + (isCollapsed ? before + spins : 0)),
    details: parts.flatMap(({ details }) => details),
    moments: tableOf('moments', MOMENT.quanta + 2 * count),
    partition,
    table: tabled,
    lastShare: sumOf(parts, origin, thermal, ({ lastSum }) => lastSum) / partition,
    mixed: parts.reduce((sum, { mixed }) => sum + mixed, 0),
    cutFrom: Math.min(...parts.map(({ cutFrom }) => cutFrom)),
  };
}
