/** H₀, ∂H/∂B and the transition moments as sums of [rotational tensor ⊗ spin tensor]. */
import { identityMatrix, type DenseMatrix } from '@spindrift/numerics';
import { isTriangle, minusOneTo, reducedMomentum, sixJ } from '@spindrift/rotor';
import { adjoint, combination, remembered, times } from '../matrices.js';
import { sizeOf, type Molecule, type OperatorKind } from '../molecule.js';
import { NUCLEAR_MAGNETON } from '../units.js';

export interface TensorTerm {
  readonly factor: number;
  readonly rotationalRank: number;
  rotational(this: void, bra: number, ket: number): DenseMatrix | undefined;
  /** No site stands for the identity. */
  readonly sites: readonly number[];
  readonly spinRank: number;
}

/** Terms coupled to one rank. */
export interface TensorOperator {
  readonly rank: number;
  readonly terms: readonly TensorTerm[];
}

const RANKS = [0, 1, 2];

/** (t·v) = Σ factor·[t^rank ⊗ v]¹, and the same for (v·t) = (tᵀ·v). */
const contraction = (rank: number, isTransposed: boolean): number =>
  -(isTransposed ? 1 : minusOneTo(rank)) * Math.sqrt((2 * rank + 1) / 3);

/** The Hermitian part of the vector t·J or tᵀ·J (Edmonds 7.1.1). */
function withRotation(
  { levels, reduced }: Molecule,
  operator: number,
  isTransposed: boolean,
): TensorTerm['rotational'] {
  const plain = remembered((a: number, b: number) => {
    const [bra, J] = [levels[a].J, levels[b].J];
    const parts = RANKS.flatMap((rank) => {
      const own = reduced(operator, rank, a, b);
      const factor = Math.sqrt(3) * minusOneTo(1 + J + bra) * sixJ(rank, 1, 1, J, bra, J) * reducedMomentum(J, 1);
      return own ? [times(contraction(rank, isTransposed) * factor, own)] : [];
    });
    return parts.length > 0 ? combination([1, 1, 1], parts) : undefined;
  });
  return (a, b) => {
    if (!isTriangle(levels[a].J, 1, levels[b].J)) return undefined;
    const [own, mirrored] = [plain(a, b), plain(b, a)];
    return own && mirrored && combination([0.5, minusOneTo(levels[a].J - levels[b].J) / 2], [own, adjoint(mirrored)]);
  };
}

function termsOf(
  molecule: Molecule,
  kind: OperatorKind,
  make: (operator: number, sites: readonly number[]) => TensorTerm[],
): TensorTerm[] {
  return molecule.operators.flatMap((own, operator) => (own.kind === kind ? make(operator, own.sites) : []));
}

const partOf = ({ reduced }: Molecule, operator: number, rank: number) => ({
  rotationalRank: rank,
  rotational: (bra: number, ket: number) => reduced(operator, rank, bra, ket),
});

/** In kHz. a·t·b = Σ √(2ω + 1)·[t^ω ⊗ [a ⊗ b]^ω]⁰, and −I·v = √3·[v ⊗ I]⁰. */
export function hyperfine(molecule: Molecule): TensorOperator {
  const bilinear = (operator: number, sites: readonly number[], rank: number, factor = 1): TensorTerm => ({
    ...partOf(molecule, operator, rank),
    factor: factor * Math.sqrt(2 * rank + 1),
    sites,
    spinRank: rank,
  });
  const terms = [
    ...termsOf(molecule, 'spin-spin', (operator, sites) => RANKS.map((rank) => bilinear(operator, sites, rank))),
    ...termsOf(molecule, 'quadrupole', (operator, [site]) => {
      const I = molecule.nuclei[site].spin;
      return [bilinear(operator, [site, site], 2, 1 / (2 * I * (2 * I - 1)))];
    }),
    ...termsOf(molecule, 'spin-rotation', (operator, sites) => [
      {
        factor: Math.sqrt(3),
        rotationalRank: 1,
        rotational: withRotation(molecule, operator, false),
        sites,
        spinRank: 1,
      },
    ]),
  ];
  return { rank: 0, terms };
}

/** The vector ∂H/∂B = −Σ γ·I·(1 − σ) − μ_N·J·G, in kHz/mT. */
export function zeeman(molecule: Molecule): TensorOperator {
  const { nuclei, levels } = molecule;
  const unit: TensorTerm['rotational'] = (a, b) =>
    a === b ? times(reducedMomentum(levels[a].J, 0), identityMatrix(sizeOf(levels[a]), true)) : undefined;
  const terms = [
    ...nuclei.flatMap(({ spin, gamma }, site) =>
      spin > 0 ? [{ factor: -gamma, rotationalRank: 0, rotational: unit, sites: [site], spinRank: 1 }] : [],
    ),
    ...termsOf(molecule, 'shielding', (operator, sites) =>
      RANKS.map((rank) => ({
        ...partOf(molecule, operator, rank),
        factor: 1e-6 * nuclei[sites[0]].gamma * contraction(rank, true),
        sites,
        spinRank: 1,
      })),
    ),
    ...termsOf(molecule, 'rotational-zeeman', (operator) => [
      {
        factor: -NUCLEAR_MAGNETON,
        rotationalRank: 1,
        rotational: withRotation(molecule, operator, true),
        sites: [],
        spinRank: 0,
      },
    ]),
  ];
  return { rank: 1, terms };
}

/** One rank of the dipole or the polarisability. */
export function moment(molecule: Molecule, kind: OperatorKind, rank: number): TensorOperator {
  return {
    rank,
    terms: termsOf(molecule, kind, (operator) => [
      { ...partOf(molecule, operator, rank), factor: 1, sites: [], spinRank: 0 },
    ]),
  };
}
