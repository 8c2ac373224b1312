/** ISIS NeXus 1, in HDF4. Its `time_zero` can be stale, so the origin comes from `corrected_time`. */
import { JobError } from '@spindrift/core';
import { openHdf4 } from './hdf4.js';
import { fromZero, isisRun, type Numbers } from './isis.js';
import type { Bytes, MuonRun } from './run.js';

export function readNexus1(file: Bytes): MuonRun {
  try {
    return runOf(openHdf4(file));
  } catch (error) {
    throw error instanceof RangeError ? new JobError([], 'is damaged: an HDF4 record is shorter than it says') : error;
  }
}

function runOf(find: ReturnType<typeof openHdf4>): MuonRun {
  const numbers = (kind: string, name: string): Numbers => find(kind, name)?.values;
  const counts = find('nxdata', 'counts');
  if (!counts) throw new JobError([], 'is HDF4, but has no "counts" of an ISIS muon run');
  const { shape, values, attribute } = counts;
  const periods = Math.max(1, numbers('nxentry', 'switching_states')?.[0] ?? 1);
  const bins = shape[shape.length - 1];
  const detectors = values.length / bins / periods;
  if (!(detectors >= 1) || !Number.isInteger(detectors) || shape.reduce((all, size) => all * size, 1) !== values.length)
    throw new JobError(
      [],
      `is damaged: ${values.length} counts do not fill ${periods} period(s) of the shape ${shape.join(' × ')}`,
    );
  const resolution = numbers('nxdata', 'resolution');
  if (!resolution) throw new JobError([], 'lacks "resolution", the width of a bin');
  return isisRun({
    periods,
    detectors,
    bins,
    counts: values,
    binWidth: 1e-6 * resolution[0],
    t0: fromZero(attribute('t0_bin')),
    firstGood: fromZero(attribute('first_good_bin')),
    lastGood: fromZero(attribute('last_good_bin')),
    correctedTime: numbers('nxdata', 'corrected_time'),
    deadTimes: numbers('nxdetector', 'deadtimes'),
    grouping: numbers('nxdata', 'grouping'),
    frames: numbers('nxbeam', 'frames'),
    temperature: numbers('nxsample', 'temperature'),
    field: numbers('nxsample', 'magnetic_field'),
  });
}
