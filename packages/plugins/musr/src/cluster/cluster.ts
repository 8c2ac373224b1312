import { applied, cross, dot, JobError, spinSystem, tensorOf, transposed, vectorOf } from '@spindrift/core';
import type { Coupling, JobPath, Tensor, Vector } from '@spindrift/core';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';

const MOST_STATES = 2 ** 24;

/** A muon and the spins around it, as plain data. */
export interface Cluster {
  readonly spins: readonly number[];
  readonly muon: number;
  readonly couplings: readonly Coupling[];
}

export function statesOf(spins: readonly number[]): number {
  return spins.reduce((all, spin) => all * (2 * spin + 1), 1);
}

export function poseCluster(keys: Parameters<typeof spinSystem>[0], pathOf: (key: string) => JobPath): Cluster {
  const { sites, hamiltonian } = spinSystem(keys, pathOf);
  const muons = sites.flatMap(({ type }, index) => (type === 'muon' ? [index] : []));
  if (muons.length !== 1)
    throw new JobError(pathOf('spins'), `needs exactly one spin of the type muon, but has ${muons.length}`);
  const { spins, couplings } = hamiltonian;
  const states = statesOf(spins);
  if (states > MOST_STATES) {
    const count = Number.isFinite(states) ? states.toPrecision(3) : 'over 1e308';
    throw new JobError(
      pathOf('spins'),
      `these spins have ${count} states, and the most is 2^24; leave out the farthest nuclei`,
    );
  }
  return { spins, muon: muons[0], couplings };
}

export function unit(vector: Vector): Vector {
  const length = Math.hypot(...vector);
  return vectorOf((i) => vector[i] / length);
}

/** Two unit vectors u and v with u × v = n. */
export function across(n: Vector): [Vector, Vector] {
  const u = unit(cross(Math.abs(n[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0], n));
  return [u, cross(n, u)];
}

const normOf = (tensor: Tensor): number => Math.hypot(...tensor.flat());

/** Whether the tensor is a + b·nnᵀ. */
function isAxial(tensor: Tensor, n: Vector): boolean {
  const along = dot(n, applied(tensor, n));
  const other = (tensor[0][0] + tensor[1][1] + tensor[2][2] - along) / 2;
  return (
    normOf(tensorOf((i, j) => tensor[i][j] - other * Number(i === j) - (along - other) * n[i] * n[j])) <=
    1e-11 * normOf(tensor)
  );
}

export type Symmetry =
  | { readonly kind: 'isotropic' }
  | { readonly kind: 'axial'; readonly axis: Vector }
  /** Time reversal makes B and −B alike, unless a term is `odd` in the spins. */
  | { readonly kind: 'even' | 'odd' };

export function symmetryOf({ couplings }: Cluster): Symmetry {
  const tensors = couplings.flatMap((coupling) => ('tensor' in coupling ? [coupling.tensor] : []));
  if (tensors.length < couplings.length) return { kind: 'odd' };
  const first = tensors.find((tensor) => !isAxial(tensor, [0, 0, 1]) || !isAxial(tensor, [1, 0, 0]));
  if (!first) return { kind: 'isotropic' };
  const symmetric = Float64Array.from(tensorOf((i, j) => first[i][j] + first[j][i]).flat());
  const { data } = embeddedLinearAlgebra.eigenHermitian(realMatrix(3, 3, symmetric)).vectors;
  const axes = [0, 2].map((k) => vectorOf((i) => data[3 * i + k]));
  const axis = axes.find((n) => tensors.every((tensor) => isAxial(tensor, n)));
  return axis ? { kind: 'axial', axis } : { kind: 'even' };
}

/** Roughly the fastest motion of the muon's spin: its precession, the flip of one neighbour, and the local field. */
export function fastestFrequency(
  { spins, muon, couplings }: Cluster,
  field: number,
): { larmor: number; local: number; total: number } {
  const own = spins.map(() => 0);
  let [larmor, variance] = [0, 0];
  for (const coupling of couplings) {
    const [a, b = a] = coupling.sites;
    if (coupling.form === 'zeeman') {
      const frequency = field * Math.max(...transposed(coupling.tensor).map((column) => Math.hypot(...column)));
      if (a === muon) larmor += frequency;
      else own[a] += frequency * Math.min(2, 2 * spins[a]);
    } else if (coupling.form === 'quadratic') own[a] += 1.25 * normOf(coupling.tensor) * (2 * spins[a] - 1);
    else if (coupling.form === 'linear') own[a] += Math.hypot(...coupling.vector);
    else if (coupling.form === 'operator')
      own[a] += 2 * coupling.matrix.data.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    else if (a !== muon && b !== muon)
      for (const [site, other] of [
        [a, b],
        [b, a],
      ])
        own[site] += 0.5 * normOf(coupling.tensor) * spins[other];
    else {
      const other = spins[a === muon ? b : a];
      variance += (normOf(coupling.tensor) ** 2 * other * (other + 1)) / 3;
    }
  }
  const local = 4 * Math.sqrt(variance);
  return { larmor, local, total: larmor + own.reduce((most, x) => Math.max(most, x)) + local };
}
