import { z } from 'zod';
import type { Kernel, TaskContext } from '../solver.js';
import { Ensemble, GROUPS } from './ensemble.js';

/** The samples of one unit of work. Its random numbers must depend on nothing but the seed and these indices. */
export interface SampleBlock {
  readonly first: number;
  readonly count: number;
}

export interface Sampling<Input, Summary> {
  /** Returns sums over the samples of a block. */
  readonly kernel: Kernel<Input, Float64Array>;
  input(this: void, block: SampleBlock): Input;
  /** What is wanted of the ensemble, usually from its `jackknife`. */
  summarise(this: void, ensemble: Ensemble): Summary;
  /** A number of samples, or the `rounds` of an earlier run. If left out, sampling goes on until `target` is met. */
  readonly samples?: number | readonly number[];
  readonly target?: {
    /** The error that is reached, such as `errorOverPeak`. */
    errorOf(this: void, summary: Summary): number;
    readonly error: number;
    /** Sampling stops here, with a warning. */
    readonly mostSamples: number;
  };
  /** The most samples in a unit; 1024 by default. */
  readonly largestBlock?: number;
  /** Is given what is known so far, and the share of the work that is done. */
  onPartial?(this: void, summary: Summary, fraction: number): void;
}

export interface SamplingOutcome<Summary> {
  readonly summary: Summary;
  readonly samples: number;
  /** The samples of each round. Freeze these, and give them as `samples` to repeat exactly the same blocks. */
  readonly rounds: readonly number[];
}

const MOST_SAMPLES = 1e9;
/** Blocks are multiples of the SIMD lanes where the number of samples is free. */
const FIRST_ROUND = 32 * GROUPS;
/** A prediction from few samples is rough, so a round adds at most this many times the samples before it. */
const MOST_GROWTH = 15;
const PARTIAL_MILLISECONDS = 500;

/** The options that every sampled task has. */
export function samplingKeys() {
  return {
    samples: z
      .int()
      .min(2)
      .max(MOST_SAMPLES)
      .optional()
      .describe('How many are averaged; if left out, until the error is 1 % of the peak'),
    seed: z.int().min(0).default(1).describe('The same seed gives the same numbers on any number of workers'),
  };
}

/** Cuts a round into nearly equal blocks, the same number for each group. */
function blocksOf(first: number, samples: number, largest: number): { count: number; at(i: number): SampleBlock } {
  const count = Math.min(samples, GROUPS * Math.ceil(samples / (GROUPS * largest)));
  const [size, longer] = [Math.floor(samples / count), samples % count];
  return { count, at: (i) => ({ first: first + i * size + Math.min(i, longer), count: size + Number(i < longer) }) };
}

/** Averages a kernel over samples. The blocks depend on the job alone, so the result does not depend on the backend. */
export async function sampleEnsemble<Input, Summary>(
  context: Pick<TaskContext, 'reduce' | 'warn'>,
  { kernel, input, summarise, samples, target, largestBlock = 1024, onPartial }: Sampling<Input, Summary>,
): Promise<SamplingOutcome<Summary>> {
  const ensemble = new Ensemble();
  const rounds = typeof samples === 'number' ? [samples] : [...(samples ?? [FIRST_ROUND])];
  let nextPartial = performance.now() + PARTIAL_MILLISECONDS;
  const outcome = (summary: Summary): SamplingOutcome<Summary> => ({ summary, samples: ensemble.samples, rounds });

  for (let round = 0; ; round++) {
    const planned = rounds.reduce((all, size) => all + size);
    const blocks = blocksOf(ensemble.samples, rounds[round], largestBlock);
    const inputs = (function* () {
      for (let i = 0; i < blocks.count; i++) yield input(blocks.at(i));
    })();
    const fold = (_: void, sum: Float64Array, i: number): void => {
      ensemble.add(sum, blocks.at(i).count);
      const now = performance.now();
      if (!onPartial || now < nextPartial || (round === 0 && i < GROUPS / 8)) return;
      onPartial(summarise(ensemble), ensemble.samples / planned);
      // Summaries may take a fiftieth of the time.
      nextPartial = now + Math.max(PARTIAL_MILLISECONDS, 50 * (performance.now() - now));
    };
    await context.reduce(kernel, inputs, fold, undefined);
    if (round + 1 < rounds.length) continue;

    const summary = summarise(ensemble);
    if (samples !== undefined || !target) return outcome(summary);
    const reached = target.errorOf(summary);
    if (!(reached > target.error)) return outcome(summary);
    const room = Math.min(target.mostSamples, MOST_SAMPLES) - planned;
    if (room < FIRST_ROUND) {
      const percent = (fraction: number): string => `${Number((100 * fraction).toPrecision(2))} %`;
      context.warn(
        `sampling stopped at ${planned} samples with an error of ${percent(reached)}, not ${percent(target.error)}; set options.samples to take more`,
      );
      return outcome(summary);
    }
    const wanted = planned * Math.min(MOST_GROWTH, Math.max(0.2, 1.05 * (reached / target.error) ** 2 - 1));
    rounds.push(FIRST_ROUND * Math.min(Math.ceil(wanted / FIRST_ROUND), Math.floor(room / FIRST_ROUND)));
    onPartial?.(summary, planned / (planned + rounds[round + 1]));
  }
}
