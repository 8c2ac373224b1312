/** GROMACS compressed: big-endian, with coordinates rounded to integers and packed. */
import type { ByteStream } from './byte-stream.js';
import { NANOMETRE, PICOSECOND, type Frame, type FrameRequest } from './frame.js';
import { unpackAtoms } from './xtc-packing.js';

const MAGIC = 1995;
/** Up to so many atoms are stored as plain floats. */
const FEW = 9;

export async function* readXtc(stream: ByteStream, { chosen, checkAtoms }: FrameRequest): AsyncGenerator<Frame> {
  const [box, positions] = [new Float64Array(9), new Float64Array(3 * chosen.length)];
  // Unpacking stops after the last atom that is wanted, which usually leaves out the solvent.
  const wanted = chosen.reduce((most, atom) => Math.max(most, atom + 1), 0);
  const integers = new Int32Array(3 * (wanted + 11));
  for (;;) {
    const header = await stream.take(56, true);
    if (!header) return;
    if (header.getInt32(0) !== MAGIC) stream.damaged(`an XTC frame begins with the number ${MAGIC}`);
    const atoms = header.getInt32(4);
    checkAtoms(atoms);
    const time = header.getFloat32(12) * PICOSECOND;
    for (let i = 0; i < 9; i++) box[i] = header.getFloat32(16 + 4 * i) * NANOMETRE;

    const layout = await stream.take(atoms <= FEW ? 12 * atoms : 36);
    if (!layout) return;
    if (atoms <= FEW) {
      for (let i = 0; i < positions.length; i++)
        positions[i] = layout.getFloat32(12 * chosen[Math.floor(i / 3)] + 4 * (i % 3)) * NANOMETRE;
    } else {
      const packed = await stream.take(4 * Math.ceil(layout.getUint32(32) / 4));
      if (!packed) return;
      const [least, most] = [4, 16].map((at) => [0, 4, 8].map((axis) => layout.getInt32(at + axis)));
      const bytes = new Uint8Array(packed.buffer, packed.byteOffset, packed.byteLength);
      if (!unpackAtoms(bytes, least, most, layout.getInt32(28), wanted, integers))
        stream.damaged('its coordinates cannot be unpacked');
      const unit = NANOMETRE / layout.getFloat32(0);
      for (let i = 0; i < chosen.length; i++)
        for (let axis = 0; axis < 3; axis++) positions[3 * i + axis] = integers[3 * chosen[i] + axis] * unit;
    }
    yield { time, box, positions };
  }
}
