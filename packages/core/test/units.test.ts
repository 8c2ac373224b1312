import { describe, expect, test } from 'vitest';
import { constants, isUnit, unitRatio } from '../src/index.js';
import { parseOrExplain } from '../src/job/explain.js';
import { quantities } from '../src/job/quantities.js';
import { refusal } from './support.js';

const words = quantities('laboratory');
type Kind = Parameters<typeof words.scalar>[0];
const scalar = (kind: Kind, text: unknown) => parseOrExplain(words.scalar(kind), text);
const TURN = 2 * Math.PI;

// The energy equivalents are those of CODATA 2022.
test.each<[Kind, string, number]>([
  ['energy', '1 Hz', TURN],
  ['energy', '2 kHz', 2e3 * TURN],
  ['energy', '2 MHz', 2e6 * TURN],
  ['frequency', '9.5GHz', 9.5e9 * TURN],
  ['frequency', '0.2 THz', 2e11 * TURN],
  ['energy', '1 cm-1', 29979245800 * TURN],
  ['energy', '1 cm⁻¹', 29979245800 * TURN],
  ['energy', '1 cm^-1', 29979245800 * TURN],
  ['energy', '1 1/cm', 29979245800 * TURN],
  ['energy', '1eV', 2.417989242e14 * TURN],
  ['energy', '−1 meV', -2.417989242e11 * TURN],
  ['energy', '1 K', 2.083661912e10 * TURN],
  ['energy', '1e-24 J', 1.509190179e9 * TURN],
  ['energy', '1 hartree', 6.5796839205e15 * TURN],
  ['energy', '96.48533212 kJ/mol', 2.417989242e14 * TURN],
  ['energy', '23.06054783 kcal/mol', 2.417989242e14 * TURN],
  ['hyperfine', '1 mT', 1.76085962784e8],
  ['hyperfine', '1 G', 1.76085962784e7],
  ['hyperfine', '1.0D-4 cm-1', 2997924.58 * TURN],
  ['temperature', '300 mK', 0.3],
  ['temperature', '1 meV', 11.60451812],
  ['temperature', '1 GHz', 0.04799243073],
  ['field', '1.2 T', 1.2],
  ['field', '340 mT', 0.34],
  ['field', '50 µT', 5e-5],
  ['field', '3400 G', 0.34],
  ['field', '5 kOe', 0.5],
  ['field', '1 kA/m', 4e-4 * Math.PI],
  ['rate', '1e8 1/s', 1e8],
  ['rate', '0.4 1/us', 4e5],
  ['rate', '0.4 μs⁻¹', 4e5],
  ['rate', '2 MHz', 2e6],
  ['time', '3 ns', 3e-9],
  ['time', '3 µs', 3e-6],
  ['time', ' +.5\u00a0ps ', 5e-13],
  ['angle', '45 deg', Math.PI / 4],
  ['angle', '45°', Math.PI / 4],
  ['angle', '2 mrad', 2e-3],
  ['length', '2 angstrom', 2e-10],
  ['length', '2 \u00c5', 2e-10],
  ['length', '2 \u212b', 2e-10],
  ['length', '1 bohr', 5.29177210544e-11],
  ['shift', '4 ppm', 4e-6],
  ['gyromagneticRatio', '11.319 MHz/T', 11.319e6 * TURN],
  ['gyromagneticRatio', '1 kHz/G', 1e7 * TURN],
])('%s: %s', (kind, text, value) => {
  expect(Math.abs(scalar(kind, text) / value - 1)).toBeLessThan(1e-9);
});

test.each([
  ['kJ/m3', 'Pa', 1e3],
  ['mPa s', 'kg/(m s)', 1e-3],
  ['mPa·s', 'N s/m²', 1e-3],
  ['cm3 K/mol', 'K m3 mol-1', 1e-6],
  ['J/(kg K)', 'J/g/K', 1e-3],
  ['bohr-3', 'angstrom-3', 0.529177210544 ** -3],
  ['u0.5 angstrom', 'kg0.5 m', Math.sqrt(1.66053906892e-27) * 1e-10],
  ['debye', 'C m', 3.335640952e-30],
  ['D', 'debye', 1],
  ['µB', 'eV/T', 5.7883817982e-5],
  ['uN', 'eV/T', 3.15245125417e-8],
  ['R', 'J/(mol K)', 8.314462618],
  ['sr', 'deg2', 3282.80635],
  ['kΩ', 'V/mA', 1],
  ['(cm/s)2', 'm2/s2', 1e-4],
])('one %s in %s', (from, to, ratio) => {
  expect(Math.abs(unitRatio(from, to)! / ratio - 1)).toBeLessThan(1e-9);
});

test('what is not a unit, or is of another dimension, has no ratio', () => {
  for (const text of ['', 'dB', 'm/', '/s', 'm//s', '(m', 'm)', 'mkg', 'kdeg', '2 m', 'constructor'])
    expect(isUnit(text)).toBe(false);
  expect([unitRatio('T', 's'), unitRatio('ppm', ''), unitRatio('dB', 'dB')]).toEqual([undefined, undefined, 1]);
});

