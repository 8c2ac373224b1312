/** The drive of an evolution: constant, in segments, or from a table. */
import { below, JobError, type PrepareContext, type Vector } from '@spindrift/core';
import { waveformOf } from '@spindrift/formats';
import { driveAt, steady, UNDRIVEN, type Segment } from '../course.js';
import type { Currents, Described, Drive } from '../device/device.js';
import { oneDrive, torquesOf } from './drives.js';

interface DriveKeys {
  readonly field?: Vector;
  readonly current?: Currents;
}

interface PulseKeys extends DriveKeys {
  readonly segments?: readonly (DriveKeys & { readonly duration: number })[];
  readonly file?: string;
}

const FILE = ['experiment', 'file'];

/** The first and last rows are held. What the table lacks may be given beside it as a constant. */
async function fromFile(
  described: Described,
  keys: PulseKeys,
  file: string,
  context: PrepareContext,
): Promise<Segment[]> {
  const table = await below(FILE, async () => waveformOf(await context.readData(file)));
  for (const key of ['field', 'current'] as const)
    if (table[key] && keys[key]) throw new JobError(['experiment', key], 'is also in the file; give it once');
  const constant = oneDrive(described, keys);
  const torques =
    table.current && torquesOf(described, { total: !table.current.isDensity, values: table.current.values }, FILE);
  const drives = Array.from(table.time, (_, row): Drive => ({
    field: table.field?.[row] ?? constant.field,
    torque: torques?.[row] ?? constant.torque,
  }));
  const ramps = drives.slice(1).flatMap((to, row) => {
    const [begin, end] = [table.time[row], table.time[row + 1]];
    if (end <= Math.max(0, begin)) return [];
    const ramp = { duration: end - begin, from: drives[row], to };
    return [begin < 0 ? { duration: end, from: driveAt(ramp, -begin), to } : ramp];
  });
  return [steady(drives[0], table.time[0]), ...ramps, steady(drives[drives.length - 1], Infinity)];
}

export async function segmentsOf(described: Described, keys: PulseKeys, context: PrepareContext): Promise<Segment[]> {
  const { segments, file } = keys;
  if (!segments)
    return file === undefined
      ? [steady(oneDrive(described, keys), Infinity)]
      : fromFile(described, keys, file, context);
  const other = (['field', 'current', 'file'] as const).find((key) => keys[key] !== undefined);
  if (other)
    throw new JobError(
      ['experiment', other],
      'cannot stand beside segments; give each segment its own field and current',
    );
  const driven = segments.map((segment, i) =>
    steady(oneDrive(described, segment, ['experiment', 'segments', i]), segment.duration),
  );
  return [...driven, steady(UNDRIVEN, Infinity)];
}
