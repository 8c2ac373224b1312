/** A model as Pickett's `.var` and `.int`, where it has that form. Codes are identifiers without their vibrational digits. */
import { DIAGONAL, OFF_DIAGONAL } from '../model/constants.js';
import { type Model } from '../model/model.js';
import { pathsOf } from '../rotors/coupling.js';
import { rotorOf } from '../rotors/rotor.js';
import { termsOf } from '../rotors/terms.js';
import { MEGAHERTZ } from '../units.js';

type Codes = readonly (readonly [code: number, factor: number])[];

/** Between two vectors: 0 is N, and spins count from 1. */
const code = (type: number, first = 0, second = 0): number => 1e6 * second + 1e5 * first + 100 * type;
const PAIRS: Partial<Record<string, number>> = { aa: 1, bb: 2, cc: 3, bc: 21, ac: 41, ab: 61 };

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

function topCodes({ type, reduction, representation }: Model, name: string, nucleus: number): Codes | undefined {
  // Pickett's N₊² + N₋² is 2(Nb² − Nc²) or 2(Nb² − Na²), so it has the sign of a representation with b along x.
  const side = representation === 'Ir' || representation === 'IIIl' ? 1 : -1;
  const rigid: Partial<Record<string, Codes>> = { N2: [[1, 1]], Nz2: [[10, 1]], asymmetry: [[code(4), side / 4]] };
  if (name in DIAGONAL) return [[DIAGONAL[name][1] + 10 * DIAGONAL[name][2], DIAGONAL[name][0]]];
  if (name in OFF_DIAGONAL[reduction]) {
    const [factor, n, k, step] = OFF_DIAGONAL[reduction][name];
    return [[code(3 + step / 2) + n + 10 * k, factor * side ** (step / 2)]];
  }
  if (name === 'aF') return [[code(0, nucleus, 1), 1]];
  const [, stem, axes] = /^(e|T|chi|C)([abc]{2})$/i.exec(name) ?? [];
  const pair = stem ? PAIRS[axes.toLowerCase()] : undefined;
  if (!pair) return rigid[name];
  const vectors = { e: [1, 0], T: [nucleus, 1], chi: [nucleus, nucleus] }[stem] ?? [nucleus, 0];
  // Our c axis of a symmetric top is Pickett's a, and our b stands for both of the others.
  const types = type === 'symmetric-top' ? (pair === 3 ? [1] : [2, 3]) : [pair];
  return types.map((own) => [code(own, ...vectors), 1]);
}

/** IAX, WTPL and WTMN of a state, if its weights have that form. */
function weightsOf(model: Model, state: number): string | undefined {
  const bare = { ...model, nuclei: [], states: model.states.map((own) => ({ ...own, spin: 0 })) };
  const { family } = rotorOf(bare);
  const functions = [4, 5].flatMap((n) => pathsOf(bare, [state], n).flatMap((path) => family.functionsOf(path)));
  if (functions.every(({ weight }) => weight === functions[0].weight))
    return `1 ${functions[0].weight} ${functions[0].weight}`;
  if (model.type === 'symmetric-top' || model.states[state].lambda > 0) return undefined;
  for (const axis of [1, 2, 3]) {
    const sets = [new Set<number>(), new Set<number>()];
    for (const { path, subBasis, weight } of functions) {
      const [ka, kc] = model.type === 'linear' ? [0, path.n] : [subBasis >> 1, subBasis];
      sets[[ka, ka + kc, kc][axis - 1] % 2].add(weight);
    }
    if (sets.every(({ size }) => size === 1)) return `${axis} ${sets.map((own) => [...own][0]).join(' ')}`;
  }
  return undefined;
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
  const hasForm =
    states.length < 10 &&
    !/^II[rl]$/.test(representation) &&
    spins.every((own) => own < 4.5) &&
    !nuclei.some(({ equivalentToNext }) => equivalentToNext) &&
    states.every((own) => own.spin === spin && !own.rSquared && !own.symmetry.startsWith('E')) &&
    moments.every(
      ({ rank, isMagnetic, axis, component, switching }) =>
        rank === 1 &&
        !isMagnetic &&
        !switching &&
        (axis !== undefined || (component === 0 && type !== 'asymmetric-top')),
    );
  const weights = states.map((_, state) => weightsOf(model, state));
  if (!hasForm || weights.includes(undefined)) return undefined;

  const values = new Map<number, number>();
  for (const [key, value] of termsOf(model)) {
    const [owner, name, nucleus] = key.split(' ');
    const index = Number(nucleus) + (spin > 0 ? 2 : 1);
    const codes =
      owner === 'perturbation'
        ? undefined
        : type === 'linear'
          ? linearCodes(name, spin, index)
          : topCodes(model, name, index);
    if (!codes) return undefined;
    for (const [own, factor] of codes) {
      const identifier = 100 * own + 11 * Number(owner);
      values.set(identifier, (values.get(identifier) ?? 0) + (factor * value) / MEGAHERTZ);
    }
  }
  const degeneracies = `${type === 'asymmetric-top' ? '' : '-'}${
    spins
      .map((own) => 2 * own + 1)
      .reverse()
      .join('') || 1
  }`;
  const options = states.map(({ lambda }, v) => {
    const count = (representation.startsWith('III') ? -1 : 1) * (v === 0 ? states.length : v);
    const ks = type === 'linear' ? `${lambda} ${lambda}` : `0 ${Math.ceil(jMax + spins.reduce((a, b) => a + b, 0))}`;
    return `${type === 'asymmetric-top' ? 'a' : 's'} ${degeneracies} ${count} ${ks} 0 ${weights[v]} ${v < states.length - 1 ? -1 : 0} 99 0`;
  });
  const title = states.map(({ name }) => name).join(', ');
  const parameters = [...values].map(
    ([identifier, value]) =>
      `${String(identifier).padStart(13)} ${value.toExponential(15).toUpperCase().padStart(23)} 1.0E-37`,
  );
  const dipoles = moments.map(
    ({ bra, ket, axis = 'a', strength }) =>
      `${Math.min(bra, ket)}${Math.max(bra, ket)}${1 + 'abc'.indexOf(axis)} ${strength}`,
  );
  const limit = Math.ceil(
    (Math.max(...states.map(({ constants }) => Math.abs(constants.Origin ?? 0))) + 333) / (1e3 * MEGAHERTZ),
  );
  return {
    variances: [title, `${values.size} 100 0 0 0 1E6 1 1`, ...options, ...parameters, ''].join('\n'),
    intensities: [
      title,
      `0 999 ${partitionFunction || 1000} 0 ${Math.ceil(jMax)} -12 -12 ${limit} ${temperature}`,
      ...dipoles,
      '',
    ].join('\n'),
  };
}
