import { expect, test } from 'vitest';
import { readMopac } from '../dist/files/mopac.js';
import { atomsOf, close, engine, file, FOUR, HSIBR, HSIBR_AT, run } from './support.js';

const PEROXIDE = `* a comment
AM1 +
CHARGE=1 PRECISE
title

O(first one) 0 0 0
O 1.45 +1 0 0 0 0 1 0 0
XX 1 1 90 1 0 0 1 2 0
H 0.97 1 100 1 30 1 1 2 3
H 0.97 1 102 1 115 1 2 1 4

PM3
`;

test('a MOPAC input gives the geometry that MOPAC 22 makes of it', () => {
  const { keywords, atoms } = readMopac(PEROXIDE, 'x.mop');
  expect(keywords).toEqual(['AM1', 'CHARGE=1', 'PRECISE']);
  expect(atoms.flatMap(({ position }) => position)).toEqual(
    close([0, 0, 0, 1.45, 0, 0, -0.168438732, 0.827282476, -0.47763176, 1.65167434, 0.082693645, 0.94519269], 7),
  );
  const archive = ' HEAT\n FINAL GEOMETRY OBTAINED\n PM3 &\n 1SCF\n title\n H 1.0 +1 2.0 +1 3.0 +1 -0.25\n';
  expect(readMopac(archive, 'x.arc')).toEqual({
    keywords: ['PM3', '1SCF'],
    atoms: [{ element: 'H', position: [1, 2, 3] }],
  });
});

test("its keywords fill in what the job leaves out, and the job's keys win", async () => {
  const geometry = file('x.mop', PEROXIDE);
  const ion = await run('states', { geometry, active: { electrons: 1, orbitals: 1 } });
  expect([ion.multiplicity, ion.warnings]).toEqual([[2], expect.stringMatching(/ignored: PRECISE$/)]);
  const neutral = await run('states', {
    geometry,
    charge: 0,
    hamiltonian: 'rm1',
    active: { electrons: 2, orbitals: 1 },
  });
  expect([neutral.heatOfFormation, neutral.warnings]).toEqual([
    close([-22.27614], 3),
    expect.stringMatching(/AM1 CHARGE=1 PRECISE$/),
  ]);
});

test('refitted parameters act on the free atom too, so its heat stays', async () => {
  const parameters = file('x.par', 'upp br -70,5\r\nGPP  Br 1.2D1\r\nEND\r\nnot read');
  const system = { atoms: atomsOf('Br', [0, 0, 0]), hamiltonian: 'am1', active: { electrons: 5, orbitals: 3 } };
  const [own, refit] = await Promise.all(
    [system, { ...system, parameters }].map((one) => run('states', one, { states: 'all' })),
  );
  expect(refit.heatOfFormation).toEqual(close([26.74, 26.74, 26.74]));
  // In a spherical atom, gpp's Coulomb and exchange terms cancel in the energy of p.
  expect(refit.orbitalEnergy[3] - own.orbitalEnergy[3]).toBeCloseTo(74.930052 - 70.5, 6);
});

const BROMINE = { atoms: atomsOf('Br', [0, 0, 0]), hamiltonian: 'am1', active: { electrons: 5, orbitals: 3 } };
const withActive = (electrons, orbitals) => ({ ...HSIBR, active: { electrons, orbitals } });

