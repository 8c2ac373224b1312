import type { ReadContext, Reader } from '@spindrift/core';
import { readRecords, type NumberType } from './binary.js';
import { evenAxis, measurementData, type Axis } from './measurement.js';
import { Parameters } from './parameters.js';

const TYPES: Record<string, NumberType> = { C: 'int8', S: 'int16', I: 'int32', F: 'float32', D: 'float64' };
const MOST_CHANNELS = 100;

/** The entries of a key that has one for each channel. */
function choices<T>(parameters: Parameters, key: string, meanings: Record<string, T>, fallback = ''): T[] {
  const words = (parameters.text(key) ?? fallback).split(',').map((word) => word.trim());
  if (words.length > MOST_CHANNELS || !words.every((word) => Object.hasOwn(meanings, word)))
    throw parameters.wrong(key, `one of ${Object.keys(meanings).join(', ')}`);
  return words.map((word) => meanings[word]);
}

/** For each channel, the types of its real part and of any imaginary part. */
function channelTypes(parameters: Parameters): NumberType[][] {
  const complex = choices(parameters, 'IKKF', { REAL: false, CPLX: true }, 'REAL');
  const real = choices(parameters, 'IRFMT', TYPES);
  if (real.length !== 1 && real.length !== complex.length)
    throw parameters.wrong('IRFMT', `one format for each of the ${complex.length} channels of IKKF`);
  const imaginary = parameters.text('IIFMT')?.split(',') ?? [];
  return complex.map((isComplex, i) => {
    const type = real[i] ?? real[0];
    const letter = imaginary.at(i)?.trim() ?? '';
    return isComplex ? [type, Object.hasOwn(TYPES, letter) ? TYPES[letter] : type] : [type];
  });
}

async function axisOf(
  parameters: Parameters,
  letter: string,
  littleEndian: boolean,
  context: ReadContext,
): Promise<Axis> {
  const points = parameters.count(`${letter}PTS`);
  const unit = parameters.text(`${letter}UNI`) ?? (letter === 'X' ? 'G' : '');
  const [isListed] = choices(parameters, `${letter}TYP`, { IDX: false, IGD: true }, 'IDX');
  if (!isListed) return evenAxis(parameters.number(`${letter}MIN`), parameters.number(`${letter}WID`), points, unit);
  const [type] = choices(parameters, `${letter}FMT`, TYPES);
  const file = await context.partner(`${letter.toLowerCase()}gf`);
  return { values: readRecords(file, points, [type], littleEndian, context.warn)[0], unit };
}

export const bes3t: Reader = {
  name: 'bes3t',
  summary: 'Bruker BES3T: .DSC with .DTA',
  extensions: ['dsc', 'dta'],
  async read(file, context) {
    const [description, data] =
      file.extension === 'dsc' ? [file, await context.partner('dta')] : [await context.partner('dsc'), file];
    const parameters = new Parameters(description);
    const [littleEndian] = choices(parameters, 'BSEQ', { BIG: false, LIT: true }, 'BIG');
    const letters = ['X', 'Y', 'Z'].filter(
      (letter) =>
        letter === 'X' ||
        (parameters.text(`${letter}TYP`) !== 'NODATA' && (parameters.optional(`${letter}PTS`) ?? 1) !== 1),
    );
    const points = letters.reduce((all, letter) => all * parameters.count(`${letter}PTS`), 1);
    const types = channelTypes(parameters);
    // The data come first, since their size bounds that of the axes.
    const parts = readRecords(data, points, types.flat(), littleEndian, context.warn);
    const axes: Axis[] = [];
    for (const letter of letters) axes.push(await axisOf(parameters, letter, littleEndian, context));
    const [hertz, tesla] = [parameters.optional('MWFQ'), parameters.optional('B0MA')];
    return measurementData({
      axes,
      channels: types.map(({ length }) => parts.splice(0, length)),
      gigahertz: hertz && hertz / 1e9,
      modulationMillitesla: tesla && tesla * 1000,
    });
  },
};
