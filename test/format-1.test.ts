// Files that users have stored. The checkpoint of format 1 is opened in checkpoint.test.ts.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { readers, readJobFile } from '@spindrift/formats';
import magnetism from '@spindrift/magnetism';
import { createEngine } from '@spindrift/scheduler';
import { expect, test } from 'vitest';

const directory = fileURLToPath(new URL('fixtures/format-1/', import.meta.url));
const stored = JSON.parse(readFileSync(`${directory}result.json`, 'utf8'));
const engine = createEngine({ plugins: [magnetism], readers, backend: 'inline' });

test('a result of format 1 opens whole', async () => {
  expect(JSON.parse(JSON.stringify(await engine.read('result.json', { directory })))).toEqual(stored);
});

test('a job of format 1, and the job within its result, give the stored numbers', async () => {
  const { value } = await readJobFile(readFileSync(`${directory}job.yaml`), 'job.yaml');
  for (const job of [value, stored.provenance.job]) {
    const { variables } = await engine.run(job);
    for (const name of ['chiT', 'fit.J'])
      expect([...variables[name].values]).toEqual(stored.variables[name].values.map((own) => expect.closeTo(own, 4)));
  }
});
