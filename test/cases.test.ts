// Runs the jobs in each plugin's test/cases, which hold the values that they must give.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { JobError } from '@spindrift/core';
import { run } from 'spindrift';
import { describe, expect, test } from 'vitest';

const PLUGINS = new URL('../packages/plugins/', import.meta.url);
const peakOf = (values) => Math.max(...values.map(Math.abs));

function check(expected, result) {
  const { atol = 0, rtol = 0, sigmas = 0, min = -Infinity, max = Infinity, maxError } = expected;
  const variable = result.variables[expected.variable];
  const all = Array.from(variable[expected.of ?? 'values']);
  const at = expected.at ?? all.map((_, index) => index);
  const got = at.map((index) => all[index]);
  expect(variable.unit).toBe(expected.unit ?? variable.unit);
  expect(got).toHaveLength(expected.values?.length ?? got.length);
  if (expected.of === 'labels') return expect(got).toEqual(expected.values);

  const [scale, wantedScale] = expected.normalize ? [peakOf(got), peakOf(expected.values ?? [1])] : [1, 1];
  at.forEach((index, k) => {
    const [value, error, where] = [
      got[k] / scale,
      (variable.error?.[index] ?? 0) / scale,
      `${expected.variable}[${index}]`,
    ];
    expect(value, where).toBeGreaterThanOrEqual(min);
    expect(value, where).toBeLessThanOrEqual(max);
    if (maxError !== undefined) expect(variable.error[index] / scale, where).toBeLessThanOrEqual(maxError);
    if (!expected.values) return;
    const wanted = expected.values[k] / wantedScale;
    expect(Math.abs(value - wanted), where).toBeLessThanOrEqual(atol + rtol * Math.abs(wanted) + sigmas * error);
  });
}

for (const plugin of readdirSync(PLUGINS)) {
  const folder = new URL(`${plugin}/test/cases/`, PLUGINS);
  describe(plugin, () => {
    test.each(readdirSync(folder))('%s', async (file) => {
      const { job, expect: expectations, warn, refuse } = JSON.parse(readFileSync(new URL(file, folder), 'utf8'));
      if (refuse) {
        await expect(run(job)).rejects.toThrow(JobError);
        return expect(run(job)).rejects.toThrow(new RegExp(refuse, 'is'));
      }
      const result = await run(job, { directory: fileURLToPath(folder) });
      for (const expected of expectations) check(expected, result);
      if (warn) expect(result.warnings.join('\n')).toMatch(new RegExp(warn, 'is'));
    });
  });
}
