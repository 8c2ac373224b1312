/** A model as Pickett's `.var` and `.int`, where it has that form. */
import { range, total } from '@spindrift/numerics';
import { minusOneTo } from '@spindrift/rotor';
import type { Model } from '../model/model.js';
import { axialGroup } from '../model/symmetry.js';
import { pathsOf } from '../rotors/coupling.js';
import type { BasisFunction } from '../rotors/family.js';
import { rotorOf } from '../rotors/rotor.js';
import { termsOf } from '../rotors/terms.js';
import { MEGAHERTZ } from '../units.js';
import { constantCodes, dipoleOf, isDegenerate, perturbationCodes } from './pickett-codes.js';

const THREE_FOLD = 6;
const NO_E_WEIGHT = 99;

/** IAX, and WTPL, WTMN and perhaps EWT0, of a state whose weights have that form. SPCAT lists an E level twice. */
function weightsOf(model: Model, state: number): { axis: number; weights: number[] } | undefined {
  const bare = { ...model, nuclei: [], states: model.states.map((own) => ({ ...own, spin: 0 })) };
  const { family } = rotorOf(bare);
  const functions = [6, 7].flatMap((n) => pathsOf(bare, [state], n).flatMap((path) => family.functionsOf(path)));
  const sorted = (
    axis: number,
    count: number,
    kindOf: (own: BasisFunction) => number,
  ): ReturnType<typeof weightsOf> => {
    const sets = range(count).map(() => new Set<number>());
    for (const own of functions) sets[kindOf(own)].add(own.twin ? own.weight / 2 : own.weight);
    return sets.every(({ size }) => size === 1) ? { axis, weights: sets.map((own) => [...own][0]) } : undefined;
  };
  if (model.type === 'symmetric-top' && axialGroup(model).fold === 3) {
    const found = sorted(THREE_FOLD, 3, ({ twin, path, k, mirror }) =>
      twin ? 2 : Number(minusOneTo(path.n + k) * (mirror || 1) < 0),
    );
    // With a weight of zero it lists them once.
    if (found?.weights.slice(0, 2).includes(0)) found.weights[2] *= 2;
    return found;
  }
  if (isDegenerate(model, state)) return undefined;
  if (model.type === 'symmetric-top') return sorted(1, 2, ({ k }) => k & 1);
  const [{ weight }] = functions;
  if (functions.every((own) => own.weight === weight)) return { axis: 1, weights: [weight, weight] };
  if (model.states[state].lambda > 0) return undefined;
  const parityOf = ({ path, subBasis }: BasisFunction, axis: number): number => {
    const [ka, kc] = model.type === 'linear' ? [0, path.n] : [subBasis >> 1, subBasis];
    return [ka, ka + kc, kc][axis - 1] % 2;
  };
  return [1, 2, 3].map((axis) => sorted(axis, 2, (own) => parityOf(own, axis))).find(Boolean);
}

export interface Catalogue {
  readonly temperature: number;
  readonly partitionFunction?: number;
  readonly jMax?: number;
}

/** Nothing if the model has something that those files cannot hold. */
export function pickettTexts(
  model: Model,
  { temperature, partitionFunction, jMax = 50 }: Catalogue,
): { variances: string; intensities: string } | undefined {
  const { type, states, nuclei, moments, representation } = model;
  const [{ spin }] = states;
  const spins = [...(spin > 0 ? [spin] : []), ...nuclei.map((own) => own.spin)];
  // An E state is two of Pickett's.
  const sizes = states.map((_, state) => (isDegenerate(model, state) ? 2 : 1));
  const [firsts, count] = [sizes.map((_, state) => total(sizes.slice(0, state))), total(sizes)];
  const hasForm =
    count < 10 &&
    !/^II[rl]$/.test(representation) &&
    spins.every((own) => own < 4.5) &&
    !nuclei.some(({ equivalentToNext }) => equivalentToNext) &&
    states.every((own) => own.spin === spin && !own.rSquared);
  if (!hasForm) return undefined;
  const [weights, dipoles] = [
    states.map((_, state) => weightsOf(model, state)),
    moments.map((own) => dipoleOf(model, own)),
  ];
  if (!weights.every((own) => own !== undefined) || !dipoles.every((own) => own !== undefined)) return undefined;
  // Weights are whole numbers there, and Q grows with them.
  const scale = [1, 2].find((own) =>
    weights.every((all) => all.weights.every((weight) => Number.isInteger(own * weight))),
  );
  if (!scale || weights.some((own) => scale * (own.weights.at(2) ?? 0) >= NO_E_WEIGHT)) return undefined;

  const values = new Map<number, number>();
  for (const [key, value] of termsOf(model)) {
    const [owner, name, nucleus] = key.split(' ');
    const entry = owner === 'perturbation' ? model.perturbations[Number(name)] : undefined;
    const codes = entry
      ? perturbationCodes(model, entry)
      : constantCodes(model, name, spin, Number(nucleus) + (spin > 0 ? 2 : 1));
    if (!codes) return undefined;
    const [low, high] = (entry ? [entry.bra, entry.ket].sort() : [owner, owner]).map((own) => firsts[Number(own)]);
    for (const [own, factor, sides = [0, 0]] of codes) {
      const identifier = 100 * own + 10 * (low + sides[0]) + high + sides[1];
      values.set(identifier, (values.get(identifier) ?? 0) + (factor * value) / MEGAHERTZ);
    }
  }
  const degeneracies = `${type === 'asymmetric-top' ? '' : '-'}${
    spins
      .map((own) => 2 * own + 1)
      .reverse()
      .join('') || 1
  }`;
  const options = states.flatMap(({ lambda }, state) => {
    const [even, odd, degenerate = NO_E_WEIGHT] = weights[state].weights.map((own) => scale * own);
    const ks = type === 'linear' ? `${lambda} ${lambda}` : `0 ${Math.ceil(jMax + total(spins))}`;
    return range(sizes[state]).map((side) => {
      const v = firsts[state] + side;
      const index = (representation.startsWith('III') ? -1 : 1) * (v === 0 ? count : v);
      const l = sizes[state] === 2 ? 1 + side : 0;
      return `${type === 'asymmetric-top' ? 'a' : 's'} ${degeneracies} ${index} ${ks} 0 ${weights[state].axis} ${even} ${odd} ${v < count - 1 ? -1 : 0} ${100 * l + degenerate} 0`;
    });
  });
  const title = states.map(({ name }) => name).join(', ');
  const parameters = [...values].map(
    ([identifier, value]) =>
      `${String(identifier).padStart(13)} ${value.toExponential(15).toUpperCase().padStart(23)} 1.0E-37`,
  );
  const rows = moments.map(
    ({ bra, ket }, i) => `${firsts[Math.min(bra, ket)]}${firsts[Math.max(bra, ket)]}${dipoles[i].join(' ')}`,
  );
  const limit = Math.ceil(
    (Math.max(...states.map(({ constants }) => Math.abs(constants.Origin ?? 0))) + 333) / (1e3 * MEGAHERTZ),
  );
  return {
    variances: [title, `${values.size} 100 0 0 0 1E6 1 1`, ...options, ...parameters, ''].join('\n'),
    intensities: [
      title,
      `0 999 ${scale * (partitionFunction || 1000)} 0 ${Math.ceil(jMax)} -12 -12 ${limit} ${temperature}`,
      ...rows,
      '',
    ].join('\n'),
  };
}
