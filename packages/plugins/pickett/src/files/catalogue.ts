/** `.cat`, `.str` and `.egy` files. */
import type { Quanta } from '../model/quanta.js';
import { LINE, MOMENT, type ListedLevel } from '../predict/request.js';
import { MHZ_PER_WAVENUMBER } from '../units.js';
import type { Limits } from './int.js';
import { fixed, lettered, scientific, whole } from './printf.js';

/** Rows of numbers that end in the quanta of two levels. */
export type Rows = readonly Float64Array[];

/** QNFMT of a row whose upper quanta start at `at`. */
export function formatter(quanta: Quanta): (row: Float64Array, at: number) => number {
  const formats = quanta.formats();
  return (row, at) => formats[formats.length > 1 ? row[at + quanta.before - 1] : 0];
}

const PAIRS = Array.from({ length: 620 }, (_, i) => lettered(i - 260, 2));

function pairText(row: Float64Array, at: number, count: number): string {
  const padding = '  '.repeat(Math.max(0, 6 - count));
  let text = '';
  for (let i = 0; i < 2 * count; i++) text += (PAIRS[row[at + i] + 260] ?? '**') + (i === count - 1 ? padding : '');
  return text.padEnd(25);
}

export function* catalogueText(lines: Rows, quanta: Quanta, { isInfrared, tag }: Limits): Generator<string> {
  const { states, isSymmetric } = quanta.molecule;
  const freedom = isSymmetric && states.every(({ kMin, kMax }) => kMin === kMax) ? ' 2' : ' 3';
  const formatOf = formatter(quanta);
  const unit = isInfrared ? MHZ_PER_WAVENUMBER : 1;
  for (const row of lines) {
    const frequency = row[LINE.frequency] / unit;
    const isWide = frequency >= 99999999;
    const decimals = isInfrared ? 6 : isWide ? 3 : 4;
    const error = Math.min(row[LINE.error] / unit, isInfrared ? 9.999999 : isWide ? 999.999 : 999.9999);
    const energy = fixed(row[LINE.lowerEnergy] / MHZ_PER_WAVENUMBER, 10, 4);
    yield (
      fixed(frequency, 13, decimals) +
      fixed(error, 8, decimals) +
      fixed(row[LINE.logIntensity], 8, isWide ? 3 : 4).slice(0, 8) +
      freedom +
      energy.slice(0, 10) +
      lettered(row[LINE.degeneracy], 3) +
      whole(tag, 7) +
      whole(formatOf(row, LINE.quanta), 4) +
      `${pairText(row, LINE.quanta, quanta.count)}\n`
    );
  }
}

export function* strengthText(moments: Rows, quanta: Quanta, { isInfrared }: Limits): Generator<string> {
  const formatOf = formatter(quanta);
  for (const row of moments) {
    const frequency = fixed(row[MOMENT.frequency] / (isInfrared ? MHZ_PER_WAVENUMBER : 1), 15, 4);
    const names = `${whole(formatOf(row, MOMENT.quanta), 4)} ${pairText(row, MOMENT.quanta, quanta.count)}`;
    yield `${frequency}${scientific(row[MOMENT.dipole], 15, 6)} ${names} ${whole(row[MOMENT.item], 4)}\n`;
  }
}

/** Under a level stand its derivatives, and its eigenvector or its row of the Hamiltonian in MHz, if it has them. */
export function* energyText(levels: readonly ListedLevel[]): Generator<string> {
  const sorted = levels.toSorted(({ place: a }, { place: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  let block = 0;
  for (const [
    i,
    { place, energy, error, mixing, degeneracy, allQuanta: quanta, derivatives = [], shares = [] },
  ] of sorted.entries()) {
    if (i === 0 || sorted[i - 1].place[0] !== place[0] || sorted[i - 1].place[1] !== place[1]) block++;
    const energies = [energy, error].map((value) => fixed(value / MHZ_PER_WAVENUMBER, 17, 6)).join(' ');
    const names = quanta.map((value) => whole(value, 3)).join('');
    yield `${whole(block, 6)} ${whole(place[2] + 1, 4)} ${energies} ${fixed(mixing, 10, 6)} ${whole(degeneracy, 4)}:${names}\n`;
    for (const [index, value] of [...derivatives.entries(), ...shares])
      yield `${whole(index + 1, 10)} ${scientific(value, 15, 6)}\n`;
  }
}
