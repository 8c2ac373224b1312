import type { Reader } from '@spindrift/core';
import { readRecords, type NumberType } from './binary.js';
import { evenAxis, measurementData, type Axis } from './measurement.js';
import { Parameters } from './parameters.js';

/** Flags of `JSS`. */
const COMPLEX = 16;
const TWO_DIMENSIONS = 4096;

/** `SSX` and `ANZ` count stored numbers, two for a complex point. `RES` counts points. */
function pointsAlongX(parameters: Parameters, isTwoDimensional: boolean, parts: number): number {
  const key = isTwoDimensional ? 'SSX' : ['RES', 'ANZ'].find((candidate) => parameters.text(candidate));
  if (!key) return 1024;
  const points = parameters.count(key) / (key === 'RES' ? 1 : parts);
  if (!Number.isInteger(points))
    throw parameters.wrong(key, 'an even number, since JSS says that the data are complex');
  return points;
}

function xAxis(parameters: Parameters, isTwoDimensional: boolean, points: number): Axis {
  const gives = (...keys: string[]): boolean => keys.every((key) => parameters.text(key));
  if (isTwoDimensional && gives('XXLB', 'XXWI'))
    return evenAxis(parameters.number('XXLB'), parameters.number('XXWI'), points, parameters.text('XXUN') ?? 'G');
  const experiment = parameters.text('JEX')?.toLowerCase();
  // RCT is the time of one point, in ms.
  if (experiment === 'time-sweep') return evenAxis(0, (parameters.number('RCT') * (points - 1)) / 1000, points, 's');
  const unit = experiment === 'endor' ? 'MHz' : (parameters.text('JUN') ?? 'G');
  if (gives('GST', 'GSI') || !gives('HCF') || experiment === 'endor')
    return evenAxis(parameters.number('GST'), parameters.number('GSI'), points, unit);
  const width = parameters.number('HSW');
  return evenAxis(parameters.number('HCF') - width / 2, width, points, unit);
}

export const esp: Reader = {
  name: 'esp',
  summary: 'Bruker ESP and WinEPR: .par with .spc',
  extensions: ['par', 'spc'],
  async read(file, { partner, warn }) {
    const [description, data] = file.extension === 'par' ? [file, await partner('spc')] : [await partner('par'), file];
    const parameters = new Parameters(description);
    const flags = parameters.optional('JSS') ?? 0;
    const isTwoDimensional = (flags & TWO_DIMENSIONS) !== 0;
    const isDos = parameters.has('DOS');
    const types = Array<NumberType>(flags & COMPLEX ? 2 : 1).fill(isDos ? 'float32' : 'int32');
    const points = pointsAlongX(parameters, isTwoDimensional, types.length);
    const slices = isTwoDimensional ? parameters.count('SSY') : 1;
    // The data come first, since their size bounds that of the axes.
    const parts = readRecords(data, points * slices, types, isDos, warn);

    const axes = [xAxis(parameters, isTwoDimensional, points)];
    if (isTwoDimensional) {
      const [start = 0, width = slices - 1] = [parameters.optional('XYLB'), parameters.optional('XYWI')];
      axes.push(evenAxis(start, width, slices, parameters.text('XYWI') ? (parameters.text('XYUN') ?? '') : ''));
    }
    const gauss = parameters.optional('RMA');
    return measurementData({
      axes,
      channels: [parts],
      gigahertz: parameters.optional('MF'),
      modulationMillitesla: gauss && gauss / 10,
    });
  },
};
