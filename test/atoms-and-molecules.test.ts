import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEngine } from '@spindrift/scheduler';
import valenceBond from '@spindrift/valence-bond';
import vectorCoupling from '@spindrift/vector-coupling';
import { expect, onTestFinished, test } from 'vitest';

test('valence-bond and vector-coupling give a quartet atom the same Hartree-Fock energy', async () => {
  const directory = mkdtempSync(join(tmpdir(), 'spindrift-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const shells = (letter, exponents) => exponents.map((exponent) => `N ${letter}\n${exponent} 1\n`).join('');
  writeFileSync(join(directory, 'n.nw'), shells('S', [200, 30, 7, 0.9, 0.25]) + shells('P', [4, 0.9, 0.25]));
  const [engine, basis] = [
    createEngine({ plugins: [valenceBond, vectorCoupling], backend: 'inline' }),
    { file: 'n.nw' },
  ];
  const run = async (job) => (await engine.run(job, { directory })).variables;
  const radial = await run({
    solver: 'vector-coupling',
    task: 'scf',
    system: { element: 'N', configuration: '1s2 2s2 2p3', term: '4S' },
    options: { basis },
  });
  const system = {
    atoms: [{ element: 'N', position: '0 0 0 bohr' }],
    multiplicity: 4,
    basis,
    active: { electrons: 3 },
  };
  const { energy, scfEnergy } = await run({ solver: 'valence-bond', task: 'spin-coupled', system });
  for (const own of [energy, scfEnergy]) expect(own.values[0]).toBeCloseTo(radial.energy.values[0], 8);
});
