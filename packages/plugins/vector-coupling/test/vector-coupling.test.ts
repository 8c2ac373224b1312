import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEngine } from '@spindrift/scheduler';
import solver from '@spindrift/vector-coupling';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';

const engine = createEngine({ plugins: [solver], backend: 'inline' });
const directory = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(directory, { recursive: true }));

const run = (task, system, options = {}) =>
  engine.run({ solver: 'vector-coupling', task, system, options }, { directory });
const values = async (...job) =>
  Object.fromEntries(Object.entries((await run(...job)).variables).map(([name, own]) => [name, [...own.values]]));
const close = (list, digits = 10) => list.map((value) => expect.closeTo(value, digits));
const rows = (flat) =>
  Array.from({ length: Math.sqrt(flat.length) }, (_, i) =>
    flat.slice(i * Math.sqrt(flat.length), (i + 1) * Math.sqrt(flat.length)),
  );
const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

const shell = (name, room) =>
  fc.integer({ min: 1, max: room - 1 }).map((count) => ({ text: name + count, states: choose(room, count) }));
const configurations = fc.oneof(
  fc.tuple(shell('2p', 6), shell('3p', 6)),
  fc.tuple(shell('3d', 10), shell('4s', 2)),
  fc.tuple(shell('3d', 10), shell('4p', 6)),
  fc.tuple(shell('4f', 14)),
);

test('the terms hold every determinant, and the flat gauge of any of them passes the check', () =>
  fc.assert(
    fc.asyncProperty(configurations, fc.nat(), async (shells, pick) => {
      const configuration = shells.map(({ text }) => text).join(' ');
      const { term, multiplicity, L, count } = (await run('terms', { configuration })).variables;
      const states = count.values.reduce(
        (sum, own, t) => sum + own * multiplicity.values[t] * (2 * L.values[t] + 1),
        0,
      );
      expect(states).toBe(shells.reduce((all, own) => all * own.states, 1));
      const system = { configuration, term: term.labels[pick % term.labels.length] };
      const { a, b } = await values('coefficients', system, { repeated: 'average' });
      const options = { repeated: 'average', tolerance: 1e-11 };
      expect((await values('check', { ...system, a: rows(a), b: rows(b) }, options)).valid).toEqual([1]);
    }),
    { numRuns: 8 },
  ));

test("the two ²D of d³ are Racah's", async () => {
  const [B, C] = [800, 3300];
  const integrals = { 'F2(3d,3d)': `${49 * B + 7 * C} cm-1`, 'F4(3d,3d)': `${12.6 * C} cm-1` };
  const { energy, root } = (await run('terms', { configuration: '3d3', integrals })).variables;
  const above = [...energy.values].filter((_, i) => root.labels[i] === '2D').map((own) => own - energy.values[0]);
  expect(above).toEqual(
    close(
      [-1, 1].map((sign) => 20 * B + 5 * C + sign * Math.sqrt(193 * B * B + 8 * B * C + 4 * C * C)),
      7,
    ),
  );
});

test('symmetric coefficients exist for f² and not for d², and go into the file for GAMESS', async () => {
  const { a, b, rowSum } = await values('coefficients', { configuration: '4f2', term: '3H' }, { gauge: 'symmetric' });
  for (const matrix of [a, b].map(rows))
    expect(matrix).toEqual(matrix.map((row, m) => row.map((_, n) => matrix[n][m])));
  expect((await values('check', { configuration: '4f2', term: '3H', a: rows(a), b: rows(b) })).rowSum).toEqual(
    close(rowSum),
  );
  const { attachments } = await run('coefficients', { configuration: '2p2', term: '3P' });
  expect(attachments['.txt']()).toMatch(/2p x +3\/4 +3\/4 +3\/4/);
  expect(attachments['.gamess']()).toMatch(/ALPHA\(6\)=0.16666666666.*BETA\(1\)=-0.16666666666/s);
  expect((await run('coefficients', { configuration: '3d2', term: '3F' })).attachments['.gamess']).toThrow(
    /no symmetric/,
  );
});

