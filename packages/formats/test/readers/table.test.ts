import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { contents, damaged, expectSoundOrRefused, read, refusal } from './support.js';

const table = (text: string | Uint8Array, columns?: Parameters<typeof read>[1]) => read({ 'data.txt': text }, columns);
const values = async (text: string) => Object.values(contents(await table(text)));

const CLEAN = 'time (µs),signal (V)\n0,-1.25\n0.5,0.0025\n1.125,1234.5\n2,-7\n';
const EXPECTED = { 'time µs': [0, 0.5, 1.125, 2], 'signal V': [-1.25, 0.0025, 1234.5, -7] };
const [HEAD, ...ROWS] = CLEAN.trimEnd().split('\n');
const BODY = `${ROWS.join('\n')}\n`;
const blanks = (text: string, between = ' ') => text.replaceAll(',', between);
const commas = (text: string) => text.replaceAll('.', ',');

describe('a table as people save it gives the same result', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${blanks(CLEAN, '\t')}`, 'utf16le'),
      'UTF-16, big-endian and unmarked': Buffer.from(CLEAN, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(CLEAN, 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trimEnd(),
      tabs: blanks(CLEAN, '\t'),
      'doubled tabs': blanks(CLEAN, '\t\t'),
      'tabs that align': `${blanks(HEAD, '\t')}\n0\t\t-1.25\n0.5\t\t0.0025\n1.125\t1234.5\n2\t\t-7\n`,
      'a leading tab': blanks(CLEAN, '\t').replace(/^(?=.)/gm, '\t'),
      blanks: blanks(CLEAN),
      'aligned blanks': blanks(CLEAN, '    ').replace(/^/gm, '  '),
      'no-break spaces': blanks(CLEAN, '\u00a0\u00a0'),
      'blanks around commas': blanks(CLEAN, ' , '),
      'blanks after commas': blanks(CLEAN, ', '),
      semicolons: blanks(CLEAN, ';'),
      'semicolons and decimal commas': commas(blanks(CLEAN, ';')),
      'tabs and decimal commas': commas(blanks(CLEAN, '\t')),
      'blanks and decimal commas': commas(blanks(CLEAN)),
      'quoted decimal commas': CLEAN.replace(/[^,\n]+/g, (field) => `"${commas(field)}"`),
      'a Markdown table': `| time (µs) | signal (V) |\n|---|---|\n${blanks(BODY, ' | ').replace(/.+/g, '| $& |')}`,
      'Fortran exponents': CLEAN.replace('0.0025', '2.5D-3').replace('1234.5', '.12345+004'),
      'a typeset minus': CLEAN.replace('-1', '−1').replace('0.0025', '25e−4').replace('-7', '–7'),
      'full-width digits': CLEAN.replace('1234.5', '１２３４．５'),
      'title lines': `Run 12 of 3 May\n\nOperator: A, B\nPoints 4\n\n${CLEAN}`,
      'many lines of settings': `${'Gain 20.000123\nPower,2.5000001\n'.repeat(40)}${CLEAN}`,
      'a count of rows': `4\n${CLEAN}`,
      'a commented header': `# exported 2020-01-02\n# ${blanks(HEAD)}\n#\n${blanks(BODY)}`,
      'a header with slashes and a remark': `% time/µs signal/(V) at 300 K; run 2\n${blanks(BODY)}`,
      'a header in square brackets': `Time [µs]\tSIGNAL [V]\n------\n${blanks(BODY, '\t')}`,
      'a row of units': `time,signal\nµs,V\n${BODY}`,
      'a row of group names': `Values,\n${CLEAN}`,
      'a declared separator': `sep=;\n${blanks(CLEAN, ';')}`,
      'blank rows': `\n${CLEAN.replaceAll('\n', '\n \n')},\n,\n`,
      'comments between rows': blanks(CLEAN).replace('\n0.5', ' # first\n! second\n// third\n; fourth\n0.5'),
      'a long header of comments': '# setting 12\n'.repeat(9000) + CLEAN,
      'a long footer of comments': CLEAN + '# setting 12\n'.repeat(9000),
      'long comments on both sides': ['', CLEAN, ''].join('# setting 12\n'.repeat(9000)),
      'trailing separators': CLEAN.replaceAll('\n', ',\n'),
    }),
  )('%s', async (_, text) => {
    const result = await table(text);
    expect(contents(result)).toEqual(EXPECTED);
    expect(result.warnings).toEqual([]);
    expect(result.variables.signal.dims).toEqual(['time']);
  });
});

