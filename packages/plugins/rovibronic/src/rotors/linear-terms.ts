/** The Hamiltonian of a linear molecule in Hund's case (a). S± and I± are ordinary ladders, and J₊ lowers Ω. */
import { JobError, quoted, suggest } from '@spindrift/core';
import { raising } from '@spindrift/numerics';
import { AXIS, bodyComponent, ladder, minusOneTo, ROTATION_VECTOR, threeJ } from '@spindrift/rotor';
import type { Model, Perturbation, State } from '../model/model.js';
import {
  dotted,
  into,
  power,
  product,
  quadrupole,
  relabel,
  rotational,
  scaled,
  sum,
  symmetrised,
  times,
  type Operator,
} from './algebra.js';
import { steps } from './coupling.js';
import type { Family } from './family.js';

export const spinLadder =
  (spin: number, sign: number): Operator =>
  (next) =>
  (path, k, l, sigma, re, im) => {
    const value = raising(spin, sign * sigma);
    if (value > 0) next(path, k, l, sigma + sign, value * re, value * im);
  };

const J = (sign: 1 | -1): Operator => rotational(ladder(sign));
const bothSigns = (term: (sign: 1 | -1) => Operator): Operator => sum(term(1), term(-1));
/** X·u + h.c., where u takes Λ = +1 to −1. */
const doubling = (term: (sign: 1 | -1) => Operator): Operator =>
  bothSigns((sign) => product(term(sign), relabel(sign, -sign)));
/** J₊S₋ + J₋S₊ */
const uncoupling = (spin: number): Operator => bothSigns((sign) => product(J(sign), spinLadder(spin, -sign)));

function nSquared({ spin, lambda, rSquared }: State): Operator {
  const offset = spin * (spin + 1) - (rSquared ? lambda ** 2 : 0);
  return sum(
    times(({ n }, k, _, sigma) => n * (n + 1) + offset - 2 * k * sigma),
    scaled(-1, uncoupling(spin)),
  );
}

const ROTATION = ['Origin', 'B', 'D', 'H', 'L', 'M', 'P'];

export function linearTerm(state: State, name: string): Operator {
  const order = ROTATION.indexOf(name);
  if (order >= 0) return scaled(name === 'D' ? -1 : 1, power(nSquared(state), order));
  const [, stem, distortion] = /^(.+)([DHL])$/.exec(name) ?? [];
  if (stem) return symmetrised(linearTerm(state, stem), power(nSquared(state), 1 + 'DHL'.indexOf(distortion)));
  const { spin } = state;
  const ss = spin * (spin + 1);
  const S = (sign: number): Operator => spinLadder(spin, sign);
  const N = (sign: 1 | -1): Operator => sum(J(sign), scaled(-1, S(sign)));
  const ofSigma = (value: (sigma: number, lambda: number) => number): Operator =>
    times((_, __, l, sigma) => value(sigma, l));
  switch (name) {
    case 'A':
      return ofSigma((sigma, lambda) => lambda * sigma);
    case 'eta':
      return ofSigma((sigma, lambda) => lambda * sigma * (sigma ** 2 - (3 * ss - 1) / 5));
    case 'Lambda':
    case 'LambdaSS':
      return ofSigma((sigma) => (2 / 3) * (3 * sigma ** 2 - ss));
    case 'theta':
      return ofSigma((sigma) => (35 * sigma ** 4 + (25 - 30 * ss) * sigma ** 2 - 6 * ss + 3 * ss * ss) / 12);
    case 'gamma':
      return sum(
        times((_, k, __, sigma) => k * sigma - ss),
        scaled(0.5, uncoupling(spin)),
      );
    case 'gammaS':
      return bothSigns((sign) =>
        product(
          J(sign),
          S(-sign),
          ofSigma((sigma) => -(ss - 5 * sigma * (sigma - sign) - 2) / 2),
        ),
      );
    case 'o':
      return scaled(
        0.5,
        doubling((sign) => power(S(sign), 2)),
      );
    case 'p':
      return scaled(
        -0.5,
        doubling((sign) => product(N(sign), S(sign))),
      );
    default:
      return scaled(
        0.5,
        doubling((sign) => power(N(sign), 2)),
      );
  }
}

export function linearHyperfine({ spin }: State, name: string, nucleus: number, own: number): Operator {
  const Iz = dotted(AXIS.z, nucleus);
  const I = (sign: number): Operator => scaled(-sign * Math.SQRT2, dotted(bodyComponent(1, sign), nucleus));
  const IzSz = product(
    Iz,
    times((_, __, ___, sigma) => sigma),
  );
  const contact = sum(
    IzSz,
    scaled(
      0.5,
      bothSigns((sign) => product(I(sign), spinLadder(spin, -sign))),
    ),
  );
  const share = own < 1 ? 0 : 1 / (4 * own * (2 * own - 1));
  switch (name) {
    case 'a':
      return product(
        Iz,
        times((_, __, lambda) => lambda),
      );
    case 'b':
      return contact;
    case 'c':
      return IzSz;
    case 'd':
      return scaled(
        -0.5,
        doubling((sign) => product(I(sign), spinLadder(spin, sign))),
      );
    case 'eQq0':
      return scaled(Math.sqrt(6) * share, quadrupole(0, nucleus));
    case 'eQq2':
      return scaled(
        -share,
        doubling((sign) => quadrupole(2 * sign, nucleus)),
      );
    default:
      return sum(dotted(ROTATION_VECTOR, nucleus), scaled(-1, contact));
  }
}

const PERTURBATIONS = ['LS', 'Luncouple', 'Suncouple', 'Homog'];

/** Elements are made for Λ′, Λ ≥ 0 alone. Between functions of one parity their mirror images only double them. */
export function linearPerturbation(
  { states }: Model,
  { op, bra, ket, nPower }: Perturbation,
): ReturnType<Family['perturbation']> {
  if (!PERTURBATIONS.includes(op))
    throw new JobError(['op'], `${quoted(op)} is no perturbation; ${suggest(op, PERTURBATIONS)}`);
  const isBraPrimed = (states[bra].lambda - states[ket].lambda || states[bra].spin - states[ket].spin) >= 0;
  const [to, from] = isBraPrimed ? [bra, ket] : [ket, bra];
  const [primed, plain] = [states[to], states[from]];
  const [shift, isSameSpin] = [primed.lambda - plain.lambda, primed.spin === plain.spin];
  const isHalved = op === 'Suncouple' && primed.lambda === 0 && primed.isMinus !== plain.isMinus;
  const kept = times((_, __, ___, sigma) => Number(!isHalved || sigma >= 0));
  const homogeneous: Operator = (next) => (path, k, l, sigma, re, im) => {
    const own = sigma - shift;
    if (!steps(-primed.spin, primed.spin).includes(own)) return;
    const value =
      op === 'Homog' ? 1 : minusOneTo(primed.spin - sigma) * threeJ(primed.spin, 1, plain.spin, -own, -shift, sigma);
    next(path, k, l, own, value * re, value * im);
  };
  const core =
    op === 'Luncouple'
      ? scaled(Number(shift === 1 && isSameSpin), J(-1))
      : op === 'Suncouple'
        ? scaled(Number(shift === 0 && isSameSpin), kept, uncoupling(plain.spin), kept)
        : homogeneous;
  const element = scaled(primed.lambda > 0 || isHalved ? 2 : 1, into(to), core, relabel(plain.lambda, primed.lambda));
  const [left, right] = [primed, plain].map((state) => power(nSquared(state), nPower / 2));
  return { from, operator: scaled(0.5, sum(product(left, element), product(element, right))) };
}
