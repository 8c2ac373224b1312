/** Which levels the lines of a `.lin` file name, and how the lines form blends. */
import { remembered } from '../arrays.js';
import type { AssignedLine } from '../files/lin.js';
import { chainsOf } from '../model/chains.js';
import { familiesOf } from '../model/molecule.js';
import { turnsIn, type Quanta } from '../model/quanta.js';

export interface Assignment extends AssignedLine {
  /** Places in the list of levels; a term value has the lower level −1. */
  readonly upperLevel: number;
  readonly lowerLevel: number;
  /** A negative F marks it as free of hyperfine structure. */
  readonly isUnsplit: boolean;
  /** The quanta for the report. */
  readonly shown: readonly number[];
}

/** Lines that are one observation. A line that follows with a larger error limits the blend's width. */
export interface Blend {
  readonly lines: number[];
  width?: number;
}

/** F for a negative F: its magnitude, or for −1 the allowed value nearest the quantum before it. */
function withPositiveTotal(given: readonly number[], quanta: Quanta): readonly number[] {
  const last = quanta.count - 1;
  if (quanta.spins === 0 || given[last] >= 0) return given;
  const family = familiesOf(quanta.molecule).find(({ members }) => members.includes(quanta.stateOf(given)));
  if (given[last] < -1 || !family) return given.with(last, -given[last]);
  const place = last - (family.equivalent > 2 ? 3 : family.equivalent || 1);
  const previous = quanta.isCollapsed ? given[0] : given[place < quanta.before ? 0 : place];
  const exists = (total: number): boolean =>
    total >= family.half &&
    chainsOf(family, total - family.half).some(
      (chain) =>
        chain.quanta[0] === given[0] &&
        turnsIn(chain).some((turns) =>
          quanta
            .ofChain(chain, turns)
            .slice(0, -1)
            .every((value, i) => value === given[quanta.before + i]),
        ),
    );
  const nearby = Array.from({ length: 41 }, (_, i) => previous + (i % 2 ? (i + 1) / 2 : -i / 2));
  return given.with(last, nearby.find(exists) ?? previous);
}

export function assign(
  lines: readonly AssignedLine[],
  quanta: Quanta,
): { assignments: Assignment[]; levels: (readonly number[])[]; blends: Blend[] } {
  const levels: (readonly number[])[] = [];
  const places = new Map<string, number>();
  const placeOf = (own: readonly number[]): number => remembered(places, own.join(), () => levels.push(own) - 1);
  const blends: Blend[] = [];
  const assignments = lines.map((line, i): Assignment => {
    const open = blends.at(-1);
    const head = open && open.width === undefined ? lines[open.lines[0]] : undefined;
    const isSame = open !== undefined && head?.frequency === line.frequency;
    if (isSame && head.error === line.error) open.lines.push(i);
    else if (isSame && open.lines.length > 1 && line.error > 2 * head.error) open.width = i;
    else blends.push({ lines: [i] });
    if (open?.width === i) return { ...line, upperLevel: -1, lowerLevel: -1, isUnsplit: false, shown: [] };
    const isTerm = line.lower[0] < 0;
    const upper = withPositiveTotal(line.upper, quanta);
    const lower = isTerm
      ? line.lower.map((value, j) => (j < quanta.before || quanta.spins === 1 ? value : -1))
      : withPositiveTotal(line.lower, quanta);
    const signed = (own: readonly number[], given: readonly number[]): readonly number[] =>
      own === given ? own : own.with(-1, 0 - own[own.length - 1]);
    return {
      ...line,
      upperLevel: placeOf(upper),
      lowerLevel: isTerm ? -1 : placeOf(lower),
      isUnsplit: upper !== line.upper || (!isTerm && lower !== line.lower),
      shown: [...signed(upper, line.upper), ...(isTerm ? lower : signed(lower, line.lower))],
    };
  });
  return { assignments, levels, blends };
}
