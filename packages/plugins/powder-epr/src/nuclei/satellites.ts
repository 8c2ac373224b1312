/** Nuclei that can stay out of the electrons' Hamiltonian. */
import { tensorOf, transposed, type Coupling, type Tensor } from '@spindrift/core';
import type { Composition, Satellite } from '../model.js';
import { MHZ, MT } from '../units.js';

/** Whether a site has only Zeeman, quadrupole and hyperfine terms. */
export function isSeparable(site: number, couplings: readonly Coupling[], electrons: readonly number[]): boolean {
  return couplings.every(
    ({ form, sites }) =>
      !sites.includes(site) ||
      form === 'zeeman' ||
      form === 'quadratic' ||
      (form === 'bilinear' && sites.some((other) => electrons.includes(other))),
  );
}

export function satelliteOf(
  site: number,
  copies: number,
  compositions: readonly Composition[],
  couplings: readonly Coupling[],
  electrons: readonly number[],
): Satellite {
  const own = couplings.filter(({ sites }) => sites.includes(site));
  const sum = (form: Coupling['form'], scale: number, partner = site): Tensor => {
    const tensors = own.flatMap((each) =>
      each.form === form && 'tensor' in each && each.sites.includes(partner)
        ? [each.sites[0] === partner ? each.tensor : transposed(each.tensor)]
        : [],
    );
    return tensorOf((i, j) => scale * tensors.reduce((total, tensor) => total + tensor[i][j], 0));
  };
  return {
    copies,
    compositions,
    hyperfine: electrons.flatMap((electron) => sum('bilinear', 1 / MHZ, electron)),
    zeeman: sum('zeeman', MT / MHZ),
    quadrupole: sum('quadratic', 1 / MHZ),
  };
}

/** About its largest hyperfine coupling. */
export const couplingOf = ({ hyperfine }: Satellite): number => Math.max(...hyperfine.map((row) => Math.hypot(...row)));

/** About how far it moves an allowed line at most, in MHz. */
export function reachOf(satellite: Satellite): number {
  const { copies, compositions } = satellite;
  const spinOf = ({ groups }: Composition): number =>
    groups.reduce((sum, group) => sum + Math.max(...group.map(({ spin, linear }) => spin * Math.abs(linear))), 0);
  return copies * couplingOf(satellite) * compositions.reduce((most, each) => Math.max(most, spinOf(each)), 0);
}
