/** Linear molecules: parity sends |Λ Σ Ω⟩ to (−1)^(J−S+s) |−Λ −Σ −Ω⟩, with s = 1 for Σ⁻. */
import { minusOneTo, ROTATION_VECTOR } from '@spindrift/rotor';
import type { Model, Moment, State } from '../model/model.js';
import { component, laboratory, product, scaled, sum, times, type Operator, type Tensor } from './algebra.js';
import { copiesIn, steps, type Path } from './coupling.js';
import { swapsWeights, type BasisFunction, type Family, type Quanta } from './family.js';
import { linearHyperfine, linearPerturbation, linearTerm, spinLadder } from './linear-terms.js';

/** Whether the largest Ω lies highest at the first J that has them all (Western 2017, section 3.1). */
function isRegular({ spin, lambda, omegaOrder, constants }: State): boolean {
  if (omegaOrder) return omegaOrder === 'regular';
  const { A = 0, B = 0, LambdaSS = 0, gamma = 0 } = constants;
  const energy = (sigma: number): number =>
    (gamma - 2 * B) * (lambda + sigma) * sigma + (A * lambda + 2 * LambdaSS * sigma) * sigma;
  return energy(spin) >= energy(lambda > 0 ? -spin : spin % 1);
}

function labels({ states }: Model, functions: readonly BasisFunction[]): Quanta[] {
  const [{ path, symmetry }] = functions;
  const [state, j] = [states[path.state], path.n];
  const { spin, lambda, isMinus } = state;
  const least = Math.max(lambda, Math.abs(j - spin));
  const ns = steps(least, j + spin).filter((n) => lambda > 0 || (n + Number(isMinus)) % 2 === symmetry);
  const regular = isRegular(state);
  const omegas = functions.map(({ k }) => k).sort((a, b) => (regular ? a - b : b - a));
  return ns.map((n, i) => ({ n, j, omega: omegas[i], component: 1 + n - (regular ? least : j - spin) }));
}

function functionsOf({ states, weights, hasCentre }: Model, path: Path): BasisFunction[] {
  const { spin, lambda, isMinus, gerade } = states[path.state];
  const phase = minusOneTo(path.n - spin + Number(isMinus));
  const copies = copiesIn(path);
  const functions: BasisFunction[] = [];
  for (const sigma of steps(lambda > 0 ? -spin : spin % 1, spin)) {
    const k = lambda + sigma;
    if (Math.abs(k) > path.n) continue;
    for (const mirror of lambda === 0 && sigma === 0 ? [0] : [1, -1]) {
      const symmetry = Number(phase * (mirror || 1) < 0);
      const isAntisymmetric = gerade === (symmetry === 1);
      const weight = copies * (weights[isAntisymmetric === swapsWeights(path) ? 'symmetric' : 'antisymmetric'] ?? 1);
      const species = Number(hasCentre && isAntisymmetric);
      functions.push({ path, k, l: lambda, sigma, mirror, twin: 0, symmetry, weight, species, subBasis: 0 });
    }
  }
  return functions;
}

/** The strength is that of q ≥ 0 and, for q = 0, of the first of Λ′, Σ′, Λ, Σ that is not zero being positive (eq. 60). */
function momentOf({ states }: Model, moment: Moment): Tensor {
  const [bra, ket] = [states[moment.bra], states[moment.ket]];
  const flips = Number(bra.isMinus) + Number(ket.isMinus) + bra.spin - ket.spin + (moment.isMagnetic ? moment.rank : 0);
  const isSameSpin = bra.spin === ket.spin;
  const vibronic =
    (q: number): Operator =>
    (next) =>
    (path, k, l, sigma, re, im) => {
      for (const lambda of new Set([bra.lambda, 0 - bra.lambda])) {
        const own = k + q - lambda;
        if (isSameSpin ? own !== sigma : Math.abs(own) > bra.spin) continue;
        const side = q || lambda || (isSameSpin ? 0 : own || l || sigma);
        const value = side < 0 ? minusOneTo(flips) : 1;
        next(path, k, lambda, own, value * re, value * im);
      }
    };
  const components = [...new Set([moment.component, 0 - moment.component])];
  return (targets) =>
    sum(...components.map((q) => product(laboratory(component(moment.rank, q), moment.bra)(targets), vibronic(q))));
}

/** −gL·L − gS·S + gr·(J − S − L) */
function magneticMoment({ spin, gL, gS, gr }: State, index: number): Tensor {
  return (targets) => {
    const along = (q: number): Operator => laboratory(component(1, q), index)(targets);
    return sum(
      product(
        along(0),
        times((_, __, lambda, sigma) => -(gL + gr) * lambda - (gS + gr) * sigma),
      ),
      ...[1, -1].map((q) => scaled(q * Math.SQRT1_2 * (gS + gr), along(q), spinLadder(spin, q))),
      scaled(gr, laboratory(ROTATION_VECTOR, index)(targets)),
    );
  };
}

export const linearFamily = (model: Model): Family => ({
  symmetries: ['+', '-'],
  functionsOf: (path) => functionsOf(model, path),
  partnerOf: (symmetry) => 1 - symmetry,
  term: (state, name, nucleus) =>
    nucleus === undefined
      ? linearTerm(model.states[state], name)
      : linearHyperfine(model.states[state], name, nucleus, model.nuclei[nucleus].spin),
  perturbation: (perturbation) => linearPerturbation(model, perturbation),
  moment: (moment) => momentOf(model, moment),
  magneticMoment,
  labels,
});
