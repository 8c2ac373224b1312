import { Ensemble, errorOverPeak, sampleEnsemble } from '@spindrift/core';
import { randomUniforms } from '@spindrift/numerics';
import { expect, test } from 'vitest';

/** Sums of u and u², for uniform u. */
const kernel = {
  cpu({ seed, first, count }) {
    const sums = new Float64Array(2);
    for (let i = first; i < first + count; i++) {
      const [u] = randomUniforms({ seed, stream: 0 }, i, 0);
      sums[0] += u;
      sums[1] += u * u;
    }
    return sums;
  },
};

async function variance(seed, settings) {
  const [warnings, blocks] = [[], []];
  const context = {
    warn: (message) => warnings.push(message),
    reduce: async (kernel, inputs, fold, sum) =>
      [...inputs].reduce((so, input, i) => fold(so, kernel.cpu(input), i), sum),
  };
  const outcome = await sampleEnsemble(context, {
    kernel,
    input: (block) => (blocks.push(block), { seed, ...block }),
    summarise: (ensemble) => ensemble.jackknife(([mean, square]) => [square - mean * mean]),
    target: { errorOf: errorOverPeak, error: 0.01, mostSamples: 1e6 },
    ...settings,
  });
  return { ...outcome, warnings, blocks };
}

test.each([100, 1000, undefined])('errors of a non-linear statistic are honest with %s samples', async (samples) => {
  let squares = 0;
  for (let seed = 0; seed < 200; seed++) {
    const { values, error } = (await variance(seed, { samples })).summary;
    squares += ((values[0] - 1 / 12) / error[0]) ** 2 / 200;
  }
  expect(Math.abs(Math.sqrt(squares) - 1)).toBeLessThan(0.17);
});

test('blocks hold every sample once', async () => {
  const { blocks, samples } = await variance(1, { samples: 5003, largestBlock: 50 });
  expect(samples).toBe(5003);
  expect(blocks.every(({ count }) => count <= 50)).toBe(true);
  expect(blocks.reduce((next, { first, count }) => (first === next ? first + count : NaN), 0)).toBe(5003);
});

test('sampling stops at the target, shows partial results, and its rounds repeat it', async () => {
  const fractions = [];
  const free = await variance(1, { onPartial: (_, fraction) => fractions.push(fraction) });
  expect(errorOverPeak(free.summary)).toBeLessThanOrEqual(0.01);
  expect(free.samples).toBeLessThan(20000);
  expect(fractions.length).toBeGreaterThan(0);
  expect((await variance(1, { samples: free.rounds })).summary).toEqual(free.summary);
});

test('a target that is out of reach earns a warning', async () => {
  const { warnings } = await variance(1, { target: { errorOf: errorOverPeak, error: 1e-5, mostSamples: 9000 } });
  expect(warnings).toEqual([expect.stringMatching(/stopped at 8192 samples/)]);
});

test('the error of a mean of equal groups is the usual standard error', () => {
  const ensemble = new Ensemble();
  for (const value of [1, 2, 6]) ensemble.add([value], 1);
  expect(ensemble.jackknife().error[0]).toBeCloseTo(Math.sqrt(7 / 3), 14);
});
