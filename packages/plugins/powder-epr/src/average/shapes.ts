/** A field sweep whose widths are frequencies: at every field, each transition adds its shape at ν_uv − ν. */
import { lowerOf, upperOf } from '../lines/levels.js';
import { Line, type Segment } from '../lines/segment.js';
import type { Search } from '../model.js';
import type { Splitter, SubLines } from '../nuclei/splitting.js';
import { FREE_GAMMA } from '../units.js';
import type { NodeLines } from './cell.js';
import { elementOf, interpolate, MOST_POINTS, Variation, type Element } from './element.js';
import { hasTails, lineShape, type Shape } from './line-shape.js';

export interface ShapeSweep {
  /** Each is moved by every offset of the stencil; the values there are summed with its weights. */
  readonly fields: Float64Array;
  readonly stencil: readonly (readonly [offset: number, weight: number])[];
  readonly shape: Shape;
  readonly search: Search;
}

/** Where the detunings, amplitudes and strains of the nodes begin. */
const [AMPLITUDES, STRAINS, SAMPLE] = [6, 12, 18];
/** In FWHM, where a Gaussian ends. */
const GAUSSIAN_REACH = 2.4;
const PER_WORK = { samples: 150, points: 400 };
const [samples, atNodes] = [new Float64Array(3 * SAMPLE), new Float64Array(SAMPLE)];
const [detunings, amplitudes, strains] = Array.from({ length: 3 }, () => new Float64Array(MOST_POINTS));
const [detuning, strain] = [new Variation(), new Variation()];

export class Shapes {
  readonly curves = new Map<number, Float64Array>();
  /** The curve that `add` adds to, unless each transition has its own. */
  part = 0;
  /** About as many small diagonalisations would have taken as long. */
  work = 0;
  readonly #hasTails: boolean;
  /** In FWHM, how far apart the points of a cell may lie. */
  readonly #spacing: number;
  readonly #offsets: Float64Array;
  readonly #weights: Float64Array;

  constructor(
    readonly sweep: ShapeSweep,
    readonly tolerance: number,
    readonly byTransition: boolean,
    readonly hasStrains: boolean,
    readonly splitter?: Splitter,
  ) {
    this.#hasTails = hasTails(sweep.shape);
    this.#spacing = (this.#hasTails ? 0.18 : 0.3) * (tolerance / 0.003) ** 0.2;
    this.#offsets = Float64Array.from(sweep.stencil, ([offset]) => offset);
    this.#weights = Float64Array.from(sweep.stencil, ([, weight]) => weight);
  }

