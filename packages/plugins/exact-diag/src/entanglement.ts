import { configurationCounts, forEachAmplitude, type SymmetricBasis } from '@spindrift/clusters';
import { complexMatrix, range, realMatrix, total, type LinearAlgebra } from '@spindrift/numerics';

/** Numbers the configurations of some sites as they come, within each sum of digits if `bySum`. */
function sideOf(spins: readonly number[], sites: readonly number[], bySum: boolean) {
  const counts = configurationCounts(sites.map((site) => spins[site]));
  const sizes = bySum ? counts : [total(counts)];
  const places = sizes.map(() => new Map<number, number>());
  const sumOf = (digits: readonly number[]): number => (bySum ? sites.reduce((sum, site) => sum + digits[site], 0) : 0);
  const placeOf = (digits: readonly number[]): number => {
    const code = sites.reduce((so, site) => so * (2 * spins[site] + 1) + digits[site], 0);
    if (!bySum) return code;
    const known = places[sumOf(digits)];
    return known.get(code) ?? known.set(code, known.size).size - 1;
  };
  return { sizes, sumOf, placeOf };
}

/** −Tr ρ ln ρ of the subsystem. The amplitudes are a matrix M for each m of the subsystem, and ρ = M·M†. */
export function entropyOf(
  basis: SymmetricBasis,
  isReal: boolean,
  vector: Float64Array,
  subsystem: readonly number[],
  linearAlgebra: LinearAlgebra,
): number {
  const { spins, numbers } = basis;
  const others = range(spins.length).filter((site) => !subsystem.includes(site));
  const [inside, outside] = [subsystem, others].map((sites) => sideOf(spins, sites, numbers.m !== undefined));
  const sum = numbers.m === undefined ? 0 : total(spins) - numbers.m;
  const blocks = inside.sizes.map((rows, own) =>
    (isReal ? realMatrix : complexMatrix)(rows, outside.sizes[sum - own] ?? 0),
  );
  forEachAmplitude(basis, isReal, vector, (digits, re, im) => {
    const { columns, data } = blocks[inside.sumOf(digits)];
    const at = inside.placeOf(digits) * columns + outside.placeOf(digits);
    data[isReal ? at : 2 * at] = re;
    if (!isReal) data[2 * at + 1] = im;
  });
  const entropies = blocks.map((block) => {
    const density = linearAlgebra.multiply(
      block,
      block,
      block.rows <= block.columns ? { b: 'adjoint' } : { a: 'adjoint' },
    );
    return total(
      linearAlgebra.eigenvaluesHermitian(density).map((weight) => (weight > 0 ? -weight * Math.log(weight) : 0)),
    );
  });
  return Math.max(0, total(entropies));
}
