/** The rotor elements of a channel between the Wang functions of two shells. */
import type { Band, RotorOperator } from '@spindrift/rotor';
import type { Channel, Member, Shape } from './channel.js';
import type { Model } from './model.js';
import { phaseClass, type Shell } from './shell.js';

/** ⟨bra|O|ket⟩ for each line of the file, by ket. An imaginary element has the bra's index plus the size of its shell. */
export interface Elements {
  readonly start: number[];
  readonly bra: number[];
  readonly line: number[];
  readonly value: number[];
}

/** The same operator, remembering its last elements at K and −K: the two Wang functions of one K ask for the same. */
export function tabulated({ bands, ...rest }: RotorOperator): RotorOperator {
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
  return { ...rest, bands: bands.map(remembering) };
}

function power(base: number, exponent: number): number {
  let result = base;
  while (--exponent > 0) result *= base;
  return result;
}

function factorOf({ scale, ksq, nsq, factor }: Member, nBra: number, kBra: number, n: number, k: number): number {
  let result = factor ? scale * factor(nBra, kBra, n, k) : scale;
  if (ksq > 0) result *= (power(kBra * kBra, ksq) + power(k * k, ksq)) / 2;
  if (nsq > 0) result *= (power(nBra * (nBra + 1), nsq) + power(n * (n + 1), nsq)) / 2;
  return result;
}

/** Sums the terms of one shape's column, and knows which sums are only rounding. */
class Column {
  readonly sums: Float64Array;
  readonly sizes: Float64Array;
  readonly touched: Int32Array;
  count = 0;

  constructor(size: number) {
    [this.sums, this.sizes, this.touched] = [
      new Float64Array(2 * size),
      new Float64Array(2 * size),
      new Int32Array(2 * size),
    ];
  }

  add(at: number, value: number): void {
    if (this.sizes[at] === 0) this.touched[this.count++] = at;
    this.sums[at] += value;
    this.sizes[at] += Math.abs(value);
  }
}

/** Adds the shape acting on `amplitude`·i^`turns`·|v, k⟩, where k is signed. */
function act(
  model: Model,
  channel: Channel,
  shape: Shape,
  bra: Shell,
  n: number,
  v: number,
  k: number,
  amplitude: number,
  turns: number,
  column: Column,
): void {
  const { states } = model.molecule;
  const links = shape.links[v];
  if (!links) return;
  for (const link of links) {
    const state = states[link.bra];
    for (const band of shape.operator.bands) {
      const kBra = k + band.deltaK;
      const size = Math.abs(kBra);
      if (size > bra.n || band.deltaK * link.direction < 0) continue;
      const keepsFold = channel.isDipole ? state.equivalent > 2 : !shape.turnsSpins;
      if (keepsFold && state.fold > 1 && (band.deltaK - state.l + states[v].l) % state.fold !== 0) continue;
      const isMirrored = kBra < 0 || (kBra === 0 && state.lSign > 0);
      const table = bra.index[isMirrored ? (state.partner ?? link.bra) : link.bra];
      if (!table || 2 * size >= table.length) continue;
      let value = band.at(bra.n, n, k) * amplitude * (kBra === 0 && state.lSign === 0 ? 1 : Math.SQRT1_2);
      if (shape.signed) value *= shape.signed(link, kBra, k);
      if (value === 0) continue;
      for (let gamma = 0; gamma < 2; gamma++) {
        const f = table[2 * size + gamma];
        if (f < 0) continue;
        const phase =
          turns +
          link.phase +
          (shape.operator.imaginary ? 1 : 0) -
          model.phases[phaseClass(bra, f)] +
          (isMirrored ? 2 * gamma : 0);
        column.add(phase & 1 ? f + bra.size : f, phase & 2 ? -value : value);
      }
    }
  }
}

export function elementsOf(model: Model, channel: Channel, bra: Shell, ket: Shell): Elements {
  const elements: Elements = { start: [0], bra: [], line: [], value: [] };
  const column = new Column(bra.size);
  const { sums, sizes, touched } = column;
  const shapes = [...channel.shapes.values()];
  for (let f = 0; f < ket.size; f++) {
    const v = ket.v[f];
    const k = ket.k[f];
    const mirror = model.molecule.states[v].partner ?? v;
    const turns = model.phases[phaseClass(ket, f)];
    const isSingle = k === 0 && mirror === v;
    for (const shape of shapes) {
      act(model, channel, shape, bra, ket.n, v, k, isSingle ? 1 : Math.SQRT1_2, turns, column);
      if (!isSingle) act(model, channel, shape, bra, ket.n, mirror, 0 - k, ket.sign[f] * Math.SQRT1_2, turns, column);
      while (column.count > 0) {
        const at = touched[--column.count];
        const g = at < bra.size ? at : at - bra.size;
        const value = Math.abs(sums[at]) > 1e-11 * sizes[at] ? sums[at] : 0;
        sums[at] = sizes[at] = 0;
        if (value === 0) continue;
        if (!channel.isDipole && (bra.isCut[g] || ket.isCut[f]) && (bra !== ket || g !== f)) continue;
        if (channel.isRotor && bra.weights.some((own, species) => own[g] !== ket.weights[species][f]))
          continue;
        for (const member of shape.members) {
          const factor = factorOf(member, bra.n, bra.k[g], ket.n, k);
          if (factor === 0) continue;
          elements.bra.push(at);
          elements.line.push(member.line);
          elements.value.push(factor * value);
        }
      }
    }
    elements.start.push(elements.bra.length);
  }
  return elements;
}

/** Σ values[line]·element, without zeros. */
export type Matrix = Omit<Elements, 'line'>;

export function weighted({ start, bra, line, value }: Elements, values: readonly number[], braSize: number): Matrix {
  const matrix: Matrix = { start: [0], bra: [], value: [] };
  const column = new Column(braSize);
  for (let f = 0; f + 1 < start.length; f++) {
    for (let e = start[f]; e < start[f + 1]; e++)
      if (values[line[e]] !== 0) column.add(bra[e], values[line[e]] * value[e]);
    while (column.count > 0) {
      const at = column.touched[--column.count];
      if (Math.abs(column.sums[at]) > 1e-14 * column.sizes[at]) {
        matrix.bra.push(at);
        matrix.value.push(column.sums[at]);
      }
      column.sums[at] = column.sizes[at] = 0;
    }
    matrix.start.push(matrix.bra.length);
  }
  return matrix;
}
