/** The operators that SPCAT builds otherwise than it documents, or that were not compared with it. */
import type { DipoleCode, ParameterCode } from './identifier.js';
import type { Molecule } from './molecule.js';

const UNVERIFIED = 'follows the documentation; its scale and sign are unverified against SPCAT';

export function parameterCaveat({ type, ns }: ParameterCode, { isOblate }: Molecule): string | undefined {
  if (ns >= 5 && type > 0) return 'follows the documentation, and SPCAT gives other values for NS ≥ 5 with this TYP';
  const isHigher = type >= 12 && type < 80 && (type < 20 || type % 20 > 1);
  return isHigher && type !== (isOblate ? 22 : 62) ? UNVERIFIED : undefined;
}

export function dipoleCaveat({ type, symmetry, spin }: DipoleCode, _: Molecule): string | undefined {
  if (symmetry === 0 && type === 0 && spin === 0) return 'is N, as documented; SPCAT takes −N/2';
  if (symmetry === 0 && type === 1 && spin > 0) return 'is (3 φz Sz − S)/2, as documented; SPCAT takes S (3 Nz² − N²)/2';
  return undefined;
}