// Froese Fischer (1977); Tatewaki and Koga (1996) for gadolinium.
test.each([
  ['H', '3p', undefined, -1 / 18],
  ['H', '1s2', undefined, -0.48793],
  ['He', '1s 2s', '3S', -2.174251],
  ['He', '1s 2s', '1S', -2.169854],
  ['C', '1s2 2s2 2p2', '1D', -37.631331],
  ['Cr', '[Ar] 3d5 4s1', '7S', -1043.356376],
  ['Gd', '[Xe] 4f7 5d1 6s2', '9D', -10820.66121],
])('%s %s %s reaches the Hartree-Fock limit', async (element, configuration, term, expected) => {
  const { energy, virial } = await values('scf', { element, configuration, term });
  expect(Math.abs(energy[0] - expected)).toBeLessThan(1e-5);
  expect(virial[0]).toBeCloseTo(2, 5);
});

test('the three forms of a basis set give one energy, that of STO-3G beryllium', async () => {
  const core = [
    [30.167871, 0.15432897],
    [5.4951153, 0.53532814],
    [1.4871927, 0.44463454],
  ];
  const valence = [
    [1.3148331, -0.09996723, 0.15591627],
    [0.3055389, 0.39951283, 0.60768372],
    [0.0993707, 0.70011547, 0.39195739],
  ];
  const [s, sp] = [core, valence].map((own) =>
    own.map((row) => row.map((x) => x.toExponential().replace('e', 'D')).join(' ')).join('\r\n'),
  );
  const json = (own, ls) => ({
    angular_momentum: ls,
    exponents: own.map(([x]) => `${x}`),
    coefficients: ls.map((_, k) => own.map((row) => row[k + 1])),
  });
  const files = {
    'a.nw': `# two elements\nBASIS "ao basis" PRINT\nH S\n1 1\nBe S\n${s}\nBe SP\n${sp}\nEND`,
    'a.gbs': `! two elements\nH 0\nS 1 1.00\n1 1\n****\nBe 0\nS 3 1.00\n${s}\nSP 3 1.00\n${sp}\n****`,
    'a.json': JSON.stringify({ elements: { 4: { electron_shells: [json(core, [0]), json(valence, [0, 1])] } } }),
  };
  for (const [file, text] of Object.entries(files)) {
    writeFileSync(join(directory, file), text);
    const scf = (element, configuration) => values('scf', { element, configuration }, { basis: { file } });
    expect((await scf('Be', '1s2 2s2')).energy[0], file).toBeCloseTo(-14.35188, 5);
    await expect(scf('B', '1s2')).rejects.toThrow(/no basis for the element B/);
    await expect(scf('Be', '1s2 3s2')).rejects.toThrow(/2 s functions.*3s/);
  }
});

test.each([
  ['terms', { configuration: '2d3' }, {}, /2d3 is impossible/],
  ['terms', { configuration: '3p7' }, {}, /overfull/],
  ['terms', { configuration: '[Ne] 2p1' }, {}, /2p twice/],
  ['terms', { configuration: '3d2', integrals: { 'F3(3d,3d)': '1 eV' } }, {}, /no integral/],
  ['coefficients', { configuration: '2p2', term: '3D' }, {}, /3P, 1D, 1S/],
  ['coefficients', { configuration: '3d2', term: '3F' }, { gauge: 'plakhutin' }, /one open p shell/],
  ['coefficients', { configuration: '3d2', term: '3F' }, { gauge: 'symmetric' }, /no symmetric/],
  // c²(f2, f2) ∝ 3m² − l(l + 1) = 0
  ['coefficients', { configuration: '4f1 5d1', term: '3H' }, {}, /has no a and b/],
  ['check', { configuration: '2p2', term: '3P', a: [[1]], b: [[1]] }, {}, /system.a.*3 rows/],
  [
    'scf',
    { element: 'C', configuration: '2p2', term: '3P', a: rows(Array(9).fill(1)), b: rows(Array(9).fill(1)) },
    {},
    /not valid/,
  ],
  ['scf', { element: 'C', states: [{ configuration: '1s2' }, { configuration: '2s2' }] }, {}, /same shells/],
])('%s refuses %j', (task, system, options, message) => expect(run(task, system, options)).rejects.toThrow(message));
