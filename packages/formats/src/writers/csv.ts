import type { OutputFormat, DataResult, Variable } from '@spindrift/core';

interface Column {
  readonly title: string;
  readonly length: number;
  cell(row: number): string;
}

/** A spreadsheet would run text that starts with one of `=+-@` as a formula; an apostrophe keeps it text. */
function textCell(text: string): string {
  const safe = /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^[\s']|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

const numberCell = (value: number): string => (Number.isFinite(value) ? String(value) : '');
const product = (sizes: readonly number[]): number => sizes.reduce((all, size) => all * size, 1);
const withUnit = (text: string, unit: string): string => (unit === '1' || unit === '' ? text : `${text} (${unit})`);

/** The dimension that runs down the rows: the one that a plot runs along, or else the longest. */
function rowDimension({ dims, shape }: Variable, { plots, variables }: DataResult): string | undefined {
  const plotted = plots.map((plot) => ('x' in plot && plot.x ? variables[plot.x]?.dims.at(-1) : undefined));
  const isLong = (dim?: string): boolean => dim !== undefined && shape[dims.indexOf(dim)] > 1;
  return plotted.find(isLong) ?? dims[shape.lastIndexOf(Math.max(...shape))];
}

function entryName(dim: string, index: number, { variables }: DataResult): string {
  const coordinate = variables[dim]?.dims.length === 1 ? variables[dim] : undefined;
  const unit = coordinate && coordinate.unit !== '1' ? ` ${coordinate.unit}` : '';
  return coordinate?.labels?.[index] ?? `${dim}=${Number(coordinate?.values[index].toPrecision(12) ?? index)}${unit}`;
}

/** One column for each entry of the other dimensions, each followed by its error and its labels. */
function columnsOf(name: string, variable: Variable, result: DataResult): Column[] {
  const { dims, shape, unit, values, error, labels } = variable;
  const along = dims.indexOf(rowDimension(variable, result) ?? '');
  const length = shape[along] ?? 1;
  const strides = shape.map((_, axis) => product(shape.slice(axis + 1)));
  const stride = strides[along] ?? 1;
  return Array.from({ length: length > 0 ? values.length / length : 1 }).flatMap((_, column) => {
    const first = Math.floor(column / stride) * stride * length + (column % stride);
    const entries = dims.flatMap((dim, axis) =>
      axis === along || length === 0 ? [] : entryName(dim, Math.floor(first / strides[axis]) % shape[axis], result),
    );
    const title = entries.length > 0 ? `${name}[${entries.join(' | ')}]` : name;
    const numbers = (heading: string, from: Float64Array): Column => ({
      title: withUnit(heading, unit),
      length,
      cell: (row) => numberCell(from[first + row * stride]),
    });
    return [
      numbers(title, values),
      ...(error ? [numbers(`${title} error`, error)] : []),
      ...(labels ? [{ title: `${title} label`, length, cell: (row: number) => textCell(labels[row] ?? '') }] : []),
    ];
  });
}

/** Every variable, side by side: those that share their rows stand together, the most numbers first. */
export const csv: OutputFormat = {
  ending: '.csv',
  *write(result) {
    const groups = new Map<string | undefined, Column[]>();
    for (const [name, variable] of Object.entries(result.variables)) {
      const dim = rowDimension(variable, result);
      const both = [groups.get(dim) ?? [], columnsOf(name, variable, result)];
      groups.set(dim, (name === dim ? both.reverse() : both).flat());
    }
    const rowsOf = (columns: Column[]): number => columns.at(0)?.length ?? 0;
    const cellsOf = (columns: Column[]): number => rowsOf(columns) * columns.length;
    const columns = [...groups.values()].sort((a, b) => cellsOf(b) - cellsOf(a)).flat();
    const rows = Math.max(0, ...[...groups.values()].map(rowsOf));
    yield `${columns.map(({ title }) => textCell(title)).join(',')}\n`;
    for (let row = 0; row < rows; row++)
      yield `${columns.map((column) => (row < column.length ? column.cell(row) : '')).join(',')}\n`;
  },
};
