/** GROMACS at full precision: big-endian, in floats or doubles. */
import type { ByteStream } from './byte-stream.js';
import { NANOMETRE, PICOSECOND, type Frame, type FrameRequest } from './frame.js';

const MAGIC = 1993;

export async function* readTrr(stream: ByteStream, { chosen, checkAtoms }: FrameRequest): AsyncGenerator<Frame> {
  const [box, positions] = [new Float64Array(9), new Float64Array(3 * chosen.length)];
  for (;;) {
    const start = await stream.take(12, true);
    if (!start) return;
    if (start.getInt32(0) !== MAGIC) stream.damaged(`a TRR frame begins with the number ${MAGIC}`);
    const version = 4 * Math.ceil(start.getUint32(8) / 4);
    if (version > 256) stream.damaged('the name of the version is too long');
    const header = await stream.take(version + 52);
    if (!header) return;
    const [, , cell, virial, pressure, , , x, v, f, atoms] = Array.from({ length: 11 }, (_, i) =>
      header.getUint32(version + 4 * i),
    );
    checkAtoms(atoms);
    const real = cell > 0 ? cell / 9 : (x || v || f) / (3 * atoms);
    if ((real !== 4 && real !== 8) || (x !== 0 && x !== 3 * atoms * real))
      stream.damaged('the sizes in a frame do not agree');

    const body = await stream.take(2 * real + cell + virial + pressure + x + v + f);
    if (!body) return;
    // A frame may hold only velocities or forces.
    if (x === 0) continue;
    const numberAt = (at: number): number => (real === 4 ? body.getFloat32(at) : body.getFloat64(at));
    for (let i = 0; i < 9; i++) box[i] = cell > 0 ? numberAt((2 + i) * real) * NANOMETRE : 0;
    const first = 2 * real + cell + virial + pressure;
    for (let i = 0; i < positions.length; i++)
      positions[i] = numberAt(first + (3 * chosen[Math.floor(i / 3)] + (i % 3)) * real) * NANOMETRE;
    yield { time: numberAt(0) * PICOSECOND, box, positions };
  }
}
