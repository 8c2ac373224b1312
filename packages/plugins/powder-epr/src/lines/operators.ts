import { couplingMatrix, forEachElement, vectorOf, zeemanBasis, type Coupling, type Vector } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import { stateCount, type Block, type Probe } from '../model.js';
import { MHZ, MT } from '../units.js';

/** A sparse matrix: (row, column) in `places` and (re, im) in `values`. */
export interface Operator {
  readonly places: Int32Array;
  readonly values: Float64Array;
}

/** H = zero + B·(n·moment) */
export interface FieldOperator {
  readonly zero: Operator;
  readonly moment: readonly Operator[];
}

export function operatorOf(
  spins: readonly number[],
  couplings: readonly Coupling[],
  scale: number,
  field: Vector = [0, 0, 0],
): Operator {
  const basis = zeemanBasis(spins);
  const entries = new Map<number, number>();
  const [places, values]: number[][] = [[], []];
  for (const coupling of couplings)
    forEachElement(basis, coupling.sites, couplingMatrix(coupling, spins, field), (row, column, re, im) => {
      let at = entries.get(row * basis.dimension + column);
      if (at === undefined) {
        entries.set(row * basis.dimension + column, (at = places.length));
        places.push(row, column);
        values.push(0, 0);
      }
      values[at] += scale * re;
      values[at + 1] += scale * im;
    });
  return { places: Int32Array.from(places), values: Float64Array.from(values) };
}

function fieldOperator(spins: readonly number[], couplings: readonly Coupling[]): FieldOperator {
  const zeeman = couplings.filter(({ form }) => form === 'zeeman');
  return {
    zero: operatorOf(
      spins,
      couplings.filter(({ form }) => form !== 'zeeman'),
      1 / MHZ,
    ),
    moment: [0, 1, 2].map((axis) =>
      operatorOf(
        spins,
        zeeman,
        1 / MHZ,
        vectorOf((i) => (i === axis ? MT : 0)),
      ),
    ),
  };
}

/** By Gershgorin's circles, a bound on the difference of any two eigenvalues. */
function spreadOf({ places, values }: Operator, states: number): number {
  const [low, high] = [new Float64Array(states), new Float64Array(states)];
  for (let k = 0; k < places.length; k += 2) {
    const size = Math.hypot(values[k], values[k + 1]);
    low[places[k]] += places[k] === places[k + 1] ? values[k] : -size;
    high[places[k]] += places[k] === places[k + 1] ? values[k] : size;
  }
  return Math.max(...high) - Math.min(...low);
}

/** A block as matrices, in MHz and mT. */
export class Matrices {
  readonly states: number;
  readonly nuclearStates: number;
  readonly hamiltonian: FieldOperator;
  readonly strains: readonly FieldOperator[];
  readonly density?: Operator;
  /** Bounds on the zero-field splitting and on |∂ν_uv/∂B|. */
  readonly spread: number;
  readonly steepest: number;

  constructor(
    readonly block: Block,
    readonly probe: Probe,
    readonly algebra: LinearAlgebra,
  ) {
    const { spins, electrons, couplings, strains, populations } = block;
    this.states = stateCount(spins);
    this.nuclearStates = this.states / stateCount(electrons.map((site) => spins[site]));
    this.hamiltonian = fieldOperator(spins, couplings);
    this.strains = strains?.parameters.map((each) => fieldOperator(spins, each)) ?? [];
    if (populations?.basis === 'operator') this.density = operatorOf(spins, populations.density, 1);
    this.spread = spreadOf(this.hamiltonian.zero, this.states);
    this.steepest = couplings.reduce((sum, coupling) => {
      if (coupling.form !== 'zeeman') return sum;
      const norm = Math.max(...coupling.tensor.map((row) => Math.abs(row[0]) + Math.abs(row[1]) + Math.abs(row[2])));
      return sum + (2 * spins[coupling.sites[0]] * norm * MT) / MHZ;
    }, 0);
  }
}
