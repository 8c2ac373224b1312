/** Reduced densities between two CI vectors, as row-major arrays over the orbitals. */
import { addMultiple, address, realMatrix, withWorkspace, type LinearAlgebra } from '@spindrift/numerics';
import { isEven, kernels, mixedArguments, transposeIn } from './kernels.js';
import { forEachFlip } from './spin.js';
import { packedPair, type CiSpace, type Strings } from './strings.js';

/** ⟨bra|a†_p a_q|ket⟩ of each spin. */
export function transitionDensity(
  space: CiSpace,
  bra: Float64Array,
  ket: Float64Array,
): { alpha: Float64Array; beta: Float64Array } {
  return withWorkspace((workspace) => {
    const ofRows = ({ count, links, linkCount }: Strings, x: Float64Array, y: Float64Array): Float64Array => {
      const [density, table] = [workspace.float64(space.orbitals ** 2), address(workspace.int32(links))];
      kernels().linkProducts(address(x), address(y), count, x.length / count, table, linkCount, address(density));
      return density.slice();
    };
    const [x, y] = [workspace.float64(bra), workspace.float64(ket)];
    const alpha = ofRows(space.alpha, x, y);
    if (isEven(space, x) && isEven(space, y)) return { alpha, beta: alpha.slice() };
    const [xT, yT] = [x, y].map((own) => transposeIn(workspace, own, space.alpha.count));
    return { alpha, beta: ofRows(space.beta, xT, yT) };
  });
}

/** ⟨bra|a†_pα a_qβ|ket⟩, for a ket in `space` and a bra with one more α and one fewer β electron. */
export function spinFlipDensity(space: CiSpace, bra: Float64Array, ket: Float64Array): Float64Array {
  const n = space.orbitals;
  return new Float64Array(n * n).map((_, at) => {
    let sum = 0;
    forEachFlip(space, Math.floor(at / n), at % n, (to, from, sign) => (sum += sign * bra[to] * ket[from]));
    return sum;
  });
}

/**
 * Γ_pqrs = ⟨bra|E_pq E_rs − δ_qr E_ps|ket⟩, averaged over the eight permutations that leave (pq|rs) unchanged.
 * So ⟨bra|H|ket⟩ = Σ γ h + ½ Σ Γ (pq|rs).
 */
export function pairDensity(space: CiSpace, bra: Float64Array, ket: Float64Array, la: LinearAlgebra): Float64Array {
  const { orbitals: n, alpha, beta } = space;
  const pairs = (n * (n + 1)) / 2;
  // Summed over the permutations within each pair.
  const packed = withWorkspace((workspace) => {
    const sums = workspace.float64(pairs * pairs);
    const { strings, scratch } = mixedArguments(space, workspace, 1);
    const [x, y] = [bra, ket].map((own) => address(workspace.float64(own)));
    kernels().mixedDensity(x, y, ...strings, pairs, scratch, address(sums));
    return addMultiple(sums.slice(), 1, sums);
  });
  const [x, y] = [bra, ket].map((own) => realMatrix(alpha.count, beta.count, own));
  const oneBody = new Float64Array(n * n);
  for (const [{ count, links, linkCount }, { data }] of [
    [alpha, la.multiply(x, y, { b: 'transpose' })],
    [beta, la.multiply(x, y, { a: 'transpose' })],
  ] as const) {
    for (let i = 0, a = 0; i < count; i++) {
      for (let l = 0; l < linkCount; l++, a += 4) {
        const [k, row, sign] = [links[a], links[a + 2] * pairs, links[a + 3]];
        oneBody[links[a + 1]] += sign * data[i * count + k];
        for (let b = 4 * k * linkCount, end = b + 4 * linkCount; b < end; b += 4)
          packed[row + links[b + 2]] += sign * links[b + 3] * data[i * count + links[b]];
      }
    }
  }
  for (let p = 0; p < n; p++)
    for (let s = 0; s < n; s++)
      for (let q = 0; q < n; q++) packed[packedPair(p, q) * pairs + packedPair(q, s)] -= oneBody[p * n + s];
  const density = new Float64Array(n ** 4);
  for (let left = 0, at = 0; left < n * n; left++) {
    const [p, q] = [Math.floor(left / n), left % n];
    for (let r = 0; r < n; r++) {
      for (let s = 0; s < n; s++) {
        const [a, b] = [packedPair(p, q), packedPair(r, s)];
        density[at++] = (packed[a * pairs + b] + packed[b * pairs + a]) / ((p === q ? 2 : 4) * (r === s ? 1 : 2));
      }
    }
  }
  return density;
}
