/** The file `_states.res`, which is for reading. */
import type { Variable } from '@spindrift/core';
import type { Input } from './input.js';
import type { Variables } from './run.js';
import { formatNumber } from './tables.js';

const NEGLIGIBLE = 1e-10;

function section(title: string, head: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = head.map((_, c) => rows.reduce((most, row) => Math.max(most, row[c].length), head[c].length));
  return [
    title,
    ...[head, ...rows].map((row) =>
      row
        .map((cell, c) => cell.padStart(widths[c]))
        .join(' ')
        .trimEnd(),
    ),
    '',
  ].join('\n');
}

function rowsOf({ values }: Variable, count: number, input: Input): string[][] {
  const width = values.length / count;
  return Array.from({ length: count }, (_, row) =>
    Array.from(values.subarray(row * width, (row + 1) * width), (value) => formatNumber(value, input)),
  );
}

export function statesReport(variables: Variables, input: Input): string {
  const energies = Array.from(variables.energy.values, (value) => formatNumber(value, input));
  const least = input.params.switches.FullWF ? 0 : NEGLIGIBLE;
  /** One column for each level, under its energy. */
  const matrix = (title: string, values: Float64Array, labels: readonly string[] = [], factor = 1): string => {
    const cell = (value: number): string => (Math.abs(value) < least ? '' : formatNumber(factor * value, input));
    return section(
      title,
      ['cm-1', ...energies],
      labels.map((label, row) => [label, ...energies.map((_, level) => cell(values[level * labels.length + row]))]),
    );
  };
  const vectors = (name: string, basis: string, { labels }: Variable): string[] => {
    const [real, imaginary] = ['Real', 'Imag'].map((part) => variables[name + part].values);
    return [
      matrix(`Wavefunctions in the basis ${basis}: real parts`, real, labels),
      ...(imaginary.some((value) => Math.abs(value) > NEGLIGIBLE)
        ? [matrix('Imaginary parts', imaginary, labels)]
        : []),
      matrix(
        'Percentages',
        real.map((value, at) => value ** 2 + imaginary[at] ** 2),
        labels,
        100,
      ),
    ];
  };
  const doublets = variables.doublet.labels ?? [];
  const tensors = rowsOf(variables.gWithAxes, doublets.length, input).flatMap((row, d) =>
    [0, 1, 2].map((k) => [
      k === 0 ? doublets[d].replace(/\d+/g, (level) => String(Number(level) + 1)) : '',
      row[k],
      ...row.slice(3 * k + 3, 3 * k + 6),
    ]),
  );
  return [
    ...vectors('vector', '|mL,mS> of each site', variables.basis),
    matrix('Transition probabilities, in uB^2', variables.transition.values, energies),
    ...('j' in variables
      ? [
          ...vectors('jVector', '|J,mJ>', variables.jBasis),
          matrix('Percentage of each J', variables.jWeight.values, Array.from(variables.j.values, String), 100),
        ]
      : []),
    ...(tensors.length > 0
      ? [section('g-tensors of the doublets, with their axes', ['states', 'g', 'x', 'y', 'z'], tensors)]
      : []),
  ].join('\n');
}

export function multipletReport({ energy, totalSpin, g, projection, site }: Variables, input: Input): string {
  const columns = [energy, g, projection].map((own) => rowsOf(own, energy.values.length, input));
  const rows = Array.from(totalSpin.values, (spin, k) => [String(spin), ...columns.flatMap((own) => own[k])]);
  return section('Multiplets, with the spin projection of each site', ['S', 'cm-1', 'g', ...(site.labels ?? [])], rows);
}
