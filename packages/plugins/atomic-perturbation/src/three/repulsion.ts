/** The tables behind `assembly/repulsion.ts`. */
import type { RadialGrid } from '@spindrift/fermions';
import { addMultiple, address, range, splitKernels, type Team, type Workspace } from '@spindrift/numerics';
import { minusOneTo, sixJ, threeJ } from '@spindrift/rotor';
import { bytes, type Exports } from '../generated/repulsion.js';
import { allChannels, keptChannels, scaleOf } from './channels.js';

const split = splitKernels<Exports>(bytes);

/** The two electrons of each 1/r_ij, and the third. A permutation of the electrons permutes the labels with no phase. */
const ELECTRONS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 2, 0],
];

/** The factor of vᵏ in 1/r₁₂ between (a, b, c) and (p, q, c). */
function angular(a: number, b: number, p: number, q: number, c: number, k: number): number {
  const sizes = Math.sqrt((2 * a + 1) * (2 * b + 1) * (2 * p + 1) * (2 * q + 1));
  return minusOneTo(a + p + c) * sizes * threeJ(a, k, p, 0, 0, 0) * threeJ(b, k, q, 0, 0, 0) * sixJ(a, b, c, q, p, k);
}

/** Gives the function that sets `to` = Σ 1/r_ij · `from`, for these two arrays of `workspace`. */
export function repulsionOf(
  grid: RadialGrid,
  maxL: number,
  [from, to]: readonly Float64Array[],
  team: Team,
  workspace: Workspace,
): () => void {
  const [n, kept, all] = [grid.size, keptChannels(maxL), allChannels(maxL)];
  const places = new Map(kept.map((channel, index) => [channel.join(), index]));
  const [row, plane] = [8 * n, 8 * n * n];
  const links = kept.map((target) =>
    ELECTRONS.flatMap(([i, j, rest]) =>
      all
        .filter((source) => source[rest] === target[rest])
        .flatMap((source) => {
          const isSwapped = source[0] > source[1];
          const place = places.get((isSwapped ? [source[1], source[0], source[2]] : source).join()) ?? 0;
          const factor = ((isSwapped ? -1 : 1) * scaleOf(target)) / scaleOf(source);
          const kernel = workspace.float64(n * n);
          for (const k of range(Math.abs(target[i] - source[i]), target[i] + source[i] + 1)) {
            const own = angular(target[i], target[j], source[i], source[j], target[rest], k);
            if (own !== 0) addMultiple(kernel, factor * own, grid.repulsion(k));
          }
          const strides = range(3).map((electron) => (electron === i ? row : electron === j ? 8 : 0));
          const start = address(from) + place * n * plane;
          return [start, ...(isSwapped ? [row, plane] : [plane, row]), address(kernel), ...strides];
        }),
    ),
  );
  const starts = [address(workspace.int32(links.flat()))];
  for (const { length } of links) starts.push(starts[starts.length - 1] + 4 * length);
  const table = address(workspace.int32(starts));
  return () => split(team, 'repel', kept.length * n, n, table, address(to));
}

/** The bytes of the kernels of all links. */
export function linkBytes(points: number, maxL: number): number {
  const counts = range(maxL + 1).map((l) => allChannels(maxL).filter(([, , own]) => own === l).length);
  return 8 * points ** 2 * keptChannels(maxL).reduce((sum, [a, b, c]) => sum + counts[a] + counts[b] + counts[c], 0);
}
