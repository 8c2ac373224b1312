/** Γ + r + i(H^× − ω) as sums of Kronecker products: orientations outside, coherences inside. */
import { segmentStarts, type KroneckerSum, type KroneckerTerm } from '@spindrift/numerics';
import { isReversible, type Jumps } from './dynamics.js';
import type { Medium } from './medium.js';
import { along, type Model } from './model.js';
import { CONSTANT, rankOf } from './orientation/body-function.js';
import type { Sheet } from './orientation/space.js';
import { isotropicFrequency, type SpinModel } from './spins/coherences.js';
import { Commutator, type CoherenceSet } from './spins/commutator.js';
import type { SpinTerm } from './spins/expansion.js';

/** Orientation states times coherences, at one site of the motion. */
interface Segment extends CoherenceSet {
  readonly site: number;
  readonly sheet: Sheet;
  readonly rows: number;
  readonly width: number;
}

export type Subspace = readonly Segment[];

export function dimensionOf(subspace: Subspace): number {
  return segmentStarts(subspace)[subspace.length];
}

/** The operators of one spin block in one medium. */
export class Liouvillian {
  /** Whether Γ is Hermitian. If not, the adjoint of a generator needs the `reversed` one. */
  readonly isReversible: boolean;
  readonly #jumps: Jumps;
  readonly #medium: Medium;
  readonly #spins: SpinModel;
  readonly #field: number;
  readonly #frequency: number;
  readonly #slot: Int32Array;
  #slots = 0;
  readonly #commutators: readonly Commutator[][];

  constructor({ sweep, jumps }: Model, spins: SpinModel, medium: Medium, x: number) {
    this.isReversible = isReversible(jumps);
    this.#jumps = jumps;
    this.#medium = medium;
    this.#spins = spins;
    const field = (this.#field = along(sweep.field, x));
    this.#frequency = along(sweep.frequency, x);
    this.#slot = new Int32Array(spins.M.length ** 2).fill(-1);
    this.#commutators = this.#commutatorsOf(({ constant, perField }) => {
      const sum = new Float64Array(constant.length);
      for (let at = 0; at < sum.length; at++) sum[at] = constant[at] + field * perField[at];
      return sum;
    }, this.#frequency);
  }

