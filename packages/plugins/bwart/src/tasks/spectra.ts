/** What the two sweeps share. */
import { componentsOf, componentsSchema, isotropicPart, JobError } from '@spindrift/core';
import type { Estimate, PrepareContext, TaskContext, Vocabulary } from '@spindrift/core';
import { linewidthSchema, spectralExtent, type Extent, type SweptKind } from '@spindrift/epr';
import { z } from 'zod';
import { estimatePaths, estimateRedfield } from '../estimate.js';
import { fadingTime, fieldsOf, type Curve, type Line } from '../line.js';
import { observedSites, poseMolecule, type Molecule } from '../molecule.js';
import { operatorsOf } from '../operators.js';
import { redfieldSpectrum, type FrozenRedfield } from '../redfield/spectrum.js';
import { moleculeKeys, type Options } from '../schema.js';
import { checkGivenStep, frequenciesOf, longestStep } from '../trajectory/clock.js';
import { MOST_POINTS, trajectorySpectrum, type FrozenPaths } from '../trajectory/spectrum.js';
import { percent } from '../words.js';

export function mixtureSchema(words: Vocabulary, kind: SweptKind) {
  const keys = moleculeKeys(words);
  return z.strictObject({
    ...keys,
    components: componentsSchema({ ...keys, linewidth: linewidthSchema(words, kind) }),
  });
}

export function spectrumOutputs<Axis extends string>(axis: Axis) {
  return {
    spectrum: { dims: [axis], unit: '1', description: 'The absorption, of unit area, or its derivative' },
    componentSpectrum: {
      dims: ['component', axis],
      unit: '1',
      description: 'Each component, with its weight',
      optional: true,
    },
  } as const;
}

type Part = Omit<Line, 'sweep'> & { readonly extent: Extent; readonly gaussian: number; readonly lorentzian: number };

interface Observation {
  readonly director: Molecule['director'];
  readonly observe?: string | number;
  readonly linewidth?: { gaussian?: number; lorentzian?: number };
}

export function poseParts(
  system: z.output<ReturnType<typeof mixtureSchema>>,
  experiment: Observation,
  options: Options,
  hint: string,
  context: PrepareContext,
): Part[] {
  return componentsOf(system).map((component, index) => {
    const molecule = poseMolecule(component, experiment.director, options, 'curve', context);
    const { sites } = molecule.system;
    const electrons = sites.flatMap(({ type, spin }, site) => (type === 'electron' && spin > 0 ? [site] : []));
    const observed = experiment.observe === undefined ? electrons : observedSites(molecule, experiment.observe);
    if (observed.length === 0) throw new JobError(component.pathOf('spins'), `there is no electron; ${hint}`);
    const extent = spectralExtent(molecule.system, observed, [0, 0, 0]);
    if (!(extent.gamma > 0))
      throw new JobError(component.pathOf('spins'), 'the observed spin needs a g or γ whose mean is not zero');
    const { gaussian = 0, lorentzian = 0 } = component.keys.linewidth ?? experiment.linewidth ?? {};
    const isStill = molecule.isOrdered && molecule.motion.model === 'jump' && molecule.motion.sites.length === 1;
    if (gaussian + lorentzian === 0 && (isStill || extent.zeeman.anisotropy + extent.couplings.anisotropy === 0))
      throw new JobError(
        ['experiment', 'linewidth'],
        'is needed: a system that is isotropic or at rest has lines of no width; give gaussian or lorentzian',
      );
    const order = Math.sign(isotropicPart(sites[observed[0]].zeeman));
    return { molecule, observed, order, weight: component.weight, index, extent, gaussian, lorentzian };
  });
}

export interface Spectra {
  readonly lines: readonly Line[];
  readonly estimates: readonly Estimate[];
  readonly isMixture: boolean;
  /** The x that the sample sees, the axis as it is returned, and the thermal factor at each point. */
  readonly axis: Float64Array;
  readonly coordinate: Float64Array;
  readonly polarisation: Float64Array;
}

/** Checks a given step on the way. Without a width, a signal is taken to last for a hundred turns of the anisotropy. */
export function estimateLine({ molecule, sweep }: Line, context: PrepareContext): Estimate {
  const fields = fieldsOf(sweep, 5);
  if (molecule.options.method === 'redfield') return estimateRedfield(molecule, 20 * fields.length);
  const frequencies = frequenciesOf(operatorsOf(molecule.system.hamiltonian), fields);
  checkGivenStep(molecule, frequencies, context);
  const duration = Math.min(fadingTime(sweep), (200 * Math.PI) / frequencies.anisotropic, 1e3);
  const { slope, from, to } = sweep.detection;
  const points = Math.min(MOST_POINTS / fields.length, duration * Math.abs(slope) * (to - from));
  return estimatePaths(
    molecule,
    duration / (molecule.options.timeStep ?? longestStep(molecule, frequencies)),
    fields.length,
    points,
  );
}

export function estimateSpectra({ estimates, axis }: Spectra): Estimate {
  const largest = estimates.reduce((most, each) => (each.bytes > most.bytes ? each : most));
  const operations = estimates.reduce((sum, each) => sum + each.operations, 0);
  return { ...largest, bytes: largest.bytes + 8 * axis.length * (8 + 4 * estimates.length), operations };
}

type Context = PrepareContext & Pick<TaskContext, 'reduce' | 'freeze' | 'frozen' | 'progress'>;

export async function spectraOf(
  { lines, isMixture, axis, polarisation }: Spectra,
  context: Context,
  onPartial: (spectrum: Curve) => void,
): Promise<{ spectrum: Curve; componentSpectrum?: Curve }> {
  const scaled = (values: Float64Array, k: number): Float64Array =>
    values.map((value, i) => value * lines[k].weight * polarisation[i]);
  const joined = (curves: readonly Curve[], values: (rows: Float64Array[]) => Float64Array, errors = values): Curve => {
    const rows = curves.flatMap(({ error }, k) => (error ? [scaled(error, k)] : []));
    return {
      values: values(curves.map((curve, k) => scaled(curve.values, k))),
      ...(rows.length > 0 && { error: errors(rows) }),
    };
  };
  const total = (curves: readonly Curve[]): Curve =>
    joined(
      curves,
      (rows) => axis.map((_, i) => rows.reduce((sum, row) => sum + row[i], 0)),
      (rows) => axis.map((_, i) => Math.hypot(...rows.map((row) => row[i]))),
    );

  const done: { curve: Curve; area: number; frozen: unknown }[] = [];
  for (const line of lines) {
    const frozen = (context.frozen as unknown[] | undefined)?.[line.index];
    const show = (curve: Curve, fraction: number): void => {
      context.progress((line.index + fraction) / lines.length);
      onPartial(total([...done.map((part) => part.curve), curve]));
    };
    done.push(
      line.molecule.options.method === 'redfield'
        ? await redfieldSpectrum(line, axis, frozen as FrozenRedfield | undefined, context)
        : await trajectorySpectrum(line, axis, frozen as FrozenPaths | undefined, context, show),
    );
  }
  context.freeze(done.map(({ frozen }) => frozen));
  const held =
    done.reduce((sum, { area }, k) => sum + lines[k].weight * area, 0) /
    lines.reduce((sum, { weight }) => sum + weight, 0);
  if (held < 0.5) context.warn(`the axis misses most of the intensity: it holds ${percent(Math.max(0, held))}`);
  const curves = done.map(({ curve }) => curve);
  return {
    spectrum: total(curves),
    ...(isMixture && {
      componentSpectrum: joined(curves, (rows) => Float64Array.from(rows.flatMap((row) => [...row]))),
    }),
  };
}
