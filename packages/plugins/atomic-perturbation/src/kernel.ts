/** The parts of a job, which are independent of each other. */
import { defineKernel } from '@spindrift/core';
import { inner, withWorkspace, type LinearAlgebra } from '@spindrift/numerics';
import { DECAY_LENGTHS, meshOf, type Fineness, type Mesh, type MeshKeys } from './mesh.js';
import { lowOrders, type LowOrders, type Series } from './pairs/low-orders.js';
import { groundState, type GroundState } from './three/ground-state.js';
import { contactSeries, energySeries } from './three/series.js';
import { threeElectrons } from './three/space.js';
import { zerothOrder, type Potential, type ZerothOrder } from './zeroth-order.js';

export interface Part {
  readonly charge: number;
  readonly potential: Potential;
  readonly fineness: Fineness;
  readonly grid?: MeshKeys;
  /** Whether the radius grows until it holds a diffuse 2s. */
  readonly stretches: boolean;
  readonly maxL: number;
  readonly work:
    | { readonly kind: 'orbitals' }
    | { readonly kind: 'ground-state' }
    | { readonly kind: 'pairs'; readonly wanted: readonly Series[] }
    | { readonly kind: Series; readonly order: number };
}

export interface Outcome {
  readonly mesh: Mesh;
  readonly orbitalEnergies: readonly number[];
  readonly radii: Float64Array;
  /** P of 1s and then of 2s. */
  readonly functions: readonly number[];
  /** With a fault, none of the work is done. */
  readonly fault?: 'unbound' | 'unsettled';
  readonly low?: LowOrders;
  readonly series?: readonly number[];
  readonly ground?: GroundState;
}

export const MOST_STRETCH = 16;

/** The radius over the decay length of 2s; NaN if that is not bound. */
export const decayLengths = (mesh: Mesh, energy: number): number => mesh.radius * Math.sqrt(-2 * energy);

function fitted({ charge, potential, fineness, grid, stretches }: Part, la: LinearAlgebra): [Mesh, ZerothOrder] {
  for (let stretch = 1; ; stretch *= 2) {
    const mesh = meshOf(charge, fineness, grid, stretch);
    const zeroth = zerothOrder(charge, potential, mesh, la);
    const holds = decayLengths(mesh, zeroth.wave(0).energies[1]) >= 0.8 * DECAY_LENGTHS[fineness];
    if (holds || !stretches || grid?.radius !== undefined || stretch === MOST_STRETCH) return [mesh, zeroth];
  }
}

export const solvePart = defineKernel({
  cpu(part: Part, { linearAlgebra, team, progress }): Outcome {
    const [mesh, zeroth] = fitted(part, linearAlgebra);
    const { radii, weights, slope } = zeroth.grid;
    const orbitalEnergies = [...zeroth.wave(0).energies.subarray(0, 2)];
    const functions = zeroth.orbitals.flatMap((own) => {
      const sign = Math.sign(inner(slope, own));
      return Array.from(own, (x, a) => (sign * x) / Math.sqrt(weights[a]));
    });
    const outcome = { mesh, orbitalEnergies, radii, functions };
    const { work, maxL } = part;
    if (!(orbitalEnergies[1] < 0)) return { ...outcome, fault: 'unbound' };
    if (!zeroth.isSettled) return { ...outcome, fault: 'unsettled' };
    if (work.kind === 'orbitals') return outcome;
    if (work.kind === 'pairs') return { ...outcome, low: lowOrders(zeroth, maxL, work.wanted) };
    return withWorkspace((workspace) => {
      const space = threeElectrons(zeroth, maxL, team, workspace);
      if (!('order' in work)) return { ...outcome, ground: groundState(space, linearAlgebra, progress) };
      const series = work.kind === 'energies' ? energySeries : contactSeries;
      return { ...outcome, series: series(space, work.order, progress) };
    });
  },
});
