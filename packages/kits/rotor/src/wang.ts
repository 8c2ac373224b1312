import { listedBasis, type Basis } from '@spindrift/core';
import { element, type RotorOperator } from './operators.js';

/** (|n k⟩ + sign·|n −k⟩)/√2 for k > 0, and |n 0⟩ with the sign 1. */
export interface WangFunction {
  readonly n: number;
  readonly k: number;
  readonly sign: 1 | -1;
}

/** The Wang functions of one n, by rising k. */
export function wangBasis(n: number, kMin = 0, kMax = n): Basis<WangFunction> {
  const labels: WangFunction[] = [];
  for (let k = kMin; k <= Math.min(n, kMax); k++) {
    labels.push({ n, k, sign: 1 });
    if (k > 0) labels.push({ n, k, sign: -1 });
  }
  return listedBasis(labels, (label) => `${label.n} ${label.k} ${label.sign}`);
}

/** An element between Wang functions, less the factor i of an imaginary operator; reduced, if the rank is above 0. */
export function wangElement(operator: RotorOperator, bra: WangFunction, ket: WangFunction): number {
  const at = (kBra: number, k: number): number => element(operator, bra.n, kBra, ket.n, k);
  const norm = (bra.k === 0 ? 0.5 : Math.SQRT1_2) * (ket.k === 0 ? 0.5 : Math.SQRT1_2);
  const direct = at(bra.k, ket.k) + bra.sign * ket.sign * at(-bra.k, -ket.k);
  return norm * (direct + ket.sign * at(bra.k, -ket.k) + bra.sign * at(-bra.k, ket.k));
}

/**
 * Ka and Kc of the level that a Wang function becomes, with z = a (prolate) or z = c (oblate).
 * They depend on whether the b axis is y (Pickett's axes, IIIr and Il) or x (Ir and IIIl).
 */
export function asymmetricLabels(
  { n, k, sign }: WangFunction,
  z: 'a' | 'c',
  b: 'x' | 'y' = 'y',
): { ka: number; kc: number } {
  const other = n - k + (((b === 'y' ? k : 0) + (sign < 0 ? 1 : 0)) % 2);
  return z === 'a' ? { ka: k, kc: other } : { ka: other, kc: k };
}
