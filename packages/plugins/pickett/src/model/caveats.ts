/** What SPCAT does otherwise than it documents, or was compared with it only in part. */
import { isAntiHermitian } from './dipoles.js';
import type { DipoleCode, ParameterCode, StatePair } from './identifier.js';
import type { Molecule } from './molecule.js';

const DIFFERS = 'follows the documentation; SPCAT gives other values';

export function moleculeCaveats({ states, diag }: Molecule): string[] {
  const has = (test: (state: Molecule['states'][number]) => boolean): boolean => states.some(test);
  return [
    diag === 4 && 'DIAG = 4 orders by ⟨K²⟩, as documented; SPCAT mislabels levels with it',
    diag === 5 && 'with DIAG = 5, levels of equal diagonal elements go by Ka − Kc; SPCAT may exchange their labels',
    has(({ equivalent }) => equivalent === 4 || equivalent === 6) &&
      'the Itot basis of four or six spins follows the documentation; SPCAT finds no levels in it',
    has(({ equivalent, spins }) => equivalent === 5 || (equivalent === 3 && spins[spins.length - 1] > 0.5)) &&
      'in the Itot basis of five spins, or of three above 1/2, some elements of SPCAT differ from those of standard coupling, which are used here',
  ].filter((caveat) => caveat !== false);
}

export function parameterCaveat(
  code: ParameterCode,
  { states, isOblate, hasExplicitLz }: Molecule,
): string | undefined {
  const { type, ns, i1, i2, v1, v2, isEvery } = code;
  const own = isEvery ? states : [states[v1], states[v2]];
  if (ns >= 5 && type > 0 && type !== 90) return `${DIFFERS} for NS ≥ 5 with this TYP`;
  if (ns > 0 && own.some(({ spins, equivalent }) => spins.length === equivalent))
    return `${DIFFERS} for N·S inside Itot`;
  if (i1 > 0 && i1 === i2 && type % 90 === 0) return `${DIFFERS} for the square of a spin`;
  if (!isEvery && i1 > 0 && own[0].spins[i1 - 1] !== own[1].spins[i1 - 1])
    return 'is a tensor between unequal spins; SPCAT gives some of its elements the other sign';
  if (type >= 80 && type < 90 && !isEvery && own[0].lSign < 0 && !hasExplicitLz)
    return 'splits the l-doubled pair, as documented; SPCAT ignores it without NEWLZ';
  const isHigher = type >= 12 && type < 80 && (type < 20 || type % 20 > 1) && type !== (isOblate ? 22 : 62);
  return isHigher ? 'is a higher spherical tensor, whose scale and sign are unverified in general' : undefined;
}

export function couplingCaveat(
  parameters: readonly ParameterCode[],
  dipoles: readonly DipoleCode[],
): string | undefined {
  const isBetween = ({ v1, v2 }: StatePair): boolean => v1 !== v2;
  return dipoles.length > 0 && dipoles.every(isBetween) && parameters.some(isBetween)
    ? 'no dipole acts within a state. SPCAT then gets lines wrong that borrow their strength; it agrees once the line "1 0" is added'
    : undefined;
}

export function dipoleCaveat(code: DipoleCode): string | undefined {
  const { type, symmetry, spin, v1, v2 } = code;
  if (symmetry === 0 && type === 0) return spin === 0 ? 'is N, as documented; SPCAT takes −N/2' : undefined;
  if (symmetry === 0 && type === 1 && spin > 0)
    return 'is (3 φz Sz − S)/2, as documented; SPCAT takes S (3 Nz² − N²)/2';
  if (symmetry === 0) return 'follows the documentation; SPCAT may give other values';
  if (spin > 0 && type !== 1 && type !== 2) return DIFFERS;
  if (type === 5 || type === 11)
    return 'has the factor ±m of the documentation; SPCAT has that only beside a dipole of TYP 3, and along z';
  if (type === 12 && symmetry === 1) return 'follows the documentation; SPCAT may leave it out';
  return v1 === v2 && isAntiHermitian(code)
    ? 'is not Hermitian within one state, so its sign in lines of one F may differ from that of SPCAT'
    : undefined;
}