  /** The states whose coherences lie within a range of depths. The ranges of one Liouvillian must not overlap. */
  subspace(least: number, most: number): Subspace {
    const { coherences, depth, M, order } = this.#spins;
    const { space, isAxial } = this.#medium;
    const byM = new Map<number, number[]>();
    coherences.forEach((coherence, i) => {
      const projection = isAxial ? M[Math.floor(coherence / M.length)] - M[coherence % M.length] - order : 0;
      if (depth[i] < least || depth[i] > most || Math.abs(projection) > space.largestM) return;
      if (!byM.has(projection)) byM.set(projection, []);
      byM.get(projection)?.push(coherence);
    });
    return [...byM].flatMap(([projection, members]) => {
      const sheet = isAxial ? space.sheet(projection, projection) : space.sheet(-space.largestM, space.largestM);
      const first = this.#slots;
      for (const coherence of members) this.#slot[coherence] = this.#slots++;
      const shared = { sheet, members, first, slot: this.#slot, rows: sheet.size, width: members.length };
      return this.#jumps.root.map((_, site) => ({ ...shared, site }));
    });
  }

  /** Γ + r + c·(H^× − ω), or a block of it. */
  generator(sources: Subspace, targets: Subspace, reversed = false): KroneckerSum {
    const terms = this.#products(this.#commutators, sources, targets);
    const { operator } = this.#jumps;
    (sources === targets ? targets : []).forEach(({ sheet, site }, target) => {
      terms.push({ source: target, target, outer: this.#medium.diffusion(sheet) });
      // The segments of one sheet follow each other in the order of the sites.
      operator.forEach((_, from) => {
        const rate = reversed ? operator[from][site] : operator[site][from];
        if (rate === 0) return;
        const identity = this.#medium.space.product(CONSTANT, 0, sheet, sheet);
        terms.push({
          source: target - site + from,
          target,
          outer: { ...identity, real: Array.from(identity.real, () => rate) },
        });
      });
    });
    return { sources, targets, terms };
  }

  /** c·(dH^×/dB − shift) */
  zeeman(subspace: Subspace, shift = 0): KroneckerSum {
    const commutators = this.#commutatorsOf(({ perField }) => perField, shift);
    return { sources: subspace, targets: subspace, terms: this.#products(commutators, subspace, subspace) };
  }

  /** b, the detected operator times √P, with norm 1. */
  start(subspace: Subspace): Float64Array {
    const { coherences, detected } = this.#spins;
    const starts = segmentStarts(subspace);
    const vector = new Float64Array(2 * starts[subspace.length]);
    let norm = 0;
    subspace.forEach(({ site, sheet, first, width }, segment) => {
      const root = this.#medium.space.vector(sheet, this.#medium.root);
      coherences.forEach((coherence, i) => {
        const place = this.#slot[coherence] - first;
        if (detected[i] === 0 || place < 0 || place >= width) return;
        for (let k = 0; k < root.length; k++) {
          const value = detected[i] * this.#jumps.root[site] * root[k];
          vector[2 * (starts[segment] + (k >> 1) * width + place) + (k & 1)] = value;
          norm += value * value;
        }
      });
    });
    for (let at = 0; at < vector.length; at++) vector[at] /= Math.sqrt(norm);
    return vector;
  }

  /** The reciprocals of the generator's diagonal, without the anisotropic part of H. */
  inverseDiagonal(subspace: Subspace): Float64Array {
    const inverse = new Float64Array(2 * dimensionOf(subspace));
    let at = 0;
    for (const { site, sheet, members } of subspace) {
      const { rowStart, real } = this.#medium.diffusion(sheet);
      const detunings = members.map(
        (member) => isotropicFrequency(this.#spins.sites[site], member, this.#field) - this.#frequency,
      );
      for (let row = 0; row < sheet.size; row++) {
        const rate = real[rowStart[row]] + this.#jumps.operator[site][site];
        for (const detuning of detunings) {
          const norm = rate * rate + detuning * detuning;
          inverse[at++] = rate / norm;
          inverse[at++] = -detuning / norm;
        }
      }
    }
    return inverse;
  }

  /** Whether these parts make a complex symmetric problem, with this start vector. */
  isSymmetric(sums: readonly KroneckerSum[], start: Float64Array): boolean {
    for (let at = 1; at < start.length; at += 2) if (start[at] !== 0) return false;
    return (
      this.isReversible &&
      sums.every(({ terms }) => terms.every(({ outer, inner }) => !outer.imaginary && !inner?.imaginary))
    );
  }

  /** L of each state. */
  ranks(subspace: Subspace): Int32Array {
    const ranks = new Int32Array(dimensionOf(subspace));
    let at = 0;
    for (const { sheet, width } of subspace)
      for (const L of this.#medium.space.ranks(sheet)) ranks.fill(L, at, (at += width));
    return ranks;
  }

  #commutatorsOf(matrixOf: (term: SpinTerm) => Float64Array, shift: number): Commutator[][] {
    const { sites, M } = this.#spins;
    return sites.map((terms) =>
      terms.map((term) => new Commutator(matrixOf(term), M, term.f === CONSTANT ? shift : 0)),
    );
  }

  #products(commutators: readonly Commutator[][], sources: Subspace, targets: Subspace): KroneckerTerm[] {
    const { space, isAxial } = this.#medium;
    const products: KroneckerTerm[] = [];
    targets.forEach((to, target) => {
      sources.forEach((from, source) => {
        if (from.site !== to.site) return;
        const change = to.sheet.lowest - from.sheet.lowest;
        this.#spins.sites[to.site].forEach(({ f }, index) => {
          const [l, commutator] = [rankOf(f), commutators[to.site][index]];
          for (let m = -l; m <= l && !commutator.isZero; m++) {
            if (isAxial && m !== change) continue;
            const inner = commutator.between(from, to, this.#medium.mixing(l, m));
            const outer = inner && space.product(f, m, from.sheet, to.sheet);
            if (outer && outer.real.length > 0) products.push({ source, target, outer, inner });
          }
        });
      });
    });
    return products;
  }
}
