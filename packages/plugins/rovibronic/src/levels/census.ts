/**
 * Sums over the populated levels, F by F, until they converge or the energies turn over. The sum over one period of the
 * spin weights is smooth in F, so in a top only some of the higher periods are solved, and the others are interpolated.
 */
import { defineKernel, type TaskContext } from '@spindrift/core';
import { fullF, leastF, type Model } from '../model/model.js';
import { axialGroup } from '../model/symmetry.js';
import { steps } from '../rotors/coupling.js';
import { KELVIN } from '../units.js';
import { Levels, type Ladder } from './levels.js';

/** A level whose population is below this share of the largest is left out. */
export const NEGLIGIBLE = 1e-9;
const EXACT_UP_TO = 36;
const HIGHEST_F = { linear: 2000, 'symmetric-top': 1200, 'asymmetric-top': 800 };

/** In kelvin. */
export interface Temperatures {
  readonly rotational: number;
  readonly vibrational: number;
  readonly spin: number;
}

/** The levels of one manifold and F. `origins` are those of their states. */
export interface Tally extends Pick<Ladder, 'manifold' | 'f' | 'energies' | 'weights' | 'species'> {
  readonly origins: Float64Array;
}

/** What a fit holds fixed: for each manifold the F that are summed, and where its energies turn over. */
export interface Extent {
  readonly fs: readonly number[];
  readonly turnover?: number;
  readonly isCutShort?: boolean;
}

/** Where the vibrational temperature takes over: at a state's lowest spin-orbit component. */
export function originOf({ states, type }: Model, state: number): number {
  const { constants, lambda, spin } = states[state];
  return (constants.Origin ?? 0) - (type === 'linear' ? Math.abs(constants.A ?? 0) * lambda * spin : 0);
}

export function originsOf(model: Model, ladder: Ladder, { rotational, vibrational, spin }: Temperatures): Float64Array {
  const areAlike = rotational === vibrational && spin === vibrational;
  return ladder.energies.map((_, i) => (areAlike ? 0 : originOf(model, ladder.stateOf(i))));
}

/** Minus the logarithm of the Boltzmann factor (Western 2017, eq. 33). */
export const exponentOf = (energy: number, origin: number, rotational: number, vibrational: number): number =>
  ((energy - origin) / rotational + origin / vibrational) / KELVIN;

export function tallyOf(model: Model, ladder: Ladder, temperatures: Temperatures): Tally {
  const { manifold, f, energies, weights, species } = ladder;
  return { manifold, f, energies, weights, species, origins: originsOf(model, ladder, temperatures) };
}

export const tallies = defineKernel({
  cpu(
    input: { model: Model; manifold: number; fs: readonly number[]; temperatures: Temperatures },
    { linearAlgebra },
  ): Tally[] {
    const { model, manifold, fs, temperatures } = input;
    const levels = new Levels(model, linearAlgebra);
    const needsLabels =
      new Set(Object.values(temperatures)).size > 1 &&
      model.states.filter((state) => state.manifold === manifold).length > 1;
    return fs.map((f) => tallyOf(model, levels.solve(manifold, f, needsLabels), temperatures));
  },
});

export const periodOf = (model: Model): number =>
  model.type === 'symmetric-top' ? axialGroup(model).fold * (axialGroup(model).fold % 2 ? 2 : 1) : 2;
export const lowestOf = (energies: Float64Array): number => energies.reduce((a, b) => Math.min(a, b), Infinity);

/** The logarithm of the largest population among some levels. */
export function peakOf({ f, energies, weights, origins }: Tally, rotational: number, vibrational: number): number {
  let peak = -Infinity;
  for (let i = 0; i < energies.length; i++)
    peak = Math.max(
      peak,
      Math.log(weights[i] * (2 * f + 1)) - exponentOf(energies[i], origins[i], rotational, vibrational),
    );
  return peak;
}

