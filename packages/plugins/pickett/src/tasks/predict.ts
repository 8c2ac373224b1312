import { defineTask, JobError, type JobPath, type PrepareContext } from '@spindrift/core';
import { z } from 'zod';
import { catalogueText, energyText, formatter, strengthText } from '../files/catalogue.js';
import { readIntensities, type IntensityFile } from '../files/int.js';
import { reportText } from '../files/out.js';
import { readParameters, type ParameterFile } from '../files/par.js';
import { rovibronicSystem } from '../export/rovibronic.js';
import { estimateOf } from '../levels/size.js';
import type { Method } from '../levels/solve.js';
import type { Spec } from '../model/model.js';
import { Quanta } from '../model/quanta.js';
import { predictAll, sorted, TEMPERATURES } from '../predict/catalogue.js';
import { LEVEL, LINE, type Table } from '../predict/request.js';
import { MHZ_PER_WAVENUMBER } from '../units.js';
import { OCS } from './examples.js';
import { meaningsOf, openFile, sharedOptions, specOf, systemSchema, warnOfCut } from './pose.js';

export interface Prediction {
  readonly file: ParameterFile;
  readonly intensities: IntensityFile;
  readonly spec: Spec;
  readonly hasErrors: boolean;
  /** The job sets the temperature, so the computed partition function replaces QROT. */
  readonly ownsPartition: boolean;
  readonly lines?: readonly number[][];
  readonly levels?: readonly number[][];
  readonly method: Method;
  readonly warnings: readonly string[];
}

const names = (what: string) =>
  z
    .array(z.union([z.string(), z.number()]))
    .optional()
    .describe(what);

function parseNames(
  given: readonly (string | number)[] | undefined,
  key: string,
  count: number,
): number[][] | undefined {
  return given?.map((name, i) => {
    const numbers = (String(name).match(/-?\d+/g) ?? []).map(Number);
    if (numbers.length === count && /^[\s\d-]*$/.test(String(name))) return numbers;
    throw new JobError(['experiment', key, i], `expected ${count} whole numbers, but got "${name}"`);
  });
}

/** Where the first rows with each of the wanted quanta start. */
function pick(
  { starts }: Table,
  labelOf: (start: number) => string,
  wanted: readonly number[][] | undefined,
  path: JobPath,
  why: string,
): number[] {
  if (!wanted) return Array.from(starts);
  const byLabel = new Map(wanted.length > 0 ? Array.from(starts.toReversed(), (start) => [labelOf(start), start]) : []);
  return wanted.map((quanta, i) => {
    const start = byLabel.get(quanta.join(' '));
    if (start === undefined) throw new JobError([...path, i], `"${quanta.join(' ')}" ${why}`);
    return start;
  });
}

async function openConstants(
  system: z.output<typeof systemSchema>,
  context: PrepareContext,
): Promise<[ParameterFile, boolean]> {
  const found = await openFile(system, 'var', context).catch(async (error: unknown) => {
    if (system.var !== undefined || !(error instanceof JobError) || /not text|damaged/.test(error.reason)) throw error;
    return { par: await openFile(system, 'par', context).catch(() => Promise.reject(error)) };
  });
  if (!('par' in found)) return [readParameters(found), true];
  context.warn(`there is no .var file: the constants are those of ${found.par.name}, and all errors are zero`);
  return [readParameters(found.par), false];
}

const perLine = <Unit extends string>(unit: Unit, description: string) =>
  ({ dims: ['line'], unit, description }) as const;

