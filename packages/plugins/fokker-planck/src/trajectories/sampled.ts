/** Means over thermal trajectories. */
import { sampleEnsemble, type Ensemble, type SampleBlock, type TaskContext } from '@spindrift/core';
import { ensembleKernel, type EnsembleBlock, type EnsemblePlan } from '@spindrift/macrospin';
import { randomUniforms, withWorkspace } from '@spindrift/numerics';
import type { Course, Reading, Uncertain } from '../course.js';
import type { Method } from '../tasks/method.js';
import type { Dynamics } from './dynamics.js';
import { followFused } from './fused.js';
import { dynamicsOf, stretchesOf, unwrapped } from './plan.js';

interface TrajectoryUnit {
  readonly course: Course;
  readonly method: Method['name'];
  readonly plan: EnsemblePlan;
  readonly block: SampleBlock;
  /** If given, the sums are those of φ and φ² at this stop and at the last, with φ counted from its start. */
  readonly phaseStop?: number;
}

type Recorder = Pick<EnsembleBlock, 'sums' | 'record'>;

/** At each stop: the order, the two halves, and the net moment. */
const WIDTH = 8;
const START_STREAM = 1;

function stateRecorder(dynamics: Dynamics, stops: number): Recorder {
  const sums = new Float64Array(WIDTH * stops);
  return {
    sums,
    record(stop, _sample, x) {
      dynamics.order(x).forEach((value, i) => (sums[WIDTH * stop + i] += value));
      sums[WIDTH * stop + (dynamics.isInHalf(x) ? 3 : 4)]++;
      dynamics.netMoment?.(x).forEach((value, i) => (sums[WIDTH * stop + 5 + i] += value));
    },
  };
}

function phaseRecorder(dynamics: Dynamics, starts: readonly number[][], stops: readonly number[]): Recorder {
  const sums = new Float64Array(4);
  const first = starts.map((start) => dynamics.angle(Float64Array.from(start)));
  const angles = [...first];
  return {
    sums,
    record(stop, sample, x) {
      angles[sample] = unwrapped(dynamics.angle(x), angles[sample]);
      const which = stops.indexOf(stop);
      if (which < 0) return;
      sums[2 * which] += angles[sample] - first[sample];
      sums[2 * which + 1] += (angles[sample] - first[sample]) ** 2;
    },
  };
}

function blockOf({ course, method, plan, block, phaseStop }: TrajectoryUnit): EnsembleBlock {
  const dynamics = dynamicsOf(course.device, method);
  const starter = dynamics.starter(course.start);
  const starts = Array.from({ length: block.count }, (_, i) => {
    let draw = 0;
    return starter(() => randomUniforms({ seed: plan.seed, stream: START_STREAM }, block.first + i, draw++));
  });
  const stops = plan.stretches.filter(({ record }) => record).length;
  const recorder =
    phaseStop === undefined ? stateRecorder(dynamics, stops) : phaseRecorder(dynamics, starts, [phaseStop, stops - 1]);
  return { model: dynamics.model, plan, first: block.first, starts, ...recorder };
}

const general = ensembleKernel(blockOf);

export const trajectories: typeof general = {
  ...general,
  cpu: (unit, context) =>
    unit.course.device.kind === 'macrospin'
      ? withWorkspace((workspace) => followFused(blockOf(unit), workspace))
      : general.cpu(unit, context),
};

export async function sample<Summary>(
  { course, step, phaseStop }: { course: Course; step: number; phaseStop?: number },
  { name, seed, samples, precision }: Method,
  context: TaskContext,
  summarise: (ensemble: Ensemble) => Summary,
): Promise<Summary> {
  const dynamics = dynamicsOf(course.device, name);
  const plan = { stretches: stretchesOf(course, dynamics, step), constants: dynamics.constants, seed, precision };
  const { summary } = await sampleEnsemble(context, {
    kernel: trajectories,
    input: (block) => ({ course, method: name, plan, block, phaseStop }),
    summarise,
    samples,
    target: { errorOf: () => 0, error: 0, mostSamples: samples },
    largestBlock: 256,
  });
  return summary;
}

export function readingsOf(ensemble: Ensemble, hasNetMoment: boolean): Reading[] {
  const { values, error } = ensemble.jackknife();
  return Array.from({ length: values.length / WIDTH }, (_, stop) => {
    const at = (i: number): Uncertain => ({ value: values[WIDTH * stop + i], error: error[WIDTH * stop + i] });
    // Samples are independent, so a count is binomial.
    const counted = (i: number): Uncertain => {
      const value = Math.round(at(i).value * ensemble.samples) / ensemble.samples;
      return { value, error: Math.sqrt((value * (1 - value)) / ensemble.samples) };
    };
    return {
      order: [0, 1, 2].map(at),
      survival: counted(3),
      switched: counted(4),
      ...(hasNetMoment && { netMoment: [5, 6, 7].map(at) }),
    };
  });
}
