/** Poses the experiment of `sequence` and `sequence-2d`. */
import { JobError, type PrepareContext } from '@spindrift/core';
import { greatestCommonDivisor } from '@spindrift/numerics';
import type { Acquisition } from '../propagation/space.js';
import { connectedParts, reducedStatesOf, relaxes, statesOf, type Molecule } from '../system/molecule.js';
import { channelOf, decoupledOf, poseSample, type Channel, type Sample } from '../system/sample.js';
import type { SystemKeys } from '../system/schema.js';
import { poseSteps } from './pose-steps.js';
import type { Dimension } from './processing.js';
import { lengthOf } from './program.js';
import type { Cycle } from './rows.js';
import type { DimensionKeys, ExperimentKeys, IndirectKeys, OptionKeys } from './schema.js';
import { slicingOf, type Slicing } from './slices.js';
import { leavesOf, type Step } from './step.js';

const SEQUENCE = ['experiment', 'sequence'];
const [MOST_SCANS, MOST_STEPS] = [4096, 200_000];
/** Beyond it the estimate refuses the job, so nothing more need be worked out. */
const MOST_STATES = 2 ** 14;

export interface Experiment {
  readonly channels: readonly Channel[];
  /** The connected parts that hold the observed isotope. */
  readonly molecules: readonly Molecule[];
  readonly sequence: readonly Step[];
  readonly cycle: Cycle;
  readonly acquisition: Acquisition;
  readonly direct: Dimension;
  readonly indirect?: Dimension;
  readonly sampleLength: number | null;
  readonly slicing?: Slicing;
  readonly pathways: boolean;
}

/** Groups keep their copies only if they relax. */
export const dimensionOf = (molecule: Molecule): number =>
  relaxes(molecule) ? statesOf(molecule) : reducedStatesOf(molecule.nuclei);

function poseDimension(
  sample: Sample,
  keys: DimensionKeys,
  name: 'acquire' | 'indirect',
  context: PrepareContext,
): Dimension {
  const { points, processing } = keys;
  const isotope = channelOf(sample, keys.channel, ['experiment', name, 'channel']);
  const [width, size] = [keys.width / (2 * Math.PI), processing.size ?? 2 * points];
  if (processing.size === undefined) context.chose(['experiment', name, 'processing', 'size'], size);
  const lineBroadening = processing.lineBroadening / (2 * Math.PI);
  if ((-Math.PI * lineBroadening * points) / width > 200)
    throw new JobError(
      ['experiment', name, 'processing', 'lineBroadening'],
      'is so far below zero that the signal overflows',
    );
  return { ...processing, lineBroadening, size, points, width, isotope, channel: sample.channels[isotope] };
}

/** `splits` says whether a coupling shows in this dimension. */
function warnOfFolding(
  { molecules }: Sample,
  { isotope, width }: Dimension,
  name: string,
  splits: (partner: number) => boolean,
  warn: PrepareContext['warn'],
): void {
  const outside = molecules.flatMap(({ nuclei, couplings }) =>
    nuclei.filter((nucleus, site) => {
      const partners = couplings.flatMap(({ sites, strength }) =>
        sites.includes(site) ? { ...nuclei[sites[0] + sites[1] - site], strength } : [],
      );
      const reach = partners.reduce(
        (sum, partner) =>
          sum + (splits(partner.isotope) ? Math.abs(partner.strength) * partner.spin * partner.count : 0),
        0,
      );
      return nucleus.isotope === isotope && Math.abs(nucleus.offset) + reach > Math.PI * width;
    }),
  );
  const names = [...new Set(outside.map((nucleus) => nucleus.name))];
  if (names.length > 0)
    warn(
      `lines of the spins ${names.slice(0, 10).join(', ')} lie outside the spectral width, experiment.${name}.width, and are folded`,
    );
}

