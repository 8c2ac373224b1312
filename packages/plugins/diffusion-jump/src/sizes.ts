/**
 * The mean over a log-normal distribution, weighted by core volume. τ_N changes by decades across one standard
 * deviation, which defeats Gauss–Hermite rules, so this is the trapezoid rule in z = ln(d/median)/sigma.
 */
import type { Kernel, TaskContext } from '@spindrift/core';
import { gaussLegendre } from '@spindrift/numerics';
import { accumulate, counting, remembered } from './arrays.js';
import type { Outcome, ParticleUnit } from './outcome.js';
import { isMobile, particleOf, type Particle, type Species } from './particle.js';

interface Quadrature {
  readonly species: Species;
  readonly tolerance: number;
  /** Whether the response is at most 1 for every size, so that rare sizes need less care. */
  readonly isBounded: boolean;
  /** A fixed number of nodes. */
  readonly sizes?: number;
}

export interface SizeProblem<Resolution, Unit extends ParticleUnit<Resolution>> extends Quadrature {
  readonly kernel: Kernel<Unit, Outcome<Resolution>>;
  /** How many fields or frequencies there are. Each is refined on its own. */
  readonly points: number;
  unit(this: void, point: number, own: Pick<ParticleUnit<Resolution>, 'particle' | 'tolerance' | 'frozen'>): Unit;
  distance(this: void, point: number, a: Float64Array, b: Float64Array): number;
}

/** The nodes that one halving adds, and the points that needed them. */
interface Round<Resolution> {
  readonly nodes: readonly number[];
  readonly points: readonly number[];
  readonly resolutions: readonly Resolution[];
}

export interface FrozenSizes<Resolution> {
  readonly shells: number;
  readonly rounds: readonly Round<Resolution>[];
}

const FIRST_STEP = 0.25;
const MOST_HALVINGS = 5;
const LOOSEST = 0.03;
const REACH = 5;

/** By volume, the density of z is normal about 3·sigma. Its peak is 1 here. */
export const volumeDensity = ({ core }: Species, z: number): number => Math.exp(-((z - 3 * core.sigma) ** 2) / 2);

const gaussRule = remembered(gaussLegendre);

function shellCount(species: Species): number {
  const sigma = isMobile(species) && species.brownTime === undefined ? (species.hydrodynamic?.sigma ?? 0) : 0;
  return sigma > 0 ? Math.ceil(20 + 50 * sigma) : 0;
}

/** The particles with one core. The shells that would lie within it are all the same particle. */
function particlesAt(species: Species, z: number, shells: number): { particle: Particle; share: number }[] {
  const { core, hydrodynamic } = species;
  if (shells === 0 || !hydrodynamic) return [{ particle: particleOf(species, z), share: 1 }];
  const touching = (Math.log(core.median / hydrodynamic.median) + core.sigma * z) / hydrodynamic.sigma;
  const [lowest, highest] = [Math.min(REACH, Math.max(-REACH - 0.5, touching || 0)), REACH + 0.5];
  const { nodes, weights } = gaussRule(shells);
  const half = (highest - lowest) / 2;
  const outer = nodes.map((node, j) => {
    const at = lowest + half * (1 + node);
    return {
      particle: particleOf(species, z, at),
      share: (half * weights[j] * Math.exp(-(at * at) / 2)) / Math.sqrt(2 * Math.PI),
    };
  });
  return [
    ...outer,
    { particle: particleOf(species, z, lowest), share: outer.reduce((rest, { share }) => rest - share, 1) },
  ];
}

/** The range is wider above, since a susceptibility weighs d⁶. */
function nodesOf({ species, sizes, isBounded, tolerance }: Quadrature, halving: number): number[] {
  const span = 2 * REACH + 6 * species.core.sigma;
  if (species.core.sigma === 0 || sizes === 1) return [0];
  if (sizes) return counting(sizes).map((k) => (span * k) / (sizes - 1) - REACH);
  const step = FIRST_STEP / 2 ** halving;
  return counting(Math.floor(span / step) + 1)
    .filter((k) => halving === 0 || k % 2 === 1)
    .map((k) => k * step - REACH)
    .filter((z) => !isBounded || volumeDensity(species, z) > Math.min(1e-4, tolerance / 3));
}

/** A weighted sum of responses. */
class Sum {
  values: Float64Array = new Float64Array(0);
  weight = 0;
  error = 0;

  add({ values, error }: Outcome<unknown>, weight: number): void {
    this.values = accumulate(this.values, weight, values);
    this.weight += weight;
    this.error += weight * error;
  }

