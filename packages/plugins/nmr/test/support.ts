import nmr from '@spindrift/nmr';
import { createEngine } from '@spindrift/scheduler';

export const engine = createEngine({ plugins: [nmr], backend: 'inline' });
export const run = (task, system, experiment, options = {}, more = {}) =>
  engine.run({ solver: 'nmr', task, system, experiment: { spectrometer: '400 MHz', ...experiment }, options, ...more });

export const peakOf = (values) => Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const apart = (a, b) => (a.length === b.length ? peakOf(Array.from(a, (value, i) => value - b[i])) : Infinity);
export const fidOf = ({ variables }) => [...variables.fidReal.values, ...variables.fidImag.values];

export const pulse = (flip, more = {}) => ({ pulse: '1H', flip: `${flip} deg`, ...more });
export const proton = (offset, more = {}) => ({ type: '1H', offset: `${offset} Hz`, ...more });
export const scalar = (a, b, J) => ({ kind: 'scalar', between: [a, b], J: `${J} Hz` });

/** Strongly coupled protons, each to the next two. */
export const chain = (count, spacing = 23) => ({
  spins: Array.from({ length: count }, (_, i) => proton(spacing * (((7 * i) % count) - count / 2) + i)),
  terms: Array.from({ length: count }, (_, i) =>
    [1, 2].flatMap((step) => (i + step < count ? scalar(i, i + step, 11 / step - i / 3) : [])),
  ).flat(),
});
