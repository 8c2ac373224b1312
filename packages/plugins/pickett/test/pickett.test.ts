import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apart, constants, fit, linLine, predict, TOP, within } from './jobs.js';

test('prolate and oblate axes give the same levels and lines, and the strengths obey their sum rule', async () => {
  await fc.assert(
    fc.asyncProperty(within(50), within(20), within(2), async (chi, cross, mu) => {
      const lines = [...TOP, `110010000 ${chi}`, `110610000 ${cross}`, '10020000 0.3'];
      const [a, b] = await Promise.all(
        ['a 3 1', 'a 3 -1'].map((option) => predict(option, lines, { dipoles: `1 1\n3 ${mu}` })),
      );
      expect(apart(a.variables.energy.values, b.variables.energy.values)).toBeLessThan(1e-12);
      for (const { variables } of [a, b]) {
        const own = variables.line.labels.map((label) => label.startsWith('2 1 1 2 ') || label.endsWith(' 2 1 1 2'));
        expect(variables.lineStrength.values.reduce((sum, s, i) => sum + (own[i] ? s : 0), 0)).toBeCloseTo(
          5 * (1 + mu * mu),
          7,
        );
      }
    }),
    { seed: 14, numRuns: 3 },
  );
});

test('refining clusters gives the labels, lines and errors of the dense solution', async () => {
  const lines = [...TOP, '11 2e5', '200001 300', '110010099 -60', '110040099 8', '220010099 -20', '220610099 5'].map(
    (line) => `${line} 0.01`,
  );
  const job = { limits: '0 1 1000 7 8 -6 -6 200', dipoles: '1 1\n113 1' };
  const [a, b] = await Promise.all(
    ['auto', 'dense'].map(
      async (method) => (await predict('a 33 2', lines, { ...job, options: { method } })).variables,
    ),
  );
  const byLabel = ({ line, frequency, logIntensity }) =>
    new Map(line.labels.map((label, i) => [label, [frequency.values[i], frequency.error[i], logIntensity.values[i]]]));
  const dense = byLabel(b);
  expect(a.lineCount.values[0]).toBeGreaterThan(100);
  expect(a.lineCount.values).toEqual(b.lineCount.values);
  expect(Math.max(...[...byLabel(a)].map(([label, own]) => apart(own, dense.get(label))))).toBeLessThan(1e-5);
});

test('tied lines give a quadrupole by its diagonal elements', async () => {
  const lines = [...TOP, '110010000 0.1', '-110020000 -0.1', '110030000 0.05', '-110020000 -0.05'];
  const experiment = { lines: [0, 1, 2].map((f) => `1 0 1 ${f} 0 0 0 1`) };
  const { variables } = await predict('a 3', lines, { experiment });
  expect(apart(variables.frequency.values, [6199.95, 6200.025, 6199.995])).toBeLessThan(1e-5);
});

test('a Hamiltonian that cannot be made real is solved, with a warning', async () => {
  const lines = [...TOP, '210000 100', '200000 200'];
  const { variables, warnings } = await predict('a 1', lines, { limits: '0 1 1 1 1' });
  // The two levels of N = 1 with Ka = 1 are mixed by Fbc + i Ga.
  const half = Math.hypot(400, 100, 200);
  const energies = variables.energy.values.map((energy) => energy * 29979.2458);
  expect(apart(energies, [6200, 12100 - half, 12100 + half])).toBeLessThan(1e-8);
  expect(warnings.join()).toMatch(/complex/);
});

test('the running index of many spins is the one of SPCAT', async () => {
  const { variables } = await predict('a 2222 1 0 0', ['199 3000', '10000000 40'], { limits: '0 1 1 5 5' });
  const nOf = (index) => Number(variables.level.labels.find((label) => label.endsWith(` ${index} 5`)).split(' ')[0]);
  expect([0, 1, 4, 5, 10, 11, 15].map(nOf)).toEqual([3, 4, 4, 5, 5, 6, 7]);
});

test('a temperature in the job brings its own partition function', async () => {
  const run = (limits, experiment) => predict('l -1 1 0 0', ['100 60000'], { limits, experiment });
  const own = (await run('0 1 7 0 30', { temperature: '20 K' })).variables;
  const given = (await run(`0 1 ${own.partitionFunction.values[0]} 0 30 -100 -100 9999.99 20`, {})).variables;
  expect(apart(own.logIntensity.values, given.logIntensity.values)).toBeLessThan(1e-10);
});

test('a fit finds the constants of its lines, and the parameter that is missing', async () => {
  const truth = [...TOP, '110010099 -5', '1199 -0.02'];
  const { line, frequency } = (await predict('a 3', truth, { limits: '0 1 1000 0 4 -7 -9 9999' })).variables;
  const lin = line.labels.map((label, i) => linLine(label.split(' '), frequency.values[i], 0.01 + 1e-5 * i)).join('');
  const start = ['10099 9001', '20099 3499', '30099 2701', '110010099 -4', '1199 0'];
  const whole = await fit(constants('a 3', start, '9999 10'), lin);
  expect(apart(whole.variables.parameter.values, [9000, 3500, 2700, -5, -0.02])).toBeLessThan(1e-7);
  expect(whole.variables.leverage.values.reduce((a, b) => a + b)).toBeCloseTo(5, 8);
  const short = await fit(constants('a 3', start.slice(0, 4), '9999 10'), lin, { suggest: true });
  expect(short.variables.candidate.labels[0]).toBe('1199');
  expect(short.variables.candidate.values[0]).toBeCloseTo(-0.02, 5);
});

