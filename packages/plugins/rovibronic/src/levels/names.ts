/** Finds levels and lines by name: PGOPHER's, conventional labels, branches, and Pickett's quanta. */
import { JobError, quoted } from '@spindrift/core';
import { statesIn, type Model, type State } from '../model/model.js';
import { steps } from '../rotors/coupling.js';
import { eOrF, type Level, type Levels, type SolvedShell } from './levels.js';

export type Found = readonly [shell: SolvedShell, level: number];
const HIGHEST_F = 2000;

function numberOf(word: string): number {
  const [, top, half] = /^(-?\d+(?:\.\d+)?)(\/2)?$/.exec(word) ?? [];
  return Number(top) / (half ? 2 : 1);
}

function hasSymmetry({ type, nuclei }: Model, { symmetry, f, j }: Level, word: string, byF = false): boolean {
  return word === symmetry || (type === 'linear' && word === eOrF(symmetry, byF || nuclei.length === 0 ? f : j));
}

function search(levels: Levels, manifold: number, f: number, test: (level: Level) => boolean): Found[] {
  if (!(f >= 0 && f <= HIGHEST_F && Number.isInteger(2 * f))) return [];
  const shell = levels.at(manifold, f);
  return shell.levels.flatMap((level, i): Found[] => (test(level) ? [[shell, i]] : []));
}

/** The numbers that follow the state's name in a conventional label. */
export function quantaOf({ type, states }: Model, { n, j, ka = 0, kc = 0, hyperfine, state }: Level): number[] {
  if (type === 'linear') return [j, ...hyperfine];
  return [n, ka, ...(type === 'asymmetric-top' ? [kc] : []), ...(states[state].spin > 0 ? [j] : []), ...hyperfine];
}

/** SPCAT's N follows the diagonal elements in case (b), whose order a large positive A reverses. */
function dominantN({ spin, lambda, constants: { A = 0, B = 0, gamma = 0 } }: State, n: number, j: number): number {
  const ns = steps(Math.max(lambda, Math.abs(j - spin)), j + spin);
  const energy = (own: number): number => {
    const square = own * (own + 1);
    return B * square + ((gamma + (A * lambda ** 2) / square) * (j * (j + 1) - square - spin * (spin + 1))) / 2;
  };
  return ns.toSorted((a, b) => energy(a) - energy(b))[ns.indexOf(n)];
}

/** Pickett's: N, K or Ka and Kc, v if there are several states, then the totals rounded up. K is without its sign. */
export function pickettQuanta({ type, states }: Model, { n, j, ka = 0, kc = 0, hyperfine, state }: Level): number[] {
  const { lambda, spin } = states[state];
  const hasK = type !== 'linear' || states.some((own) => own.lambda > 0);
  const ks = type === 'asymmetric-top' ? [ka, kc] : hasK ? [ka + lambda] : [];
  const first = lambda > 0 ? dominantN(states[state], n, j) : n;
  return [first, ...ks, ...(states.length > 1 ? [state] : []), ...(spin > 0 ? [j] : []), ...hyperfine].map(Math.ceil);
}

/** Pickett prints K negative for this member of a doublet. */
export function hasNegativeK({ type, states }: Model, { symmetry, state }: Level): boolean {
  return type === 'linear' && states[state].lambda > 0 && symmetry === '-';
}

function byPickettQuanta(levels: Levels, numbers: readonly number[]): Found[] {
  const { model } = levels;
  const wanted = numbers.map(Math.abs).join();
  const fits = (level: Level): boolean =>
    pickettQuanta(model, level).join() === wanted &&
    (model.type !== 'linear' || hasNegativeK(model, level) === numbers[1] < 0);
  const last = numbers[numbers.length - 1];
  const hasSpins = model.nuclei.length > 0 || model.states.some(({ spin }) => spin > 0);
  const fs = hasSpins ? [...new Set([last, last - 0.5, numbers[0]])] : [numbers[0]];
  return model.manifolds.flatMap((_, manifold) => fs.flatMap((f) => search(levels, manifold, f, fits)));
}

function byLabel(levels: Levels, state: number, words: readonly string[]): Found[] {
  const { model } = levels;
  const { manifold, spin } = model.states[state];
  const numbers = words.map(numberOf).filter((value) => !Number.isNaN(value));
  const marks = words
    .filter((word) => Number.isNaN(numberOf(word)))
    .flatMap((word) => /^(F\d+)([ef+-])$/.exec(word)?.slice(1) ?? word);
  const f = model.nuclei.length > 0 || (model.type !== 'linear' && spin > 0) ? numbers[numbers.length - 1] : numbers[0];
  const wanted = numbers.join();
  return search(levels, manifold, f, (level) => {
    const quanta = quantaOf(model, level);
    // PGOPHER writes N after J.
    const fits =
      wanted === quanta.join() || (model.type === 'linear' && wanted === quanta.toSpliced(1, 0, level.n).join());
    const own = [`F${level.component}`, level.l === 1 ? '+l' : level.l === -1 ? '-l' : ''];
    return (
      fits && level.state === state && marks.every((mark) => own.includes(mark) || hasSymmetry(model, level, mark))
    );
  });
}

