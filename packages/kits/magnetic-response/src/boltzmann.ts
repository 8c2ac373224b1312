import { BOLTZMANN } from './units.js';

/** In kT: a level this far up has no weight in double precision. */
const OUT_OF_REACH = 700;

/** The thermal state of some levels, in any order, at one temperature after another. */
export class Boltzmann {
  /** In cm⁻¹. */
  kT = 0;
  /** In units of R. */
  entropy = 0;
  heatCapacity = 0;
  /** Of each level: (E − ⟨E⟩)/kT. */
  readonly excess: Float64Array;
  readonly populations: Float64Array;
  readonly #excitations: Float64Array;
  readonly #lowest: number;

  constructor(energies: Float64Array) {
    let lowest = 0;
    for (let i = 1; i < energies.length; i++) if (energies[i] < energies[lowest]) lowest = i;
    this.#lowest = lowest;
    this.#excitations = energies.map((energy) => energy - energies[lowest]);
    this.populations = new Float64Array(energies.length);
    this.excess = new Float64Array(energies.length);
  }

  at(temperature: number): this {
    const [levels, p, excess] = [this.#excitations, this.populations, this.excess];
    const beta = 1 / (this.kT = BOLTZMANN * temperature);
    let [above, energy, variance] = [0, 0, 0];
    for (let i = 0; i < p.length; i++) {
      const x = (excess[i] = beta * levels[i]);
      p[i] = x < OUT_OF_REACH ? Math.exp(-x) : 0;
      if (i !== this.#lowest) above += p[i];
      energy += p[i] * x;
    }
    const share = 1 / (1 + above);
    energy *= share;
    for (let i = 0; i < p.length; i++) {
      const x = (excess[i] -= energy);
      variance += (p[i] *= share) * x * x;
    }
    this.entropy = Math.log1p(above) + energy;
    this.heatCapacity = variance;
    return this;
  }

  /** Of a quantity that has one value for each level. */
  mean(a: Float64Array): number {
    const p = this.populations;
    let sum = 0;
    for (let i = 0; i < p.length; i++) sum += p[i] * a[i];
    return sum;
  }

  /** ⟨ab⟩ − ⟨a⟩⟨b⟩, taken about the lowest level so that nothing cancels at saturation. */
  covariance(a: Float64Array, b: Float64Array): number {
    const p = this.populations;
    const [a0, b0] = [a[this.#lowest], b[this.#lowest]];
    let [meanA, meanB, both] = [0, 0, 0];
    for (let i = 0; i < p.length; i++) {
      const weighted = p[i] * (a[i] - a0);
      meanA += weighted;
      meanB += p[i] * (b[i] - b0);
      both += weighted * (b[i] - b0);
    }
    return both - meanA * meanB;
  }
}
