/** P = rR, by its coefficients in the basis of its l. They must not change, since a basis may remember them. */
export interface RadialFunction {
  readonly l: number;
  readonly coefficients: Float64Array;
}

/** Orthonormal radial functions for each l, in atomic units. Matrices are by rows. */
export interface RadialBasis {
  size(l: number): number;
  /** With the centrifugal term. */
  kinetic(l: number): Float64Array;
  potential(l: number, at: (r: number) => number): Float64Array;
  /** Adds factor·⟨a|Yᵏ(P, P)/r|b⟩. */
  addCoulomb(into: Float64Array, l: number, k: number, other: RadialFunction, factor: number): void;
  /** Adds factor·⟨a|Yᵏ(P, b)/r|P⟩. */
  addExchange(into: Float64Array, l: number, k: number, other: RadialFunction, factor: number): void;
  valueAt(own: RadialFunction, r: number): number;
}

export function cached<Keys extends number[], Value>(make: (...keys: Keys) => Value): (...keys: Keys) => Value {
  const known = new Map<string, Value>();
  return (...keys) => known.get(keys.join()) ?? (known.set(keys.join(), make(...keys)).get(keys.join()) as Value);
}
