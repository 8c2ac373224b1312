/** The spin-mixed states, and the variables of one geometry. */
import { oneBodyOperator } from '@spindrift/fermions';
import {
  complexMatrix,
  multiple,
  range,
  realMatrixOf,
  rowsOf,
  total,
  type DenseMatrix,
  type Eigensystem,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { positionOperators } from './active.js';
import { statesOf, type Model, type State } from './model.js';
import { vectorsOf, type SpinFree } from './spin-free.js';
import { elementsOf, spinOrbitMatrix, startsOf } from './spin-orbit.js';
import { ATOMIC_RATE, FINE_STRUCTURE, HARTREE, KCAL_PER_MOL, WAVENUMBERS } from './units.js';

/** Energies are in eV above the lowest spin-free state. */
export interface Mixing extends Eigensystem {
  readonly states: readonly State[];
  /** The heat of formation of that state. */
  readonly lowest: number;
  readonly excitations: Float64Array;
  readonly spinOrbit: DenseMatrix;
  /** H_el + H_SO */
  readonly hamiltonian: DenseMatrix;
}

export function mix(solution: SpinFree, model: Model, la: LinearAlgebra): Mixing {
  const states = statesOf(model);
  const energies = states.map(({ spin, index }) => solution.manifolds[spin].states[index].energy);
  const least = Math.min(...energies);
  const excitations = Float64Array.from(energies, (energy) => energy - least);
  const spinOrbit = spinOrbitMatrix(solution, model.xi, la);
  const hamiltonian = { ...spinOrbit, data: spinOrbit.data.slice() };
  states.forEach(({ component, multiplicity }, n) => {
    for (const c of range(component, component + multiplicity))
      hamiltonian.data[2 * c * (hamiltonian.rows + 1)] += excitations[n];
  });
  const lowest = least + solution.folded.constant;
  return { states, lowest, excitations, spinOrbit, hamiltonian, ...la.eigenHermitian(hamiltonian) };
}

/** [n, n′] = Re Σ a*·b over the components of the two multiplets. */
function blockProducts(states: readonly State[], a: DenseMatrix, b: DenseMatrix): Float64Array {
  return realMatrixOf(states.length, states.length, (n, m) => {
    let sum = 0;
    for (let k = 0; k < states[n].multiplicity; k++) {
      const start = 2 * ((states[n].component + k) * a.rows + states[m].component);
      for (let at = start; at < start + 2 * states[m].multiplicity; at++) sum += a.data[at] * b.data[at];
    }
    return sum;
  }).data;
}

const partOf = ({ rows, data }: DenseMatrix, part: number): Float64Array =>
  realMatrixOf(rows, rows, (i, j) => WAVENUMBERS * data[2 * (i * rows + j) + part]).data;

/**
 * |⟨A|r|0⟩|² in bohr². The diagonal holds the permanent dipoles of the multiplets. The cores add one constant to all
 * of those, which cancels between orthogonal states.
 */
function squaredMoments(solution: SpinFree, { vectors }: Mixing, la: LinearAlgebra): Float64Array {
  const [{ integrals, folded, manifolds }, size] = [solution, vectors.rows];
  const [images, starts] = [complexMatrix(size, 3), startsOf(manifolds)];
  rowsOf(positionOperators(integrals, folded, la)).forEach((position, axis) => {
    manifolds.forEach((manifold, k) => {
      const [{ multiplicity, hamiltonian }, count] = [manifold, manifold.states.length];
      const operator = oneBodyOperator(hamiltonian.space, position, 1, la);
      elementsOf(manifold, vectorsOf(manifold).map(operator), la).forEach((moment, at) => {
        const row = starts[k] + Math.floor(at / count) * multiplicity;
        const column = starts[k] + (at % count) * multiplicity;
        for (let m = 0; m < multiplicity; m++)
          for (let part = 0; part < 2; part++)
            images.data[2 * (3 * (row + m) + axis) + part] += moment * vectors.data[2 * (column + m) * size + part];
      });
    });
  });
  const { data } = la.multiply(vectors, images, { a: 'adjoint' });
  return Float64Array.from(range(size), (a) => total(data.subarray(6 * a, 6 * a + 6).map((x) => x * x)));
}

/** In the units of the results. */
export function variablesOf(solution: SpinFree, mixing: Mixing, la: LinearAlgebra) {
  const { states, lowest, excitations, spinOrbit, hamiltonian, values, vectors } = mixing;
  const composition = realMatrixOf(values.length, states.length, (a, n) => {
    let sum = 0;
    for (let m = 0, at = 2 * (states[n].component * values.length + a); m < states[n].multiplicity; m++) {
      sum += vectors.data[at] ** 2 + vectors.data[at + 1] ** 2;
      at += 2 * values.length;
    }
    return sum;
  });
  const [moments, omega] = [squaredMoments(solution, mixing, la), values.map((own) => (own - values[0]) / HARTREE)];
  return {
    orbitalEnergy: solution.field.energies.slice(),
    occupation: solution.field.occupations.slice(),
    heatOfFormation: excitations.map((own) => (lowest + own) * KCAL_PER_MOL),
    excitation: excitations.slice(),
    multiplicity: Float64Array.from(states, ({ multiplicity }) => multiplicity),
    coupling: blockProducts(states, spinOrbit, spinOrbit).map((square) => WAVENUMBERS * Math.sqrt(square)),
    hamiltonianReal: partOf(hamiltonian, 0),
    hamiltonianImag: partOf(hamiltonian, 1),
    mixedHeat: values.map((own) => (lowest + own) * KCAL_PER_MOL),
    mixedExcitation: multiple(HARTREE * WAVENUMBERS, omega),
    spinSquared: Float64Array.from(rowsOf(composition), (shares) =>
      total(shares.map((share, n) => (share * (states[n].multiplicity ** 2 - 1)) / 4)),
    ),
    composition: composition.data,
    oscillatorStrength: omega.map((w, a) => (2 / 3) * w * moments[a]),
    radiativeRate: omega.map((w, a) => (4 / 3) * (FINE_STRUCTURE * w) ** 3 * moments[a] * ATOMIC_RATE),
  };
}

export type Variables = Record<keyof ReturnType<typeof variablesOf>, Float64Array>;

/** The first-order change of those variables that fits use, as H_SO gains `change`. */
export function responseTo(change: DenseMatrix, mixing: Mixing, la: LinearAlgebra): Partial<Variables> {
  const { states, spinOrbit, values, vectors } = mixing;
  const [image, shifts] = [la.multiply(change, vectors).data, new Float64Array(values.length)];
  image.forEach((value, at) => (shifts[(at >> 1) % values.length] += value * vectors.data[at]));
  const [squares, cross, own] = [
    blockProducts(states, spinOrbit, spinOrbit),
    blockProducts(states, spinOrbit, change),
    blockProducts(states, change, change),
  ];
  return {
    // A coupling of zero is the tip of a cone.
    coupling: squares.map((square, at) => WAVENUMBERS * (square ? cross[at] / Math.sqrt(square) : Math.sqrt(own[at]))),
    hamiltonianReal: partOf(change, 0),
    hamiltonianImag: partOf(change, 1),
    // Without any coupling the components are degenerate, and their mixtures arbitrary.
    ...(squares.some((square) => square > 0) && {
      mixedHeat: multiple(KCAL_PER_MOL, shifts),
      mixedExcitation: shifts.map((shift) => (shift - shifts[0]) * WAVENUMBERS),
    }),
  };
}
