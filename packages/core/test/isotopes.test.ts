import { expect, test } from 'vitest';
import { constants, isotope } from '../src/index.js';
import { ELEMENTS } from '../src/spins/isotope-table.js';
import { isotopesOf } from '../src/spins/isotopes.js';

// Spin, γ in 1e7 rad/(s T) and abundance in percent, as IUPAC lists them for NMR (Harris et al. 2001).
// prettier-ignore
test.each([
  ['1H', 0.5, 26.7522, 99.9885], ['2H', 1, 4.10663, 0.0115], ['7Li', 1.5, 10.3977, 92.41], ['13C', 0.5, 6.72828, 1.07],
  ['14N', 1, 1.93378, 99.632], ['15N', 0.5, -2.71262, 0.368], ['17O', 2.5, -3.62808, 0.038], ['19F', 0.5, 25.1815, 100],
  ['23Na', 1.5, 7.08085, 100], ['27Al', 2.5, 6.97627, 100], ['29Si', 0.5, -5.319, 4.6832], ['31P', 0.5, 10.8394, 100],
  ['51V', 3.5, 7.04551, 99.75], ['55Mn', 2.5, 6.64525, 100], ['57Fe', 0.5, 0.868062, 2.119], ['59Co', 3.5, 6.332, 100],
  ['63Cu', 1.5, 7.11179, 69.17], ['65Cu', 1.5, 7.60435, 30.83], ['103Rh', 0.5, -0.8468, 100], ['119Sn', 0.5, -10.0317, 8.59],
  ['129Xe', 0.5, -7.4521, 26.44], ['133Cs', 3.5, 3.53325, 100], ['195Pt', 0.5, 5.8385, 33.832], ['209Bi', 4.5, 4.375, 100],
])('%s', (name, spin, gamma, percent) => {
  const found = isotope(name)!;
  expect(found.spin).toBe(spin);
  expect(Math.abs((found.g * constants.nuclearMagneton) / constants.hbar / (gamma * 1e7) - 1)).toBeLessThan(5e-3);
  expect(Math.abs((100 * found.abundance) / percent - 1)).toBeLessThan(5e-3);
});

test('an isotope brings its mass in u and its quadrupole moment in m²', () => {
  expect(isotope('14N')).toMatchObject({ element: 'N', protons: 7, nucleons: 14, mass: expect.closeTo(14.003074, 6) });
  expect(isotope('14N')!.quadrupoleMoment! / 1e-31).toBeCloseTo(20.44, 2);
  expect(isotope('12C')).toMatchObject({ spin: 0, g: 0, mass: 12 });
  expect(['N', '99N', '014N', '1constructor'].map(isotope)).toEqual(Array(4).fill(undefined));
});

test('every row keeps the rules of nuclear physics', () => {
  let lastProtons = 0;
  for (const isotopes of Object.keys(ELEMENTS).map(isotopesOf)) {
    const total = isotopes.reduce((sum, { abundance }) => sum + abundance, 0);
    expect(Math.min(total, Math.abs(total - 1)), isotopes[0].element).toBeLessThan(2e-5);
    expect(isotopes[0].protons).toBeGreaterThan(lastProtons);
    lastProtons = isotopes[0].protons;
    for (const { element, protons, nucleons, mass, spin, g, quadrupoleMoment } of isotopes) {
      const name = `${nucleons}${element}`;
      expect(Math.abs(mass - nucleons), name).toBeLessThan(0.11);
      expect((2 * spin + nucleons) % 2, name).toBe(0);
      expect(spin === 0, name).toBe(protons % 2 === 0 && nucleons % 2 === 0);
      expect(g === 0, name).toBe(spin === 0);
      expect(quadrupoleMoment === 0, name).toBe(spin < 1);
    }
  }
});
