import { JobError } from '@spindrift/core';
import { expect, test } from 'vitest';
import { BENT, cluster, engine, job, kuboToyabe, muonium, rate } from './support.js';

const gaussian = kuboToyabe(0.4);
const bent = cluster(BENT);
const table = (keys) => ({ static: { model: 'tabulated', time: '0 4 8 us', values: [1, 0.5, 0.3], ...keys } });
const many = (count) => ({ spins: [{ type: 'muon' }, { type: '1H', count }] });
const transverse = (crystal) => job(bent, { geometry: 'transverse', crystal });

test.each([
  [job(kuboToyabe(-1)), /system\.static\.delta: cannot be negative/],
  [job(kuboToyabe(1, 0, -1)), /system\.hopRate: cannot be negative/],
  [job(gaussian, { time: '-1 us' }), /experiment\.time: cannot be negative/],
  [job({}), /system\.static: is missing/],
  [job({ ...bent, ...gaussian }), /system\.static: .*not both/],
  [job({ ...gaussian, terms: [] }), /system\.terms: needs spins/],
  [job({ spins: [{ type: '1H' }] }), /system\.spins: .*one.*muon, but has 0/],
  [job({ components: [{ spins: [{ type: 'muon', count: 2 }] }] }), /components\.0\.spins: .*has 2/],
  [job(cluster([['1H', 0, 0, 0]])), /system\.terms\.0: .*same position/],
  [job(cluster(BENT, 0, [{ kind: 'quadrupole', site: 0, coupling: '1 MHz' }])), /terms\.1\.site: .*at least 1/],
  [job(many(24)), /system\.spins: .*2\^24/],
  [job(many(16), {}, { staticMethod: 'exact' }), /too large.*staticMethod: sampled/],
  [job(table({}), { field: '1 mT' }), /experiment\.field: must be zero/],
  [job(table({ time: '1 4 8 us' })), /static\.time: .*start at 0/],
  [job(table({ values: [1, 0.5] })), /static\.values: .*2 values for 3 times/],
  [job({ ...table({ values: [1.1, 1, 1] }), hopRate: rate(1) }), /static\.values: start at 1.1/],
  [job(gaussian, {}, { method: 'discrete' }), /options\.timeStep: is missing/],
  [job(gaussian, {}, { timeStep: '1 ns' }), /options\.timeStep: belongs to method: discrete/],
  [job(gaussian, {}, { method: 'discrete', timeStep: '0.3 us' }), /experiment\.time: 0.5 us is not a multiple/],
  [job(gaussian, {}, { method: 'discrete', timeStep: '1 fs' }), /options\.timeStep: gives/],
  [job({ ...gaussian, relaxation: { rate: rate(1) } }), /system\.relaxation/],
  [job({ components: [{ precession: { field: '1 G' } }] }, {}, {}, 'integral'), /components\.0\.precession/],
  [job(gaussian, { alpha: 0 }, {}, 'model-asymmetry'), /experiment\.alpha/],
  [job(bent, {}, { grid: { kind: 'gauss', size: 0 } }), /options\.grid\.size/],
  [job(bent, { crystal: { field: [0, 0, 0] } }), /crystal\.field: .*zero vector/],
  [job(bent, { crystal: { field: [0, 0, 1], polarization: [1, 0, 0] } }), /crystal\.polarization: needs geometry/],
  [transverse({ field: [0, 0, 1] }), /crystal\.polarization: is missing/],
  [transverse({ field: [0, 0, 1], polarization: [1, 0, 1] }), /perpendicular.*45.0 deg/],
])('refusal %#', async (wrong, message) => {
  const error = await engine.run(wrong).catch((reason) => reason);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

test.each([
  [job(gaussian, { geometry: 'transverse', field: '1 mT' }), /strong field/],
  [job(table({}), {}, {}, 'integral'), /beyond static\.time/],
  [
    job({ static: { model: 'f-mu-f', distance: '1.2 angstrom' } }, { crystal: { field: [0, 0, 1] } }),
    /f-mu-f is a powder/,
  ],
  [job(muonium('4000 4000 9000 MHz'), { field: '0.1 T', time: '1 us' }), /powder average has not converged/],
])('warning %#', async (doubtful, message) => {
  expect((await engine.run(doubtful)).warnings).toEqual([expect.stringMatching(message)]);
});

test('only the time 0, and widths of 0, give 1', async () => {
  for (const plain of [job(cluster(BENT, 1), { time: '0 us' }), job(kuboToyabe(0, 0, 500), { field: '1 T' })])
    for (const value of (await engine.run(plain)).variables.polarization.values) expect(value).toBeCloseTo(1, 8);
});
