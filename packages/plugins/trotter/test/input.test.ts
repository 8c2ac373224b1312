import { JobError } from '@spindrift/core';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { apart, chain, distance, engine, exchange, field, fileOf, job, stateOf, XYZ } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'trotter-'));
afterAll(() => rmSync(folder, { recursive: true }));

const small = chain(4, XYZ);
const open = chain(4, XYZ, { dissipation: { down: 1 } });
const pair = { a: { axis: 'z', site: 0 }, b: { axis: 'z', site: 1 } };

test.each([
  [job(chain(3, XYZ, { spin: 1 }), {}, { method: 'xyz' }), /options\.method.*spin is above 1\/2.*bonds/],
  [
    job(chain(3, [{ kind: 'dzyaloshinskii-moriya', D: [0, 0, 1] }]), {}, { method: 'xyz' }),
    /sites 0 and 1 is not diagonal/,
  ],
  [job(small, {}, { order: 3 }), /options\.order/],
  [job(small, {}, { method: 'chebychev' }), /did you mean chebyshev/],
  [job(small, {}, { method: 'krylov', precision: 'single' }), /needs double precision/],
  [job(small, {}, { method: 'krylov', order: 2 }), /options\.order.*xyz and bonds/],
  [job(small, {}, { timeStep: 1e-12 }), /options\.timeStep/],
  [job(small, { time: [1, 0.5] }), /must ascend/],
  [job(small, { initial: { direction: [0, 0, 0] } }), /zero vector/],
  [job(small, { initial: { groundOf: [exchange([0, 0, -1])] } }), /groundOf.*degenerate/],
  [job(chain(5, XYZ), { initial: { groundOf: [exchange(1)] } }), /groundOf.*degenerate/],
  [job(small, { initial: { groundOf: [exchange(1)] }, observables: ['squeezing'] }), /needs a total spin/],
  [job(chain(31, XYZ)), /34 GB of memory, and can have .*bbgky or weiss-field/],
  [job(chain(2000, [exchange(1)]), { observables: ['loschmidt'] }), /memory.*use the solver weiss-field/],
  [job(open, { observables: ['local'] }, {}, 'echo'), /dissipation.*reversed/],
  [job(open, pair, {}, 'otoc'), /dissipation.*reversed/],
  [job(small, { initial: { pattern: 'u???' } }, {}, 'echo'), /observables.*polarisation echo/],
  [job(chain(2, XYZ, { spin: 1 }), pair, {}, 'otoc'), /needs spin 1\/2/],
  [job(small, { ...pair, b: { axis: 'z' } }, {}, 'otoc'), /experiment\.b\.site/],
  [job(small, { ...pair, a: { axis: 'z', site: 4 } }, {}, 'correlation'), /experiment\.a\.site.*no site 4/],
  [
    job({ ...small, components: [{ terms: [field([1, 0, 0], { site: 9 })] }] }, pair, {}, 'correlation'),
    /system\.components\.0\.terms\.0/,
  ],
])('refuses job %#', async (wrong, message) => {
  const error = await engine.run(wrong).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

test.each([
  [job(small, {}, { order: 1, timeStep: 0.5 }), /timeStep/],
  [job(chain(15, XYZ), {}, { order: 1, timeStep: 0.5 }), /timeStep/],
  [job(small, {}, { precision: 'single', tolerance: 1e-10 }), /above the tolerance.*double precision/],
  [job(chain(1, [field([1, 0, 0])]), { time: Math.PI, observables: ['loschmidt'] }), /loschmidtRate means nothing/],
  [job(small, { initial: { pattern: 'u?' } }, { samples: 1 }), /no error bars/],
  [job(small, {}, { correlationOrder: 1 }), /correlationOrder/],
])('warns of job %#', async (doubtful, message) =>
  expect((await engine.run(doubtful)).warnings.join()).toMatch(message),
);

test('a run goes on from the state that another has attached', async () => {
  const file = join(folder, 'half.npy');
  const system = chain(3, XYZ, { spin: 1 });
  writeFileSync(file, fileOf(await engine.run(job(system, { time: 0.5 }))));
  const [resumed, whole] = await Promise.all(
    [job(system, { initial: { file }, time: 0.5 }), job(system)].map((each) => engine.run(each)),
  );
  expect(distance(stateOf(resumed), stateOf(whole))).toBeLessThan(3e-7);
  await expect(engine.run(job(small, { initial: { file } }))).rejects.toThrow(
    /initial\.file.*half\.npy.*\(27\).*16 amplitudes/,
  );
});

test('site 0 is the lowest bit and 0 is up, unless the order is big', async () => {
  const file = join(folder, 'duuu.npy');
  const first = await engine.run(job(small, { initial: { pattern: 'duuu' }, time: 0 }, { precision: 'single' }));
  expect(stateOf(first).indexOf(1)).toBe(2);
  writeFileSync(file, fileOf(first));
  const { siteSz } = (
    await engine.run(job(small, { initial: { file, order: 'big' }, time: 0, observables: ['local'] }))
  ).variables;
  expect(apart(siteSz.values, [0.5, 0.5, 0.5, -0.5])).toBe(0);
});

test('a long run reports progress within its one unit, and can be cancelled', async () => {
  const controller = new AbortController();
  const long = job(chain(10, XYZ), { time: 1e4 }, { timeStep: 1e-3 });
  const seen = [];
  const ended = new Promise((resolve) =>
    engine.stream(long, { signal: controller.signal }).subscribe({
      next: ({ fraction }) => fraction > 0 && seen.push(fraction) && controller.abort(),
      error: resolve,
      complete: resolve,
    }),
  );
  await ended;
  expect(seen[0]).toBeLessThan(0.5);
});
