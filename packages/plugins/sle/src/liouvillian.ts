/** Γ + r + i(H^× − ω) as sums of Kronecker products: orientations outside, coherences inside. */
import type { WignerLimits } from '@spindrift/core';
import type { Director } from '@spindrift/epr';
import { segmentStarts, wignerSmallD } from '@spindrift/numerics';
import type { KroneckerSum, KroneckerTerm, SparseMatrix } from '@spindrift/numerics';
import { along, type Model } from './model.js';
import { bodySeries, CONSTANT, rankOf, type BodyTerm } from './orientation/body-function.js';
import { orientationSpace, type OrientationSpace, type Sheet } from './orientation/space.js';
import { isotropicFrequency, type SpinModel } from './spins/coherences.js';
import { Commutator, type CoherenceSet } from './spins/commutator.js';
import type { SpinTerm } from './spins/expansion.js';

/** Orientation states times coherences. */
interface Segment extends CoherenceSet {
  readonly sheet: Sheet;
  readonly rows: number;
  readonly width: number;
}

export type Subspace = readonly Segment[];

export function dimensionOf(subspace: Subspace): number {
  return segmentStarts(subspace)[subspace.length];
}

/** The motion for one direction of the field. All spin blocks share it. */
export class Medium {
  readonly space: OrientationSpace;
  readonly root: readonly BodyTerm[];
  /** With axial symmetry about the field, M minus the coherence order is conserved. */
  readonly isAxial: boolean;
  readonly #model: Model;
  readonly #drift: readonly BodyTerm[];
  /** The angle from the axis that M refers to, to the field, along which spins are quantised. */
  readonly #tilt: number;
  readonly #diffusion = new Map<Sheet, SparseMatrix>();

  constructor(model: Model, limits: WignerLimits, { tilt, azimuth }: Director) {
    this.#model = model;
    this.space = orientationSpace(limits, model.factors);
    const rate = { f: CONSTANT, M: 0, re: model.relaxation + model.exchange, im: 0 };
    this.root = bodySeries(model.root, azimuth);
    this.#drift = [...bodySeries(model.drift, azimuth), rate];
    this.#tilt = tilt;
    this.isAxial = tilt === 0 && model.root.every(({ M }) => M === 0);
  }

  /** Γ + r */
  diffusion(sheet: Sheet): SparseMatrix {
    const matrix = this.#diffusion.get(sheet) ?? this.space.diffusion(this.#model.rates, this.#drift, sheet);
    this.#diffusion.set(sheet, matrix);
    return matrix;
  }

  /** How the function with projection m multiplies each Q_m′: by d^l_mm′(tilt). */
  mixing(l: number, m: number): number[] {
    const weights: number[] = [];
    for (let from = -l; from <= l; from++)
      weights.push(this.#tilt === 0 ? Number(from === m) : wignerSmallD(l, m, from, this.#tilt));
    return weights;
  }
}

/** The operators of one spin block in one medium. */
export class Liouvillian {
  readonly #medium: Medium;
  readonly #spins: SpinModel;
  readonly #field: number;
  readonly #frequency: number;
  readonly #slot: Int32Array;
  #slots = 0;
  readonly #commutators: readonly Commutator[];

  constructor({ sweep }: Model, spins: SpinModel, medium: Medium, x: number) {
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
    return [...byM].map(([projection, members]) => {
      const sheet = isAxial ? space.sheet(projection, projection) : space.sheet(-space.largestM, space.largestM);
      const first = this.#slots;
      for (const coherence of members) this.#slot[coherence] = this.#slots++;
      return { sheet, members, first, slot: this.#slot, rows: sheet.size, width: members.length };
    });
  }

  /** Γ + r + c·(H^× − ω), or a block of it. */
  generator(sources: Subspace, targets: Subspace): KroneckerSum {
    const terms = this.#products(this.#commutators, sources, targets);
    if (sources === targets)
      targets.forEach(({ sheet }, i) => terms.push({ source: i, target: i, outer: this.#medium.diffusion(sheet) }));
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
    subspace.forEach(({ sheet, first, width }, segment) => {
      const root = this.#medium.space.vector(sheet, this.#medium.root);
      coherences.forEach((coherence, i) => {
        const place = this.#slot[coherence] - first;
        if (detected[i] === 0 || place < 0 || place >= width) return;
        for (let k = 0; k < root.length; k++) {
          const value = detected[i] * root[k];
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
    for (const { sheet, members } of subspace) {
      const { rowStart, real } = this.#medium.diffusion(sheet);
      const detunings = members.map((member) => isotropicFrequency(this.#spins, member, this.#field) - this.#frequency);
      for (let row = 0; row < sheet.size; row++) {
        const rate = real[rowStart[row]];
        for (const detuning of detunings) {
          const norm = rate * rate + detuning * detuning;
          inverse[at++] = rate / norm;
          inverse[at++] = -detuning / norm;
        }
      }
    }
    return inverse;
  }

  /** L of each state. */
  ranks(subspace: Subspace): Int32Array {
    const ranks = new Int32Array(dimensionOf(subspace));
    let at = 0;
    for (const { sheet, width } of subspace)
      for (const L of this.#medium.space.ranks(sheet)) ranks.fill(L, at, (at += width));
    return ranks;
  }

  #commutatorsOf(matrixOf: (term: SpinTerm) => Float64Array, shift: number): Commutator[] {
    const { terms, M } = this.#spins;
    return terms.map((term) => new Commutator(matrixOf(term), M, term.f === CONSTANT ? shift : 0));
  }

  #products(commutators: readonly Commutator[], sources: Subspace, targets: Subspace): KroneckerTerm[] {
    const medium = this.#medium;
    const products: KroneckerTerm[] = [];
    this.#spins.terms.forEach(({ f }, index) => {
      const l = rankOf(f);
      for (let m = -l; m <= l && !commutators[index].isZero; m++) {
        const weights = medium.mixing(l, m);
        targets.forEach((to, target) => {
          const source = medium.isAxial ? sources.findIndex(({ sheet }) => sheet.lowest + m === to.sheet.lowest) : 0;
          const inner = source >= 0 && commutators[index].between(sources[source], to, weights);
          const outer = inner && medium.space.product(f, m, sources[source].sheet, to.sheet);
          if (outer && outer.real.length > 0) products.push({ source, target, outer, inner });
        });
      }
    });
    return products;
  }
}

export function isReal(sums: readonly KroneckerSum[], vector: Float64Array): boolean {
  for (let at = 1; at < vector.length; at += 2) if (vector[at] !== 0) return false;
  return sums.every(({ terms }) => terms.every(({ outer, inner }) => !outer.imaginary && !inner?.imaginary));
}
