/** The Hamiltonians of tops in Hund's case (b), from the operators of the rotor kit (Western 2017, eqs 62-78). */
import { JobError, quoted } from '@spindrift/core';
import * as kit from '@spindrift/rotor';
import { DIAGONAL, OFF_DIAGONAL } from '../model/constants.js';
import { REPRESENTATIONS, type Model, type State } from '../model/model.js';
import {
  dotted,
  power,
  product,
  quadrupole,
  relabel,
  rotational,
  scaled,
  sum,
  symmetrised,
  times,
  TIMES_I,
  type Operator,
} from './algebra.js';

const XYZ = ['x', 'y', 'z'] as const;
const ELECTRONS = -1;

/** A symmetric top has c along z. */
export const bodyAxis = ({ representation, type }: Model, axis: string): kit.BodyAxis =>
  XYZ[(type === 'symmetric-top' ? 'abc' : REPRESENTATIONS[representation]).indexOf(axis)] ?? axis;

const powers = (n: number, k: number): Operator => times((path, own) => (path.n * (path.n + 1)) ** n * own ** (2 * k));
const N = (axis: kit.BodyAxis): Operator => rotational(kit.MOMENTUM[axis]);
const spinAlong = (axis: kit.BodyAxis, spin: number): Operator => dotted(kit.AXIS[axis], spin);
const nLadder = (sign: 1 | -1, step = 1): Operator => rotational(kit.ladder(sign, step));
const sLadder = (sign: number): Operator => scaled(-sign * Math.SQRT2, dotted(kit.bodyComponent(1, sign), ELECTRONS));
const bothSigns = (term: (sign: 1 | -1) => Operator): Operator => sum(term(1), term(-1));
const LZ = times((_, __, l) => l);

/** (N²)^n·Nz^2k ∘ (N₊^step + N₋^step) */
function watson(factor: number, n: number, k: number, step = 0): Operator {
  if (step === 0) return times((path, own) => factor * (path.n * (path.n + 1)) ** n * own ** (2 * k));
  const bands = ([1, -1] as const).map((sign): kit.Band => {
    const [{ deltaK, at }] = kit.ladder(sign, step).bands;
    const mean = (own: number): number => (own ** (2 * k) + (own + deltaK) ** (2 * k)) / 2;
    return { deltaK, at: (bra, ket, own) => factor * (ket * (ket + 1)) ** n * mean(own) * at(bra, ket, own) };
  });
  return rotational({ rank: 0, imaginary: false, bands });
}

function spinTerm(model: Model, { spin }: State, name: string): Operator | undefined {
  const S = (axis: kit.BodyAxis): Operator => spinAlong(axis, ELECTRONS);
  const pair = (g: kit.BodyAxis, h: kit.BodyAxis): Operator => symmetrised(N(g), S(h));
  const [dot, axial] = [dotted(kit.ROTATION_VECTOR, ELECTRONS), product(N('z'), S('z'))];
  if (/^e[abc]{2}$/.test(name)) {
    const [g, h] = [bodyAxis(model, name[1]), bodyAxis(model, name[2])];
    if (model.type === 'symmetric-top' && g === 'y') return sum(dot, scaled(-1, axial));
    return g === h ? pair(g, g) : sum(pair(g, h), pair(h, g));
  }
  const terms: Partial<Record<string, Operator>> = {
    DNs: product(powers(1, 0), dot),
    DNKs: symmetrised(powers(1, 0), axial),
    DKNs: product(dot, powers(0, 1)),
    DKs: product(powers(0, 1), axial),
    deltaNs: product(dot, watson(1, 0, 0, 2)),
    d1s: product(dot, watson(1, 0, 0, 2)),
    deltaKs: symmetrised(watson(1, 0, 0, 2), axial),
    d2s: bothSigns((sign) => symmetrised(nLadder(sign, 3), sLadder(sign))),
    alpha: sum(scaled(3, S('z'), S('z')), scaled(-spin * (spin + 1))),
    beta: scaled(
      0.5,
      bothSigns((sign) => power(sLadder(sign), 2)),
    ),
    aEff: product(LZ, S('z')),
  };
  return terms[name];
}

/** In the phase where ⟨l = ±1|T±1|0⟩ are equal, the ladders of l have the element −1. */
function degenerateTerm(name: string): Operator {
  const doubling = (step: number, side: number): Operator =>
    scaled(
      -1,
      bothSigns((sign) => product(nLadder(sign, step), relabel(side * sign, -side * sign))),
    );
  const [q, r] = [scaled(0.5, doubling(2, 1)), scaled(2, symmetrised(doubling(1, -1), N('z')))];
  const kl = product(LZ, N('z'));
  const terms: Record<string, Operator> = {
    zeta: kl,
    etaJ: product(powers(1, 0), kl),
    etaK: product(powers(0, 1), kl),
    qPlus: q,
    DqJ: product(powers(1, 0), q),
    DqK: scaled(2, symmetrised(powers(0, 1), q)),
    qMinus: scaled(0.5, doubling(2, -1)),
    r,
    DrJ: product(powers(1, 0), r),
    DrK: scaled(2, symmetrised(powers(0, 1), r)),
  };
  return terms[name];
}

