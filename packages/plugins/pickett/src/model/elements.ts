/** The rotor elements of an operator between the Wang functions of two shells. */
import type { Band, RotorOperator } from '@spindrift/rotor';
import { mapped, remembered } from '../arrays.js';
import type { Channel, Member, Shape } from './channel.js';
import type { Model } from './model.js';
import { phaseClass, type Shell } from './shell.js';

/** ⟨bra|O|ket⟩ by ket, without zeros. An imaginary element has the bra's index plus the size of its shell. */
export interface Matrix {
  readonly start: Int32Array;
  readonly bra: Int32Array;
  readonly value: Float64Array;
  readonly isReal: boolean;
}

/** The elements of a shape, with the part of each member's factor that is the same for all K. */
export interface Pattern {
  readonly matrix: Matrix;
  readonly members: readonly Member[];
  readonly scales: readonly number[];
  /** That is all of every factor. */
  readonly isUniform: boolean;
}

/** The same operator, remembering its last elements at K and −K: the two Wang functions of one K ask for the same. */
export function tabulated({ rank, imaginary, bands }: RotorOperator): RotorOperator {
  const remembering = ({ deltaK, at }: Band): Band => {
    const last = new Float64Array([NaN, 0, NaN, 0]);
    return {
      deltaK,
      at(nBra, n, k) {
        const key = (n * 16 + nBra - n) * 65536 + k;
        const place = k < 0 ? 2 : 0;
        if (last[place] !== key) {
          last[place] = key;
          last[place + 1] = at(nBra, n, k);
        }
        return last[place + 1];
      },
    };
  };
  return { rank, imaginary, bands: mapped(bands, remembering) };
}

function power(base: number, exponent: number): number {
  let result = base;
  while (--exponent > 0) result *= base;
  return result;
}

/** The part of a member's factor that depends on K. */
export function factorOf({ ksq, factor }: Member, nBra: number, kBra: number, n: number, k: number): number {
  const own = factor ? factor(nBra, kBra, n, k) : 1;
  return ksq > 0 ? (own * (power(kBra * kBra, ksq) + power(k * k, ksq))) / 2 : own;
}

/** Sums the terms of a matrix column by column, and knows which sums are only rounding. */
class Builder {
  #sums = new Float64Array(0);
  #sizes = new Float64Array(0);
  #touched = new Int32Array(0);
  #count = 0;
  #bra = new Int32Array(0);
  #value = new Float64Array(0);
  #end = 0;
  #start = new Int32Array(1);
  #braSize = 0;

