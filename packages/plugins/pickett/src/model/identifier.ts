import type { Molecule } from './molecule.js';

/** An identifier that can have no matrix element. The message says why. */
export class VoidOperator extends Error {}
/** An identifier whose operator is not built. */
export class UnknownOperator extends Error {}

export interface StatePair {
  readonly v1: number;
  readonly v2: number;
  /** All nines: every state. */
  readonly isEvery: boolean;
}

/** The fields of IDPAR. */
export interface ParameterCode extends StatePair {
  readonly nsq: number;
  readonly ksq: number;
  readonly type: number;
  readonly ns: number;
  readonly i1: number;
  readonly i2: number;
  readonly fourier: number;
  readonly euler: number;
}

/** The fields of IDIP. */
export interface DipoleCode extends StatePair {
  readonly symmetry: number;
  readonly spin: number;
  readonly type: number;
  readonly fourier: number;
}

export const stateDigits = ({ states }: Molecule): number => (states.length <= 9 ? 1 : states.length <= 99 ? 2 : 3);

/** Fields of these widths, from the right. */
function split(digits: string, widths: readonly number[]): number[] {
  let end = digits.length;
  const fields = widths.map((width) =>
    Number(digits.slice(Math.max(0, end - width), Math.max(0, (end -= width) + width))),
  );
  if (end > 0) throw new UnknownOperator('has too many digits');
  return fields;
}

const pairOf = (v1: number, v2: number, width: number): StatePair => ({
  v1,
  v2,
  isEvery: v1 === v2 && v1 === 10 ** width - 1,
});

export function parameterCode(digits: string, molecule: Molecule): ParameterCode {
  const width = stateDigits(molecule);
  const [v1, v2, nsq, ksq, type, ns, i1, i2, fourier, euler] = split(digits, [width, width, 1, 1, 2, 1, 1, 1, 2, 1]);
  return { ...pairOf(v1, v2, width), nsq, ksq, type, ns, i1, i2, fourier, euler };
}

export function dipoleCode(digits: string, molecule: Molecule): DipoleCode {
  const width = stateDigits(molecule);
  const [symmetry, v1, v2, spin, type, tens] = split(digits, [1, width, width, 1, 1, 1]);
  const pair = { ...pairOf(v1, v2, width), symmetry };
  return type === 7 || type === 8
    ? { ...pair, type, spin: 0, fourier: 10 * tens + spin }
    : { ...pair, type: 10 * tens + type, spin, fourier: 0 };
}

/** ρ and the denominators of the Euler series, which multiply no operator. */
export const isConstant = ({ type }: ParameterCode): boolean => type > 90 && type % 2 === 1;

/** The pairs of states that an identifier joins. */
export function statePairs({ v1, v2, isEvery }: StatePair, { states }: Molecule): [number, number][] {
  if (isEvery) return states.flatMap(({ lSign }, v): [number, number][] => (lSign < 0 ? [] : [[v, v]]));
  if (Math.max(v1, v2) >= states.length)
    throw new VoidOperator(`names state ${Math.max(v1, v2)}, which NVIB does not declare`);
  return [[v1, v2]];
}