export const predict = defineTask({
  summary: 'A catalogue of lines with intensities and uncertainties, as SPCAT makes it',
  input: (words) =>
    z.strictObject({
      system: systemSchema,
      experiment: z
        .strictObject({
          temperature: words
            .scalar('temperature', 'positive')
            .optional()
            .describe('In place of TEMP; the computed partition function then replaces QROT'),
          lines: names('The lines to give, each by its upper and lower quanta, as "2 1 2 1 1 1". Default: all'),
          levels: names(
            'The levels to give, each by its quanta. Default: all, which takes longer than [] for a large molecule',
          ),
        })
        .prefault({}),
      options: z.strictObject(sharedOptions).prefault({}),
    }),
  outputs: {
    line: perLine('1', 'Labelled by the upper and lower quanta'),
    frequency: perLine('MHz', 'With its predicted uncertainty'),
    logIntensity: perLine('1', 'log10 of the intensity in nm² MHz'),
    intensity: perLine('nm2 MHz', 'The integrated intensity'),
    lowerEnergy: perLine('cm-1', 'The eigenvalue of the lower level'),
    lineStrength: perLine('debye2', 'S, summed over M and polarisations'),
    upperDegeneracy: perLine('1', 'The spin weight times 2F + 1'),
    qnFormat: perLine('1', 'QNFMT'),
    quanta: { dims: ['line', 'qn'], unit: '1', description: 'The upper quanta, then the lower' },
    level: { dims: ['level'], unit: '1', description: 'Labelled by the quanta' },
    energy: { dims: ['level'], unit: 'cm-1', description: 'The eigenvalue, with its uncertainty' },
    mixing: { dims: ['level'], unit: '1', description: 'The weight of the level in the sub-block of its label' },
    lineCount: { dims: [], unit: '1', description: 'Of the whole catalogue' },
    partitionFunction: { dims: [], unit: '1', description: 'Σ g exp(−E/kT) over the computed levels' },
    tableTemperature: {
      dims: ['tableTemperature'],
      unit: 'K',
      description: 'The temperatures of the JPL and CDMS catalogues',
    },
    partitionTable: { dims: ['tableTemperature'], unit: '1', description: 'The partition function there' },
  },
  plots: [{ kind: 'sticks', x: 'frequency', y: ['intensity'] }],
  attachments: {
    '.cat': 'the catalogue, in the format of JPL and CDMS',
    '.out': 'a report: the parameters in words, and Q(T)',
    '.egy': 'the levels, if FLAGS asks for them',
    '.str': 'the transition dipoles, if FLAGS asks for them',
    '_rovibronic.yaml': 'the system for rovibronic, if that has all its operators',
  },
  example: { system: { var: OCS.par.replaceAll('1e36', '1e-6'), int: OCS.int } },

  async prepare({ system, experiment, options }, context): Promise<Prediction> {
    const [file, hasErrors] = await openConstants(system, context);
    const read = readIntensities(await openFile(system, 'int', context));
    const { temperature = read.limits.temperature } = experiment;
    const intensities = { ...read, limits: { ...read.limits, temperature } };
    const warnings: string[] = [];
    const spec = specOf(file, intensities, options.lenient, (warning) => warnings.push(warning));
    for (const warning of warnings) context.warn(warning);
    const { count } = new Quanta(file.molecule);
    return {
      file,
      intensities,
      spec,
      hasErrors,
      warnings,
      ownsPartition: experiment.temperature !== undefined,
      lines: parseNames(experiment.lines, 'lines', 2 * count),
      levels: parseNames(experiment.levels, 'levels', count),
      method: options.method,
    };
  },

  estimate: ({ spec, intensities: { limits }, levels }) =>
    estimateOf(spec, limits.lastF, limits.lastF - limits.firstF + 1, levels && limits.egyFlag === 0 ? 0.1 : 1),

  async run(problem, context) {
    const { file, intensities, spec } = problem;
    const { limits } = intensities;
    const quanta = new Quanta(spec.molecule);
    const all = await predictAll(problem, context);
    const warnings = [...problem.warnings];
    const warn = (warning: string): void => {
      warnings.push(warning);
      context.warn(warning);
    };
    const { partition, table } = all;
    warnOfCut(all.cutFrom, warn);
    if (all.lastShare > 1e-4)
      warn(
        `the partition function is not converged: F = ${limits.lastF} adds ${(100 * all.lastShare).toPrecision(2)} % of it; raise FEND`,
      );
    if (!problem.ownsPartition && Math.abs(limits.partition / partition - 1) > 0.01)
      warn(
        `QROT is ${limits.partition}, but the levels give ${partition.toFixed(4)} at ${limits.temperature} K; the intensities use QROT`,
      );
    if (limits.egyFlag === 5) warn('with EGYFLG = 5 nothing is diagonalised: the energies are the diagonal elements');
    if (all.mixed > 0)
      warn(`${all.mixed} levels of the lines have a mixing below 0.6, so their labels may change with the constants`);

    context.attach('.cat', () => catalogueText(all.lines, quanta, limits));
    context.attach('.out', () =>
      reportText(file, intensities, {
        meanings: meaningsOf(file),
        lineCount: all.lines.starts.length,
        partition,
        temperatures: TEMPERATURES,
        table,
        warnings,
      }),
    );
    if (limits.egyFlag > 0) context.attach('.egy', () => energyText(all.levels, all.details, quanta));
    if (limits.strFlag > 0) context.attach('.str', () => strengthText(all.moments, quanta, limits));
    const system = rovibronicSystem(spec);
    if (system) context.attach('_rovibronic.yaml', () => system);

    const [{ data }, { data: terms }, width] = [all.lines, all.levels, 2 * quanta.count];
    const quantaAt = (at: number): Float64Array => data.subarray(at + LINE.quanta, at + LINE.quanta + width);
    const lineLabel = (at: number): string => quantaAt(at).join(' ');
    const levelLabel = (at: number): string =>
      terms.subarray(at + LEVEL.quanta, at + LEVEL.quanta + quanta.count).join(' ');
    const lines = pick(
      all.lines,
      lineLabel,
      problem.lines,
      ['experiment', 'lines'],
      'is not in the catalogue; check its quanta, and the limits of the .int file',
    );
    const levels = pick(
      problem.levels?.length === 0 ? all.levels : sorted(all.levels),
      levelLabel,
      problem.levels,
      ['experiment', 'levels'],
      'is no level between FBGN and FEND',
    );
    const column = (own: number, unit = 1): number[] => lines.map((at) => data[at + own] / unit);
    const levelColumn = (own: number, unit = 1): number[] => levels.map((at) => terms[at + own] / unit);
    const formatOf = formatter(quanta);
    const numbers = new Float64Array(lines.length * width);
    lines.forEach((at, i) => numbers.set(quantaAt(at), i * width));
    return {
      line: { values: lines.map((_, i) => i), labels: lines.map(lineLabel) },
      frequency: { values: column(LINE.frequency), error: column(LINE.error) },
      logIntensity: column(LINE.logIntensity),
      intensity: column(LINE.logIntensity).map((log) => 10 ** log),
      lowerEnergy: column(LINE.lowerEnergy, MHZ_PER_WAVENUMBER),
      lineStrength: column(LINE.strength),
      upperDegeneracy: column(LINE.degeneracy),
      qnFormat: lines.map((at) => formatOf(data, at + LINE.quanta)),
      quanta: { values: numbers, shape: [lines.length, width] },
      level: { values: levels.map((_, i) => i), labels: levels.map(levelLabel) },
      energy: {
        values: levelColumn(LEVEL.energy, MHZ_PER_WAVENUMBER),
        error: levelColumn(LEVEL.error, MHZ_PER_WAVENUMBER),
      },
      mixing: levelColumn(LEVEL.mixing),
      lineCount: all.lines.starts.length,
      partitionFunction: partition,
      tableTemperature: TEMPERATURES,
      partitionTable: table,
    };
  },
});
