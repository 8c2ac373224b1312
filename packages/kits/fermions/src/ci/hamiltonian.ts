/** H = Σ h_pq E_pq + ½ Σ (pq|rs)(E_pq E_rs − δ_qr E_ps), split by spin as by Olsen and others (1988). */
import {
  address,
  alone,
  realMatrix,
  withWorkspace,
  type DenseMatrix,
  type LinearAlgebra,
  type Team,
} from '@spindrift/numerics';
import { isEven, kernels, mixedArguments, split } from './kernels.js';
import { bitsOf, packedPair, type CiSpace, type Strings } from './strings.js';

/** Over n real orthonormal orbitals, row-major. */
export interface ActiveIntegrals {
  /** h_pq, with the core folded in. */
  readonly oneBody: Float64Array;
  /** (pq|rs), all n⁴. */
  readonly twoBody: Float64Array;
}

export interface CiHamiltonian {
  readonly space: CiSpace;
  /** σ = H·vector */
  apply(this: void, vector: Float64Array): Float64Array;
  /** The diagonal, averaged over the determinants of each configuration: a preconditioner that keeps the spin. */
  meanDiagonal(this: void): Float64Array;
}

/** The part of H that acts on one spin alone, between strings. */
function sameSpin(strings: Strings, effective: Float64Array, packed: Float64Array, pairs: number): DenseMatrix {
  const { count, links, linkCount } = strings;
  return withWorkspace((workspace) => {
    const [h, g, out] = [effective, packed, count * count].map((own) => workspace.float64(own));
    kernels().sameSpin(address(workspace.int32(links)), count, linkCount, address(h), address(g), pairs, address(out));
    return realMatrix(count, count, out.slice());
  });
}

function meanDiagonalOf({ orbitals: n, alpha, beta, dimension }: CiSpace, integrals: ActiveIntegrals): Float64Array {
  const { oneBody, twoBody } = integrals;
  const excess = alpha.electrons - beta.electrons;
  const ofConfiguration = (double: number, single: number): number => {
    const open = bitsOf(single).length;
    // The share of the pairs of open orbitals that have equal spins.
    const parallel = open > 1 ? 0.5 + (excess * excess - open) / (2 * open * (open - 1)) : 0;
    const occupied = bitsOf(double | single);
    let energy = 0;
    for (const p of occupied) {
      const own = 1 + ((double >> p) & 1);
      energy += own * oneBody[p * n + p] + (own - 1) * twoBody[(p * n + p) * (n * n + 1)];
      for (const q of occupied) {
        if (q >= p) break;
        const both = own * (1 + ((double >> q) & 1));
        energy += both * twoBody[(p * n + p) * n * n + q * n + q];
        energy -= (both === 1 ? parallel : both / 2) * twoBody[(p * n + q) * (n * n + 1)];
      }
    }
    return energy;
  };
  const energies = new Map<number, number>();
  return new Float64Array(dimension).map((_, at) => {
    const [a, b] = [alpha.masks[Math.floor(at / beta.count)], beta.masks[at % beta.count]];
    const key = ((a & b) << n) | (a ^ b);
    const energy = energies.get(key) ?? ofConfiguration(a & b, a ^ b);
    energies.set(key, energy);
    return energy;
  });
}

export function ciHamiltonian(
  space: CiSpace,
  integrals: ActiveIntegrals,
  la: LinearAlgebra,
  team: Team = alone,
): CiHamiltonian {
  const { orbitals: n, alpha, beta } = space;
  const pairs = (n * (n + 1)) / 2;
  const [effective, packed] = [integrals.oneBody.slice(), new Float64Array(pairs * pairs)];
  for (let p = 0; p < n; p++) {
    for (let q = 0; q < n; q++) {
      for (let r = 0; r < n; r++) {
        effective[p * n + q] -= integrals.twoBody[((p * n + r) * n + r) * n + q] / 2;
        for (let s = 0; s <= r && q <= p; s++)
          packed[packedPair(p, q) * pairs + packedPair(r, s)] = integrals.twoBody[((p * n + q) * n + r) * n + s];
      }
    }
  }
  const ofAlpha = sameSpin(alpha, effective, packed, pairs);
  const ofBeta = alpha === beta ? ofAlpha : sameSpin(beta, effective, packed, pairs);

  const apply = (vector: Float64Array): Float64Array =>
    withWorkspace((workspace) => {
      const matrix = realMatrix(alpha.count, beta.count, vector);
      const [ket, sigma] = [workspace.float64(vector), workspace.float64(la.multiply(ofAlpha, matrix).data)];
      const isHalf = isEven(space, ket);
      const { strings, scratch } = mixedArguments(space, workspace, team.seats);
      const rest = [address(workspace.float64(packed)), pairs, Number(isHalf), scratch, address(sigma)] as const;
      if (alpha.electrons * beta.electrons > 0)
        split(team, 'mixedSpin', Math.ceil(alpha.count / 8), address(ket), ...strings, ...rest);
      ket.set(isHalf ? sigma : la.multiply(ofBeta, matrix, { b: 'transpose' }).data);
      kernels().addTransposed(address(ket), alpha.count, beta.count, address(sigma));
      return sigma.slice();
    });
  return { space, apply, meanDiagonal: () => meanDiagonalOf(space, integrals) };
}
