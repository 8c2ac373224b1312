/** An axial macrospin in the moments S_n = ⟨P_n(m·n)⟩ (Brown 1963, Tzoufras 2018). */
import type { SparseMatrix } from '@spindrift/numerics';
import { diffusionOf, type Drive, type Ferromagnet } from '../device/device.js';
import { axialPotential, inLaboratory, type AxialPotential } from '../device/ferromagnet.js';
import { axialStart } from '../device/starts.js';
import { unitRule } from '../quadrature.js';
import { dot, largest } from '../vectors.js';
import type { Expansion, Family, Projected } from './expansion.js';

/** Moments fall as exp(−n²/(4·this)), which is Δ(1 + |b|). */
const sharpnessOf = ({ square, linear }: AxialPotential): number => Math.abs(square) + Math.abs(linear) / 2;

/** Σ weights·P_n(heights), for n up to `degree`. */
function momentsOf(degree: number, heights: readonly number[], weights: readonly number[]): Float64Array {
  const moments = new Float64Array(degree + 1);
  const [z, values, before] = [
    Float64Array.from(heights),
    Float64Array.from(weights),
    new Float64Array(weights.length),
  ];
  for (let n = 0; n <= degree; n++) {
    const share = n / (n + 1);
    let sum = 0;
    for (let i = 0; i < z.length; i++) {
      const value = values[i];
      sum += value;
      values[i] = (1 + share) * z[i] * value - share * before[i];
      before[i] = value;
    }
    moments[n] = sum;
  }
  return moments;
}

function project(degree: number, potential: AxialPotential, halves: readonly number[]): Projected {
  const { nodes, weights } = unitRule(degree / 2 + 5 * Math.sqrt(sharpnessOf(potential)) + 24);
  const exponent = (z: number): number => z * (potential.square * z + potential.linear);
  const peak = largest(halves.flatMap((sign) => nodes.map((z) => exponent(sign * z))));
  const [heights, masses]: number[][] = [[], []];
  const [upper, lower = 0] = halves.map((sign) =>
    nodes.reduce((sum, z, i) => {
      const weight = weights[i] * Math.exp(exponent(sign * z) - peak);
      if (weight > 1e-24) {
        heights.push(sign * z);
        masses.push(weight);
      }
      return sum + weight;
    }, 0),
  );
  const state = momentsOf(degree, heights, masses);
  const [total, first] = [upper + lower, state[0]];
  return {
    state: state.map((moment) => moment / first),
    survival: upper / total,
    switched: lower / total,
    density: (angle) => (Math.sin(angle) * Math.exp(exponent(Math.cos(angle)) - peak)) / total,
  };
}

/** dS_n/dt = D0·n(n+1)·[⟨(2σz + ξ)(P_{n−1} − P_{n+1})⟩/(2n+1) − S_n] */
function generator(degree: number, { square, linear }: AxialPotential, diffusion: number): SparseMatrix {
  const [rowStart, column, real]: number[][] = [[0, 0], [], []];
  for (let n = 1; n <= degree; n++) {
    const scale = (diffusion * n * (n + 1)) / (2 * n + 1);
    const [below, above] = [(2 * square) / (2 * n - 1), (2 * square) / (2 * n + 3)];
    const entries = [(n - 1) * below, linear, n * below - (n + 1) * above - (2 * n + 1), -linear, -(n + 2) * above];
    for (let j = Math.max(0, n - 2); j <= Math.min(degree, n + 2); j++) {
      column.push(j);
      real.push(scale * entries[j - n + 2]);
    }
    rowStart.push(column.length);
  }
  return { rows: degree + 1, columns: degree + 1, rowStart, column, real };
}

/** The weights w_n = (n + ½)∫₀¹P_n dz = [P_{n−1}(0) − P_{n+1}(0)]/2, from n = 1. */
export function upperHalf(degree: number): Float64Array {
  const atEquator = momentsOf(degree + 1, [0], [1]);
  return Float64Array.from({ length: degree + 1 }, (_, n) => (n > 0 ? (atEquator[n - 1] - atEquator[n + 1]) / 2 : 0));
}

function expansion(device: Ferromagnet, degree: number): Expansion {
  return {
    half: upperHalf(degree),
    start: (start) => project(degree, axialStart(device, start), start === 'well' ? [1] : [1, -1]),
    generator: (drive) => generator(degree, axialPotential(device, drive), diffusionOf(device)),
    stationary: (drive) => project(degree, axialPotential(device, drive), [1, -1]),
    order: (state) => inLaboratory(device, [0, 0, state[1]]),
    density(state, angle) {
      const values = momentsOf(degree, [Math.cos(angle)], [Math.sin(angle)]);
      return dot(
        state,
        values.map((value, n) => (n + 0.5) * value),
      );
    },
  };
}

export function legendreFamily(device: Ferromagnet, drives: readonly Drive[]): Family {
  const sharpness = (drive: Drive): number => sharpnessOf(axialPotential(device, drive));
  return {
    basis: [Math.ceil(12 * Math.sqrt(largest(drives.map(sharpness))) + 16)],
    expansion: ([degree]) => expansion(device, degree),
    shape: ([degree]) => ({ size: degree + 1, band: 2 }),
    step: (drive) => 0.9 / (4 * diffusionOf(device) * (sharpness(drive) + 1)),
    transientSteps: 128,
  };
}
