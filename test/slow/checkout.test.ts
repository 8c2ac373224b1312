// A fresh clone, as a contributor meets it. The tests build on each other.
import { existsSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { repository } from './project.js';

let clone;
beforeAll(async () => void (clone = await repository('clone')));

test('npm ci builds, and npm start then has nothing to do', async () => {
  const log = await clone.run('npm ci --foreground-scripts 2>&1');
  expect(log.match(/spindrift: \w+ …/g)).toEqual(['spindrift: build …']);
  expect(await clone.attempt('npm start -- list')).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^sle /m),
    stderr: '',
  });
});

test('the generator adds a plugin that is built, bundled, reported, linted and tested', async () => {
  await clone.run('npm run new-plugin -- my-solver');
  expect(JSON.parse(clone.read('package.json')).bundleDependencies).toContain('@spindrift/my-solver');
  expect(clone.read('api/my-solver.txt')).toContain('variable heatCapacity[field] in R');
  await clone.run('npx spindrift run examples/my-solver/03-fit.yaml --backend workers');
  await clone.run(
    'npx eslint packages/plugins/my-solver src && npx prettier --check packages/plugins/my-solver src *.json',
  );
  expect(await clone.run('NO_COLOR=1 npx vitest run packages/plugins/my-solver')).toMatch(/Tests +1 passed/);
  expect(await clone.run('NO_COLOR=1 npx vitest run test/cases -t my-solver')).toMatch(/Tests +1 passed/);
  expect(await clone.run('NO_COLOR=1 npm run test:slow -- conformance -t my-solver')).toMatch(/Tests +10 passed/);
});

test('a change to the public API fails the check', async () => {
  clone.write('api/report.txt', clone.read('api/report.txt').replace(/.*toSvg.*\n/, ''));
  const outcome = await clone.attempt('npm run api -- --check report');
  expect(outcome).toMatchObject({ status: 1, stdout: expect.stringMatching(/^\+export function toSvg/m) });
});

test('changesets give all packages one version, and changelogs', async () => {
  const versionOf = (folder) => JSON.parse(clone.read(`${folder}/package.json`)).version;
  const before = versionOf('.');
  await clone.run('npm run release');
  const version = versionOf('.');
  expect(version).not.toBe(before);
  expect(['packages/core', 'packages/plugins/my-solver'].map(versionOf)).toEqual([version, version]);
  expect(existsSync(clone.path('.changeset/my-solver.md'))).toBe(false);
  expect(clone.read('CHANGELOG.md')).toContain('The magnetic heat capacity');
  await clone.run('npx nx run-many --target=build --projects=@spindrift/cli,@spindrift/my-solver');
  const { provenance } = JSON.parse(await clone.run('npx spindrift run examples/my-solver/01-triplet.yaml -o -'));
  expect(provenance.versions).toEqual({ spindrift: version, 'my-solver': version });
});
