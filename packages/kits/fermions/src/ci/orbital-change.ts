/** A CI vector in other orbitals, by one-orbital updates (Malmqvist 1986). */
import { address, withWorkspace } from '@spindrift/numerics';
import { kernels, transposeIn } from './kernels.js';
import { signBelow, type CiSpace, type Strings } from './strings.js';

const known = new WeakMap<Strings, Int32Array>();

function stepsOf(strings: Strings, n: number): Int32Array {
  const earlier = known.get(strings);
  if (earlier) return earlier;
  const steps: number[] = [];
  for (let q = 0; q < n; q++) {
    strings.masks.forEach((mask, i) => {
      if (!(mask & (1 << q))) return;
      const rest = mask ^ (1 << q);
      for (let p = 0; p <= q; p++) {
        if (rest & (1 << p)) continue;
        steps.push(strings.indexOf[rest | (1 << p)], i, q * n + p, signBelow(rest, p) * signBelow(rest, q));
      }
    });
  }
  known.set(strings, Int32Array.from(steps));
  return stepsOf(strings, n);
}

/**
 * Takes a vector over determinants of the orbitals φ_q = Σ_{p ≤ q} lower[q, p]·u_p to determinants of the u_p.
 * `isTransposed` applies the transpose of that map, which takes a gradient back.
 */
export function changeOrbitals(
  { orbitals: n, alpha, beta }: CiSpace,
  lower: Float64Array,
  vector: Float64Array,
  isTransposed = false,
): Float64Array {
  return withWorkspace((workspace) => {
    const factors = workspace.float64(lower);
    for (let q = 0; q < n; q++) factors[q * n + q] -= 1;
    let matrix = workspace.float64(vector);
    for (const strings of [alpha, beta]) {
      const steps = workspace.int32(stepsOf(strings, n));
      const rest = [address(steps), steps.length / 4, address(factors), Number(isTransposed)] as const;
      kernels().updateRows(address(matrix), matrix.length / strings.count, ...rest);
      matrix = transposeIn(workspace, matrix, strings.count);
    }
    return matrix.slice();
  });
}
