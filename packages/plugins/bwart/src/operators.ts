/**
 * H = H_iso + Σ f_p·Q_p, with the field along z. The anisotropic parts of all couplings span at most five tensors of
 * rank 2 and three of rank 1, so there are at most 34 signals f_p however many spins there are.
 */
import { couplingMatrix, forEachElement, zeemanBasis, type CouplingForm, type Hamiltonian } from '@spindrift/core';
import { COMPONENTS, componentsOfRank, IDENTITY, nested, overlap, type Flat } from '@spindrift/redfield';
import { combination, sideOf, type Matrix } from './matrices.js';
import { signalsOf, type Channel } from './tensors.js';

type Cartesian = Exclude<CouplingForm, { form: 'operator' }>;

/** The part without a field, and the part for each tesla. */
type FieldDependent = readonly [Matrix, Matrix];

/** Plain data. All matrices are Hermitian and traceless, in rad/s. */
export interface Operators {
  readonly channels: readonly Channel[];
  readonly isotropic: FieldDependent;
  readonly terms: readonly FieldDependent[];
}

export const atField = (parts: FieldDependent, field: number): Matrix => combination([1, field], parts);

/** H for the given values of the signals. */
export function hamiltonianOf({ isotropic, terms }: Operators, field: number, signals: readonly number[] = []): Matrix {
  const weights = [1, ...terms.map((_, p) => signals[p] ?? 0)].flatMap((weight) => [weight, weight * field]);
  return combination(weights, [isotropic, ...terms].flat());
}

/** A vector turns like the antisymmetric tensor that has it as its components of rank 1. */
function tensorOf(coupling: Cartesian): Flat {
  if (coupling.form !== 'linear') return coupling.tensor.flat();
  return IDENTITY.map((_, i) => coupling.vector.reduce((sum, value, axis) => sum + value * COMPONENTS[5 + axis][i], 0));
}

function withTensor(coupling: Cartesian, tensor: Flat): Cartesian {
  if (coupling.form !== 'linear') return { ...coupling, tensor: nested(tensor) };
  const [x, y, z] = COMPONENTS.slice(5).map((unit) => overlap(unit, tensor));
  return { ...coupling, vector: [x, y, z] };
}

const ranksOf = ({ form }: Cartesian): number[] => (form === 'quadratic' ? [2] : [2, 1]);

/** By Gram–Schmidt. An isotropic system gets one idle channel, so that no array is empty. */
function channelsOf(couplings: readonly Cartesian[]): Channel[] {
  const channels: Channel[] = [];
  for (const coupling of couplings)
    for (const rank of ranksOf(coupling)) {
      const whole = tensorOf(coupling);
      const units = componentsOfRank(rank).map((component) => COMPONENTS[component]);
      const project = (tensor: Flat): Flat =>
        tensor.map((_, i) => units.reduce((sum, unit) => sum + overlap(unit, tensor) * unit[i], 0));
      let rest = whole;
      for (const { tensor } of [...channels, ...channels]) {
        const share = overlap(rest, tensor);
        rest = rest.map((value, i) => value - share * tensor[i]);
      }
      rest = project(rest);
      const size = Math.hypot(...rest);
      if (size > 1e-11 * Math.hypot(...whole))
        channels.push({ rank, tensor: project(rest.map((value) => value / size)) });
    }
  return channels.length > 0 ? channels : [{ rank: 2, tensor: COMPONENTS[0] }];
}

function zeroOf(spins: readonly number[]): Matrix {
  return new Float64Array(2 * zeemanBasis(spins).dimension ** 2);
}

function addCoupling(sum: Matrix, coupling: Cartesian, spins: readonly number[], weight: number): void {
  const n = sideOf(sum);
  forEachElement(
    zeemanBasis(spins),
    coupling.sites,
    couplingMatrix(coupling, spins, [0, 0, 1]),
    (row, column, re, im) => {
      sum[2 * (row * n + column)] += weight * re;
      sum[2 * (row * n + column) + 1] += weight * im;
    },
  );
}

export function operatorsOf({ spins, couplings: all }: Hamiltonian): Operators {
  const couplings = all.filter((coupling) => coupling.form !== 'operator');
  const channels = channelsOf(couplings);
  const signals = signalsOf(channels);
  const [isotropic, ...terms] = [0, ...signals].map((): FieldDependent => [zeroOf(spins), zeroOf(spins)]);
  for (const coupling of couplings) {
    const [tensor, part] = [tensorOf(coupling), Number(coupling.form === 'zeeman')];
    // The isotropic part of S·T·S is a constant.
    if (coupling.form !== 'quadratic')
      addCoupling(isotropic[part], withTensor(coupling, IDENTITY), spins, overlap(tensor, IDENTITY) / 3);
    signals.forEach(({ channel, component, rank }, p) => {
      const weight = overlap(tensor, channels[channel].tensor);
      if (ranksOf(coupling).includes(rank) && Math.abs(weight) > 1e-14 * Math.hypot(...tensor))
        addCoupling(terms[p][part], withTensor(coupling, COMPONENTS[component]), spins, weight);
    });
  }
  return { channels, isotropic, terms };
}

/** S_x, S_y and S_z, summed over some sites. */
export type SpinVector = readonly [Matrix, Matrix, Matrix];

export function spinVector(spins: readonly number[], sites: readonly number[]): SpinVector {
  const along = (...vector: [number, number, number]): Matrix => {
    const sum = zeroOf(spins);
    for (const site of sites) addCoupling(sum, { form: 'linear', sites: [site], vector }, spins, 1);
    return sum;
  };
  return [along(1, 0, 0), along(0, 1, 0), along(0, 0, 1)];
}
