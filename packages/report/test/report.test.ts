import fc from 'fast-check';
import { DOMParser } from 'linkedom';
import { describe, expect, test } from 'vitest';
// As built, with its libraries bundled.
import { summary, toSvg } from '../dist/index.js';
import { panelsOf } from '../src/figure/panels.js';
import { scaleOf } from '../src/figure/scales.js';
import { typesetUnit, withError } from '../src/words.js';
import { gallery, range, result, variable } from './gallery.js';

const parse = async (data) => new DOMParser().parseFromString(await toSvg(data), 'image/svg+xml');
const textsOf = async (data) => [...(await parse(data)).querySelectorAll('text')].map((text) => text.textContent);

describe('words', () => {
  test.each([
    [3.0214, 0.0138, '3.021 ± 0.014'],
    [2.00612, 0.0000996, '2.00612 ± 0.00010'],
    [3.0214e-9, 1.38e-11, '(3.021 ± 0.014)e-9'],
    [-12345.6, 78, '-12346 ± 78'],
    [0, 0.5, '0.00 ± 0.50'],
    [1.5, NaN, '1.5 ± ?'],
    [NaN, 1, 'missing'],
  ])('%d with the error %d reads %s', (value, error, text) => expect(withError(value, error)).toBe(text));

  test('units are typeset', () => {
    const units = ['cm-1', 'cm3 K/mol', '1/us', 'uB', 'u0.5 angstrom', '1', 'a.u.'];
    expect(units.map(typesetUnit)).toEqual(['cm⁻¹', 'cm³ K/mol', '1/µs', 'µB', 'u0.5 Å', '', 'a.u.']);
  });

  test('a tick reads as its position, once the power of ten in the label is counted', () => {
    expect(scaleOf({ name: 'Rate', unit: '1/s' }, [0, 3.2e8], 4)).toMatchObject({
      ticks: [0, 1e8, 2e8, 3e8],
      tickTexts: ['0', '1', '2', '3'],
      label: 'Rate (10⁸ 1/s)',
    });
    expect(scaleOf({ name: 'g', unit: '1' }, [2.0019, 2.0041], 3).tickTexts).toEqual(['2.002', '2.003', '2.004']);
  });
});

