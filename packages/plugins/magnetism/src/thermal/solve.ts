/** The thermal sums of every component at every field, by the planned method and averaged over directions. */
import {
  BOHR,
  BOLTZMANN,
  directionsOf,
  powderAverage,
  type Averaged,
  type Context,
} from '@spindrift/magnetic-response';
import { denseMethod, reduce, sharpAxis } from '../methods/dense.js';
import { ladderSums } from '../methods/ladders.js';
import { lanczosMethod } from '../methods/lanczos.js';
import { multipletsWithChanges } from '../methods/multiplet-changes.js';
import { laddersOf } from '../methods/multiplets.js';
import { largestMoment, stateCount } from '../system/molecule.js';
import { overFields } from './fields.js';
import { nodesOf } from './nodes.js';
import type { Part, ThermalProblem } from './problem.js';
import { jackknife, layoutOf, replicasOf, ROW, rowOf, type Evaluate, type Request, type Sums } from './request.js';

/** What a task needs of the methods. */
export interface Observable extends Omit<Request, 'temperatures'> {
  /** The rows that must converge, each with the sizes against which its errors count. */
  judged(
    this: void,
    row: (index: number) => Float64Array,
    at: { field: number; temperatures: Float64Array; part: Part },
  ): (readonly [values: Float64Array, scales: Float64Array])[];
}

/** Fields times temperatures, from which on close temperatures share nodes. */
const MANY_POINTS = 20_000;
/** Fields from which on a powder is interpolated between them. */
const MANY_FIELDS = 80;
/** States from which on a reduced basis pays: for a powder, and for many fields along one direction. */
const WORTH_REDUCING = { powder: 40, crystal: 400 };
/** The share of the tolerance that a reduced basis may use up. */
const REDUCED_SHARE = 0.5;

/** Values with their own sizes, but no less than `floor`, nor than a ten-thousandth of the largest. */
export function relative(values: Float64Array, floor = 1e-10): [Float64Array, Float64Array] {
  const least = values.reduce((most, value) => Math.max(most, 1e-4 * Math.abs(value)), floor);
  return [values, values.map((value) => Math.max(Math.abs(value), least))];
}

async function solvePart(
  problem: ThermalProblem,
  index: number,
  { judged, ...wanted }: Observable,
  context: Context,
): Promise<Averaged> {
  const { temperatures, staticField, options } = problem;
  const part = problem.parts[index];
  const { method, molecule, direction, symmetry } = part.plan;
  const fields = [...problem.fields];
  const request: Request = { ...wanted, temperatures };
  const layout = layoutOf(request, molecule);
  const length = layout.rows * temperatures.length;

  /** The largest relative difference, beyond the noise of sampling. */
  const change = (a: Sums, b: Sums, field: number): number => {
    const judge = (sums: Sums): ReturnType<typeof judged> =>
      judged((row) => rowOf(sums, row, request), { field, temperatures, part });
    const [replicas, other] = [replicasOf(a, length).map(judge), judge(b)];
    return replicas[0].reduce((worst, [values, scales], r) => {
      const noise = jackknife(replicas.map((rows) => rows[r][0]));
      return values.reduce(
        (most, value, t) => Math.max(most, (Math.abs(value - other[r][0][t]) - (noise?.[t] ?? 0)) / scales[t]),
        worst,
      );
    }, 0);
  };

  let evaluate: Evaluate;
  if (method === 'multiplets' && request.changes)
    evaluate = await multipletsWithChanges(molecule, { ...request, changes: request.changes }, staticField, context);
  else if (method === 'multiplets') {
    const sums = ladderSums(
      await laddersOf(molecule, request.wantsCentres ?? false, context),
      molecule,
      request,
      staticField,
    );
    evaluate = (...at) => Promise.resolve(sums(...at));
  } else if (method === 'lanczos') evaluate = lanczosMethod(part.plan, request, options, context);
  else {
    const field = fields.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    const tolerance = REDUCED_SHARE * options.tolerance;
    const states = stateCount(molecule);
    const isWorth = direction
      ? states >= WORTH_REDUCING.crystal && fields.length >= 8
      : states >= WORTH_REDUCING.powder;
    const mayReduce =
      method === 'dense' && options.method === 'auto' && request.slopes !== 'tensor' && field !== 0 && isWorth;
    const job = {
      molecule,
      request: { ...request, changes: undefined },
      field,
      fieldCount: fields.length,
      tolerance,
      direction,
    };
    const reduced = mayReduce
      ? await reduce(job, (a, b) => change(a, b, field) > tolerance, `basis ${index}`, context)
      : undefined;
    evaluate = denseMethod(part.plan, reduced, request, context);
  }

  if (direction || symmetry === 'isotropic')
    return { sums: await evaluate([{ along: direction ?? [0, 0, 1], weight: 1 }], fields), error: 0 };
  const { grid, seed, tolerance } = options;
  const coldest = temperatures.reduce((a, b) => Math.min(a, b));
  const isEven = method === 'dense' && symmetry !== 'sphere';
  let pole: ReturnType<typeof sharpAxis> | undefined;
  const poleOf =
    isEven && symmetry === 'hemisphere'
      ? (): ReturnType<typeof sharpAxis> => (pole ??= sharpAxis(molecule, coldest, context))
      : undefined;
  const average = async (at: readonly number[], key: string): Promise<Averaged> =>
    grid
      ? { sums: await evaluate(directionsOf({ ...grid, seed }), at), error: NaN }
      : powderAverage(
          { evaluate, fields: at, symmetry, tolerance, key, poleOf },
          (a, b, f) => change(a, b, at[f]),
          context,
        );
  const key = `grid ${index}`;
  if (!isEven || !request.wantsMoment || fields.length < MANY_FIELDS) return average(fields, key);
  const isOdd = (at: number): boolean =>
    at < (ROW.moment + 1) * temperatures.length || at >= layout.centres * temperatures.length;
  const scale = (BOLTZMANN * coldest) / BOHR / Math.max(1, largestMoment(molecule));
  return overFields({ fields, scale, isOdd, tolerance, key }, average, change, context);
}

