/** The LS terms of a configuration, from the blocks of one M_L and M_S. */
import { JobError, quoted, type JobPath } from '@spindrift/core';
import { diagonalOf } from '@spindrift/magnetic-response';
import { embeddedLinearAlgebra, realMatrix, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { addTo, overlaps } from './blocks.js';
import type { Configuration } from './configuration.js';
import { momentumOf } from './free-ion.js';
import { blockOf, gathered, groupsOf, type Sector } from './sectors.js';

export interface Term {
  readonly S: number;
  readonly L: number;
}

const LETTERS = 'SPDFGHIKLMNOQ';
/** More than any L(L + 1), so that an eigenvalue of L² + APART·S² tells both. */
const APART = 1000;

export const symbolOf = ({ S, L }: Term): string => `${2 * S + 1}${LETTERS[L]}`;

function determinantsOf(configuration: Configuration, mL: number, mS: number): number[] {
  const groups = configuration.kept('by M_L and M_S', () =>
    groupsOf(configuration.mL.map((m, i) => m + APART * configuration.mS[i])),
  );
  return groups.find(([i]) => configuration.mL[i] === mL && configuration.mS[i] === mS) ?? [];
}

/** By falling S, and then falling L, each with the number of times that it occurs. */
export function termsOf(configuration: Configuration): (Term & { count: number })[] {
  return configuration.kept('terms', () => {
    const size = (mL: number, mS: number): number => determinantsOf(configuration, mL, mS).length;
    const terms = [];
    for (let S = configuration.n / 2; S >= 0; S--)
      for (let L = LETTERS.length - 1; L >= 0; L--)
        terms.push({ S, L, count: size(L, S) - size(L + 1, S) - size(L, S + 1) + size(L + 1, S + 1) });
    return terms.filter(({ count }) => count > 0);
  });
}

export function termNamed(configuration: Configuration, symbol: string, path: JobPath): Term & { count: number } {
  const terms = termsOf(configuration);
  const term = terms.find((known) => symbolOf(known) === symbol.trim().toUpperCase());
  if (term) return term;
  const name = `${'spdf'[configuration.l]}${configuration.n}`;
  throw new JobError(path, `${quoted(symbol)} is no term of ${name}, which has ${terms.map(symbolOf).join(' ')}`);
}

/** The states of definite S and L with these projections, and the `symbolOf` each. */
export function termSector(configuration: Configuration, mL: number, mS: number): Sector & { labels: string[] } {
  return configuration.kept(`terms at ${mL} ${mS}`, () => {
    const members = determinantsOf(configuration, mL, mS);
    const squares = realMatrix(members.length, members.length);
    for (const [a, b] of [
      [1, 0],
      [0, 1],
    ]) {
      const step = blockOf(configuration.ladder(a, b, 1), determinantsOf(configuration, mL + a, mS + b), members);
      addTo(squares, a + APART * b, overlaps(step, step, embeddedLinearAlgebra));
    }
    const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(squares);
    const labels = Array.from(values, (value) => {
      const spin = Math.round(value / APART);
      return symbolOf({ S: momentumOf(spin + mS * (mS + 1)), L: momentumOf(value - APART * spin + mL * (mL + 1)) });
    });
    return { members, values, vectors, labels };
  });
}

/** The weight of each column of x in the states of each label. */
export function weightsIn<Label>(
  sectors: readonly (Sector & { labels: readonly Label[] })[],
  x: DenseMatrix,
  la: LinearAlgebra,
): Map<Label, Float64Array> {
  const weights = new Map<Label, Float64Array>();
  for (const { members, vectors, labels } of sectors) {
    const amplitudes = overlaps(vectors, gathered(x, members), la);
    for (const label of new Set(labels)) {
      const own = gathered(
        amplitudes,
        [...labels.keys()].filter((i) => labels[i] === label),
      );
      const before = weights.get(label);
      weights.set(
        label,
        diagonalOf(own, own).map((weight, i) => weight + (before?.[i] ?? 0)),
      );
    }
  }
  return weights;
}

/** By `symbolOf`, with repeated terms summed. */
export function termWeights(
  configuration: Configuration,
  x: DenseMatrix,
  la: LinearAlgebra,
): Map<string, Float64Array> {
  const { mL, mS } = configuration;
  const sectors = groupsOf(mL.map((m, i) => m + APART * mS[i])).map(([i]) => termSector(configuration, mL[i], mS[i]));
  return weightsIn(sectors, x, la);
}
