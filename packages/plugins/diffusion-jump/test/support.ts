import diffusionJump from '@spindrift/diffusion-jump';
import { createEngine } from '@spindrift/scheduler';
import fc from 'fast-check';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export const engine = createEngine({ plugins: [diffusionJump], backend: 'inline' });

export const CORE = {
  coreDiameter: '20 nm',
  saturationMagnetization: '400 kA/m',
  anisotropy: '9 kJ/m3',
  temperature: '300 K',
};
export const COATED = { ...CORE, coating: '5 nm' };
export const FIXED = { ...CORE, model: 'immobile', anisotropy: '3 kJ/m3', damping: 0.5 };
export const natural = (neelTime = 1) => ({ units: 'natural', brownTime: 1, neelTime });

export const job = (task, system, experiment, options = {}) => ({
  solver: 'diffusion-jump',
  task,
  system,
  experiment,
  options,
});

/** The values of each variable, and the warnings. */
export async function solve(...parts) {
  const { variables, warnings } = await engine.run(job(...parts));
  const entries = Object.entries(variables).map(([name, { values }]) => [name, Array.from(values)]);
  return { ...Object.fromEntries(entries), warnings: warnings.join('\n') };
}

export const between = (from, to) => fc.integer({ min: 0, max: 1000 }).map((i) => from + ((to - from) * i) / 1000);
export const decades = (from, to) => between(Math.log(from), Math.log(to)).map(Math.exp);
export const holds = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { numRuns });

export const peakOf = (values) => Math.max(...Array.from(values, Math.abs));
export const apart = (a, b) => peakOf(Array.from(a, (value, i) => value - b[i]));
export const sum = (values) => values.reduce((all, value) => all + value, 0);
export const langevin = (h) => 1 / Math.tanh(h) - 1 / h;
export const inMillitesla = (vector) => `${vector.join(' ')} mT`;

const folder = mkdtempSync(join(tmpdir(), 'diffusion-jump-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function saved(name, ...lines) {
  writeFileSync(join(folder, name), lines.join('\n'));
  return join(folder, name);
}