test('priors, bad lines, duplicates and undetermined combinations are reported', async () => {
  const lin = linLine([1, 0], 2002, 2) + linLine([-3, 0], 5, 1);
  const { variables, warnings } = await fit(constants('l -1 1 0 0', ['100 1000 1'], '9 9'), lin);
  expect(variables.parameter.values[0]).toBeCloseTo(1000.5, 9);
  expect(variables.parameter.error[0]).toBeCloseTo(Math.SQRT1_2, 9);
  expect(warnings.join()).toMatch(/Bad Line.* line 2/);
  const twice = await fit(
    constants('l -1 1 0 0', ['100 1000', '200 0'], '9 9'),
    linLine([1, 0], 2002, 2) + linLine([1, 0], 2003, 2),
  );
  expect(twice.warnings.join()).toMatch(/occurs again.*100, 200 undetermined/);
});

test('a blank line ends the list, and CAL scales calculated wavenumbers', async () => {
  const lin = `${linLine([1, 0], 4, -0.001)}\n${linLine([2, 1], 9, -0.001)}`;
  const { variables, warnings } = await fit(constants('l -1 1 0 0', ['100 30000'], '9 9 0 0 1e6 1 2'), lin);
  expect(variables.parameter.values[0]).toBeCloseTo(29979.2458, 7);
  expect(warnings.join()).toMatch(/line 2: a blank line ends/);
});

test('the screening of clusters loses no line and none of the partition function', async () => {
  await fc.assert(
    fc.asyncProperty(within(300), within(3), within(300), async (chi, cutoff, temperature) => {
      const lines = ['10099 90000', '20099 13500', '30099 11700', `110010099 ${chi}`, '220610099 20', '220040099 9'];
      const job = { limits: `0 1 1000 6 7 ${-5 - cutoff} -9 150 ${5 + temperature}`, dipoles: '2 1' };
      const [some, all] = await Promise.all(
        [[], undefined].map(
          async (levels) => (await predict('a 34', lines, { ...job, experiment: { levels } })).variables,
        ),
      );
      expect(some.line.labels.toSorted()).toEqual(all.line.labels.toSorted());
      expect(all.lineCount.values[0]).toBeGreaterThan(0);
      expect(some.partitionFunction.values[0] / all.partitionFunction.values[0]).toBeCloseTo(1, 6);
    }),
    { seed: 14, numRuns: 3 },
  );
});

test('a fit that diverges goes back, and reaches the constants', async () => {
  const lines = (coriolis) => [...TOP, '11 3000', `200001 ${coriolis}`];
  const { line, frequency } = (
    await predict('a 1 2', lines(800), { limits: '0 1 1000 0 3 -7 -9 9999', dipoles: '1 1\n2 1' })
  ).variables;
  const lin = line.labels.map((label, i) => linLine(label.split(' '), frequency.values[i], 0.05 + 1e-5 * i)).join('');
  const { variables, attachments } = await fit(constants('a 1 2', lines(5), '999 30 0 0 1e9'), lin);
  expect(attachments['.fit']()).toMatch(/Fit Diverging/);
  expect(apart(variables.parameter.values.map(Math.abs), [9000, 3500, 2700, 3000, 800])).toBeLessThan(1e-6);
});

test('the width of a blend counts as in SPFIT, and the files of an unconverged fit lack the last step', async () => {
  const blend = [
    [3, 1, 2, 1, 0.1, 1],
    [3, 2, 2, 2, 0.1, 3],
    [3, 2, 2, 2, 0.3, 1],
  ].map((row) => linLine(row.slice(0, 4), 5999.7, ...row.slice(4)));
  const lin = linLine([1, 0, 0, 0], 2000.1, 0.1) + blend.join('') + linLine([4, 3, 3, 3], 7999.1, 0.1);
  const { attachments } = await fit(constants('s -1 1 0 3', ['100 1000', '1100 -.02'], '99 1'), lin);
  expect(attachments['.fit']()).toMatch(/RMS = +0\.248877 MHz.*\n.*ERROR= +2\.49960 +0\.52966/);
  expect(attachments['.var']()).toMatch(/ 100 +1\.0{15}E\+03 2\.370571/);
});

test.each([
  ['a 1', ['110010000 1'], /line 7: parameter 110010000 acts on spin 1/],
  ['a 2', ['110010000 1'], /110010000 is quadratic in spin 1/],
  ['a 1', ['10011 1'], /10011 names state 1/],
  ['a 1', ['200 0', '-300 1'], /-300 is tied to 200, whose value is zero/],
  ['s -1 1 0 9 0 6 2 2 0 101', [], /unpaired/],
  ['s -223 1 0 9 0 -6', [], /last 3 spins to Itot/],
  ['s -222 1 0 9 0 -6 1 1 0 0', ['20000099 1'], /20000099 acts on equivalent spins/],
  ['a 1 1 0 9 0 1 1 1 0 99 0 3', ['210000 1'], /210000 depends on PHASE/],
  ['a 1', ['100000801199 1'], /projector, whose KSQ/],
])('refuses %s with %j', async (option, more, message) => {
  await expect(predict(option, [...TOP, ...more])).rejects.toThrow(message);
});

test('refuses lines that cannot be fitted', async () => {
  const par = constants('l -1 1 0 0', ['100 1000']);
  await expect(fit(par, linLine([1, 0], 2000, 0))).rejects.toThrow(/line 1: ERR is 0/);
  await expect(fit(par, 'nothing\n')).rejects.toThrow(/no usable line/);
});
