import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { close, everyEnergy, exchange, ring, run, values } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(files: Record<string, string>, more = {}) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return { units: 'natural', file: Object.keys(files)[0], ...more };
}
const lowest = (system, experiment = {}) => run('lowest', system, experiment, {}, folder);
const three = (terms) => ({ units: 'natural', lattice: { shape: 'chain', size: [3] }, terms });
const table = (...rows) => `=\nN ${rows.length}\n=\n=\n=\n${rows.join('\n')}\n`;

const XDIAG = `Interactions = [['J', 'SdotS', 0, 1], ['J', 'HB', 1, 2], [0.5, 'Exchange', 2, 0], [0.5, 'Exchange', 0, 2], [1, 'SzSz', 0, 2], ['K', 'ScalarChirality', 0, 1, 2]]
Symmetries = [[0, 1, 2], [1, 2, 0], [2, 0, 1]]
[K.Ea]
characters = [[1, 0], [-0.5000000001, -0.8660254], [-0.5, 0.8660254]]
`;

test('an XDiag irrep is the momentum of its characters', async () => {
  const system = saved({ 'a.toml': XDIAG }, { couplings: { J: 1, K: 0.3 } });
  const written = ring(3, [exchange(1), { kind: 'chirality', between: [0, 1, 2], J: 0.3 }]);
  const { energy } = await values('lowest', written, { sectors: [{ m: 0.5, momentum: [1] }] });
  expect([...(await lowest(system, { sectors: [{ m: 0.5, irrep: 'K.Ea' }] })).variables.energy.values]).toEqual(
    close(energy),
  );
});

test('in a SpinED matrix the first site is the highest bit, and a set bit is up', async () => {
  const text =
    'basis: {number_spins: 2, hamming_weight: 1}\nhamiltonian: {terms: [{matrix: [[0,0,0,0],[0,0,0,0],[0,0,−2,0],[0,0,0,5]], sites: [[1, 0]]}]}';
  const system = saved({ 'a.yaml': text }, { terms: [{ kind: 'field', site: 1, h: [0, 0, 0.5] }] });
  expect([...(await lowest(system, { count: 2 })).variables.energy.values]).toEqual(close([-1.75, -0.25]));
});

const HPHI = {
  'namelist.def': 'ModPara m.def\nTrans t.def\nInterAll i.def\nising z.def\nHund h.def\nOneBodyG absent.def\n',
  'm.def': '--\nNsite 3\n',
  't.def': table('0 0 0 1 0 0.25', '0 1 0 0 0 -0.25'),
  'i.def': table('0 0 0 1 1 1 1 0 5D-1 0', '1 0 1 1 0 1 0 0 0.5 0', '2 0 2 1 2 1 2 0 1 0'),
  'z.def': table('0 1 1'),
  'h.def': table('1 2 0.2'),
};

test('the terms of HPhi are those of a job', async () => {
  const terms = [
    exchange(1, { between: [0, 1] }),
    exchange([0, 0, -0.4], { between: [1, 2] }),
    { kind: 'field', site: 0, h: [0, 0.5, 0] },
    { kind: 'field', site: 2, h: [0, 0, 1] },
  ];
  const expected = (await everyEnergy(three(terms))).map((energy) => energy + 0.5 - 0.1);
  expect(await everyEnergy(saved(HPHI), folder)).toEqual(close(expected));
});

test.each([
  [{ 'b.toml': XDIAG }, { couplings: { J: 1 } }, /couplings: K is missing/],
  [{ 'b.toml': XDIAG }, { couplings: { J: 1, K: 0, L: 1 } }, /no such coupling/],
  [{ 'c.toml': "Interactions = [[1, 'Hop', 0, 1]]" }, {}, /"Hop" is not known/],
  [{ 'd.toml': 'Interactions = [[1, ' }, {}, /d.toml:1/],
  [{ ...HPHI, 't.def': table('0 0 0 1 1 0') }, {}, /not Hermitian: the Trans/],
  [{ ...HPHI, 'z.def': table('0 1 1', '1 2 1').slice(0, -6) }, {}, /promises 2 rows, but has 1/],
  [{ ...HPHI, 'namelist.def': 'ModPara m.def\nCalcMod c.def', 'c.def': 'CalcModel 0' }, {}, /CalcModel 0/],
  [{ ...HPHI, 'namelist.def': 'ModPara m.def\nLocSpin l.def', 'l.def': table('0 2') }, {}, /2s = 2/],
])('refuses a bad file %#', (files, more, message) => expect(lowest(saved(files, more))).rejects.toThrow(message));
