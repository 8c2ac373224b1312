import { bytes, type Exports } from './generated/fft.js';
import { address, isResident, lazyKernels, withWorkspace, Workspace } from './memory.js';

const kernels = lazyKernels<Exports>(bytes);
const tables = new Workspace();
const twiddles = new Map<number, number>();

function twiddleTable(length: number): number {
  let table = twiddles.get(length);
  if (table === undefined) {
    const values = tables.float64(Math.max(2, length));
    for (let k = 0; k < length / 2; k++) {
      values[2 * k] = Math.cos((2 * Math.PI * k) / length);
      values[2 * k + 1] = -Math.sin((2 * Math.PI * k) / length);
    }
    twiddles.set(length, (table = address(values)));
  }
  return table;
}

/** The smallest length that `fft` takes and that is at least `length`. */
export function fftLength(length: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(1, length)));
}

/** X_k = Σ_j x_j exp(sign·2πi jk/n), in place and unnormalised, on (re, im) pairs. The length n is a power of two. */
export function fft(data: Float64Array, sign: 1 | -1): void {
  const length = data.length / 2;
  if (length !== fftLength(length)) throw new RangeError(`the length of an FFT must be a power of two, not ${length}`);
  if (isResident(data)) return kernels().fft(address(data), length, twiddleTable(length), sign);
  withWorkspace((workspace) => {
    const copy = workspace.float64(data);
    fft(copy, sign);
    data.set(copy);
  });
}
