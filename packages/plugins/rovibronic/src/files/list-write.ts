/** Lines in the layouts of HITRAN, ExoMol and JPL. */
import type { Level } from '../levels/levels.js';
import { hasNegativeK, pickettQuanta, quantaOf } from '../levels/names.js';
import type { Line } from '../lines/line.js';
import type { Model } from '../model/model.js';
import { JPL_PER_HITRAN, MEGAHERTZ } from '../units.js';

/** With fewer decimals where the number would not fit. */
function fixed(value: number, width: number, decimals: number): string {
  const text = (value || 0).toFixed(decimals);
  return text.length > width && decimals > 0 ? fixed(value, width, decimals - 1) : text.padStart(width);
}

const scientific = (value: number, decimals: number): string =>
  (Math.abs(value) >= 1e-99 ? value : 0)
    .toExponential(decimals)
    .toUpperCase()
    .replace(/E([+-])(\d)$/, 'E$10$2')
    .padStart(decimals + 7);
const fitted = (text: string, width: number): string => text.slice(-width).padStart(width);

/** Broadening coefficients and shifts are zero. */
export function hitranRows(lines: readonly Line[]): string[] {
  return lines.map(({ position, hitran, einsteinA, lowerEnergy, gUpper, gLower, name, ends }) => {
    const quanta = ends
      ? [
          ...[ends.upper, ends.lower].map(({ state }) => ends.model.states[state].name),
          ...[ends.upper, ends.lower].map((level) => `${quantaOf(ends.model, level).join(' ')} ${level.symmetry}`),
        ].map((text) => fitted(text.replace(/[^ -~]/g, '?'), 15))
      : [fitted(name, 60)];
    const numbers = `${fixed(position, 12, 6)}${scientific(hitran, 3)}${scientific(einsteinA, 3)}.00000.000${fixed(lowerEnergy, 10, 4)}0.000.000000`;
    return ` 01${numbers}${quanta.join('')}000000 0 0 0 0 0 0 ${fixed(gUpper, 7, 1)}${fixed(gLower, 7, 1)}\n`;
  });
}

export function exomolRows(lines: readonly Line[]): { states: string[]; transitions: string[] } {
  const [indices, states] = [new Map<string, number>(), [] as string[]];
  function indexOf(energy: number, g: number, level?: Level): string {
    const row = `${fixed(energy, 12, 6)} ${fixed(g, 6, 0)} ${fitted(String(level?.f ?? NaN), 7)} ${level?.name.replace(/\s+/g, '_') ?? ''}`;
    if (!indices.has(row)) indices.set(row, states.push(`${fixed(states.length + 1, 12, 0)} ${row.trimEnd()}\n`));
    return fixed(indices.get(row) ?? 0, 12, 0);
  }
  const transitions = lines.map(({ position, einsteinA, lowerEnergy, gUpper, gLower, ends }) => {
    const upper = indexOf(ends?.upper.energy ?? lowerEnergy + position, gUpper, ends?.upper);
    return `${upper} ${indexOf(lowerEnergy, gLower, ends?.lower)} ${scientific(einsteinA, 4)} ${fixed(position, 15, 6)}\n`;
  });
  return { states, transitions };
}

/** 100 is A0 and −10 is a0; in three places 1000 is A00. */
function packed(value: number, width: number): string {
  const text = String(value);
  if (text.length <= width) return text.padStart(width);
  const [place, size] = [10 ** (width - 1), Math.abs(value)];
  const letter = Math.floor(size / place) + (value < 0 ? 96 : 55);
  return letter > (value < 0 ? 122 : 90)
    ? '*'.repeat(width)
    : String.fromCharCode(letter) + String(size).slice(1 - width);
}

function quantaFields(model: Model, level: Level): string[] {
  return pickettQuanta(model, level).map((own, i) => packed(i === 1 && hasNegativeK(model, level) ? -own : own, 2));
}

/** QNFMT: the number of quanta before the spins, which of the last three are half-integers, and the number of all. */
function formatOf(model: Model, level: Level): number {
  const spins = [...(model.states[level.state].spin > 0 ? [level.j] : []), ...level.hyperfine];
  const [count, hasV] = [pickettQuanta(model, level).length, Number(model.states.length > 1)];
  const halves = spins.slice(-3).reduce((bits, own) => 2 * bits + Number(own % 1 !== 0), 0);
  return 100 * (count - spins.length + 10 * hasV) + 10 * halves + (count % 10);
}

/** Positions are in MHz or, if any would not fit, in cm⁻¹. */
export function catalogueRows(lines: readonly Line[]): string[] {
  const isInfrared = lines.some(({ position }) => position / MEGAHERTZ >= 99999999);
  const [scale, decimals] = isInfrared ? [1, 6] : [1 / MEGAHERTZ, 4];
  return lines
    .filter(({ hitran }) => hitran > 1e-110)
    .map(({ position, error, hitran, lowerEnergy, gUpper, ends }) => {
      const halves = ends
        ? [ends.upper, ends.lower].map((level) => quantaFields(ends.model, level).join('').padEnd(12))
        : [' 0'.padEnd(12), ' 0'];
      const numbers = `${fixed(scale * position, 13, decimals)}${fixed(Math.min(scale * error, 999.9999), 8, decimals)}${fixed(Math.log10(hitran * JPL_PER_HITRAN), 8, 4)}`;
      const format = fixed(ends ? formatOf(ends.model, ends.upper) : 101, 4, 0);
      return `${numbers}${ends?.model.type === 'linear' ? ' 2' : ' 3'}${fixed(lowerEnergy, 10, 4)}${packed(gUpper || 0, 3)}    999${format}${halves.join('')}\n`;
    });
}
