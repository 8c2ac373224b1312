// The layouts of complex data, channels, listed axes and slices are those that eprload of EasySpin 6 reads.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { contents, damaged, expectSoundOrRefused, read, refusal, type Files } from './support.js';

type Type = 'Int8' | 'Int16' | 'Int32' | 'Float32' | 'Float64';

function binary(type: Type, little: boolean, values: number[]) {
  const width = Number(type.replace(/\D/g, '')) / 8;
  const view = new DataView(new ArrayBuffer(width * values.length));
  values.forEach((value, i) => view[`set${type}`](width * i, value, little));
  return new Uint8Array(view.buffer);
}

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);
const lines = (keys: object) =>
  Object.entries(keys)
    .flatMap(([key, value]) => (value === undefined ? [] : `${key}\t${value}\n`))
    .join('');
const FIELD = [330, 335, 340];

function bes3t(keys: object = {}, data = binary('Float64', false, upTo(3)), more = ''): Files {
  const usual = { BSEQ: 'BIG', IKKF: 'REAL', XTYP: 'IDX', YTYP: 'NODATA', IRFMT: 'D', XPTS: 3, XMIN: 3300, XWID: 100 };
  return {
    'a.DSC': `#DESC\t1.2 * DESCRIPTOR\n*\tXPTS 9\n${lines({ ...usual, XUNI: "'G'", ...keys })}${more}`,
    'a.DTA': data,
  };
}

function esp(keys: object = {}, data = binary('Int32', false, upTo(3))): Files {
  return { 'a.par': lines({ RES: 3, GST: '3.3e+003', GSI: 100, ...keys }), 'a.spc': data };
}

