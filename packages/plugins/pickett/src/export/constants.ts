/** A parameter as a sum of the constants of `rovibronic`. */
import { TOP_CONSTANTS } from '@spindrift/rotor';
import type { ParameterCode } from '../model/identifier.js';

export type Shares = Readonly<Record<string, number>>;

/** What a parameter acts on, besides the rotor. Spin-spin terms between two nuclei have no constant. */
export type Actor = 'rotor' | 'spin' | 'spin-spin' | 'nucleus' | 'contact' | 'quadrupole';

export interface Term extends Pick<ParameterCode, 'type' | 'ksq' | 'nsq'> {
  readonly actor: Actor;
}

export interface Top {
  readonly isOblate: boolean;
  readonly reduction: 'A' | 'S';
}

export const ACROSS: Readonly<Partial<Record<number, string>>> = { 21: 'bc', 41: 'ac', 61: 'ab' };

/** Of a prolate rotor whose K is Λ; `spin` is the electron's. */
export function linearShares({ actor, type, ksq, nsq }: Term, lambda: number, spin: number): Shares | undefined {
  if (actor === 'rotor' && type <= 1) {
    const name = ['Origin', 'B', 'D', 'H', 'L', 'M', 'P'].at(nsq);
    return name === undefined ? undefined : { [name]: (name === 'D' ? -1 : 1) * lambda ** (2 * (ksq + type)) };
  }
  if (ksq > 0 || (type === 4 && lambda !== 1)) return undefined;
  const distorted: Partial<Record<string, readonly [string, number]>> = {
    'rotor 4': ['q', 2],
    'spin 0': ['gamma', 1],
    'spin 1': ['A', 1],
    'spin 4': ['p', -2],
    'spin-spin 1': [nsq === 0 ? 'LambdaSS' : 'Lambda', 1 / (4 * spin * (2 * spin - 1))],
    'spin-spin 4': ['o', 1 / (spin * (2 * spin - 1))],
  };
  const own = distorted[`${actor} ${type}`];
  if (own) return nsq > 3 ? undefined : { [own[0] + ['', 'D', 'H', 'L'][nsq]]: own[1] };
  const hyperfine: Partial<Record<string, Shares>> = {
    'nucleus 0': { cI: 1 },
    'nucleus 1': { a: 1 },
    'contact 0': { b: 1 },
    'contact 1': { c: 1, b: -1 / 3 },
    'contact 4': { d: -2 },
    'quadrupole 1': { eQq0: 2 / 3 },
    'quadrupole 4': { eQq2: -4 },
  };
  return nsq > 0 ? undefined : hyperfine[`${actor} ${type}`];
}

/** The diagonal of the Cartesian tensor of a TYP up to 4, along a, b and c. */
function diagonalOf(type: number, isOblate: boolean, isTraceless: boolean): number[] {
  if (type === 4) return isOblate ? [-2, 2, 0] : [0, 2, -2];
  return [1, 2, 3].map((axis) => (type === 0 ? 1 : Number(axis === type) - (isTraceless ? 1 / 3 : 0)));
}

/** Of an asymmetric top in the representation Ir or IIIl, where N₊² + N₋² has Pickett's sign. */
export function topShares({ actor, type, ksq, nsq }: Term, { isOblate, reduction }: Top): Shares | undefined {
  const isAxial = type === (isOblate ? 3 : 1);
  if (actor === 'rotor') {
    const code = isAxial ? 10 * (ksq + 1) + nsq : 100 * type + 10 * ksq + nsq;
    const rigid = { 1: 0, 10: isOblate ? 3 : 1, 100: 1, 200: 2, 300: 3, 400: 4 }[code];
    if (rigid !== undefined)
      return Object.fromEntries(diagonalOf(rigid, isOblate, false).map((share, axis) => ['ABC'[axis], share]));
    const known = TOP_CONSTANTS.find((row) => row.code === code && (row.reduction ?? reduction) === reduction);
    return known && { [known.name]: known.factor };
  }
  if (actor === 'spin' && ksq + nsq === 1 && (type === 0 || isAxial))
    return { [isAxial ? (ksq > 0 ? 'DKs' : 'DNKs') : ksq > 0 ? 'DKNs' : 'DNs']: 1 };
  if (ksq + nsq > 0 || actor === 'spin-spin' || (actor === 'quadrupole' && type === 0)) return undefined;
  if (actor === 'contact' && type === 0) return { aF: 1 };
  const nameOf = (axes: string): string =>
    actor === 'quadrupole' ? `chi${axes.toUpperCase()}` : { spin: 'e', nucleus: 'C', contact: 'T' }[actor] + axes;
  if (type > 4) return ACROSS[type] && actor !== 'nucleus' ? { [nameOf(ACROSS[type])]: 1 } : undefined;
  const shares = diagonalOf(type, isOblate, actor === 'contact' || actor === 'quadrupole');
  return Object.fromEntries(shares.map((share, axis) => [nameOf('abc'[axis].repeat(2)), share]));
}

/** The constants of an asymmetric top as those of a symmetric one, whose axis is always c; if it is one. */
export function aboutAxis(constants: Shares, isOblate: boolean): Shares | undefined {
  const [along, across] = isOblate ? [2, 0] : [0, 2];
  const result = new Map(Object.entries(constants));
  for (const stem of ['A B C', 'eaa ebb ecc', 'Taa Tbb Tcc', 'chiAA chiBB chiCC', 'Caa Cbb Ccc']) {
    const names = stem.split(' ');
    if (!result.has(names[0])) continue;
    const values = names.map((name) => constants[name]);
    if (Math.abs(values[1] - values[across]) > 1e-12 * Math.abs(values[1])) return undefined;
    result.delete(names[0]);
    result.set(names[2], values[along]);
  }
  const isAsymmetric = (name: string): boolean =>
    /(ab|ac|bc)$/i.test(name) || TOP_CONSTANTS.some((row) => row.name === name && row.reduction);
  return [...result.keys()].some(isAsymmetric) ? undefined : Object.fromEntries(result);
}
