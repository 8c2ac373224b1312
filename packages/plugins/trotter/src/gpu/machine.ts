import { elementsOf, type Element } from '@spindrift/clusters';
import type { Gpu, GpuStage } from '@spindrift/core';
import { range } from '@spindrift/numerics';
import type { Amplitudes, Layer, GateMachine, State, Take } from '../machine.js';
import { IDENTITY, type LocalTerm } from '../operators.js';
import { factorOf, fillProduct, type Start } from '../product-state.js';
import { lowSites, type Space } from '../space.js';
import { groupCount, phaseTables } from './tables.js';
import { RUN, shaderSource, STATE_BUFFERS, TILE_BITS } from './wgsl.js';

const [TILE, WORKGROUP] = [2 ** TILE_BITS, 64];
/** The runs of a gathered tile have at least 128 bytes. */
const WIDEST_SPAN = TILE_BITS - 4;
const MOST_LANES = 1024;

/** Records the work on a batch of samples of spins 1/2, for `execute` to run at once. */
export class GpuMachine implements GateMachine {
  readonly isWhole = true;
  readonly #space: Space;
  readonly #members: number;
  /** The amplitudes of a vector: those of each member, and zeros up to a whole tile. */
  readonly #length: number;
  readonly #identity: readonly Element[];
  readonly #stages: GpuStage[] = [];
  /** Word 0 stays unused, so that 0 can mean "none". */
  readonly #chunks: Uint32Array[] = [new Uint32Array(1)];
  readonly #written = new Map<string | readonly Element[], number>();
  readonly #uploads = new Map<State, Float32Array>();
  readonly #takers: ((sums: Float32Array, read: (state: State) => Float32Array) => void)[] = [];
  readonly #reads: State[] = [];
  readonly #origin: State;
  #words = 1;
  #sums = 0;
  #vectors = 0;

  constructor(space: Space, start: Start, samples: readonly number[]) {
    this.#space = space;
    this.#members = samples.length;
    this.#length = TILE * Math.ceil((samples.length * space.dimension) / TILE);
    this.#identity = elementsOf(space, IDENTITY);
    this.#origin = this.upload(start, samples);
  }

