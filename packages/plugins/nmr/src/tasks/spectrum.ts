import { componentsOf, componentsSchema, defineTask, JobError, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';
import { spectrumFile } from '../jcamp.js';
import { sizeOf } from '../spectrum/clusters.js';
import {
  CLUSTER_TOLERANCE,
  componentSpectrum,
  expansionsAt,
  FIRST_SIZE,
  networksOf,
  type Choices,
  type Component,
} from '../spectrum/component.js';
import { lineList } from '../spectrum/line-list.js';
import { joined, type Lines } from '../spectrum/lines.js';
import { channelOf, decoupledOf, poseSample, type Channel } from '../system/sample.js';
import { isotopeList, moleculeKeys, spectrometerKeys } from '../system/schema.js';

export interface Problem {
  readonly components: readonly Component[];
  readonly channel: Channel;
  /** In ppm. */
  readonly shift: Float64Array;
  readonly lineThreshold: number;
  readonly maxCluster: number;
}

function linewidthSchema(words: Vocabulary) {
  const width = words.scalar('frequency', 'non-negative').prefault('0 Hz').describe('Full width at half height');
  return z.strictObject({ gaussian: width, lorentzian: width }).describe('A Voigt line if both are given');
}

function warnOfRange({ frequency, intensity }: Lines, axis: Float64Array, warn: (message: string) => void): void {
  const [low, high] = [axis.reduce((a, b) => Math.min(a, b)), axis.reduce((a, b) => Math.max(a, b))];
  let [outside, all] = [0, 0];
  for (let line = 0; line < frequency.length; line++) {
    all += intensity[line];
    if (frequency[line] < low || frequency[line] > high) outside += intensity[line];
  }
  if (outside > 1e-3 * all)
    warn(
      `lines with ${Number(((100 * outside) / all).toPrecision(2))} % of the intensity lie outside experiment.shift`,
    );
}

function warnOfClusters(all: readonly Choices[], warn: (message: string) => void): void {
  const clusters = all.flatMap(({ expansions }) => expansions.flat()).flatMap(({ core, wider }) => [core, ...wider]);
  if (clusters.length === 0) return;
  const error = Math.max(...all.map((choices) => choices.error));
  const largest = clusters.reduce((most, { exact }) => Math.max(most, exact.length), 0);
  const advice = error < CLUSTER_TOLERANCE ? '' : '; raise options.maxCluster';
  warn(
    `the system exceeds options.maxCluster, so clusters of up to ${largest} spins were used; judged by smaller ones, the error is about ${Number((100 * error).toPrecision(2))} % of the peak${advice}`,
  );
}

export const spectrum = defineTask({
  summary: 'The second-order pulse-acquire spectrum, without relaxation',
  input(words) {
    const keys = moleculeKeys(words);
    const own = { ...keys, linewidth: linewidthSchema(words).optional() };
    return z.strictObject({
      system: z.strictObject({ ...keys, components: componentsSchema(own) }),
      experiment: z.strictObject({
        ...spectrometerKeys(words),
        channel: z.string().default('1H').describe('The isotope that is observed'),
        decouple: isotopeList.optional().describe('Isotopes whose couplings to the others are dropped'),
        shift: words.axis('shift').describe('The axis'),
        linewidth: linewidthSchema(words).prefault({ lorentzian: '1 Hz' }),
      }),
      options: z
        .strictObject({
          lineThreshold: z.number().nonnegative().default(1e-4).describe('The least intensity in the list of lines'),
          maxCluster: z.int().min(1).max(30).default(12).describe('The most spins that are treated exactly'),
        })
        .prefault({}),
    });
  },
  outputs: {
    shift: { dims: ['shift'], unit: 'ppm', description: 'The axis' },
    spectrum: { dims: ['shift'], unit: '1/Hz', description: 'Each spin ½ has unit area' },
    lineFrequency: { dims: ['line'], unit: 'Hz', description: 'From the carrier, ascending' },
    lineIntensity: { dims: ['line'], unit: '1', description: '4·|⟨a|F+|b⟩|²/2D; from clusters it can be negative' },
  },
  plots: [{ kind: 'lines', x: 'shift', y: ['spectrum'], reverse: true }],
  attachments: { '.jdx': 'The spectrum, as JCAMP-DX' },
  example: {
    system: {
      spins: [
        { name: 'CH3', type: '1H', shift: '1.22 ppm', count: 3 },
        { name: 'CH2', type: '1H', shift: '3.69 ppm', count: 2 },
      ],
      terms: [{ kind: 'scalar', between: ['CH3', 'CH2'], J: '7 Hz' }],
    },
    experiment: { spectrometer: '60 MHz', shift: { from: '0.5 ppm', to: '4.5 ppm', points: 2001 } },
  },

  async prepare({ system, experiment, options }, context): Promise<Problem> {
    const sample = await poseSample(system, experiment, context);
    const channel = channelOf(sample, experiment.channel, ['experiment', 'channel']);
    const decoupled = decoupledOf(sample, experiment.decouple, ['experiment', 'decouple']);
    if (sample.molecules.some(({ exchanges }) => exchanges.length > 0))
      context.warn('the task spectrum leaves out exchange; the task sequence includes it');
    const components = componentsOf(system).map(({ keys: { linewidth }, pathOf }, i): Component => {
      const { gaussian, lorentzian } = linewidth ?? experiment.linewidth;
      if (!(gaussian + lorentzian > 1e-9))
        throw new JobError(
          linewidth ? pathOf('linewidth') : ['experiment', 'linewidth'],
          'needs a width above zero, such as {lorentzian: 1 Hz}',
        );
      const molecule = sample.molecules[i];
      const isOff = (site: number): boolean => decoupled.includes(molecule.nuclei[site].isotope);
      const couplings = molecule.couplings.filter(({ sites: [a, b] }) => isOff(a) === isOff(b));
      return {
        networks: networksOf({ ...molecule, couplings }, channel, options.maxCluster),
        widths: { gaussian: gaussian / (2 * Math.PI), lorentzian: lorentzian / (2 * Math.PI) },
      };
    });
    return {
      components,
      channel: sample.channels[channel],
      shift: experiment.shift.map((value) => 1e6 * value),
      ...options,
    };
  },

  estimate({ components, shift, maxCluster }) {
    let [lines, operations, largest] = [0, 0, 0];
    for (const network of components.flatMap(({ networks }) => networks))
      for (const { exact, labels } of expansionsAt(network, FIRST_SIZE, maxCluster).flatMap(({ core, wider }) => [
        core,
        ...wider,
      ])) {
        const [size, settings] = [sizeOf(network.molecule, exact), 2 ** sizeOf(network.molecule, labels)];
        const block = 2 ** size / Math.sqrt(1 + 1.5 * size);
        lines += settings * 2 ** size * block * 0.7;
        operations += settings * (40 * block ** 3 + 1e5);
        largest = Math.max(largest, block);
      }
    return {
      bytes: 56 * lines + 48 * largest ** 2 + 48 * shift.length,
      operations,
      advice: 'lower options.maxCluster, give equivalent spins a count, or decouple other isotopes',
    };
  },

  async run({ components, channel, shift, lineThreshold, maxCluster }, context) {
    const frozen = context.frozen as Choices[] | undefined;
    const axis = shift.map((value) => 1e-6 * (value - channel.carrier) * channel.larmor);
    const parts = await Promise.all(
      components.map((component, i) => componentSpectrum(component, axis, maxCluster, frozen?.[i], context)),
    );
    const choices = parts.map((part) => part.choices);
    context.freeze(choices);
    warnOfClusters(choices, context.warn);
    const lines = joined(parts.map((part) => part.lines));
    warnOfRange(lines, axis, context.warn);
    const total = axis.map((_, i) => parts.reduce((sum, part) => sum + part.spectrum[i], 0));
    context.attach('.jdx', () => spectrumFile(channel, shift, [total]));
    const { frequency, intensity } = lineList(lines, lineThreshold);
    return { shift, spectrum: total, lineFrequency: frequency, lineIntensity: intensity };
  },
});
