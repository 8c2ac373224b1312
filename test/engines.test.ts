import { defineTerm } from '@spindrift/core';
import sle from '@spindrift/sle';
import { createEngine } from 'spindrift';
import { expect, test } from 'vitest';
import toy from './fixtures/toy/index.js';

const line = { solver: 'toy', task: 'line', ...toy.tasks.line.example };
const spectrum = { solver: 'sle', task: 'cw-spectrum', ...sle.tasks['cw-spectrum'].example };

test('an engine holds exactly the plugins that it is given', async () => {
  await expect(createEngine({ plugins: [toy] }).check(spectrum)).rejects.toThrow('@spindrift/sle. Installed: toy');
  await expect(createEngine({ plugins: [] }).check(spectrum)).rejects.toThrow('Installed: none');
  await expect(createEngine().check(line)).rejects.toThrow('"toy" is not installed');
});

test('two engines share neither terms, nor solvers of one name, nor threads', async () => {
  const nothing = defineTerm({ kind: 'nothing', summary: '0', keys: () => ({}), couplings: () => [] });
  const first = createEngine({ plugins: [sle, toy], terms: [nothing], backend: 'workers' });
  const second = createEngine({ plugins: [sle, { ...toy, version: '2.0.0' }], backend: 'workers' });
  const job = { ...spectrum, system: { ...spectrum.system, terms: [{ kind: 'nothing' }] } };
  await first.check(job);
  await expect(second.check(job)).rejects.toThrow('"nothing" is not known');

  const running = second.run({ ...line, options: { units: 4, seconds: 0.1 } });
  expect((await first.run(line)).provenance.versions.toy).toBe('1.2.3');
  await first.dispose();
  expect((await running).provenance.versions.toy).toBe('2.0.0');
  await second.dispose();
});

test('a plugin for another contract is refused by name', () => {
  expect(() => createEngine({ plugins: [sle, { ...toy, contract: 2 }] })).toThrow('toy is built against contract 2');
});

test('a backend that loses an output fails the run, and is disposed with its engine', async () => {
  let disposals = 0;
  const execute = async () => ({ outputs: [], seconds: 0 });
  const engine = createEngine({
    plugins: [toy],
    backend: { name: 'lossy', concurrency: 1, execute, dispose: async () => disposals++ },
  });
  await expect(engine.run(line)).rejects.toThrow('the backend lossy must give one output for each input');
  await engine.dispose();
  expect(disposals).toBe(1);
});
