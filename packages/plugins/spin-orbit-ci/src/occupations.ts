/** How the active orbitals are filled while the field is made self-consistent. */
import { total } from '@spindrift/numerics';
import type { ActiveSpace } from './model.js';

export interface Filling {
  readonly occupations: Float64Array;
  /** f = −∂O/∂ε at a fixed Fermi level. */
  readonly softness: Float64Array;
}

/** To an absolute 1e-15, by the series of erf that has only terms of one sign. */
function erfc(x: number): number {
  if (Math.abs(x) > 6) return x > 0 ? 0 : 2;
  let sum = 0;
  for (let k = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); k += 2, term *= (2 * x * x) / k) sum += term;
  return 1 - (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** O = erfc((ε − ε_F)/(√2 w)). The Fermi level is found by Newton's method, inside a bracket. */
function floating(energies: Float64Array, { electrons, width }: ActiveSpace): Filling {
  let [low, high] = [energies[0] - 9 * width, energies[energies.length - 1] + 9 * width];
  let level = (energies[(electrons - 1) >> 1] + energies[electrons >> 1]) / 2;
  const [occupations, softness] = [energies.slice(), energies.slice()];
  for (let step = 0; step < 200; step++) {
    for (let i = 0; i < energies.length; i++) {
      const x = (energies[i] - level) / (Math.SQRT2 * width);
      occupations[i] = erfc(x);
      softness[i] = (Math.sqrt(2 / Math.PI) / width) * Math.exp(-x * x);
    }
    const excess = total(occupations) - electrons;
    if (Math.abs(excess) < 2e-14) break;
    if (excess > 0) high = level;
    else low = level;
    const next = level - excess / total(softness);
    level = next > low && next < high ? next : (low + high) / 2;
  }
  return { occupations, softness };
}

export const isFilled = ({ electrons, orbitals }: ActiveSpace): boolean => electrons === 2 * orbitals;

/** For the active orbitals, whose energies ascend. */
export function fill(energies: Float64Array, active: ActiveSpace): Filling {
  const { electrons, orbitals, occupation } = active;
  if (occupation === 'floating' && !isFilled(active)) return floating(energies, active);
  return {
    occupations: energies.map((_, i) =>
      occupation === 'equal' ? electrons / orbitals : Math.max(0, Math.min(2, electrons - 2 * i)),
    ),
    softness: new Float64Array(orbitals),
  };
}
