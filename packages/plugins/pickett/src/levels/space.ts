/** The basis of one F, and the blocks that the non-zero elements of the Hamiltonian make of it. */
import { mapped } from '../arrays.js';
import { chainsOf, type Chain } from '../model/chains.js';
import type { Channel } from '../model/channel.js';
import { Partition } from '../model/partition.js';
import { targetsOf, type Coupling, type Group, type Rotor, type Rotors } from './rotor.js';

/** The functions of one chain. They have the indices from `offset` on, also those of weight zero. */
export interface Sheet {
  readonly index: number;
  readonly chain: Chain;
  readonly rotor: Rotor;
  readonly offset: number;
  readonly weights: readonly number[];
}

/** The elements of a channel from one sheet to another are `factor` times those of the coupling. */
export interface Bridge {
  readonly to: Sheet;
  readonly channel: Channel;
  readonly factor: number;
  readonly coupling: Coupling;
}

/** One group of a sheet, which starts at `start` in its block. */
export interface Segment {
  readonly sheet: Sheet;
  readonly group: Group;
  readonly start: number;
}

export interface Block {
  readonly index: number;
  readonly segments: readonly Segment[];
  /** The indices of its functions. */
  readonly functions: readonly number[];
  readonly weight: number;
}

export interface Space {
  readonly f: number;
  readonly size: number;
  readonly sheets: readonly Sheet[];
  /** By sheet. */
  readonly bridges: readonly (readonly Bridge[])[];
  readonly blocks: readonly Block[];
  /** By function: its sheet, its block (−1 if its weight is zero), and its place in that. */
  readonly sheetOf: Int32Array;
  readonly blockOf: Int32Array;
  readonly placeOf: Int32Array;
}

/** For each sheet of `from`, its elements to the sheets of `to`. */
export function bridgesOf(
  rotors: Rotors,
  channels: readonly Channel[],
  to: readonly Sheet[],
  from: readonly Sheet[],
  isAllowed: (bra: Sheet, ket: Sheet) => boolean = () => true,
): Bridge[][] {
  return mapped(from, (ket) => {
    const bridges: Bridge[] = [];
    for (const bra of to) {
      if (!isAllowed(bra, ket)) continue;
      for (const channel of channels) {
        if (channel.isRotor ? bra !== ket : Math.abs(bra.rotor.n - ket.rotor.n) > channel.reach) continue;
        const factor = channel.spinFactor(bra.chain, ket.chain);
        if (Math.abs(factor) < 1e-15) continue;
        const coupling = rotors.coupling(channel, bra.rotor, ket.rotor);
        if (coupling.patterns.length > 0) bridges.push({ to: bra, channel, factor, coupling });
      }
    }
    return bridges;
  });
}

function sheetsOf(rotors: Rotors, f: number): Sheet[] {
  let offset = 0;
  const chains = rotors.model.families.filter(({ half }) => half === f % 1).flatMap((family) => chainsOf(family, f));
  return mapped(chains, (chain, index) => {
    const { family, quanta } = chain;
    const rotor = rotors.at(family, quanta[0] | 0);
    const weights = rotor.weights[chain.species];
    offset += rotor.size;
    return { index, chain, rotor, offset: offset - rotor.size, weights };
  });
}

/** With no `channels`, the blocks are those of the spin-free rotor. */
export function spaceOf(rotors: Rotors, f: number, channels = rotors.model.channels): Space {
  const { molecule } = rotors.model;
  const sheets = sheetsOf(rotors, f);
  const size = sheets.reduce((all, { rotor }) => all + rotor.size, 0);
  const bridges = bridgesOf(rotors, channels, sheets, sheets, (bra, ket) =>
    molecule.diag < 0
      ? bra === ket
      : ket.chain.quanta.every((value, i) => !((molecule.forbidden >> i) & 1) || value === bra.chain.quanta[i]),
  );
  // A group stands for itself by its first function.
  const joined = new Partition(size);
  for (const { index, rotor, offset, weights } of sheets)
    for (const { to, channel, coupling } of bridges[index]) {
      if (channel.isRotor && coupling.matrix.isReal) continue;
      const targets = targetsOf(coupling);
      for (let g = 0; g < targets.length; g++) {
        const first = rotor.groups[g].functions[0];
        for (let t = 0; t < targets[g].length; t++) {
          const other = to.rotor.groups[targets[g][t]].functions[0];
          if (weights[first] === to.weights[other]) joined.join(offset + first, to.offset + other);
        }
      }
    }
  const [sheetOf, blockOf, placeOf] = [new Int32Array(size), new Int32Array(size).fill(-1), new Int32Array(size)];
  const blocks: (Block & { segments: Segment[]; functions: number[] })[] = [];
  for (const sheet of sheets) {
    sheetOf.fill(sheet.index, sheet.offset, sheet.offset + sheet.rotor.size);
    for (const group of sheet.rotor.groups) {
      const weight = sheet.weights[group.functions[0]];
      if (weight === 0) continue;
      let index = blockOf[joined.find(sheet.offset + group.functions[0])];
      if (index < 0) index = blocks.push({ index: blocks.length, segments: [], functions: [], weight }) - 1;
      const { segments, functions } = blocks[index];
      segments.push({ sheet, group, start: functions.length });
      for (const own of group.functions) {
        blockOf[sheet.offset + own] = index;
        placeOf[sheet.offset + own] = functions.push(sheet.offset + own) - 1;
      }
    }
  }
  return { f, size, sheets, bridges, blocks, sheetOf, blockOf, placeOf };
}

/** The diagonal element of the Hamiltonian. */
export function diagonalOf(space: Space, index: number): number {
  const sheet = space.sheets[space.sheetOf[index]];
  const f = index - sheet.offset;
  let sum = 0;
  for (const {
    to,
    factor,
    coupling: { matrix },
  } of space.bridges[sheet.index])
    if (to === sheet)
      for (let e = matrix.start[f]; e < matrix.start[f + 1]; e++)
        if (matrix.bra[e] === f) sum += factor * matrix.value[e];
  return sum;
}
