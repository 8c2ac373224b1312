/** The blocks of a PHI input that describe the molecule. */
import { isotope } from '@spindrift/core';
import { ionNamed, nucleusNamed, unknownIon, type Ion } from '@spindrift/ions';
import { counted, numberOf, refuse, sectionsOf, wholeOf, type Blocks, type Line } from './lines.js';
import { STRAINS } from './properties.js';

export interface Site {
  readonly line: Line;
  readonly spin: number;
  readonly orbital: number;
  readonly ion?: Ion;
  readonly nucleus?: string;
}

/** Sets the property with this code and these indices. */
export type Assign = (line: Line, property: readonly (string | number)[], value: number) => void;

const MOST_SITES = 200;

export function sitesOf({ Spin, Ion, Orbit }: Blocks): Site[] {
  if (Spin && Ion) refuse(Ion.head, 'stands in place of ****Spin; give only one of them');
  const doubled = (block: Blocks['Spin']): { line: Line; value: number }[] =>
    block?.lines.flatMap((line) => line.words.map((word) => ({ line, value: wholeOf(line, word, 0, 200) / 2 }))) ?? [];
  const sites = [
    ...doubled(Spin).map(({ line, value }): Site => ({ line, spin: value, orbital: 0 })),
    ...(Ion?.lines ?? []).map((line): Site => {
      const [ion, nucleus] = [ionNamed(line.text), nucleusNamed(line.text)];
      if (ion) return { line, spin: ion.spin, orbital: ion.orbital, ion };
      return nucleus
        ? { line, spin: isotope(nucleus)?.spin ?? 0, orbital: 0, nucleus }
        : refuse(line, unknownIon(line.text));
    }),
  ];
  const { head } = (Spin ?? Ion) as { head: Line };
  if (sites.length === 0 || sites.length > MOST_SITES) refuse(head, `must list from 1 to ${MOST_SITES} sites`);
  if (!Orbit) return sites;
  const orbitals = doubled(Orbit);
  if (orbitals.length !== sites.length)
    refuse(Orbit.head, `has ${orbitals.length} values of 2L, but there are ${sites.length} sites`);
  return orbitals.map(({ line, value }, i) =>
    Number.isInteger(value) ? { ...sites[i], orbital: value } : refuse(line, `2L must be even, but is ${2 * value}`),
  );
}

export function readHamiltonian(blocks: Blocks, assign: Assign): void {
  /** A value, with its strain in brackets. */
  const set = (line: Line, [code, ...indices]: readonly (string | number)[], word: string): void => {
    const [, value = word, strain] = /^([^()]+)\(([^()]+)\)$/.exec(word) ?? [];
    assign(line, [code, ...indices], numberOf(line, value));
    if (strain !== undefined) assign(line, [STRAINS[code], ...indices], Math.abs(numberOf(line, strain)));
  };
  /** `components` has, for each number of values that may follow the indices, the component of the first; 0 for none. */
  const read = (
    name: keyof Blocks,
    code: string,
    indices: number,
    components: Record<number, number>,
    form: string,
  ): void => {
    for (const line of blocks[name]?.lines ?? []) {
      const values = counted(line, line.words.slice(indices), Object.keys(components).map(Number), form);
      const first = components[values.length];
      values.forEach((word, k) =>
        set(line, [code, ...line.words.slice(0, indices), ...(first ? [first + k] : [])], word),
      );
    }
  };
  read('Gfactors', 'GF', 1, { 1: 4, 3: 1 }, 'site g" or "site gx gy gz');
  read('Exchange', 'EX', 2, { 1: 4, 3: 1 }, 'site site J" or "site site Jx Jy Jz');
  read('Antisymmetric', 'EX', 2, { 3: 5 }, 'site site dx dy dz');
  read('SOCoupling', 'SO', 1, { 1: 1, 2: 1, 3: 1, 4: 1, 5: 1, 6: 1 }, 'site λ1 … λ6');
  read('OReduction', 'OR', 1, { 1: 0 }, 'site σ');
  read('CrystalField', 'CF', 3, { 1: 0 }, 'site rank order value');
  for (const [pair, ...rows] of sectionsOf(blocks.Interaction?.lines ?? [])) {
    counted(pair, pair.words, [2], 'site site');
    if (rows.length !== 3) refuse(pair, 'must be followed by the three rows of the tensor, and then by ----');
    rows.forEach((line, i) =>
      counted(line, line.words, [3], 'Jx Jy Jz').forEach((word, j) =>
        set(pair, ['IN', ...pair.words, 3 * i + j + 1], word),
      ),
    );
  }
}
