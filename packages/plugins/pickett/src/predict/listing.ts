/** Levels as the `.egy` file lists them. */
import { blockMatrix } from '../levels/dense.js';
import type { Level } from '../levels/level.js';
import { namer } from '../levels/naming.js';
import type { Space } from '../levels/space.js';
import { remembered } from '../model/channel.js';
import { Partition } from '../model/partition.js';
import { Quanta } from '../model/quanta.js';
import { phaseClass } from '../model/shell.js';
import type { ListedLevel } from './request.js';
import type { Stage } from './stage.js';

/** SPCAT's blocks are made of whole sub-blocks. Gives each function its block and its place there. */
function placesOf(space: Space): { block: Int32Array; place: Int32Array } {
  const joined = new Partition(space.size);
  const firsts = new Map<number, number>();
  const firstOf = new Int32Array(space.size);
  for (const { rotor, offset, index } of space.sheets)
    for (let f = 0; f < rotor.size; f++) {
      firstOf[offset + f] = remembered(firsts, 4000 * index + phaseClass(rotor, f), () => offset + f);
      joined.join(offset + f, firstOf[offset + f]);
    }
  for (const { functions } of space.blocks) for (const index of functions) joined.join(functions[0], index);
  const [block, place] = [new Int32Array(space.size), new Int32Array(space.size)];
  const sets = joined.sets().map((set) => set.filter((index) => space.blockOf[index] >= 0));
  sets
    .filter((set) => set.length > 0)
    .forEach((set, number) =>
      set
        .sort((a, b) => firstOf[a] - firstOf[b] || a - b)
        .forEach((index, i) => ([block[index], place[index]] = [number, i])),
    );
  return { block, place };
}

export function listLevels(stage: Stage): ListedLevel[] {
  const {
    space,
    request: { details },
    listed,
  } = stage;
  if (listed.length === 0) return [];
  const { block, place } = placesOf(space);
  const allOf = namer(new Quanta({ ...stage.request.spec.molecule, mostQuanta: Infinity }), space);
  const matrices = new Map<number, ReturnType<typeof blockMatrix>>();
  const withSign = (re: number, im = 0): number =>
    (Math.abs(im) > Math.abs(re) ? Math.sign(im) : Math.sign(re)) * Math.hypot(re, im);
  const sharesOf = (level: Level): [number, number][] => {
    if (details !== 5)
      return level.functions.map((index, i) => [place[index], withSign(level.real[i], level.imaginary?.[i])]);
    const { functions, index } = level.block;
    const { real, imaginary } = remembered(matrices, index, () => blockMatrix(space, level.block));
    const row = space.placeOf[level.label] * functions.length;
    return functions.map((other, i) => [place[other], withSign(real[row + i], imaginary?.[row + i])]);
  };
  return listed.map((level) => ({
    quanta: stage.quantaOf(level.label),
    allQuanta: allOf(level.label),
    energy: level.energy,
    error: Math.hypot(...stage.spreadOf(level)),
    mixing: level.mixing,
    degeneracy: level.block.weight * (2 * space.f + 1),
    place: [Math.ceil(space.f), block[level.label] + (space.f % 1 ? 5000 : 0), place[level.label]],
    derivatives: details === 2 || details === 4 ? stage.differentiate(level) : undefined,
    shares: details >= 3 ? sharesOf(level).filter(([, share]) => share !== 0) : undefined,
  }));
}
