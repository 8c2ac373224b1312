/** The short runs that find a Weiss field. Their trajectories are not used again. */
import { defineKernel, vectorOf, type SampleBlock, type TaskContext } from '@spindrift/core';
import { LANES, withWorkspace } from '@spindrift/numerics';
import { staticField, type SharedField, type WeissField } from './field.js';
import { isClosed } from './noise/momentum.js';
import type { Problem } from './problem.js';
import type { Plan } from './program.js';
import { addSpins, addWeights, SINGLE } from './singles.js';
import { Trajectories } from './trajectories.js';

type Context = Pick<TaskContext, 'reduce'>;
type Unfinished = Omit<Plan, 'weissField'>;

/** Beyond those of the members of any block. */
const FIRST_STREAM = 2 ** 20;
const UNIT_SAMPLES = 8 * LANES;

const widthOf = ({ directions }: Unfinished): number => SINGLE.spins + 3 * directions.length;

/** The sums over single trajectories, at the end of every step. */
export const pilot = defineKernel({
  cpu: ({ plan, stream, samples }: { plan: Plan; stream: number; samples: SampleBlock }): Float64Array =>
    withWorkspace((workspace) => {
      const steps = plan.steps.map((step, output) => ({ ...step, output }));
      const trajectories = new Trajectories({ ...plan, steps }, [stream], workspace);
      const [batch] = trajectories.batches;
      const sums = new Float64Array(steps.length * widthOf(plan));
      for (let done = 0; done < samples.count; done += LANES) {
        const lanes = Math.min(LANES, samples.count - done);
        trajectories.run(samples.first + done, lanes, (output) => {
          addWeights(sums.subarray(output * widthOf(plan)), batch, lanes);
          addSpins(sums.subarray(output * widthOf(plan)), batch, lanes);
        });
      }
      return sums;
    }),
});

async function meansOf(plan: Plan, run: number, samples: number, context: Context): Promise<Float64Array[]> {
  const units = Array.from({ length: Math.ceil(samples / UNIT_SAMPLES) }, (_, unit) => ({
    plan,
    stream: FIRST_STREAM + run,
    samples: { first: unit * UNIT_SAMPLES, count: Math.min(UNIT_SAMPLES, samples - unit * UNIT_SAMPLES) },
  }));
  const width = widthOf(plan);
  const add = (means: Float64Array, sums: Float64Array): Float64Array =>
    means.map((mean, i) => mean + sums[i] / samples);
  const means = await context.reduce(pilot, units, add, new Float64Array(plan.steps.length * width));
  return plan.steps.map((_, step) => means.subarray(step * width, (step + 1) * width));
}

/** The number of sites after which the whole job repeats: those of a cell, or all of them. */
function periodOf({ quench: { model }, parts, directions }: Problem): number {
  const cell = model.lattice?.basis.length ?? 0;
  const repeats = (numbers: ArrayLike<number>): boolean =>
    Array.from(numbers).every((value, i) => value === numbers[i % (3 * cell)]);
  const isInvariant =
    model.lattice &&
    isClosed(model.lattice) &&
    repeats(directions.flat()) &&
    parts.every(({ pairs, fields }) => pairs.length === 0 && repeats(fields));
  return isInvariant ? cell : directions.length;
}

/** m(t) is the plain mean of the spins of the run before, starting from m = 0 (Begg, Green and Bhaseen 2021, Eq. 15). */
async function selfConsistentField(problem: Problem, plan: Unfinished, context: Context): Promise<SharedField> {
  const { iterations, fieldSamples } = problem.options;
  const [width, period] = [3 * plan.directions.length, 3 * periodOf(problem)];
  const times = Float64Array.from([0, ...plan.steps.map(({ to }) => to)]);
  let weissField = staticField(plan.directions.map(() => [0, 0, 0]));
  for (let iteration = 0; iteration < iterations; iteration++) {
    const means = await meansOf({ ...plan, weissField }, iteration, fieldSamples, context);
    const values = new Float64Array(times.length * width);
    values.set(plan.directions.flat().map((component) => component / 2));
    means.forEach((row, step) => {
      const cell = new Float64Array(period);
      // Spinors that overflowed say nothing about the field.
      row.subarray(SINGLE.spins).forEach((mean, i) => (cell[i % period] += (mean * period) / width || 0));
      for (let start = 0; start < width; start += period) values.set(cell, (step + 1) * width + start);
    });
    weissField = { times, values };
  }
  return weissField;
}

/** The multiple of the initial spins that keeps most effective samples at the last time. */
async function bestStaticField({ options }: Problem, plan: Unfinished, context: Context): Promise<SharedField> {
  const candidates = Array.from({ length: 11 }, (_, tenths) =>
    staticField(plan.directions.map((direction) => vectorOf((axis) => (tenths * direction[axis]) / 20))),
  );
  const shares: number[] = [];
  for (const weissField of candidates) {
    const means = await meansOf({ ...plan, weissField }, 0, options.fieldSamples, context);
    const last = means[means.length - 1];
    shares.push(last[SINGLE.size] ** 2 / last[SINGLE.square] || 0);
  }
  return candidates[shares.lastIndexOf(Math.max(...shares))];
}

export async function findField(problem: Problem, plan: Unfinished, context: Context): Promise<WeissField> {
  if (problem.field === 'self-consistent') return selfConsistentField(problem, plan, context);
  return problem.field === 'best-static' ? bestStaticField(problem, plan, context) : problem.field;
}
