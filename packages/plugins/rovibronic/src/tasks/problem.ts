/** Poses the molecules, line lists and conditions that the rotational tasks share. */
import {
  below,
  componentsOf,
  JobError,
  type Component,
  type Estimate,
  type JobPath,
  type PrepareContext,
} from '@spindrift/core';
import { total, type Widths } from '@spindrift/numerics';
import { listFormatOf, type LineList } from '../files/line-list.js';
import { readPartition } from '../files/partition.js';
import { readPgo, type PgoFile, type PgoMolecule } from '../files/pgo-read.js';
import type { Temperatures } from '../levels/census.js';
import type { FieldInput } from '../lines/in-fields.js';
import type { Deviations } from '../lines/kernels.js';
import { buildModel } from '../model/build.js';
import { deviationsOf } from '../model/deviations.js';
import { highestRank, partitionAt, statesIn, type Model } from '../model/model.js';
import { namedIn, parametersOf } from '../model/parameters.js';
import type { Experiment, Intensity, Options, System } from '../model/schema.js';
import { checkModel } from '../rotors/check.js';
import { KELVIN } from '../units.js';

type Entry = Component<Partial<Omit<NonNullable<System['components']>[number], 'weight'>>>;

export interface Molecule {
  readonly name: string;
  readonly weight: number;
  readonly model: Model;
  readonly widths: Widths;
  readonly jMax?: number;
  /** Q, if a table gives it. */
  readonly partition?: number;
  readonly deviations: Deviations;
  readonly source?: PgoMolecule;
}

export interface Problem {
  readonly molecules: readonly Molecule[];
  readonly lists: readonly LineList[];
  readonly temperatures: Temperatures;
  readonly populations: readonly (readonly [string, number])[];
  readonly intensity: Intensity;
  readonly range: readonly [number, number];
  readonly fields?: FieldInput;
  readonly merge: number;
  readonly minIntensity: number;
  /** The first `.pgo` file. */
  readonly file?: PgoFile;
}

const MODEL_KEYS = [
  'type',
  'pointGroup',
  'representation',
  'reduction',
  'c2zAxis',
  'c2xAxis',
  'nuclei',
  'weights',
  'states',
  'perturbations',
  'moments',
] as const;

/** A refusal points to the job's own key, or else names the entry of the file. */
function blamed<T>({ keys, pathOf }: Entry, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof JobError)) throw error;
    const [key, ...rest] = error.path;
    const isOwn = keys.file === undefined || (key === 'initial' && keys.initial);
    throw isOwn
      ? new JobError([...pathOf(String(key)), ...rest], error.reason)
      : new JobError(pathOf('file'), `${keys.file}: ${error.message}`);
  }
}

export const refusedAt =
  (path: JobPath) =>
  (error: unknown): never =>
    below(path, () => {
      throw error;
    });

async function moleculesOf(
  entry: Entry,
  file: PgoFile | undefined,
  label: string,
  context: PrepareContext,
): Promise<(Omit<Molecule, 'widths' | 'partition'> & { table?: Awaited<ReturnType<typeof readPartition>> })[]> {
  const { keys, pathOf } = entry;
  const sources = file?.molecules ?? [undefined];
  const names = sources.map((source) => (sources.length === 1 ? keys.name : undefined) ?? source?.name ?? label);
  const models = sources.map((source) =>
    blamed(entry, () =>
      buildModel(source ? { ...source.written, initial: keys.initial ?? source.written.initial } : keys, source),
    ),
  );
  const parameters = parametersOf(models, names);
  if (file)
    for (const [name, { value, unit }] of parameters)
      if (keys.set?.[name] === undefined) context.chose([...pathOf('set'), name], unit ? `${value} ${unit}` : value);
  for (const [{ model, value: before, write }, value] of below(pathOf('set'), () =>
    namedIn(parameters, keys.set ?? {}),
  ))
    if (value !== before) models[model] = write(models[model], value);
  for (const model of models) blamed(entry, () => checkModel(model, context.warn));
  const errors = below(pathOf('errors'), () =>
    namedIn(parametersOf(keys.errors ? models : [], names), keys.errors ?? {}),
  );
  const table = keys.partition && (await readPartition(keys.partition, context).catch(refusedAt(pathOf('partition'))));
  return models.map((model, i) => ({
    ...{ name: names[i], model, source: sources[i], jMax: sources[i]?.jMax, table: table || undefined },
    weight: entry.weight * (sources[i]?.weight ?? 1),
    deviations: below(pathOf('correlation'), () => deviationsOf(model, i, errors, keys.correlation)),
  }));
}