/** The rigid rotor is `N2`, `Nz2` and `asymmetry` (eq. 70). */
export function topTerm(model: Model, state: State, name: string): Operator {
  if (name === 'N2') return watson(1, 1, 0);
  if (name === 'Nz2') return watson(1, 0, 1);
  if (name === 'asymmetry') return watson(0.25, 0, 0, 2);
  if (name in DIAGONAL) return watson(...DIAGONAL[name]);
  if (name in OFF_DIAGONAL[model.reduction]) return watson(...OFF_DIAGONAL[model.reduction][name]);
  return spinTerm(model, state, name) ?? degenerateTerm(name);
}

/** Ig² − I²/3, or IgIh + IhIg. */
function cartesianQuadrupole(g: kit.BodyAxis, h: kit.BodyAxis, nucleus: number): Operator {
  const axial = quadrupole(0, nucleus);
  const pair = (q: number, sign: number): Operator =>
    sum(quadrupole(-q, nucleus), scaled(sign, quadrupole(q, nucleus)));
  const axes = [g, h].sort().join('');
  if (axes === 'zz') return scaled(Math.sqrt(2 / 3), axial);
  if (g === h) return sum(scaled(-1 / Math.sqrt(6), axial), scaled(g === 'x' ? 0.5 : -0.5, pair(2, 1)));
  return axes === 'xz' ? pair(1, -1) : product(TIMES_I, axes === 'xy' ? pair(2, -1) : pair(1, 1));
}

/** The diagonal parts of T and χ are taken without their trace. */
export function topHyperfine(model: Model, name: string, nucleus: number): Operator {
  const own = model.nuclei[nucleus].spin;
  const I = (axis: kit.BodyAxis): Operator => spinAlong(axis, nucleus);
  const contact = sum(...XYZ.map((axis) => product(spinAlong(axis, ELECTRONS), I(axis))));
  if (name === 'aF') return contact;
  const [g, h] = [...name.slice(-2).toLowerCase()].map((axis) => bodyAxis(model, axis));
  if (name.startsWith('C')) {
    const axes = model.type === 'symmetric-top' && g === 'y' ? (['x', 'y'] as const) : [g];
    return sum(...axes.map((axis) => symmetrised(N(axis), I(axis))));
  }
  if (name.startsWith('chi'))
    return scaled(own < 1 ? 0 : 1 / (2 * own * (2 * own - 1)), cartesianQuadrupole(g, h, nucleus));
  const pair = (a: kit.BodyAxis, b: kit.BodyAxis): Operator => product(spinAlong(a, ELECTRONS), I(b));
  return sum(pair(g, h), g === h ? scaled(-1 / 3, contact) : pair(h, g));
}

export interface Product {
  readonly operator: Operator;
  /** The number of angular momenta in it. */
  readonly order: number;
  /** What its ladders add to K. */
  readonly deltaK: number;
}

/** The names and powers in a product such as `Na Nb` or `N+^2`. */
export function factorsOf(text: string): [name: string, count: number][] {
  const FACTOR = /[\s*]*(N2|lz|[NS][abcxyz+-])(?:\^([1-8]))?\s*/gy;
  if (text.replace(FACTOR, '') !== '')
    throw new JobError(
      ['op'],
      `${quoted(text)} is no product of Na, Nb, Nc, Nx, Ny, Nz, N+, N-, N2, lz and the same of S, such as "Na Nb"`,
    );
  return Array.from(text.matchAll(FACTOR), ([, name, exponent = '1']) => [name, Number(exponent)]);
}

/** The product, averaged with the same in the reverse order. */
export function productOf(model: Model, text: string, nPower: number): Product {
  const factors: Operator[] = [];
  let [order, deltaK] = [0, 0];
  for (const [name, count] of factorsOf(text)) {
    const [vector, part] = name;
    const sign = part === '+' ? 1 : part === '-' ? -1 : 0;
    let factor = name === 'N2' ? powers(1, 0) : LZ;
    if (sign !== 0) factor = vector === 'N' ? nLadder(sign) : sLadder(sign);
    else if (name !== 'N2' && name !== 'lz')
      factor = vector === 'N' ? N(bodyAxis(model, part)) : spinAlong(bodyAxis(model, part), ELECTRONS);
    factors.push(power(factor, count));
    order += name === 'N2' ? 0 : count;
    deltaK -= sign * count;
  }
  if (order > 8) throw new JobError(['op'], `has ${order} angular momenta, and may have 8`);
  const core = scaled(0.5, sum(product(...factors), product(...factors.toReversed())));
  return { operator: nPower > 0 ? symmetrised(core, powers(nPower / 2, 0)) : core, order, deltaK };
}
