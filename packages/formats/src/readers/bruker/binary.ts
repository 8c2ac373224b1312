import { JobError, type DataFile } from '@spindrift/core';

export const NUMBER_TYPES = {
  int8: { bytes: 1, read: (view: DataView, at: number) => view.getInt8(at) },
  int16: { bytes: 2, read: (view: DataView, at: number, little: boolean) => view.getInt16(at, little) },
  int32: { bytes: 4, read: (view: DataView, at: number, little: boolean) => view.getInt32(at, little) },
  float32: { bytes: 4, read: (view: DataView, at: number, little: boolean) => view.getFloat32(at, little) },
  float64: { bytes: 8, read: (view: DataView, at: number, little: boolean) => view.getFloat64(at, little) },
};
export type NumberType = keyof typeof NUMBER_TYPES;

/** Reads a file of `points` records, each of one number of every type, as one array for each place in a record. */
export function readRecords(
  { path, bytes }: DataFile,
  points: number,
  types: readonly NumberType[],
  littleEndian: boolean,
  warn: (message: string) => void,
): Float64Array[] {
  const size = types.reduce((sum, type) => sum + NUMBER_TYPES[type].bytes, 0);
  const needed = points * size;
  const sizes = `${path} has ${bytes.length} bytes, where the ${points} points of its header take ${needed}`;
  if (bytes.length < needed) throw new JobError([], `is cut short: ${sizes}, so ${needed - bytes.length} are missing`);
  if (bytes.length >= 2 * needed) throw new JobError([], `its two files do not belong together: ${sizes}`);
  if (bytes.length > needed) warn(`${sizes}; the rest is not read`);

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let offset = 0;
  const parts = types.map((type) => {
    const { read, bytes: width } = NUMBER_TYPES[type];
    const values = new Float64Array(points);
    for (let i = 0; i < points; i++) {
      const value = read(view, offset + i * size, littleEndian);
      values[i] = Number.isFinite(value) ? value : NaN;
    }
    offset += width;
    return values;
  });
  if (parts.some((values) => values.includes(NaN))) warn(`${path} has values that are not finite, taken as missing`);
  return parts;
}