function checkEntry({ keys, pathOf }: Entry): void {
  const source = keys.lineList ? 'lineList' : keys.file === undefined ? undefined : 'file';
  const others =
    source === 'file' ? MODEL_KEYS : ([...MODEL_KEYS, 'file', 'set', 'errors', 'initial', 'partition'] as const);
  const stray = source && others.find((key) => keys[key] !== undefined);
  if (stray)
    throw new JobError(
      pathOf(stray),
      `cannot stand beside ${source}${source === 'file' ? "; change the file's values with set" : '; make each an entry of components'}`,
    );
}

function checkIntensities(
  { molecules, lists, intensity, fields, populations }: Problem,
  warn: (message: string) => void,
): void {
  const moments = molecules.flatMap(({ model }) => model.moments);
  if (intensity !== 'normalized' && intensity !== 'line-strength' && moments.some(({ rank }) => rank !== 1))
    throw new JobError(
      ['experiment', 'intensity'],
      `${intensity} needs moments of rank 1; use normalized or line-strength`,
    );
  if (fields && fields.polarization !== 'random' && moments.some(({ rank }) => rank > 1))
    throw new JobError(['experiment', 'polarization'], 'must be random for moments of a rank above 1');
  if (fields && lists.length > 0) throw new JobError(['system'], 'a lineList cannot be put in a field');
  if (populations.length > 0 && molecules.length !== 1)
    throw new JobError(['experiment', 'populations'], 'needs exactly one model');
  for (const { model, source, deviations } of molecules) {
    if (fields && deviations.length > 0) warn('system.errors gives no predicted errors in a field');
    const isFull = model.manifolds.length > 1 && model.manifolds.every(({ initial }) => initial);
    if (source && intensity === 'emission' && (isFull || model.manifolds.length === 1))
      warn(
        'the lower manifold is Initial, so PGOPHER computes A·g′·|Δ| for HzperMolecule, which is no emission rate; these intensities are the rate',
      );
    else if (intensity === 'emission' && model.manifolds.length > 1 && !isFull) {
      const originOf = (m: number): number => model.states[statesIn(model, m)[0]].constants.Origin ?? 0;
      const lowest = [...model.manifolds.keys()].reduce((a, b) => (originOf(b) < originOf(a) ? b : a));
      if (model.manifolds[lowest].initial)
        warn(
          'the lower manifold is Initial; emission comes only from upper manifolds that are listed in system.initial',
        );
    }
  }
}