test('every double survives, in every notation and layout', async () => {
  const layouts = fc.constantFrom([',', '.'], [' ', '.'], ['\t', '.'], [';', ','], ['\t', ','], ['  ', ',']);
  const notations = fc.constantFrom(
    String,
    (x: number) => x.toExponential(18),
    (x: number) => x.toPrecision(7),
  );
  const number = fc.oneof(
    fc.double({ min: -1e300, max: 1e300, noNaN: true }),
    fc.integer().map((n) => n / 100),
  );
  const rows = fc
    .integer({ min: 2, max: 5 })
    .chain((width) => fc.array(fc.array(number, { minLength: width, maxLength: width }), { minLength: 1 }));
  await fc.assert(
    fc.asyncProperty(rows, layouts, notations, async (numbers, [separator, mark], notation) => {
      // The first row shows the decimal mark beyond doubt.
      const written = [numbers[0].map(() => '0.5'), ...numbers.map((row) => row.map((x) => notation(x)))];
      const text = written.map((row) => row.map((field) => field.replace('.', mark)).join(separator)).join('\n');
      expect(await values(text)).toEqual(written[0].map((_, i) => written.map((row) => Number(row[i]))));
    }),
    { numRuns: 300 },
  );
});

test('a table too long to be sampled whole keeps its header and every row', async () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => `${i};${i},25`);
  const { variables } = await table(`Title 1 2 3\nt (s);y (V)\n${rows.join('\n')}${'\n'.repeat(40_000)}`);
  expect(variables.y.values).toEqual(Float64Array.from(rows, (_, i) => i + 0.25));
});

describe('missing points', () => {
  test.each(['', 'NaN', 'n/a', '-', '#DIV/0!', 'inf'])('%j is one, without a warning', async (word) => {
    const result = await table(`x,y\n${word},1\n2,${word}\n3,4\n5,6\n`);
    expect(contents(result)).toEqual({ x: [NaN, 2, 3, 5], y: [1, NaN, 4, 6] });
    expect(result.warnings).toEqual([]);
    expect(result.variables.y.dims).toEqual(['row']);
  });

  test('other text is one, with a warning, in the first row too', async () => {
    const result = await table('x,y\nabout 1,1\n2,overload\n3,4\n5,6\n7,8\n');
    expect(contents(result)).toEqual({ x: [NaN, 2, 3, 5, 7], y: [1, NaN, 4, 6, 8] });
    expect(result.warnings).toEqual([
      'data.txt: line 2: "about 1" is not a number, and is taken as missing (and 1 more like it)',
    ]);
  });

  test('an empty field between tabs keeps its place', async () => {
    expect(await values('1\t2\t3\n4\t\t6\n7\t8\t9\n')).toEqual([
      [1, 4, 7],
      [2, NaN, 8],
      [3, 6, 9],
    ]);
  });

  test('a single column keeps its gaps', async () => {
    expect(await values('1.5\nNaN\n2.5\n')).toEqual([[1.5, NaN, 2.5]]);
  });
});

