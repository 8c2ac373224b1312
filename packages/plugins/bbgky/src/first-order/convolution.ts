/** A stencil by FFT, one line at a time: a line stays in the cache, and lines that hold only padding are left out. */
import { laneFourier, laneWidth, reals, type Reals } from '@spindrift/numerics';
import { kernels, type Arrays } from '../kernels.js';
import { volume, type Stencil } from './stencil.js';

/** Where the lines along a direction start, and their stride, in bytes. */
interface Lines {
  readonly starts: readonly number[];
  readonly stride: number;
}

/** The directions before this one are transformed, and so have their padded length. */
function linesOf({ size, padded }: Stencil, direction: number, strides: readonly number[]): Lines {
  const starts = size.reduce<number[]>(
    (found, cells, d) =>
      d === direction
        ? found
        : Array.from({ length: d < direction ? padded[d] : cells }, (_, n) =>
            found.map((start) => start + n * strides[d]),
          ).flat(),
    [0],
  );
  return { starts, stride: strides[direction] };
}

/** Sets the rows of the fields that the stencil reaches, for `lanes` trajectories in rows of `rowLanes`. */
export function convolution(
  stencil: Stencil,
  lanes: number,
  rowLanes: number,
  { workspace, precision, single }: Arrays,
): (spins: Reals, fields: Reals) => void {
  const { size, padded, basis } = stencil;
  const [realBytes, half, last] = [single ? 4 : 8, laneWidth(lanes, precision) / 2, size.length - 1];
  const row = rowLanes * realBytes;
  const latticeStrides = size.map((_, d) => basis * row * volume(size.slice(0, d)));
  // A spare row keeps a stride from being a power of two, which would make a line collide with itself in the cache.
  const workStrides = padded.reduce((strides, length, d) => [...strides, strides[d] * length + 2 * half], [2 * half]);
  const directions = size.map((cells, d) => ({
    cells,
    length: padded[d],
    outer: linesOf(stencil, d, d === 0 ? latticeStrides : workStrides),
    inner: linesOf(stencil, d, workStrides),
    transform: laneFourier([padded[d]], precision, workspace, half / realBytes),
    line: reals(workspace, precision, (2 * padded[d] * half) / realBytes),
  }));
  // J is symmetric, so the same channels are read and written.
  const channels = [...new Set(stencil.links.map(({ from }) => from))].map((first) => ({
    first,
    work: last > 0 ? workspace.reserve(size[last] * workStrides[last]) : 0,
    line: reals(workspace, precision, directions[last].line.length),
  }));
  const sources = channels.map(({ first }) =>
    stencil.links
      .filter(({ to }) => to === first)
      .map(({ from, spectrum }) => ({
        line: channels[channels.findIndex((channel) => channel.first === from)].line.byteOffset,
        spectrum: reals(workspace, precision, spectrum).byteOffset,
      })),
  );
  const wasm = kernels();
  const placeOf = ({ first, work }: (typeof channels)[number], d: number, lattice: Reals): number =>
    d === 0 ? lattice.byteOffset + first * row : work;

  const forward = (d: number, from: number, work: number): void => {
    const { cells, length, outer, inner, transform, line } = directions[d];
    outer.starts.forEach((start, index) => {
      wasm.gather(line.byteOffset, length, half, from + start, outer.stride, cells);
      transform(line, -1);
      wasm.scatter(line.byteOffset, length, half, work + inner.starts[index], inner.stride, length);
    });
  };
  const backward = (d: number, to: number, work: number): void => {
    const { cells, length, outer, inner, transform, line } = directions[d];
    outer.starts.forEach((start, index) => {
      wasm.gather(line.byteOffset, length, half, work + inner.starts[index], inner.stride, length);
      transform(line, 1);
      wasm.scatter(line.byteOffset, length, half, to + start, outer.stride, cells);
    });
  };
  const thereAndBack = (spins: Reals, fields: Reals): void => {
    const { cells, length, outer, transform, line } = directions[last];
    outer.starts.forEach((start, index) => {
      for (const channel of channels) {
        wasm.gather(channel.line.byteOffset, length, half, placeOf(channel, last, spins) + start, outer.stride, cells);
        transform(channel.line, -1);
      }
      channels.forEach((channel, k) => {
        sources[k].forEach((source, term) =>
          wasm.multiply(
            single,
            line.byteOffset,
            source.line,
            length,
            half,
            source.spectrum + 2 * index * length * realBytes,
            term > 0,
          ),
        );
        transform(line, 1);
        wasm.scatter(line.byteOffset, length, half, placeOf(channel, last, fields) + start, outer.stride, cells);
      });
    });
  };
  return (spins, fields) => {
    for (const channel of channels) for (let d = 0; d < last; d++) forward(d, placeOf(channel, d, spins), channel.work);
    thereAndBack(spins, fields);
    for (const channel of channels)
      for (let d = last - 1; d >= 0; d--) backward(d, placeOf(channel, d, fields), channel.work);
  };
}
