/**
 * Elements between determinants of non-orthogonal orbitals (Friis-Jensen, Cooper and Rettrup 1998, Eqs. 26–30), from
 * tabulated minors. No inverse is taken, so singular overlap blocks do no harm.
 */
import { bitsOf, stringsOf, type ActiveIntegrals, type CiSpace, type Strings } from '@spindrift/fermions';
import { address, lazyKernels, range, realMatrixOf, withWorkspace, type Workspace } from '@spindrift/numerics';
import type { Matrix } from './algebra.js';
import { bytes, type Exports } from './generated/cofactors.js';

const kernels = lazyKernels<Exports>(bytes);

/** Over non-orthogonal orbitals. */
export interface OrbitalIntegrals extends ActiveIntegrals {
  readonly overlap: Matrix;
}

const known = new WeakMap<Strings, Int32Array[]>();

/** For each string its orbitals, and the strings that are left without each. Taking out the k-th has the sign (−1)^k. */
function removals(n: number, electrons: number): Int32Array[] {
  const [strings, { indexOf }] = [stringsOf(n, electrons), stringsOf(n, electrons - 1)];
  const earlier = known.get(strings);
  if (earlier) return earlier;
  const orbitals = Int32Array.from(Array.from(strings.masks, bitsOf).flat());
  const lists = [orbitals, orbitals.map((p, at) => indexOf[strings.masks[Math.floor(at / electrons)] ^ (1 << p)])];
  known.set(strings, lists);
  return lists;
}

/** The address of a record for each spin. */
function tablesOf({ orbitals: n, alpha, beta }: CiSpace, overlap: Matrix, workspace: Workspace): [number, number] {
  const orders = range(alpha.electrons + 1).map((k) => {
    const [{ count }, [orbitals, rests]] = [
      stringsOf(n, k),
      removals(n, k).map((list) => address(workspace.int32(list))),
    ];
    return {
      count,
      orbitals,
      rests,
      minors: k ? workspace.reserve(8 * count * count) : address(workspace.float64([1])),
    };
  });
  const first = address(workspace.float64(overlap.data));
  orders
    .slice(1)
    .forEach(({ count, orbitals, rests, minors }, below) =>
      kernels().expandMinors(
        first,
        n,
        below + 1,
        orbitals,
        rests,
        orders[below].minors,
        orders[below].count,
        count,
        minors,
      ),
    );
  const recordOf = ({ electrons: k }: Strings): number => {
    const levels = range(3).map((lower) => orders[Math.max(0, k - lower)]);
    const lists = [levels[0].orbitals, levels[0].rests, levels[1].rests];
    const scratch = [workspace.float64(k * k + 3), workspace.int32(k * k + 3)].map(address);
    return address(
      workspace.int32([
        k,
        ...lists,
        ...levels.map(({ minors }) => minors),
        ...levels.map(({ count }) => count),
        ...scratch,
      ]),
    );
  };
  return [recordOf(alpha), recordOf(beta)];
}

/** For each ket, visits H and the overlap with the first `braCount` bras. Determinants are places in a CI vector. */
export function forEachKet(
  space: CiSpace,
  { overlap, oneBody, twoBody }: OrbitalIntegrals,
  { bras, kets, braCount }: { bras: readonly number[]; kets: readonly number[]; braCount: (ket: number) => number },
  visit: (ket: number, rows: readonly Float64Array[]) => void,
): void {
  withWorkspace((workspace) => {
    const [h, g] = [oneBody, twoBody].map((own) => address(workspace.float64(own)));
    const fixed = [
      ...tablesOf(space, overlap, workspace),
      space.orbitals,
      h,
      g,
      address(workspace.int32(bras)),
    ] as const;
    const out = workspace.float64(2 * bras.length);
    kets.forEach((place, ket) => {
      const count = braCount(ket);
      kernels().elements(...fixed, count, place, address(out));
      visit(ket, [out.subarray(0, count), out.subarray(count, 2 * count)]);
    });
  });
}

/** The overlaps of sparse CI vectors, which map places to coefficients. */
export function overlapsOf(space: CiSpace, overlap: Matrix, vectors: readonly ReadonlyMap<number, number>[]): Matrix {
  const [starts, strings, values]: number[][] = [[0], [], []];
  for (const vector of vectors) {
    for (const [place, value] of vector) {
      strings.push(Math.floor(place / space.beta.count), place % space.beta.count);
      values.push(value);
    }
    starts.push(values.length);
  }
  return withWorkspace((workspace) => {
    const [{ length: n }, tables] = [vectors, tablesOf(space, overlap, workspace)];
    const [a, b, c] = [workspace.int32(starts), workspace.int32(strings), workspace.float64(values)].map(address);
    const out = workspace.float64(n * n);
    for (let k = 0; k < n; k++) kernels().sparseOverlaps(...tables, a, b, c, k, address(out) + 8 * k * n);
    return realMatrixOf(n, n, (i, j) => out[Math.max(i, j) * n + Math.min(i, j)]);
  });
}
