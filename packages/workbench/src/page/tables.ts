/** What stands under the figure: warnings, the course and outcome of a fit, and the result's numbers. */
import type { DataResult } from '@spindrift/core';
import { correlationsOf, otherVariables, parametersOf } from '@spindrift/report/view';
import type { BestPoint } from '@spindrift/scheduler';
import { byId, element, table } from './dom.js';

export function showNumbers(result: DataResult | undefined): void {
  byId('warnings').replaceChildren(...(result?.warnings ?? []).map((warning) => element('li', {}, warning)));
  byId('variables').replaceChildren(result ? table('', [], otherVariables(result)) : '');
}

/** The parameters with their errors, and their correlations. */
export function showFit(result: DataResult | undefined): void {
  const parameters = result ? parametersOf(result) : [];
  const names = parameters.map(({ name }) => name);
  const heads = ['', 'Value ± standard error', ...(parameters.some(({ limits }) => limits) ? ['95 % limits'] : [])];
  const rows = parameters.map(({ name, value, limits }) => [name, value, limits].slice(0, heads.length));
  const cell = (value: number): HTMLElement =>
    element(
      'span',
      { className: Math.abs(value) > 0.9 ? 'strong' : '' },
      Number.isFinite(value) ? value.toFixed(2) : '?',
    );
  const matrix = (result ? correlationsOf(result) : []).map((row, i) => [names[i], ...row.map(cell)]);
  byId('fitted').replaceChildren(
    rows.length > 0 ? table('Parameters', heads, rows) : '',
    matrix.length > 0 ? table('Correlations', ['', ...names], matrix) : '',
  );
}

/** The objective against the evaluations, as a result that the figure's own code can draw. */
export function courseOf(points: readonly BestPoint[], like: DataResult): DataResult {
  const along = (values: number[]) => ({
    dims: ['evaluations'],
    shape: [values.length],
    unit: '1',
    values: Float64Array.from(values),
  });
  return {
    ...like,
    provenance: { ...like.provenance, job: undefined },
    variables: {
      evaluations: along(points.map(({ evaluations }) => evaluations)),
      objective: along(points.map(({ objective }) => objective)),
    },
    plots: [{ kind: 'lines', x: 'evaluations', y: ['objective'] }],
  };
}
