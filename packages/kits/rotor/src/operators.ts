import { directionCosine } from './cosines.js';
import { minusOneTo, reducedMomentum } from './symbols.js';

/** The elements ⟨n′, k + deltaK|O|n k⟩ of one diagonal, for signed k. */
export interface Band {
  readonly deltaK: number;
  readonly at: (nBra: number, n: number, k: number) => number;
}

/**
 * An operator on |n k⟩. One of rank 0 is made of N alone and gives plain elements. One of higher rank holds a direction
 * cosine and gives reduced elements: it is a transition moment, or is dotted into a spin tensor of that rank.
 * Molecule-fixed N has reversed commutation, so N₊ = Nx + iNy lowers k.
 */
export interface RotorOperator {
  readonly rank: number;
  /** The elements are i times those of the bands. */
  readonly imaginary: boolean;
  readonly bands: readonly Band[];
}

/** A function of n and k, as an operator. */
export function diagonal(value: (n: number, k: number) => number): RotorOperator {
  return { rank: 0, imaginary: false, bands: [{ deltaK: 0, at: (_, n, k) => value(n, k) }] };
}

/** N₊ (sign 1) or N₋ to a power. */
export function ladder(sign: 1 | -1, power = 1): RotorOperator {
  const at = (_: number, n: number, k: number): number => {
    let square = 1;
    for (let step = 0, m = sign * k; step < power; step++, m--) square *= Math.max(0, n * (n + 1) - m * (m - 1));
    return Math.sqrt(square);
  };
  return { rank: 0, imaginary: false, bands: [{ deltaK: 0 - sign * power, at }] };
}

/** Dotted into a spin tensor X of that rank, this gives the molecule-fixed component X_q. It lowers k by q. */
export function bodyComponent(rank: number, q: number): RotorOperator {
  const sign = minusOneTo(q);
  const at = (nBra: number, n: number, k: number): number => sign * directionCosine(rank, -q, nBra, n, k);
  return { rank, imaginary: false, bands: [{ deltaK: 0 - q, at }] };
}

/** N as a laboratory vector. */
export const ROTATION_VECTOR: RotorOperator = {
  rank: 1,
  imaginary: false,
  bands: [{ deltaK: 0, at: (nBra, n) => (nBra === n ? reducedMomentum(n, 1) : 0) }],
};

export function scaled(factor: number, { bands, ...rest }: RotorOperator): RotorOperator {
  return { ...rest, bands: bands.map(({ deltaK, at }) => ({ deltaK, at: (nBra, n, k) => factor * at(nBra, n, k) })) };
}

export function timesI(operator: RotorOperator): RotorOperator {
  return operator.imaginary ? { ...scaled(-1, operator), imaginary: false } : { ...operator, imaginary: true };
}

/** The terms must agree in rank, and be all real or all imaginary. */
export function sum(...terms: RotorOperator[]): RotorOperator {
  const { rank, imaginary } = terms[0];
  if (terms.some((term) => term.rank !== rank || term.imaginary !== imaginary))
    throw new RangeError('The terms of a sum of rotor operators must be alike in rank and phase');
  const bands = new Map<number, Band>();
  for (const band of terms.flatMap((term) => term.bands)) {
    const { deltaK, at } = band;
    const before = bands.get(deltaK)?.at;
    bands.set(deltaK, before ? { deltaK, at: (nBra, n, k) => before(nBra, n, k) + at(nBra, n, k) } : band);
  }
  return { rank, imaginary, bands: [...bands.values()] };
}

/** left·right, of which at most one has a rank above 0. */
export function product(left: RotorOperator, right: RotorOperator): RotorOperator {
  if (left.rank > 0 && right.rank > 0) throw new RangeError('Only one factor may hold a direction cosine');
  const sign = left.imaginary && right.imaginary ? -1 : 1;
  const kind = { rank: left.rank + right.rank, imaginary: left.imaginary !== right.imaginary };
  const isRightPlain = right.rank === 0;
  const bandOf = (a: Band, b: Band): Band => ({
    deltaK: a.deltaK + b.deltaK,
    at(nBra, n, k) {
      const between = isRightPlain ? n : nBra;
      if (Math.abs(k + b.deltaK) > between) return 0;
      return sign * a.at(nBra, between, k + b.deltaK) * b.at(between, n, k);
    },
  });
  return sum(...left.bands.flatMap((a) => right.bands.map((b) => ({ ...kind, bands: [bandOf(a, b)] }))));
}

/** A∘B = (AB + BA)/2. */
export function symmetrised(a: RotorOperator, b: RotorOperator): RotorOperator {
  return scaled(0.5, sum(product(a, b), product(b, a)));
}

/** (P + M)/2 and (P − M)/2i: the x and y components, if P and M are the raising and lowering ones. */
export function cartesianPair(plus: RotorOperator, minus: RotorOperator): { x: RotorOperator; y: RotorOperator } {
  return { x: scaled(0.5, sum(plus, minus)), y: timesI(scaled(0.5, sum(minus, scaled(-1, plus)))) };
}

export type BodyAxis = 'x' | 'y' | 'z';

/** Nx, Ny, Nz. */
export const MOMENTUM: Readonly<Record<BodyAxis, RotorOperator>> = {
  ...cartesianPair(ladder(1), ladder(-1)),
  z: diagonal((_, k) => k),
};

/** The unit vectors φx, φy, φz along the molecule's axes. Dotted into a spin they give Sx, Sy, Sz. */
export const AXIS: Readonly<Record<BodyAxis, RotorOperator>> = {
  ...cartesianPair(scaled(-Math.SQRT2, bodyComponent(1, 1)), scaled(Math.SQRT2, bodyComponent(1, -1))),
  z: bodyComponent(1, 0),
};

/** ⟨n′ k′|O|n k⟩ for signed k, less the factor i of an imaginary operator; reduced, if the rank is above 0. */
export function element(operator: RotorOperator, nBra: number, kBra: number, n: number, k: number): number {
  if (Math.abs(kBra) > nBra || Math.abs(k) > n || Math.abs(nBra - n) > operator.rank) return 0;
  for (const band of operator.bands) if (band.deltaK === kBra - k) return band.at(nBra, n, k);
  return 0;
}
