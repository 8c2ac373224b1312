import { writeOvf } from '@spindrift/formats';
import osoLbfgs from '@spindrift/oso-lbfgs';
import { createEngine } from '@spindrift/scheduler';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export const engine = createEngine({ plugins: [osoLbfgs], backend: 'inline' });
export const job = (task, system, experiment = {}, options = {}) => ({
  solver: 'oso-lbfgs',
  task,
  system,
  experiment,
  options,
});

/** The values of each variable, and the result. */
export async function run(task, system, experiment = {}, options = {}, on = engine) {
  const result = await on.run(job(task, system, experiment, options));
  return {
    result,
    ...Object.fromEntries(Object.entries(result.variables).map(([name, { values }]) => [name, values])),
  };
}

export const FILM = [
  { kind: 'exchange', J: '10 meV', convention: '-J' },
  { kind: 'dzyaloshinskii-moriya', D: '-5 meV', type: 'bloch' },
  { kind: 'field', h: '0 0 -2 meV' },
];
export const film = (side, lattice = {}, terms = FILM) => ({
  lattice: { shape: 'square', size: [side, side], periodic: true, ...lattice },
  terms,
});
export const SKYRMION = { kind: 'skyrmion', radius: 4, helicity: '90 deg' };
export const RANDOM = { kind: 'random' };
export const ITINERANT = { level: '-2.4 eV', repulsion: '2.6 eV', width: '0.2 eV', hopping: ['0.18 eV'] };

export const apart = (a, b) =>
  Array.from(a).reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), a.length === b.length ? 0 : NaN);

const folder = mkdtempSync(join(tmpdir(), 'oso-lbfgs-'));
afterAll(() => rmSync(folder, { recursive: true }));
let files = 0;

export function written(content, ending) {
  const path = join(folder, `${files++}${ending}`);
  writeFileSync(path, content);
  return path;
}

export function stored(vectors) {
  const grid = { nodes: [vectors.length / 3, 1, 1], steps: [1, 1, 1], unit: 'm' };
  return { file: written(Buffer.concat([...writeOvf(grid, [{ title: '', vectors }])]), '.ovf') };
}
