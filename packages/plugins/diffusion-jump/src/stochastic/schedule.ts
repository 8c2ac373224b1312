/** The steps of an ensemble. */
import { llgStep } from '@spindrift/macrospin';
import { fftLength } from '@spindrift/numerics';
import { counting } from '../arrays.js';
import { fieldAt, highestMultiple, intervalsOf, peakField, periodOf } from '../drive.js';
import type { Drive, Interval, PeriodicDrive } from '../drive.js';
import { isMobile, memoryOf, particleOf, type Species } from '../particle.js';

/** After so many of its longest times, e^(−7) of a transient is left. */
const SETTLING = 7;
const MOST_SETTLING_INTERVALS = 2 ** 20;

/** The particle so many standard deviations from the middle of the volume distribution. */
const typical = (species: Species, z: number) => particleOf(species, 3 * species.core.sigma + z, z);

/** A step that serves all but the rarest sizes. */
export function defaultStep(species: Species, drive: Drive): number {
  const field = peakField(drive);
  const steps = [-2, 0, 2].map((z) => {
    const { brownTime, fieldScale, barrier, damping, diffusionTime } = typical(species, z);
    if (isMobile(species)) return brownTime / Math.max(1000, 20 * fieldScale * field);
    const diffusion = 1 / (2 * diffusionTime);
    return llgStep((diffusion * (fieldScale * field + 2 * barrier)) / damping, { damping, diffusion });
  });
  return Math.min(...steps, drive.kind === 'periodic' ? periodOf(drive) / (500 * highestMultiple(drive)) : Infinity);
}

/** How many intervals a period has, how many go before the one that is recorded, and whether those are enough. */
export function settlingOf(
  species: Species,
  drive: PeriodicDrive,
): { count: number; before: number; isEnough: boolean } {
  const count = fftLength(Math.max(256 * highestMultiple(drive), 2 * drive.harmonics + 2));
  const needed = Math.ceil((SETTLING * memoryOf(typical(species, 2)) * count) / periodOf(drive)) + 1;
  return { count, before: Math.min(needed, MOST_SETTLING_INTERVALS), isEnough: needed <= MOST_SETTLING_INTERVALS };
}

/** Each interval of the run through `convert`. Those that repeat are converted once. */
export function scheduleOf<T>(species: Species, drive: Drive, convert: (interval: Interval) => T): T[] {
  if (drive.kind === 'transient') return intervalsOf(drive).map(convert);
  const { count, before } = settlingOf(species, drive);
  const duration = periodOf(drive) / count;
  const cycle = counting(count).map((k) => ({
    duration,
    from: fieldAt(drive, k * duration),
    to: fieldAt(drive, (k + 1) * duration),
  }));
  const unrecorded = cycle.map(convert);
  return [
    ...counting(before).map((k) => unrecorded[count - 1 - ((before - 1 - k) % count)]),
    ...cycle.map((interval, k) => convert({ ...interval, record: (k + 1) % count })),
  ];
}

export function stepCount(species: Species, drive: Drive, step: number): number {
  if (drive.kind === 'transient')
    return intervalsOf(drive).reduce((sum, { duration }) => sum + Math.ceil(duration / step), 0);
  const { count, before } = settlingOf(species, drive);
  return (count + before) * Math.ceil(periodOf(drive) / count / step);
}
