import { defineTask, JobError } from '@spindrift/core';
import type { Widths } from '@spindrift/numerics';
import { z } from 'zod';
import { merged, type Line } from '../lines/line.js';
import { Nodes, spectrumOf, stepOf, Sticks } from '../lines/sticks.js';
import { linewidthSchema, optionsSchema, rangeSchema } from '../model/schema.js';
import { ENERGY } from '../units.js';
import { harmonicSpectrum } from '../vibrational/correlation.js';
import { excitedIn, type Quanta } from '../vibrational/overlaps.js';
import { positionOf, vibrationalSchema, vibrationsOf, type Vibrations } from '../vibrational/system.js';
import { LEAST_COMPLETENESS, totalOf, vibronicLines } from '../vibrational/walk.js';
import { warnOfGrid } from './spectrum.js';

const NO_LEVELS = { strength: 0, einsteinA: 0, hitran: 0, lowerEnergy: 0, gUpper: 1, gLower: 1, error: 0 };

function countsOf({ frequencies }: Vibrations, quanta: Quanta): Uint16Array {
  const counts = new Uint16Array(frequencies.length);
  for (let at = 0; at < quanta.length; at++) counts[quanta.charCodeAt(at)]++;
  return counts;
}

/** `0^2 3^1 - 1^1`: the modes with their quanta, in the upper state and the lower. */
function nameOf(quanta: Quanta, d: number): string {
  const excited = excitedIn(quanta);
  const half = (isUpper: boolean): string =>
    excited.flatMap(({ mode, count }) => (mode >= d === isUpper ? [`${mode % d}^${count}`] : [])).join(' ') || '0';
  return `${half(true)} - ${half(false)}`;
}

function fromLines(lines: readonly Line[], axis: Float64Array, widths: Widths): Float64Array {
  const sticks = new Sticks(new Nodes(axis, widths, stepOf(widths)));
  for (const { position, intensity } of lines) sticks.add(position, intensity);
  return spectrumOf(sticks.nodes, sticks.sums());
}

