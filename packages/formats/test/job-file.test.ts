import { commentedJob, readJobFile, rewriteJob } from '../src/index.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const read = (text) => readJobFile(Buffer.from(text), 'job');
const valueOf = async (text) => (await read(text)).value;

const YAML = `# A nitroxide
system:
  spins:
    - {name: e, g: [2.008, 2.006, 2.003]}   # from X band
  time:    "3 ns"
  width: '1 G'

  field: 340 mT # the centre
`;

describe('reading', () => {
  test('finds keys, entries and the nearest place above a missing key', async () => {
    const { locate } = await read(YAML);
    expect(await locate(['system', 'time'])).toBe('job:5:3');
    expect(await locate(['system', 'spins', 0, 'g', 1])).toBe('job:4:28');
    expect(await locate(['system', 'absent', 'deeper'])).toBe('job:2:1');
  });

  test('finds keys in JSON that is indented with tabs', async () => {
    const { locate } = await read(JSON.stringify({ a: 1, b: { c: 2 } }, null, '\t'));
    expect(await locate(['b', 'c'])).toBe('job:4:3');
  });

  test('takes anchors, merged keys, exponents and no-break spaces, and leaves words and dates as text', async () => {
    expect(await valueOf('a: &x {g: 1e-3}\nb: {<<: *x, h: no}\nc:\n\u00a0\u00a0d: 2024-01-02')).toEqual({
      a: { g: 0.001 },
      b: { g: 0.001, h: 'no' },
      c: { d: '2024-01-02' },
    });
  });

  test('refuses a name in another code page, but not a comment', async () => {
    const cyrillic = '\xf1\xef\xe8\xed';
    const legacy = (text) => readJobFile(Buffer.from(text, 'latin1'), 'job');
    expect((await legacy(`a: solu\xe7\xe3o # ${cyrillic}`)).value).toEqual({ a: 'solução' });
    await expect(legacy(`a: 1\nname: ${cyrillic}`)).rejects.toThrow(/^job:2:7: .*save the file as UTF-8/);
  });

  const laughs = Array.from({ length: 12 }, (_, i) => `k${i + 1}: &k${i + 1} [${Array(9).fill(`*k${i}`)}]`);
  test.each([
    ['a:\n\tb: 1', /^job:2:1: .*tabs/],
    ['a: 1\nb: 2\na: 3', /^job:3:1: the key "a" is given twice/],
    ['{"a": 1,\n "b": {"a": 2}, "a": 3}', /^job:2:17: the key "a" is given twice/],
    ['a: [1, 2\nb: 3', /^job:2:1: /],
    ['a: 1\n---\nb: 2', /^job:2:1: .*one job/],
    ['a: !!js/function "f"', /^job:1:4: .*no tags/],
    ['path: *.g', /^job:1:7: .*quotes/],
    ['a: &x [*x]', /^job:1:8: .*its own anchor/],
    ['```yaml\na: 1\n```', /^job:1:1: a line cannot start with ```/],
    ['// mine\n{"a": 1}', /^job:1:1: .*comment with #/],
    ['[1]: 2', /^job:1:1: a key must be a word/],
    [`k0: &k0 1\n${laughs.join('\n')}`, /^job: .*alias/],
    [`a: ${'['.repeat(200_000)}`, /^job:1:\d+: is nested more than 32/],
    [`${'- '.repeat(200_000)}a`, /^job:1:\d+: is nested more than 32/],
    [`${'{"a":'.repeat(300_000)}1${'}'.repeat(300_000)}`, /^job:1:161: is nested more than 32/],
    [`a: [${'1, '.repeat(400_000)}]`, /^job: is over the limit of 1 MB for YAML/],
    [`{"a": [${'1, '.repeat(400_000)}`, /^job: is not valid JSON/],
  ])('refuses bad text %#', async (text, message) => {
    await expect(read(text)).rejects.toMatchObject({ name: 'JobError', message: expect.stringMatching(message) });
  });

  test('a cut or garbled job gives a value or a refusal that names the file', async () => {
    const junk = fc.string({ unit: fc.constantFrom(...'{}[]:,-?&*!|>\'"%@#<\n\t a1\\') });
    const texts = fc.constantFrom(YAML, JSON.stringify(await valueOf(YAML)));
    await fc.assert(
      fc.asyncProperty(texts, fc.nat(150), fc.nat(150), junk, async (text, from, to, middle) => {
        const outcome = await read(text.slice(0, from) + middle + text.slice(to)).catch((error) => error);
        if (outcome instanceof Error) expect(`${outcome.name} ${outcome.message}`).toMatch(/^JobError job:/);
        else expect(await outcome.locate(['system', 'spins', 0])).toMatch(/^job:\d+:\d+$/);
      }),
      { numRuns: 1000 },
    );
  });
});

describe('rewriting', () => {
  test('changes only the characters of the values', async () => {
    const job = await valueOf(YAML);
    Object.assign(job.system, { time: '2.5 ns', width: '1.25 G', field: '341.5 mT' });
    job.system.spins[0].g[1] = 2.00612;
    expect(await rewriteJob(YAML, job)).toBe(
      YAML.replace('3 ns', '2.5 ns').replace('1 G', '1.25 G').replace('340', '341.5').replace('2.006', '2.00612'),
    );
  });

  test('keeps the comments when keys are added or change their shape', async () => {
    const job = await valueOf(YAML);
    job.system.field = ['1 mT', '2 G'];
    job.options = { tolerance: 1e-4 };
    const text = await rewriteJob(YAML, job);
    expect(await valueOf(text)).toEqual(job);
    expect(text.match(/#.*/g)).toEqual(YAML.match(/#.*/g));
  });

  test.each(['a', 'b', 'c'])('a shared value changes only where it should: %s', async (key) => {
    const text = 'a: &x {g: 1} # first\nb: *x # second\nc: {<<: *x, h: 2}\n';
    const job = { a: { g: 1 }, b: { g: 1 }, c: { g: 1, h: 2 } };
    job[key].g = 5;
    const rewritten = await rewriteJob(text, job);
    expect(await valueOf(rewritten)).toEqual(job);
    expect(rewritten).toMatch(/# first[^]*# second/);
  });

  test('any job reads back as it was given', async () => {
    const leaf = fc.oneof(fc.string(), fc.integer(), fc.double({ min: 1e-9, max: 1e9, noNaN: true }), fc.boolean());
    const keys = fc.constantFrom('spins', 'time', 'width', 'field', '4,0');
    const values = fc.oneof(leaf, fc.array(leaf), fc.dictionary(keys, leaf));
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(YAML, ''), fc.dictionary(keys, values), async (text, system) => {
        const job = { system: { ...(await valueOf(YAML)).system, ...system } };
        expect(await valueOf(await rewriteJob(text, job))).toEqual(job);
      }),
      { numRuns: 300 },
    );
  });

  test('a template describes each key, and offers the others as comments', async () => {
    const properties = { a: { description: 'First' }, b: { description: 'Second', default: '1 mT' } };
    const text = await commentedJob({ system: { a: [{ x: 1 }] } }, { properties: { system: { properties } } });
    expect(text).toBe('system:\n  a:  # First\n    - {x: 1}\n  # b: 1 mT  # Second\n');
  });
});