function candidates(levels: Levels, name: string): Found[] {
  const { model } = levels;
  const words = name.trim().split(/\s+/);
  const manifold = model.manifolds.findIndex((own) => own.name === words.slice(0, -3).join(' '));
  const [f, symmetry, number] = words.slice(-3);
  if (manifold >= 0 && Number.isNaN(numberOf(symmetry)) && /^\d+$/.test(number))
    return search(
      levels,
      manifold,
      numberOf(f),
      (level) => level.name.endsWith(` ${Number(number)}`) && hasSymmetry(model, level, symmetry, true),
    );
  for (const [state, own] of model.states.entries())
    for (const start of [own.name, `${model.manifolds[own.manifold].name} ${own.name}`].map((text) =>
      text.split(/\s+/),
    )) {
      const found = start.every((word, i) => word === words[i])
        ? byLabel(levels, state, words.slice(start.length))
        : [];
      if (found.length > 0) return found;
    }
  return words.every((word) => /^-?\d+$/.test(word)) ? byPickettQuanta(levels, words.map(Number)) : [];
}

/** Entries of one value cannot be told apart by any measurement, so the first serves. */
function single<T>(
  name: string,
  found: readonly T[],
  valueOf: (entry: T) => number,
  nameOf: (entry: T) => string,
): T | undefined {
  if (found.every((entry) => Math.abs(valueOf(entry) - valueOf(found[0])) < 1e-9)) return found[0];
  throw new JobError(
    [],
    `${quoted(name)} is ambiguous; it may be ${found
      .slice(0, 4)
      .map((entry) => quoted(nameOf(entry)))
      .join(' or ')}`,
  );
}

const levelOf = ([shell, level]: Found): Level => shell.describe(level);

export const findLevel = (levels: Levels, name: string): Found | undefined =>
  single(
    name,
    candidates(levels, name),
    (found) => levelOf(found).energy,
    (found) => levelOf(found).name,
  );

/** `qR21e(4.5)`: ΔN, ΔJ, the upper and lower component, the lower e or f, the lower J. In a top: ΔK, ΔJ, the lower K. */
function byBranch(levels: Levels, [, prefix, letter, digits, parity, total]: readonly string[]): Found[][] {
  const { model } = levels;
  const [j, delta] = [numberOf(total), (mark: string): number => mark.toUpperCase().charCodeAt(0) - 'Q'.charCodeAt(0)];
  const isLinear = model.type === 'linear';
  const fits = (upper: Level, lower: Level): boolean =>
    upper.energy > lower.energy &&
    (!prefix || delta(prefix) === (isLinear ? upper.n - lower.n : (upper.ka ?? 0) - (lower.ka ?? 0))) &&
    (!parity || hasSymmetry(model, lower, parity)) &&
    (!digits ||
      (isLinear ? `${upper.component}${lower.component}` === digits.padEnd(2, digits) : lower.ka === Number(digits)));
  const { symmetries } = levels.rotor.family;
  return model.moments.flatMap(({ bra, ket, rank, isMagnetic }) =>
    [
      [bra, ket],
      [ket, bra],
    ].flatMap(([to, from]) => {
      const [uppers, lowers] = [
        [to, j + delta(letter)],
        [from, j],
      ].map(([state, f]) =>
        Math.abs(delta(letter)) > rank
          ? []
          : search(levels, model.states[state].manifold, f, (level) => level.state === state),
      );
      const allows = (upper: Level, lower: Level): boolean => {
        const own = symmetries.indexOf(lower.symmetry);
        return (
          upper.symmetry === symmetries[(rank + Number(isMagnetic)) % 2 ? levels.rotor.family.partnerOf(own) : own]
        );
      };
      return uppers.flatMap((upper) =>
        lowers
          .filter((lower) => fits(levelOf(upper), levelOf(lower)) && allows(levelOf(upper), levelOf(lower)))
          .map((lower) => [upper, lower]),
      );
    }),
  );
}

/** The upper level and the lower one. */
export function findLine(levels: Levels, name: string): readonly Found[] | undefined {
  const pick = (pairs: Found[][]): Found[] | undefined =>
    single(
      name,
      pairs,
      ([upper, lower]) => levelOf(upper).energy - levelOf(lower).energy,
      (pair) => pair.map((found) => levelOf(found).name).join(' - '),
    );
  const branch = /^([m-u]?)([M-U])(\d*)([ef]?)\(([\d./]+)\)$/.exec(name.trim());
  if (branch) return levels.model.nuclei.length === 0 ? pick(byBranch(levels, branch)) : undefined;
  const words = name.trim().split(/\s+/);
  // A minus sign may also be a parity.
  const cuts = steps(1, words.length - 2).filter((i) => words[i] === '-');
  const halves = cuts.map((i) => [words.slice(0, i), words.slice(i + 1)]);
  if (cuts.length === 0 && words.length % 2 === 0)
    halves.push([words.slice(0, words.length / 2), words.slice(words.length / 2)]);
  for (const half of halves) {
    const [uppers, lowers] = half.map((own) => candidates(levels, own.join(' ')));
    const pair = pick(uppers.flatMap((upper) => lowers.map((lower) => [upper, lower])));
    if (pair) return pair;
  }
  return undefined;
}

/** The place of a state among those of its manifold. */
export const placeInManifold = (model: Model, { state, manifold }: Level): number =>
  statesIn(model, manifold).indexOf(state);