export interface Solution {
  /** By component and field. */
  readonly sums: readonly (readonly Sums[])[];
  /** Of each component's sums, without replicas. */
  readonly lengths: readonly number[];
  /** Of the powder average; NaN on a fixed grid. */
  readonly error: number;
}

/** `observe` gives what is wanted of each component. */
export async function solve(
  problem: ThermalProblem,
  observe: (index: number) => Observable,
  context: Context,
): Promise<Solution> {
  const places = new Map<number, number>();
  for (const field of problem.fields) if (!places.has(field)) places.set(field, places.size);
  const nodes =
    places.size * problem.temperatures.length > MANY_POINTS && problem.temperatures.length > 200
      ? nodesOf(problem.temperatures)
      : undefined;
  const distinct = {
    ...problem,
    fields: Float64Array.from(places.keys()),
    temperatures: nodes?.temperatures ?? problem.temperatures,
  };
  const results: Averaged[] = [];
  for (const index of problem.parts.keys()) results.push(await solvePart(distinct, index, observe(index), context));
  return {
    sums: results.map(({ sums }) => {
      const whole = nodes ? sums.map(nodes.spread) : sums;
      return Array.from(problem.fields, (field) => whole[places.get(field) as number]);
    }),
    lengths: problem.parts.map(
      ({ molecule }, index) =>
        layoutOf({ ...observe(index), temperatures: problem.temperatures }, molecule).rows *
        problem.temperatures.length,
    ),
    error: Math.max(...results.map(({ error }) => error)),
  };
}

export type Variables<Name extends string> = Record<Name, Float64Array>;

/** The variables that `finish` makes of the sums, with their jackknife errors if a method has sampled. */
export function withErrors<Result extends Partial<Variables<string>>>(
  { sums, lengths }: Solution,
  finish: (sums: Solution['sums'], isReplica: boolean) => Result,
): { [Name in keyof Result]: { values: Float64Array; error?: Float64Array } } {
  const count = Math.max(...sums.map(([first], c) => first.length / lengths[c]));
  const results = Array.from({ length: count }, (_, r) =>
    finish(
      sums.map((fields, c) => fields.map((all) => replicasOf(all, lengths[c]).at(r) ?? all)),
      r > 0,
    ),
  );
  const entries = Object.entries(results[0]).map(([name, values]) => [
    name,
    { values, error: jackknife(results.map((result) => result[name] as Float64Array)) },
  ]);
  return Object.fromEntries(entries) as ReturnType<typeof withErrors<Result>>;
}
