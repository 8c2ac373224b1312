import { hamiltonianBlocks } from '@spindrift/pickett/blocks';
import { expect, test } from 'vitest';
import { apart, constants, predict, TOP } from './jobs.js';

const SYMMETRIC = ['1099 900', '199 350'];
const at = (f, flags = 0) => ({ limits: `${flags} 1 1000 ${f} ${f} -30 -30 9999`, dipoles: '' });
const energiesOf = async (...job) => [...(await predict(...job)).variables.energy.values].map((e) => e * 29979.2458);
const textOf = ({ attachments }, ending) => [...attachments[ending]()].join('');

/** A tensor of the ring as one for each site, or pair of sites, in standard coupling. b points through the first. */
function roundTheRing(n, digitsOf, distance, [axial, rhombic, tilted]) {
  return Array.from({ length: n }, (_, j) => {
    const angle = (2 * Math.PI * (j + distance / 2)) / n;
    const spins = digitsOf(j + 1, ((j + distance) % n) + 1);
    // The ring's constants that change K − l modulo n are twice those of one site.
    return [
      `${spins}010099 ${axial}`,
      `${spins}040099 ${(rhombic / 2) * Math.cos(2 * angle)}`,
      `${spins}210099 ${rhombic * Math.sin(2 * angle)}`,
      `${spins}610099 ${(tilted / 2) * Math.cos(angle)}`,
      `${spins}410099 ${(tilted / 2) * Math.sin(angle)}`,
    ];
  }).flat();
}

test.each([
  ['333', 6, (i) => `${i}${i}0`, 0, 1],
  ['444', 6, (i) => `${i}${i}0`, 0, 1],
  ['333', 6, (i, j) => `${i}${j}0`, 1, 1],
  ['2222', 7, (i, j) => `${i}${j}0`, 1, 1],
  ['2222', 8, (i) => `${i}0`, 0, 1],
  ['22222', 9, (i, j) => `${i}${j}0`, 2, 1],
  ['222222', 11, (i, j) => `${i}${j}0`, 1, 0],
])(
  'the Itot basis of the spins %s with IAX −%i has levels of standard coupling',
  async (spins, axis, digitsOf, distance, f) => {
    const first = digitsOf(1, 1 + distance);
    const ring = [`${first}010099 50`, `${first}040099 30`, `${first}610099 40`];
    const own = await energiesOf(`s -${spins} 1 0 2 0 -${axis} 1 1 0 0`, [...SYMMETRIC, ...ring], at(f));
    const all = await energiesOf(
      `s -${spins} 1 0 2`,
      [...SYMMETRIC, ...roundTheRing(spins.length, digitsOf, distance, [50, 30, 40])],
      at(f),
    );
    expect(Math.abs(own.length * spins.length - all.length)).toBeLessThan(all.length / 2);
    expect(Math.max(...own.map((energy) => Math.min(...all.map((other) => Math.abs(other - energy)))))).toBeLessThan(
      1e-6,
    );
  },
);

test("the Itot basis of six protons has benzene's weights, and so have two option lines without spins", async () => {
  const weightsOf = async (option, limits) => {
    const weights = [0, 0, 0, 0];
    for (const row of textOf(await predict(option, SYMMETRIC, { limits }), '.egy')
      .trimEnd()
      .split('\n')) {
      const [n, k] = [row.slice(64, 67), row.slice(67, 70)].map(Number);
      if (n === 4) weights[Math.abs(k)] += Number(row.slice(58, 63)) / 9;
    }
    return weights.map(Math.round);
  };
  expect(await weightsOf('s -222222 1 0 3 0 -11 1 0 0 0', '1 1 1 1 7')).toEqual([7, 11, 9, 14]);
  expect(await weightsOf('s -1 1 0 3 0 10 13 1 -1 5\ns -1 0 0 3 0 11 7 3 0 4', '1 1 1 4 4')).toEqual([13, 8, 10, 10]);
});

test('three protons have the labels and levels that SPCAT gives', async () => {
  const lines = ['1099 9000', '199 3500', '299 0', '10000099 3', '10010099 5', '10040099 2'];
  const experiment = { levels: ['1 -1 4 1 1', '1 1 4 1 1'] };
  const [minus, plus] = await energiesOf('s -222 1 0 9 0 -6 1 1 0 0', lines, { ...at(1), experiment });
  expect(minus - plus).toBeCloseTo(4, 3);
});

test('N·S and NzSz of a spin inside Itot are those of standard coupling', async () => {
  const lines = [...TOP, '1000099 5', '2040199 0.1', '5010099 3', '6000099 2'];
  const [own, all] = await Promise.all(['a 33 1 0 9 0 -1', 'a 33'].map((option) => energiesOf(option, lines, at(2))));
  expect(own).toHaveLength(all.length);
  expect(apart(own, all)).toBeLessThan(1e-7);
});

