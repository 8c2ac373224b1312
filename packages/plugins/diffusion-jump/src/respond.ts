/** What the four periodic and transient tasks share: a sample, some drives, and one of three methods. */
import { JobError, type Estimate, type PrepareContext, type TaskContext } from '@spindrift/core';
import { highestMultiple, intervalsOf, lineOf, peakField, periodOf, swingOf, type Drive } from './drive.js';
import type { AxesResolution } from './easy-axes.js';
import { degreesFor, HIGHEST_DEGREE } from './motion/expansions.js';
import { KEPT_BYTES } from './motion/motion.js';
import { particleOf, type Species } from './particle.js';
import { poseSample, type Sample } from './sample.js';
import type { System, TimeOptions } from './schema.js';
import { expectedSizes, overSizes, warnIfUnconverged, type FrozenSizes } from './sizes.js';
import { sampleResponse } from './stochastic/sample.js';
import { defaultStep, stepCount } from './stochastic/schedule.js';
import type { Resolution } from './time/converge.js';
import { distance } from './time/fourier.js';
import { timeResponse } from './time/kernel.js';
import { checkValidity } from './validity.js';
import { areParallel } from './vectors.js';

export interface TimeProblem<D extends Drive = Drive> {
  readonly sample: Sample;
  readonly options: TimeOptions & { precision: 'single' | 'double' };
  /** How many drives there are, and each of them. */
  readonly count: number;
  drive(this: void, index: number): D;
  /** The one with the strongest and fastest field. */
  readonly hardest: D;
  /** The numbers that the result holds for each drive. */
  readonly outputs: number;
}

/** What a task makes of one drive's response. Only the stochastic method gives errors. */
export interface Summary {
  readonly values: Float64Array;
  readonly error?: Float64Array;
}

type FrozenSpecies = FrozenSizes<AxesResolution<Resolution>>;
type Frozen = { count: number; sizes: (FrozenSpecies | undefined)[]; steps: number[] };

const MOST_STEPS = 2 ** 31;

const isSampled = ({ options }: TimeProblem, { model }: Species): boolean =>
  options.method === 'stochastic' && model !== 'equilibrium';
const stepOf = ({ options }: TimeProblem, species: Species, drive: Drive): number =>
  options.timeStep ?? defaultStep(species, drive);

export function poseTimeProblem<D extends Drive>(
  { system, options }: { system: System & { isNatural: boolean }; options: TimeOptions },
  drives: Omit<TimeProblem<D>, 'sample' | 'options'>,
  context: PrepareContext,
): TimeProblem<D> {
  const sample = poseSample(system, options, context);
  const { hardest } = drives;
  checkValidity(
    sample,
    peakField(hardest),
    hardest.kind === 'periodic' ? hardest.omega * highestMultiple(hardest) : 0,
    context,
  );
  const precision = options.method === 'stochastic' ? context.precision(options.precision) : 'double';
  const problem = { ...drives, sample, options: { ...options, precision } };
  for (const species of sample.species) {
    if (isSampled(problem, species) && stepCount(species, hardest, stepOf(problem, species, hardest)) > MOST_STEPS)
      throw new JobError(
        ['options', 'method'],
        'stochastic would take over 2e9 steps for each sample; use legendre, or shorten the time',
      );
  }
  return problem;
}

function workOf(problem: TimeProblem, species: Species): { bytes: number; operations: number } {
  const { hardest, options } = problem;
  const multiple = hardest.kind === 'periodic' ? highestMultiple(hardest) : 1;
  if (isSampled(problem, species)) {
    const steps = stepCount(species, hardest, stepOf(problem, species, hardest));
    return { bytes: 3e6 * multiple, operations: 200 * steps * options.samples };
  }
  const [line, axis] = [lineOf(hardest), species.easyAxis];
  const isAxial = line !== undefined && (!axis || (axis !== 'random' && areParallel(axis, line)));
  const h = particleOf(species, 3 * species.core.sigma).fieldScale * peakField(hardest);
  const degree = options.basis ?? degreesFor(h, options.tolerance, HIGHEST_DEGREE[isAxial ? 'axial' : 'turning'])[1];
  const [span, usual] =
    hardest.kind === 'periodic'
      ? [periodOf(hardest), Math.max(128 * multiple, 2 * hardest.harmonics)]
      : [
          intervalsOf(hardest).reduce((sum, { duration }) => sum + duration, 0),
          100 + 2 * (hardest.knots.length + hardest.times.length),
        ];
  const steps = options.timeStep ? span / options.timeStep : usual;
  const isExpanded = options.method === 'legendre' && species.model !== 'equilibrium';
  const perStep = !isExpanded ? 5000 : isAxial ? 20 * degree ** 3 : axis ? 80 * degree ** 4 : 200 * degree ** 3;
  const kept = isAxial && hardest.kind === 'periodic' ? Math.min(KEPT_BYTES, 24 * degree ** 2 * steps) : 0;
  const matrices = !isExpanded
    ? 0
    : isAxial
      ? kept
      : (axis ? 100 : 20) * degree ** 3 + (axis && hardest.kind === 'periodic' ? KEPT_BYTES / 2 : 0);
  const axes = axis === 'random' && isExpanded ? (line ? 18 : 260) : 1;
  return {
    bytes: matrices + 200 * steps,
    operations: 3 * perStep * steps * axes * expectedSizes(species, options.sizes),
  };
}