  mean(): Float64Array {
    return this.values.map((value) => value / this.weight);
  }
}

/** The error of the last of a sequence of means. Their differences fall at least geometrically. */
function errorOf(differences: readonly number[]): number {
  const [before, last] = differences.slice(-2);
  return last === 0 ? 0 : last * Math.min(1, last / before);
}

/** The mean response at each point, and the largest error among those that missed the tolerance. */
export async function overSizes<Resolution, Unit extends ParticleUnit<Resolution>>(
  context: Pick<TaskContext, 'reduce'>,
  problem: SizeProblem<Resolution, Unit>,
  frozen?: FrozenSizes<Resolution>,
): Promise<{ means: Float64Array[]; error: number; frozen: FrozenSizes<Resolution> }> {
  const { species, kernel, tolerance, isBounded, distance } = problem;
  const shells = frozen?.shells ?? shellCount(species);
  const isChecked = !frozen && species.core.sigma > 0;
  const sums = counting(problem.points).map(() => new Sum());
  /** Over every fourth and every second node of the first round. */
  const coarse = sums.map(() => (isChecked ? [new Sum(), new Sum()] : []));
  const [differences, earlier] = [sums.map((): number[] => []), sums.map((): Float64Array[] => [])];
  const rounds: Round<Resolution>[] = [];

  for (let halving = 0, points: readonly number[] = counting(problem.points); points.length > 0; halving++) {
    const held = frozen?.rounds[halving];
    const nodes = held?.nodes ?? nodesOf(problem, halving);
    const parts = nodes.flatMap((z, node) => {
      const density = volumeDensity(species, z);
      return particlesAt(species, z, shells).map(({ particle, share }) => {
        const rarity = isBounded ? Math.max(1, 0.3 / (density * (shells ? shells * share : 1))) : 1;
        return {
          node,
          particle,
          weight: density * share,
          tolerance: Math.max(tolerance, Math.min(LOOSEST, tolerance * rarity)),
        };
      });
    });
    const active = points;
    const units = (function* () {
      for (const [i, point] of active.entries())
        for (const [k, { particle, tolerance }] of parts.entries())
          yield problem.unit(point, { particle, tolerance, frozen: held?.resolutions[i * parts.length + k] });
    })();
    const fold = (resolutions: Resolution[], outcome: Outcome<Resolution>, index: number): Resolution[] => {
      const [point, { node, weight }] = [active[Math.floor(index / parts.length)], parts[index % parts.length]];
      sums[point].add(outcome, weight);
      coarse[point].forEach((sum, level) => void (node % (4 >> level) === 0 && sum.add(outcome, weight)));
      resolutions.push(outcome.resolution);
      return resolutions;
    };
    rounds.push({ nodes, points, resolutions: await context.reduce(kernel, units, fold, []) });

    if (!isChecked) points = frozen?.rounds.at(halving + 1)?.points ?? [];
    else {
      for (const point of points) {
        const means = [...earlier[point], ...coarse[point].splice(0).map((sum) => sum.mean()), sums[point].mean()];
        means.slice(1).forEach((mean, i) => differences[point].push(distance(point, means[i], mean)));
        earlier[point] = means.slice(-1);
      }
      // More nodes cannot mend what each of them misses.
      const isRough = (point: number): boolean =>
        errorOf(differences[point]) > Math.max(tolerance, sums[point].error / sums[point].weight);
      points = problem.sizes || halving === MOST_HALVINGS ? [] : points.filter(isRough);
    }
  }

  const error = sums.reduce((most, { error, weight }, point) => {
    const ofSizes = !isChecked ? 0 : problem.sizes && problem.sizes < 5 ? 1 : errorOf(differences[point]);
    return Math.max(most, error / weight + (ofSizes > tolerance ? ofSizes : 0));
  }, 0);
  return { means: sums.map((sum) => sum.mean()), error, frozen: { shells, rounds } };
}

/** About how many particles a point needs. */
export function expectedSizes(species: Species, sizes: number | undefined): number {
  return (species.core.sigma > 0 ? (sizes ?? 90) : 1) * (1 + shellCount(species));
}

export function warnIfUnconverged(context: Pick<TaskContext, 'warn'>, error: number, tolerance: number): void {
  if (error <= 2 * tolerance) return;
  context.warn(
    `the result is not converged: its error may be ${error.toPrecision(2)}, and the tolerance is ${tolerance}. ` +
      'Leave basis, timeStep and sizes to their defaults; if they are, the fields or barriers are beyond the largest basis',
  );
}
