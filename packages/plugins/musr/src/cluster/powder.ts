/** The crystallites of a sample, and the refinement of a powder average. */
import { cross, vectorOf, type Vector } from '@spindrift/core';
import { orientationGrid, type GridSpec } from '@spindrift/numerics';
import { across, symmetryOf, type Cluster, type Symmetry } from './cluster.js';
import type { Crystallite, View } from './view.js';

const SIZES = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048];
/** Refinement stops before a grid with more directions or operations than this. */
const MOST = { directions: 300_000, operations: 2e12 };

export interface Mounting {
  readonly isTransverse: boolean;
  /** Unit vectors of the field and of the initial spin. */
  readonly crystal?: { readonly field: Vector; readonly spin: Vector };
  readonly grid?: GridSpec;
}

/** A cluster in a field of one strength. */
export interface Specimen {
  readonly cluster: Cluster;
  readonly view: View;
  /** Its crystallites do not depend on the size of a Gauss grid. */
  readonly isFixed: boolean;
  crystallites(this: void, size: number): Crystallite[];
}

function directionsOf(symmetry: Symmetry, size: number, grid?: GridSpec): { direction: Vector; weight: number }[] {
  if (symmetry.kind === 'isotropic') return [{ direction: [0, 0, 1], weight: 1 }];
  if (symmetry.kind === 'axial' && !grid) {
    const { directions, weights } = orientationGrid({ kind: 'gauss', size, region: 'meridian' });
    const [u] = across(symmetry.axis);
    return Array.from(weights, (weight, k) => ({
      direction: vectorOf((i) => directions[3 * k] * u[i] + directions[3 * k + 2] * symmetry.axis[i]),
      weight,
    }));
  }
  // A grid that the job fixes lies in the molecular frame.
  let { region = 'hemisphere' } = grid ?? {};
  if (symmetry.kind === 'odd' && region === 'hemisphere') region = 'sphere';
  if (symmetry.kind === 'axial' && Math.hypot(symmetry.axis[0], symmetry.axis[1]) < 1e-10) region = 'meridian';
  const { directions, weights } = orientationGrid({ kind: 'gauss', size, ...grid, region });
  return Array.from(weights, (weight, k) => ({ direction: vectorOf((i) => directions[3 * k + i]), weight }));
}

export function specimenOf(
  cluster: Cluster,
  field: number,
  { isTransverse, crystal, grid }: Mounting,
  hops: boolean,
): Specimen {
  const along = (n: Vector): Vector => vectorOf((i) => field * n[i]);
  if (crystal ?? field === 0) {
    const spin = crystal?.spin ?? [0, 0, 1];
    const view = crystal ? (hops ? 'matrix' : 'along') : 'isotropic';
    const [u] = across(spin);
    const only = { field: along(crystal?.field ?? spin), axes: [spin, u, cross(spin, u)], weight: 1 };
    return { cluster, view, isFixed: true, crystallites: () => [only] };
  }
  const symmetry = symmetryOf(cluster);
  return {
    cluster,
    view: isTransverse ? 'plane' : 'along',
    isFixed: grid !== undefined || symmetry.kind === 'isotropic',
    crystallites: (size) =>
      directionsOf(symmetry, size, grid).map(({ direction, weight }) => ({
        field: along(direction),
        axes: isTransverse ? across(direction) : [direction],
        weight,
      })),
  };
}

export interface Averaging<T> {
  /** The operations for one crystallite. */
  readonly cost: number;
  /** How many grids in a row must agree with the one before. */
  readonly agreements: number;
  average(crystallites: readonly Crystallite[]): Promise<T>;
  /** How far two averages are apart, and how far they may be. */
  compare(coarse: T, fine: T): { difference: number; allowed: number };
}

export interface Averaged<T> {
  readonly value: T;
  readonly gridSize: number;
  readonly warning?: string;
}

export async function overPowder<T>(
  specimen: Specimen,
  averaging: Averaging<T>,
  frozenSize?: number,
): Promise<Averaged<T>> {
  let gridSize = frozenSize ?? SIZES[0];
  let value = await averaging.average(specimen.crystallites(gridSize));
  if (frozenSize !== undefined || specimen.isFixed) return { value, gridSize };

  let [agreed, change] = [0, 0];
  for (const size of SIZES.slice(1)) {
    const crystallites = specimen.crystallites(size);
    if (
      size > SIZES[1] &&
      (crystallites.length > MOST.directions || crystallites.length * averaging.cost > MOST.operations)
    )
      break;
    const finer = await averaging.average(crystallites);
    const { difference, allowed } = averaging.compare(value, finer);
    [value, gridSize, change, agreed] = [finer, size, difference, difference <= allowed ? agreed + 1 : 0];
    if (agreed >= averaging.agreements && size >= 3 * averaging.agreements) break;
  }
  if (agreed > 0) return { value, gridSize };
  const warning = `the powder average has not converged: it changed by ${change.toPrecision(2)} at the Gauss grid of size ${gridSize}; give a larger options.grid`;
  return { value, gridSize, warning };
}
