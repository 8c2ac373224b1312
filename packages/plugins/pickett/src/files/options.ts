/** The option lines of a `.par` or `.var` file. */
import type { Molecule, State } from '../model/molecule.js';
import { MOST_PRODUCTS } from '../model/multiplets.js';
import { fieldsOf, identifierOf, nextFilled, numbersOf, refusal, type Source } from './source.js';

/** The order of the axis, by |IAX|. */
const FOLDS = [0, 1, 1, 1, 2, 2, 3, 4, 4, 5, 6, 6];
const B_AXES = [5, 8, 11];
const UNLIMITED_K = 9999;

function spinsOf(digits: string): number[] {
  const width = digits.endsWith('0') ? 2 : 1;
  const spins: number[] = [];
  for (let end = digits.length - width + 1; end > 0; end -= width)
    spins.push(Math.max(0, Number(digits.slice(Math.max(0, end - width), end)) - 1) / 2);
  while (spins.at(-1) === 0) spins.pop();
  return spins;
}

/** The weights that a line gives, by |K − l| modulo the fold. An even fold has one line for A and another for B. */
function weightsOf(
  axis: number,
  pair: [number, number],
  degenerate: number | undefined,
  before?: State,
): State['weights'] {
  const fold = FOLDS[axis];
  const kept = before?.fold === fold && before.equivalent <= 2 ? before.weights : [];
  return Array.from({ length: (fold >> 1) + 1 }, (_, turns) => {
    const isOfB = fold % 2 === 0 && (fold === 4 ? turns === 2 : turns % 2 === 1);
    if (isOfB !== B_AXES.includes(axis)) return kept.at(turns) ?? [0, 0];
    if ((2 * turns) % fold === 0 || degenerate === undefined) return pair;
    // With one of WTPL and WTMN zero, a three-fold top has only one of each degenerate pair.
    return [fold === 3 && pair[0] === 0 ? 0 : degenerate, fold === 3 && pair[1] === 0 ? 0 : degenerate];
  });
}

/** `before` is what earlier lines have said of the state. */
function stateOf(
  source: Source,
  row: number,
  spind: string,
  numbers: readonly number[],
  ewtFactor: number,
  caveats: Set<string>,
  before?: State,
): State {
  const [, , kFirst, kLast, , iax, even, odd, , ewt] = numbers.map(Math.trunc);
  const axis = Math.abs(iax) || 1;
  if (axis >= FOLDS.length) throw refusal(source, row, `IAX is ${iax}, but must lie between -11 and 11`);
  if (even < 0 || odd < 0) throw refusal(source, row, 'WTPL and WTMN cannot be negative');
  const spins = spinsOf(spind);
  const fold = FOLDS[axis];
  const equivalent = iax < 0 && spins.length > (fold > 2 ? 0 : 1) ? Math.max(2, fold) : 0;
  const last = spins[spins.length - 1];
  if (equivalent > 0 && spins.slice(-equivalent).filter((spin) => spin === last).length < equivalent)
    throw refusal(
      source,
      row,
      `IAX = ${iax} couples the last ${equivalent} spins to Itot, but SPIND has no ${equivalent} equal ones there`,
    );
  const isRing = equivalent > 2;
  if (isRing && (2 * last + 1) ** equivalent > MOST_PRODUCTS)
    throw refusal(
      source,
      row,
      `${equivalent} equivalent spins of ${last} have more than ${MOST_PRODUCTS} states; leave out their hyperfine structure`,
    );
  const rest = Math.floor(Math.abs(ewt) / ewtFactor);
  const degenerate = Math.abs(ewt) % ewtFactor;
  const isDefault = degenerate === ewtFactor - 1;
  if (isRing && degenerate > 0)
    caveats.add('EWT0 should be 0 in the Itot basis; SPCAT gives its weight to levels that do not exist');
  else if (fold > 2 && axis !== 8 && isDefault)
    caveats.add(
      `EWT0 = ${degenerate} is ignored, as documented, and E levels have WTPL or WTMN; SPCAT gives them the weight ${degenerate}`,
    );
  if (!isRing && fold > 2 && before?.fold === fold && before.axis !== axis)
    caveats.add(
      'the lines for the A and the B levels of a state both count; SPCAT drops the E levels of the earlier one',
    );
  return {
    spins,
    equivalent,
    overall: isRing && B_AXES.includes(axis) ? fold / 2 : 0,
    kMin: Math.min(Math.abs(kFirst), Math.abs(kLast)),
    kMax: Math.max(Math.abs(kFirst), Math.abs(kLast)),
    axis,
    fold,
    weights: isRing
      ? Array.from({ length: (fold >> 1) + 1 }, () => [even, odd])
      : weightsOf(axis, [even, odd], isDefault ? undefined : degenerate, before),
    l: rest % 10,
    lSign: 0,
    isOdd: rest >= 10,
  };
}

