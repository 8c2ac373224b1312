/** What the two versions of ISIS NeXus share. */
import { JobError } from '@spindrift/core';
import type { MuonRun } from './run.js';

export type Numbers = ArrayLike<number> | undefined;

/** As the file stores them, but with bins counted from 0. Times are in µs, and the field is in gauss. */
export interface IsisFields extends Pick<MuonRun, 'periods' | 'detectors' | 'bins' | 'counts'> {
  readonly binWidth: number;
  readonly t0: Numbers;
  readonly firstGood: Numbers;
  readonly lastGood: Numbers;
  readonly correctedTime: Numbers;
  readonly deadTimes: Numbers;
  readonly grouping: Numbers;
  readonly frames: Numbers;
  readonly temperature: Numbers;
  readonly field: Numbers;
}

export function fromZero(bins: Numbers): Numbers {
  return bins && Array.from(bins, (bin) => bin - 1);
}

export function isisRun(fields: IsisFields): MuonRun {
  const { periods, detectors, bins, counts } = fields;
  // Times are stored in single precision.
  const binWidth = Math.round(1e6 * fields.binWidth) / 1e12;
  const origin = fields.correctedTime?.length ? 1e-6 * fields.correctedTime[0] : undefined;
  const spread = (values: ArrayLike<number>, length: number): number[] =>
    Array.from({ length }, (_, i) => values[values.length < length ? 0 : i]);
  const byPeriod = (values: Numbers, name: string, scale = 1): number[][] | undefined => {
    if (!values?.length) return undefined;
    if (values.length % detectors !== 0)
      throw new JobError([], `has ${values.length} ${name} for ${detectors} detectors`);
    const table = Array.from({ length: periods }, (_, period) =>
      Array.from({ length: detectors }, (_, i) => scale * values[(period * detectors + i) % values.length]),
    );
    return table.flat().some((value) => value !== 0) ? table : undefined;
  };
  const perDetector = (values: Numbers): number[] | undefined =>
    values?.length ? spread(values, detectors) : undefined;
  const t0 = perDetector(fields.t0) ?? spread([Math.max(0, Math.round(-(origin ?? 0) / binWidth))], detectors);
  return {
    periods,
    detectors,
    bins,
    counts,
    binWidth,
    origin,
    t0,
    firstGood: perDetector(fields.firstGood) ?? t0,
    lastGood: perDetector(fields.lastGood) ?? spread([bins - 1], detectors),
    deadTimes: byPeriod(fields.deadTimes, 'dead times', 1e-6),
    grouping: byPeriod(fields.grouping, 'group numbers'),
    goodFrames: fields.frames?.length ? spread(fields.frames, periods) : undefined,
    temperature: fields.temperature?.[0],
    field: fields.field?.length ? fields.field[0] / 10 : undefined,
  };
}
