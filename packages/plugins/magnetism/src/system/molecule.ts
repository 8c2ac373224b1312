/** A spin system as plain data, in cm⁻¹ and μ_B. */
import {
  applied,
  JobError,
  scaledCoupling,
  stevensCoefficients,
  tensorOf,
  transposed,
  vectorOf,
} from '@spindrift/core';
import type { Coupling, JobPath, Tensor, Vector } from '@spindrift/core';
import { ionSystem, type IonSystem } from '@spindrift/ions';
import { BOHR, WAVENUMBER } from '@spindrift/magnetic-response';
import type { MoleculeKeys } from '../schema.js';

/** H = Σ couplings + μ_B·Σ B·g·S, and the moment is −Σ g·S. An orbital moment is a site of its own, before its spin. */
export interface Molecule {
  readonly spins: readonly number[];
  readonly couplings: readonly Coupling[];
  readonly g: readonly Tensor[];
  /** The ions and nuclei, with the sites of each. */
  readonly centres: readonly { readonly name: string; readonly sites: readonly number[] }[];
}

export const stateCount = ({ spins }: Molecule): number => spins.reduce((all, spin) => all * (2 * spin + 1), 1);

export const unit = (vector: Vector): Vector => vectorOf((i) => vector[i] / Math.hypot(...vector));

export const AXES: readonly Vector[] = [0, 1, 2].map((axis) => vectorOf((i) => Number(i === axis)));

export function numbersOf(coupling: Coupling): number[] {
  return coupling.form === 'operator'
    ? [...coupling.matrix.data]
    : coupling.form === 'linear'
      ? [...coupling.vector]
      : coupling.tensor.flat();
}

/** The core lets an operator of too high a rank vanish. */
function refuseVanishing({ terms = [] }: MoleculeKeys, system: IonSystem, path: JobPath): void {
  terms.forEach(({ definition: { kind }, keys }, index) => {
    if (kind !== 'stevens' && kind !== 'zero-field') return;
    const { site, B } = keys as { site?: string | number; B?: Record<string, number> };
    const sites = site === undefined ? system.centres.map(({ spin }) => spin) : system.sitesOf(site, []);
    const spin = Math.max(...sites.map((at) => system.sites[at].spin));
    const rank = B ? Math.max(...stevensCoefficients(B).map(({ k }) => k)) : 2;
    if (rank > 2 * spin)
      throw new JobError(
        [...path, index, B ? 'B' : 'D'],
        `an operator of rank ${rank} vanishes on a spin of ${spin}, since k > 2S; leave it out`,
      );
  });
}

export function poseMolecule(keys: MoleculeKeys, pathOf = (key: string): JobPath => ['system', key]): Molecule {
  const system = ionSystem(keys, pathOf);
  refuseVanishing(keys, system, pathOf('terms'));
  const groups = system.centres.map(({ spin, orbital }) => (orbital === undefined ? [spin] : [orbital, spin]));
  const order = groups.flat();
  const place = new Map(order.map((site, index) => [site, index]));
  const placed = (sites: readonly number[]): number[] => sites.map((site) => place.get(site) as number);
  const g = order.map(() => tensorOf(() => 0));
  const couplings = system.hamiltonian.couplings.flatMap((given) => {
    const coupling = { ...scaledCoupling(given, 1 / WAVENUMBER), sites: placed(given.sites) } as Coupling;
    if (coupling.form !== 'zeeman') return [coupling];
    const [site] = coupling.sites;
    g[site] = tensorOf((i, j) => g[site][i][j] + coupling.tensor[i][j] / BOHR);
    return [];
  });
  return {
    spins: order.map((site) => system.sites[site].spin),
    couplings,
    g,
    centres: groups.map((sites) => ({ name: system.sites[sites[0]].name, sites: placed(sites) })),
  };
}

/** n·m of some sites, by default all. */
export function momentCouplings(
  { g }: Molecule,
  direction: Vector,
  sites: readonly number[] = [...g.keys()],
): Coupling[] {
  const against = vectorOf((i) => -direction[i]);
  return sites.map((site) => ({
    kind: 'zeeman',
    form: 'linear',
    sites: [site],
    vector: applied(transposed(g[site]), against),
  }));
}

/** With the Zeeman term of a fixed field among its couplings. */
export function inStaticField(molecule: Molecule, field: Vector | undefined): Molecule {
  if (!field?.some((value) => value !== 0)) return molecule;
  const zeeman = momentCouplings(
    molecule,
    vectorOf((i) => -BOHR * field[i]),
  );
  return { ...molecule, couplings: [...molecule.couplings, ...zeeman] };
}

/** A bound on the moment along any direction. */
export function largestMoment({ spins, g }: Molecule): number {
  const norm = (tensor: Tensor): number =>
    Math.max(...[...tensor, ...transposed(tensor)].map((row) => row.reduce((sum, x) => sum + Math.abs(x), 0)));
  return spins.reduce((sum, spin, site) => sum + spin * norm(g[site]), 0);
}
