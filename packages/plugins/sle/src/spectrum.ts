/** The spectrum of a mixture, converged or as an earlier run froze it. */
import type { Outputs, TaskContext } from '@spindrift/core';
import type { Method } from './model.js';
import type { Measurement, SpectrumProblem } from './problem.js';
import { planOf } from './search/plan.js';
import { KRYLOV_SHARE, Search, type Choice, type Outcome } from './search/search.js';
import { MethodFailure, Trials } from './search/trials.js';

export function spectrumOutputs<Axis extends string>(axis: Axis) {
  return {
    spectrum: { dims: [axis], unit: '1', description: 'The absorption, of unit area, or its derivative' },
    componentSpectrum: {
      dims: ['component', axis],
      unit: '1',
      description: 'Each component, with its weight',
      optional: true,
    },
    basisSize: { dims: [], unit: '1', description: 'The largest number of states in one calculation' },
    convergence: { dims: [], unit: '1', description: 'The estimated error, as a fraction of the peak' },
  } as const satisfies Outputs;
}

type Context = Pick<TaskContext, 'reduce' | 'warn' | 'freeze' | 'frozen'>;

interface Frozen {
  readonly method: Method;
  readonly choice: Choice;
  readonly points: number;
  readonly steps: number;
  readonly errors: Outcome['errors'];
}

async function solve(
  measurement: Measurement,
  tolerance: number,
  context: Context,
  frozen?: Frozen,
): Promise<Outcome & { trials: Trials; method: Method }> {
  const plan = planOf(measurement, tolerance);
  const kept = plan.models.find(({ method }) => method === frozen?.method);
  for (const model of kept ? [kept, ...plan.models] : plan.models) {
    const repeat = model === kept ? frozen : undefined;
    frozen = undefined;
    const accuracy = { tolerance: KRYLOV_SHARE * tolerance, steps: repeat?.steps };
    const trials = new Trials(model, context, accuracy, repeat?.points);
    const search = new Search(measurement, plan, model, trials, tolerance);
    try {
      const outcome = repeat
        ? { ...repeat, response: (await trials.run(search.trialOf(repeat.choice)))[0] }
        : await search.run();
      return { ...outcome, trials, method: model.method };
    } catch (error) {
      if (!(error instanceof MethodFailure)) throw error;
    }
  }
  throw new Error('neither Lanczos nor Arnoldi converged: the lines are too many and too narrow; add a linewidth');
}

function percent(fraction: number): string {
  return `${Number((100 * fraction).toPrecision(2))} %`;
}

function warnOfErrors({ errors, response }: Outcome, { options }: Measurement, context: Context): void {
  const [cause] = Object.entries(errors).reduce((a, b) => (b[1] > a[1] ? b : a));
  const total = Object.values(errors).reduce((sum, error) => sum + error);
  const remedy =
    cause === 'basis' && options.basis !== 'auto'
      ? 'enlarge options.basis, or leave it out'
      : 'it has reached its limit; a larger linewidth helps';
  if (total > options.tolerance)
    context.warn(`not converged in the ${cause}: the error is about ${percent(total)} of the peak; ${remedy}`);
  if (!response.resolved) context.warn('the narrowest line is not resolved; add a linewidth, or shorten the axis');
}

export async function spectrumOf({ measurements, axis, isMixture, polarisation }: SpectrumProblem, context: Context) {
  const frozen = context.frozen as Frozen[] | undefined;
  const tolerance = measurements[0].options.tolerance / Math.sqrt(measurements.length);
  const outcomes = await Promise.all(measurements.map((each, i) => solve(each, tolerance, context, frozen?.[i])));
  // Lanczos loses orthogonality erratically, so a spectrum is smooth in its parameters only when far past convergence.
  context.freeze(
    outcomes.map(({ method, choice, errors, trials, response }): Frozen => ({
      method,
      choice,
      errors,
      points: trials.grid.points,
      steps: Math.ceil(1.5 * response.steps) + 10,
    })),
  );

  const spectrum = new Float64Array(axis.length);
  const rows = new Float64Array(isMixture ? measurements.length * axis.length : 0);
  let [squaredError, area, weights, tallest] = [0, 0, 0, 0];
  outcomes.forEach((outcome, component) => {
    const { weight } = measurements[component];
    const { grid } = outcome.trials;
    const samples = grid.refined(outcome.response.samples);
    const curve = grid.spectrum(samples, axis);
    let peak = 0;
    for (let i = 0; i < axis.length; i++) {
      const value = weight * curve[i] * polarisation(axis[i]);
      spectrum[i] += value;
      peak = Math.max(peak, Math.abs(value));
      if (isMixture) rows[component * axis.length + i] = value;
    }
    warnOfErrors(outcome, measurements[component], context);
    squaredError += (peak * Object.values(outcome.errors).reduce((sum, error) => sum + error)) ** 2;
    tallest = Math.max(tallest, peak);
    area += weight * grid.area(samples);
    weights += weight;
  });
  // Without a field, half of the intensity lies at negative frequencies.
  if (area < 0.45 * weights)
    context.warn(`the axis misses most of the intensity: it holds ${percent(Math.max(0, area / weights))}`);
  return {
    spectrum,
    ...(isMixture && { componentSpectrum: rows }),
    basisSize: Math.max(...outcomes.map(({ response }) => response.dimension)),
    convergence: tallest > 0 ? Math.sqrt(squaredError) / tallest : 0,
  };
}
