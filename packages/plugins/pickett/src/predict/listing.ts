/** Levels as the `.egy` file lists them. */
import { remembered, zeros } from '../arrays.js';
import { blockMatrix } from '../levels/dense.js';
import type { Level } from '../levels/level.js';
import { namer } from '../levels/naming.js';
import type { Space } from '../levels/space.js';
import { Partition } from '../model/partition.js';
import type { Quanta } from '../model/quanta.js';
import type { Detail } from './request.js';
import type { Stage } from './stage.js';
import { signedSize } from './strengths.js';

/** The place of each D2 species in SPCAT's basis, by the last two bits of `subBlock`. */
const SPECIES_ORDER = [0, 3, 2, 1];

/** By function: its block, as SPCAT makes them of whole sub-blocks, and its place there. By block: its size. */
interface Places {
  readonly block: Int32Array;
  readonly place: Int32Array;
  readonly sizes: readonly number[];
}

function placesOf({ sheets, size, blocks, blockOf }: Space, quanta: Quanta): Places {
  // SPCAT's order is by the spin quanta, then by the state, and then by the D2 species.
  const subBlocks: { functions: number[]; key: number }[] = [];
  const subBlockOf = new Int32Array(size);
  for (const { rotor, offset, chain } of sheets) {
    const numbers: number[] = [];
    for (let f = 0; f < rotor.size; f++) {
      if (blockOf[offset + f] < 0) continue;
      const own = rotor.subBlock[f];
      numbers[own] ??=
        subBlocks.push({
          functions: [],
          key: 4000 * quanta.runningIndex(chain, quanta.turnsOf(rotor, f)) + 4 * (own >> 3) + SPECIES_ORDER[own & 3],
        }) - 1;
      subBlocks[(subBlockOf[offset + f] = numbers[own])].functions.push(offset + f);
    }
  }
  const joined = new Partition(subBlocks.length);
  for (const { functions } of blocks)
    for (let i = 1; i < functions.length; i++) joined.join(subBlockOf[functions[0]], subBlockOf[functions[i]]);
  const order = (a: number, b: number): number => subBlocks[a].key - subBlocks[b].key;
  const sets = joined.sets().map((set) => set.sort(order));
  const [block, place] = [new Int32Array(size), new Int32Array(size)];
  const sizes = sets
    .sort((a, b) => order(a[0], b[0]))
    .map((set, number) => {
      let count = 0;
      for (const own of set)
        for (const index of subBlocks[own].functions) {
          block[index] = number;
          place[index] = count++;
        }
      return count;
    });
  return { block, place, sizes };
}

/** What EGYFLG 2 to 5 add to a level. */
function detailer({ space, request, derivatives }: Stage, { block, place, sizes }: Places): (level: Level) => Detail[] {
  const { details, ties } = request;
  const matrices = new Map<number, ReturnType<typeof blockMatrix>>();
  return (level) => {
    const { label, functions, real, imaginary } = level;
    const all: Detail[] = [];
    const values = zeros(sizes[block[label]]);
    if (details === 2 || details === 4) {
      const slopes = zeros(ties[ties.length - 1][0] + 1);
      derivatives.of(level).forEach((slope, line) => (slopes[ties[line][0]] += ties[line][1] * slope));
      all.push({ first: 0, values: slopes });
    }
    if (details === 5) {
      const matrix = remembered(matrices, level.block.index, () => blockMatrix(space, level.block));
      const row = space.placeOf[label] * level.block.functions.length;
      level.block.functions.forEach(
        (index, i) => (values[place[index]] = signedSize(matrix.real[row + i], matrix.imaginary?.[row + i])),
      );
      all.push({ first: place[label], values: values.slice(place[label]) });
    } else if (details > 2 && values.length > 1) {
      functions.forEach((index, i) => (values[place[index]] = signedSize(real[i], imaginary?.[i])));
      const sign = values[place[label]] < 0 ? -1 : 1;
      all.push({ first: 0, values: values.map((share) => sign * share) });
    }
    return all;
  };
}

/** Adds the rows of the stage's listed levels, and their details if EGYFLG asks for any. */
export function listLevels(stage: Stage, rows: number[], details: Detail[][]): void {
  const { space, request, listed, quanta } = stage;
  if (listed.length === 0) return;
  const places = placesOf(space, quanta);
  const { block, place, sizes } = places;
  const allOf = quanta.isCollapsed ? namer(quanta.unfolded(), space) : undefined;
  const detailsOf = detailer(stage, places);
  const firsts = [0];
  sizes.forEach((size, i) => firsts.push(firsts[i] + size));
  const ordered = new Array<Level | undefined>(space.size).fill(undefined);
  for (const level of listed) ordered[firsts[block[level.label]] + place[level.label]] = level;
  for (const level of ordered) {
    if (!level) continue;
    const { label } = level;
    const mixing = request.method === 'none' ? 0 : level.mixing;
    const degeneracy = level.block.weight * (2 * space.f + 1);
    rows.push(level.energy, stage.errorOf(level), mixing, degeneracy, 2e6 * space.f + block[label], place[label]);
    for (const value of stage.quantaOf(label)) rows.push(value);
    if (allOf) rows.push(...allOf(label));
    if (request.details > 1) details.push(detailsOf(level));
  }
}