test.each([
  ['1 2\n3 4\n5 6\nEnd of 3 rows\n', /line 4: "End of 3 rows" is not a row/],
  ['x y\n1 2\n3 4\nx y\n5 6\n', /line 4: "x y" is not a row/],
  ['```\nx y\n1 2\n3 4\n5 6\n```\n', /line 6: "```" is not a row/],
  ['1 2\n3 4\n5 6\n7', /line 4: "7" is cut short/],
  ['1024 1\nx y\n1 2\n3 4\n5 6\n', /line 1 has numbers, but is taken as part of the header/],
])('a line that is passed over earns a warning: %j', async (text, warning) => {
  const result = await table(text);
  expect(Object.values(contents(result))).toEqual([
    [1, 3, 5],
    [2, 4, 6],
  ]);
  expect(result.warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['', 'is empty'],
  ['x,y\n', 'has no rows of numbers'],
  ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'is not text'],
  ['1 2 3\n4 5\n6 7 8\n9 1 2\n', 'line 2 has 2 fields, but the rows have 3'],
  ['1,2\n3,4\n5,6,7\n8,9\n', 'line 3 has 3 fields, but the rows have 2'],
  ['1.5\t2\n1,234.5\t3\n', 'line 2: 1,234.5 has separators between thousands'],
  ['1,5;2\n1 234,5;3\n'.replace(' ', '\u00a0'), 'separators between thousands'],
  ['0,5;2\n1.333;3\n', 'column 1 has a point in line 2 and a comma in line 1'],
  ['1\t998\n2\t1,333\n', 'line 2, column 2: the comma may be decimal or stand between thousands'],
  ['0,5;998\n1,5;1.333\n', 'line 2, column 2: the point may be decimal or stand between thousands'],
  ['1,"1,333"\n2,"2,444"\n', 'the comma may be decimal or stand between thousands'],
  ['x (s),y (V)\n0,5,1,25\n1,5,2,75\n', 'the header names 2 columns, but the rows have 4'],
  ['1 '.repeat(20_000), 'at most 10000 fields'],
])('refusal %#', async (text, message) => {
  expect(await refusal(table(text))).toContain(message);
});

describe('headings', () => {
  test.each([
    '# field/G intensity\n3300 1\n3305 2',
    'B (mT);I (a.u.)\n330;1\n330,5;2',
    'Magnetic Field (T)  dI/dB\n0.33 1\n0.3305 2',
    'FIELD (MT),SIGNAL (V)\n330,1\n330.5,2',
    'signal,field (gauss)\n1,3300\n2,3305',
    'index   Field [G]   Intensity []\n\n1 3300 1\n2 3305 2',
  ])('a field and intensities are a spectrum: %j', async (text) => {
    const result = await table(text);
    expect(contents(result)).toEqual({ 'field mT': [330, 330.5], 'spectrum 1': [1, 2] });
    expect(result.variables.spectrum.dims).toEqual(['field']);
    expect(result.plots).toEqual([{ kind: 'lines', x: 'field', y: ['spectrum'] }]);
  });

  test.each([
    ['3300 1\n3305 2', ['column1', 'column2']],
    ['Frequency 9.5\n3300 1\n3305 2', ['column1', 'column2']],
    ['field signal\n3300 1\n3305 2', ['column1', 'signal']],
    ['time (us),B (mT)\n0,1\n1,2', ['time us', 'B mT']],
    ['H (Oe),M (uB)\n0,1\n1,2', ['field mT', 'M uB']],
    ['# T/K chiT/(cm3 K/mol)\n2 3\n4 5', ['T K', 'chiT cm3 K/mol']],
    ['power (dB),C (J/(kg K))\n2,3', ['power dB', 'C J/(kg K)']],
    [`J',"J"""\n1,2`, ['jPrime', 'jDoublePrime']],
    ['x,x,x,row,__proto__\n1,2,3,4,5', ['x', 'x2', 'x3', 'row2', 'proto']],
    ['f (Hz),AC X" (emu/Oe),Phase\n1,2,\n2,3,', ['f Hz', 'acXImag emu/Oe', 'phase']],
  ])('names and units of %j', async (text, names) => {
    expect(Object.keys(contents(await table(text)))).toEqual(names);
  });

  test('an error column belongs to the column before it', async () => {
    const { variables } = await table("frequency (Hz);chi' (1);error;chi'' (1);error\n10;1;0,1;2;0,2\n20;3;0,3;4;0,4");
    expect(Object.keys(variables)).toEqual(['frequency', 'chiReal', 'chiImag']);
    expect([...variables.chiReal.error!, ...variables.chiImag.error!]).toEqual([0.1, 0.3, 0.2, 0.4]);
  });
});

