/** OpMode Sur. */
import type { Job, Sweep, Variable } from '@spindrift/core';
import { fitJob, targetsOf } from './data-sets.js';
import { valuesOf } from './experiments.js';
import { scanJob, SCANS, type Setting } from './jobs.js';
import { modelOf, written } from './model.js';
import { withSections } from './properties.js';
import { IRRELEVANT, resultOf, runKept, type Data, type Host, type Variables } from './run.js';
import { tableOf, writeTable, type Table } from './tables.js';

const nameOf = (p: number): string => `p${p + 1}`;

/** What a variable of a sweep holds at one of its points. It has only the dimensions along which it changes. */
function atPoint({ dims, shape, values }: Variable, indices: readonly number[]): Float64Array {
  const swept = dims.flatMap((dim) => (/^p\d+$/.test(dim) ? [indices[Number(dim.slice(1)) - 1]] : []));
  const size = shape.slice(swept.length).reduce((all, length) => all * length, 1);
  const start = size * swept.reduce((flat, index, d) => flat * shape[d] + index, 0);
  return values.subarray(start, start + size);
}

/** The job at one point, and how its value follows from its variables. */
function measureOf(
  setting: Setting,
  data: Data,
): { job: Job; valueOf(this: void, variable: (name: string) => Float64Array): number } {
  const { point, experiments } = setting.input;
  if (point) {
    const { series, sweep } = experiments[point.kind];
    const [row, column] = point.kind === 'mag' ? [point.field, point.temperature] : [point.temperature, point.field];
    return {
      job: scanJob(setting, point.kind, [valuesOf(sweep)[row]], [series[column]]),
      valueOf: (variable) => variable(SCANS[point.kind].variable)[0],
    };
  }
  const job = fitJob(setting, data, { vary: [] });
  const sumOf = (residuals: Float64Array, weights: unknown): number =>
    residuals.reduce((sum, r, i) => sum + (Array.isArray(weights) ? Number(weights[i]) : 1) * r * r, 0);
  return {
    job,
    valueOf: (variable) =>
      [...job.fit.data].reduce((all, { name, weight }) => all * sumOf(variable(`fit.${name}.residual`), weight), 1),
  };
}

/** The files of every step, by their endings. Steps are the rows of the survey, from 1. */
async function stepsOf(setting: Setting, data: Data, table: Table, host: Host): Promise<Record<string, string>> {
  const { input } = setting;
  const files: Record<string, string> = {};
  for (const [step, row] of table.entries()) {
    if (Number.isNaN(row.at(-1))) continue;
    const values = row.slice(0, -1);
    const own = { ...setting, model: modelOf(input, withSections(input.values, input.sections, values)) };
    for (const kind of input.params.mode.kinds) {
      const result = await resultOf(own, kind, data, { ...host, keep: () => undefined });
      files[`_${step + 1}_${kind}.res`] = writeTable(tableOf(input, kind, result), input);
    }
  }
  return files;
}

export async function survey(
  setting: Setting,
  data: Data,
  host: Host,
): Promise<{ variables: Variables; table: Table; steps?: Record<string, string> }> {
  const { sections, params } = setting.input;
  const axes = sections.map((section) => {
    const [from, to, points] = section.numbers;
    return { values: valuesOf({ from, to, points }), ...targetsOf(setting, section) };
  });
  const sweep = axes.flatMap(({ values, unit, groups }, p) =>
    groups.map(({ factor, paths }, k): Sweep => ({
      name: k === 0 ? nameOf(p) : `${nameOf(p)}_${k}`,
      path: paths,
      values: values.map((value) => written(factor * value, unit)),
      ...(k > 0 && { with: nameOf(p) }),
    })),
  );
  const { job, valueOf } = measureOf(setting, data);
  const result = await runKept(setting, { ...job, sweep }, host);
  for (const warning of result.warnings.filter(
    (message) => !IRRELEVANT.test(message) && !message.includes('differential'),
  ))
    host.warn(warning);

  const points = axes.reduce<number[][]>(
    (all, { values }) => all.flatMap((indices) => values.map((_, index) => [...indices, index])),
    [[]],
  );
  const values = Float64Array.from(points, (indices) => valueOf((name) => atPoint(result.variables[name], indices)));
  const { point } = setting.input;
  const unit = point ? result.variables[SCANS[point.kind].variable].unit : '1';
  const variables: Variables = {
    'survey.value': {
      dims: axes.map((_, p) => nameOf(p)),
      shape: axes.map((axis) => axis.values.length),
      unit,
      values,
    },
  };
  axes.forEach(
    (axis, p) =>
      (variables[nameOf(p)] = {
        dims: [nameOf(p)],
        shape: [axis.values.length],
        unit: axis.unit || '1',
        values: Float64Array.from(axis.values),
      }),
  );
  const table = points.map((indices, at) => [...indices.map((index, p) => axes[p].values[index]), values[at]]);
  return { variables, table, steps: params.switches.Save && (await stepsOf(setting, data, table, host)) };
}
