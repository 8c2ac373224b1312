/** Symmetric tops. Of an E pair only the member with 0 < m < order/2 is kept. */
import { minusOneTo } from '@spindrift/rotor';
import type { Model, Moment, Perturbation } from '../model/model.js';
import { axialGroup, modulo } from '../model/symmetry.js';
import { component, into, laboratory, product, relabel, scaled, sum, type Operator, type Tensor } from './algebra.js';
import type { Path } from './coupling.js';
import { swapsWeights, type BasisFunction, type Family } from './family.js';
import { copiesOf } from './multiplets.js';
import { productOf } from './top-terms.js';
import { spinQuanta, topFamily } from './top.js';

export function symmetricFamily(model: Model): Family {
  const { names, order, step, fold, hasPlane, dipole, nameOf, charactersOf } = axialGroup(model);
  const vibronic = model.states.map(({ symmetry }) => charactersOf(symmetry));
  const isPaired = (m: number): boolean => (2 * m) % order !== 0;
  const lsOf = (state: number): number[] => (isPaired(vibronic[state].m) ? [1, -1] : [0]);
  const mOf = (state: number, k: number, l: number): number => modulo(step * k - vibronic[state].m * (l || 1), order);
  const phaseOf = ({ n, state }: Path, k: number): number => minusOneTo(n + k) * vibronic[state].flip;
  const FLIP: Operator = (next) => (path, k, l, sigma, re, im) =>
    next(path, 0 - k, 0 - l, sigma, phaseOf(path, k) * re, phaseOf(path, k) * im);
  const withMirror = (operator: Operator, sign: number): Operator => sum(operator, scaled(sign, FLIP, operator, FLIP));
  const indices = new Map<number, number>();
  function indexOf(m: number, flip: number, third: number): number {
    const key = 9 * m + 3 * flip + third;
    if (!indices.has(key)) indices.set(key, names.indexOf(nameOf({ m, flip, third })));
    return indices.get(key) as number;
  }
  const partners = names
    .map(charactersOf)
    .map(({ m, flip, third }) => indexOf(m + dipole.m, flip * dipole.flip, third * dipole.third));
  const weights = names.map((name) => model.weights[name] ?? model.weights[name.replace(/[gu']+$/, '')] ?? 1);

  /** A ring of equivalent nuclei has only the multiplets that the level's symmetry allows. In Dn, C₂ about y reverses it. */
  function copiesAt({ members, multiplets }: Path, m: number, flip: number): number {
    return multiplets.reduce((all, own, i) => {
      if (members[i].count !== fold || fold < 3) return all * copiesOf(own);
      if (own.m !== Math.min(modulo(m, fold), modulo(-m, fold))) return 0;
      return model.pointGroup.startsWith('C')
        ? all * copiesOf(own)
        : all * own.copies * Number(own.isPaired || own.flip === flip);
    }, 1);
  }

  function functionsOf(path: Path): BasisFunction[] {
    const functions: BasisFunction[] = [];
    for (const l of lsOf(path.state))
      for (let k = 0 - path.n; k <= path.n; k++) {
        const [m, phase] = [mOf(path.state, k, l), phaseOf(path, k)];
        if (isPaired(m) ? 2 * m > order : (l || k) < 0) continue;
        const third = vibronic[path.state].third * (hasPlane ? minusOneTo(k) : 1);
        for (const mirror of isPaired(m) || (k === 0 && l === 0) ? [0] : [1, -1]) {
          const symmetry = indexOf(m, phase * (mirror || 1), third);
          const turned = swapsWeights(path) ? indexOf(m, -phase * (mirror || 1), third) : symmetry;
          functions.push({
            path,
            k,
            l,
            sigma: 0,
            mirror,
            symmetry,
            twin: isPaired(m) ? phase : 0,
            weight: copiesAt(path, m, phase * (mirror || 1)) * weights[turned],
            species: Math.min(symmetry, partners[symmetry]),
            subBasis: functions.length,
          });
        }
      }
    return functions;
  }

  /** The pairs of l′ and l with which a change of K keeps the symmetry. Those with Δl = ΔK come first. */
  function pairsOf(bra: number, ket: number, deltaK: number, offset: number): number[][] {
    const pairs = lsOf(bra).flatMap((own) => lsOf(ket).map((l) => [own, l]));
    const allowed = pairs.filter(([own, l]) => modulo(mOf(bra, deltaK, own) - mOf(ket, 0, l) - offset, order) === 0);
    return allowed.sort((a, b) => Math.abs(a[0] - a[1] - deltaK) - Math.abs(b[0] - b[1] - deltaK));
  }

  function momentOf({ bra, ket, rank, component: q, isMagnetic }: Moment): Tensor {
    const isOdd = (rank + Number(isMagnetic)) % 2 === 1;
    const [pair] = pairsOf(bra, ket, q, isOdd ? dipole.m : 0);
    if (!pair) return () => sum();
    return (targets) => {
      const half = product(laboratory(component(rank, q), bra)(targets), relabel(pair[1], pair[0]));
      return q === 0 && pair[0] === 0 && pair[1] === 0 ? half : withMirror(half, isOdd ? dipole.flip : 1);
    };
  }

  /** A product of ladders gets its mirror image added. Any other is averaged with it. */
  function perturbation({ op, bra, ket, nPower }: Perturbation): ReturnType<Family['perturbation']> {
    const { operator, deltaK } = productOf(model, op, nPower);
    const pairs = lsOf(bra).flatMap((own) => lsOf(ket).map((l) => relabel(l, own)));
    const half = product(into(bra), sum(...pairs), operator);
    return { from: ket, operator: scaled(deltaK === 0 ? 0.5 : 1, withMirror(half, 1)) };
  }

  return {
    ...topFamily(model),
    symmetries: names,
    functionsOf,
    partnerOf: (symmetry) => partners[symmetry],
    perturbation,
    moment: momentOf,
    labels: (_, [{ path, k, l }]) => [{ ...spinQuanta(path), ka: Math.abs(k), l: Math.sign(k * l) + 0 }],
  };
}
