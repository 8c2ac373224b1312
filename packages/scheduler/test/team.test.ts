import { filter, firstValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import crew from './fixtures/crew.mjs';
import { engineWith, valueOf, valuesOf } from './support.js';

const job = (system) => ({ solver: 'crew', task: 'gather', system });
const workers = (count, more = {}) => engineWith({ plugins: [crew], backend: 'workers', workers: count, ...more });

test('idle threads join a unit, each on a seat of its own, and are free again afterwards', async () => {
  const engine = workers(3);
  for (let run = 0; run < 2; run++) expect(valuesOf(await engine.run(job({ threads: 3 })), 'seats')).toEqual([0, 1, 2]);
});

test('a helper leaves for a unit that waits, and a cancelled team leaves the pool whole', async () => {
  const engine = workers(2);
  const controller = new AbortController();
  const endless = engine.run(job({ threads: 9 }), { signal: controller.signal }).catch((error) => error);
  await firstValueFrom(engine.stream(job({ threads: 9 })).pipe(filter(({ fraction }) => fraction === 0.25)));
  await new Promise((resume) => setTimeout(resume, 300));
  expect(valuesOf(await engine.run(job({ threads: 1 })), 'seats')).toEqual([0]);
  controller.abort();
  expect(await endless).toBe(controller.signal.reason);
  expect(valuesOf(await engine.run(job({ threads: 2 })), 'seats')).toEqual([0, 1]);
});

test('a unit on the calling thread stops at its next report of progress', async () => {
  const events = engineWith({ plugins: [crew], backend: 'inline' }).stream(job({ threads: 2 }));
  expect((await firstValueFrom(events.pipe(filter(({ fraction }) => fraction > 0)))).fraction).toBe(0.25);
});

test('a piece that traps fails the run', async () => {
  await expect(workers(2).run(job({ threads: 2, outside: true }))).rejects.toThrow(
    /piece of the WebAssembly kernel mark/,
  );
});

test("a kernel finds a plugin's propagator on a thread, and the engine's own on the calling thread", async () => {
  const engine = workers(1, { propagators: [{ ...crew.propagators[0], name: 'loose', order: 3 }] });
  for (const [method, order, backend] of [
    ['idle', 7, 'workers'],
    ['loose', 3, 'inline'],
  ]) {
    const result = await engine.run(job({ threads: 1, method }));
    expect([valueOf(result, 'order'), result.provenance.backend]).toEqual([order, backend]);
  }
  await expect(engine.run(job({ threads: 1, method: 'idel' }))).rejects.toThrow(/did you mean idle/);
});
