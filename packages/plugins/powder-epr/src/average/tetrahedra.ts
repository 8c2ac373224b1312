/** Looping transitions, integrated over field and direction with neither roots nor slopes. Slabs of field are halved until they are flat. */
import { lowerOf, upperOf } from '../lines/levels.js';
import type { Line } from '../lines/segment.js';
import type { Search } from '../model.js';
import type { Splitter } from '../nuclei/splitting.js';
import { FREE_GAMMA } from '../units.js';
import type { NodeLines, Resolution } from './cell.js';
import { elementOf, interpolate, MOST_POINTS, Variation } from './element.js';
import type { Histogram } from './histogram.js';
import { addPrisms, slices } from './prisms.js';

/** A sample holds the detunings, amplitudes and strains of the nodes at one field, that field, and the shortest segment there. */
const [AMPLITUDES, STRAINS, FIELD, SEGMENT, SAMPLE] = [6, 12, 18, 19, 20];
const [FIRST_SLABS, MOST_DEPTH] = [6, 20];
const samples = new Float64Array(SAMPLE * (MOST_DEPTH + 3));
const [detuning, amplitude] = [new Variation(), new Variation()];

export class Tetrahedra {
  #cell: readonly NodeLines[] = [];
  #roots: readonly Line[] = [];
  #pair = 0;
  #lower = 0;
  #upper = 0;
  /** The share, shift and strain of one line of the satellites. */
  readonly #line = new Float64Array(3);
  #element = elementOf(1, 1);
  /** The errors allowed in the position, in mT, and in the amplitude. */
  #allowed = 0.5;
  #allowedAmplitude = 0.5;
  #leastSlope = 0.5;
  /** The field of the upper slice. */
  #loaded = NaN;

  /** `stride` is the least step in field of the search for the ends of a loop. */
  constructor(
    readonly histogram: Histogram,
    readonly resolution: Resolution,
    readonly search: Search,
    readonly stride: number,
    readonly hasStrains: boolean,
    readonly splitter?: Splitter,
  ) {}

  /** `roots` are one transition's resonances at the nodes. `allowed` is as from `allowedSag`. */
  add(cell: readonly NodeLines[], roots: readonly Line[], allowed: number): void {
    this.#cell = cell;
    this.#roots = roots;
    this.#pair = roots[0].pair;
    this.#lower = lowerOf(this.#pair);
    this.#upper = upperOf(this.#pair);
    this.#line.set([1, 0, 0]);
    const strongest = this.#chooseElement(allowed);
    if (!this.splitter) return this.#integrate();
    // The satellites' pattern at one root stands for the whole cell.
    const { count, data } = this.splitter.split(
      [strongest],
      1.5 * this.histogram.bins.step * Math.abs(strongest.slope),
    );
    for (let line = 0; line < count; line++) {
      this.#line.set(data.subarray(3 * line, 3 * line + 3));
      this.#integrate();
    }
  }

