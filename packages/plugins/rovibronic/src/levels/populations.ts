/** Populations and the partition function (Western 2017, eqs 31-39). */
import { JobError, quoted } from '@spindrift/core';
import { total } from '@spindrift/numerics';
import { highestRank, type Model } from '../model/model.js';
import {
  exponentOf,
  NEGLIGIBLE,
  originsOf,
  peakOf,
  periodOf,
  type Census,
  type Tally,
  type Temperatures,
} from './census.js';
import type { Ladder, Levels } from './levels.js';
import { findLevel } from './names.js';

const STENCIL = 6;

/** The fraction of molecules in one M state of a level is `scales[species]`·exp(`shift` − exponent). */
export interface Populations {
  readonly temperatures: Temperatures;
  readonly shift: number;
  readonly scales: readonly number[];
  /** For each manifold, the highest F that is populated; −1 if it is not initial. */
  readonly limits: readonly number[];
  /** Fractions that replace those of some levels. */
  readonly given: readonly (readonly [name: string, fraction: number])[];
  /** On the Hamiltonian's own zero; NaN if that is beyond a double. */
  readonly partitionFunction: number;
  /** The largest fraction in one level. */
  readonly peak: number;
}

/** Calls `add` with the sum of each F, or of each period that was not solved. */
function forEachSum(
  tallies: readonly Tally[],
  period: number,
  sumOf: (tally: Tally) => number,
  add: (f: number, sum: number) => void,
): void {
  const [starts, logs]: number[][] = [[], []];
  for (const [i, tally] of tallies.entries()) {
    const sum = sumOf(tally);
    add(tally.f, sum);
    if (i % period > 0) logs[logs.length - 1] += sum;
    else {
      starts.push(tally.f);
      logs.push(sum);
    }
  }
  const count = logs.findLastIndex((sum) => sum > 1e-280) + 1;
  for (let i = 0; i < count; i++) logs[i] = Math.log(logs[i]);
  for (let i = 0; i + 1 < count; i++)
    for (let f = starts[i] + period; f < starts[i + 1]; f += period) {
      const first = Math.max(0, Math.min(i - 2, count - STENCIL));
      let log = 0;
      for (let a = first; a < first + STENCIL; a++) {
        let weight = 1;
        for (let b = first; b < first + STENCIL; b++) if (b !== a) weight *= (f - starts[b]) / (starts[a] - starts[b]);
        log += weight * logs[a];
      }
      // Beside a turnover the sums are not smooth.
      const bound = Math.max(logs[i], logs[i + 1]) + 1;
      add(f + (period - 1) / 2, Math.exp(log < bound ? log : bound - 1));
    }
}

interface Sums {
  readonly shift: number;
  readonly bySpecies: number[];
  /** The part above `jMax`. */
  readonly beyond: number;
}

function sumsOf(model: Model, { tallies }: Census, rotational: number, vibrational: number, jMax = Infinity): Sums {
  const all = tallies.flat();
  const shift = -all.reduce((most, tally) => Math.max(most, peakOf(tally, rotational, vibrational)), -Infinity);
  const kinds = 1 + all.reduce((most, { species }) => species.reduce((a, b) => Math.max(a, b), most), 0);
  const bySpecies = new Array<number>(kinds).fill(0);
  let beyond = 0;
  for (const own of tallies)
    for (let kind = 0; kind < kinds; kind++) {
      const sumOf = ({ f, energies, weights, origins, species }: Tally): number => {
        let sum = 0;
        for (let i = 0; i < energies.length; i++)
          if (species[i] === kind)
            sum += weights[i] * Math.exp(shift - exponentOf(energies[i], origins[i], rotational, vibrational));
        return sum * (2 * f + 1);
      };
      forEachSum(own, periodOf(model), sumOf, (f, sum) => {
        bySpecies[kind] += sum;
        if (f > jMax) beyond += sum;
      });
    }
  return { shift, bySpecies, beyond };
}

