import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { conformance } from '@spindrift/scheduler/conformance';
import { describe, expect, test } from 'vitest';
import { PACKAGES } from '../../tools/packages.mjs';
import { faulty } from '../fixtures/faulty.js';

const ours = PACKAGES.filter(({ manifest }) => manifest.spindrift);
const plugins = await Promise.all(ours.map(async ({ manifest }) => (await import(manifest.name)).default));

/** Every plugin that is named is loaded again for each measurement of memory. */
const HANDS_JOBS_TO = { bbgky: ['trotter'], magnetism: ['powder-epr'] };

plugins.forEach((solver, index) => {
  describe(solver.name, () => {
    const directory = join(ours[index].directory, 'test');
    const file = join(directory, 'conformance.json');
    const jobs = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : [];
    test('has a job in test/conformance.json that is large enough to measure', () => expect(jobs).not.toEqual([]));
    const others = plugins.filter(({ name }) => HANDS_JOBS_TO[solver.name]?.includes(name));
    for (const { name, run } of conformance(solver, { jobs, plugins: others, directory })) test(name, run);
  });
});

describe('the suite itself', () => {
  test.each([
    ['sound', 'units', undefined],
    ['sound', 'outputs', undefined],
    ['sound', 'every backend', undefined],
    ['sound', 'cancellation', undefined],
    ['sound', 'memory', undefined],
    ['unit', 'units', 'the unit "furlong" of sum is not valid'],
    ['plot', 'units', 'a plot shows total'],
    ['relabelled', 'outputs', 'sum is in "s", but declared in "m"'],
    ['random', 'every backend', 'sum differs'],
    ['thread', 'every backend', 'sum differs on 1 worker threads'],
    ['changing', 'every backend', 'changes its input'],
    ['resident', 'every backend', 'returns an array of a workspace'],
    ['deaf', 'cancellation', 'although it is cancelled'],
    ['modest', 'memory', 'estimate() gives 1 MB'],
    ['greedy', 'memory', 'estimate() gives 1 GB'],
  ])('a %s task, checked for %s', async (task, check, fault) => {
    const { run } = conformance(faulty).find(({ name }) => name.startsWith(`${task}:`) && name.includes(check));
    await (fault ? expect(run()).rejects.toThrow(fault) : expect(run()).resolves.toBeUndefined());
  });
});