test('an Euler series with N·S has the elements of SPCAT', () => {
  const text = constants('s -2 1 1 1', ['911099 .1', '910199 .01', '100011010199 1']);
  const [{ real }] = hamiltonianBlocks(text, [3]);
  expect(apart(real.map(Math.abs), [0.63012, 1.33099, 1.33099, 2.50438])).toBeLessThan(1e-5);
});

test('Sz joins a singlet only to the component Σ = 0 of a triplet', async () => {
  const lines = ['110010000 3e6', '10200001 1e5', '11 3e6'];
  const energies = await energiesOf('l -3 2 0 0 0 2 1 1 -1\n1 1 0 0 0 2 1 1 0', lines, at(2));
  const half = Math.hypot(2e6, 1e5 / Math.sqrt(3));
  expect(apart(energies, [1e6 - half, 5e5, 5e5, 1e6 + half])).toBeLessThan(1e-6);
});

test('a line that borrows its strength in an l-doubled pair has that of first order', async () => {
  const option = 's -1 2 0 30 0 6 2 2 -1 101 1\ns -1 1 0 30 0 6 2 2 0 201 1';
  const { variables } = await predict(option, ['1099 9000', '199 3500', '200000 -5000', '400010 2'], {
    experiment: { lines: ['4 1 1 3 0 1'] },
  });
  // |K = 0⟩ and |Kl = −1⟩, 14000 MHz apart, mix by √(N(N + 1))/14000.
  const amplitude = (Math.sqrt(20) * 2 - Math.sqrt(12) * Math.sqrt(15 / 4)) / 14000;
  expect(variables.lineStrength.values[0] / amplitude ** 2).toBeCloseTo(1, 5);
});

test('two equal states that interact have the lines of their sum and their difference', async () => {
  const run = (option, term, dipoles) =>
    predict(option, [...TOP, term], { dipoles, limits: '0 1 1000 0 2 -12 -12 9999' });
  const strengthAt = ({ variables: { frequency, lineStrength } }, at) =>
    lineStrength.values.reduce((sum, own, i) => sum + (Math.abs(frequency.values[i] - at) < 1e-6 ? own : 0), 0);
  const [two, one] = await Promise.all([run('a 1 2', '610001 500', '12 1'), run('a 1', '610000 500', '2 1')]);
  const frequencies = [...one.variables.frequency.values];
  const [own, expected] = [two, one].map((result) => frequencies.map((at) => strengthAt(result, at)));
  expect(
    apart(
      own,
      expected.map((strength) => 2 * strength),
    ),
  ).toBeLessThan(1e-9);
  expect(two.warnings.join()).toMatch(/no dipole acts within a state/);
});

test('a Herman-Wallis dipole has opposite signs in P and R lines', async () => {
  const experiment = { lines: ['3 1 2 0', '2 1 3 0'] };
  const { variables } = await predict('l -1 2 0 0', ['199 3500', '11 1e6'], {
    dipoles: '11 1\n50011 0.01',
    experiment,
  });
  expect(apart(variables.lineStrength.values, [3 * 0.97 ** 2, 3 * 1.03 ** 2])).toBeLessThan(1e-12);
});

test('EGYFLG 2 to 5 add derivatives, eigenvectors and the Hamiltonian in the columns of SPCAT', async () => {
  const lines = ['10000 9000', '20000 3500', '-30000 2700', '210000 30'];
  const [two, three, four, five] = await Promise.all(
    [2, 3, 4, 5].map(async (flag) => textOf(await predict('a 1', lines, at(1, flag)), '.egy').split('\n')),
  );
  // N = 1, Ka = 1 is the matrix (12500, 30; 30, 11700), up to signs.
  const angle = Math.atan2(60, 800) / 2;
  const numbers = (row) => row.match(/.{20}(?=(.{20})*$)/g).map((field) => Math.abs(field.slice(6)));
  expect(two[0]).toMatch(/^ {5}1 {4}1 {10}0\.41\d{4} {10}0\.000000 {3}0\.998\d{3} {4}3: {2}1 {2}1 {2}0$/);
  const slopes = [1, Math.cos(angle) ** 2 + (27 / 35) * Math.sin(angle) ** 2, Math.sin(2 * angle)];
  expect(apart(numbers(two[1]), slopes)).toBeLessThan(1e-5);
  expect(apart(numbers(three[1]), [Math.cos(angle), Math.sin(angle)])).toBeLessThan(1e-5);
  expect(four.slice(1, 3)).toEqual([two[1], three[1]]);
  expect(five[1].replace('-', ' ')).toBe('             1   1.25000E+04     2   3.00000E+01');
  expect(five[3]).toBe('             2   1.17000E+04');
});

test('with a running index, the .egy file has that and all the quanta', async () => {
  const text = textOf(await predict('a 2222 2 0 1', ['1099 9000', '199 3500', '10000099 3'], at(3, 1)), '.egy');
  expect(text).toContain('7:(  1)  2  0  2  0  3  3  4  3\n');
});
