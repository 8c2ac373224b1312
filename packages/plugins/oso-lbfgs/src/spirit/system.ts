/** A Spirit input file, whose energy is −Σ J e_i·e_j − Σ D·(e_i × e_j) − Σ K (e·n)² − Σ μ B·e, in meV and tesla. */
import {
  cross,
  JobError,
  quoted,
  shells,
  suggest,
  tensorOf,
  vectorOf,
  type Bonds,
  type PrepareContext,
  type Vector,
} from '@spindrift/core';
import { decodeText } from '@spindrift/formats';
import type { Model } from '../model/model.js';
import { dipolarOf, ModelBuilder } from '../model/terms.js';
import { geometryOf, vectorFrom } from './geometry.js';
import { isHeader, Keywords, numbersIn, refusal, rowsOf, type Row } from './keywords.js';

const COLUMNS = ['i', 'j', 'da', 'db', 'dc', 'jij', 'dij', 'dijx', 'dijy', 'dijz'];
const KEYS_OF = {
  heisenberg_neighbours: ['n_shells_exchange', 'n_shells_dmi'],
  heisenberg_pairs: ['n_interaction_pairs', 'interaction_pairs_file'],
};
const MOST_SHELLS = 1000;

const ofLength = (vector: Vector, length: number): Vector =>
  vectorOf((axis) => (length * vector[axis]) / (Math.hypot(...vector) || 1));

function addPair(builder: ModelBuilder, bonds: Bonds, J: number, [x, y, z]: Vector): void {
  if (J !== 0)
    builder.repeat(
      'exchange',
      bonds,
      tensorOf((i, j) => (i === j ? -J : 0)),
    );
  // prettier-ignore
  if (x || y || z) builder.repeat('dzyaloshinskii-moriya', bonds, [[0, -z, y], [z, 0, -x], [-y, x, 0]]);
}

function addShells(builder: ModelBuilder, keywords: Keywords, warn: (message: string) => void): void {
  const { lattice } = builder;
  const [exchange, twist] = [
    ['n_shells_exchange', 'jij'],
    ['n_shells_dmi', 'dij'],
  ].map(([counter, key]) => {
    const [count] = keywords.wholeNumbers(counter, 1, 0, keywords.has(key) ? undefined : [0]);
    const values = count > 0 ? keywords.numbers(key, Math.min(count, MOST_SHELLS)) : [];
    return values.slice(0, values.findLastIndex(Boolean) + 1);
  });
  const [chirality] = keywords.numbers('dm_chirality', 1, [1]);
  if (twist.length > 0 && ![1, 2].includes(Math.abs(chirality)))
    throw refusal(keywords.row('dm_chirality'), 'dm_chirality must be 1, −1, 2 or −2');
  const count = Math.max(exchange.length, twist.length);
  const found = count > 0 ? shells(lattice, count) : [];
  if (found.length < count) {
    const key = exchange.length === count ? 'n_shells_exchange' : 'n_shells_dmi';
    throw refusal(keywords.row(key), `${key}: there is no shell ${count}; this lattice has only ${found.length}`);
  }
  if (found.flat().some(({ isTied }) => isTied))
    warn('some pairs are equally near in two periodic images; each counts once, where Spirit doubles the bond');
  found.forEach((shell, n) => {
    for (const bonds of shell) {
      const { from, to, offset } = bonds;
      const r = vectorOf((x) =>
        offset.reduce(
          (sum, cells, d) => sum + cells * lattice.vectors[d][x],
          lattice.basis[to][x] - lattice.basis[from][x],
        ),
      );
      const along = ofLength(r, Math.sign(chirality) * (twist[n] ?? 0));
      addPair(builder, bonds, exchange[n] ?? 0, Math.abs(chirality) === 1 ? along : cross(along, [0, 0, 1]));
    }
  });
}

