/** OpMode Fit. */
import type { Fit, Result, Variable } from '@spindrift/core';
import { fitJob, targetsOf } from './data-sets.js';
import type { Setting } from './jobs.js';
import { modelOf, written } from './model.js';
import { withSections, type Section } from './properties.js';
import { IRRELEVANT, runJob, type Data, type Host, type Variables } from './run.js';
import { formatNumber } from './tables.js';

/** The simplex only has to reach the basin. */
const ROUGH = { tolerance: 1e-3, evaluationsPerParameter: 150 };
const TOLERANCE = 1e-12;
/** A simplex gets nowhere among so many, and the data seldom fix them all. */
const MANY = { parameters: 10, evaluations: 100, tolerance: 1e-8 };
const SHARES = /^(IM|VO)/;
const WIDTHS = /^(LW|MO|[EISGCO]S)/;

function boundsOf({ numbers, properties }: Section): number[] {
  if (numbers.length === 3) return [numbers[0], numbers[2]];
  const keys = properties.flatMap(({ slots }) => slots.map(({ key }) => key));
  return keys.some((key) => SHARES.test(key))
    ? [0, 1]
    : [keys.some((key) => WIDTHS.test(key)) ? 0 : -Infinity, Infinity];
}

/** Each section is varied where it enters with its first factor, and tied elsewhere. */
function variationOf(setting: Setting): Pick<Fit, 'vary' | 'tie'> & { factors: number[] } {
  const targets = setting.input.sections.map((section) => ({ section, ...targetsOf(setting, section) }));
  const vary = targets.map(({ section, unit, groups: [{ factor, paths }] }, p) => {
    const [from, to] = boundsOf(section)
      .map((bound) => factor * bound)
      .sort((a, b) => a - b);
    return {
      name: `p${p + 1}`,
      path: paths,
      ...(from > -Infinity && { from: written(from, unit) }),
      ...(to < Infinity && { to: written(to, unit) }),
    };
  });
  const tie = targets.flatMap(({ groups: [first, ...others] }, p) =>
    others.map(({ factor, paths }) => ({ path: paths, equals: `(${factor / first.factor}) * p${p + 1}` })),
  );
  return { vary, tie, factors: targets.map(({ groups }) => groups[0].factor) };
}

/** The variables of the fit alone, in terms of PHI's parameters. */
function fitVariables({ variables }: Result, factors: readonly number[], hasErrors: boolean): Variables {
  const own: Variables = Object.fromEntries(
    Object.entries(variables).filter(([name]) => /^(fit\.|parameter2?$)/.test(name)),
  );
  for (const [p, factor] of factors.entries()) {
    const { error, ...parameter } = own[`fit.p${p + 1}`];
    own[`fit.p${p + 1}`] = {
      ...parameter,
      values: parameter.values.map((value) => value / factor),
      ...(hasErrors && { error: error?.map((value) => value / Math.abs(factor)) }),
    };
  }
  const { 'fit.correlation': correlation, ...rest } = own;
  const signed = correlation.values.map(
    (value, at) => value * Math.sign(factors[at % factors.length] * factors[Math.floor(at / factors.length)]),
  );
  return hasErrors ? { ...rest, 'fit.correlation': { ...correlation, values: signed } } : rest;
}

export async function fit(start: Setting, data: Data, host: Host): Promise<{ best: Setting; variables: Variables }> {
  const { input } = start;
  const isMany = input.sections.length >= MANY.parameters;
  const { iterations, tolerance = isMany ? MANY.tolerance : TOLERANCE, switches } = input.params;
  const step = async (
    setting: Setting,
    settings: Partial<Fit>,
  ): Promise<{ best: Setting; variables: Variables; result: Result }> => {
    const { factors, ...variation } = variationOf(setting);
    const job = fitJob(setting, data, { ...variation, ...settings });
    const result = await runJob(setting, job, host);
    if (settings.method !== 'simplex') host.keep(job);
    const variables = fitVariables(result, factors, !switches.NoUncertainties);
    const values = withSections(
      input.values,
      input.sections,
      factors.map((_, p) => variables[`fit.p${p + 1}`].values[0]),
    );
    return { best: { ...setting, model: modelOf(input, values) }, variables, result };
  };
  const most = Math.min(
    iterations ?? Infinity,
    isMany ? MANY.evaluations : ROUGH.evaluationsPerParameter * input.sections.length,
  );
  const rough = await step(start, {
    method: 'simplex',
    tolerance: Math.max(tolerance, ROUGH.tolerance),
    maxEvaluations: most,
  });
  const { best, variables, result } = await step(rough.best, {
    tolerance,
    ...(iterations && { maxEvaluations: iterations }),
  });
  // The simulation at the best values repeats the warnings of the models.
  for (const warning of result.warnings)
    if (/\bp\d+\b|evaluations|\bfit\b/i.test(warning) && !IRRELEVANT.test(warning)) host.warn(warning);
  return { best, variables };
}

/** The file `.best`. */
export function bestOf({ input }: Setting, variables: Variables): string {
  const numbers = (...values: number[]): string => values.map((value) => formatNumber(value, input)).join(' ');
  const parameters = input.sections.flatMap(({ properties }, p) => {
    const { values, error, unit } = variables[`fit.p${p + 1}`];
    return [
      `p${p + 1} ${numbers(values[0])}${error ? ` +/- ${numbers(error[0])}` : ''}${unit === '1' ? '' : ` ${unit}`}`,
      ...properties.map(({ line }) => line.words.join(' ').toUpperCase()),
      '----',
    ];
  });
  const sums = Object.entries(variables).filter(([name]) => name.endsWith('.ssr'));
  const correlation = variables['fit.correlation'] as Variable | undefined;
  const { length } = input.sections;
  return [
    'Best values',
    ...parameters,
    ...(correlation
      ? [
          '',
          'Correlations',
          ...input.sections.map((_, p) => numbers(...correlation.values.subarray(p * length, (p + 1) * length))),
        ]
      : []),
    '',
    ...sums.map(([name, { values }]) => `Sum of squares of ${name.split('.')[1]}: ${numbers(values[0])}`),
    `Residual: ${numbers(sums.reduce((all, [, { values }]) => all * values[0], 1))}`,
    '',
  ].join('\n');
}
