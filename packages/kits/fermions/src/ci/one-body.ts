/** One-electron operators on CI vectors. Their matrices are row-major over the orbitals. */
import { realMatrix, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { forEachFlip } from './spin.js';
import { bitsOf, ciSpace, stringsOf, type CiSpace, type Strings } from './strings.js';

function betweenStrings({ count, links, linkCount }: Strings, matrix: Float64Array, factor: number): DenseMatrix {
  const result = realMatrix(count, count);
  for (let i = 0, at = 0; i < count; i++)
    for (let l = 0; l < linkCount; l++, at += 4)
      result.data[i * count + links[at]] += factor * links[at + 3] * matrix[links[at + 1]];
  return result;
}

/** Σ m_pq (a†_pα a_qα + betaSign·a†_pβ a_qβ) */
export function oneBodyOperator(
  { alpha, beta }: CiSpace,
  matrix: Float64Array,
  betaSign: 1 | -1,
  la: LinearAlgebra,
): (vector: Float64Array) => Float64Array {
  const [ofAlpha, ofBeta] = [betweenStrings(alpha, matrix, 1), betweenStrings(beta, matrix, betaSign)];
  return (vector) => {
    const ket = realMatrix(alpha.count, beta.count, vector);
    const [image, rest] = [la.multiply(ofAlpha, ket).data, la.multiply(ket, ofBeta, { b: 'transpose' }).data];
    for (let at = 0; at < image.length; at++) image[at] += rest[at];
    return image;
  };
}

/** Σ m_pq a†_pα a_qβ on vectors of `space` or, transposed, on vectors of the space that it leads to. */
export function flipSpin(
  space: CiSpace,
  matrix: Float64Array,
  vectors: readonly Float64Array[],
  isTransposed = false,
): Float64Array[] {
  const { orbitals: n, alpha, beta } = space;
  const { dimension } = isTransposed ? space : ciSpace(n, alpha.electrons + 1, beta.electrons - 1);
  const images = vectors.map(() => new Float64Array(dimension));
  matrix.forEach((element, at) => {
    if (element === 0) return;
    forEachFlip(space, Math.floor(at / n), at % n, (upper, lower, sign) => {
      const to = isTransposed ? lower : upper;
      const from = isTransposed ? upper : lower;
      for (let k = 0; k < images.length; k++) images[k][to] += sign * element * vectors[k][from];
    });
  });
  return images;
}

/** The overlaps of strings are minors of those of the orbitals, here by Laplace's expansion along the last row. */
function minors(overlap: Float64Array, n: number, electrons: number): DenseMatrix {
  if (electrons === 0) return realMatrix(1, 1, Float64Array.of(1));
  const [{ masks, count }, fewer] = [stringsOf(n, electrons), stringsOf(n, electrons - 1)];
  const [smaller, result] = [minors(overlap, n, electrons - 1).data, realMatrix(count, count)];
  masks.forEach((right, j) => {
    bitsOf(right).forEach((q, place) => {
      const [column, sign] = [fewer.indexOf[right ^ (1 << q)], (electrons - place) % 2 ? 1 : -1];
      for (let i = 0; i < count; i++) {
        const p = 31 - Math.clz32(masks[i]);
        const row = fewer.indexOf[masks[i] ^ (1 << p)];
        result.data[i * count + j] += sign * overlap[p * n + q] * smaller[row * fewer.count + column];
      }
    });
  });
  return result;
}

/** Projects vectors on the determinants of other orthonormal orbitals, given `overlap` = ⟨new p|old q⟩. */
export function projectOnOrbitals(
  { orbitals: n, alpha, beta }: CiSpace,
  overlap: Float64Array,
  vectors: readonly Float64Array[],
  la: LinearAlgebra,
): Float64Array[] {
  const left = minors(overlap, n, alpha.electrons);
  const right = alpha === beta ? left : minors(overlap, n, beta.electrons);
  return vectors.map(
    (vector) =>
      la.multiply(la.multiply(left, realMatrix(alpha.count, beta.count, vector)), right, { b: 'transpose' }).data,
  );
}
