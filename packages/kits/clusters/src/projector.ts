/**
 * The projector on total spin S at m = S (Ghassemi Tabrizi and Kühne 2025). Between configurations it is
 * (2S + 1)/2 ∫ dx ((1 + x)/2)^S Π_i d^{s_i}_{m′m}(β), x = cos β: a polynomial, for which Gauss-Legendre is exact.
 * The sites are cut into two halves, whose products of d are tabulated.
 */
import { address, gaussLegendre, lazyKernels, range, total, wignerSmallD, type Workspace } from '@spindrift/numerics';
import type { SymmetricBasis } from './basis.js';
import { configurationCounts } from './dimensions.js';
import { bytes, type Exports } from './generated/projector.js';
import { digitsOf, stridesOf } from './terms.js';

export const projectorKernels = lazyKernels<Readonly<Exports>>(bytes);

/** The rows that are made at once. */
export const ROWS = 4;

/** Some digits of a half: its place in the table of products, their sum, and what they add to the code. */
interface Part {
  readonly place: number;
  readonly sum: number;
  readonly code: number;
}

export class SpinProjector {
  /** The last rows, as [state][real, imaginary if complex][row]. */
  readonly rows: Float64Array;
  readonly #nodes: number;
  /** For each spin, d as [digit][digit′][node]. */
  readonly #rotations = new Map<number, Float64Array>();
  /** The two starts of the products, each site's factors by digit, and then the products. */
  readonly #table: Float64Array;
  readonly #pairs: Int32Array;
  readonly #groups: { left: Part[]; right: Part[]; places: Int32Array }[] = [];
  readonly #turned: Float64Array;
  readonly #sums: Float64Array;

  constructor(
    private readonly basis: SymmetricBasis,
    private readonly isReal: boolean,
    workspace: Workspace,
  ) {
    const { spins, sizes } = basis;
    const spin = basis.numbers.m ?? 0;
    const wanted = total(spins) - spin;
    const { nodes, weights } = gaussLegendre(Math.ceil((spin + total(spins) + 1) / 2));
    this.#nodes = nodes.length;
    for (const s of new Set(spins)) {
      const ms = range(2 * s + 1).map((digit) => s - digit);
      const values = ms.flatMap((m) =>
        ms.flatMap((other) => nodes.map((x) => wignerSmallD(s, other, m, Math.acos(x)))),
      );
      this.#rotations.set(s, Float64Array.from(values));
    }

    const strides = stridesOf(sizes);
    const cut = strides.findIndex((stride) => stride ** 2 <= sizes[0] * strides[0]) + 1;
    const firstProduct = 2 + total(sizes);
    const pairs: number[] = [];
    const [lefts, rights] = [range(cut), range(sizes.length).slice(cut)].map((half, start) => {
      let reach = 2 * total(spins);
      return half.reduce<Part[]>(
        (parts, site) => {
          reach -= sizes[site] - 1;
          const factors = 2 + total(sizes.slice(0, site));
          return parts
            .flatMap((part) => range(sizes[site]).map((digit) => ({ part, digit, sum: part.sum + digit })))
            .filter(({ sum }) => sum <= wanted && sum + reach >= wanted)
            .sort((a, b) => a.sum - b.sum)
            .map(({ part, digit, sum }) => {
              const place = firstProduct + pairs.push(part.place, factors + digit) / 2 - 1;
              return { place, sum, code: part.code + digit * strides[site] };
            });
        },
        [{ place: start, sum: 0, code: 0 }],
      );
    });
    this.#pairs = workspace.int32(pairs);
    this.#table = workspace.float64((firstProduct + pairs.length / 2) * nodes.length * ROWS);
    nodes.forEach((x, q) =>
      this.#table.fill((spin + 0.5) * weights[q] * ((1 + x) / 2) ** spin, q * ROWS, (q + 1) * ROWS),
    );
    this.#table.fill(1, nodes.length * ROWS, 2 * nodes.length * ROWS);

    const locate = basis.locator(workspace);
    let places = workspace.int32(2 * configurationCounts(spins)[wanted]);
    for (let sum = 0; sum <= wanted; sum++) {
      const [left, right] = [
        lefts.filter((part) => part.sum === sum),
        rights.filter((part) => part.sum === wanted - sum),
      ];
      if (left.length * right.length === 0) continue;
      this.#groups.push({ left, right, places });
      const codes = workspace.float64(right.map(({ code }) => code));
      for (const { code } of left) {
        locate(code, codes, places);
        places = places.subarray(2 * right.length);
      }
    }
    const step = (isReal ? 1 : 2) * ROWS;
    this.#turned = workspace.float64(basis.action.order * basis.irrep.dimension * step);
    this.#sums = workspace.float64(basis.orbits * basis.irrep.dimension * step);
    this.rows = workspace.float64(basis.dimension * step);
  }

  /** Makes the rows of up to `ROWS` states of the basis. */
  project(states: readonly number[]): void {
    const { basis, isReal } = this;
    const { products, fold, toStates } = projectorKernels();
    const nodes = this.#nodes;
    const at = (place: number): number => address(this.#table) + 8 * ROWS * nodes * place;
    states.forEach((state, lane) => this.#load(state, lane));
    products(at(0), address(this.#pairs), this.#pairs.length / 2, nodes, at(2 + total(basis.sizes)));
    const [turned, sums] = [address(this.#turned), address(this.#sums.fill(0))];
    const width = basis.irrep.dimension * (isReal ? 1 : 2);
    for (const { left, right, places } of this.#groups)
      fold(
        at(left[0].place),
        left.length,
        at(right[0].place),
        right.length,
        nodes,
        address(places),
        turned,
        width,
        sums,
      );
    toStates(basis.address, Number(!isReal), sums, address(this.rows));
  }

  /** Each site's factors for the state's representative, and conj(E(h)·v)/√|G_r| for each element. */
  #load(state: number, lane: number): void {
    const { basis, isReal } = this;
    const orbit = basis.orbitOf(state);
    const [table, turned] = [this.#table, this.#turned];
    let to = 2 * this.#nodes * ROWS + lane;
    digitsOf(basis.sizes, basis.code(orbit)).forEach((digit, site) => {
      const from = this.#rotations.get(basis.spins[site]) as Float64Array;
      const length = basis.sizes[site] * this.#nodes;
      for (let k = 0; k < length; k++, to += ROWS) table[to] = from[digit * length + k];
    });
    const { vectors, root } = basis.frame(orbit);
    const [v, e] = [vectors[state - basis.start(orbit)], basis.matrices];
    for (let at = 0, row = lane; at < e.length; row += isReal ? ROWS : 2 * ROWS) {
      let [re, im] = [0, 0];
      for (let i = 0; i < v.length; i += 2, at += 2) {
        re += e[at] * v[i] - e[at + 1] * v[i + 1];
        im += e[at] * v[i + 1] + e[at + 1] * v[i];
      }
      turned[row] = re / root;
      if (!isReal) turned[row + ROWS] = -im / root;
    }
  }
}
