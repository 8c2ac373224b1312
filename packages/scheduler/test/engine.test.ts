import { existsSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { JobError } from '@spindrift/core';
import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { BACKENDS, engineWith, outputOf, temporaryFile } from './support.js';

const job = (system, task = 'sum') => ({ solver: 'toil', task, system });
const sumOf = (count) =>
  Array.from({ length: count }, (_, i) => Math.sin(i + 1) * 10 ** (i % 13)).reduce((a, b) => a + b);
const threadsOf = (result) => [...result.variables.threads.values];
const PRELUDE = `import { createEngine } from '@spindrift/scheduler'; import toil from './fixtures/toil.mjs';`;

describe.each(BACKENDS)('on %o', (options) => {
  test('outputs are added in unit order, in nested jobs too, and failures keep their kind', async () => {
    const engine = engineWith(options);
    const system = { count: 200, milliseconds: 0.3 };
    const result = await engine.run(job(system));
    expect(result.variables.sum.values[0]).toBe(sumOf(200));
    expect(result.provenance.backend).toBe(options.backend);
    expect(threadsOf(result).filter((id) => id > 0)).toHaveLength(options.workers ?? 0);
    expect((await engine.run(job(system, 'twice'))).variables.sum.values[0]).toBe(2 * sumOf(200));

    await expect(engine.run(job({ count: 4, fault: 'throw' }))).rejects.toThrow('unit 3 broke');
    const refusal = await engine.run(job({ count: 4, fault: 'refuse' })).catch((error) => error);
    expect(refusal).toBeInstanceOf(JobError);
    expect(refusal).toMatchObject({ path: ['system', 'units'], reason: 'too many' });
  });
});

test('a stream gives rising progress and partial results, and last the result', async () => {
  const stream = engineWith({ backend: 'inline' }).stream(job({ count: 60, milliseconds: 4 }));
  const events = await lastValueFrom(stream.pipe(toArray()));
  const fractions = events.filter(({ type }) => type === 'progress').map(({ fraction }) => fraction);
  expect(new Set(fractions).size).toBeGreaterThan(2);
  expect(fractions).toEqual(fractions.toSorted());
  expect(events.find(({ type }) => type === 'partial').result.variables.sum.values[0]).toBe(sumOf(2));
  expect(events.at(-1).result.variables.sum.values[0]).toBe(sumOf(60));
});

test.each(['signal', 'unsubscribe', 'dispose'])('%s stops workers in the middle of a unit', async (how) => {
  const engine = engineWith({ backend: 'workers', workers: 2 });
  const [file, controller, error] = [temporaryFile(), new AbortController(), vi.fn()];
  const stream = engine.stream(job({ count: 9, fault: 'hang', file }), { signal: controller.signal });
  const subscription = stream.subscribe({ error });
  await vi.waitUntil(() => existsSync(file), 30_000);
  if (how === 'signal') controller.abort();
  else if (how === 'dispose') await engine.dispose();
  else subscription.unsubscribe();
  expect((await engine.run(job({ count: 5 }))).variables.sum.values[0]).toBe(sumOf(5));
  const { size } = statSync(file);
  await sleep(200);
  expect(statSync(file).size).toBe(size);
  expect(error).toHaveBeenCalledTimes(how === 'unsubscribe' ? 0 : 1);
});

test('cancelling one job spares another, and gets through to inline work', async () => {
  for (const backend of ['workers', 'inline']) {
    const engine = engineWith({ backend, workers: 2 });
    const endless = engine.run(job({ count: 1e9, lazy: true, milliseconds: 1 }), { signal: AbortSignal.timeout(100) });
    const other = engine.run(job({ count: 150, milliseconds: 1 }));
    await expect(endless).rejects.toMatchObject({ name: 'TimeoutError' });
    expect((await other).variables.sum.values[0]).toBe(sumOf(150));
  }
});

test('the units in flight are bounded, however many there are', async () => {
  const engine = engineWith({ backend: 'workers', workers: 2 });
  const many = await engine.run(job({ count: 100_000, lazy: true }));
  expect(many.variables.sum.values[0]).toBe(sumOf(100_000));
  expect(many.variables.ahead.values[0]).toBeLessThanOrEqual(8 * 1024);
  const large = await engine.run(job({ count: 100, lazy: true, length: 1e6, bytes: 8e6 }));
  expect(large.variables.sum.values[0]).toBe(sumOf(100));
  expect(large.variables.ahead.values[0]).toBeLessThanOrEqual(16);
});

test('the unit of a worker that died runs again, but not for ever', async () => {
  const engine = engineWith({ backend: 'workers', workers: 2 });
  const file = temporaryFile();
  expect((await engine.run(job({ count: 9, fault: 'die-once', file }))).variables.sum.values[0]).toBe(sumOf(9));
  expect(existsSync(file)).toBe(true);
  await expect(engine.run(job({ count: 9, fault: 'die', file }))).rejects.toThrow(/died 3 times.*toil: exit code 7/);
});

test('threads stay for the next job, and do not keep the program alive', async () => {
  const output = await outputOf(`${PRELUDE}
    const { run } = createEngine({ plugins: [toil], backend: 'workers', workers: 2 });
    for (const _ of [0, 1]) console.log((await run(${JSON.stringify(job({ count: 8 }))})).variables.threads.values.join());`);
  expect(output).toBe('1,2\n1,2');
});

test('auto takes threads for long jobs only, whether or not the estimate saw it coming', async () => {
  const engine = engineWith({ workers: 2 });
  expect(threadsOf(await engine.run(job({ count: 50 })))).toEqual([0]);
  expect(threadsOf(await engine.run(job({ count: 100, milliseconds: 8 })))).toHaveLength(3);
  expect(threadsOf(await engine.run(job({ count: 50, operations: 1e12 })))).not.toContain(0);
});

test('a job that is too large is refused, and one that fits once runs on one thread', async () => {
  const engine = engineWith({ backend: 'workers', workers: 2, memoryBytes: 1e9 });
  await expect(engine.check(job({ count: 1, bytes: 2e9 }))).rejects.toThrow(/2 GB.*1 GB; ask for less/);
  expect(threadsOf(await engine.run(job({ count: 9, bytes: 6e8 })))).toHaveLength(1);
});

test('LAPACK is loaded only when a kernel calls it', async () => {
  const output = await outputOf(`${PRELUDE}
    import { createRequire } from 'node:module';
    const { provenance } = await createEngine({ plugins: [toil] }).run(${JSON.stringify(job({ count: 2 }))});
    console.log(provenance.linearAlgebra, Object.keys(createRequire(process.cwd()).cache).some((file) => file.includes('koffi')));`);
  expect(output).toBe('none false');
  const engine = engineWith({ backend: 'workers', workers: 1, linearAlgebra: 'embedded' });
  expect((await engine.run(job({ count: 2, solve: true }))).provenance.linearAlgebra).toBe('embedded');
});
