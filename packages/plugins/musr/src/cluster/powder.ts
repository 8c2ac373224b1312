/** The crystallites of a sample, and the refinement of a powder average. */
import { cross, vectorOf, type Vector } from '@spindrift/core';
import { gaussGrid, type GridPoint, type GridRegion } from '@spindrift/numerics';
import { across, symmetryOf, type Cluster, type Symmetry } from './cluster.js';
import type { Crystallite, View } from './view.js';

const SIZES = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048];
/** Refinement stops before a grid with more directions or operations than this. */
const MOST = { directions: 300_000, operations: 2e12 };

export interface Mounting {
  readonly isTransverse: boolean;
  /** Unit vectors of the field and of the initial spin. */
  readonly crystal?: { readonly field: Vector; readonly spin: Vector };
  readonly grid?: { readonly size: number; readonly region: GridRegion };
}

/** A cluster in a field of one strength. */
export interface Specimen {
  readonly cluster: Cluster;
  readonly view: View;
  /** The size of the grid, unless it must be refined. */
  readonly fixedSize?: number;
  readonly isPowderInField: boolean;
  crystallites(this: void, size: number): Crystallite[];
}

function directionsOf(symmetry: Symmetry, size: number, grid: Mounting['grid']): GridPoint[] {
  if (symmetry.kind === 'isotropic') return [{ direction: [0, 0, 1], weight: 1 }];
  // A grid that the job fixes lies in the molecular frame.
  if (symmetry.kind !== 'axial' || (grid && Math.hypot(symmetry.axis[0], symmetry.axis[1]) > 1e-10))
    return gaussGrid(
      size,
      symmetry.kind === 'odd' && (grid?.region ?? 'hemisphere') === 'hemisphere' ? 'sphere' : grid?.region,
    );
  const [u] = across(symmetry.axis);
  return gaussGrid(size, 'meridian').map(({ direction: [x, , z], weight }) => ({
    direction: vectorOf((i) => x * u[i] + z * symmetry.axis[i]),
    weight,
  }));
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
    return { cluster, view, fixedSize: 1, isPowderInField: false, crystallites: () => [only] };
  }
  const symmetry = symmetryOf(cluster);
  return {
    cluster,
    view: isTransverse ? 'plane' : 'along',
    fixedSize: grid?.size,
    isPowderInField: true,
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
  let gridSize = frozenSize ?? specimen.fixedSize ?? SIZES[0];
  const first = specimen.crystallites(gridSize);
  let value = await averaging.average(first);
  if (frozenSize ?? specimen.fixedSize ?? first.length === 1) return { value, gridSize };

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