describe('figures', () => {
  test.each([
    ['lines', ['Field (mT)', 'First derivative (10⁻⁵)', 'Spectrum', 'fast', 'slow']],
    ['bands', ['Time (µs)', 'sx', 'sz']],
    ['sweep', ['Temperature (K)', 'chiT (cm³ K/mol)', 'J = -10 cm⁻¹', '2', '5', '50', '200']],
    ['map', ['Field (mT)', 'Width (mT)', 'Spectrum']],
    ['sticks', ['Shift (ppm)', 'Intensity']],
    ['ladder', ['Energy (cm⁻¹)']],
    ['zeeman', ['Field (T)', 'Energy (GHz)']],
    ['bars', ['Order parameter', 'Biaxiality']],
    ['fit', ['Field (mT)', 'Residual', 'data', 'model']],
  ])('%s has its labels and units', async (name, labels) => {
    expect(await textsOf(gallery[name])).toEqual(expect.arrayContaining(labels));
  });

  test('a stick stands at the tick of its position, on an axis that falls', async () => {
    const svg = await parse(gallery.sticks);
    const tick = [...svg.querySelectorAll('text')].find((text) => text.textContent === '3.5');
    const sticks = [...svg.querySelectorAll('line')].map((line) => Number(line.getAttribute('x1')));
    expect(tick.getAttribute('transform')).toContain(`translate(${sticks[3]},`);
    expect(sticks[0]).toBeGreaterThan(sticks[6]);
  });

  test('errors are bands behind lines', async () => {
    expect((await parse(gallery.bands)).querySelectorAll('[aria-label="area"] path')).toHaveLength(2);
  });

  test('degenerate levels stand side by side', () => {
    expect(panelsOf(gallery.ladder)[0].series[0].x.slice(0, 3)).toEqual([-0.15, 0.15, 0].map((x) => expect.closeTo(x)));
  });

  test('a map has a row for each y, whatever the order of the dimensions', () => {
    const z = variable(['a', 'b'], '1', [1, 2, 3, 4, 5, 6], { shape: [2, 3] });
    const [{ map }] = panelsOf(result({ z }, [{ kind: 'map', x: 'a', y: 'b', z: 'z' }]));
    expect(map).toMatchObject({ x: [0, 1], y: [0, 1, 2], z: [1, 4, 2, 5, 3, 6] });
  });

  test('a sweep of a single point, or of a scalar, is drawn over the swept value', () => {
    const variables = {
      J: variable(['J'], 'K', [1, 2, 3]),
      field: variable(['field'], 'T', [5]),
      y: variable(['J', 'field'], '1', [7, 8, 9], { shape: [3, 1] }),
      s: variable(['J'], '1', [4, 5, 6]),
    };
    const hints = [
      { kind: 'lines', x: 'field', y: ['y'] },
      { kind: 'bars', y: ['s'] },
    ];
    const panels = panelsOf(result(variables, hints, { provenance: { job: { sweep: [{ name: 'J' }] } } }));
    expect(panels.map(({ series }) => series)).toMatchObject([
      [{ style: 'line', x: [1, 2, 3], y: [7, 8, 9] }],
      [{ style: 'line', x: [1, 2, 3], y: [4, 5, 6] }],
    ]);
  });

  test('the rows of a fit form one curve for each value of the other coordinate', () => {
    const column = (unit, values) => variable(['mPoint'], unit, values);
    const variables = {
      'fit.m.field': column('T', [2, 2, 1, 1]),
      'fit.m.temperature': column('K', [2, 4, 2, 4]),
      'fit.m.data': column('uB', [1, 2, 3, 4]),
      'fit.m.model': column('uB', [5, 6, 7, 8]),
      'fit.m.residual': column('uB', [4, 4, 4, 4]),
    };
    const [{ series }] = panelsOf(
      result(variables, [{ kind: 'fit', set: 'm', x: 'fit.m.field', series: ['fit.m.temperature'] }]),
    );
    expect(series).toMatchObject([
      { name: 'temperature = 2 K', x: [1, 2], y: [3, 1] },
      { style: 'line', y: [7, 5] },
      { name: 'temperature = 4 K', x: [1, 2], y: [4, 2] },
      { style: 'line', y: [8, 6] },
    ]);
  });

  test('a long curve makes a small file and keeps its one narrow peak', async () => {
    const y = variable(
      ['x'],
      '1',
      range(300_000, (i) => (i === 123_457 ? 10 : Math.sin(i))),
    );
    const svg = await toSvg(result({ y }));
    const path = (await parse(result({ y }))).querySelector('[aria-label="line"] path').getAttribute('d');
    const heights = [...path.matchAll(/L[\d.]+,([\d.]+)/g)].map((match) => Number(match[1]));
    expect(svg.length).toBeLessThan(200_000);
    expect(heights.filter((height) => height < 100)).toHaveLength(1);
  });

  test('text stays text', async () => {
    const labels = ['<script>&"', 'bell\x07\x1b[2J'];
    const { variables, plots } = gallery.lines;
    const data = result({ ...variables, component: { ...variables.component, labels } }, plots);
    expect(await toSvg(data)).not.toMatch(/<script|[^\P{Cc}\n]/u);
    expect(await textsOf(data)).toContain(labels[0]);
    expect(summary(data)).not.toMatch(/[^\P{Cc}\n]/u);
  });

  test('any values under any hint give finite geometry', async () => {
    const number = fc.oneof(fc.constantFrom(0, 1, NaN), fc.double({ min: -1e100, max: 1e100, noNaN: true }));
    const hint = fc.record({
      kind: fc.constantFrom('lines', 'sticks', 'levels', 'bars'),
      x: fc.constantFrom('a', 'b', 'z', 'absent'),
      y: fc.subarray(['a', 'z', 'absent']),
      log: fc.constantFrom(undefined, 'x', 'y', 'both'),
    });
    const hints = fc.oneof(hint, fc.constant({ kind: 'map', x: 'a', y: 'b', z: 'z' }));
    const pool = fc.array(number, { minLength: 16, maxLength: 16 });
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 3 }),
        fc.integer({ min: 1, max: 3 }),
        pool,
        hints,
        async (m, n, values, plot) => {
          const z = variable(['a', 'b'], 'K', values.slice(0, m * n), {
            shape: [m, n],
            error: values.slice(7, 7 + m * n),
          });
          const data = result(
            { a: variable(['a'], 's', values.slice(10, 10 + m)), b: variable(['b'], '1', values.slice(13, 13 + n)), z },
            [plot],
          );
          expect((await toSvg(data)).replace(/href="[^"]*"/g, '') + summary(data)).not.toMatch(
            /NaN|Infinity|undefined/,
          );
        },
      ),
      { numRuns: 200 },
    );
  });
});

describe('summary', () => {
  test('lists the parameters of a fit with their errors and limits', () => {
    expect(summary(gallery.fit)).toMatch(
      /tau +3\.021 ± 0\.014 ns +\(95 %: 2\.99 to 3\.05 ns\)\n +width +0\.6 ± \? mT\n$/,
    );
  });

  test('draws a rising line from the lower left to the upper right, within the width', () => {
    const rows = summary(
      result({
        y: variable(
          ['x'],
          'K',
          range(50, (i) => i),
        ),
      }),
      60,
    ).split('\n');
    const starts = rows.map((row) => row.search(/[⠁-⣿]/)).filter((start) => start >= 0);
    expect(starts).toEqual(starts.toSorted((a, b) => b - a));
    expect(starts[0] - starts.at(-1)).toBeGreaterThan(40);
    expect(Math.max(...rows.map((row) => row.length))).toBeLessThanOrEqual(60);
  });
});
