import {
  defineTask,
  isotropicPart,
  JobError,
  spinReference,
  type PrepareContext,
  type Vocabulary,
} from '@spindrift/core';
import { axisRange } from '@spindrift/epr';
import { overlap } from '@spindrift/redfield';
import { z } from 'zod';
import { estimatePaths, estimateRedfield } from '../estimate.js';
import type { Curve } from '../line.js';
import { peakOf } from '../matrices.js';
import { directorRotation, observedSites, poseMolecule, runsOf, warnIfCold } from '../molecule.js';
import { meanSignals, statisticsOf } from '../motion/statistics.js';
import { hamiltonianOf, operatorsOf, spinVector } from '../operators.js';
import type { Pulse } from '../pulse.js';
import { curvesOf, fitsOf, type Estimator, type Recovery } from '../recovery-curve.js';
import {
  changeOf,
  domainsOf,
  FIRST_TILTS,
  overDomains,
  overPowder,
  warnIfSlow,
  type Context,
  type Sample,
} from '../redfield/domains.js';
import { averageRates } from '../redfield/rates.js';
import { redfieldRecovery } from '../redfield/recovery.js';
import { fixedFieldKeys, moleculeKeys, optionsSchema } from '../schema.js';
import { turnSignals } from '../tensors.js';
import { affordableSamples, checkGivenStep, longestStep } from '../trajectory/clock.js';
import { durationOf, recoveryFrequencies, trajectoryRecovery, type FrozenRecovery } from '../trajectory/recovery.js';
import { rounded } from '../words.js';
import { NITROXIDE } from './examples.js';

const DEFAULT_POINTS = 101;
/** What a path of unknown length is taken to cost. */
const USUAL_STEPS = 5000;

interface Frozen {
  readonly axis: number[];
  readonly terms: number;
  readonly extent?: number;
  readonly tilts?: number;
  readonly paths?: FrozenRecovery;
}

function pulseSchema(words: Vocabulary) {
  return z.strictObject({
    angle: words.scalar('angle').optional().describe('Of an instant rotation about x'),
    amplitude: words.scalar('field', 'positive').optional().describe('B₁ of a rotating field, on resonance'),
    duration: words.scalar('time', 'positive').optional().describe('Of that field'),
  });
}

function pulseOf(
  { angle, amplitude, duration }: z.output<ReturnType<typeof pulseSchema>>,
  gamma: number,
  field: number,
): Pulse {
  if (angle !== undefined && amplitude === undefined && duration === undefined) return { angle };
  if (angle === undefined && amplitude !== undefined && duration !== undefined)
    return { nutation: gamma * amplitude, carrier: gamma * field, duration };
  throw new JobError(
    ['experiment', 'pulse'],
    `give either angle, or amplitude and duration${angle === undefined ? '' : ', not both'}`,
  );
}

/** Up to five times 1/r1. */
async function defaultTimes(
  sample: Sample,
  { field, spin }: Omit<Recovery, 'times'>,
  context: Context & PrepareContext,
): Promise<number[]> {
  const [, r1] = (await averageRates(sample, field, [spin], FIRST_TILTS, context)).value;
  if (!(r1 > 1e-12))
    throw new JobError(['experiment', 'time'], 'is needed, since this motion does not relax the observed spin');
  const end = rounded(5e9 / r1, 3);
  context.chose(['experiment', 'time'], { from: '0 ns', to: `${end} ns`, points: DEFAULT_POINTS });
  return Array.from({ length: DEFAULT_POINTS }, (_, i) => (1e-9 * end * i) / (DEFAULT_POINTS - 1));
}

/** tr(S_z·ρ_eq) for ρ_eq = −H̄. Over a powder the anisotropic part averages to nothing. */
function polarisationOf(
  { molecule: { director }, operators, field, spin }: Recovery,
  mean?: readonly number[],
): number {
  const signals =
    mean && director !== 'powder' ? turnSignals(operators.channels, directorRotation(director), mean) : [];
  return -overlap(spin[2], hamiltonianOf(operators, field, signals));
}

