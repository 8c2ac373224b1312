/** CHARMM, NAMD and X-PLOR: Fortran records of either byte order, with markers of 4 or 8 bytes. */
import type { ByteStream } from './byte-stream.js';
import { ANGSTROM, type Frame, type FrameRequest } from './frame.js';

/** The AKMA unit of time. */
const AKMA = 48.88821e-15;
const CORD = 0x434f5244;

interface Header {
  readonly marker: number;
  readonly little: boolean;
  readonly atoms: number;
  readonly interval: number;
  readonly hasCell: boolean;
  readonly axes: number;
  /** If some atoms are fixed, the others: only these are in the frames after the first. */
  readonly free?: readonly number[];
}

async function readHeader(stream: ByteStream, { checkAtoms }: FrameRequest): Promise<Header> {
  const start = await stream.need(12, 'its header');
  const marker =
    start.getUint32(4) === CORD
      ? 4
      : start.getUint32(8) === CORD
        ? 8
        : stream.refuse('it is not a DCD file, which begins with CORD');
  const little = start.getUint8(0) !== 0;
  const record = async (what: string, length?: number): Promise<DataView> => {
    const size = (await stream.need(marker, what)).getInt32(little ? 0 : marker - 4, little);
    if (size < 0 || size !== (length ?? size)) stream.damaged(`the record of ${what} has ${size} bytes`);
    return stream.need(size + marker, what);
  };
  stream.position = 0;
  const first = await record('its header', 84);
  const control = (index: number): number => first.getInt32(4 + 4 * index, little);
  await record('its titles');
  const atoms = (await record('its count of atoms', 4)).getInt32(0, little);
  checkAtoms(atoms);
  // X-PLOR leaves the version at 0, and has a double for the step where CHARMM has a float and the flag of the cell.
  const isCharmm = control(19) !== 0;
  const step = isCharmm ? first.getFloat32(40, little) : first.getFloat64(40, little);
  const header = {
    ...{ marker, little, atoms, interval: step * control(2) * AKMA },
    ...{ hasCell: isCharmm && control(10) !== 0, axes: isCharmm && control(11) === 1 ? 4 : 3 },
  } as const;
  if (control(8) === 0) return header;
  const list = await record('its free atoms', 4 * (atoms - control(8)));
  return { ...header, free: Array.from({ length: atoms - control(8) }, (_, i) => list.getInt32(4 * i, little) - 1) };
}

/** From a, γ, b, β, α and c, with the angles in degrees or as cosines. */
function setCell(box: Float64Array, [a, gamma, b, beta, alpha, c]: readonly number[]): void {
  const areCosines = [alpha, beta, gamma].every((angle) => Math.abs(angle) <= 1);
  const [cosA, cosB, cosG] = [alpha, beta, gamma].map((angle) =>
    areCosines ? angle : Math.cos((angle * Math.PI) / 180),
  );
  const sinG = Math.sqrt(1 - cosG * cosG);
  const y = (cosA - cosB * cosG) / sinG;
  const vectors = [a, 0, 0, b * cosG, b * sinG, 0, c * cosB, c * y, c * Math.sqrt(1 - cosB * cosB - y * y)];
  box.set(vectors.map((length) => length * ANGSTROM));
}

/** The count of frames in the header is often 0 or stale, so it is not used. */
export async function* readDcd(stream: ByteStream, request: FrameRequest): AsyncGenerator<Frame> {
  const { marker, little, atoms, interval, hasCell, axes, free } = await readHeader(stream, request);
  const [box, positions] = [new Float64Array(9), new Float64Array(3 * request.chosen.length)];
  const cellBytes = hasCell ? 48 + 2 * marker : 0;
  const amongFree = new Map(free?.map((atom, place) => [atom, place]));
  let [places, count] = [request.chosen, atoms];
  for (let index = 0; ; index++) {
    const axisBytes = 4 * count + 2 * marker;
    const frame = await stream.take(cellBytes + axes * axisBytes, true);
    if (!frame) return;
    if (hasCell)
      setCell(
        box,
        [0, 1, 2, 3, 4, 5].map((i) => frame.getFloat64(marker + 8 * i, little)),
      );
    for (let axis = 0, at = cellBytes + marker; axis < 3; axis++, at += axisBytes) {
      if (frame.getInt32(little ? at - marker : at - 4, little) !== 4 * count)
        stream.damaged(`frame ${index} does not have ${count} atoms`);
      for (let i = 0; i < places.length; i++)
        if (places[i] >= 0) positions[3 * i + axis] = frame.getFloat32(at + 4 * places[i], little) * ANGSTROM;
    }
    yield { time: interval > 0 ? index * interval : undefined, box, positions };
    if (free && index === 0) [places, count] = [places.map((atom) => amongFree.get(atom) ?? -1), free.length];
  }
}
