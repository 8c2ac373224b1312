/** The moment along the field, μ = −∂H/∂B, and the directions of a powder. */
import { clusterOf, type Cluster } from '@spindrift/clusters';
import {
  applied,
  cross,
  dot,
  Hamiltonian,
  transposed,
  vectorOf,
  type Coupling,
  type Tensor,
  type Vector,
} from '@spindrift/core';
import { largest, orientationGrid, range, type GridSpec } from '@spindrift/numerics';
import type { Model } from '../model.js';

/** No accident makes H₀ − Bμ more symmetric than its two parts at this share of their sizes. */
const GENERIC = Math.SQRT1_2 / Math.PI;

export interface Coupled {
  readonly moment: Cluster;
  /** Has the symmetries that H₀ and the moment share. */
  readonly both: Cluster;
  /** The moment is a multiple of a conserved S_z. */
  readonly commutes: boolean;
}

function zeemanTensors({ layout }: Model): Tensor[] {
  return range(layout.count).map((site) => layout.siteAt(site).zeeman);
}

function isIsotropic({ cluster }: Model): boolean {
  return cluster.conserves === 'spin' && cluster.field === 0;
}

export function coupledTo(model: Model, direction: Vector): Coupled {
  const { cluster, hamiltonian } = model;
  let vectors = zeemanTensors(model).map((tensor) => applied(transposed(tensor), direction));
  const longest = vectors.reduce((most, own) => (dot(own, own) > dot(most, most) ? own : most));
  const length = Math.hypot(...longest);
  // An isotropic H₀ lets the common direction of all the moments be z.
  if (isIsotropic(model) && length > 0 && vectors.every((own) => largest(cross(own, longest)) <= 1e-13 * length ** 2))
    vectors = vectors.map((own) => [0, 0, dot(own, longest) / length]);
  const zeeman = (field: number): Coupling[] =>
    vectors.map((own, site) => ({
      kind: 'Zeeman',
      form: 'linear',
      sites: [site],
      vector: vectorOf((x) => field * own[x]),
    }));
  const moment = clusterOf(new Hamiltonian(cluster.spins, zeeman(-1)));
  const mixed = [...hamiltonian.couplings, ...zeeman((GENERIC * cluster.size) / moment.size)];
  return {
    moment,
    both: clusterOf(new Hamiltonian(cluster.spins, mixed)),
    commutes: moment.terms.length === 0 && (cluster.conserves !== 'nothing' || moment.field === 0),
  };
}

export interface Direction {
  readonly vector: Vector;
  readonly weight: number;
}

const LEBEDEV_ORDERS = [5, 9, 15, 23, 35, 47, 65, 89];
const MERIDIAN_POINTS = [4, 8, 16, 32, 64, 128];

/** Finer and finer grids; only one if every direction is alike. */
export function powderGrids(model: Model): (() => Direction[])[] {
  const tensors = zeemanTensors(model);
  const isLike = (pattern: (tensor: Tensor, i: number) => number): boolean =>
    tensors.every((g) =>
      g.every((row, i) =>
        row.every((x, j) => Math.abs(x - (i === j ? pattern(g, i) : 0)) <= 1e-13 * largest(g.flat())),
      ),
    );
  if (isIsotropic(model) && isLike((g) => g[0][0])) return [() => [{ vector: [0, 0, 1], weight: 1 }]];
  const isAxial = model.cluster.conserves !== 'nothing' && isLike((g, i) => (i < 2 ? g[0][0] : g[2][2]));
  // Time reversal makes B and −B alike, unless a term is odd in the spins.
  const isEven = model.hamiltonian.couplings.every(
    (own) => own.form !== 'linear' && (own.form !== 'operator' || (own.sites.length === 1 && own.rank % 2 === 0)),
  );
  const specs = isAxial
    ? MERIDIAN_POINTS.map((size): GridSpec => ({ kind: 'gauss', size, region: 'meridian' }))
    : LEBEDEV_ORDERS.map((size): GridSpec => ({ kind: 'lebedev', size, region: 'hemisphere' }));
  const signs = isEven ? [1] : [1, -1];
  return specs.map((spec) => () => {
    const { directions, weights } = orientationGrid(spec);
    return signs.flatMap((sign) =>
      Array.from(weights, (weight, i) => ({
        vector: vectorOf((x) => sign * directions[3 * i + x]),
        weight: weight / signs.length,
      })),
    );
  });
}
