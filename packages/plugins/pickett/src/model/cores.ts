/** The rotational part of the operator of each TYP. P and Q stand for N, or for the spins that take its place. */
import {
  AXIS,
  bodyComponent,
  cartesianPair,
  diagonal,
  ladder,
  MOMENTUM,
  product,
  ROTATION_VECTOR,
  scaled,
  sum,
  symmetrised,
  type BodyAxis,
  type RotorOperator,
} from '@spindrift/rotor';
import { UnknownOperator } from './identifier.js';

export const IDENTITY = diagonal(() => 1);

export interface Core {
  readonly operator: RotorOperator;
  /** It has an odd number of angular momenta. */
  readonly isOddOrder: boolean;
  /** It changes sign with K → −K. */
  readonly isMirrorOdd: boolean;
}

/** `axis` is 0, 1 or 2 for a, b or c. */
export function bodyAxis(axis: number, isOblate: boolean): BodyAxis {
  return (['x', 'y', 'z'] as const)[isOblate ? axis : 2 - axis];
}

function spinLadder(sign: 1 | -1): RotorOperator {
  return scaled(-sign * Math.SQRT2, bodyComponent(1, sign));
}

/** N±^power, with `spins` of its factors replaced. */
function ladderPower(sign: 1 | -1, power: number, spins: number): RotorOperator {
  if (spins === 0) return ladder(sign, power);
  return product(ladder(sign, power - spins), spins === 1 ? spinLadder(sign) : scaled(2, bodyComponent(2, 2 * sign)));
}

/** Nz N±^power + N±^power Nz, with the spins in every place alike, scaled as a component of the tensor N±^(power + 1). */
function tiltedPower(sign: 1 | -1, power: number, spins: number): RotorOperator {
  const share = spins / (power + 1);
  const parts: RotorOperator[] = [];
  if (spins <= power) parts.push(scaled(2 * (1 - share), symmetrised(MOMENTUM.z, ladderPower(sign, power, spins))));
  // Pz Q± + P± Qz = ∓2 T²±₁
  const along = spins === 1 ? AXIS.z : scaled(-sign, bodyComponent(2, sign));
  if (spins > 0) parts.push(scaled(2 * share, symmetrised(along, ladder(sign, power + 1 - spins))));
  return scaled(Math.sqrt((power + 1) / 2), sum(...parts));
}

function pairOf(make: typeof ladderPower, power: number, spins: number): { x: RotorOperator; y: RotorOperator } {
  return cartesianPair(make(1, power, spins), make(-1, power, spins));
}

/** Pg∘Qg; for two spins, less P·Q/3. */
function square(axis: BodyAxis, spins: number): RotorOperator {
  const zz = [diagonal((_, k) => k * k), product(MOMENTUM.z, AXIS.z), scaled(Math.sqrt(2 / 3), bodyComponent(2, 0))][
    spins
  ];
  if (axis === 'z') return zz;
  const trace = [[diagonal((n) => n * (n + 1))], [ROTATION_VECTOR], []][spins];
  return scaled(0.5, sum(...trace, scaled(-1, zz), scaled(axis === 'x' ? 1 : -1, pairOf(ladderPower, 2, spins).x)));
}

/** The tensor of that rank with the symmetry of the axis and the largest ΔK. */
function offDiagonal(axis: BodyAxis, rank: number, spins: number): RotorOperator {
  const isOdd = rank % 2 === 1;
  if (axis === 'z' && rank === 1) return spins === 0 ? MOMENTUM.z : AXIS.z;
  if (axis === 'z') return isOdd ? pairOf(tiltedPower, rank - 1, spins).x : pairOf(ladderPower, rank, spins).y;
  return isOdd
    ? pairOf(ladderPower, rank, spins)[axis]
    : pairOf(tiltedPower, rank - 1, spins)[axis === 'x' ? 'y' : 'x'];
}

/** `spins` is how many of P and Q are spins. */
export function coreOf(type: number, spins: number, isOblate: boolean): Core {
  const even = (operator: RotorOperator): Core => ({ operator, isOddOrder: false, isMirrorOdd: false });
  if (type === 0) return even(spins === 1 ? ROTATION_VECTOR : IDENTITY);
  if (type <= 3) return even(square(bodyAxis(type - 1, isOblate), spins));
  if (type <= 11) return even(scaled(type % 2 === 0 ? -2 : 2, pairOf(ladderPower, 2 * (type - 3), spins).x));
  if (type < 20)
    return { operator: scaled(2, pairOf(tiltedPower, 2 * (type - 11), spins).y), isOddOrder: true, isMirrorOdd: false };
  const [axis, rank] = [bodyAxis(Math.floor(type / 20) - 1, isOblate), (type % 20) + 1];
  if (spins > rank) throw new UnknownOperator('names two spins for an operator of first order');
  return { operator: offDiagonal(axis, rank, spins), isOddOrder: rank % 2 === 1, isMirrorOdd: axis !== 'x' };
}
