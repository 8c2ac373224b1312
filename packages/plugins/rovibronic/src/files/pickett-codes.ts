/** The terms and moments of a model as Pickett's. Codes are identifiers without their vibrational digits. */
import { DIAGONAL, OFF_DIAGONAL } from '../model/constants.js';
import type { Model, Moment, Perturbation } from '../model/model.js';
import { axialGroup } from '../model/symmetry.js';
import { bodyAxis, factorsOf } from '../rotors/top-terms.js';

/** `sides` are 1 for the second state of an l-doubled pair, in the order of the identifier's digits. */
export type Codes = readonly (readonly [code: number, factor: number, sides?: readonly [number, number]])[];

/** Between two vectors: 0 is N, and spins count from 1. */
const code = (type: number, first = 0, second = 0): number => 1e6 * second + 1e5 * first + 100 * type;
const PAIRS: Partial<Record<string, number>> = { aa: 1, bb: 2, cc: 3, bc: 21, ac: 41, ab: 61 };
const TIMES_N_DOT_S = 1e4;

export const isDegenerate = ({ states }: Model, state: number): boolean => states[state].symmetry.startsWith('E');
/** Pickett's N₊² + N₋² is 2(Nb² − Nc²) or 2(Nb² − Na²), so it has the sign of a representation with b along x. */
const sideOf = ({ representation }: Model): number => (representation === 'Ir' || representation === 'IIIl' ? 1 : -1);
/** Pickett's axis along z, from 1 for a. A symmetric top is written as prolate. */
const topAxis = ({ representation }: Model): number => (representation.startsWith('III') ? 3 : 1);

function linearCodes(name: string, spin: number, nucleus: number): Codes | undefined {
  const rotation = ['Origin', 'B', 'D', 'H', 'L', 'M', 'P'].indexOf(name);
  if (rotation >= 0) return [[rotation, name === 'D' ? -1 : 1]];
  const [, stem, distortion] = /^(.+)([DHL])$/.exec(name) ?? [];
  if (stem)
    return linearCodes(stem, spin, nucleus)?.map(([own, factor]) => [own + 1 + 'DHL'.indexOf(distortion), factor]);
  const spinSpin: Codes = [[code(1, 1, 1), 4 * spin * (2 * spin - 1)]];
  const codes: Partial<Record<string, Codes>> = {
    A: [[code(1, 1), 1]],
    gamma: [[code(0, 1), 1]],
    Lambda: spinSpin,
    LambdaSS: spinSpin,
    o: [[code(4, 1, 1), spin * (2 * spin - 1)]],
    p: [[code(4, 1), -0.5]],
    q: [[code(4), 0.5]],
    a: [[code(1, nucleus), 1]],
    b: [[code(0, nucleus, 1), 1]],
    c: [
      [code(1, nucleus, 1), 1],
      [code(0, nucleus, 1), 1 / 3],
    ],
    d: [[code(4, nucleus, 1), -0.5]],
    eQq0: [[code(1, nucleus, nucleus), 1.5]],
    eQq2: [[code(4, nucleus, nucleus), -0.25]],
    cI: [[code(0, nucleus), 1]],
  };
  return codes[name];
}

/** The terms of an E state. The first of Pickett's pair has K·l > 0. */
const DEGENERATE: Partial<Record<string, Codes>> = {
  zeta: [[code(20), 1]],
  etaJ: [[code(20) + 1, 1]],
  etaK: [[code(20) + 10, 1]],
  aEff: [[code(20, 1), 1]],
  qPlus: [[code(4), 0.5, [0, 1]]],
  DqJ: [[code(4) + 1, 0.5, [0, 1]]],
  DqK: [[code(4) + 10, 1, [0, 1]]],
  r: [[code(41), -2, [1, 0]]],
  DrJ: [[code(41) + 1, -2, [1, 0]]],
  DrK: [[code(41) + 10, -4, [1, 0]]],
};

function topCodes(model: Model, name: string, spin: number, nucleus: number): Codes | undefined {
  const [{ type, reduction }, side, z] = [model, sideOf(model), topAxis(model)];
  const ladder = name in DIAGONAL ? DIAGONAL : OFF_DIAGONAL[reduction];
  if (name in ladder) {
    const [factor, n, k, step] = ladder[name];
    return [[(step > 0 ? code(3 + step / 2) : 0) + n + 10 * k, factor * side ** (step / 2)]];
  }
  const [, stem, axes] = /^(e|T|chi|C)([abc]{2})$/i.exec(name) ?? [];
  const pair = stem ? PAIRS[axes.toLowerCase()] : undefined;
  if (pair) {
    const vectors = { e: [1, 0], T: [nucleus, 1], chi: [nucleus, nucleus] }[stem] ?? [nucleus, 0];
    // Our c axis of a symmetric top is Pickett's a, and our b stands for both of the others.
    const types = type === 'symmetric-top' ? (pair === 3 ? [1] : [2, 3]) : [pair];
    return types.map((own) => [code(own, ...vectors), 1]);
  }
  const codes: Partial<Record<string, Codes>> = {
    N2: [[1, 1]],
    Nz2: [[10, 1]],
    asymmetry: [[code(4), side / 4]],
    aF: [[code(0, nucleus, 1), 1]],
    DNs: [[code(0, 1) + 1, 1]],
    DKNs: [[code(0, 1) + 10, 1]],
    DNKs: [[code(z, 1) + 1, 1]],
    DKs: [[code(z, 1) + 10, 1]],
    deltaNs: [[code(4) + TIMES_N_DOT_S, side]],
    d1s: [[code(4) + TIMES_N_DOT_S, side]],
    d2s: [[code(5, 1), 1]],
    alpha: [[code(z, 1, 1), 6 * spin * (2 * spin - 1)]],
    beta: [[code(4, 1, 1), side * spin * (2 * spin - 1)]],
  };
  return codes[name] ?? DEGENERATE[name];
}