describe('BES3T', () => {
  const types = { C: 'Int8', S: 'Int16', I: 'Int32', F: 'Float32', D: 'Float64' } as const;
  test.each(
    Object.entries(types).flatMap(([letter, type]) => ['BIG', 'LIT'].map((order) => ({ letter, type, order }))),
  )('$type, $order', async ({ letter, type, order }) => {
    const files = bes3t({ IRFMT: letter, BSEQ: order }, binary(type, order === 'LIT', [-3, 100, 7]));
    expect(contents(await read(files))).toEqual({ 'field mT': FIELD, 'spectrum 1': [-3, 100, 7] });
  });

  test('it knows its frequency and modulation, whatever its comments and history say', async () => {
    const more = '#SPL 1.2\nCMNT 25 °C, \\\nMWFQ 1\nMWFQ 9.5e+09\nB0MA 0.0002\n#MHL 1.0\nYTYP IDX\n';
    const files = bes3t({ YTYP: undefined }, undefined, more);
    files['a.DSC'] = Buffer.from((files['a.DSC'] as string).replaceAll('\n', '\r'), 'latin1');
    const result = await read(files);
    expect(contents(result)).toMatchObject({ 'frequency GHz': [9.5], 'modulation mT': [0.2] });
    expect(result).toMatchObject({ solver: null, task: 'read', provenance: { file: 'a.DSC', reader: 'bes3t' } });
    expect(result.variables.frequency.dims).toEqual([]);
  });

  test('either file may be named, and their extensions may differ in case', async () => {
    const { 'a.DSC': description, 'a.DTA': data } = bes3t();
    expect(contents(await read({ 'b.c/a 1.dta': data, 'b.c/a 1.DSC': description }))['spectrum 1']).toEqual([1, 2, 3]);
  });

  test('complex and real channels are interleaved point by point, and x runs fastest', async () => {
    const keys = {
      IKKF: 'CPLX,REAL',
      IRFMT: 'F,F',
      IIFMT: 'F,F',
      YTYP: 'IDX',
      YPTS: 2,
      YMIN: 5,
      YWID: 10,
      YUNI: "'K'",
    };
    const result = await read(bes3t(keys, binary('Float32', false, upTo(18))));
    expect(contents(result)).toEqual({
      'field mT': FIELD,
      'slice K': [5, 15],
      'spectrumReal 1': [1, 4, 7, 10, 13, 16],
      'spectrumImag 1': [2, 5, 8, 11, 14, 17],
      'spectrum2 1': [3, 6, 9, 12, 15, 18],
    });
    expect(result.variables.spectrum2).toMatchObject({ dims: ['slice', 'field'], shape: [2, 3] });
  });

  test('axes may be listed in files of their own', async () => {
    const keys = { BSEQ: 'LIT', XTYP: 'IGD', XFMT: 'F', YTYP: 'IGD', YFMT: 'D', YPTS: 2, YUNI: "'mW'" };
    const files = { ...bes3t(keys, binary('Float64', true, upTo(6))), 'a.XGF': binary('Float32', true, [10, 20, 50]) };
    expect(await refusal(read(files))).toBe('a.DSC: its partner is missing; cannot read a.YGF: there is no such file');
    const result = await read({ ...files, 'a.ygf': binary('Float64', true, [0.5, 8]) });
    expect(contents(result)).toMatchObject({ 'field mT': [1, 2, 5], 'slice mW': [0.5, 8] });
  });

  test('a third dimension is the slowest', async () => {
    const keys = { YTYP: 'IDX', YPTS: 2, YMIN: 0, YWID: 1, ZTYP: 'IDX', ZPTS: 4, ZMIN: 1, ZWID: 3 };
    const { variables } = await read(bes3t(keys, binary('Float64', false, upTo(24))));
    expect(variables.spectrum).toMatchObject({ dims: ['slice2', 'slice', 'field'], shape: [4, 2, 3] });
    expect([...variables.slice2.values]).toEqual([1, 2, 3, 4]);
  });

  test.each([
    [undefined, 'field mT', 330],
    ["'mT'", 'field mT', 3300],
    ["'T'", 'field mT', 3.3e6],
    ["'ns'", 'time ns', 3300],
    ["'MHz'", 'radioFrequency MHz', 3300],
    ["'steps'", 'x steps', 3300],
  ])('an axis in %s', async (XUNI, name, first) => {
    expect(contents(await read(bes3t({ XUNI })))[name][0]).toBe(first);
  });

  test.each([
    [{ XPTS: 4 }, 'is cut short: a.DTA has 24 bytes, where the 4 points of its header take 32, so 8 are missing'],
    [{ XPTS: 1e15 }, 'is cut short'],
    [{ IRFMT: 'F' }, 'its two files do not belong together'],
    [{ XPTS: undefined }, 'XPTS is missing in a.DSC; expected a number of points'],
    [{ XPTS: -3 }, 'XPTS is "-3" in a.DSC'],
    [{ XWID: 'wide' }, 'XWID is "wide" in a.DSC; expected a number'],
    [{ IRFMT: 'A' }, 'IRFMT is "A" in a.DSC; expected one of C, S, I, F, D'],
    [{ XTYP: 'NTUP' }, 'XTYP is "NTUP"'],
  ])('%j is refused', async (keys, message) => {
    expect(await refusal(read(bes3t(keys)))).toContain(message);
  });

  test('padding and values that are not finite earn warnings', async () => {
    const result = await read(bes3t({}, binary('Float64', false, [1, Infinity, 3, 0])));
    expect(contents(result)['spectrum 1']).toEqual([1, NaN, 3]);
    expect(result.warnings).toEqual([
      expect.stringContaining('the rest is not read'),
      expect.stringContaining('not finite'),
    ]);
  });

  test('it takes no columns', async () => {
    expect(await refusal(read(bes3t(), [{ name: 'x' }]))).toContain('leave out "columns"');
  });
});

