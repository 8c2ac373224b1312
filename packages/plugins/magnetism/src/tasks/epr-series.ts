import { defineTask, gridSchema, type Job } from '@spindrift/core';
import { directionsOf, frameAlong, type Direction } from '@spindrift/magnetic-response';
import { gridPoints } from '@spindrift/numerics';
import { z } from 'zod';
import { moleculeSchema, thermalKeys } from '../schema.js';
import { poseMolecule, unit } from '../system/molecule.js';
import { addTo } from '../thermal/request.js';
import { THERMAL } from './outputs.js';

const GHZ = 2e9 * Math.PI;
/** A mosaic powder without a grid is a set of crystals on this one. */
const MOSAIC_GRID = { kind: 'zcw', size: 10 } as const;

/** Crystals of equal weight share a job. */
function asCrystals(directions: readonly Direction[], isParallel: boolean): { weight: number; keys: object }[] {
  const isEven = directions.every(({ weight }) => Math.abs(weight * directions.length - 1) < 1e-12);
  return (isEven ? [directions] : directions.map((one) => [one])).map((group) => ({
    weight: group.reduce((sum, { weight }) => sum + weight, 0),
    keys: {
      sample: 'crystal',
      mode: isParallel ? 'parallel' : 'unpolarized',
      orientations: group.map(({ along }) => `${frameAlong(along).join(' ')} rad`),
    },
  }));
}

function integrated(values: Float64Array, axis: Float64Array): Float64Array {
  let sum = 0;
  return values.map((value, i) => (sum += i === 0 ? 0 : ((value + values[i - 1]) * (axis[i] - axis[i - 1])) / 2));
}

export const eprSeries = defineTask({
  summary:
    "EPR spectra at several frequencies and temperatures, with PHI's line shapes and normalisation, from powder-epr",
  input: (words) =>
    z.strictObject({
      system: moleculeSchema(words),
      experiment: z.strictObject({
        ...thermalKeys(words),
        bands: z
          .array(
            z.strictObject({
              frequency: words.scalar('frequency', 'positive'),
              harmonic: z
                .literal([-1, 0, 1, 2])
                .default(1)
                .describe('0 is the absorption, 1 and 2 its derivatives by the field in mT, and −1 its integral'),
              linewidth: words
                .principalValues('frequency', 'positive')
                .describe('FWHM, with the field along x, y and z'),
              lorentzianShare: z.number().min(0).max(1).default(1),
              mosaic: words.scalar('angle', 'non-negative').prefault('0 deg').describe('FWHM'),
            }),
          )
          .min(1)
          .max(100),
        strains: z
          .array(z.strictObject({ path: z.string(), fwhm: z.union([z.string(), z.number()]) }))
          .max(90)
          .default([])
          .describe('The parameter strains of powder-epr'),
        parallel: z.boolean().default(false).describe('The microwave field lies along the static one'),
        normalize: z
          .boolean()
          .default(true)
          .describe('Divides each frequency by its largest magnitude at the first temperature'),
      }),
      options: z
        .strictObject({
          grid: gridSchema.optional(),
          tolerance: z.number().positive().optional(),
          subspace: z.int().min(2).optional(),
        })
        .prefault({})
        .describe('Those of powder-epr'),
    }),
  outputs: {
    frequency: { dims: ['frequency'], unit: 'GHz', description: 'Of each band' },
    ...THERMAL,
    spectrum: { dims: ['frequency', 'temperature', 'field'], unit: '1', description: 'The spectra' },
  },
  plots: [{ kind: 'lines', x: 'field', y: ['spectrum'], yLabel: 'Spectrum' }],
  example: {
    system: { spins: [{ ion: 'Cu(II)Oh', g: [2.06, 2.06, 2.3] }] },
    experiment: {
      bands: [{ frequency: '35 GHz', linewidth: '0.5 GHz' }],
      temperature: '5 K',
      field: { from: '1 T', to: '1.3 T', points: 101 },
    },
    options: { grid: { kind: 'gauss', size: 80, region: 'meridian' } },
  },

  prepare({ system, experiment, options }) {
    poseMolecule(system);
    const { staticField } = experiment;
    const staticTerms = staticField ? [{ kind: 'static-field', B: `${staticField.join(' ')} T` }] : [];
    return { ...experiment, options, staticTerms };
  },
  estimate: ({ bands, temperature, field, options }) => ({
    bytes: 1e7 + 24 * bands.length * temperature.length * field.length,
    operations: 1e5 * bands.length * temperature.length * (options.grid ? gridPoints(options.grid) : 500),
    advice: 'use fewer fields',
  }),
  async run(
    { bands, temperature: temperatures, field, direction, strains, parallel, normalize, options, staticTerms: added },
    context,
  ) {
    const {
      spins,
      terms = [],
      reduceOnlyZeeman,
    } = context.job.system as { spins: object[]; terms?: object[]; reduceOnlyZeeman?: boolean };
    const axis = Float64Array.from(new Set(field)).sort();
    const places = new Map(Array.from(axis, (value, place) => [value, place]));
    const spectrum = new Float64Array(bands.length * temperatures.length * field.length);
    for (const [b, { frequency, harmonic, linewidth, lorentzianShare, mosaic }] of bands.entries()) {
      const narrowest = Math.min(...linewidth);
      const widths = [
        ...strains.map((strain) => ({ kind: 'parameter', ...strain })),
        ...(linewidth.some((width) => width > narrowest)
          ? [
              {
                kind: 'unresolved',
                fwhm: `${linewidth.map((width) => Math.sqrt(width ** 2 - narrowest ** 2) / GHZ).join(' ')} GHz`,
              },
            ]
          : []),
        ...(mosaic > 0 ? [{ kind: 'mosaic', fwhm: `${mosaic} rad` }] : []),
      ];
      const crystals =
        direction !== 'powder'
          ? [{ along: unit(direction), weight: 1 }]
          : mosaic > 0
            ? directionsOf(options.grid ?? MOSAIC_GRID)
            : undefined;
      const samples = crystals
        ? asCrystals(crystals, parallel)
        : [{ weight: 1, keys: { mode: parallel ? 'parallel' : 'perpendicular' } }];
      let peak = 1;
      for (const [t, temperature] of temperatures.entries()) {
        const sum = new Float64Array(axis.length);
        for (const { weight, keys } of samples) {
          const job: Job = {
            solver: 'powder-epr',
            task: 'cw-spectrum',
            system: {
              spins,
              terms: [...terms, ...added],
              ...(reduceOnlyZeeman && { reduceOnlyZeeman }),
              strains: widths,
            },
            experiment: {
              frequency: `${frequency / GHZ} GHz`,
              temperature: `${temperature} K`,
              field: `${axis.join(' ')} T`,
              harmonic: Math.max(0, harmonic),
              linewidth: { pseudoVoigt: `${narrowest / GHZ} GHz`, lorentzianShare },
              ...keys,
            },
            options: { ...options, ...(crystals && { grid: undefined }) },
          };
          const result = await context.run(job);
          context.keep(job);
          for (const warning of result.warnings) context.warn(warning);
          addTo(sum, result.variables.spectrum.values, weight);
        }
        const values =
          harmonic < 0
            ? integrated(
                sum,
                axis.map((value) => 1000 * value),
              )
            : sum;
        if (t === 0 && normalize) peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
        spectrum.set(
          field.map((value) => values[places.get(value) as number] / peak),
          (b * temperatures.length + t) * field.length,
        );
      }
    }
    return { frequency: bands.map(({ frequency }) => frequency / GHZ), temperature: temperatures, field, spectrum };
  },
});
