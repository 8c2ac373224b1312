/** SPCAT's rules for which eigenvector bears the quanta of which basis function. */
import { mapped, zeros } from '../arrays.js';
import type { Molecule } from '../model/molecule.js';
import type { Level } from './level.js';
import { diagonalOf, type Block, type Space } from './space.js';

function squareOf({ real, imaginary }: Level, i: number): number {
  return real[i] * real[i] + (imaginary ? imaginary[i] * imaginary[i] : 0);
}

/** Gives each row the column of its largest weight that has `room`, one place for each of its functions; the largest weights first. */
function assign(weights: readonly number[], room: readonly (readonly number[])[]): number[] {
  const columns = room.length;
  const rows = weights.length / columns;
  const left: number[] = [];
  for (const { length } of room) left.push(length);
  const bestOf = (row: number): number => {
    let best = -1;
    for (let c = 0; c < columns; c++)
      if (left[c] > 0 && (best < 0 || weights[row * columns + c] > weights[row * columns + best])) best = c;
    return best;
  };
  const chosen: number[] = [];
  for (let row = 0; row < rows; row++) chosen.push(bestOf(row));
  const counts = zeros(columns);
  if (chosen.every((c) => ++counts[c] <= room[c].length)) return chosen;
  const weightOf = (row: number): number => weights[row * columns + chosen[row]];
  const queue = chosen.map((_, row) => row).sort((a, b) => weightOf(b) - weightOf(a));
  for (let i = 0; i < rows;) {
    const row = queue[i];
    if (left[chosen[row]] > 0) {
      left[chosen[row]]--;
      i++;
      continue;
    }
    chosen[row] = bestOf(row);
    let j = i;
    for (; j + 1 < rows && weightOf(queue[j + 1]) > weightOf(row); j++) queue[j] = queue[j + 1];
    queue[j] = row;
  }
  return chosen;
}

/** Step 2: the labels of the levels of one sub-block, whose functions come by rising K. */
function labelWithin(space: Space, { diag, isOblate }: Molecule, functions: number[], levels: Level[]): void {
  const kOf = (index: number): number => {
    const { rotor, offset } = space.sheets[space.sheetOf[index]];
    return rotor.k[index - offset];
  };
  /** Rises with Ka − Kc in a prolate rotor, and falls in an oblate one. */
  const tauOf = (index: number): number => {
    const { rotor, offset } = space.sheets[space.sheetOf[index]];
    return 2 * kOf(index) - ((rotor.n + rotor.odd[index - offset]) & 1);
  };
  const placeOf = (): Map<number, number> => new Map(functions.map((index, i) => [index, i]));
  if (diag === 1) {
    const [places, weights] = [placeOf(), zeros(functions.length ** 2)];
    levels.forEach((level, row) =>
      level.functions.forEach((index, i) => {
        const place = places.get(index);
        if (place !== undefined) weights[row * functions.length + place] = squareOf(level, i);
      }),
    );
    assign(
      weights,
      mapped(functions, (index) => [index]),
    ).forEach((place, row) => {
      levels[row].label = functions[place];
      levels[row].mixing = weights[row * functions.length + place];
    });
    return;
  }
  levels.sort((a, b) => a.energy - b.energy);
  if (diag >= 3) functions.sort((a, b) => tauOf(a) - tauOf(b));
  if (isOblate) functions.reverse();
  if (diag === 2 || diag === 5) {
    const diagonal = new Map(functions.map((index) => [index, diagonalOf(space, index)]));
    functions.sort((a, b) => (diagonal.get(a) ?? 0) - (diagonal.get(b) ?? 0));
  }
  if (diag === 4) {
    const places = placeOf();
    const meanSquare = (level: Level): number =>
      level.functions.reduce(
        (sum, index, i) => (places.has(index) ? sum + squareOf(level, i) * kOf(index) ** 2 : sum),
        0,
      ) / level.mixing;
    const means = new Map(levels.map((level) => [level, meanSquare(level)]));
    levels.sort((a, b) => (isOblate ? -1 : 1) * ((means.get(a) ?? 0) - (means.get(b) ?? 0)));
    // The two levels of one K go by energy.
    for (let i = 1; i < levels.length; i++)
      if (kOf(functions[i]) === kOf(functions[i - 1]) && levels[i].energy < levels[i - 1].energy)
        [levels[i - 1], levels[i]] = [levels[i], levels[i - 1]];
  }
  for (let i = 0; i < levels.length; i++) levels[i].label = functions[i];
}

/** Sets `label` and `mixing` of all the levels of a block. */
export function labelLevels(space: Space, molecule: Molecule, block: Block, levels: readonly Level[]): void {
  const keys: number[] = [];
  const subBlocks: number[][] = [];
  const subBlockOf: number[] = [];
  for (const index of block.functions) {
    const { rotor, offset, index: sheet } = space.sheets[space.sheetOf[index]];
    const key = 8000 * sheet + (rotor.subBlock[index - offset] >> (molecule.diag >= 3 ? 2 : 0));
    let place = keys.lastIndexOf(key);
    if (place < 0) {
      place = keys.push(key) - 1;
      subBlocks.push([]);
    }
    subBlocks[place].push(index);
    subBlockOf.push(place);
  }
  const count = subBlocks.length;
  const weights = zeros(levels.length * count);
  levels.forEach((level, row) => {
    const { functions } = level;
    for (let i = 0; i < functions.length; i++)
      weights[row * count + subBlockOf[space.placeOf[functions[i]]]] += squareOf(level, i);
  });
  const members = mapped(subBlocks, (): Level[] => []);
  assign(weights, subBlocks).forEach((place, row) => {
    levels[row].mixing = weights[row * count + place];
    members[place].push(levels[row]);
  });
  subBlocks.forEach((functions, place) => {
    if (functions.length === 1) members[place][0].label = functions[0];
    else
      labelWithin(
        space,
        molecule,
        functions.sort((a, b) => a - b),
        members[place],
      );
  });
}
