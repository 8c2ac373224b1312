/** The operators that SPCAT builds otherwise than it documents, or that were compared with it only in part. */
import type { DipoleCode, ParameterCode } from './identifier.js';
import type { Molecule } from './molecule.js';

const DIFFERS = 'follows the documentation; SPCAT gives other values';

export function parameterCaveat(
  { type, ns, i1, v1, v2, isEvery }: ParameterCode,
  molecule: Molecule,
): string | undefined {
  const { states, isOblate } = molecule;
  if (ns >= 5 && type > 0) return `${DIFFERS} for NS ≥ 5 with this TYP`;
  if (!isEvery && i1 > 0 && states[v1]?.spins[i1 - 1] !== states[v2]?.spins[i1 - 1])
    return `${DIFFERS} between unequal spins`;
  const isHigher = type >= 12 && type < 80 && (type < 20 || type % 20 > 1) && type !== (isOblate ? 22 : 62);
  return isHigher ? 'is a higher spherical tensor, whose scale and sign are unverified in general' : undefined;
}

export function dipoleCaveat({ type, symmetry, spin }: DipoleCode): string | undefined {
  if (symmetry === 0 && type === 0) return spin === 0 ? 'is N, as documented; SPCAT takes −N/2' : undefined;
  if (symmetry === 0 && type === 1 && spin > 0)
    return 'is (3 φz Sz − S)/2, as documented; SPCAT takes S (3 Nz² − N²)/2';
  if (symmetry > 0 && spin > 0) return type === 1 || type === 2 ? undefined : DIFFERS;
  return symmetry === 0 || [1, 2, 5, 6, 8, 11, 12].includes(type)
    ? 'follows the documentation; SPCAT may give other values'
    : undefined;
}
