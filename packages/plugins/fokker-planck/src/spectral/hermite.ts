/**
 * The octupole in Hermite functions of x = (z − B_z/H_J)/σ_z and a Fourier series in φ. A state holds the moments of
 * each c_n(φ) with the waves 1, cos φ, sin φ, cos 2φ, …
 */
import type { Vector } from '@spindrift/core';
import { SparseBuilder, sparseSum, sparseTimes, type SparseMatrix } from '@spindrift/numerics';
import type { Start } from '../course.js';
import { diffusionOf, type Drive, type Octupole } from '../device/device.js';
import {
  derivativeOf,
  exchangeField,
  forceOf,
  HIGHEST_HARMONIC,
  peakOf,
  potentialOf,
  scalesOf,
  valueAt,
  type Fourier,
} from '../device/octupole.js';
import { octupoleStart } from '../device/starts.js';
import { unitRule } from '../quadrature.js';
import { largest } from '../vectors.js';
import type { Basis, Expansion, Family, Projected } from './expansion.js';

const cosine = (k: number): number => Math.max(0, 2 * k - 1);
const sine = (k: number): number => 2 * k;

function derivative(waves: number): SparseMatrix {
  const builder = new SparseBuilder(2 * waves + 1, 2 * waves + 1);
  for (let k = 1; k <= waves; k++) {
    builder.add(cosine(k), sine(k), k);
    builder.add(sine(k), cosine(k), -k);
  }
  return builder.build();
}

function multiplication(waves: number, { cos, sin }: Fourier): SparseMatrix {
  const builder = new SparseBuilder(2 * waves + 1, 2 * waves + 1);
  const add = (row: number, k: number, ofCosine: number, ofSine: number): void => {
    if (Math.abs(k) > waves) return;
    builder.add(row, cosine(Math.abs(k)), ofCosine / 2);
    builder.add(row, sine(Math.abs(k)), (Math.sign(k) * ofSine) / 2);
  };
  for (let k = 0; k <= waves; k++) {
    for (let q = 0; q < cos.length; q++) {
      for (const sign of [1, -1]) {
        add(cosine(k), k + sign * q, cos[q], sign * sin[q]);
        if (k > 0) add(sine(k), k + sign * q, -sign * sin[q], cos[q]);
      }
    }
  }
  return builder.build();
}

/**
 * Whether the mirror φ → π − φ, z → −z leaves all unchanged, as it does in a field along y. Then each n keeps only one
 * of cos kφ and sin kφ, which halves the unknowns and the band.
 */
function isMirrored(forces: readonly Fourier[], drives: readonly Drive[], start: Start): boolean {
  const isOdd = ({ cos, sin }: Fourier): boolean => cos.every((_, k) => (k % 2 === 0 ? cos[k] : sin[k]) === 0);
  const isCentred = start === 'well' || Math.abs(start.direction[0]) < 1e-15;
  return isCentred && forces.every(isOdd) && drives.every(({ field }) => field[2] === 0);
}

/** The waves kept for each n, and the half-widths of the band if the Hermite index runs fastest and if the wave does. */
function layoutOf(
  { landscape }: Octupole,
  [functions, waves]: Basis,
  mirrored: boolean,
): { slots: number; bands: [number, number] } {
  const harmonics = landscape === 'relaxed' ? HIGHEST_HARMONIC : 2;
  const [slots, reach] = mirrored ? [waves + 1, harmonics] : [2 * waves + 1, 2 * harmonics + 1];
  return { slots, bands: [reach * functions, slots + reach] };
}

export class HermiteFourier implements Expansion {
  readonly half: Float64Array;
  readonly #device: Octupole;
  readonly #functions: number;
  readonly #waves: number;
  readonly #sharpness: number;
  readonly #mirrored: boolean;
  readonly #slots: number;
  readonly #hermiteFastest: boolean;

