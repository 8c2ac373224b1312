import { complexMatrix, realMatrix } from '@spindrift/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  BOHR,
  Boltzmann,
  BOLTZMANN,
  gTensor,
  MOLAR_MOMENT,
  response,
  responseTerms,
  transitionMoments,
} from '../src/index.js';

test('the constants are those of the textbooks', () => {
  expect(MOLAR_MOMENT).toBeCloseTo(0.55849394, 8);
  expect((MOLAR_MOMENT * BOHR) / (3 * BOLTZMANN)).toBeCloseTo(0.125049, 6);
});

test('two levels respond as the closed form says, at any gap', () => {
  fc.assert(
    fc.property(fc.integer({ min: -120, max: 30 }), fc.integer({ min: 1, max: 300 }), (power, temperature) => {
      const [gap, kT] = [10 ** (power / 10), BOLTZMANN * temperature];
      const energies = Float64Array.of(0, gap);
      const moment = realMatrix(2, 2, Float64Array.of(3, 2, 2, -3));
      const tanh = Math.tanh(gap / (2 * kT));
      const state = new Boltzmann(energies).at(temperature);
      expect(
        response(state, responseTerms(energies, moment, moment, 1)) / ((9 * (1 - tanh ** 2)) / kT + (8 * tanh) / gap),
      ).toBeCloseTo(1, 8);
      expect(state.heatCapacity).toBeCloseTo((gap / (2 * kT)) ** 2 * (1 - tanh ** 2), 10);
    }),
  );
});

test('a doublet gives back its g, however small', () => {
  const moments = [
    [0, 0, 1e-7, 0, 1e-7, 0, 0, 0],
    [0, 0, 0, -5, 0, 5, 0, 0],
    [1, 0, 0, 0, 0, 0, -1, 0],
  ].map((data) => complexMatrix(2, 2, Float64Array.from(data)));
  const { g, axes } = gTensor(moments, [0, 1]);
  expect(g).toEqual([2e-7, 2, 10].map((value) => expect.closeTo(value, 13)));
  expect(axes).toEqual([1, 0, 0, 0, 0, 1, 0, 1, 0]);
  expect(transitionMoments(moments)[1]).toBeCloseTo(25 / 3, 10);
});
