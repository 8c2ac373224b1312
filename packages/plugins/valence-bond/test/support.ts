import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readers } from '@spindrift/formats';
import { createEngine } from '@spindrift/scheduler';
import solver from '@spindrift/valence-bond';
import { afterAll, expect } from 'vitest';

const engine = createEngine({ plugins: [solver], readers, backend: 'inline' });
const directory = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(directory, { recursive: true }));

export function file(name, text) {
  writeFileSync(join(directory, name), text);
  return name;
}

/** The values of the variables, beside the result itself. */
export async function run(task, system, experiment = {}, options = {}) {
  const result = await engine.run({ solver: 'valence-bond', task, system, experiment, options }, { directory });
  const values = Object.entries(result.variables).map(([name, { dims, values }]) => [
    name,
    dims.length ? [...values] : values[0],
  ]);
  return { ...Object.fromEntries(values), result, warnings: result.warnings.join('\n') };
}

/** From `H 0 0 0; H 0 0 1`, in ångström. */
export const atomsOf = (text) =>
  text.split(';').map((atom) => {
    const [element, ...position] = atom.trim().split(' ');
    return { element, position: `${position.join(' ')} angstrom` };
  });

export const hydrogens = (text, basis = '6-31g') => {
  const atoms = atomsOf(text);
  return { atoms, basis, active: { electrons: atoms.length, guess: atoms.map((_, k) => `H${k + 1} 1s`) } };
};

export const H4 = hydrogens('H 0 0 0; H 0 0 0.9; H 0 0.3 2.1; H 0 0 3');
export const close = (list, digits = 9) => [...list].map((value) => expect.closeTo(value, digits));
