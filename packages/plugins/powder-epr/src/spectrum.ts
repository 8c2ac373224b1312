/** The spectrum of a mixture, as a task returns it. */
import type { Outputs } from '@spindrift/core';
import { axisRange, defaultAxis, largestMagnitude } from '@spindrift/epr';
import { Averager, type Context } from './averager.js';
import { solveComponent, type Discretisation, type Outcome } from './component.js';
import { lowerOf, upperOf } from './lines/levels.js';
import type { Problem } from './problem.js';
import { rangeOf, surveyLines, type Survey, type Surveyed } from './survey.js';
import { FREE_GAMMA } from './units.js';

export function spectrumOutputs<Axis extends string>(axis: Axis) {
  return {
    angle: {
      dims: ['angle'],
      unit: 'deg',
      description: 'Of the rotation, and then the first dimension',
      optional: true,
    },
    spectrum: {
      dims: [axis],
      unit: '1',
      description: 'The absorption, of area 1 for a free electron, or its derivative',
    },
    componentSpectrum: {
      dims: ['component', axis],
      unit: '1',
      description: 'Each component, with its weight',
      optional: true,
    },
    part: { dims: ['part'], unit: '1', description: 'Labelled by its levels, site or orientation', optional: true },
    partSpectrum: { dims: ['part', axis], unit: '1', description: 'What options.separate asks for', optional: true },
    convergence: {
      dims: [],
      unit: '1',
      description: 'The estimated error of the average or the method, as a fraction of the peak',
    },
    diagonalizations: { dims: [], unit: '1', description: 'Eigenproblems solved for the average' },
  } as const satisfies Outputs;
}

const UNITS = { field: 'mT', frequency: 'MHz' };

function chooseAxis({ sweep, species }: Problem, surveys: Survey[], context: Context): Float64Array {
  const lines = surveys.flatMap((survey) => survey());
  const centre = sweep.along === 'field' ? sweep.fixed / FREE_GAMMA : sweep.fixed * FREE_GAMMA;
  const [low, high] = rangeOf(lines.length > 0 ? lines.map(({ position }) => position) : [0, 2 * centre]);
  const strain = Math.sqrt(lines.map((line) => line.strain).sort((a, b) => a - b)[Math.floor(0.9 * lines.length)] ?? 0);
  const widths = species.map(
    ({ linewidth, isConvolved }) => (linewidth.gaussian + linewidth.lorentzian) / (isConvolved ? 1 : FREE_GAMMA),
  );
  const width = Math.max(...widths) + strain + sweep.modulation / 6 || 1e-3 * (high || 1);
  const { values, written } = defaultAxis([[low - sweep.offset, high - sweep.offset]], width, UNITS[sweep.along], 1);
  context.chose(['experiment', sweep.along], written);
  return values;
}

function warnOfOutcome({ problem, axis, plan, context }: Averager, outcome: Outcome, survey: Survey): void {
  const { sweep, options, sample } = problem;
  const [from, to] = axisRange(axis);
  const round = (value: number): number => Number(value.toPrecision(4));
  const peak = [...outcome.curves.values()].reduce((most, curve) => Math.max(most, largestMagnitude(curve)), 0);
  // Only a spectrum that is faint, or largest at an end of the axis, is worth the survey.
  const atEnd = [...outcome.curves.values()].some(
    (curve) => Math.max(Math.abs(curve[0]), Math.abs(curve[curve.length - 1])) === peak,
  );
  if (atEnd || peak * (to - from) ** (sweep.harmonic + 1) < 1e-9) {
    const [low, high] = rangeOf(survey().map(({ position }) => position));
    const isWithin = survey().some(({ position }) => position >= from && position <= to);
    if (!isWithin && (peak === 0 || low > to || high < from))
      context.warn(
        `no line falls in the range; ${low <= high ? `they lie from about ${round(low)} to ${round(high)} ${UNITS[sweep.along]}` : 'none was found elsewhere'}`,
      );
  }
  if (
    axis.length > 1 &&
    (to - from) / (axis.length - 1) > 2 * plan.target.width &&
    (sweep.harmonic > 0 || sample !== 'powder')
  )
    context.warn(
      `the axis is too coarse to show lines of width ${round(plan.target.width)} ${UNITS[sweep.along]}; give it more points`,
    );
  if (outcome.settled.methodError > options.tolerance)
    context.warn(
      `the ${outcome.settled.method.treatment} method is off by about ${Number((100 * outcome.settled.methodError).toPrecision(2))} % of the peak at single directions; method: exact is slower, but has no such error`,
    );
  if (outcome.settled.error > options.tolerance)
    context.warn(
      `not converged: the error is about ${Number((100 * outcome.settled.error).toPrecision(2))} % of the peak; a larger linewidth or tolerance helps`,
    );
}

export async function spectrumOf(problem: Problem, context: Context) {
  const { sweep, species, angles, options } = problem;
  const surveys = species.map((each): Survey => {
    let lines: Surveyed[] | undefined;
    return (range) =>
      range ? surveyLines(problem, each, context, range) : (lines ??= surveyLines(problem, each, context));
  });
  const coordinate = sweep.axis ?? chooseAxis(problem, surveys, context);
  const axis = coordinate.map((value) => value + sweep.offset);
  const frozen = context.frozen as Discretisation[] | undefined;
  const averagers = species.map((each, i) => new Averager(problem, each, axis, context, surveys[i], frozen?.[i].plan));
  const outcomes = await Promise.all(averagers.map((averager, i) => solveComponent(averager, frozen?.[i])));
  context.freeze(outcomes.map(({ settled }) => settled));

  const parts = [...new Set(outcomes.flatMap(({ curves }) => [...curves.keys()]))].sort((a, b) => a - b);
  const [points, turns] = [axis.length, angles?.length ?? 1];
  const spectrum = new Float64Array(turns * points);
  const byComponent = new Float64Array(species.length * turns * points);
  const byPart = new Float64Array(options.separate ? parts.length * points : 0);
  outcomes.forEach((outcome, component) => {
    warnOfOutcome(averagers[component], outcome, surveys[component]);
    for (const [part, curve] of outcome.curves) {
      const [row, partRow] = [angles ? part * points : 0, parts.indexOf(part) * points];
      for (let i = 0; i < points; i++) {
        const value = species[component].weight * curve[i];
        spectrum[row + i] += value;
        byComponent[component * turns * points + row + i] += value;
        if (options.separate) byPart[partRow + i] += value;
      }
    }
  });
  const dims = [...(angles ? ['angle'] : []), sweep.along];
  const label = (part: number): string =>
    options.separate === 'transitions' ? `${lowerOf(part)}-${upperOf(part)}` : String(part);
  return {
    coordinate,
    variables: {
      ...(angles && { angle: angles.map((angle) => (angle * 180) / Math.PI) }),
      spectrum: { values: spectrum, dims },
      ...(problem.isMixture && { componentSpectrum: { values: byComponent, dims: ['component', ...dims] } }),
      ...(options.separate && {
        part: { values: parts.map((_, i) => i), labels: parts.map(label) },
        partSpectrum: byPart,
      }),
      convergence: Math.max(...outcomes.map(({ settled }) => Math.max(settled.error, settled.methodError))),
      diagonalizations: averagers.reduce((sum, { diagonalizations }) => sum + diagonalizations, 0),
    },
  };
}
