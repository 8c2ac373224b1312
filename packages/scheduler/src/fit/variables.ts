/** The `fit.…` variables of a result, and their plots. */
import { variable, type PlotHint, type Variable } from '@spindrift/core';
import { modelOf } from './comparison.js';
import type { DataSet } from './data/data-set.js';
import type { Landscape, Point } from './landscape.js';
import { addScaled, dot } from './least-squares.js';
import type { Covariance } from './uncertainty/covariance.js';
import type { Limits } from './uncertainty/profile.js';

/** What is known of a fit. A cancelled one may have only its best point. */
export interface Solution {
  best: Point;
  evaluations: number;
  others?: readonly Point[];
  covariance?: Covariance;
  limits?: Limits;
}

type Variables = Record<string, Variable>;

function array(dims: string[], values: ArrayLike<number>, unit: string, more: Partial<Variable> = {}): Variable {
  const given = Object.fromEntries(Object.entries(more).filter(([, value]) => value !== undefined));
  return variable({
    dims,
    shape: dims.map(() => values.length),
    unit: unit || '1',
    values: Float64Array.from(values),
    ...given,
  });
}

function scalar(value: number, unit = '1', error?: number): Variable {
  return array([], [value], unit, { error: error === undefined ? undefined : Float64Array.of(error) });
}

function squared(unit: string): string {
  if (unit === '1' || unit === '') return '1';
  return /^[A-Za-z]+$/.test(unit) ? `${unit}2` : `(${unit})2`;
}

/** `own` are the task's variables, whose dimensions keep their sizes. */
export function variablesOf(
  landscape: Landscape,
  solution: Solution,
  own: Readonly<Variables>,
): { variables: Variables; plots: PlotHint[] } {
  const { parameters, problem, size } = landscape;
  const { best, covariance, limits, others } = solution;
  const variables: Variables = { ...own };
  /** `power`, or `power2` if that has another size. */
  const dimension = (name: string, length: number): string => {
    const fits = (dim: string): boolean =>
      Object.values(variables).every(({ dims, shape }) => (shape[dims.indexOf(dim)] ?? length) === length);
    let copy = 1;
    while (!fits(copy > 1 ? name + copy : name)) copy++;
    return copy > 1 ? name + copy : name;
  };

  for (const [i, { name, unit, isLog, valueAt }] of parameters.entries()) {
    const value = valueAt(best.x[i]);
    variables[`fit.${name}`] = scalar(value, unit, (covariance?.errors[i] ?? NaN) * (isLog ? value : 1));
    if (!limits) continue;
    variables[`fit.${name}.low`] = scalar(valueAt(limits[i][0]), unit);
    variables[`fit.${name}.high`] = scalar(valueAt(limits[i][1]), unit);
  }
  const { length } = parameters;
  if (length > 0) {
    const labels = parameters.map(({ name }) => name);
    for (const dim of ['parameter', 'parameter2']) variables[dim] = array([dim], [...labels.keys()], '1', { labels });
    const correlations = labels.flatMap((_, i) => labels.map((_, j) => covariance?.correlation(i, j) ?? NaN));
    variables['fit.correlation'] = array(['parameter', 'parameter2'], correlations, '1', { shape: [length, length] });
  }

  const plots: PlotHint[] = [];
  let [unknowns, chiSquare, deviance] = [length, 0, 0];
  for (const [k, set] of problem.sets.entries()) {
    const { coefficients, ssr } = best.comparisons[k];
    const errors = covariance?.errors.slice(unknowns, unknowns + coefficients.length) ?? coefficients.map(() => NaN);
    unknowns += coefficients.length;
    plots.push(addSet(variables, set, best, k, errors, dimension));
    const count = set.points.data.length;
    if (set.isKnown) chiSquare += ssr;
    deviance += set.isKnown ? ssr : count * Math.log(ssr / count);
  }
  if (problem.sets.some(({ isKnown }) => isKnown)) variables['fit.chiSquare'] = scalar(chiSquare);
  variables['fit.degreesOfFreedom'] = scalar(size - unknowns);
  if (others && length > 0) {
    const values = others.flatMap(({ x }) => parameters.map(({ valueAt }, i) => valueAt(x[i])));
    variables['fit.minima'] = array(['minimum', 'parameter'], values, '1', { shape: [others.length, length] });
    variables['fit.minimaObjective'] = array(
      ['minimum'],
      others.map(({ objective }) => objective),
      '1',
    );
  }
  variables['fit.evaluations'] = scalar(solution.evaluations);
  variables['fit.aic'] = scalar(deviance + 2 * unknowns);
  return { variables, plots };
}

function addSet(
  variables: Variables,
  set: DataSet,
  best: Point,
  k: number,
  errors: Float64Array,
  dimension: (name: string, length: number) => string,
): PlotHint {
  const { name, scale } = set.settings;
  const reading = best.prediction.readings[k];
  const { data, unit, sigma, coordinates, abscissa, parts, powers } = reading.points;
  const { coefficients } = best.comparisons[k];
  const model = modelOf(set, reading, coefficients);
  const residual = addScaled(model.slice(), -1, data);
  const dims = [`${name}Point`];
  const add = (key: string, entry: Variable): string => {
    variables[`fit.${name}.${key}`] = entry;
    return `fit.${name}.${key}`;
  };

  const series: string[] = [];
  for (const coordinate of coordinates) {
    const { values, labels } = coordinate;
    const key = add(coordinate.name, array(dims, values, coordinate.unit, { labels }));
    if (abscissa && coordinate !== abscissa && values.some((value) => value !== values[0])) series.push(key);
  }
  if (parts.length > 1) {
    const labels = parts.flatMap((part) => part.rows.map(() => part.name));
    series.push(
      add(
        'variable',
        array(
          dims,
          parts.flatMap(({ rows }, v) => rows.map(() => v)),
          '1',
          { labels },
        ),
      ),
    );
  }
  add('data', array(dims, data, unit, { error: sigma }));
  add('model', array(dims, model, unit));
  add('residual', array(dims, residual, unit));
  add('ssr', scalar(dot(residual, residual), squared(unit)));
  const scales = coefficients.length - powers.length;
  if (scale === true) add('scale', scalar(coefficients[0], '1', errors[0]));
  if (scale === 'each')
    add(
      'scale',
      array([dimension('component', scales)], coefficients.slice(0, scales), '1', { error: errors.slice(0, scales) }),
    );
  if (powers.length > 0)
    add(
      'baseline',
      array([dimension('power', powers.length)], coefficients.slice(scales), unit, { error: errors.slice(scales) }),
    );
  return {
    kind: 'fit',
    set: name,
    ...(abscissa && { x: `fit.${name}.${abscissa.name}` }),
    ...(series.length > 0 && { series }),
  };
}