export const recovery = defineTask({
  summary: 'The return of the magnetisation after a pulse, and its rates',
  input: (words) =>
    z.strictObject({
      system: z.strictObject(moleculeKeys(words)),
      experiment: z.strictObject({
        ...fixedFieldKeys(words),
        observe: spinReference.default(0).describe('The spin that is pulsed and detected'),
        pulse: pulseSchema(words).prefault({ angle: '90 deg' }),
        time: words.axis('time').optional().describe('From the end of the pulse; if left out, up to five times 1/r1'),
      }),
      options: optionsSchema(words).prefault({}),
    }),
  outputs: {
    time: { dims: ['time'], unit: 'ns', description: 'From the end of the pulse' },
    longitudinal: { dims: ['time'], unit: '1', description: '⟨S_z⟩ over its value at equilibrium' },
    transverse: { dims: ['time'], unit: '1', description: '|⟨S₊⟩| over the same' },
    rate: { dims: [], unit: '1/s', description: 'Of one exponential, fitted to 1 − longitudinal', optional: true },
    twoRates: {
      dims: ['term'],
      unit: '1/s',
      description: 'Of two exponentials, where one does not fit',
      optional: true,
    },
    twoAmplitudes: { dims: ['term'], unit: '1', description: 'Their amplitudes', optional: true },
  },
  plots: [{ kind: 'lines', x: 'time', y: ['longitudinal', 'transverse'], yLabel: 'Magnetisation' }],
  example: { system: NITROXIDE, experiment: { field: '8.92 mT', observe: 'e' }, options: { samples: 256 } },

  prepare({ system, experiment, options }, context) {
    const { field, director, temperature, observe, time } = experiment;
    const molecule = poseMolecule(
      { keys: system, pathOf: (key) => ['system', key] },
      director,
      options,
      'curve',
      context,
    );
    if (field === 0)
      throw new JobError(['experiment', 'field'], 'must be above 0, or there is no magnetisation to recover');
    if (time && axisRange(time)[0] < 0)
      throw new JobError(['experiment', 'time'], 'counts from the end of the pulse, and cannot be negative');
    warnIfCold(molecule, field, temperature, context);
    const { hamiltonian, sites } = molecule.system;
    const observed = observedSites(molecule, observe);
    const pulse = pulseOf(experiment.pulse, isotropicPart(sites[observed[0]].zeeman), field);
    const setting = {
      molecule,
      operators: operatorsOf(hamiltonian),
      field,
      spin: spinVector(hamiltonian.spins, observed),
      pulse,
    };
    if (options.method === 'redfield') return { setting, time, steps: 0 };
    const frequencies = recoveryFrequencies(setting);
    checkGivenStep(molecule, frequencies, context);
    const steps = time
      ? (axisRange(time)[1] + durationOf(pulse)) / (options.timeStep ?? longestStep(molecule, frequencies))
      : USUAL_STEPS;
    affordableSamples(molecule, steps, 1, context);
    return { setting, time, steps };
  },

  estimate: ({ setting: { molecule, pulse }, time, steps }) =>
    molecule.options.method === 'redfield'
      ? estimateRedfield(molecule, 'angle' in pulse ? 20 : 600)
      : estimatePaths(molecule, steps, 1, 2 * (time?.length ?? DEFAULT_POINTS)),

  async run({ setting, time }, context) {
    const { molecule, operators, field, spin, pulse } = setting;
    const frozen = context.frozen as Frozen | undefined;
    const runs = await runsOf(molecule, context);
    let known: Sample | undefined;
    const sampleOf = (): Sample =>
      (known ??= {
        molecule,
        operators,
        statistics: statisticsOf(molecule, operators.channels, runs, frozen?.extent, context),
      });
    const axis = time ? [...time] : (frozen?.axis ?? (await defaultTimes(sampleOf(), setting, context)));
    const order = axis.map((_, i) => i).sort((a, b) => axis[a] - axis[b]);
    const problem = { ...setting, times: Float64Array.from(order, (i) => axis[i]) };
    const unsorted = (values: Float64Array): Float64Array => {
      const result = new Float64Array(values.length);
      order.forEach((to, i) => (result[to] = values[i]));
      return result;
    };
    const shown = ({ values, error }: Curve): Curve => ({
      values: unsorted(values),
      ...(error && { error: unsorted(error) }),
    });
    const curves = (estimate: Estimator) => {
      const { longitudinal, transverse } = curvesOf(estimate);
      return {
        time: axis.map((value) => 1e9 * value),
        longitudinal: shown(longitudinal),
        transverse: shown(transverse),
      };
    };
    const finished = (estimate: Estimator, rest: Partial<Frozen>) => {
      const fits = fitsOf(problem.times, estimate, frozen?.terms, context.warn);
      context.freeze({ ...rest, axis: time ? [] : axis, terms: fits.twoRates ? 2 : 1 });
      return { ...curves(estimate), ...fits };
    };

    if (molecule.options.method === 'trajectory') {
      const mean = molecule.isOrdered
        ? (known?.statistics.inner.mean ?? meanSignals(molecule, operators.channels, runs, context))
        : undefined;
      const show = (estimate: Estimator, fraction: number): void => {
        context.progress(fraction);
        context.partial(curves(estimate));
      };
      const sampled = await trajectoryRecovery(
        problem,
        { runs, mean, polarisation: polarisationOf(problem, mean) },
        frozen?.paths,
        context,
        show,
      );
      return finished(sampled.estimate, { paths: sampled.frozen });
    }
    const sample = sampleOf();
    warnIfSlow(sample, field, context);
    const rolls = 2 * peakOf(spin[2]) + 2;
    const compute = (tilts: number) =>
      overDomains(
        redfieldRecovery,
        domainsOf(sample, tilts, rolls),
        { field, spin, pulse, times: problem.times },
        context,
      );
    const { value, tilts } = await overPowder(
      sample,
      frozen?.tilts,
      compute,
      { change: changeOf, tolerance: 1e-3 },
      context,
    );
    const polarisation = polarisationOf(problem, molecule.isOrdered ? sample.statistics.inner.mean : undefined);
    const signals = value.map((signal) => signal / polarisation);
    return finished((statistic) => ({ values: Float64Array.from(statistic(signals)) }), {
      extent: sample.statistics.extent,
      tilts,
    });
  },
});
