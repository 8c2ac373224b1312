import { JobError } from '@spindrift/core';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { apart, engine, FILM, film, ITINERANT, job, RANDOM, run, SKYRMION, stored, written } from './support.js';

const CELLS = 'n_basis_cells 5 4 1\nboundary_conditions 1 1 0\n';
const spirit = (text) => ({ file: written(CELLS + text, '.cfg') });
const evaluated = (system) => run('evaluate', system, { initial: RANDOM });

test.each([
  [job('evaluate', film(4), { initial: stored(new Float64Array(9).fill(1)) }), /initial\.file.*3 vectors.*16 sites/],
  [job('evaluate', film(1, {}, []), { initial: { ...stored(Float64Array.of(1, 0, 0)), segment: 1 } }), /no segment 1/],
  [job('evaluate', film(4), { initial: [{ kind: 'skyrmoin', radius: 1 }] }), /initial\.0\.kind.*skyrmion/],
  [job('evaluate', film(4), { initial: { kind: 'skyrmion', raduis: 1 } }), /radius/],
  [job('evaluate', film(4), { initial: { kind: 'uniform', direction: [0, 0, 0] } }), /zero vector/],
  [job('evaluate', film(4), { pinned: [16] }), /pinned\.0.*no site 16/],
  [job('minimize', film(4), { field: '0 0 1 meV' }), /experiment\.field.*magnetic field/],
  [job('evaluate', film(4, {}, [{ ...FILM[0], shell: 9 }])), /shell.*no shell 9/],
  [job('evaluate', film(4, {}, [{ kind: 'dipolar' }])), /lattice\.constant/],
  [job('evaluate', film(4, {}, [{ kind: 'zero-field', D: '1 meV' }])), /cannot treat zero-field/],
  [job('evaluate', film(4, { moment: ['1 uB', '2 uB'] })), /moment.*2 values/],
  [job('evaluate', { ...film(4), itinerant: { ...ITINERANT, width: '0 eV' } }), /itinerant\.width/],
  [job('evaluate', { ...film(4), itinerant: ITINERANT }, {}, { modes: 1 }), /options\.modes.*itinerant/],
  [job('evaluate', film(2), {}, { modes: 9 }), /8 modes/],
  [job('minimize', film(20000)), /reduce/],
  [job('path', film(8), { final: { kind: 'uniform', direction: [1, 0, 1] } }), /experiment\.final.*same state/],
  [job('evaluate', { ...spirit(''), terms: FILM }), /system\.terms.*file/],
  [job('evaluate', spirit('n_interaction_quadruplets 1')), /line 3.*quadruplets/],
  [job('evaluate', spirit('n_defects 2')), /defects/],
  [job('evaluate', spirit('pin_na 1')), /pinning/],
  [job('evaluate', spirit('dd_radius 2')), /dd_radius.*cutoff/],
  [job('evaluate', spirit('ddi_method cutoff')), /ddi_method "cutoff"/],
  [job('evaluate', spirit('mu_S 2\nanisotropy_magnitud 1')), /line 4.*did you mean anisotropy_magnitude/],
  [job('evaluate', spirit('n_shells_exchange 2\njij 1')), /jij needs 2 numbers/],
  [job('evaluate', spirit('hamiltonian heisenberg_pairs\nn_interaction_pairs 2\ni j da Jij\n0 0 1 1')), /is 2.*1 rows/],
])('refuses %#', async (bad, message) => {
  const error = await engine.run(bad).catch((reason) => reason);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

test.each([
  [job('minimize', film(4)), /already stationary/],
  [job('evaluate', film(4), { initial: RANDOM }), /neighbouring spins/],
  [job('minimize', film(12), { initial: SKYRMION }, { maxEvaluations: 5 }), /maxEvaluations.*torque of \S+ meV/],
  [job('minimize', film(12), { initial: SKYRMION }, { maxIterations: 2 }), /maxIterations.*torque/],
  [job('minimize', film(12), { initial: SKYRMION }, { tolerance: '1e-20 meV' }), /rounding/],
  [job('evaluate', { ...film(3), itinerant: { ...ITINERANT, width: '1 eV' } }), /collapsed/],
])('warns %#', async (doubtful, message) => expect((await engine.run(doubtful)).warnings.join()).toMatch(message));

test("Spirit's shells, field, anisotropy and dipoles are the core's terms with the opposite signs", async () => {
  const file = spirit(`bravais_lattice hex2d # a remark\nlattice_constant 2,5\nmu_s 2.0D0\nllg_damping 0.3
    external_field_magnitude 3\nexternal_field_normal 0 3 4\nanisotropy_magnitude 0.5\nddi_method fft\nddi_n_periodic_images 1 2 3
    n_shells_exchange 2\njij 10 −1\nn_shells_dmi 1\ndij 2\ndm_chirality -2`);
  const height = Math.sqrt(0.75);
  const vectors = [
    [height, -0.5, 0],
    [height, 0.5, 0],
    [0, 0, 1],
  ];
  const terms = [
    FILM[0],
    { kind: 'exchange', J: '1 meV', shell: 2 },
    { kind: 'dzyaloshinskii-moriya', D: '2 meV', type: 'neel' },
    { kind: 'anisotropy', K: '0.5 meV' },
    { kind: 'dipolar', images: [1, 2] },
  ];
  const lattice = { vectors, size: [5, 4], periodic: true, constant: '2.5 angstrom', moment: '2 uB' };
  const own = await run('evaluate', { lattice, terms }, { initial: RANDOM, field: '0 1.8 2.4 T' });
  expect(apart((await evaluated(file)).torque, own.torque)).toBeLessThan(1e-12);
});

test('a table of pairs, inline or in a file, has its columns in any order', async () => {
  const table =
    'Dij Dijx Dijy Dijz db da dc j i Jij\n5 2 0 0 0 1 0 0 0 10\n5 0 -3 0 -1 0 0 0 0 10\n5 0 0 1 0 0 1 0 0 10\n';
  const own = await evaluated(film(0, { size: [5, 4] }, FILM.slice(0, 2)));
  for (const text of [`n_interaction_pairs 3\n${table}`, `interaction_pairs_file ${basename(written(table, '.txt'))}`])
    expect(apart((await evaluated(spirit(`hamiltonian heisenberg_pairs\n${text}`))).torque, own.torque)).toBeLessThan(
      1e-12,
    );
});