export function estimateTimeProblem(problem: TimeProblem): Estimate {
  const parts = problem.sample.species.map((species) => workOf(problem, species));
  return {
    bytes: Math.max(...parts.map(({ bytes }) => bytes)) + problem.count * (48 * problem.outputs + 2000),
    operations: problem.count * parts.reduce((sum, { operations }) => sum + operations, 0),
    advice: 'take fewer fields, frequencies, offsets, harmonics or times, or a longer timeStep',
  };
}

/** The response of one species to every drive, by the expansion or the closure. */
async function solveSpecies(problem: TimeProblem, species: Species, context: TaskContext, frozen?: FrozenSpecies) {
  const { count, drive, options } = problem;
  const { basis, timeStep, sizes, tolerance } = options;
  const isClosure = options.method === 'effective-field';
  const { fieldScale } = particleOf(species, 3 * species.core.sigma);
  const weakness = (own: Drive): number => Math.min(1, Math.max(1e-6, fieldScale * swingOf(own)));
  const solved = await overSizes(
    context,
    {
      ...{ species, kernel: timeResponse, points: count, tolerance, sizes, isBounded: true },
      unit: (point, own) => ({ ...own, drive: drive(point), isClosure, basis, timeStep }),
      distance: (point, a, b) => distance(drive(point), a, b) / weakness(drive(point)),
    },
    frozen,
  );
  warnIfUnconverged(context, species.weight * solved.error, tolerance);
  return solved;
}

/** For each drive, what `summarise` makes of the responses of the components, each times its weight. */
export async function respond<D extends Drive>(
  problem: TimeProblem<D>,
  context: TaskContext,
  summarise: (responses: Float64Array[], drive: D) => ArrayLike<number>,
): Promise<Summary[]> {
  const { species } = problem.sample;
  // A fit that breaks a symmetry has more drives than the run that it froze.
  const frozen = [context.frozen as Frozen | undefined].find((held) => held?.count === problem.count);
  const solved: (Awaited<ReturnType<typeof solveSpecies>> | undefined)[] = [];
  for (const [k, own] of species.entries())
    solved.push(isSampled(problem, own) ? undefined : await solveSpecies(problem, own, context, frozen?.sizes[k]));

  const [summaries, steps]: [Summary[], number[]] = [[], []];
  for (let point = 0; point < problem.count; point++) {
    const drive = problem.drive(point);
    const weighted = (responses: Float64Array[]): ArrayLike<number> =>
      summarise(
        responses.map((response, k) => response.map((value) => species[k].weight * value)),
        drive,
      );
    const parts = species.map((own, k) => {
      const known = solved[k]?.means[point];
      if (known) return { known };
      steps.push(frozen?.steps[steps.length] ?? stepOf(problem, own, drive));
      return { species: own, step: steps[steps.length - 1] };
    });
    const known = parts.flatMap((part) => (part.known ? [part.known] : []));
    if (known.length === parts.length) summaries.push({ values: Float64Array.from(weighted(known)) });
    else {
      summaries.push(await sampleResponse(context, parts, drive, problem.options, weighted));
      context.progress((point + 1) / problem.count);
    }
  }
  context.freeze({ count: problem.count, sizes: solved.map((own) => own?.frozen), steps } satisfies Frozen);
  return summaries;
}

/** One variable: of every summary, so many numbers from `start` on, `stride` apart. */
export function pick(summaries: readonly Summary[], start: number, length = 1, stride = 1): Summary {
  const gather = (of: (summary: Summary) => Float64Array | undefined): Float64Array =>
    new Float64Array(summaries.length * length).map(
      (_, k) => of(summaries[Math.floor(k / length)])?.[start + stride * (k % length)] ?? 0,
    );
  return { values: gather(({ values }) => values), ...(summaries[0].error && { error: gather(({ error }) => error) }) };
}
