import { applied, dot, tensorOf, vectorOf, type Coupling, type Vector } from '@spindrift/core';
import { complexMatrix, realMatrix } from '@spindrift/numerics';
import type { Probe, View } from '../model.js';
import { FREE_GAMMA } from '../units.js';
import { operatorOf, type Matrices, type Operator } from './operators.js';

/** w·γ_e² = Σ form_ij·Re(conj(m_i)·m_j) + twist·(Im m × Re m), for the transition moment m = ⟨v|G|u⟩. */
function couplingForm({ mode, isCrystal, photoselection, ordering, orderingMean }: Probe, [x, y, z]: View) {
  // The integrand has degree 4 in the angle about the field.
  const turns = isCrystal ? 1 : photoselection ? 5 : 2;
  const form = new Float64Array(9);
  const order = Math.exp(ordering * (1.5 * z[2] * z[2] - 0.5)) / orderingMean;
  let total = 0;
  for (let k = 0; k < turns; k++) {
    const [cos, sin] = [Math.cos((Math.PI * k) / turns), Math.sin((Math.PI * k) / turns)];
    const b = vectorOf((i) => cos * x[i] + sin * y[i]);
    let weight = order / turns;
    if (photoselection) {
      const { moment, polarization: e } = photoselection;
      const [across, along] = [
        e[0] * dot(moment, b) + e[1] * (cos * dot(moment, y) - sin * dot(moment, x)),
        e[2] * dot(moment, z),
      ];
      weight *= 3 * (isCrystal ? (across + along) ** 2 : across ** 2 + along ** 2);
    }
    total += weight;
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++)
        form[3 * i + j] +=
          weight *
          (mode === 'perpendicular'
            ? 4 * b[i] * b[j]
            : mode === 'parallel'
              ? 4 * z[i] * z[j]
              : 2 * (Number(i === j) - z[i] * z[j]));
  }
  const hand = mode === 'circular+' ? 1 : mode === 'circular-' ? -1 : 0;
  return { form, twist: vectorOf((i) => 4 * hand * total * z[i]) };
}

/** S, T₊, T₀, T₋ along n, from the projectors ¼ − S₁·S₂, ¼ + S₁ₙS₂ₙ ± Sₙ/2 and ¼ + S₁·S₂ − 2S₁ₙS₂ₙ. */
function pairDensity(
  [singlet, plus, zero, minus]: readonly number[],
  [a, b]: readonly number[],
  n: Vector,
): Coupling[] {
  const tensor = tensorOf((i, j) => (zero - singlet) * Number(i === j) + (plus + minus - 2 * zero) * n[i] * n[j]);
  const vector = vectorOf((i) => ((plus - minus) * n[i]) / 2);
  return [
    { kind: 'populations', form: 'bilinear', sites: [a, b], tensor },
    { kind: 'populations', form: 'linear', sites: [a], vector },
    { kind: 'populations', form: 'linear', sites: [b], vector },
  ];
}

/** A block seen from one direction. */
export class Oriented {
  readonly coupling: ReturnType<typeof couplingForm>;
  readonly density?: Operator;

  constructor(
    readonly matrices: Matrices,
    readonly view: View,
  ) {
    const { spins, electrons, populations } = matrices.block;
    this.coupling = couplingForm(matrices.probe, view);
    this.density =
      populations?.basis === 'coupled'
        ? operatorOf(spins, pairDensity(populations.values, electrons, view[2]), 1)
        : matrices.density;
  }
}

/** A smaller w is rounding. */
const FORBIDDEN = 1e-13;
const moment = new Float64Array(6);

function addInto(data: Float64Array, states: number, { places, values }: Operator, factor: number): void {
  for (let k = 0; k < places.length; k += 2) {
    const at = 2 * (places[k] * states + places[k + 1]);
    data[at] += factor * values[k];
    data[at + 1] += factor * values[k + 1];
  }
}

/** The eigenstates at one field, in order of energy. All but energies and slopes is found on demand. */
export class Levels {
  readonly energies: Float64Array;
  /** ∂E/∂B, by the Hellmann–Feynman theorem. */
  readonly slopes: Float64Array;
  /** One state to a row, as (re, im). */
  readonly #states: Float64Array;
  readonly #amplitudes = new Map<number, number>();
  #populations?: Float64Array;
  #shifts?: Float64Array[];
  /** G|u⟩ for the last lower level, one component to a row. */
  #images?: Float64Array;
  #imaged = -1;

  constructor(
    readonly oriented: Oriented,
    readonly field: number,
  ) {
    const { states: n, hamiltonian, algebra } = oriented.matrices;
    const direction = oriented.view[2];
    const matrix = complexMatrix(n, n);
    const { data } = matrix;
    addInto(data, n, hamiltonian.zero, 1);
    for (let i = 0; i < 3; i++) addInto(data, n, hamiltonian.moment[i], field * direction[i]);
    let isReal = true;
    for (let at = 1; at < data.length && isReal; at += 2) isReal = Math.abs(data[at]) < 1e-11;
    const real = isReal ? realMatrix(n, n) : undefined;
    if (real) for (let at = 0; at < n * n; at++) real.data[at] = data[2 * at];
    const { values, vectors } = algebra.eigenHermitian(real ?? matrix);
    for (let i = 0; i < n; i++)
      for (let u = 0; u < n; u++) {
        data[2 * (u * n + i)] = vectors.data[(real ? 1 : 2) * (i * n + u)];
        data[2 * (u * n + i) + 1] = real ? 0 : vectors.data[2 * (i * n + u) + 1];
      }
    this.energies = values;
    this.#states = data;
    this.slopes = this.#along(hamiltonian.moment, direction, 1);
  }