function checkPlane(sequence: readonly Step[], { mode }: IndirectKeys): void {
  const ran = (steps: readonly Step[]): Step[] =>
    steps.flatMap((step) => (step.kind !== 'repeat' ? step : step.count > 0 ? ran(step.steps) : []));
  const steps = ran(sequence);
  if (!steps.some(({ kind }) => kind === 'evolve'))
    throw new JobError(SEQUENCE, 'needs an evolve step, such as {evolve: 1}, in two dimensions');
  const [mark, marked] =
    mode === 'echo-antiecho' ? (['alternate', 'gradient'] as const) : (['quadrature', 'pulse'] as const);
  const isMarked = (step: Step): boolean =>
    mark === 'alternate' ? 'alternate' in step && step.alternate : 'quadrature' in step && step.quadrature;
  if (mode !== 'magnitude' && !steps.some(isMarked))
    throw new JobError(['experiment', 'indirect', 'mode'], `${mode} needs a ${marked} marked ${mark}: true`);
}

function scansOf(sequence: readonly Step[], receiver: readonly number[]): number {
  return leavesOf(sequence).reduce((scans, step) => {
    const length = step.kind === 'pulse' ? step.phases.length : 1;
    const multiple = (scans * length) / greatestCommonDivisor([scans, length]);
    if (multiple > MOST_SCANS)
      throw new JobError(
        SEQUENCE,
        `the phase cycle has more than ${MOST_SCANS} scans; use select in place of some of it`,
      );
    return multiple;
  }, receiver.length);
}

export async function poseExperiment(
  {
    system,
    experiment,
    options,
  }: { system: SystemKeys; experiment: ExperimentKeys & { indirect?: IndirectKeys }; options: OptionKeys },
  context: PrepareContext,
): Promise<Experiment> {
  const sample = await poseSample(system, experiment, context);
  const plane = experiment.indirect;
  const sequence = await poseSteps(experiment.sequence, {
    path: SEQUENCE,
    sample,
    context,
    isPlane: plane !== undefined,
    decoupled: [],
  });
  const direct = poseDimension(sample, experiment.acquire, 'acquire', context);
  const indirect = plane && poseDimension(sample, plane, 'indirect', context);
  const [channel, decoupled] = [
    direct.isotope,
    decoupledOf(sample, experiment.acquire.decouple, ['experiment', 'acquire', 'decouple']),
  ];
  if (plane) checkPlane(sequence, plane);
  warnOfFolding(
    sample,
    direct,
    'acquire',
    (partner) => decoupled.includes(partner) === decoupled.includes(channel),
    context.warn,
  );
  if (indirect) warnOfFolding(sample, indirect, 'indirect', (partner) => partner === indirect.isotope, context.warn);

  const molecules = sample.molecules
    .flatMap(connectedParts)
    .filter(({ nuclei, weight }) => weight > 0 && nuclei.some(({ isotope }) => isotope === channel));
  if (molecules.some((molecule) => lengthOf(sequence, molecule) > MOST_STEPS))
    throw new JobError(SEQUENCE, `has more than ${MOST_STEPS} steps that must run one by one; lower repeat`);
  const [receiver, mode] = [[experiment.acquire.phase ?? 0].flat(), plane?.mode ?? 'magnitude'];
  const sampleLength = experiment.sampleLength === 'infinite' ? null : experiment.sampleLength;
  const fits = molecules.every((molecule) => dimensionOf(molecule) <= MOST_STATES);
  return {
    channels: sample.channels,
    molecules,
    sequence,
    cycle: {
      mode,
      receiver,
      scans: scansOf(sequence, receiver),
      increment: indirect ? 1 / ((mode === 'tppi' ? 2 : 1) * indirect.width) : 0,
    },
    acquisition: { channel, decoupled, points: direct.points, dwell: 1 / direct.width },
    direct,
    indirect,
    sampleLength,
    slicing: fits ? slicingOf({ molecules, sequence, channel, sampleLength }, options, context) : undefined,
    pathways: options.pathways,
  };
}
