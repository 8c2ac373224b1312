/** Numbers with units, as jobs write them. */
import { below, JobError, quoted, splitQuantity, unitRatio, unitScale, type JobPath } from '@spindrift/core';

export interface Amount {
  readonly value: number;
  /** Empty for a bare number. */
  readonly unit: string;
}

export type Written = string | number;

export function write({ value, unit }: Amount): Written {
  return unit === '' || unit === '1' ? value : `${value} ${unit}`;
}

/** The numbers of a number, of a string or of a list of those. */
export function amountsOf(written: Written | readonly Written[], path: JobPath): Amount[] {
  if (typeof written === 'number') return [{ value: written, unit: '' }];
  if (typeof written !== 'string') return written.flatMap((entry, i) => amountsOf(entry, [...path, i]));
  const { numbers, unit } = below(path, () => splitQuantity(written));
  if (numbers.length === 0 || !numbers.every(Number.isFinite))
    throw new JobError(path, `expected a number or a quantity, but got ${quoted(written)}`);
  return numbers.map((value) => ({ value, unit }));
}

export function amountOf(written: Written, path: JobPath): Amount {
  const amounts = amountsOf(written, path);
  if (amounts.length > 1) throw new JobError(path, `expected one value, but ${quoted(written)} has ${amounts.length}`);
  return amounts[0];
}

/**
 * How many of `to` make one `from`, with energies in all their guises and H as B; nothing if there is no such number.
 * With `couplings`, a field counts as an energy too, which holds for hyperfine couplings only.
 */
export function conversion(from: string, to: string, couplings = false): number | undefined {
  const ratio = unitRatio(from || '1', to || '1');
  if (ratio !== undefined) return ratio;
  for (const kind of [couplings ? 'hyperfine' : 'energy', 'field'] as const) {
    try {
      return unitScale(from, kind) / unitScale(to, kind);
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
    }
  }
  return undefined;
}

/** The value in another unit. Zero needs no unit. */
export function valueIn({ value, unit: own }: Amount, unit: string, path: JobPath, couplings = false): number {
  if (own === '' && value === 0) return 0;
  const ratio = own === '' && unit !== '' && unit !== '1' ? undefined : conversion(own, unit, couplings);
  if (ratio !== undefined) return value * ratio;
  const wanted = unit === '' || unit === '1' ? 'a plain number' : `a value in ${unit} or a like unit`;
  throw new JobError(path, `${quoted(write({ value, unit: own }))} has the wrong unit; give ${wanted}`);
}
