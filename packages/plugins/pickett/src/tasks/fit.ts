import { defineTask, JobError, type TaskContext } from '@spindrift/core';
import { z } from 'zod';
import { dot } from '../arrays.js';
import { fitText } from '../files/fit.js';
import { readLines } from '../files/lin.js';
import { identifierText, readParameters, triangleLines, writeParameters, type ParameterFile } from '../files/par.js';
import { place, type Source } from '../files/source.js';
import { assign } from '../fit/assignments.js';
import {
  averagesOf,
  candidatesOf,
  correlationOf,
  gainsOf,
  spreadOf,
  undetermined,
  unitRoot,
} from '../fit/diagnostics.js';
import { iterate, priorOf, type Iteration } from '../fit/iterate.js';
import { terms as termsKernel, type Term } from '../fit/kernel.js';
import { passOf } from '../fit/observations.js';
import { cutIntoRuns, estimateOf } from '../levels/size.js';
import type { Method } from '../levels/solve.js';
import type { Spec } from '../model/model.js';
import { Quanta } from '../model/quanta.js';
import { MHZ_PER_WAVENUMBER } from '../units.js';
import { OCS } from './examples.js';
import { meaningsOf, openFile, sharedOptions, specOf, systemSchema, warnOfCut } from './pose.js';

export interface Fitting extends ReturnType<typeof assign> {
  readonly file: ParameterFile;
  readonly source: Source;
  readonly spec: Spec;
  /** The ⌈F⌉ of each level. */
  readonly totals: readonly number[];
  readonly candidates: readonly string[];
  readonly most: number;
  readonly method: Method;
}

const listed = (names: readonly (string | number)[]): string =>
  names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');

async function termsAt({ spec, levels, totals, candidates, method }: Fitting, values: number[], context: TaskContext) {
  const order = [...levels.keys()].sort((a, b) => totals[a] - totals[b]);
  const runs = cutIntoRuns(spec.molecule, [...new Set(order.map((i) => totals[i]))]).map((run) =>
    order.filter((i) => run.includes(totals[i])),
  );
  const own = { ...spec, identifiers: [...spec.identifiers, ...candidates], values };
  const parts = await context.map(
    termsKernel,
    runs.map((run) => ({ spec: own, levels: run.map((i) => levels[i]), method })),
  );
  const terms: (Term | null)[] = levels.map(() => null);
  runs.forEach((run, r) => run.forEach((i, j) => (terms[i] = parts[r].terms[j])));
  return { terms, cutFrom: Math.min(...parts.map(({ cutFrom }) => cutFrom)) };
}

/** Warnings on the assignments, from the levels of each iteration. */
function doubtsOf(
  { assignments, levels, source }: Fitting,
  history: readonly (Term | null)[][],
  { pass }: Iteration,
): string[] {
  const terms = history[history.length - 1];
  const named = (has: (term: Term, i: number) => boolean): string[] =>
    terms.flatMap((term, i) => (term && has(term, i) ? [`"${levels[i].join(' ')}"`] : []));
  const bad = assignments.filter((_, i) => !pass.lines[i]).map(({ row }) => row + 1);
  const seen = new Set<string>();
  const twice = assignments
    .filter(({ upperLevel, shown }) => upperLevel >= 0 && seen.size === seen.add(shown.join()).size)
    .map(({ row }) => row + 1);
  const mixed = named(({ mixing }) => mixing < 0.6);
  const swapped = named(({ rank, mixing }, i) => mixing < 0.99 && history.some((earlier) => earlier[i]?.rank !== rank));
  return [
    bad.length > 0 && `${source.name}: Bad Line, whose quanta name no level, at line ${listed(bad)}`,
    twice.length > 0 && `${source.name}: an assignment occurs again at line ${listed(twice)}`,
    mixed.length > 0 && `the mixing is below 0.6 for the levels ${listed(mixed)}`,
    swapped.length > 0 && `labels swapped with a neighbour between iterations: ${listed(swapped)}`,
  ].filter((doubt) => doubt !== false);
}

const perLine = <Unit extends string>(unit: Unit, description: string) =>
  ({ dims: ['observation'], unit, description, mayBeMissing: true }) as const;
const perCandidate = (description: string) =>
  ({ dims: ['candidate'], unit: '1', description, optional: true }) as const;
const scalar = <Unit extends string>(unit: Unit, description: string) => ({ dims: [], unit, description }) as const;

