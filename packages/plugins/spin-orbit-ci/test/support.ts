import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEngine } from '@spindrift/scheduler';
import solver from '@spindrift/spin-orbit-ci';
import { afterAll, expect } from 'vitest';

export const engine = createEngine({ plugins: [solver], backend: 'inline' });
const directory = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(directory, { recursive: true }));

export function file(name, text) {
  writeFileSync(join(directory, name), text);
  return name;
}

/** The values of the variables, beside the result itself. */
export async function run(task, system, experiment = {}, options = {}) {
  const result = await engine.run({ solver: 'spin-orbit-ci', task, system, experiment, options }, { directory });
  const values = Object.entries(result.variables).map(([name, { values }]) => [name, [...values]]);
  return { ...Object.fromEntries(values), result, warnings: result.warnings.join('\n') };
}

/** From `H Br` and their coordinates in ångström. */
export const atomsOf = (elements, x) =>
  elements.split(' ').map((element, a) => ({ element, position: `${x.slice(3 * a, 3 * a + 3).join(' ')} angstrom` }));

export const HSIBR_AT = [0, 0, 0, 2.237, 0, 0, -0.09, 1.515, 0];
export const HSIBR = {
  atoms: atomsOf('Si Br H', HSIBR_AT),
  hamiltonian: 'pm3',
  active: { electrons: 6, orbitals: 5 },
  spinOrbit: { Si: '650.6 cm-1', Br: '796.2 cm-1' },
};
export const FOUR = { states: { singlet: 2, triplet: 2 } };

export const close = (list, digits = 9) => [...list].map((value) => expect.closeTo(value, digits));
