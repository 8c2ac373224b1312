import { fft, fftLength } from '../fft.js';
import { withWorkspace } from '../memory.js';
import { gaussLegendre } from '../quadrature.js';
import { collectTerms, type WignerSeries, type WignerTerm } from './wigner-series.js';
import { wignerLadder, wignerSmallD } from './wigner.js';

export function greatestCommonDivisor(numbers: Iterable<number>): number {
  let divisor = 0;
  for (let number of numbers) {
    for (number = Math.abs(number); number > 0;) [divisor, number] = [number, divisor % number];
  }
  return divisor;
}

/**
 * Samples real functions of orientation: Gauss–Legendre in cos β, even steps in α and γ. It is exact for functions of
 * rank up to `rank`. Only the multiples of M and K that occur in `like` are resolved, so symmetry makes the grid smaller.
 */
export class WignerGrid {
  readonly #rank: number;
  readonly #betas: readonly number[];
  readonly #weights: readonly number[];
  /** For α and γ: M or K is a multiple of `step`, and `count` samples cover one period. */
  readonly #alpha: { step: number; count: number };
  readonly #gamma: { step: number; count: number };

  constructor(rank: number, like: WignerSeries) {
    const angle = (orders: number[]): { step: number; count: number } => {
      const step = greatestCommonDivisor(orders);
      return { step, count: step === 0 ? 1 : fftLength(2 * Math.floor(rank / step) + 1) };
    };
    const { nodes, weights } = gaussLegendre(rank + 1);
    this.#rank = rank;
    this.#betas = nodes.map(Math.acos);
    this.#weights = weights;
    this.#alpha = angle(like.map(({ M }) => M));
    this.#gamma = angle(like.map(({ K }) => K));
  }

  get size(): number {
    return this.#betas.length * this.#alpha.count * this.#gamma.count;
  }

  /** The real part of the series at every point. */
  sample(series: WignerSeries): Float64Array {
    const values = new Float64Array(this.size);
    const area = this.#alpha.count * this.#gamma.count;
    this.#betas.forEach((beta, ring) => {
      const plane = new Float64Array(2 * area);
      for (const { L, M, K, re, im } of series) {
        const d = wignerSmallD(L, M, K, beta);
        plane[this.#place(M, K)] += d * re;
        plane[this.#place(M, K) + 1] += d * im;
      }
      this.#transform(plane, -1);
      for (let i = 0; i < area; i++) values[ring * area + i] = plane[2 * i];
    });
    return values;
  }

  /** The mean over all orientations. */
  mean(values: Float64Array): number {
    const area = this.#alpha.count * this.#gamma.count;
    return values.reduce((sum, value, i) => sum + value * this.#weights[Math.floor(i / area)], 0) / (2 * area);
  }

  /** The series of a sampled function up to L = `highest`: the coefficient of D^L_MK is (2L + 1)⟨f·D^L_MK*⟩. */
  expand(values: Float64Array, highest = this.#rank): WignerTerm[] {
    const area = this.#alpha.count * this.#gamma.count;
    const planes = this.#betas.map((_, ring) => {
      const plane = new Float64Array(2 * area);
      for (let i = 0; i < area; i++) plane[2 * i] = (values[ring * area + i] * this.#weights[ring]) / (2 * area);
      this.#transform(plane, 1);
      return plane;
    });
    const orders = (step: number): number[] => {
      const most = step === 0 ? 0 : Math.floor(highest / step);
      return Array.from({ length: 2 * most + 1 }, (_, i) => (i - most) * step + 0);
    };
    const terms: WignerTerm[] = [];
    for (const M of orders(this.#alpha.step)) {
      for (const K of orders(this.#gamma.step)) {
        const lowest = Math.max(Math.abs(M), Math.abs(K));
        const at = this.#place(M, K);
        const ladders = this.#betas.map((beta) => wignerLadder(highest, M, K, beta));
        for (let L = lowest; L <= highest; L++) {
          let re = 0;
          let im = 0;
          for (let ring = 0; ring < planes.length; ring++) {
            re += planes[ring][at] * ladders[ring][L - lowest];
            im += planes[ring][at + 1] * ladders[ring][L - lowest];
          }
          terms.push({ L, M, K, re: (2 * L + 1) * re, im: (2 * L + 1) * im });
        }
      }
    }
    return collectTerms(terms, 1e-12);
  }

  #place(M: number, K: number): number {
    const wrap = (order: number, { step, count }: { step: number; count: number }): number =>
      step === 0 ? 0 : (order / step + count) % count;
    return 2 * (wrap(M, this.#alpha) * this.#gamma.count + wrap(K, this.#gamma));
  }

  #transform(plane: Float64Array, sign: 1 | -1): void {
    const [rows, columns] = [this.#alpha.count, this.#gamma.count];
    withWorkspace((workspace) => {
      const along = (length: number, stride: number, lines: number, lineStride: number): void => {
        const line = workspace.float64(2 * length);
        for (let index = 0; index < lines && length > 1; index++) {
          for (let i = 0, at = 2 * index * lineStride; i < length; i++, at += 2 * stride) {
            line[2 * i] = plane[at];
            line[2 * i + 1] = plane[at + 1];
          }
          fft(line, sign);
          for (let i = 0, at = 2 * index * lineStride; i < length; i++, at += 2 * stride) {
            plane[at] = line[2 * i];
            plane[at + 1] = line[2 * i + 1];
          }
        }
      };
      along(columns, 1, rows, columns);
      along(rows, columns, columns, 1);
    });
  }
}
