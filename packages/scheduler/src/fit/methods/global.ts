/**
 * A population evolves on data and model that are smoothed alike, and less so from stage to stage. After each stage its
 * best distinct members, and the minima of the stage before, are polished by Levenberg-Marquardt.
 */
import { byObjective, objectiveOf, type Landscape, type Point } from '../landscape.js';
import { dot } from '../least-squares.js';
import { randomStream } from '../random.js';
import { nextGeneration, type Member } from './evolution.js';
import { levenbergMarquardt, type Minimum } from './levenberg-marquardt.js';
import { sobolPoints } from './sobol.js';

/** Shares of a curve's length. A stage is used if it spans a few points. */
const SMOOTHING = [1 / 16, 1 / 64, 1 / 256];
/** How many members are polished after a stage, and how many minima go on to the next. */
const POLISHED = 4;
const KEPT = 8;
/** Shares of the bounds by which members differ to be distinct, and by which minima may differ and be one. */
const APART = { members: 0.15, minima: 1e-5 };
/** Minima whose sum of squares is at most this times the best are reported. */
const RIVAL = 1.1;

export interface Search {
  readonly tolerance: number;
  readonly seed: number;
  progress(this: void, fraction: number): void;
}

export async function globalSearch(
  landscape: Landscape,
  start: Point,
  search: Search,
): Promise<Minimum & { others: Point[] }> {
  const { parameters, problem } = landscape;
  const size = Math.min(Math.max(24, 10 * parameters.length), Math.floor(landscape.limit / 4));
  if (parameters.length === 0 || size < 4) {
    landscape.isExhausted = parameters.length > 0;
    return { ...(await levenbergMarquardt(landscape, start, search)), others: [] };
  }
  const longest = Math.max(
    ...problem.sets.map(({ points }) =>
      points.abscissa ? points.series().curves.reduce((most, { length }) => Math.max(most, length), 0) : 0,
    ),
  );
  const stages = [...SMOOTHING.filter((share) => share * longest >= 2), 0];
  const wanted = 20 + 8 * parameters.length;
  // Half of the budget is left for polishing.
  const generations = Math.min(wanted, Math.floor(landscape.limit / 2 / size) - 1);
  const random = randomStream(search.seed, 0);
  const distinct = (points: readonly (Point | undefined)[], apart: number, most: number): Point[] => {
    const kept: Point[] = [];
    const isNear = (a: Point, b: Point): boolean =>
      parameters.every(({ lower, upper }, i) => Math.abs(a.x[i] - b.x[i]) <= apart * (upper - lower));
    for (const point of points.toSorted(byObjective))
      if (point && kept.length < most && !kept.some((other) => isNear(point, other))) kept.push(point);
    return kept;
  };

  const xs = sobolPoints(size - 1, parameters.length, random).map((unit) =>
    unit.map((share, i) => parameters[i].lower + share * (parameters[i].upper - parameters[i].lower)),
  );
  let members: Member[] = [
    { x: start.x, point: start },
    ...(await landscape.at(xs)).map((point, i) => ({ x: xs[i], point })),
  ];
  let minima = [start];
  let polished: Minimum[] = [];
  for (const [s, smoothing] of stages.entries()) {
    const stage = landscape.fork(Infinity, { smoothing });
    const rescore = (point: Point | undefined): Point | undefined => point && stage.score(point.prediction);
    members = members.map(({ x, point }) => ({ x, point: rescore(point) }));
    const leaders = (): Point[] =>
      distinct(
        members.map(({ point }) => point),
        APART.members,
        POLISHED,
      );
    // Evolution soon gives up one of two equal minima, so the first population has its say too.
    const early = s === 0 ? leaders() : [];
    const own = Math.floor((generations * (s + 1)) / stages.length) - Math.floor((generations * s) / stages.length);
    for (let generation = 0; generation < own; generation++) {
      if (landscape.evaluations + stage.evaluations + size > landscape.limit) break;
      members = await nextGeneration(stage, members, random);
      search.progress((s + (0.7 * generation) / own) / stages.length);
    }
    landscape.evaluations += stage.evaluations;

    // Smoothing may hide a minimum that the job's own values are close to.
    const seeds = distinct(
      [...minima.map(rescore), ...early, ...leaders(), smoothing ? undefined : start],
      APART.minima,
      Infinity,
    );
    const share = Math.floor(
      (landscape.limit - landscape.evaluations) / (stages.length - s) / Math.max(1, seeds.length),
    );
    const forks = seeds.map(() => stage.fork(share));
    const tolerance = Math.max(search.tolerance, smoothing ? 1e-2 : 1e-4);
    polished = await Promise.all(seeds.map((seed, i) => levenbergMarquardt(forks[i], seed, { tolerance })));
    for (const fork of forks) landscape.evaluations += fork.evaluations;
    minima = distinct(
      polished.map(({ point }) => point),
      smoothing ? 1e-2 : APART.minima,
      KEPT,
    );
  }
  landscape.isExhausted ||= generations < Math.min(wanted, 20);

  const finished: Minimum[] = [];
  for (const point of minima) {
    const known = finished.map((minimum) => minimum.point);
    if (
      known.length > 0 &&
      (!isRival(landscape, point, known[0], 2 * RIVAL) || !(await isApart(landscape, point, known)))
    )
      continue;
    finished.push(await levenbergMarquardt(landscape, point, search));
  }
  const [best, ...rest] = finished.sort((a, b) => byObjective(a.point, b.point));
  const others: Point[] = [];
  for (const { point } of rest)
    if (isRival(landscape, point, best.point, RIVAL) && (await isApart(landscape, point, [best.point, ...others])))
      others.push(point);
  return { ...best, others };
}

/** Misfits that are both down to the noise of the arithmetic count as equal. */
function noiseOf({ problem }: Landscape, { factors }: Point): number {
  return problem.sets.reduce((sum, { points }, k) => {
    const data = points.data.map((value, i) => value * points.weights[i]);
    return sum + 1e-14 * factors[k] * dot(data, data);
  }, 0);
}

/** The misfit of a point with the weights of another. */
function misfitOf({ comparisons }: Point, { factors }: Point): number {
  return comparisons.reduce((sum, { ssr }, k) => sum + factors[k] * ssr, 0);
}

function isRival(landscape: Landscape, point: Point, best: Point, ratio: number): boolean {
  return misfitOf(point, best) <= ratio * best.misfit + noiseOf(landscape, best);
}

/** Two minima are distinct if a ridge lies between them. A third one may lie halfway, so the probe is off centre. */
async function isApart(landscape: Landscape, point: Point, known: readonly Point[]): Promise<boolean> {
  if (landscape.evaluations + known.length > landscape.limit) return false;
  const ridges = await landscape.at(known.map(({ x }) => x.map((value, i) => value + 0.382 * (point.x[i] - value))));
  return ridges.every((ridge, i) => {
    const higher = objectiveOf(point) > objectiveOf(known[i]) ? point : known[i];
    return !ridge || !isRival(landscape, ridge, higher, 1 + 0.1 / landscape.size);
  });
}