/** `nucleus` is its place among Pickett's spins. */
export const constantCodes = (model: Model, name: string, spin: number, nucleus: number): Codes | undefined =>
  model.type === 'linear' ? linearCodes(name, spin, nucleus) : topCodes(model, name, spin, nucleus);

/** The product of two states' signs under C₂ about y. */
function flipsOf(model: Model, { bra, ket }: { bra: number; ket: number }): number {
  const [a, b] = [bra, ket].map((state) => axialGroup(model).charactersOf(model.states[state].symmetry).flip);
  return a * b;
}

/** With Pickett's real dipoles an E state has the phase i, so that the Coriolis term with an A state is his iNc. */
function coriolisCodes(model: Model, entry: Perturbation, ladder: string, power: number): Codes | undefined {
  const { bra, ket } = entry;
  if (isDegenerate(model, bra) === isDegenerate(model, ket) || flipsOf(model, entry) > 0) return undefined;
  const isLater = isDegenerate(model, Math.max(bra, ket));
  return /^N[+-]$/.test(ladder) ? [[code(60) + power, isLater ? -2 : 2]] : undefined;
}

export function perturbationCodes(model: Model, entry: Perturbation): Codes | undefined {
  const [{ op, bra, ket, nPower }, { type, states }] = [entry, model];
  if (type === 'linear')
    return op === 'Homog' && states[bra].lambda === states[ket].lambda ? [[nPower / 2, 1]] : undefined;
  const all = factorsOf(op).flatMap(([name, count]) => Array<string>(count).fill(name));
  const alongZ = (name: string): boolean => name.startsWith('N') && bodyAxis(model, name[1]) === 'z';
  const n = nPower / 2 + all.filter((name) => name === 'N2').length;
  const rest = all.filter((name) => name !== 'N2');
  if (n > 9 || (rest.length < all.length && rest.some((name) => name.startsWith('S')))) return undefined;
  const isAxial = rest.every(alongZ);
  if (isAxial && rest.length % 2 === 0) return [[n + 5 * rest.length, 1]];
  if (type === 'symmetric-top') return rest.length === 1 ? coriolisCodes(model, entry, rest[0], n) : undefined;
  if (bra === ket && rest.length % 2 === 1) return undefined;
  if (bra === ket && /^N[+-]$/.test(rest[0]) && rest.every((name) => name === rest[0]))
    return [[code(3 + rest.length / 2) + n, sideOf(model) ** (rest.length / 2) / 2]];
  // An operator of odd order changes its sign with the hand of the axes.
  const hand = -sideOf(model);
  if (isAxial) return rest.length % 2 ? [[code(20 * topAxis(model)) + n + 5 * (rest.length - 1), hand]] : undefined;
  const axes = rest.map((name) => [...'abc'].find((axis) => bodyAxis(model, axis) === bodyAxis(model, name[1])));
  const spins = rest.filter((name) => name.startsWith('S')).length;
  if (axes.includes(undefined) || rest.length > 2 || spins > 1) return undefined;
  if (rest.length === 1) return [[code(20 * (1 + 'abc'.indexOf(axes[0] ?? '')), spins) + n, hand]];
  const [pair, isSquare] = [PAIRS[axes.sort().join('')], axes[0] === axes[1]];
  return pair && (isSquare || spins === 0) ? [[code(pair, spins) + n, isSquare ? 1 : 0.5]] : undefined;
}

/** Pickett's axis, from 1 for a, and the dipole along it. */
export function dipoleOf(model: Model, moment: Moment): readonly [axis: number, dipole: number] | undefined {
  const { bra, ket, rank, isMagnetic, axis, component, switching, strength } = moment;
  if (rank !== 1 || isMagnetic || switching) return undefined;
  if (axis) return [1 + 'abc'.indexOf(axis), strength];
  if (component === 0 && model.type !== 'asymmetric-top') return [1, strength];
  if (model.type !== 'symmetric-top' || isDegenerate(model, bra) === isDegenerate(model, ket)) return undefined;
  if (flipsOf(model, moment) !== axialGroup(model).dipole.flip) return undefined;
  return [2, (isDegenerate(model, bra) ? 1 : -1) * Math.SQRT2 * strength];
}
