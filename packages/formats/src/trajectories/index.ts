/** The files of molecular-dynamics programs. Coordinates are streamed, so a file may be of any length. */
import type { ReadFile } from '@spindrift/core';
import { ByteStream } from './byte-stream.js';
import { readDcd } from './dcd.js';
import type { Frame, FrameReader } from './frame.js';
import { extensionOf } from './topology.js';
import { readTrr } from './trr.js';
import { readXtc } from './xtc.js';

export type { Frame } from './frame.js';
export { readTopology, type Atom } from './topology.js';

const READERS = new Map<string, FrameReader>(Object.entries({ dcd: readDcd, trr: readTrr, xtc: readXtc }));

export function holdsCoordinates(path: string): boolean {
  return READERS.has(extensionOf(path));
}

/** The `chosen` atoms in each frame of a DCD, TRR or XTC file, which must have so many `atoms` in all. */
export async function* readFrames(
  path: string,
  { atoms, chosen }: { atoms: number; chosen: readonly number[] },
  { readFile, warn }: { readFile: ReadFile; warn: (message: string) => void },
): AsyncGenerator<Frame> {
  const stream = new ByteStream(path, readFile);
  const read = READERS.get(extensionOf(path)) ?? stream.refuse('coordinates must end in .dcd, .trr or .xtc');
  const checkAtoms = (count: number): void => {
    if (count !== atoms) stream.refuse(`it has ${count} atoms, but the topology has ${atoms}`);
  };
  let count = 0;
  for await (const frame of read(stream, { chosen, checkAtoms })) {
    const isFinite = (values: Float64Array): boolean => Number.isFinite(values.reduce((sum, value) => sum + value, 0));
    if (!isFinite(frame.positions) || !isFinite(frame.box) || !Number.isFinite(frame.time ?? 0))
      stream.refuse(`frame ${count} holds values that are not numbers`);
    yield frame;
    count++;
  }
  if (count === 0) stream.refuse('it holds no whole frame of coordinates');
  if (stream.isCutOff) warn(`${path}: its last frame is cut off; the ${count} before it are used`);
}