export const fit = defineTask({
  summary: 'Constants from assigned lines, as SPFIT fits them',
  input: () =>
    z.strictObject({
      system: systemSchema,
      experiment: z.strictObject({}).prefault({}),
      options: z
        .strictObject({
          ...sharedOptions,
          maxIterations: z.int().min(0).max(10000).optional().describe('In place of NITR; 0 gives only the residuals'),
          suggest: z.boolean().default(false).describe('Rank the parameters of the next order by what they would gain'),
        })
        .prefault({}),
    }),
  outputs: {
    parameter: {
      dims: ['parameter'],
      unit: '1',
      description: "One for each parameter line, in the file's units; labelled by the identifiers",
    },
    meaning: { dims: ['meaning'], unit: '1', description: 'The same lines, labelled by a name and an operator' },
    dropCost: {
      dims: ['parameter'],
      unit: '1',
      description: 'The rise of χ² if it were held at zero',
      mayBeMissing: true,
    },
    free: { dims: ['free'], unit: '1', description: 'The lines that are not tied' },
    correlation: { dims: ['free', 'free2'], unit: '1', description: 'Their correlation coefficients' },
    observation: {
      dims: ['observation'],
      unit: '1',
      description: 'One for each line of the .lin file, labelled by its quanta',
    },
    observed: perLine('MHz', 'With ERR as its error'),
    calculated: perLine('MHz', 'At the start of the last iteration, as in the .fit file'),
    residual: perLine('MHz', 'obs − calc of the blend'),
    weightedResidual: perLine('1', 'The residual over ERR'),
    used: perLine('1', '1 if it was in the last iteration'),
    leverage: perLine('1', 'How much of its own calculated frequency it determines, from 0 to 1'),
    leaveOneOut: perLine('MHz', 'The residual in a fit without it'),
    candidate: perCandidate(
      'With options.suggest: the value that a further parameter would take, the most useful first',
    ),
    addGain: perCandidate('The fall of χ² if it alone were added'),
    rmsWeighted: scalar('1', '√(χ²/n)'),
    rmsMicrowave: scalar('MHz', 'Of the residuals of the lines in MHz'),
    rmsInfrared: scalar('cm-1', 'Of those in wavenumbers'),
    rejectedCount: scalar('1', 'The observations that ERRTST leaves out'),
    iterations: scalar('1', 'Iterations made'),
  },
  plots: [{ kind: 'sticks', x: 'observed', y: ['weightedResidual'], yLabel: '(obs − calc)/ERR' }],
  attachments: {
    '.fit': 'the report of the fit',
    '.var': 'the parameters with their errors and correlations',
    '.par': 'the parameters with their priors',
  },
  example: { system: { par: OCS.par, lin: OCS.lin } },

  async prepare({ system, options }, context): Promise<Fitting> {
    const file = readParameters(await openFile(system, 'par', context));
    const source = await openFile(system, 'lin', context);
    const spec = specOf(file, undefined, options.lenient, context.warn);
    const quanta = new Quanta(file.molecule);
    const lines = readLines(source, quanta.count, Math.abs(file.lineLimit), context.warn);
    if (lines.length === 0)
      throw new JobError(
        source.key,
        `${place(source, 0)}: there is no usable line: expected quanta in fields of 3 columns, then a frequency from column 37`,
      );
    const assigned = assign(lines, quanta);
    return {
      ...assigned,
      file,
      source,
      spec,
      totals: assigned.levels.map((level) => quanta.totalOf(level)),
      candidates: options.suggest ? candidatesOf(file) : [],
      most: options.maxIterations ?? Math.abs(file.iterations),
      method: options.method,
    };
  },

  estimate: ({ spec, totals, most }) =>
    estimateOf(
      spec,
      totals.reduce((a, b) => Math.max(a, b), 0),
      new Set(totals).size * Math.min(3, most + 1),
      0,
    ),

  async run(problem, context) {
    const { file, source, assignments, blends, candidates, most } = problem;
    const { parameters, free } = file;
    const perParameter = (of: readonly number[]): number[] => parameters.map(({ free: j, ratio }) => ratio * of[j]);
    const history: (Term | null)[][] = [];
    let cutFrom = Infinity;
    const { iterations, isConverged } = await iterate(file, most, async (at) => {
      const values = [...perParameter(at), ...candidates.map(() => 0)];
      const found = await termsAt(problem, values, context);
      const pass = passOf(assignments, blends, found.terms, file, values);
      if (history.push(found.terms) === 1 && !pass.observations.some(({ isUsed }) => isUsed)) {
        const why =
          pass.observations.length > 0
            ? `all lie more than ERRTST = ${file.rejection} errors from their calculated frequencies`
            : 'their quanta name no levels';
        throw new JobError(source.key, `${source.name}: there is no usable line: ${why}`);
      }
      ({ cutFrom } = found);
      return pass;
    });
    const last = iterations[iterations.length - 1];
    const { pass } = last;
    const warnings = doubtsOf(problem, history, last);
    warnOfCut(cutFrom, (warning) => warnings.push(warning));
    if (!isConverged && most > 0)
      warnings.push(
        `the fit is not converged after NITR = ${most} iterations; raise NITR. As in SPFIT, the last step is not in the .par and .var files`,
      );
    if (file.errorScale < 0)
      warnings.push(
        'FRAC < 0 scales the errors by the degrees of freedom as documented; SPFIT does not subtract the free parameters',
      );
    for (const names of undetermined(file, last, context.linearAlgebra))
      warnings.push(
        `the lines leave ${names.length > 1 ? 'a combination of the parameters' : 'the parameter'} ${names.join(', ')} undetermined`,
      );
    for (const warning of warnings) context.warn(warning);

    const [values, errors] = [perParameter(last.values), perParameter(last.errors).map(Math.abs)];
    const meanings = meaningsOf(file);
    const gains = gainsOf(last)
      .map((gain, c) => ({ ...gain, digits: candidates[c] }))
      .sort((a, b) => b.gain - a.gain);
    const notes = [
      ...meanings.map((meaning, i) => `Parameter ${identifierText(parameters[i])} is ${meaning}`),
      ...warnings.map((warning) => `WARNING: ${warning.replace('Bad Line', 'a bad line')}`),
    ];
    const root = unitRoot(last);
    const triangle = root.flatMap((_, j) => root.slice(0, j + 1).map((row) => row[j]));
    const priors = parameters.map((parameter) =>
      parameter.isTied && Number.isNaN(parameter.error) ? 1e-37 : priorOf(parameter),
    );
    context.attach('.fit', () => fitText(file, assignments, iterations, notes));
    const tried = perParameter(last.at);
    context.attach('.var', () => writeParameters(file, assignments.length, tried, errors, triangleLines(triangle)));
    context.attach('.par', () =>
      writeParameters(file, assignments.length, tried, priors, [...triangleLines(file.triangle ?? []), ...file.spare]),
    );

    const owners = new Map(
      pass.observations.flatMap((observation) => observation.lines.map((line) => [line, observation])),
    );
    const ofBlend = (value: (observation: (typeof pass.observations)[number], i: number) => number): number[] =>
      assignments.map((_, i) => {
        const observation = owners.get(i);
        return observation ? value(observation, i) : NaN;
      });
    const leverage = ofBlend(({ slopes, error, isUsed }) => (isUsed ? (spreadOf(slopes, last) / error) ** 2 : 0));
    const rmsOf = (isInfrared: boolean): number =>
      averagesOf(last, (line) => assignments[line].isInfrared === isInfrared).rms;
    return {
      parameter: { values, error: errors, labels: parameters.map(identifierText) },
      meaning: { values: meanings.map((_, i) => i), labels: meanings },
      dropCost: parameters.map(({ free: j }) =>
        priorOf(free[j]) < 1e-30 ? NaN : last.values[j] ** 2 / dot(last.root[j], last.root[j]),
      ),
      free: { values: free.map((_, j) => j), labels: free.map(identifierText) },
      correlation: { values: correlationOf(last).flat(), shape: [free.length, free.length] },
      observation: {
        values: assignments.map((_, i) => i),
        labels: assignments.map(({ upper, lower }) => [...upper, ...lower].join(' ')),
      },
      observed: { values: assignments.map(({ frequency }) => frequency), error: assignments.map(({ error }) => error) },
      calculated: pass.lines.map((line) => line?.value ?? NaN),
      residual: ofBlend(({ residual }) => residual),
      weightedResidual: ofBlend(({ residual, error }) => residual / error),
      used: assignments.map((_, i) => Number(owners.get(i)?.isUsed ?? false)),
      leverage,
      leaveOneOut: ofBlend(({ residual, slopes }, i) =>
        leverage[i] < 1 - 1e-9 ? (residual - dot(slopes, last.step)) / (1 - leverage[i]) : NaN,
      ),
      ...(gains.length > 0 && {
        candidate: { values: gains.map(({ value }) => value), labels: gains.map(({ digits }) => digits) },
        addGain: gains.map(({ gain }) => gain),
      }),
      rmsWeighted: last.predicted,
      rmsMicrowave: rmsOf(false),
      rmsInfrared: rmsOf(true) / MHZ_PER_WAVENUMBER,
      rejectedCount: pass.observations.filter(({ isUsed }) => !isUsed).length,
      iterations: most === 0 ? 0 : iterations.length,
    };
  },
});
