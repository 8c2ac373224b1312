import type { Row } from './compare.js';

const figure = (value: number): string => String(Number(value.toPrecision(3)));

function duration(seconds: number): string {
  if (seconds >= 1) return `${figure(seconds)} s`;
  return seconds >= 1e-3 ? `${figure(seconds * 1e3)} ms` : `${figure(seconds * 1e6)} µs`;
}

const COLUMNS: readonly { title: string; cell: (row: Row) => string; numeric?: true }[] = [
  { title: 'solver', cell: (row) => row.solver },
  { title: 'workload', cell: (row) => row.workload },
  { title: 'time', cell: (row) => duration(row.seconds), numeric: true },
  { title: 'memory', cell: (row) => `${row.peakMegabytes.toFixed(0)} MB`, numeric: true },
  { title: 'baseline', cell: (row) => row.baseline },
  { title: 'its time', cell: (row) => duration(row.baselineSeconds), numeric: true },
  {
    title: 'deviation',
    cell: (row) => (Number.isNaN(row.deviation) ? '' : row.deviation.toExponential(1)),
    numeric: true,
  },
  { title: 'ratio', cell: (row) => figure(row.ratio), numeric: true },
  { title: 'goal', cell: (row) => figure(row.goal), numeric: true },
  { title: '', cell: (row) => (row.ratio >= row.goal ? 'met' : 'missed') },
];

export function table(rows: readonly Row[]): string {
  const columns = COLUMNS.map(({ title, cell, numeric }) => {
    const cells = [title, ...rows.map(cell)];
    const width = Math.max(...cells.map(({ length }) => length));
    return cells.map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
  });
  const lines = columns[0].map((_, line) => columns.map((cells) => cells[line]).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}