/** `partition` replaces the sum. */
export function populationsOf(
  model: Model,
  census: Census,
  temperatures: Temperatures,
  given: Populations['given'],
  partition?: number,
): Populations {
  const { rotational, vibrational, spin } = temperatures;
  const { shift, bySpecies } = sumsOf(model, census, rotational, vibrational);
  const shares = spin === rotational ? bySpecies : sumsOf(model, census, spin, vibrational).bySpecies;
  const sum = total(bySpecies);
  if (!(sum > 0)) throw new JobError(['system'], 'no level is populated; check the weights and options.jMax');
  const replaced = partition === undefined ? 1 : Math.exp(Math.log(sum / partition) - shift);
  if (!Number.isFinite(replaced))
    throw new JobError(['system', 'partition'], "must be on the Hamiltonian's own zero of energy");
  const partitionFunction = partition ?? Math.exp(Math.log(sum) - shift);
  return {
    ...{ temperatures, shift, given },
    scales: bySpecies.map((own, kind) => (own > 0 ? (replaced * shares[kind]) / total(shares) / own : 0)),
    limits: model.manifolds.map(({ initial }, m) => (initial ? (census.extents[m].turnover ?? 1e9) - 1 : -1)),
    partitionFunction: Number.isFinite(partitionFunction) ? partitionFunction : NaN,
    peak: Math.max(replaced / sum, ...given.map(([, fraction]) => fraction)),
  };
}

export function shareBeyond(
  model: Model,
  census: Census,
  { rotational, vibrational }: Temperatures,
  jMax: number,
): number {
  const { bySpecies, beyond } = sumsOf(model, census, rotational, vibrational, jMax);
  return beyond / total(bySpecies);
}

/** The F up to which lines from the populated levels reach. */
export function automaticJMax(
  model: Model,
  { tallies, extents }: Census,
  { rotational, vibrational }: Temperatures,
): number {
  const peaks = tallies.map((own) => own.map((tally) => peakOf(tally, rotational, vibrational)));
  const least = Math.max(...peaks.flat()) + Math.log(NEGLIGIBLE);
  const ends = tallies.map((own, m) => {
    const last = peaks[m].findLastIndex((peak) => peak >= least);
    if (last < 0) return 0;
    const end = Math.max(own[last].f, (own.at(last + 1)?.f ?? 0) - 1) + highestRank(model);
    return Math.min(end, (extents[m].turnover ?? Infinity) - 1);
  });
  return Math.max(...ends);
}

/** The fraction of molecules in each state of each level, which is its population over its degeneracy. */
export function occupancyOf(
  levels: Levels,
  populations: Populations,
): (ladder: Ladder, energies?: Float64Array) => Float64Array {
  const { temperatures, shift, scales, limits } = populations;
  const given = new Map<string, number>();
  for (const [name, fraction] of populations.given) {
    const found = findLevel(levels, name);
    if (!found) throw new JobError(['experiment', 'populations', name], `there is no level ${quoted(name)}`);
    const level = found[0].describe(found[1]);
    given.set(level.name, fraction / level.degeneracy);
  }
  return (ladder, energies = ladder.energies) => {
    const occupancy = new Float64Array(energies.length);
    if (ladder.f <= limits[ladder.manifold]) {
      const origins = originsOf(levels.model, ladder, temperatures);
      for (let i = 0; i < energies.length; i++) {
        const exponent = exponentOf(energies[i], origins[i], temperatures.rotational, temperatures.vibrational);
        // No level that was summed lies below the shift.
        occupancy[i] = (scales[ladder.species[i]] ?? 0) * Math.exp(Math.min(shift - exponent, 300));
      }
    }
    if (given.size > 0)
      for (let i = 0; i < energies.length; i++)
        occupancy[i] = given.get(ladder.describe(i).name.replace(/ M=.*/, '')) ?? occupancy[i];
    return occupancy;
  };
}
