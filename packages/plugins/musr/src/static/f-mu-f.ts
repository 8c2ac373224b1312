/** A muon midway between two ¹⁹F nuclei, coupled to each but they not to each other (Brewer et al. 1986). */
import { constants, tensorOf, type Coupling, type Tensor } from '@spindrift/core';
import type { Cluster } from '../cluster/cluster.js';
import { FLUORINE_GAMMA, MUON_GAMMA } from '../constants.js';
import { sumOfLines } from './lines.js';
import type { StaticFunction } from './static-function.js';

/** ωd = (μ0 ħ/4π) γμ γF / r³ */
function dipolarFrequency(distance: number): number {
  return (constants.vacuumPermeability * constants.hbar * MUON_GAMMA * FLUORINE_GAMMA) / (4 * Math.PI * distance ** 3);
}

/** The powder at zero field. */
export function zeroFieldFMuF(distance: number): StaticFunction {
  const root = Math.sqrt(3);
  const frequencies = Float64Array.of((3 - root) / 2, root, (3 + root) / 2).map((x) => x * dipolarFrequency(distance));
  const amplitudes = Float64Array.of(1 - 1 / root, 0, 1, 0, 1 + 1 / root, 0).map((x) => x / 6);
  return sumOfLines({ frequencies, amplitudes }, 1, Infinity);
}

/** The same three spins, along z. */
export function fMuFCluster(distance: number): Cluster {
  const axial = (across: number, along: number): Tensor => tensorOf((i, j) => (i !== j ? 0 : i < 2 ? across : along));
  const dipolar = axial(dipolarFrequency(distance), -2 * dipolarFrequency(distance));
  const couplings: Coupling[] = [MUON_GAMMA, FLUORINE_GAMMA, FLUORINE_GAMMA].map((gamma, site) => ({
    kind: 'zeeman',
    form: 'zeeman',
    sites: [site],
    tensor: axial(-gamma, -gamma),
  }));
  for (const site of [1, 2]) couplings.push({ kind: 'dipolar', form: 'bilinear', sites: [0, site], tensor: dipolar });
  return { spins: [0.5, 0.5, 0.5], muon: 0, couplings };
}