describe('columns', () => {
  test('they name, skip and give errors, and leave the values in their units', async () => {
    const columns = [
      { name: 'skip' },
      { name: 'field', unit: 'G' },
      { name: 'y', unit: 'V' },
      { name: 'sigma', unit: 'mV' },
    ];
    const result = await table('12:00 3300 1 500\n12:01 3305 2 250\n', columns);
    expect(contents(result)).toEqual({ 'field G': [3300, 3305], 'y V': [1, 2] });
    expect(result.variables.y).toMatchObject({ dims: ['row'], error: Float64Array.of(0.5, 0.25) });
    expect(result.warnings).toEqual([]);
  });

  test.each([
    'line,position\n2 1 2 1 1 1,140839.5\n1 0 1 0 0 0,72837.9',
    '2 1 2 1 1 1\t140839.5\n1 0 1 0 0 0\t72837.9',
    '2 1 2 1 1 1;140839,5\n1 0 1 0 0 0;72837,9',
    '12345678\n"2 1 2 1 1 1" 140839.5\n"1 0 1 0 0 0" 72837.9',
    '"2 1 2 1 1 1" 140839.5\n"1 0 1 0 0 0" 72837.9',
  ])('rows may have labels: %j', async (text) => {
    const result = await table(text, [{ name: 'line' }, { name: 'position' }]);
    expect(contents(result)).toEqual({ line: ['2 1 2 1 1 1', '1 0 1 0 0 0'], position: [140839.5, 72837.9] });
  });

  test('a label with a blank and a number stays whole between tabs, where mixed blanks still part numbers', async () => {
    expect(await values('P 101\t1\nQ 202\t2\n7 R 3\t3\n')).toEqual([
      ['P 101', 'Q 202', '7 R 3'],
      [1, 2, 3],
    ]);
    expect(await values('1.5 2\t3\n4.5 5\t6\n')).toEqual([
      [1.5, 4.5],
      [2, 5],
      [3, 6],
    ]);
  });

  test('labels may look like numbers if that is said', async () => {
    const result = await table('01 5\n02 6\n', [{ name: 'line', labels: true }, { name: 'y' }]);
    expect(contents(result)).toEqual({ line: ['01', '02'], y: [5, 6] });
  });

  test('what disagrees with the file is warned of or refused', async () => {
    const [field, y] = [{ name: 'field', unit: 'mT' }, { name: 'y' }];
    expect((await table('B (G),y,z\n1,2,3', [field, y])).warnings).toEqual([
      expect.stringContaining('has 3 columns, but "columns" names 2'),
      expect.stringContaining('the header gives field in G, but it is read in mT'),
    ]);
    expect(await refusal(table('1\n2', [field, y]))).toContain('has 1 column, but "columns" names 2');
    expect(await refusal(table('1 2', [y, y]))).toContain('names y twice');
    expect(await refusal(table('1 2', [{ name: 'sigma' }, y]))).toContain('follow the one column whose error it is');
    expect(await refusal(table('1 2', [field, { name: 'sigma', unit: 's' }]))).toContain('a unit of the same kind');
  });
});

test('a truncated or garbled table is read soundly or refused', async () => {
  const pieces = ['\n', '\r', ',', ';', '\t', ' ', '"', '#', '(', ')', '[', '/', 'e999', '1', '.', '-', 'x', '\0', '|'];
  const samples = [CLEAN, commas(blanks(CLEAN, ';')), `# line B/G y error\n"a b" 1 2 3\nc 4 5 6\n`];
  const columns = fc.option(fc.constant([{ name: 'x' }, { name: 'y' }]), { nil: undefined, freq: 2 });
  const files = fc.oneof(...samples.map((text) => damaged({ 'data.txt': text }, pieces)));
  await fc.assert(fc.asyncProperty(files, columns, expectSoundOrRefused), { numRuns: 1500 });
});
