/** The thermodynamics of one cluster, for one direction of the field. */
import { irrepsOf, partitionOf, scaledTerms, termThatBreaks, type Irrep } from '@spindrift/clusters';
import { Ensemble, type Sampled, type Vector } from '@spindrift/core';
import { range } from '@spindrift/numerics';
import type { Model } from '../model.js';
import type { ThermalUnit } from './kernel.js';
import { coupledTo, type Coupled } from './moment.js';
import { addSums, QUANTITIES, quantitiesOf, SUMS, type BlockSums } from './sums.js';

export interface Conditions {
  /** kT */
  readonly temperatures: Float64Array;
  readonly fields: Float64Array;
  /** Of finite-temperature Lanczos. */
  readonly sampling?: { readonly samples: number; readonly steps: number; readonly seed: number };
}

export interface CrystalPlan {
  readonly units: readonly ThermalUnit[];
  /** From the outputs of the units to the `QUANTITIES`, as [field][temperature][quantity]. */
  finish(this: void, outputs: readonly BlockSums[][]): Sampled;
}

/** A smaller block is diagonalised, which costs less than sampling it. */
const SMALLEST_SAMPLED = 100;
/** The field of a difference quotient moves a level by at most this share of the lowest kT. */
const NUDGE = 1e-3;

function irrepsKeeping({ symmetry }: Model, { moment }: Coupled): readonly Irrep[] {
  if (!termThatBreaks(moment, symmetry.generators)) return symmetry.irreps;
  return irrepsOf(symmetry.irreps[0].group.filter((element) => !termThatBreaks(moment, [element])));
}

/** Blocks, each as a function of the sample, and how often it occurs. */
type Parts = readonly { sums: (sample: number) => BlockSums; copies: number }[];

/** The quantities at some fields, or with `combine` a function of them. */
function thermal(
  fields: readonly Parts[],
  { temperatures, sampling }: Conditions,
  combine = (all: number[][]) => all[0],
): Sampled {
  const samples = range(sampling?.samples ?? 1);
  const length = SUMS * temperatures.length;
  const origins = fields.map((parts) =>
    parts.flatMap(({ sums }) => samples.map(sums)).reduce((best, own) => (own.energy < best.energy ? own : best)),
  );
  const within = (all: Float64Array, k: number): BlockSums => ({
    ...origins[k],
    sums: all.subarray(k * length, (k + 1) * length),
  });
  const ensemble = new Ensemble();
  for (const sample of samples) {
    const all = new Float64Array(fields.length * length);
    fields.forEach((parts, k) =>
      parts.forEach(({ sums, copies }) => addSums(within(all, k), sums(sample), copies, temperatures)),
    );
    ensemble.add(all, 1);
  }
  const { values, error } = ensemble.jackknife((mean) =>
    combine(fields.map((_, k) => quantitiesOf(within(mean, k), temperatures))),
  );
  return { values, error: sampling ? error : error.fill(0) };
}

function joined(parts: readonly Sampled[]): Sampled {
  const join = (key: keyof Sampled): Float64Array => Float64Array.from(parts.flatMap((part) => [...part[key]]));
  return { values: join('values'), error: join('error') };
}

/** `stream` tells the random vectors of this crystal from those of others. */
export function crystalPlan(model: Model, direction: Vector, conditions: Conditions, stream: number): CrystalPlan {
  const { cluster } = model;
  const { temperatures, fields, sampling } = conditions;
  const coupled = coupledTo(model, direction);
  const { moment, both, commutes } = coupled;
  const finest = commutes && !sampling ? 'spin' : 'm';
  const { distinct, blocks } = partitionOf(commutes ? cluster : both, irrepsKeeping(model, coupled), finest);
  const unitsOf = (own: Pick<ThermalUnit, 'cluster' | 'moment'>): ThermalUnit[] =>
    distinct.map((block, index) => {
      if (!sampling || block.dimension < SMALLEST_SAMPLED) return { ...own, block, temperatures };
      const { samples, steps, seed } = sampling;
      // Which states are the lowest changes with the field, and would make a difference quotient jump.
      const exact = commutes ? 1 : 0;
      return {
        ...own,
        block,
        temperatures,
        sampling: { samples, steps, exact, random: { seed, stream }, firstSample: index * samples },
      };
    });

  const partsOf = (outputs: readonly BlockSums[][], shift: (m: number) => Omit<BlockSums, 'sums'>): Parts =>
    blocks.flatMap(({ spin, m = 0, irrep, solvedAs }) =>
      (spin === undefined ? [m] : range(2 * spin + 1).map((k) => k - spin))
        .map(shift)
        .map(({ energy, moment: own }) => ({
          copies: irrep.dimension,
          sums(sample: number): BlockSums {
            const base = outputs[solvedAs][sample] ?? outputs[solvedAs][0];
            return { energy: base.energy + cluster.constant + energy, moment: base.moment + own, sums: base.sums };
          },
        })),
    );

  if (commutes) {
    const at = (field: number) => (m: number) => ({
      energy: (cluster.field - field * moment.field) * m,
      moment: moment.field * m,
    });
    return {
      units: unitsOf({ cluster }),
      finish: (outputs) => joined(Array.from(fields, (field) => thermal([partsOf(outputs, at(field))], conditions))),
    };
  }

  // A random vector gives the moment but not its response, so χ is then a difference quotient with the same vectors.
  const nudge = (NUDGE * temperatures.reduce((least, kT) => Math.min(least, kT))) / moment.size;
  const nudges = sampling ? [-nudge, nudge] : [0];
  const quotient = ([low, high]: number[][]): number[] =>
    low.map((value, i) =>
      QUANTITIES[i % QUANTITIES.length] === 'chi' ? (high[i - 1] - low[i - 1]) / (2 * nudge) : (value + high[i]) / 2,
    );
  const [own, terms] = [scaledTerms(cluster, 1), scaledTerms(moment, 1)];
  return {
    units: Array.from(fields).flatMap((field) =>
      nudges.flatMap((step) =>
        unitsOf({ cluster: { ...both, terms: [...own, ...scaledTerms(moment, -field - step)] }, moment: terms }),
      ),
    ),
    finish(outputs) {
      const partsAt = (k: number): Parts =>
        partsOf(outputs.slice(k * distinct.length, (k + 1) * distinct.length), () => ({ energy: 0, moment: 0 }));
      const atField = (f: number): Parts[] => nudges.map((_, k) => partsAt(f * nudges.length + k));
      return joined(range(fields.length).map((f) => thermal(atField(f), conditions, sampling && quotient)));
    },
  };
}
