/** The orders that need only singles and doubles: the energy through the third, the contact density through the second. */
import { inner, range, total } from '@spindrift/numerics';
import { applied } from '../arrays.js';
import type { ZerothOrder } from '../zeroth-order.js';
import { contactOrders, type ContactOrders } from './contact.js';
import { doublesOf, overHoles, pairEnergies, PAIRS, singlesOf } from './first-order.js';
import { thirdOrderByL } from './third-order.js';

export type Series = 'energies' | 'contacts';

export interface LowOrders {
  readonly zeroth: number;
  readonly first: number;
  readonly singles: number;
  /** As [l][pair]. */
  readonly pairs: readonly (readonly number[])[];
  /** E_2, ⟨Ψ1|Ψ1⟩ and E_3 by l, with the singles in l = 0. */
  readonly secondByL: readonly number[];
  readonly normByL: readonly number[];
  readonly thirdByL: readonly number[];
  readonly contact?: ContactOrders;
}

/** `thirdByL` is empty unless the energies are wanted. */
export function lowOrders(zeroth: ZerothOrder, maxL: number, wanted: readonly Series[]): LowOrders {
  const singles = singlesOf(zeroth);
  const { orbitals, energies, sources, amplitudes } = singles;
  const waves = range(maxL + 1).map((l) => doublesOf(zeroth, singles, l));
  const pairs = waves.map(pairEnergies);
  const ofSingles = overHoles((i) => inner(amplitudes[i], sources[i]));
  const { potential } = zeroth.wave(0);
  return {
    zeroth: total(energies),
    first: overHoles((i) => inner(orbitals[i], sources[i]) - inner(orbitals[i], applied(potential, orbitals[i]))) / 2,
    singles: ofSingles,
    pairs,
    secondByL: pairs.map((own, l) => total(own) + (l === 0 ? ofSingles : 0)),
    normByL: waves.map(
      ({ l, amplitude }) =>
        (2 * l + 1) * total(PAIRS.map(({ i, j, weight }) => weight * inner(amplitude(i, j), amplitude(i, j)))) +
        (l === 0 ? overHoles((i) => inner(amplitudes[i], amplitudes[i])) : 0),
    ),
    thirdByL: wanted.includes('energies') ? thirdOrderByL(zeroth, singles, waves) : [],
    contact: wanted.includes('contacts') ? contactOrders(zeroth, singles, waves) : undefined,
  };
}