function addTable(builder: ModelBuilder, [header, ...rows]: readonly Row[], count = rows.length): void {
  if (!header || !isHeader(header))
    throw new JobError([], 'the table of pairs needs a header, such as "i j da db dc Jij"');
  if (rows.length < count)
    throw refusal(header, `n_interaction_pairs is ${count}, but the table has ${rows.length} rows`);
  const names = header.words.map((word) => word.toLowerCase());
  const unknown = names.find((name) => !COLUMNS.includes(name));
  if (unknown) throw refusal(header, `unknown column ${quoted(unknown)}; ${suggest(unknown, COLUMNS)}`);
  const sites = builder.lattice.basis.length;
  for (const row of rows.slice(0, count)) {
    const numbers = numbersIn(row, names.length, 'a pair');
    const [from, to, da, db, dc, J, D, ...vector] = COLUMNS.map((name) => numbers[names.indexOf(name)] ?? 0);
    if (![from, to, da, db, dc].every(Number.isInteger) || Math.min(from, to) < 0 || Math.max(from, to) >= sites)
      throw refusal(row, `a pair needs whole offsets, and basis sites from 0 to ${sites - 1}`);
    if (D !== 0 && !vector.some(Boolean)) throw refusal(row, 'Dij needs a direction in Dijx, Dijy and Dijz');
    const twist = names.includes('dij') ? ofLength(vectorFrom(vector), D) : vectorFrom(vector);
    addPair(builder, { from, to, offset: [da, db, dc], isHalved: false }, J, twist);
  }
}

/** Puts the name of a file in front of a refusal. */
async function within<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `${path}: ${error.reason}`) : error;
  }
}

async function addPairs(builder: ModelBuilder, keywords: Keywords, path: string, { readFile }: PrepareContext) {
  if (!keywords.has('interaction_pairs_file')) {
    const [count] = keywords.wholeNumbers('n_interaction_pairs', 1, 0, [0]);
    if (count > 0) addTable(builder, keywords.table('n_interaction_pairs'), count);
    return;
  }
  // Spirit looks in its working directory, for which that of the job stands. Beside the input is the likelier place.
  const [name = ''] = keywords.row('interaction_pairs_file').words;
  const bytes = await readFile(path.replace(/[^/\\]*$/, '') + name).catch(() => readFile(name));
  const rows = rowsOf(decodeText(bytes, name));
  await within(name, () => {
    const counter = rows.find(({ words }) => words[0].toLowerCase() === 'n_interaction_pairs');
    const count = counter && numbersIn({ ...counter, words: counter.words.slice(1) }, 1, 'n_interaction_pairs')[0];
    if (count !== 0) addTable(builder, rows.slice(counter ? rows.indexOf(counter) + 1 : 0), count);
  });
}

/** The field is in tesla. */
export async function readSpirit(path: string, context: PrepareContext): Promise<{ model: Model; field: Vector }> {
  const text = decodeText(await context.readFile(path), path);
  const warn = (message: string): void => context.warn(`${path}: ${message}`);
  return within(path, async () => {
    const keywords = new Keywords(text, warn);
    const { lattice, moments } = geometryOf(keywords);
    const builder = new ModelBuilder(lattice, moments);
    const hamiltonian = keywords.choice('hamiltonian', Object.keys(KEYS_OF));
    const hasPairs = hamiltonian === 'heisenberg_pairs';
    for (const key of hasPairs ? KEYS_OF.heisenberg_neighbours : KEYS_OF.heisenberg_pairs)
      if (keywords.has(key) && keywords.row(key).words[0] !== '0')
        warn(`${key} has no effect under hamiltonian ${hamiltonian}`);
    if (hasPairs) await addPairs(builder, keywords, path, context);
    else addShells(builder, keywords, warn);

    const [[B, along], [K, axis]] = ['external_field', 'anisotropy'].map((name) => {
      const [size] = keywords.numbers(`${name}_magnitude`, 1, [0]);
      const normal = vectorFrom(keywords.numbers(`${name}_normal`, 3, [0, 0, 1]));
      if (size !== 0 && !normal.some(Boolean))
        throw refusal(keywords.row(`${name}_normal`), `${name}_normal cannot be the zero vector`);
      return [size, ofLength(normal, 1)] as const;
    });
    if (K !== 0)
      builder.onEverySite(
        'anisotropy',
        tensorOf((i, j) => -K * axis[i] * axis[j]),
      );
    if (keywords.choice('ddi_method', ['none', 'fft'], ', nor is any dipolar cutoff') === 'fft')
      builder.dipolar = dipolarOf(lattice, keywords.wholeNumbers('ddi_n_periodic_images', 3, 0, [4, 4, 4]));
    return { model: builder.build(), field: ofLength(along, B) };
  });
}
