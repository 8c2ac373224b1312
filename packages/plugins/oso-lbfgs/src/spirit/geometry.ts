import { JobError, layoutOf, transposed, vectorOf, type Lattice, type Vector } from '@spindrift/core';
import { parseNumber } from '@spindrift/formats';
import { numbersIn, refusal, type Keywords, type Row } from './keywords.js';

const HEIGHT = Math.sqrt(3) / 2;
// prettier-ignore
const HEXAGONAL: Record<string, Vector[]> = {
  hex2d: [[HEIGHT, -0.5, 0], [HEIGHT, 0.5, 0], [0, 0, 1]],
  hex2d60: [[HEIGHT, -0.5, 0], [HEIGHT, 0.5, 0], [0, 0, 1]],
  hex2d120: [[0.5, -HEIGHT, 0], [0.5, HEIGHT, 0], [0, 0, 1]],
};
const MOST_BASIS_SITES = 1000;

export const vectorFrom = (numbers: readonly number[]): Vector => vectorOf((axis) => numbers[axis]);

function vectorsIn(keywords: Keywords, key: string, rows: readonly Row[], count: number): Vector[] {
  if (rows.length < count)
    throw refusal(keywords.row(key), `${key} needs ${count} rows of three numbers, but has ${rows.length}`);
  return rows.slice(0, count).map((row) => vectorFrom(numbersIn(row, 3, key)));
}

function cellOf(keywords: Keywords): readonly Vector[] {
  const [key, other] = ['bravais_lattice', 'bravais_vectors', 'bravais_matrix'].filter((name) => keywords.has(name));
  if (other) throw refusal(keywords.row(other), `${other} stands in place of ${key}; give one of them`);
  if (key === 'bravais_vectors' || key === 'bravais_matrix') {
    const [a, b, c] = vectorsIn(keywords, key, keywords.table(key), 3);
    return key === 'bravais_vectors' ? [a, b, c] : transposed([a, b, c]);
  }
  const name = keywords.choice('bravais_lattice', ['sc', 'fcc', 'bcc', ...Object.keys(HEXAGONAL)]);
  const shape = name === 'fcc' || name === 'bcc' ? name : 'cubic';
  return HEXAGONAL[name] ?? coreLattice({ shape, size: 1, periodic: false, spin: 0.5 }).vectors;
}

function coreLattice(lattice: NonNullable<Parameters<typeof layoutOf>[0]['lattice']>): Lattice {
  try {
    return layoutOf({ lattice }, 'laboratory').lattice as Lattice;
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `${error.path.slice(2).join(' ')}: ${error.reason}`) : error;
  }
}

function basisOf(keywords: Keywords): Vector[] | undefined {
  if (!keywords.has('basis')) return undefined;
  const own = keywords.row('basis');
  const [first = own, ...rows] = [...(own.words.length > 0 ? [own] : []), ...keywords.table('basis')];
  const [count] = numbersIn(first, 1, 'basis');
  if (!Number.isInteger(count) || count < 1 || count > MOST_BASIS_SITES)
    throw refusal(first, `basis needs a count from 1 to ${MOST_BASIS_SITES}`);
  return vectorsIn(keywords, 'basis', rows, count);
}

export function geometryOf(keywords: Keywords): { lattice: Lattice; moments: number[] } {
  const [constant] = keywords.numbers('lattice_constant', 1, [1]);
  if (!(constant > 0)) throw refusal(keywords.row('lattice_constant'), 'lattice_constant must be above 0');
  const lattice = coreLattice({
    vectors: [...cellOf(keywords)],
    basis: basisOf(keywords),
    size: keywords.wholeNumbers('n_basis_cells', 3, 1),
    periodic: keywords.wholeNumbers('boundary_conditions', 3, 0, [0, 0, 0]).map(Boolean),
    spin: 0.5,
    constant: constant * 1e-10,
  });
  const isOne = !keywords.has('mu_s') || Number.isNaN(parseNumber(keywords.row('mu_s').words[1] ?? ''));
  const given = keywords.numbers('mu_s', isOne ? 1 : lattice.basis.length, [1]);
  if (given.some((moment) => !(moment > 0))) throw refusal(keywords.row('mu_s'), 'mu_s must be above 0');
  return { lattice, moments: lattice.basis.map((_, b) => given[b % given.length]) };
}
