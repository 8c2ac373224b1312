/** Operators on a few sites. A site's digit is s − m, and the last site runs fastest, as in the core's bases. */
import { complexMatrix, range, type DenseMatrix } from '@spindrift/numerics';

export interface Term {
  readonly sites: readonly number[];
  /** Complex. */
  readonly matrix: DenseMatrix;
  /** The kinds of term that it came from, for messages. */
  readonly kinds: readonly string[];
}

export function sizesOf(spins: readonly number[], sites: readonly number[] = range(spins.length)): number[] {
  return sites.map((site) => 2 * spins[site] + 1);
}

/** What one step of each digit adds to the index. */
export function stridesOf(sizes: readonly number[]): number[] {
  const strides = sizes.map(() => 1);
  for (let i = sizes.length - 2; i >= 0; i--) strides[i] = strides[i + 1] * sizes[i + 1];
  return strides;
}

export function digitsOf(sizes: readonly number[], index: number): number[] {
  const digits = sizes.map(() => 0);
  for (let i = sizes.length - 1; i >= 0; i--) {
    digits[i] = index % sizes[i];
    index = (index - digits[i]) / sizes[i];
  }
  return digits;
}

/** Σ weight·digit for every index in turn. */
export function weighted(sizes: readonly number[], weights: readonly number[]): number[] {
  return sizes.reduce((sums, size, i) => sums.flatMap((sum) => range(size).map((k) => sum + k * weights[i])), [0]);
}

/** The same operator, with its sites ascending. */
export function ascending<T extends Pick<Term, 'sites' | 'matrix'>>(term: T, spins: readonly number[]): T {
  const sites = term.sites.toSorted((a, b) => a - b);
  if (sites.every((site, i) => site === term.sites[i])) return term;
  const strides = stridesOf(sizesOf(spins, sites));
  const places = weighted(
    sizesOf(spins, term.sites),
    term.sites.map((site) => strides[sites.indexOf(site)]),
  );
  const { rows, data } = term.matrix;
  const matrix = complexMatrix(rows, rows);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < rows; j++) {
      matrix.data[2 * (places[i] * rows + places[j])] = data[at++];
      matrix.data[2 * (places[i] * rows + places[j]) + 1] = data[at++];
    }
  }
  return { ...term, sites, matrix };
}

export function areClose(a: Float64Array, b: Float64Array, tolerance: number): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (Math.abs(a[i] - b[i]) > tolerance) return false;
  return true;
}

/** Takes the part that is the identity on one of its sites out of the term, in place, and gives it. */
export function takeTrace({ sites, matrix, kinds }: Term, position: number, spins: readonly number[]): Term {
  const sizes = sizesOf(spins, sites);
  const strides = stridesOf(sizes);
  const others = weighted(sizes.toSpliced(position, 1), strides.toSpliced(position, 1));
  const reduced = complexMatrix(others.length, others.length);
  const [size, step] = [sizes[position], 2 * strides[position] * (matrix.rows + 1)];
  for (let at = 0; at < reduced.data.length; at++) {
    const entry = at >> 1;
    const first =
      2 * (others[Math.floor(entry / others.length)] * matrix.rows + others[entry % others.length]) + (at & 1);
    for (let k = 0; k < size; k++) reduced.data[at] += matrix.data[first + k * step] / size;
    for (let k = 0; k < size; k++) matrix.data[first + k * step] -= reduced.data[at];
  }
  return { sites: sites.toSpliced(position, 1), matrix: reduced, kinds };
}

/** `the exchange term on sites 3 and 4` */
export function describeTerm({ sites, kinds }: Term): string {
  const where = sites.length > 1 ? `sites ${sites.slice(0, -1).join(', ')} and ${sites.at(-1)}` : `site ${sites[0]}`;
  return `the ${kinds.join(' and ')} term on ${where}`;
}
