import { expect, test } from 'vitest';
import { atomsOf, close, file, H4, hydrogens, run } from './support.js';

const LIH = { atoms: atomsOf('Li 0 0 0; H 0.5 0.9 1.2'), basis: 'cc-pvdz', active: { electrons: 2 } };
const H2 = hydrogens('H 0 0 0; H 0 0 0.8');
const withActive = (system, keys) => ({ ...system, active: { ...system.active, ...keys } });

test('the Molden file, the FCIDUMP and the result itself give the wavefunction back', async () => {
  const frozen = { core: 'frozen', starts: 1 };
  const { result, energy, orbitalOverlap } = await run('spin-coupled', LIH, {}, frozen);
  const [molden, fcidump] = ['.molden', '.fcidump'].map((ending) => file(`x${ending}`, result.attachments[ending]()));
  for (const guess of [
    { file: molden },
    { file: molden, orbitals: [2, 3] },
    { file: file('x.json', JSON.stringify(result)) },
  ]) {
    const again = await run(
      'spin-coupled',
      withActive(LIH, { guess }),
      {},
      { ...frozen, maxIterations: 0, tolerance: 1e-6 },
    );
    expect([again.energy, again.warnings]).toEqual([expect.closeTo(energy, 9), '']);
  }
  const listed = await run('spin-coupled', { fcidump, active: { electrons: 2 } });
  expect([listed.energy, ...listed.orbitalOverlap]).toEqual(close([energy, ...orbitalOverlap], 6));
  const smaller = { ...LIH, basis: 'sto-3g' };
  const projected = await run('spin-coupled', withActive(smaller, { guess: { file: molden } }));
  expect(projected.energy).toBeCloseTo((await run('spin-coupled', smaller)).energy, 8);
});

test('an FCIDUMP with its quirks gives the Hubbard dimer', async () => {
  const text =
    '&fci norb=2,nelec=2,\r\n ORBSYM=9,-3, PNTGRP=C1, UHF=.FALSE.\r\n/\r\n4.0D0 1 1 1 1\r\n4 1 1 1 1\r\n4,0 2 2 2 2\r\n−1 1 2 0 0\r\n7 1 0 0 0\r\n0.5 0 0 0 0';
  const { energy, scfEnergy } = await run('spin-coupled', { fcidump: file('dimer', text), active: { electrons: 2 } });
  expect([energy, scfEnergy]).toEqual(close([2.5 - Math.sqrt(8), 0.5]));
});

test('a basis file may say that it is Cartesian, and dependent functions are dropped', async () => {
  const shells = 'H S\n1.2 1\nH S\n0.2 1\nH D\n1 1\n';
  const of = (text) => run('spin-coupled', { ...H2, basis: { file: file('b.nw', text) } });
  const [plain, cartesian, twice] = [
    await of(shells),
    await of(`BASIS "ao basis" CARTESIAN\n${shells}END`),
    await of(`${shells}H S\n0.2 1\n`),
  ];
  expect([plain, cartesian].map(({ basisFunction }) => basisFunction.length)).toEqual([14, 16]);
  expect(twice.energy).toBeCloseTo(plain.energy, 9);
  expect(twice.warnings).toMatch(/linearly dependent/);
});

test('a search that is cut short, and a core that undoes the localisation, earn warnings', async () => {
  expect((await run('spin-coupled', H4, {}, { maxIterations: 2 })).warnings).toMatch(/last gradient is \d/);
  const system = { ...withActive(LIH, { guess: ['Li1 2s', 'H2 1s'] }), basis: 'sto-3g' };
  expect((await run('vbscf', system, {}, { localize: 'atoms', maxIterations: 3 })).warnings).toMatch(/corePairs/);
});

const dump = (text) => ({ fcidump: file(`${text.length}.fcidump`, text), active: { electrons: 2 } });

test.each([
  [/system.multiplicity.*parity/, 'spin-coupled', { ...H2, multiplicity: 2 }],
  [/active.electrons.*odd number of core/, 'spin-coupled', withActive(LIH, { electrons: 3 })],
  [/active.guess.*1 entries/, 'spin-coupled', withActive(H2, { guess: ['H1 1s'] })],
  [/guess.*unknown atom "H3"/, 'spin-coupled', withActive(H2, { guess: ['H1 1s', 'H3 1s'] })],
  [/guess.*no STO-3G function/, 'spin-coupled', withActive(H2, { guess: ['H1 1s', 'H2 2s'] })],
  [/guess.*linearly dependent/, 'spin-coupled', withActive(H2, { guess: ['H1 1s', 'H1 1s'] })],
  [/active.orbitals.*only vbscf/, 'casvb', withActive(H2, { orbitals: 3 })],
  [/system.basis.*element Na/, 'spin-coupled', { ...LIH, atoms: atomsOf('Na 0 0 0; H 0 0 2') }],
  [/system.atoms.*coincident/, 'spin-coupled', hydrogens('H 0 0 0; H 0 0 0')],
  [/structures.*linearly dependent/, 'vbscf', H4, { structures: ['1-2 3-4', '1-4 2-3', '1-3 2-4'] }],
  [/structures.*2 electrons, but 4/, 'vbscf', H4, { structures: ['1-2'] }],
  [/structures.*ionic/, 'spin-coupled', H2, { structures: ['1:'] }],
  [
    /at most 14.*GB of memory/,
    'spin-coupled',
    { ...LIH, atoms: atomsOf('O 0 0 0; O 0 0 1.2'), active: { electrons: 16 } },
  ],
  [/at most 16.*GB of memory/, 'spin-basis', { active: { electrons: 18 } }],
  [/orthogonal.*counted from 1/, 'spin-coupled', H4, {}, { orthogonal: [[0, 2]] }],
  [/fcidump.*unrestricted/, 'spin-coupled', dump('&FCI NORB=2,NELEC=2,UHF=.TRUE. &END\n1 1 1 0 0')],
  [/fcidump:3: expected/, 'spin-coupled', dump('&FCI NORB=2,NELEC=2 /\n1 1 1 0 0\n1 1 3 1 1')],
  [/bond.*is missing/, 'scan', H2],
])('refuses %s', (message, ...job) => expect(run(...job)).rejects.toThrow(message));
