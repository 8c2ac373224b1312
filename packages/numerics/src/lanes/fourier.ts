import { address, type Workspace } from '../memory.js';
import { LANES } from '../random/normals.js';
import { kernels, reals, type Precision, type Reals } from './rows.js';

function radices(length: number): number[] {
  const found: number[] = [];
  for (; length % 4 === 0; length /= 4) found.push(4);
  for (let prime = 2; length > 1; prime++) for (; length % prime === 0; length /= prime) found.push(prime);
  // The last pass has no twiddles and, if its radix is even, can work in place.
  return found.reverse();
}

/** The time of `laneFourier` for each point of the grid, in units of one multiply-add of a dense `laneProduct`. */
export function laneFourierCost(size: readonly number[]): number {
  return size.flatMap(radices).reduce((sum, radix) => sum + (radix % 2 === 0 ? 12 : 8 + 3 * radix), 0);
}

/**
 * X_k = Σ_n x_n·exp(sign·2πi·k·n/L) on a grid of any size, whose first direction runs fastest, for all samples of a
 * batch. It works in place, on one row of lanes for each real part followed by one for each imaginary part.
 * A row has `lanes` numbers, which fill whole vectors.
 */
export function laneFourier(
  size: readonly number[],
  precision: Precision,
  workspace: Workspace,
  lanes: number = LANES,
): (data: Reals, sign: 1 | -1) => void {
  const points = size.reduce((all, length) => all * length, 1);
  const scratch = reals(workspace, precision, 2 * points * lanes);
  const half = scratch.byteLength / 2;
  const unity = (k: number, n: number): number[] => [Math.cos((2 * Math.PI * k) / n), -Math.sin((2 * Math.PI * k) / n)];
  let stride = 1;
  const passes = size.flatMap((length) =>
    radices(length).map((radix) => {
      const rest = length / radix;
      const roots = Array.from({ length: radix }, (_, k) => unity(k, radix));
      const twiddles = Array.from({ length }, (_, i) => unity(Math.floor(i / radix) * (i % radix), length));
      const table = address(reals(workspace, precision, [...roots, ...twiddles].flat()));
      const pass = { radix, rest, run: (stride * half) / points, count: points / (stride * length), table };
      [stride, length] = [stride * radix, rest];
      return pass;
    }),
  );
  const [single, isOdd] = [precision === 'single', passes.length % 2 === 1];
  const inPlace = passes.slice(-1).find(({ radix }) => isOdd && radix % 2 === 0);
  return (data, sign) => {
    if (data.byteLength !== 2 * half) throw new RangeError(`expected ${2 * points} rows of lanes`);
    // Exchanging the real and imaginary parts turns the sign round.
    const [start, imaginary] = sign < 0 ? [0, half] : [half, -half];
    let [from, to] = [address(data) + start, address(scratch) + start];
    for (const pass of passes) {
      const { radix, rest, run, count, table } = pass;
      kernels().pass(single, pass === inPlace ? from : to, from, imaginary, run, radix, rest, count, table);
      [from, to] = [to, from];
    }
    if (isOdd && !inPlace) data.set(scratch);
  };
}
