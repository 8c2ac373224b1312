/** Asymmetric tops, in Wang functions |N K⟩ ± |N −K⟩. */
import { wignerSmallD } from '@spindrift/numerics';
import * as kit from '@spindrift/rotor';
import type { Axis, Model, Moment } from '../model/model.js';
import { abelianGroup, oddUnder } from '../model/symmetry.js';
import { component, into, laboratory, product, TIMES_I, type Operator, type Tensor } from './algebra.js';
import { copiesIn, steps, type Path } from './coupling.js';
import { swapsWeights, type BasisFunction, type Family, type Quanta } from './family.js';
import { bodyAxis, productOf } from './top-terms.js';
import { spinQuanta, topFamily } from './top.js';

/** Takes a function to axes that are turned by an angle about x, y or z (Hougen and Watson 1965). */
function turned(axis: kit.BodyAxis, angle: number): Operator {
  const known = new Map<string, number>();
  return (next) => (path, k, l, sigma, re, im) => {
    const { n } = path;
    const reach = axis === 'z' ? 0 : Math.ceil(12 + 1.5 * n * Math.abs(angle));
    for (let own = Math.max(-n, k - reach); own <= Math.min(n, k + reach); own++) {
      const key = `${n} ${k} ${own}`;
      const size = known.get(key) ?? (axis === 'z' ? 1 : wignerSmallD(n, k, own, angle));
      known.set(key, size);
      const phase = axis === 'z' ? -k * angle : axis === 'x' ? ((own - k) * Math.PI) / 2 : 0;
      const [c, s] = [size * Math.cos(phase), size * Math.sin(phase)];
      next(path, own, l, sigma, c * re - s * im, c * im + s * re);
    }
  };
}

/** A component q > 0 is T_q + T_−q, and −q is T_q − T_−q. Within one state a factor i makes it Hermitian if need be. */
function momentOf(model: Model, { bra, ket, axis, rank, component: q, switching }: Moment): Tensor {
  const size = Math.abs(q);
  const sign = Math.sign(q);
  const pair = q === 0 ? component(rank, 0) : kit.sum(component(rank, size), kit.scaled(sign, component(rank, -size)));
  const isSkew = bra === ket && q !== 0 && sign !== kit.minusOneTo(q);
  const tensor = laboratory(axis ? kit.AXIS[bodyAxis(model, axis)] : isSkew ? kit.timesI(pair) : pair, bra);
  const turn = switching && turned(bodyAxis(model, switching.axis), switching.angle);
  return turn ? (targets) => product(turn, tensor(targets)) : tensor;
}

/** Levels of one N rise as (Ka, Kc) = (0, N), (1, N), (1, N − 1), … A sub-basis is named by the parities of the two. */
function labels(_: Model, [{ path, subBasis }]: readonly BasisFunction[]): Quanta[] {
  const all = steps(0, 2 * path.n).map((i) => ({ ka: (i + 1) >> 1, kc: path.n - (i >> 1) }));
  return all
    .filter(({ ka, kc }) => 2 * (ka & 1) + (kc & 1) === subBasis)
    .map((own) => ({ ...spinQuanta(path), ...own }));
}

export function asymmetricFamily(model: Model): Family {
  const { names, weightNames, generators } = abelianGroup(model);
  const maskOf = (test: (generator: (typeof generators)[number]) => unknown): number =>
    generators.reduce((mask, generator, i) => mask | (test(generator) ? 1 << i : 0), 0);
  // Parities are 2·(Ka mod 2) + Kc mod 2.
  const isOdd = (parities: number, axis?: Axis): boolean =>
    axis !== undefined && (parities & { a: 2, b: 3, c: 1 }[axis]) % 3 !== 0;
  const symmetryOf = [0, 1, 2, 3].map((parities) => maskOf(({ axis }) => isOdd(parities, axis)));
  const [turning, improper] = [maskOf(({ axis }) => axis), maskOf(({ isProper }) => !isProper)];
  const proper = turning & ~improper;
  /** The parities in a totally symmetric state that have this symmetry, as far as rotations tell. */
  const paritiesOf = (symmetry: number): number => symmetryOf.indexOf(symmetry & turning);
  const [y] = (['a', 'b', 'c'] as const).filter((axis) => axis !== model.c2zAxis && axis !== model.c2xAxis);
  const swap = [0, 1, 2, 3].findIndex((parities) => isOdd(parities, model.c2zAxis) && !isOdd(parities, y));
  const given = weightNames.map((name) => model.weights[name] ?? 1);

  function functionsOf(path: Path): BasisFunction[] {
    const vibronic = names.indexOf(model.states[path.state].symmetry);
    const shift = paritiesOf(vibronic) ^ (swapsWeights(path) ? swap : 0);
    const copies = copiesIn(path);
    const weights = [0, 1, 2, 3].map((parities) => copies * given[parities ^ shift]);
    const functions: BasisFunction[] = [];
    for (let k = 0; k <= path.n; k++)
      for (const mirror of k === 0 ? [0] : [1, -1]) {
        const subBasis = 2 * oddUnder(model, 'a', path.n, k, mirror) + oddUnder(model, 'c', path.n, k, mirror);
        const [symmetry, weight] = [symmetryOf[subBasis] ^ vibronic, weights[subBasis]];
        // Without a rotation in the group, only the weights tell the species apart.
        const species = proper ? symmetry & proper : given.indexOf(given[subBasis ^ paritiesOf(vibronic)]);
        functions.push({ path, k, l: 0, sigma: 0, mirror, twin: 0, symmetry, weight, species, subBasis });
      }
    return functions;
  }

  return {
    ...topFamily(model),
    symmetries: names,
    functionsOf,
    partnerOf: (symmetry) => symmetry ^ improper,
    perturbation({ op, bra, ket, nPower }) {
      const { operator, order } = productOf(model, op, nPower);
      const phase = bra !== ket && order % 2 === 1 ? [TIMES_I] : [];
      return { from: Math.min(bra, ket), operator: product(into(Math.max(bra, ket)), ...phase, operator) };
    },
    moment: (moment) => momentOf(model, moment),
    labels,
  };
}