  begin(bra: Shell, ket: Shell): void {
    this.#braSize = bra.size;
    this.#start = new Int32Array(ket.size + 1);
    this.#end = 0;
    if (this.#sums.length >= 2 * bra.size) return;
    this.#sums = new Float64Array(4 * bra.size);
    this.#sizes = new Float64Array(4 * bra.size);
    this.#touched = new Int32Array(4 * bra.size);
  }

  add(at: number, value: number): void {
    if (value === 0) return;
    if (this.#sizes[at] === 0) this.#touched[this.#count++] = at;
    this.#sums[at] += value;
    this.#sizes[at] += Math.abs(value);
  }

  /** Ends the column of the ket `f`. */
  close(f: number, rounding: number): void {
    if (this.#end + this.#count > this.#bra.length) {
      const [bra, value] = [this.#bra, this.#value];
      (this.#bra = new Int32Array(2 * (this.#end + this.#count) + 4096)).set(bra);
      (this.#value = new Float64Array(this.#bra.length)).set(value);
    }
    while (this.#count > 0) {
      const at = this.#touched[--this.#count];
      if (Math.abs(this.#sums[at]) > rounding * this.#sizes[at]) {
        this.#bra[this.#end] = at;
        this.#value[this.#end++] = this.#sums[at];
      }
      this.#sums[at] = this.#sizes[at] = 0;
    }
    this.#start[f + 1] = this.#end;
  }

  finish(): Matrix {
    const bra = this.#bra.slice(0, this.#end);
    let isReal = true;
    for (let e = 0; e < bra.length; e++) if (bra[e] >= this.#braSize) isReal = false;
    return { start: this.#start, bra, value: this.#value.slice(0, this.#end), isReal };
  }
}

const builder = new Builder();

function haveSameWeights(bra: Shell, g: number, ket: Shell, f: number): boolean {
  for (let species = 0; species < bra.weights.length; species++)
    if (bra.weights[species][g] !== ket.weights[species][f]) return false;
  return true;
}

/** Adds the shape acting on one half of the ket `f`: that with K or, if it `isOpposite`, that with −K. */
function act(
  model: Model,
  channel: Channel,
  shape: Shape,
  bra: Shell,
  ket: Shell,
  f: number,
  isOpposite: boolean,
): void {
  const { states } = model.molecule;
  const own = states[ket.v[f]];
  const v = isOpposite ? (own.partner ?? ket.v[f]) : ket.v[f];
  const k = isOpposite ? 0 - ket.k[f] : ket.k[f];
  const links = shape.links[v];
  const isSingle = k === 0 && own.lSign === 0;
  if (!links || (isOpposite && isSingle)) return;
  const amplitude = isSingle ? 1 : (isOpposite ? ket.sign[f] : 1) * Math.SQRT1_2;
  const { bands, imaginary } = shape.operator;
  const turns = model.phases[phaseClass(ket, f)] + (imaginary ? 1 : 0);
  for (let i = 0; i < links.length; i++) {
    const link = links[i];
    const state = states[link.bra];
    const keepsFold = state.fold > 1 && (channel.isDipole ? state.equivalent > 2 : !shape.turnsSpins);
    for (let j = 0; j < bands.length; j++) {
      const { deltaK, at } = bands[j];
      const kBra = k + deltaK;
      const size = Math.abs(kBra);
      if (size > bra.n || deltaK * link.direction < 0) continue;
      if (keepsFold && (deltaK - state.l + states[v].l) % state.fold !== 0) continue;
      const isMirrored = kBra < 0 || (kBra === 0 && state.lSign > 0);
      const table = bra.index[isMirrored ? (state.partner ?? link.bra) : link.bra];
      if (!table || 2 * size >= table.length) continue;
      let value = at(bra.n, ket.n, k) * amplitude * (kBra === 0 && state.lSign === 0 ? 1 : Math.SQRT1_2);
      if (shape.signed) value *= shape.signed(link, kBra, k);
      for (let gamma = 0; gamma < 2 && value !== 0; gamma++) {
        const g = table[2 * size + gamma];
        if (g < 0 || (channel.isRotor && !haveSameWeights(bra, g, ket, f))) continue;
        if (!channel.isDipole && (bra.isCut[g] || ket.isCut[f]) && (bra !== ket || g !== f)) continue;
        const phase = turns + link.phase - model.phases[phaseClass(bra, g)] + (isMirrored ? 2 * gamma : 0);
        builder.add(phase & 1 ? g + bra.size : g, phase & 2 ? -value : value);
      }
    }
  }
}

function matrixOf(model: Model, channel: Channel, shape: Shape, bra: Shell, ket: Shell): Matrix {
  builder.begin(bra, ket);
  for (let f = 0; f < ket.size; f++) {
    act(model, channel, shape, bra, ket, f, false);
    act(model, channel, shape, bra, ket, f, true);
    builder.close(f, 1e-11);
  }
  return builder.finish();
}

/** Those of a channel that have elements. `known` keeps the matrices between the two shells for other channels. */
export function patternsOf(
  model: Model,
  channel: Channel,
  bra: Shell,
  ket: Shell,
  known = new Map<string, Matrix>(),
): Pattern[] {
  const patterns: Pattern[] = [];
  for (const shape of channel.shapes.values()) {
    const matrix = remembered(known, shape.key, () => matrixOf(model, channel, shape, bra, ket));
    if (matrix.bra.length === 0) continue;
    const { members } = shape;
    const scales: number[] = [];
    for (const { scale, nsq } of members)
      scales.push(nsq > 0 ? (scale * (power(bra.n * (bra.n + 1), nsq) + power(ket.n * (ket.n + 1), nsq))) / 2 : scale);
    patterns.push({ matrix, members, scales, isUniform: members.every(({ ksq, factor }) => ksq === 0 && !factor) });
  }
  return patterns;
}

/** The sum of the members' elements times their `values`, by line. */
export function weighted(patterns: readonly Pattern[], values: readonly number[], bra: Shell, ket: Shell): Matrix {
  builder.begin(bra, ket);
  for (let f = 0; f < ket.size; f++) {
    for (let p = 0; p < patterns.length; p++) {
      const { matrix, members, scales, isUniform } = patterns[p];
      for (let e = matrix.start[f]; e < matrix.start[f + 1]; e++) {
        const at = matrix.bra[e];
        const kBra = bra.k[at < bra.size ? at : at - bra.size];
        for (let m = 0; m < members.length; m++) {
          const factor = isUniform ? scales[m] : scales[m] * factorOf(members[m], bra.n, kBra, ket.n, ket.k[f]);
          builder.add(at, factor * values[members[m].line] * matrix.value[e]);
        }
      }
    }
    builder.close(f, 1e-14);
  }
  return builder.finish();
}