/** Marks the adjacent states of each l-doubled pair. */
function pairUp(states: State[], source: Source, row: number): void {
  for (let v = 0; v < states.length; v++) {
    const [first, second] = [states[v], states.at(v + 1)];
    if (first.l === 0) continue;
    if (!second || second.l === 0 || (first.fold > 2 && (first.l + second.l) % first.fold !== 0))
      throw refusal(
        source,
        row,
        `state ${v} has EWT1 = ${first.l}, but is unpaired: the next state must have the opposite l`,
      );
    if (String(first.spins) !== String(second.spins))
      throw refusal(source, row, `the l-doubled states ${v} and ${v + 1} must have the same spins`);
    const lSign = first.l <= second.l ? 1 : -1;
    states[v] = { ...first, lSign, partner: v + 1 };
    states[v + 1] = { ...second, lSign: -lSign, partner: v++ };
  }
}

/** Reads the option lines from the row `first`, and says where they end. */
export function readOptions(
  source: Source,
  first: number,
  mostQuanta: number,
): { molecule: Molecule; caveats: string[]; end: number } {
  const read = (row: number, defaults: readonly number[], spind: string): [number[], string, boolean] => {
    if (row >= source.lines.length) throw refusal(source, row, 'expected an option line, but the file ends');
    const field = fieldsOf(source, row)[0] ?? spind;
    const { digits, isNegative } = identifierOf(source, row, field);
    return [numbersOf(source, row, defaults), digits, isNegative];
  };
  const [main, spind, isSymmetric] = read(first, [1, 1, 0, UNLIMITED_K, 0, 1, 1, 1, 0, NaN, 0, 0], '1');
  const ewtFactor = main[9] < 0 ? 1000 : 100;
  if (Number.isNaN(main[9])) main[9] = 99;
  const count = Math.abs(main[1]) || 1;
  if (count > 999 || !Number.isInteger(count))
    throw refusal(source, first, `NVIB is ${main[1]}, but must be a whole number of at most 999`);
  const [symmetry, diag, xopt] = [main[8], main[10], main[11]];
  if (diag > 5) throw refusal(source, first, `DIAG is ${diag}, but must lie between -1 and 5`);
  const caveats = new Set<string>();
  const preset = stateOf(source, first, spind, main, ewtFactor, caveats);
  const states = Array.from({ length: count }, (_, v): State => {
    const isSwapped = symmetry > 0 && Math.floor(symmetry / 10 ** v) % 2 === 1;
    return isSwapped ? { ...preset, weights: preset.weights.map(([even, odd]) => [odd, even]) } : preset;
  });
  let row = first;
  for (let hasMore = symmetry < 0; hasMore;) {
    row = nextFilled(source, row + 1);
    const [numbers, spins] = read(row, main.with(1, 0).with(8, 0), spind);
    const v = Math.abs(numbers[1]);
    if (!Number.isInteger(v) || v >= count)
      throw refusal(
        source,
        row,
        `VSYM < 0 makes this an option line, for state ${v}; but NVIB declares ${count} states`,
      );
    states[v] = stateOf(source, row, spins, numbers, ewtFactor, caveats, states[v]);
    hasMore = numbers[8] < 0;
  }
  pairUp(states, source, first);
  const flags = Math.floor(xopt / 10);
  const molecule: Molecule = {
    states,
    isOblate: main[1] < 0,
    isSymmetric,
    forbidden: main[4],
    diag: Math.max(-1, Math.trunc(diag)),
    mostQuanta,
    forcesPhase: xopt % 10 > 0 && xopt % 10 < 8,
    hasExplicitLz: (flags & 1) !== 0,
    samplesK: (flags & 2) !== 0,
    alternates: (flags & 4) !== 0,
  };
  return { molecule, caveats: [...caveats], end: row + 1 };
}