  /** w·Δp of the transition u < v, with the weights of ordering and photoselection. */
  amplitude(u: number, v: number): number {
    const key = u * this.energies.length + v;
    let amplitude = this.#amplitudes.get(key);
    if (amplitude !== undefined) return amplitude;
    const { matrices, coupling } = this.oriented;
    this.#transitionMoment(matrices.hamiltonian.moment, v, u);
    let weight = 0;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      weight += coupling.twist[i] * (moment[3 + j] * moment[k] - moment[3 + k] * moment[j]);
      for (let l = 0; l < 3; l++)
        weight += coupling.form[3 * i + l] * (moment[i] * moment[l] + moment[3 + i] * moment[3 + l]);
    }
    weight /= FREE_GAMMA ** 2;
    amplitude = weight < FORBIDDEN ? 0 : weight * this.polarisation(u, v);
    this.#amplitudes.set(key, amplitude);
    return amplitude;
  }

  /** Δp */
  polarisation(u: number, v: number): number {
    const { block, probe, nuclearStates } = this.oriented.matrices;
    if (!block.populations && probe.thermalEnergy === undefined) return 1 / nuclearStates;
    const populations = (this.#populations ??= this.#populate());
    return populations[u] - populations[v];
  }

  /** Γ², the squared FWHM in frequency, of a transition that is detected at `frequency`. */
  strain(u: number, v: number, frequency: number): number {
    const { matrices, view } = this.oriented;
    const { strains } = matrices.block;
    if (!strains) return 0;
    const n = view[2];
    const shifts = (this.#shifts ??= [
      ...matrices.strains.map(({ zero, moment }) => this.#along([...moment, zero], [...n, 1 / this.field], this.field)),
      ...(strains.mosaic > 0
        ? [0, 1].map((i) => this.#along(matrices.hamiltonian.moment, view[i], this.field * strains.mosaic))
        : []),
    ]);
    let sum = dot(n, applied(strains.absolute, n)) + frequency ** 2 * dot(n, applied(strains.relative, n));
    for (let a = 0; a < shifts.length; a++)
      for (let b = 0; b < shifts.length; b++)
        sum +=
          (strains.correlations[a]?.[b] ?? Number(a === b)) *
          (shifts[a][v] - shifts[a][u]) *
          (shifts[b][v] - shifts[b][u]);
    return Math.max(0, sum);
  }

  #populate(): Float64Array {
    const { matrices, density } = this.oriented;
    const { block, probe, nuclearStates } = matrices;
    const { populations } = block;
    if (density) return this.#along([density], [1], 1 / nuclearStates);
    if (populations?.basis === 'eigen')
      return this.energies.map((_, u) => populations.values[Math.floor(u / nuclearStates)] / nuclearStates);
    const weights = this.energies.map((energy) =>
      Math.exp((this.energies[0] - energy) / (probe.thermalEnergy ?? Infinity)),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  }

  /** scale·Σ factor_i·⟨u|operator_i|u⟩ for every level. */
  #along(operators: readonly Operator[], factors: readonly number[], scale: number): Float64Array {
    const states = this.#states;
    const n = this.energies.length;
    const means = new Float64Array(n);
    for (let i = 0; i < operators.length; i++) {
      const { places, values } = operators[i];
      for (let u = 0; u < n && factors[i] !== 0; u++) {
        let sum = 0;
        for (let k = 0; k < places.length; k += 2) {
          const p = 2 * (u * n + places[k]);
          const q = 2 * (u * n + places[k + 1]);
          sum += (states[p] * states[q] + states[p + 1] * states[q + 1]) * values[k];
          sum -= (states[p] * states[q + 1] - states[p + 1] * states[q]) * values[k + 1];
        }
        means[u] += scale * factors[i] * sum;
      }
    }
    return means;
  }

  /** Puts ⟨v|G|u⟩ into `moment`: three real parts, then three imaginary ones. */
  #transitionMoment(operators: readonly Operator[], v: number, u: number): void {
    const states = this.#states;
    const row = 2 * this.energies.length;
    const images = (this.#images ??= new Float64Array(3 * row));
    if (this.#imaged !== u) {
      this.#imaged = u;
      images.fill(0);
      for (let i = 0; i < 3; i++) {
        const { places, values } = operators[i];
        for (let k = 0; k < places.length; k += 2) {
          const p = i * row + 2 * places[k];
          const q = u * row + 2 * places[k + 1];
          images[p] += values[k] * states[q] - values[k + 1] * states[q + 1];
          images[p + 1] += values[k] * states[q + 1] + values[k + 1] * states[q];
        }
      }
    }
    for (let i = 0; i < 3; i++) {
      let re = 0;
      let im = 0;
      for (let p = v * row, q = i * row, end = q + row; q < end; p += 2, q += 2) {
        re += states[p] * images[q] + states[p + 1] * images[q + 1];
        im += states[p] * images[q + 1] - states[p + 1] * images[q];
      }
      moment[i] = re;
      moment[i + 3] = im;
    }
  }
}

/** In mT. It stands in for zero field, where degenerate states have no slopes. */
export const LEAST_FIELD = 1e-5;
