/** H = Σₖ Fᵏ fₖ + κζ Σᵢ lᵢ·sᵢ + Σᵢ V(i) − μ·B, with μ = −μ_B (κL + gₑS). Energies are in cm⁻¹, and fields in T. */
import { constants, type Vector } from '@spindrift/core';
import { binomial } from '@spindrift/fermions';
import { fieldOfWybourne, hundTerm } from '@spindrift/ions';
import { BOHR } from '@spindrift/magnetic-response';
import type { SparseMatrix } from '@spindrift/numerics';
import type { Site } from '../system/site.js';
import { combined } from './blocks.js';
import { configurationOf, withSpin } from './configuration.js';

export const NO_FIELD: Vector = [0, 0, 0];

export const withoutCrystalField = (site: Site): Site => ({ ...site, wybourne: site.wybourne.map(() => 0) });

export function hamiltonianOf(site: Site, field: Vector): SparseMatrix {
  const configuration = configurationOf(site);
  const electron = combined(
    [1, site.kappa * site.zeta, ...field.map((B) => BOHR * B)],
    [
      withSpin(fieldOfWybourne(site.l, site.wybourne)),
      configuration.spinOrbit,
      ...configuration.ofElectron(site.kappa, constants.electronG),
    ],
  );
  // Within one term the repulsion is a constant.
  return configuration.shell.oneBody(
    electron,
    site.basis === 'full' ? configuration.repulsion(site.slater) : undefined,
  );
}

/** In μ_B. */
export function momentsOf(site: Site): SparseMatrix[] {
  return configurationOf(site).vector(-site.kappa, -constants.electronG);
}

/** The most that a field of this strength can move two low levels apart. */
export function zeemanReach({ l, n, kappa }: Site, strength: number): number {
  const { S, L } = hundTerm(l, n);
  return 2 * BOHR * Math.abs(strength) * (kappa * L + constants.electronG * S);
}

export function dimensionOf({ l, n, basis }: Site): number {
  const { S, L, J } = hundTerm(l, n);
  if (basis !== 'full') return basis === 'ground-term' ? (2 * S + 1) * (2 * L + 1) : 2 * J + 1;
  return binomial(4 * l + 2, n);
}
