/** One electron of spin ½ and its nuclei, as tensors in the molecular frame, in rad/s. */
import { isotropicPart, JobError, spinSystem, type Component, type Tensor, type Vector } from '@spindrift/core';
import { anyMotionOf, spectralExtent, type AnyMotion, type Extent } from '@spindrift/epr';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';
import type { ComponentKeys } from './schema.js';

export interface Nucleus {
  readonly spin: number;
  /** So many have the same tensors. */
  readonly count: number;
  /** −γ_n */
  readonly zeeman: number;
  /** Its rows belong to the electron. */
  readonly hyperfine: Tensor;
  readonly quadrupole?: Tensor;
}

export interface Radical {
  readonly weight: number;
  /** gμ_B/ħ */
  readonly zeeman: Tensor;
  /** Those that are coupled to the electron; others leave no trace in its signal. */
  readonly nuclei: readonly Nucleus[];
  readonly extent: Extent;
  readonly motion: AnyMotion;
  readonly pathOf: Component<unknown>['pathOf'];
}

export function tensorOf(element: (row: number, column: number) => number): Tensor {
  const row = (i: number): Vector => [element(i, 0), element(i, 1), element(i, 2)];
  return [row(0), row(1), row(2)];
}

/** T − value·1 */
export const shifted = (t: Tensor, value: number): Tensor => tensorOf((i, j) => t[i][j] - (i === j ? value : 0));

/** The largest |T·n| over unit vectors n. */
export function sizeOf(t: Tensor): number {
  const square = tensorOf((i, j) => t[0][i] * t[0][j] + t[1][i] * t[1][j] + t[2][i] * t[2][j]);
  return Math.sqrt(embeddedLinearAlgebra.eigenvaluesHermitian(realMatrix(3, 3, Float64Array.from(square.flat())))[2]);
}

export function poseRadical({ weight, keys, pathOf }: Component<ComponentKeys>): Radical {
  const system = spinSystem(keys, pathOf);
  const { sites, hamiltonian } = system;
  const motion = anyMotionOf(keys.motion, pathOf('motion'));
  const electrons = sites.flatMap(({ type }, site) => (type === 'electron' ? [site] : []));
  const [electron] = electrons;
  if (electrons.length === 0)
    throw new JobError(pathOf('spins'), 'there is no electron; for nuclei use the solver sle');
  if (electrons.length > 1 || sites[electron].spin !== 0.5)
    throw new JobError(
      pathOf('spins'),
      'md-epr treats one electron with S = ½; for more, or a larger S, use the solver sle',
    );
  if (!(isotropicPart(sites[electron].zeeman) > 0))
    throw new JobError(pathOf('spins'), 'the electron needs a g whose mean is positive');

  const [hyperfine, quadrupole] = [new Map<number, Tensor>(), new Map<number, Tensor>()];
  const add = (sums: Map<number, Tensor>, site: number, element: (i: number, j: number) => number): void =>
    void sums.set(
      site,
      tensorOf((i, j) => element(i, j) + (sums.get(site)?.[i][j] ?? 0)),
    );
  for (const coupling of hamiltonian.couplings) {
    const [a, b] = coupling.sites;
    if (coupling.form === 'zeeman') continue;
    if (coupling.form === 'bilinear' && a === electron) add(hyperfine, b, (i, j) => coupling.tensor[i][j]);
    else if (coupling.form === 'bilinear' && b === electron) add(hyperfine, a, (i, j) => coupling.tensor[j][i]);
    else if (coupling.form === 'quadratic' && a !== electron)
      add(quadrupole, a, (i, j) => (coupling.tensor[i][j] + coupling.tensor[j][i]) / 2);
    else
      throw new JobError(
        pathOf('terms'),
        `md-epr cannot treat this ${coupling.kind} term: it takes couplings of the electron to nuclei, and quadrupole terms; use the solver sle`,
      );
  }

  const nuclei = new Map<string, Nucleus>();
  for (const [site, tensor] of hyperfine) {
    const { spin, zeeman: own, name } = sites[site];
    const zeeman = isotropicPart(own);
    if (spin === 0) continue;
    if (sizeOf(shifted(own, zeeman)) > 1e-12 * Math.abs(zeeman))
      throw new JobError(pathOf('spins'), `md-epr cannot treat the anisotropic shift of ${name}; use the solver sle`);
    const nucleus = { spin, zeeman, hyperfine: tensor, quadrupole: spin > 0.5 ? quadrupole.get(site) : undefined };
    const key = JSON.stringify(nucleus);
    nuclei.set(key, { ...nucleus, count: 1 + (nuclei.get(key)?.count ?? 0) });
  }
  const extent = spectralExtent(system, [electron], [0, 0, 0]);
  return { weight, zeeman: sites[electron].zeeman, nuclei: [...nuclei.values()], extent, motion, pathOf };
}

/** The table of `SignalPlan`, for a frame that rotates with γ, and this step of the motion. */
export function stepTensors({ zeeman, nuclei }: Radical, gamma: number, step: number): Tensor[] {
  const all = nuclei.flatMap(({ hyperfine, quadrupole }) => (quadrupole ? [hyperfine, quadrupole] : [hyperfine]));
  return [shifted(zeeman, gamma), ...all].map((tensor) => tensorOf((i, j) => step * tensor[i][j]));
}
