/** `.cat`, `.str` and `.egy` files. */
import type { Quanta } from '../model/quanta.js';
import { LEVEL, LINE, MOMENT, type Detail, type Table } from '../predict/request.js';
import { MHZ_PER_WAVENUMBER } from '../units.js';
import { Columns } from './columns.js';
import type { Limits } from './int.js';
import { lettered, scientific, whole, wrapped } from './printf.js';

/** QNFMT of the level whose quanta start at `at`. */
export function formatter(quanta: Quanta): (data: Float64Array, at: number) => number {
  const formats = quanta.formats();
  return (data, at) => formats[formats.length > 1 ? data[at + quanta.before - 1] : 0];
}

function writePair(out: Columns, data: Float64Array, at: number, count: number): void {
  for (let side = 0; side < 2; side++) {
    for (let i = 0; i < count; i++, at++) {
      if (data[at] > -10 && data[at] < 100) out.number(data[at], 2);
      else out.text(lettered(data[at], 2));
    }
    for (let i = count; i < 6; i++) out.text('  ');
  }
  if (count <= 6) out.text(' ');
}

export function* catalogueText({ data, starts }: Table, quanta: Quanta, limits: Limits): Generator<string> {
  const { isInfrared, tag } = limits;
  const { states, isSymmetric } = quanta.molecule;
  const freedom = isSymmetric && states.every(({ kMin, kMax }) => kMin === kMax) ? 2 : 3;
  const formatOf = formatter(quanta);
  const unit = isInfrared ? MHZ_PER_WAVENUMBER : 1;
  const out = new Columns();
  const write = (at: number): void => {
    const frequency = data[at + LINE.frequency] / unit;
    const isWide = frequency >= 99999999;
    const decimals = isInfrared ? 6 : isWide ? 3 : 4;
    out.number(frequency, 13, decimals);
    out.number(
      Math.min(data[at + LINE.error] / unit, isInfrared ? 9.999999 : isWide ? 999.999 : 999.9999),
      8,
      decimals,
    );
    out.number(data[at + LINE.logIntensity], 8, isWide ? 3 : 4, true);
    out.number(freedom, 2);
    out.number(data[at + LINE.lowerEnergy] / MHZ_PER_WAVENUMBER, 10, 4, true);
    out.text(lettered(data[at + LINE.degeneracy], 3));
    out.number(tag, 7);
    out.number(formatOf(data, at + LINE.quanta), 4);
    writePair(out, data, at + LINE.quanta, quanta.count);
    out.text('\n');
  };
  for (let i = 0; i < starts.length; i++) {
    write(starts[i]);
    if (out.isFull) yield out.take();
  }
  yield out.take();
}

export function* strengthText({ data, starts }: Table, quanta: Quanta, { isInfrared }: Limits): Generator<string> {
  const formatOf = formatter(quanta);
  const out = new Columns();
  for (const at of starts) {
    out.number(data[at + MOMENT.frequency] / (isInfrared ? MHZ_PER_WAVENUMBER : 1), 15, 4);
    out.text(`${scientific(data[at + MOMENT.dipole], 15, 6)} ${whole(formatOf(data, at + MOMENT.quanta), 4)} `);
    writePair(out, data, at + MOMENT.quanta, quanta.count);
    out.text(` ${whole(data[at + MOMENT.item], 4)}\n`);
    if (out.isFull) yield out.take();
  }
  yield out.take();
}

function detailText({ first, values }: Detail): string {
  const fields = values.map((value, i) => ` ${whole(first + i + 1, 5)} ${scientific(value, 13, 5)}`);
  return wrapped(fields, 6)
    .map((row) => `        ${row}\n`)
    .join('');
}

/** The `details` of each level stand under it. */
export function* energyText(
  { data, starts }: Table,
  details: readonly (readonly Detail[])[],
  quanta: Quanta,
): Generator<string> {
  const out = new Columns();
  const first = LEVEL.quanta + (quanta.isCollapsed ? quanta.count : 0);
  let block = 0;
  const write = (at: number, before: number): void => {
    if (at === before || data[at + LEVEL.block] !== data[before + LEVEL.block]) block++;
    out.number(block, 6);
    out.number(data[at + LEVEL.place] + 1, 5);
    out.number(data[at + LEVEL.energy] / MHZ_PER_WAVENUMBER, 18, 6);
    out.number(data[at + LEVEL.error] / MHZ_PER_WAVENUMBER, 18, 6);
    out.number(data[at + LEVEL.mixing], 11, 6);
    out.text(' ');
    out.number(data[at + LEVEL.degeneracy], 4);
    out.text(quanta.isCollapsed ? `:(${whole(data[at + LEVEL.quanta + quanta.before], 3)})` : ':');
    for (let i = 0; i < quanta.before + quanta.spins; i++) out.number(data[at + first + i], 3);
    out.text('\n');
  };
  for (let i = 0; i < starts.length; i++) {
    write(starts[i], starts[Math.max(0, i - 1)]);
    if (details.length > 0) yield out.take() + details[i].map(detailText).join('');
    else if (out.isFull) yield out.take();
  }
  yield out.take();
}