  constructor(device: Octupole, basis: Basis, sharpness: number, mirrored: boolean) {
    this.#device = device;
    this.#sharpness = sharpness;
    [this.#functions, this.#waves] = basis;
    const { slots, bands } = layoutOf(device, basis, mirrored);
    [this.#mirrored, this.#slots, this.#hermiteFastest] = [mirrored, slots, bands[0] < bands[1]];
    this.half = new Float64Array(this.#functions * slots);
    for (let k = 1; k <= this.#waves; k += 2) this.half[this.#index(0, sine(k))] = 2 / (Math.PI * k);
  }

  start(start: Start): Projected {
    return this.#project(octupoleStart(this.#device, start));
  }

  stationary(drive: Drive): Projected | undefined {
    if (drive.torque !== 0) return undefined;
    const potential = potentialOf(forceOf(this.#device, drive));
    return this.#project((angle) => -valueAt(potential, angle) / this.#device.thermalField);
  }

  /** ∂c_n/∂t = −nβ·c_n − v[√(n+1)·∂c_{n+1} + √n·G c_{n−1}] + D0·∂G c_n, with G = ∂ + F·MV/kT */
  generator(drive: Drive): SparseMatrix {
    const { friction, velocity } = scalesOf(this.#device);
    const slope = derivative(this.#waves);
    const force = multiplication(this.#waves, forceOf(this.#device, drive));
    const G = sparseSum([
      [1, slope],
      [1 / this.#device.thermalField, force],
    ]);
    const spreading = sparseSum([[diffusionOf(this.#device), slope, G]]);
    const [rowStart, column, real]: number[][] = [[0], [], []];
    const addRow = (block: SparseMatrix, wave: number, n: number, factor: number): void => {
      for (let k = block.rowStart[wave]; k < block.rowStart[wave + 1]; k++) {
        if (!this.#keeps(n, block.column[k])) continue;
        column.push(this.#index(n, block.column[k]));
        real.push(factor * block.real[k]);
      }
    };
    const size = this.half.length;
    for (let row = 0; row < size; row++) {
      const n = this.#hermiteFastest ? row % this.#functions : Math.floor(row / this.#slots);
      const slot = this.#hermiteFastest ? Math.floor(row / this.#functions) : row % this.#slots;
      const wave = this.#mirrored ? (this.#keeps(n, sine(slot)) ? sine : cosine)(slot) : slot;
      addRow(spreading, wave, n, 1);
      if (n + 1 < this.#functions) addRow(slope, wave, n + 1, -velocity * Math.sqrt(n + 1));
      if (n > 0) {
        addRow(G, wave, n - 1, -velocity * Math.sqrt(n));
        column.push(row);
        real.push(-n * friction);
      }
      rowStart.push(column.length);
    }
    return { rows: size, columns: size, rowStart, column, real };
  }

  order(state: Float64Array, { field }: Drive): Vector {
    const z = scalesOf(this.#device).spread * state[this.#index(1, 0)] + field[2] / exchangeField(this.#device);
    return [this.#at(state, 0, cosine(1)), this.#at(state, 0, sine(1)), z];
  }

  density(state: Float64Array, angle: number): number {
    let sum = 0.5;
    for (let k = 1; k <= this.#waves; k++)
      sum += this.#at(state, 0, cosine(k)) * Math.cos(k * angle) + this.#at(state, 0, sine(k)) * Math.sin(k * angle);
    return sum / Math.PI;
  }

  /** The centre follows B_z. Seen from a centre that lies s lower, c_n becomes Σ_j c_{n−j}·s^j·√(n!/(n−j)!)/j!. */
  carry(state: Float64Array, from: Drive, to: Drive): void {
    const shift = (from.field[2] - to.field[2]) / (exchangeField(this.#device) * scalesOf(this.#device).spread);
    if (shift === 0) return;
    for (let wave = 0; wave <= 2 * this.#waves; wave++) {
      for (let n = this.#functions - 1; n > 0; n--) {
        for (let j = 1, factor = 1; j <= n; j++) {
          factor *= (shift * Math.sqrt(n - j + 1)) / j;
          state[this.#index(n, wave)] += factor * state[this.#index(n - j, wave)];
        }
      }
    }
  }

  /** (W − slopeWeight·∂/∂φ)P, where W = v·x − αγ′F is the angular velocity. */
  velocity(state: Float64Array, drive: Drive, slopeWeight = 0): Float64Array {
    const { damping, gyro } = this.#device;
    const { velocity } = scalesOf(this.#device);
    const local = sparseSum([
      [-damping * gyro, multiplication(this.#waves, forceOf(this.#device, drive))],
      [-slopeWeight, derivative(this.#waves)],
    ]);
    const at = (n: number, wave: number): number => this.#at(state, n, wave);
    const result = new Float64Array(state.length);
    for (let n = 0; n < this.#functions; n++) {
      sparseTimes(
        local,
        Array.from({ length: local.rows }, (_, wave) => at(n, wave)),
      ).forEach((value, wave) => {
        result[this.#index(n, wave)] =
          value + velocity * (Math.sqrt(n) * at(n - 1, wave) + Math.sqrt(n + 1) * at(n + 1, wave));
      });
    }
    return result;
  }

  #keeps(n: number, wave: number): boolean {
    return !this.#mirrored || wave === 0 || (n + wave + Math.ceil(wave / 2)) % 2 === 1;
  }

  #index(n: number, wave: number): number {
    const slot = this.#mirrored ? Math.ceil(wave / 2) : wave;
    return this.#hermiteFastest ? slot * this.#functions + n : n * this.#slots + slot;
  }

  #at(state: Float64Array, n: number, wave: number): number {
    return n >= 0 && n < this.#functions && this.#keeps(n, wave) ? state[this.#index(n, wave)] : 0;
  }

  /** A density of φ, at rest in z, by a Gauss rule on each half. */
  #project(exponent: (angle: number) => number): Projected {
    const { nodes, weights } = unitRule(this.#waves + 8 * Math.sqrt(this.#sharpness) + 32);
    const angles = [0, 1].flatMap((half) => nodes.map((x) => Math.PI * (half + x)));
    const exponents = angles.map(exponent);
    const peak = largest(exponents);
    const state = new Float64Array(this.half.length);
    const halves = [0, 0];
    angles.forEach((angle, i) => {
      const mass = Math.PI * weights[i % nodes.length] * Math.exp(exponents[i] - peak);
      halves[angle < Math.PI ? 0 : 1] += mass;
      for (let k = 1; k <= this.#waves && mass > 1e-30; k++) {
        if (this.#keeps(0, cosine(k))) state[this.#index(0, cosine(k))] += mass * Math.cos(k * angle);
        if (this.#keeps(0, sine(k))) state[this.#index(0, sine(k))] += mass * Math.sin(k * angle);
      }
    });
    const total = (state[0] = halves[0] + halves[1]);
    return {
      state: state.map((moment) => moment / total),
      survival: halves[0] / total,
      switched: halves[1] / total,
      density: (angle) => Math.exp(exponent(angle) - peak) / total,
    };
  }
}

export interface HermiteFamily extends Family {
  expansion(basis: Basis): HermiteFourier;
}

/** Given a `start`, it serves only the propagation from there. */
export function hermiteFamily(device: Octupole, drives: readonly Drive[], start?: Start): HermiteFamily {
  const { damping, gyro, thermalField } = device;
  const { friction, velocity } = scalesOf(device);
  const forces = drives.map((drive) => forceOf(device, drive));
  const sharpness = largest(forces.map((force) => peakOf(derivativeOf(force)))) / thermalField;
  const mirrored = start !== undefined && isMirrored(forces, drives, start);
  // The fastest drift, and the kick of B_z, in thermal velocities.
  const speed =
    (gyro * largest(forces.map((force, i) => peakOf(force) / damping + Math.abs(drives[i].field[2])))) / velocity;
  return {
    basis: [Math.ceil(Math.max(20, 5 * speed)), Math.ceil(4.5 * Math.sqrt(sharpness) + 8)],
    expansion: (basis) => new HermiteFourier(device, basis, sharpness, mirrored),
    shape(basis) {
      const { slots, bands } = layoutOf(device, basis, mirrored);
      return { size: basis[0] * slots, band: Math.min(...bands) };
    },
    step(drive) {
      const force = forceOf(device, drive);
      const drift = (gyro * (peakOf(derivativeOf(force)) + 3 * Math.abs(force.cos[0]))) / damping;
      const sliding = drift + (4 * velocity ** 2) / friction;
      // With little friction the motion is a swing, which is slower than that slide.
      return 1 / Math.min(sliding, 3 * Math.sqrt(sliding * friction) + 3 * velocity * speed);
    },
    transientSteps: Math.max(256, (60 * velocity * Math.sqrt(sharpness)) / friction),
  };
}