  /** Gives the strongest root. */
  #chooseElement(allowed: number): Line {
    const nodes = this.#cell.length;
    const { width } = this.resolution;
    let [steepest, height, unevenness, strongest] = [0, 0, 0, this.#roots[0]];
    for (const root of this.#roots) {
      steepest = Math.max(steepest, Math.abs(root.slope));
      if (Math.abs(root.area * root.slope) > Math.abs(strongest.area * strongest.slope)) strongest = root;
    }
    this.#leastSlope = Math.max(0.25 * steepest, 0.02 * FREE_GAMMA);
    for (const { field, slope } of this.#roots) {
      this.#sample(field, 0);
      detuning.of(nodes, samples);
      height = Math.max(height, amplitude.of(nodes, samples, AMPLITUDES).size);
      const own = detuning.sag + (detuning.span * amplitude.span) / (16 * height || 1);
      unevenness = Math.max(unevenness, own / Math.max(Math.abs(slope), this.#leastSlope));
    }
    this.#element = elementOf(nodes, Math.sqrt((2 * unevenness) / (allowed * width)));
    const looseness = nodes === 3 ? 2 : 0.5;
    this.#allowed = looseness * allowed * width;
    this.#allowedAmplitude = 2 * looseness * allowed * height;
    return strongest;
  }

  #integrate(): void {
    const { search } = this;
    let [from, to] = [Infinity, -Infinity];
    for (const { field } of this.#roots) {
      from = Math.min(from, field);
      to = Math.max(to, field);
    }
    const moved = Math.abs(this.#line[1]) / this.#leastSlope;
    const step = Math.max((to - from) / FIRST_SLABS, this.stride);
    const isCrossed = (field: number): boolean => {
      this.#sample(field, 0);
      const { least, most, sag } = detuning.of(this.#cell.length, samples);
      return least <= sag && most >= -sag;
    };
    from -= moved;
    to += moved;
    do from = Math.max(search.from, from - step);
    while (from > search.from && isCrossed(from));
    do to = Math.min(search.to, to + step);
    while (to < search.to && isCrossed(to));

    this.#loaded = NaN;
    this.#sample(from, 0);
    for (let i = 1; i <= FIRST_SLABS; i++) {
      const end = (i % 2) * SAMPLE;
      this.#sample(from + ((to - from) * i) / FIRST_SLABS, end);
      this.#halve(SAMPLE - end, end, 2 * SAMPLE);
    }
  }

  #sample(field: number, at: number): void {
    const { frequency } = this.search;
    const cell = this.#cell;
    samples[at + FIELD] = field;
    samples[at + SEGMENT] = Infinity;
    for (let k = 0; k < cell.length; k++) {
      const segment = cell[k].splines?.at(field);
      if (!segment) continue;
      samples[at + SEGMENT] = Math.min(samples[at + SEGMENT], segment.end.field - segment.start.field);
      samples[at + k] = segment.gap(this.#lower, this.#upper, field) + this.#line[1] - frequency;
      samples[at + AMPLITUDES + k] = cell[k].density * segment.amplitude(this.#pair, field);
      samples[at + STRAINS + k] =
        this.#line[2] + (this.hasStrains ? segment.strain(this.#lower, this.#upper, frequency, field) : 0);
    }
  }

  /** a and b are samples; m and those above it are free. */
  #halve(a: number, b: number, m: number): void {
    const nodes = this.#cell.length;
    const length = samples[b + FIELD] - samples[a + FIELD];
    this.#sample(samples[a + FIELD] + length / 2, m);
    let sag = 0;
    let rise = 0;
    let bend = 0;
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < nodes; k++) {
      const start = samples[a + k];
      const middle = samples[m + k];
      const end = samples[b + k];
      sag = Math.max(sag, Math.abs((start + end) / 2 - middle));
      rise = Math.max(rise, Math.abs(end - start));
      bend = Math.max(
        bend,
        Math.abs((samples[a + AMPLITUDES + k] + samples[b + AMPLITUDES + k]) / 2 - samples[m + AMPLITUDES + k]),
      );
      least = Math.min(least, start, middle, end);
      most = Math.max(most, start, middle, end);
    }
    const doubt = sag + detuning.of(nodes, samples, m).sag;
    if ((least > doubt || most < -doubt) && !this.#hasRoot(samples[a + FIELD], samples[b + FIELD])) return;
    // One midpoint could lie on the chord by chance, but not within one segment of the splines.
    const isFlat =
      length <= samples[m + SEGMENT] &&
      sag <= this.#allowed * Math.max(rise / length, this.#leastSlope) &&
      bend <= this.#allowedAmplitude;
    if (isFlat || length < this.resolution.width / 8 || m >= SAMPLE * (MOST_DEPTH + 2)) {
      this.#addSlab(a, m);
      this.#addSlab(m, b);
    } else {
      this.#halve(a, m, m + SAMPLE);
      this.#halve(m, b, m + SAMPLE);
    }
  }

  #hasRoot(from: number, to: number): boolean {
    for (const { field } of this.#roots) if (field >= from && field <= to) return true;
    return false;
  }

  #addSlab(a: number, b: number): void {
    if (!(samples[b + FIELD] > samples[a + FIELD])) return;
    const { points, triangles } = this.#element;
    const { detunings, amplitudes, strains } = slices;
    if (this.#loaded !== samples[a + FIELD]) this.#load(a, 0);
    else
      for (let i = 0; i < points; i++) {
        detunings[i] = detunings[i + MOST_POINTS];
        amplitudes[i] = amplitudes[i + MOST_POINTS];
        strains[i] = strains[i + MOST_POINTS];
      }
    this.#load(b, MOST_POINTS);
    this.#loaded = samples[b + FIELD];
    addPrisms(this.histogram, triangles, samples[a + FIELD], samples[b + FIELD], FREE_GAMMA * this.#line[0]);
  }

  #load(sample: number, offset: number): void {
    const { nodes, flatShapes } = this.#element;
    interpolate(nodes, flatShapes, samples, slices.detunings, sample, offset);
    interpolate(nodes, flatShapes, samples, slices.amplitudes, sample + AMPLITUDES, offset);
    interpolate(nodes, flatShapes, samples, slices.strains, sample + STRAINS, offset);
  }
}