  upload(start: Start, samples: readonly number[]): State {
    const space = this.#space;
    const amplitudes = new Float32Array(2 * this.#length);
    const low = lowSites(space, TILE);
    samples.forEach((sample, member) => {
      const own = amplitudes.subarray(2 * member * space.dimension);
      if (start instanceof Float64Array) return own.set(start);
      const { directions, random } = start;
      fillProduct(
        own,
        factorOf(space, directions, 0, low),
        factorOf(space, directions, low, directions.length),
        random,
        sample,
      );
    });
    this.#uploads.set(this.#vectors, amplitudes);
    return this.allocate();
  }

  allocate(): State {
    return this.#vectors++;
  }

  start(state: State): void {
    this.copy(state, this.#origin);
  }

  copy(to: State, from: State): void {
    this.apply(to, this.#identity, from);
  }

  apply(to: State, elements: readonly Element[], from: State): void {
    this.#stage('apply', this.#length, [this.#at(to), this.#at(from), this.#load(elements), elements.length]);
  }

  layer(state: State, layer: Layer): void {
    const { tangents } = layer;
    const key = layer.factors.join();
    const tables = this.#written.get(key) ?? this.#write([], phaseTables(layer));
    this.#written.set(key, tables);
    const sweep = (first: number, span: number, diagonal: number, turns: readonly number[]): void => {
      const words = [this.#at(state), first, span, diagonal, groupCount(tangents.length)];
      if (diagonal || turns.some(Boolean)) this.#stage('sweep', (WORKGROUP * this.#length) / TILE, words, turns);
    };
    const bits = range(TILE_BITS);
    sweep(
      TILE_BITS,
      0,
      tables,
      bits.map((bit) => tangents[bit] ?? 0),
    );
    for (let first = TILE_BITS; first < tangents.length; first += WIDEST_SPAN) {
      const span = Math.min(WIDEST_SPAN, tangents.length - first);
      const run = TILE_BITS - span;
      sweep(
        first,
        span,
        0,
        bits.map((bit) => (bit < run ? 0 : tangents[first + bit - run])),
      );
    }
  }

  gate(state: State, { sites, matrix: { rows, data } }: LocalTerm): void {
    this.#stage('gate', this.#length / rows, [this.#at(state), sites[0], sites[sites.length - 1], rows], data);
  }

  brackets(left: State, elements: readonly Element[], right: State, take: Take): void {
    this.#reduce(left, right, this.#load(elements), elements.length, take);
  }

  overlap(state: State, take: Take): void {
    this.brackets(this.#origin, this.#identity, state, take);
  }

  distance(a: State, b: State, take: Take): void {
    this.#reduce(a, b, 0, 1, take);
  }

  /** Only the first member is read, as only a run without samples asks for it. */
  read(state: State, take: Take<Amplitudes>): void {
    const kept = this.allocate();
    this.copy(kept, state);
    this.#reads.push(kept);
    this.#takers.push((_, read) => take(read(kept).slice(0, 2 * this.#space.dimension), 0));
  }

  /** Work that does not fit asks for a buffer that is too large, so that the backend halves it or moves it to the CPU. */
  async execute(gpu: Gpu): Promise<void> {
    const total = this.#vectors * this.#length;
    const bits = Math.max(Math.floor(Math.log2(gpu.largestBuffer / 8)), Math.ceil(Math.log2(total / STATE_BUFFERS)));
    const size = 2 ** Math.min(bits, 31);
    const starts = range(Math.ceil(total / size)).map((k) => k * size);
    /** The part of a vector that lies in each buffer: where it begins in both, and its length, in numbers. */
    const overlaps = (state: State) =>
      starts.flatMap((start, buffer) => {
        const from = Math.max(start, this.#at(state));
        const length = 2 * (Math.min(start + size, this.#at(state + 1)) - from);
        return length > 0
          ? [{ buffer, inBuffer: 2 * (from - start), inVector: 2 * (from - this.#at(state)), length }]
          : [];
      });

    const parts: (number | Float32Array)[] = starts.map((start) => 8 * Math.min(size, total - start));
    for (const [state, amplitudes] of 8 * Math.min(size, total) > gpu.largestBuffer ? [] : this.#uploads) {
      for (const { buffer, inBuffer, inVector, length } of overlaps(state)) {
        const known = parts[buffer];
        const part = (parts[buffer] = typeof known === 'number' ? new Float32Array(known / 4) : known);
        part.set(amplitudes.subarray(inVector, inVector + length), inBuffer);
      }
    }
    const words = new Uint32Array(this.#words);
    this.#chunks.reduce((at, chunk) => (words.set(chunk, at), at + chunk.length), 0);
    const wanted = [...new Set(this.#reads.flatMap(overlaps).map(({ buffer }) => buffer))];
    const [sums, ...contents] = await gpu.run({
      source: shaderSource(parts.length, Math.log2(size)),
      buffers: [words, 8 * this.#sums, ...parts],
      stages: this.#stages,
      read: [1, ...wanted.map((buffer) => buffer + 2)],
    });

    const read = (state: State): Float32Array => {
      const amplitudes = new Float32Array(2 * this.#length);
      for (const { buffer, inBuffer, inVector, length } of overlaps(state))
        amplitudes.set(new Float32Array(contents[wanted.indexOf(buffer)], 4 * inBuffer, length), inVector);
      return amplitudes;
    };
    for (const taker of this.#takers) taker(new Float32Array(sums), read);
  }

  #at(state: State): number {
    return state * this.#length;
  }

  #write(integers: readonly number[], numbers: ArrayLike<number>): number {
    const chunk = new Uint32Array(integers.length + numbers.length);
    chunk.set(integers);
    new Float32Array(chunk.buffer).set(numbers, integers.length);
    this.#chunks.push(chunk);
    return (this.#words += chunk.length) - chunk.length;
  }

  #stage(
    entryPoint: string,
    threads: number,
    integers: readonly number[],
    numbers: ArrayLike<number> = [],
    steps = 1,
  ): void {
    this.#stages.push({ entryPoint, threads, steps, argument: this.#write(integers, numbers) });
  }

  #load(elements: readonly Element[]): number {
    const known = this.#written.get(elements);
    if (known !== undefined) return known;
    const first = this.#words;
    for (const { sites, row, column, re, im } of elements)
      this.#write([sites.reduce((mask, site) => mask | (1 << site), 0), row, column], [re, im]);
    this.#written.set(elements, first);
    return first;
  }

  /** The device sums lanes in single precision, and these are added in double. */
  #reduce(left: State, right: State, elements: number, count: number, take: Take): void {
    const { dimension } = this.#space;
    const lanes = Math.max(1, Math.min(MOST_LANES, dimension / RUN));
    const [first, threads] = [this.#sums, this.#members * count * lanes];
    const words = [this.#at(left), this.#at(right), elements, count, first, lanes, dimension];
    this.#stage('reduce', threads, words, [], Math.ceil(dimension / lanes / RUN));
    this.#sums += threads;
    this.#takers.push((sums) => {
      for (let member = 0, at = 2 * first; member < this.#members; member++) {
        const values = new Float64Array(2 * count);
        for (let k = 0; k < 2 * count * lanes; k++) values[2 * Math.floor(k / (2 * lanes)) + (k % 2)] += sums[at++];
        take(values, member);
      }
    });
  }
}