  add(cell: readonly NodeLines[]): void {
    const segments = cell.flatMap(({ splines }) => splines?.segments ?? []);
    const { pairs, amplitudes: first } = segments[0].middle.layout;
    const sizes = new Float64Array(pairs);
    for (const { start, middle, end, near } of segments) {
      const weigh = (pair: number): number =>
        (sizes[pair] = Math.max(
          sizes[pair],
          Math.abs(start.data[first + pair]),
          Math.abs(middle.data[first + pair]),
          Math.abs(end.data[first + pair]),
        ));
      if (this.#hasTails) for (let pair = 0; pair < pairs; pair++) weigh(pair);
      else near.forEach(weigh);
    }
    const faint = 1e-4 * this.tolerance * sizes.reduce((most, size) => Math.max(most, size), 0);
    for (let pair = 0; pair < pairs; pair++) if (sizes[pair] > faint) this.#addTransition(cell, pair);
  }

  #addTransition(cell: readonly NodeLines[], pair: number): void {
    const { fields, search, shape } = this.sweep;
    const part = this.byTransition ? pair : this.part;
    const curve = this.curves.get(part) ?? new Float64Array(fields.length);
    this.curves.set(part, curve);
    const [u, v, nodes] = [lowerOf(pair), upperOf(pair), cell.length];
    const offsets = this.#offsets;
    const roots = cell[0].lines.filter((line) => line.pair === pair).map(({ field }) => field);
    const segmentAt = (k: number, field: number): Segment => cell[k].splines?.at(field) as Segment;
    this.work += (fields.length * offsets.length * nodes) / PER_WORK.samples;
    let split: SubLines | undefined;
    let anchor = NaN;
    for (let i = 0; i < fields.length; i++) {
      for (let s = 0, at = 0; s < offsets.length; s++, at += SAMPLE)
        for (let k = 0, field = Math.abs(fields[i] + offsets[s]); k < nodes; k++) {
          const segment = segmentAt(k, field);
          samples[at + k] = segment.gap(u, v, field) - search.frequency;
          samples[at + AMPLITUDES + k] = cell[k].density * segment.amplitude(pair, field);
          samples[at + STRAINS + k] = this.hasStrains ? segment.strain(u, v, search.frequency, field) : 0;
        }
      if (this.splitter) {
        // The satellites' pattern is that at the nearest resonance.
        const field = roots.reduce(
          (best, root) => (Math.abs(root - fields[i]) < Math.abs(best - fields[i]) ? root : best),
          roots[0] ?? (search.from + search.to) / 2,
        );
        if (field !== anchor)
          split = this.splitter.split(
            cell.map((_, k) => new Line(pair, segmentAt(k, field), field, field, 1, 0, 0)),
            (shape.gaussian + shape.lorentzian) / 16,
          );
        anchor = field;
      }
      for (let line = 0; line < (split ? split.count : 1); line++)
        curve[i] += FREE_GAMMA * this.#valueOf(nodes, line, split);
    }
  }

  /** Over the stencil, which shares one rule. */
  #valueOf(nodes: number, line: number, split?: SubLines): number {
    let element: Element | undefined;
    let sum = 0;
    for (let s = 0, at = 0; s < this.#weights.length; s++, at += SAMPLE) {
      for (let k = 0, from = 3 * nodes * line; k < nodes; k++, from += 3) {
        atNodes[k] = samples[at + k] + (split ? split.data[from + 1] : 0);
        atNodes[AMPLITUDES + k] = samples[at + AMPLITUDES + k] * (split ? split.data[from] : 1);
        atNodes[STRAINS + k] = samples[at + STRAINS + k] + (split ? split.data[from + 2] : 0);
      }
      element ??= this.#ruleFor(nodes);
      if (!element) return 0;
      sum += this.#weights[s] * this.#mean(element, this.hasStrains || split !== undefined);
    }
    return sum;
  }

  #ruleFor(nodes: number): Element | undefined {
    const { gaussian, lorentzian } = this.sweep.shape;
    const { least, most, sag } = detuning.of(nodes, atNodes);
    const distance = Math.max(least, -most) - sag;
    strain.of(nodes, atNodes, STRAINS);
    if (!this.#hasTails && distance > GAUSSIAN_REACH * Math.sqrt(gaussian * gaussian + strain.most)) return undefined;
    const width = Math.sqrt(gaussian * gaussian + strain.least) + lorentzian;
    const scale = this.#hasTails && distance > 2 * width ? distance : width;
    const steps = (most - least + 2 * sag) / (this.#spacing * scale) + (4 * strain.span) / (scale * scale);
    return elementOf(nodes, 2 * Math.max(1, Math.ceil(steps / 2)));
  }

  #mean({ nodes, points, shapes, weights }: Element, isStrained: boolean): number {
    this.work += points / PER_WORK.points;
    interpolate(nodes, shapes, atNodes, detunings);
    interpolate(nodes, shapes, atNodes, amplitudes, AMPLITUDES);
    if (isStrained) interpolate(nodes, shapes, atNodes, strains, STRAINS);
    let sum = 0;
    for (let p = 0; p < points; p++)
      if (weights[p] > 0)
        sum += weights[p] * amplitudes[p] * lineShape(this.sweep.shape, detunings[p], isStrained ? strains[p] : 0);
    return sum;
  }
}