export const franckCondon = defineTask({
  summary: 'The vibrational structure of an electronic band',
  input: (words) =>
    z.strictObject({
      system: vibrationalSchema(words),
      experiment: z
        .strictObject({
          temperature: words.scalar('temperature', 'non-negative').prefault('300 K'),
          vibrationalTemperature: words.scalar('temperature', 'non-negative').optional(),
          range: rangeSchema(words),
          wavenumber: words.axis(ENERGY).optional().describe('The axis of a spectrum'),
          linewidth: linewidthSchema(words),
        })
        .prefault({}),
      options: optionsSchema(words),
    }),
  outputs: {
    wavenumber: { dims: ['wavenumber'], unit: 'cm-1', description: 'The axis', optional: true },
    spectrum: { dims: ['wavenumber'], unit: 'cm', description: 'Σ intensity × line of unit area', optional: true },
    line: { dims: ['line'], unit: '1', description: 'Labelled with mode^quanta, upper and then lower' },
    position: { dims: ['line'], unit: 'cm-1', description: 'Rising' },
    intensity: {
      dims: ['line'],
      unit: '1',
      description: "|overlap|² times the lower level's fraction; in debye2 with a dipole",
    },
    mode: { dims: ['mode'], unit: '1', description: 'From geometries, by rising frequency' },
    lowerFrequency: { dims: ['mode'], unit: 'cm-1', description: 'Of the lower state' },
    upperFrequency: { dims: ['mode'], unit: 'cm-1', description: 'Of the upper state' },
    upperQuanta: { dims: ['line', 'mode'], unit: '1', description: 'v′' },
    lowerQuanta: { dims: ['line', 'mode'], unit: '1', description: 'v″' },
    lineCount: { dims: [], unit: '1', description: 'Of those listed' },
    completeness: {
      dims: [],
      unit: '1',
      description: 'The share of the sum rule in the lines that were found, listed or not',
    },
  },
  plots: [
    { kind: 'sticks', x: 'position', y: ['intensity'] },
    { kind: 'lines', x: 'wavenumber', y: ['spectrum'] },
  ],
  example: {
    system: {
      lower: { frequencies: ['1152 cm-1', '518 cm-1'] },
      upper: { frequencies: ['963 cm-1', '377 cm-1'], origin: '30000 cm-1' },
      displacement: '0.31 -0.42 u0.5 angstrom',
    },
    options: { minIntensity: 1e-4 },
  },

  prepare({ system, experiment, options }, context) {
    const { wavenumber: axis, linewidth, range = [-Infinity, Infinity] } = experiment;
    if (options.jMax !== undefined) throw new JobError(['options', 'jMax'], 'does not apply to type: vibrational');
    const band = vibrationsOf(system, experiment.vibrationalTemperature ?? experiment.temperature);
    if (band.recursion.logFirst < -300)
      throw new JobError(['system', 'displacement'], 'is too large: the overlap of the lowest levels is below 1e-130');
    const widths = { gaussian: linewidth?.gaussian ?? 0, lorentzian: linewidth?.lorentzian ?? 0 };
    if (axis) warnOfGrid(axis, [widths], context.warn);
    return { band, axis, widths, range, ...options };
  },

  estimate({
    band: {
      frequencies: { length },
    },
    axis,
  }) {
    const lines = Math.min(5e4, 5 ** length);
    return {
      bytes: lines * (400 + 20 * length) + 400 * (axis?.length ?? 0),
      operations: 1e4 * lines + (axis ? 3e3 * length ** 3 : 0),
      advice: 'take fewer modes or points',
    };
  },

  async run({ band, axis, widths, range, merge, minIntensity }, context) {
    const d = band.factors.length;
    const isHarmonic = band.anharmonicities.every((x) => !x) && !band.moment?.slopes.flat().some((own) => own !== 0);
    const whole =
      axis && isHarmonic
        ? await harmonicSpectrum(
            band,
            axis.map((x) => x - band.origin),
            widths,
            context,
          )
        : undefined;
    // Weak lines count in a merged one, and in a spectrum.
    const threshold =
      (context.frozen as number | undefined) ?? (merge > 0 || (axis && !whole) ? minIntensity / 100 : minIntensity);
    const [found] = await context.map(vibronicLines, [{ ...band, threshold }]);
    context.freeze(found.threshold);
    if (found.isCutShort)
      context.warn('there are too many lines above options.minIntensity, and some are missing; raise it');
    if (found.completeness < LEAST_COMPLETENESS)
      context.warn(
        `the completeness of the lines is only ${found.completeness.toFixed(3)}${whole ? ', though the spectrum has all of them' : ''}; lower options.minIntensity`,
      );
    const all = found.quanta.map((name, i): Line => ({
      name,
      position: positionOf(band, countsOf(band, name)),
      intensity: found.intensities[i],
      ...NO_LEVELS,
    }));
    const inRange = all
      .filter(({ position }) => position >= range[0] && position <= range[1])
      .sort((a, b) => a.position - b.position);
    const lines = merged(inRange, merge).filter(({ intensity }) => intensity >= minIntensity);
    const [lowerQuanta, upperQuanta] = [0, d].map((start) => {
      const values = new Float64Array(lines.length * d);
      lines.forEach(({ name }, i) => values.set(countsOf(band, name).subarray(start, start + d), i * d));
      return values;
    });
    const unit = band.moment ? 'debye2' : '1';
    return {
      ...(axis && {
        wavenumber: axis,
        spectrum: {
          values: whole?.map((own) => own * totalOf(band)) ?? fromLines(all, axis, widths),
          unit: band.moment ? 'debye2 cm' : 'cm',
        },
      }),
      line: { values: [...lines.keys()], labels: lines.map(({ name }) => nameOf(name, d)) },
      position: lines.map(({ position }) => position),
      intensity: { values: lines.map(({ intensity }) => intensity), unit },
      mode: [...band.factors.keys()],
      lowerFrequency: band.frequencies.subarray(0, d),
      upperFrequency: band.frequencies.subarray(d),
      ...{ upperQuanta, lowerQuanta, lineCount: lines.length, completeness: found.completeness },
    };
  },
});
