/** Boltzmann sums of a block, taken about its lowest level so that nothing overflows or cancels. */

/** For each temperature: Σ of the Boltzmann factor times 1, e, e², μ, μ² + Curie part, and the Van Vleck part. */
export const SUMS = 6;

export interface BlockSums {
  /** The energy and the moment from which e and μ are counted. */
  readonly energy: number;
  readonly moment: number;
  readonly sums: Float64Array;
}

/** Every list but `energies` is optional, and all but `weights` are already times the weight. */
export interface Levels {
  readonly energies: Float64Array;
  readonly weights?: Float64Array;
  readonly moments?: Float64Array;
  readonly curie?: Float64Array;
  readonly vanVleck?: Float64Array;
}

export function sumsOf({ energies, weights, moments, curie, vanVleck }: Levels, temperatures: Float64Array): BlockSums {
  const lowest = energies.reduce((best, value, i) => (value < energies[best] ? i : best), 0);
  const [energy, moment] = [energies[lowest], moments && !weights ? moments[lowest] : 0];
  const sums = new Float64Array(SUMS * temperatures.length);
  temperatures.forEach((kT, t) => {
    for (let i = 0, at = SUMS * t; i < energies.length; i++) {
      const e = energies[i] - energy;
      const factor = Math.exp(-e / kT);
      const weight = factor * (weights?.[i] ?? 1);
      sums[at] += weight;
      sums[at + 1] += weight * e;
      sums[at + 2] += weight * e * e;
      if (!moments) continue;
      sums[at + 3] += factor * (moments[i] - moment);
      sums[at + 4] += factor * ((moments[i] - moment) ** 2 + (curie?.[i] ?? 0));
      sums[at + 5] += factor * (vanVleck?.[i] ?? 0);
    }
  });
  return { energy, moment, sums };
}

/** Adds so many copies of a block to the sums of the whole. */
export function addSums(whole: BlockSums, part: BlockSums, copies: number, temperatures: Float64Array): void {
  const [gap, offset] = [part.energy - whole.energy, part.moment - whole.moment];
  const [from, to] = [part.sums, whole.sums];
  for (let t = 0, at = 0; t < temperatures.length; t++, at += SUMS) {
    const factor = copies * Math.exp(-gap / temperatures[t]);
    to[at] += factor * from[at];
    to[at + 1] += factor * (from[at + 1] + gap * from[at]);
    to[at + 2] += factor * (from[at + 2] + 2 * gap * from[at + 1] + gap * gap * from[at]);
    to[at + 3] += factor * (from[at + 3] + offset * from[at]);
    to[at + 4] += factor * (from[at + 4] + 2 * offset * from[at + 3] + offset * offset * from[at]);
    to[at + 5] += factor * from[at + 5];
  }
}

export const QUANTITIES = ['energy', 'heatCapacity', 'entropy', 'magnetization', 'chi'] as const;

/** The `QUANTITIES` for each temperature in turn, with ħ = k = 1. */
export function quantitiesOf({ energy, moment, sums }: BlockSums, temperatures: Float64Array): number[] {
  return Array.from(temperatures).flatMap((kT, t) => {
    const z = sums[SUMS * t];
    const [, e, ee, mu, muMu, vanVleck] = sums.subarray(SUMS * t, SUMS * (t + 1)).map((sum) => sum / z);
    return [
      energy + e,
      Math.max(0, ee - e * e) / kT ** 2,
      Math.log(z) + e / kT,
      moment + mu,
      (muMu - mu * mu) / kT + vanVleck,
    ];
  });
}