test.each([
  [{ ...HSIBR, hamiltonian: 'rm1' }, FOUR, /no parameters for the element Si/],
  [{ ...HSIBR, hamiltonian: undefined }, FOUR, /hamiltonian: is missing/],
  [withActive(5, 5), FOUR, /odd number of core electrons/],
  [withActive(6, 13), FOUR, /at most 12/],
  [withActive(2, 2), FOUR, /has 1 triplet/],
  [HSIBR, { ...FOUR, target: 'T3' }, /outside the model space/],
  [HSIBR, { ...FOUR, target: 8 }, /are 0 to 7/],
  [{ ...HSIBR, atoms: atomsOf('H H', [0, 0, 0, 0, 0, 0.2]) }, FOUR, /too close/],
  [{ ...HSIBR, spinOrbit: { Br1: '1 cm-1' } }, FOUR, /no element or atom/],
  [{ ...HSIBR, spinOrbit: { Br: 1 } }, FOUR, /spinOrbit.Br/],
  [{ ...HSIBR, parameters: file('d.par', '\nUDD Si 1') }, FOUR, /d.par:2: unknown parameter "UDD"/],
  [
    { ...HSIBR, atoms: undefined, geometry: file('d.mop', '\n\n\nH 1 1 0 0 0 0 2 0 0') },
    FOUR,
    /d.mop:4: its reference/,
  ],
  [{ ...BROMINE, active: { electrons: 3, orbitals: 2 } }, {}, /degenerate orbitals; 5 electrons in 3 orbitals/],
  [BROMINE, { states: { doublet: 1 } }, /degenerate multiplets; 3 would/],
])('refusal %#', async (system, experiment, message) => {
  await expect(run('gradient', system, { target: 0, ...experiment })).rejects.toMatchObject({
    name: 'JobError',
    message: expect.stringMatching(message),
  });
});

test('floating occupations do not hide a split level by opening a gap in it', async () => {
  const benzene = (digits) => ({
    atoms: [0, 1, 2, 3, 4, 5].flatMap((k) =>
      atomsOf(
        'C H',
        [1.395, 2.495].flatMap((r) =>
          [Math.cos, Math.sin, () => 0].map((of) => (r * of((k * Math.PI) / 3)).toFixed(digits)),
        ),
      ),
    ),
    hamiltonian: 'am1',
    active: { electrons: 2, orbitals: 2 },
  });
  await expect(run('states', benzene(6))).rejects.toThrow(/degenerate orbitals; 4 electrons in 4 orbitals/);
  expect((await run('states', benzene(3))).warnings).toMatch(/nearly degenerate orbitals/);
});

test('an unconverged SCF is an error, and a term without fine structure is refused', async () => {
  await expect(run('states', HSIBR, FOUR, { maxIterations: 3 })).rejects.toThrow(/SCF did not converge/);
  const levels = [1.5, 0.5].map((J) => ({ J, energy: '0 cm-1' }));
  const job = { solver: 'spin-orbit-ci', task: 'atomic-parameter', experiment: { term: '4S', levels } };
  await expect(engine.run(job)).rejects.toThrow(/L = 0/);
});

test('doubtful input earns a warning', async () => {
  const phosphorus = { atoms: atomsOf('P Cl H', HSIBR_AT), hamiltonian: 'am1', active: { electrons: 1, orbitals: 1 } };
  expect((await run('states', { ...phosphorus, spinOrbit: 'atomic' })).warnings).toMatch(
    /no atomic value for P[^]*588 cm-1 for Cl/,
  );
  const quartet = await run('gradient', { ...BROMINE, spinOrbit: 'atomic' }, { states: 'all', target: [0, 4] });
  expect(quartet.warnings).toMatch(/^[^\n]*mixed 0 is degenerate with mixed 2[^\n]*$/);
  const bent = { ...withActive(2, 2), atoms: atomsOf('Si Br H', [0, 0, 0, 2.05, 0, 0, -1.35, 0.03, 0]) };
  const angle = { atoms: ['Br2', 'Si1', 'H3'], values: ['90 deg', '179 deg'] };
  expect((await run('scan', { ...bent, active: { electrons: 4, orbitals: 3 } }, { angle })).warnings).toMatch(
    /point 1: .*nearly degenerate orbitals/,
  );
  const frames = file('two.xyz', '2\n\nH 0 0 0\nF 0 0 0.9\n2\n\nH 0 0 0\nF 0.9 0 0\n');
  const turned = await run(
    'scan',
    { geometry: frames, hamiltonian: 'am1', active: { electrons: 4, orbitals: 3 } },
    { states: { singlet: 1 } },
  );
  expect(turned.warnings).toMatch(/point 1: .*change character/);
});
