/** Spirit's input: a keyword and its values on a line, in any order, and tables after their keyword. */
import { JobError, quoted, suggest } from '@spindrift/core';
import { parseNumber } from '@spindrift/formats';

export interface Row {
  readonly line: number;
  readonly words: readonly string[];
}

const IGNORED = /^((llg|gneb|mc|mmf|ema|log|save|output)_|ddi_pb_zero_padding$|ddi_radius$)/;
/** Physics that is not supported. A count or size of 0 turns it off. */
const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/quadruplet/, 'quadruplets'],
  [/defect|^atom_types$/, 'defects'],
  [/^pin_|^pinn|^n_pinned$/, 'pinning; use experiment.pinned'],
  [/^dd_radius$/, 'a dipolar cutoff; use ddi_method fft'],
  [/^cubic_anisotropy/, 'cubic anisotropy'],
  [/^n_anisotropy$|^anisotropy_file$/, 'a table of anisotropies'],
];
const KNOWN =
  `bravais_lattice bravais_vectors bravais_matrix lattice_constant basis n_basis_cells mu_s boundary_conditions
  external_field_magnitude external_field_normal anisotropy_magnitude anisotropy_normal hamiltonian n_shells_exchange jij
  n_shells_dmi dij dm_chirality n_interaction_pairs interaction_pairs_file ddi_method ddi_n_periodic_images`.split(
    /\s+/,
  );

export function rowsOf(text: string): Row[] {
  return text
    .split('\n')
    .map((line, n) => ({
      line: n + 1,
      words: line
        .split('#', 1)[0]
        .split(/[\s;|]+/)
        .filter(Boolean),
    }))
    .filter(({ words }) => words.length > 0);
}

export function refusal({ line }: Row, reason: string): JobError {
  return new JobError([], `line ${line}: ${reason}`);
}

/** The first `count` words of a row as numbers. */
export function numbersIn(row: Row, count: number, name: string): number[] {
  const numbers = row.words.slice(0, count).map(parseNumber);
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  throw refusal(
    row,
    `${name} needs ${count === 1 ? 'a number' : `${count} numbers`}, but has ${quoted(row.words.join(' '))}`,
  );
}

/** The header of a table of pairs, whose columns come in any order. */
export const isHeader = ({ words }: Row): boolean =>
  words.some((word) => /^(i|j|da)$/i.test(word)) && words.every((word) => /^[a-z]{1,4}$/i.test(word));

export class Keywords {
  /** Each keyword's values, and the rows up to the next keyword. */
  readonly #entries = new Map<string, Row & { table: Row[] }>();

  constructor(text: string, warn: (message: string) => void) {
    let table: Row[] = [];
    for (const row of rowsOf(text)) {
      const [key, words] = [row.words[0].toLowerCase(), row.words.slice(1)];
      if (!Number.isNaN(parseNumber(key)) || isHeader(row)) {
        table.push(row);
        continue;
      }
      table = [];
      if (IGNORED.test(key)) continue;
      const refused = REFUSED.find(([pattern]) => pattern.test(key));
      if (refused && parseNumber(words[0] ?? '') !== 0)
        throw refusal(row, `${key}: oso-lbfgs does not support ${refused[1]}`);
      if (!refused && !KNOWN.includes(key))
        throw refusal(row, `unknown keyword ${quoted(row.words[0])}; ${suggest(key, KNOWN)}`);
      if (this.has(key)) warn(`line ${row.line}: ${key} is given again; as in Spirit, the first one counts`);
      else this.#entries.set(key, { line: row.line, words, table });
    }
  }

  has(key: string): boolean {
    return this.#entries.has(key);
  }

  row(key: string): Row {
    const entry = this.#entries.get(key);
    if (!entry) throw new JobError([], `${key} is missing`);
    return entry;
  }

  numbers(key: string, count: number, fallback?: number[]): number[] {
    return fallback && !this.has(key) ? fallback : numbersIn(this.row(key), count, key);
  }

  wholeNumbers(key: string, count: number, least: number, fallback?: number[]): number[] {
    const numbers = this.numbers(key, count, fallback);
    if (numbers.every((n) => Number.isInteger(n) && n >= least)) return numbers;
    throw refusal(this.row(key), `${key} needs whole numbers from ${least} on`);
  }

  /** One of `choices`, by default the first. */
  choice(key: string, choices: readonly string[], hint = ''): string {
    if (!this.has(key)) return choices[0];
    const word = this.row(key).words.at(0)?.toLowerCase() ?? '';
    if (choices.includes(word)) return word;
    throw refusal(this.row(key), `${key} ${quoted(word)} is not supported${hint}; ${suggest(word, choices)}`);
  }

  table(key: string): readonly Row[] {
    return this.#entries.get(key)?.table ?? [];
  }
}