describe('ESP and WinEPR', () => {
  test('ESP stores big-endian integers, and WinEPR little-endian floats', async () => {
    expect(contents(await read(esp({ MF: 9.5, RMA: 2 }, binary('Int32', false, [-70000, 2, 3]))))).toEqual({
      'field mT': FIELD,
      'spectrum 1': [-70000, 2, 3],
      'frequency GHz': [9.5],
      'modulation mT': [0.2],
    });
    const files = esp({ DOS: 'Format', MF: -1 }, binary('Float32', true, [-0.5, 2, 3]));
    expect(contents(await read(files, undefined, 'a.spc'))).toEqual({ 'field mT': FIELD, 'spectrum 1': [-0.5, 2, 3] });
  });

  test.each([
    [{ HCF: 5000, HSW: 10 }, { 'field mT': FIELD }],
    [{ GST: undefined, GSI: undefined, HCF: 3350, HSW: 100 }, { 'field mT': FIELD }],
    [{ GST: '330,0', GSI: 10, JUN: 'mT' }, { 'field mT': FIELD }],
    [{ RES: undefined, ANZ: 3 }, { 'field mT': FIELD }],
    [{ JEX: 'Time-Sweep', RCT: 20 }, { 'time s': [0, 0.02, 0.04] }],
    [{ JEX: 'ENDOR', GST: 1, GSI: 20 }, { 'radioFrequency MHz': [1, 11, 21] }],
  ])('the axis of %j', async (keys, axis) => {
    expect(contents(await read(esp(keys)))).toEqual({ ...axis, 'spectrum 1': [1, 2, 3] });
  });

  test('without RES and ANZ there are 1024 points, and zero bytes may pad the parameters', async () => {
    const files = esp({ RES: undefined }, binary('Int32', false, upTo(1024)));
    expect((await read({ ...files, 'a.par': `${files['a.par']}\0\0\0` })).variables.spectrum.shape).toEqual([1024]);
  });

  test.each([{ RES: 3 }, { RES: undefined, ANZ: 6 }])('complex data with %j', async (keys) => {
    const result = await read(esp({ JSS: 16, ...keys }, binary('Int32', false, upTo(6))));
    expect(contents(result)).toEqual({ 'field mT': FIELD, 'spectrumReal 1': [1, 3, 5], 'spectrumImag 1': [2, 4, 6] });
  });

  test('two dimensions, real and complex', async () => {
    const keys = { SSY: 2, XXLB: 3400, XXWI: 20, XYLB: 23, XYWI: -4, XYUN: 'dB' };
    const real = await read(esp({ JSS: 4098, SSX: 3, ...keys }, binary('Int32', false, upTo(6))));
    expect(contents(real)).toEqual({ 'field mT': [340, 341, 342], 'slice dB': [23, 19], 'spectrum 1': upTo(6) });
    expect(real.variables.spectrum).toMatchObject({ dims: ['slice', 'field'], shape: [2, 3] });
    const complex = await read(esp({ JSS: 4112, SSX: 6, ...keys }, binary('Int32', false, upTo(12))));
    expect(contents(complex)['spectrumImag 1']).toEqual([2, 4, 6, 8, 10, 12]);
  });

  test('a short file, a missing partner and a missing axis are refused', async () => {
    expect(await refusal(read(esp({ RES: 4 })))).toContain(
      'a.spc has 12 bytes, where the 4 points of its header take 16',
    );
    expect(await refusal(read({ 'a.SPC': '' }))).toContain('cannot read a.PAR');
    expect(await refusal(read(esp({ GST: undefined })))).toContain('GST is missing in a.par');
  });
});

const PIECES = ['\n', '\\\n', ',', '9', '0', 'e300', '-', '.', "'", '\0', '#MHL', '\nZPTS 99999999\n', '\nJSS 4112\n'];
test.each([
  ['BES3T', bes3t({ MWFQ: 9e9, B0MA: 1e-4 })],
  [
    'BES3T with slices',
    {
      ...bes3t({ IKKF: 'CPLX', YTYP: 'IGD', YFMT: 'F', YPTS: 2 }, binary('Float64', false, upTo(12))),
      'a.YGF': binary('Float32', false, [1, 2]),
    },
  ],
  ['ESP', esp({ MF: 9.5, RMA: 1, HCF: 1, HSW: 1 })],
  ['WinEPR', esp({ DOS: 'Format', JSS: 4096, SSX: 3, SSY: 2, XYLB: 0, XYWI: 1 }, binary('Float32', true, upTo(6)))],
])('truncated or garbled %s is read soundly or refused', async (_, files) => {
  await fc.assert(
    fc.asyncProperty(damaged(files, PIECES), (spoilt) => expectSoundOrRefused(spoilt)),
    { numRuns: 500 },
  );
});