/** `hasLines` is false for the tasks on levels. */
export async function poseProblem(
  system: System,
  experiment: Experiment,
  options: Partial<Options>,
  hasLines: boolean,
  context: PrepareContext,
): Promise<Problem> {
  const entries: Entry[] = componentsOf(system);
  entries.forEach(checkEntry);
  const files = await Promise.all(
    entries.map(async ({ keys, pathOf }) =>
      keys.file === undefined ? undefined : readPgo(keys.file, context).catch(refusedAt(pathOf('file'))),
    ),
  );
  const file = files.find((own) => own);
  const settings = file?.settings ?? {};
  const rotational = experiment.temperature ?? settings.temperature ?? 300;
  const temperatures = {
    rotational,
    vibrational: experiment.vibrationalTemperature ?? settings.vibrationalTemperature ?? rotational,
    spin: experiment.spinTemperature ?? settings.spinTemperature ?? rotational,
  };
  const intensity = experiment.intensity ?? settings.intensity ?? 'normalized';
  if (experiment.temperature === undefined) context.chose(['experiment', 'temperature'], `${rotational} K`);
  for (const key of ['vibrationalTemperature', 'spinTemperature'] as const)
    if (experiment[key] === undefined && settings[key]) context.chose(['experiment', key], `${settings[key]} K`);
  if (hasLines) context.chose(['experiment', 'intensity'], intensity);

  const [molecules, lists]: [Molecule[], LineList[]] = [[], []];
  for (const [i, entry] of entries.entries()) {
    const { keys, pathOf, weight } = entry;
    const given = keys.linewidth ?? experiment.linewidth;
    const widths = {
      gaussian: given?.gaussian ?? settings.gaussian ?? 0,
      lorentzian: given?.lorentzian ?? settings.lorentzian ?? 0,
    };
    if (keys.lineList) {
      const path = pathOf('lineList');
      if (!hasLines) throw new JobError(path, 'feeds only the tasks lines and spectrum');
      const { file: name, format = below(path, () => listFormatOf(name)), partition } = keys.lineList;
      const table = partition
        ? await readPartition(partition, context).catch(refusedAt([...path, 'partition']))
        : undefined;
      lists.push({ name: keys.name ?? String(i), weight, widths, file: name, format, partition: table, path });
      continue;
    }
    for (const { table, jMax, ...rest } of await moleculesOf(entry, files[i], String(i), context)) {
      const partition = table && partitionAt(table, rotational);
      if (table && partition === undefined) throw new JobError(pathOf('partition'), `does not reach ${rotational} K`);
      if (hasLines && rest.model.moments.length === 0 && !('lines' in experiment && experiment.lines))
        throw new JobError(
          pathOf(files[i] ? 'file' : 'moments'),
          'has no moment, so there are no lines; add one, or name the lines',
        );
      molecules.push({ ...rest, widths, partition, jMax: options.jMax ?? jMax });
    }
  }
  const { electricField, field, angle, polarization, range } = experiment;
  const hasFields = hasLines && (electricField ?? field ?? angle ?? polarization) !== undefined;
  const problem: Problem = {
    ...{
      molecules,
      lists,
      temperatures,
      intensity,
      file,
      merge: options.merge ?? 0,
      minIntensity: options.minIntensity ?? 0,
    },
    populations: Object.entries(experiment.populations ?? {}),
    range: range ? [range[0], range[1]] : [0, Number.MAX_VALUE],
    fields: hasFields
      ? {
          electric: electricField ?? 0,
          magnetic: field ?? 0,
          angle: angle ?? 0,
          polarization: polarization ?? 'random',
        }
      : undefined,
  };
  if (hasLines) checkIntensities(problem, context.warn);
  return problem;
}

/** About the highest F, the levels of one F there, and the size of their largest piece. */
export function sizeOf({ model, jMax }: Molecule, temperature: number): { f: number; levels: number; piece: number } {
  const constants = model.states.flatMap(({ constants: { B, C, BBar } }) => [B, C, BBar].filter(Boolean));
  const f =
    jMax ?? Math.min(2000, 5 + Math.sqrt((22 * KELVIN * temperature) / Math.min(100, ...constants.map(Math.abs))));
  const nuclear = model.nuclei.reduce((all, { spin }) => all * (2 * spin + 1), 1);
  const own = model.states.map(({ spin }) => nuclear * (2 * spin + 1) * (model.type === 'linear' ? 2 : 2 * f + 1));
  const levels = total(own);
  const piece = Math.max(...own) * (model.perturbations.length > 0 ? levels / Math.max(...own) : 1);
  return { f, levels, piece: piece / { linear: 2, 'asymmetric-top': 4, 'symmetric-top': f / 2 + 1 }[model.type] };
}

/** `bytesPerLine` is 0 for a task that keeps no lines. */
export function estimateOf(
  { molecules, temperatures, fields, minIntensity, merge, range }: Problem,
  bytesPerLine: number,
  extraBytes = 0,
): Estimate {
  let [bytes, operations] = [extraBytes, 1e5];
  for (const molecule of molecules) {
    const { f, levels, piece } = sizeOf(molecule, temperatures.rotational);
    const span = 2 * highestRank(molecule.model) + 1;
    const isThinned = (minIntensity > 0 && merge === 0) || range[1] < Number.MAX_VALUE;
    const lines = ((f + 1) * levels * piece * span * (fields ? 20 * (f + 1) : 1)) / 6;
    // In crossed fields one matrix holds all F and M.
    const crossed = fields?.angle ? ((f + 4) ** 2 * levels) / (2 * molecule.model.manifolds.length) : 0;
    operations += 50 * crossed ** 3;
    bytes += (100 + bytesPerLine / 50) * crossed ** 2;
    operations +=
      (f + 1) * levels * (3 * piece * piece + 3000) + 200 * lines + (fields ? 10 * (f + 1) * (f * piece) ** 3 : 0);
    bytes +=
      50 * span * levels * piece +
      bytesPerLine * (isThinned ? Math.min(lines, 1e6) : lines / 4) +
      (fields ? 4 * (f + 1) ** 3 * levels * piece : 0);
  }
  return { bytes, operations, advice: 'lower options.jMax, raise options.minIntensity, or leave out nuclei' };
}