test('the constants agree with one another', () => {
  const {
    bohrMagneton,
    nuclearMagneton,
    hartree,
    bohrRadius,
    elementaryCharge,
    vacuumPermeability,
    speedOfLight,
    hbar,
  } = constants;
  const coulomb = (vacuumPermeability * (elementaryCharge * speedOfLight) ** 2) / (4 * Math.PI);
  expect(coulomb / bohrRadius / hartree).toBeCloseTo(1, 10);
  expect((elementaryCharge * hartree * bohrRadius ** 2) / (2 * hbar) / bohrMagneton).toBeCloseTo(1, 10);
  expect(bohrMagneton / nuclearMagneton / 1836.152673426).toBeCloseTo(1, 10);
});

test.each<[Kind, unknown, string]>([
  ['time', 3, '3 needs a unit, as in "3 ns"; a time takes ns, ps, us or s, among others'],
  ['time', '3', 'needs a unit'],
  ['time', '3 MHz', '"MHz" is not a unit of a time; use ns, ps, us or s'],
  ['time', '1,5 ns', 'has a comma between digits'],
  ['frequency', '9.5 Ghz', 'unknown unit "Ghz" (did you mean GHz?)'],
  ['frequency', '6e10 rad/s', 'is not a unit of a frequency'],
  ['frequency', '6e10 1/s', 'is not a unit of a frequency'],
  ['frequency', '9 500 MHz', 'expected one value'],
  ['frequency', 'GHz', 'expected a frequency such as "1 GHz"'],
  ['energy', '1 mT', 'is not a unit of an energy'],
  ['field', '330-345 mT', 'write a range as {from, to, points}'],
  ['rate', '10⁸ 1/s', 'write it as in 2.5e8'],
  ['rate', '1e999 1/s', 'is out of range'],
  ['number', '2 MHz', 'leave the unit out'],
  ['number', NaN, 'is out of range'],
])('%s: %j is refused', (kind, value, message) => {
  expect(refusal(() => scalar(kind, value))).toContain(message);
});

describe('shapes', () => {
  const [vector, tensor, axis] = [words.vector('field'), words.tensor('field'), words.axis('field')];

  test('a vector is one string or a list', () => {
    for (const written of ['1 2 3 T', '1, 2, 3 T', ['1 T', '2000 mT', '30 kG']])
      expect(vector.parse(written)).toEqual([1, 2, 3]);
    expect(words.principalValues('rate').parse('1 1 1 1/s')).toEqual([1, 1, 1]);
    expect(words.principalValues('time').parse('2 s')).toEqual([2, 2, 2]);
    expect(refusal(() => parseOrExplain(vector, '1 T'))).toBe('expected three values, but "1 T" has 1');
    expect(refusal(() => parseOrExplain(vector, ['1 T', 2, '3 T']))).toMatch(/^1: 2 needs a unit/);
  });

  test('a tensor is one value, three, or three rows', () => {
    expect(tensor.parse('2 T')).toEqual([
      [2, 0, 0],
      [0, 2, 0],
      [0, 0, 2],
    ]);
    expect(tensor.parse(['1 T', '2 T', '3 T'])).toEqual([
      [1, 0, 0],
      [0, 2, 0],
      [0, 0, 3],
    ]);
    expect(tensor.parse(['1 2 3 T', ['4 T', '5 T', '6 T'], '7 8 9 T'])).toEqual([
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9],
    ]);
    expect(refusal(() => parseOrExplain(tensor, ['1 2 3 T', '4 5 6 T']))).toBe('a full tensor has three rows, not 2');
  });

  test('an axis is a range with both ends, a list, or one value', () => {
    const range = { from: '1 T', to: '4 T', points: 3 };
    const forms = [range, { ...range, spacing: 'log' }, { ...range, to: '-1 T' }, '1 5 T', ['1 T', '5 T'], '2 T'];
    expect(forms.map((form) => [...axis.parse(form)])).toEqual([
      [1, 2.5, 4],
      [1, 2, 4],
      [1, 0, -1],
      [1, 5],
      [1, 5],
      [2],
    ]);
  });

  test.each([
    [{ points: undefined }, 'points: is missing'],
    [{ points: 1e12 }, 'points: expected a whole number from 1 to 10000000'],
    [{ points: 1 }, 'one point cannot include both ends'],
    [{ from: '0 T', spacing: 'log' }, 'a log axis cannot touch or cross zero'],
    [{ step: '1 T' }, 'step: unknown key'],
  ])('a range with %o is refused', (keys, message) => {
    expect(refusal(() => parseOrExplain(axis, { from: '1 T', to: '4 T', points: 3, ...keys }))).toContain(message);
  });

  test('natural units take bare numbers, and only those', () => {
    const energy = quantities('natural').scalar('energy');
    expect(energy.parse(1.5)).toBe(1.5);
    expect(refusal(() => parseOrExplain(energy, '1 MHz'))).toContain('with natural units write a bare number');
  });
});