/** The first F whose lowest level lies below that of an earlier F, a whole number of periods before. */
export function turnoverOf(
  model: Model,
  lowest: readonly (readonly [f: number, energy: number])[],
): number | undefined {
  const period = model.type === 'linear' && fullF(model) === 0 ? 1 : periodOf(model);
  const last = new Map<number, number>();
  for (const [f, energy] of lowest) {
    if (energy === Infinity) continue;
    if (f > fullF(model) + 1 + period && energy < (last.get(f % period) ?? -Infinity) - 1e-9) return f;
    last.set(f % period, energy);
  }
  return undefined;
}

export interface Census {
  readonly extents: readonly Extent[];
  /** For each manifold. */
  readonly tallies: readonly (readonly Tally[])[];
}

type Context = Pick<TaskContext, 'map'>;

async function survey(
  model: Model,
  manifold: number,
  temperatures: Temperatures,
  jMax: number | undefined,
  context: Context,
): Promise<[Extent, Tally[]]> {
  const [period, first] = [periodOf(model), leastF(model, manifold)];
  const end = jMax !== undefined && !model.manifolds[manifold].converges ? jMax : Infinity;
  const hottest = Math.max(temperatures.rotational, temperatures.spin);
  const isSampled = (bin: number): boolean => model.type !== 'linear' && end === Infinity && bin * period > EXACT_UP_TO;
  let all: Tally[] = [];
  const done = (more: Omit<Extent, 'fs'> = {}): [Extent, Tally[]] => [{ fs: all.map(({ f }) => f), ...more }, all];
  let peak = -Infinity;
  for (let bin = 0; ;) {
    const units: number[][] = [];
    for (
      let count = model.type === 'linear' ? 16 : 4;
      count > 0;
      count--, bin += isSampled(bin) ? Math.ceil(bin / 7) : 1
    ) {
      const fs = steps(first + bin * period, Math.min(end, first + (bin + 1) * period - 1));
      if (isSampled(bin) || units.length === 0) units.push(fs);
      else units[0].push(...fs);
    }
    const found = (
      await context.map(
        tallies,
        units.map((fs) => ({ model, manifold, fs, temperatures })),
      )
    ).flat();
    all.push(...found);
    const turnover = turnoverOf(
      model,
      all.map(({ f, energies }) => [f, lowestOf(energies)]),
    );
    if (turnover !== undefined) {
      const index = all.findIndex(({ f }) => f === turnover);
      const own = Math.floor((turnover - first) / period);
      all = all.slice(0, isSampled(own) ? index - (index % period) : index);
      return done({ turnover });
    }
    const peaks = found.map((tally) => peakOf(tally, hottest, temperatures.vibrational));
    peak = Math.max(peak, ...peaks);
    const last = all[all.length - 1].f;
    const hasConverged =
      last > fullF(model) + period && Math.max(...peaks.slice(-period)) < peak + Math.log(NEGLIGIBLE / 30);
    if (last + 1 > end || (hasConverged && last >= (jMax ?? 0))) return done();
    if (last > Math.max(jMax ?? 0, HIGHEST_F[model.type])) return done({ isCutShort: true });
  }
}

export async function takeCensus(
  model: Model,
  temperatures: Temperatures,
  jMax: number | undefined,
  frozen: readonly Extent[] | undefined,
  context: Context,
): Promise<Census> {
  const parts = await Promise.all(
    model.manifolds.map(async ({ initial }, manifold): Promise<[Extent, Tally[]]> => {
      if (!initial) return [{ fs: [] }, []];
      if (!frozen) return survey(model, manifold, temperatures, jMax, context);
      return [
        frozen[manifold],
        (await context.map(tallies, [{ model, manifold, fs: frozen[manifold].fs, temperatures }]))[0],
      ];
    }),
  );
  return { extents: parts.map(([extent]) => extent), tallies: parts.map(([, own]) => own) };
}
