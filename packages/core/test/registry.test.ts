import { expect, test } from 'vitest';
import {
  defineTerm,
  exactPropagator,
  JobError,
  readData,
  Registry,
  termKeys,
  variable,
  type Reader,
} from '../src/index.js';
import { expectClose, megahertzMatrix, spinMatrices, times } from './matrices.js';
import { probe, refusal, systemOf, validatorWith } from './support.js';

const bias = defineTerm({
  kind: 'bias',
  summary: 'b S_x',
  keys: (words) => ({ site: termKeys.site, b: words.scalar('energy') }),
  couplings: ({ site, b }, system) =>
    system.select(site).map((index) => ({ form: 'linear', sites: [index], vector: [b, 0, 0] })),
});

test("one plugin's kind of term serves every solver of its engine, and no other engine", () => {
  const system = { spins: [{ type: 'electron' }], terms: [{ kind: 'bias', b: '3 MHz' }] };
  const checker = validatorWith({ plugins: [probe, { ...probe, name: 'other', terms: [bias] }] });
  expectClose(megahertzMatrix(systemOf(system, checker)), times(3, spinMatrices(0.5)[0][0]));
  expect(refusal(() => systemOf(system, validatorWith()))).toContain('"bias" is not known');
});

test('propagators are found by name', () => {
  const own = { ...exactPropagator, name: 'own' };
  const registry = new Registry({ plugins: [probe], propagators: [own] });
  expect(['exact', 'own'].map((name) => registry.propagator(name))).toEqual([exactPropagator, own]);
  expect(refusal(() => registry.propagator('krilov'))).toContain('did you mean krylov?');
});

test('one part may come twice, but two cannot share a name', () => {
  expect(new Registry({ plugins: [probe, probe] }).solver('probe')).toBe(probe);
  expect(() => new Registry({ plugins: [probe, { ...probe }] })).toThrow('two solvers are named probe');
});

test('a provided part is made once, when it is first asked for', () => {
  const [registry, token] = [new Registry({ plugins: [] }), Symbol('part')];
  let made = 0;
  registry.provide(token, () => ({ number: ++made }));
  expect(made).toBe(0);
  expect([registry.get(token), registry.get(token)]).toEqual([{ number: 1 }, { number: 1 }]);
  expect(new Registry({ plugins: [] }).all(token)).toEqual([]);
});

test('a file goes to the reader that recognises it, else by its extension, else to the one for any file', async () => {
  const reader = (name: string, extensions: string[], more = {}): Reader => ({
    name,
    summary: '',
    extensions,
    read: ({ bytes }, { warn }) => {
      if (bytes.length === 0) throw new JobError([], 'is empty');
      warn('careful');
      return { variables: { x: variable({ dims: [], shape: [], unit: '1', values: Float64Array.from(bytes) }) } };
    },
    ...more,
  });
  const marked = reader('marked', ['dat'], { recognises: ({ bytes }: { bytes: Uint8Array }) => bytes[0] === 7 });
  const registry = new Registry({
    plugins: [{ ...probe, readers: [reader('plain', ['dat'])] }],
    readers: [reader('any', []), marked],
  });
  const read = (path: string, ...bytes: number[]) =>
    readData(registry.readers(), async () => Uint8Array.from(bytes), path);
  const results = await Promise.all([read('a.DAT', 7), read('a.dat', 1), read('a.dat/b', 7)]);
  expect(results.map(({ provenance }) => provenance.reader)).toEqual(['marked', 'plain', 'any']);
  expect(results[0]).toMatchObject({ format: 1, solver: null, task: 'read', warnings: ['a.DAT: careful'] });
  await expect(read('a.dat')).rejects.toThrow('a.dat: is empty');
  await expect(readData([], async () => new Uint8Array(), 'a')).rejects.toThrow('@spindrift/formats');
});
