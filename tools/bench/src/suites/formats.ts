import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { measurePython } from '../peers/python.js';
import type { Suite, Workload } from '../suite.js';

interface Style {
  readonly separator: string;
  notation(this: void, value: number): string;
}

const STYLES: Record<string, Style> = {
  csv: { separator: ',', notation: (value) => value.toFixed(6) },
  // As numpy.savetxt writes by default.
  savetxt: { separator: ' ', notation: (value) => value.toExponential(18) },
};

/** Writes the same table in every process, into a folder of its own. */
function temporaryTable({ separator, notation }: Style, megabytes: number): { path: string; remove(this: void): void } {
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-table-'));
  const path = join(folder, 'table.txt');
  appendFileSync(path, `${['time/us', 'x/V', 'y/V', 'z/V'].join(separator)}\n`);
  for (let bytes = 0, row = 0; bytes < megabytes * 1e6;) {
    let lines = '';
    for (; lines.length < 1e5; row++)
      lines += `${[row / 1000, 900 * Math.sin(row), Math.cos(3 * row), 50 * Math.sin(row / 7)].map(notation).join(separator)}\n`;
    appendFileSync(path, lines);
    bytes += lines.length;
  }
  return { path, remove: () => rmSync(folder, { recursive: true }) };
}

function workload(name: string, megabytes: number): Workload {
  const style = STYLES[name];
  return {
    name: `${name}-${megabytes}MB`,
    async prepare() {
      const [{ readers }, { createEngine }] = [
        await import('@spindrift/formats'),
        await import('@spindrift/scheduler'),
      ];
      const engine = createEngine({ plugins: [], readers });
      const { path, remove } = temporaryTable(style, megabytes);
      return {
        run: async () =>
          Object.values((await engine.read(path)).variables).flatMap(({ values }) =>
            Array.from({ length: Math.ceil(values.length / 1000) }, (_, i) => values[1000 * i]),
          ),
        dispose: () => Promise.resolve(remove()),
      };
    },
    baselines: [
      {
        name: 'numpy.loadtxt',
        goal: 0.5,
        tolerance: 0,
        measure: (paths) => {
          const { path, remove } = temporaryTable(style, megabytes);
          return measurePython('table', { path, separator: style.separator }, paths).finally(remove);
        },
      },
    ],
  };
}

/** Two sizes, to show that the time is linear. */
export const formats: Suite = {
  solver: 'formats',
  workloads: Object.keys(STYLES).flatMap((name) => [10, 100].map((megabytes) => workload(name, megabytes))),
};
