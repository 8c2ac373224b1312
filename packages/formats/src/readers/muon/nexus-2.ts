/** ISIS NeXus 2, in HDF5, as the instruments write it and as musrfit converts to it. */
import { JobError } from '@spindrift/core';
import type { Dataset, File, Group } from 'h5wasm';
import { loadHdf5 } from '../../hdf5.js';
import { fromZero, isisRun, type Numbers } from './isis.js';
import type { Bytes, MuonRun } from './run.js';

const PATH = '/spindrift-run.nxs';
const MOST_COUNTS = 2 ** 27;

export async function readNexus2(file: Bytes): Promise<MuonRun> {
  requireWhole(file);
  const { File, disk, library } = await loadHdf5('a NeXus 2 file');
  disk.writeFile(PATH, file.bytes);
  // Otherwise the library prints its errors and goes on with zeros.
  library.activate_throwing_error_handler();
  let opened: File | undefined;
  try {
    return runOf((opened = new File(PATH, 'r')));
  } catch (error) {
    throw error instanceof JobError ? error : new JobError([], 'is damaged: its HDF5 structure cannot be read');
  } finally {
    opened?.close();
    library.deactivate_throwing_error_handler();
    disk.unlink(PATH);
  }
}

/** The superblock gives the file's length, as the third of its addresses. */
function requireWhole(file: Bytes): void {
  file.require(0, 64, 'the HDF5 superblock');
  const { bytes, view } = file;
  const [addressBytes, first] = bytes[8] < 2 ? [bytes[13], 24 + 4 * bytes[8]] : [bytes[9], 12];
  if (addressBytes === 8) file.require(0, Number(view.getBigUint64(first + 16, true)), 'its HDF5 contents');
}

function numbersOf(value: unknown): Float64Array | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return Float64Array.of(Number(value));
  if (value instanceof BigInt64Array || value instanceof BigUint64Array) return Float64Array.from(value, Number);
  return ArrayBuffer.isView(value) ? new Float64Array(value as Float64Array) : undefined;
}

function runOf(file: File): MuonRun {
  const entity = (path: string): unknown =>
    `raw_data_1/${path}`.split('/').reduce<unknown>((parent, name) => {
      const group = parent as Partial<Group> | undefined;
      return group?.keys?.().includes(name) ? group.get?.(name) : undefined;
    }, file);
  const dataset = (...paths: string[]): Dataset | undefined =>
    paths.map(entity).find((found) => (found as Dataset | undefined)?.shape) as Dataset | undefined;
  const ofDetector = (name: string): string[] => [`instrument/detector_1/${name}`, `detector_1/${name}`];
  const numbers = (...paths: string[]): Numbers => numbersOf(dataset(...paths)?.value);

  if (!file.keys().includes('raw_data_1'))
    throw new JobError([], 'is HDF5, but has no "raw_data_1" of an ISIS muon run');
  const counts = dataset(...ofDetector('counts'));
  if (!counts) {
    const hasEvents =
      entity('detector_1_events') ?? dataset(...ofDetector('event_id'), ...ofDetector('event_time_offset'));
    throw new JobError(
      [],
      hasEvents ? 'holds only event data; bin its events into histograms first' : 'has no "counts" in detector_1',
    );
  }
  const shape = counts.shape ?? [];
  const [periods, detectors, bins] = shape.length === 2 ? [1, ...shape] : shape;
  const size = periods * detectors * bins;
  const values = shape.length <= 3 && size > 0 && size <= MOST_COUNTS ? numbersOf(counts.value) : undefined;
  if (!values)
    throw new JobError(
      [],
      `has "counts" of the shape ${shape.join(' × ')}; expected [period, detector, bin], with 1 to ${MOST_COUNTS} numbers`,
    );

  const correctedTime = numbers(...ofDetector('corrected_time'));
  const time = numbers(...ofDetector('raw_time'));
  const spaced = time ?? correctedTime;
  if (!spaced || spaced.length < 2) throw new JobError([], 'lacks "raw_time", which gives the width of a bin');
  const bin = (attribute: string, name: string): Numbers =>
    fromZero(numbersOf(counts.attrs[attribute]?.value)) ?? numbers(...ofDetector(name));
  return isisRun({
    periods,
    detectors,
    bins,
    counts: values,
    binWidth: spaced[1] - spaced[0],
    t0: bin('t0_bin', 'time_zero_bin'),
    firstGood: bin('first_good_bin', 'first_good_bin'),
    lastGood: bin('last_good_bin', 'last_good_bin'),
    correctedTime,
    deadTimes: numbers(...ofDetector('dead_time')),
    grouping: numbers(...ofDetector('grouping')),
    frames: numbers('periods/good_frames', 'good_frames'),
    temperature: numbers('sample/temperature', 'sample/temperature_1'),
    field: numbers('sample/magnetic_field', 'sample/magnetic_field_1'),
  });
}
