import { constants, isotope, quoted, spinKeys, type Vocabulary } from '@spindrift/core';
import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { ionNamed, IONS } from './table.js';
import { crystalField, spinOrbit, staticField } from './terms.js';

/** The isotope that a name such as `55mn` stands for. */
export function nucleusNamed(name: string): string | undefined {
  const [, nucleons, first, rest] = /^(\d+)([a-z])([a-z]?)$/.exec(name.trim().toLowerCase()) ?? [];
  const type = nucleons && `${nucleons}${first.toUpperCase()}${rest}`;
  return type && isotope(type) ? type : undefined;
}

export function unknownIon(name: string): string {
  const apart = (ion: string): number => distance(name.slice(0, 40).toLowerCase(), ion.toLowerCase());
  const isOfElement = (ion: string): number =>
    Number(ion.split('(')[0].toLowerCase() === /^[a-z]*/.exec(name.toLowerCase())?.[0]);
  const [nearest] = IONS.map((ion) => ion.name).sort((a, b) => isOfElement(b) - isOfElement(a) || apart(a) - apart(b));
  return `${quoted(name)} is not a known ion; did you mean ${nearest}?`;
}

function spinsSchema(words: Vocabulary) {
  const keys = spinKeys<string>(words);
  const entry = z.strictObject({
    ...keys,
    type: keys.type.optional().describe('electron, muon, or an isotope such as 14N'),
    ion: z.string().optional().describe('In place of type: Ee, Co(II)Oh(w), Ni(II)FI, Dy(J), Dy(LS), Gd(III), …'),
    orbital: z.int().min(0).max(12).optional().describe("L; the ion's, or 0"),
    orbitalFactor: z.number().optional().describe("σ, which multiplies L; the ion's, or 1"),
  });
  const electron = { spin: 0.5, g: constants.electronG, gFrame: '0 0 0 deg' };
  const { gFrame } = entry.parse(electron);
  const defaults = Object.fromEntries(Object.entries(electron).map(([key, value]) => [key, { default: value }]));
  const filled = entry
    .meta({
      if: { properties: { type: { const: 'electron' } }, required: ['type'] },
      then: { properties: defaults },
    })
    .transform((given, context): typeof given & { type: string } => {
      const refuse = (key: string, message: string): never => {
        context.issues.push({ code: 'custom', input: given, path: [key], message });
        return z.NEVER;
      };
      const ion = given.ion === undefined ? undefined : ionNamed(given.ion);
      const type = given.ion === undefined ? given.type : ion ? 'electron' : nucleusNamed(given.ion);
      if (given.ion !== undefined && given.type !== undefined)
        return refuse('ion', 'stands in place of type; give only one of them');
      if (type === undefined)
        return given.ion === undefined
          ? refuse('type', 'is missing; give electron or an isotope such as 14N, or name an ion, as in "ion: Dy(J)"')
          : refuse('ion', unknownIon(given.ion));
      if (type !== 'electron') {
        const misplaced = (['orbital', 'orbitalFactor'] as const).find((key) => given[key] !== undefined);
        return misplaced ? refuse(misplaced, 'is a key of electrons') : { ...given, type };
      }
      const { spin, g, orbital, orbitalFactor } = ion ?? { ...electron, orbital: 0, orbitalFactor: 1 };
      // prettier-ignore
      return { spin, g: [[g, 0, 0], [0, g, 0], [0, 0, g]], gFrame, orbital, orbitalFactor, ...given, type };
    });
  return z.array(filled).min(1).max(10_000).describe('The spins and ions');
}

/** The keys of `system` that `ionSystem` reads. */
export function ionKeys(words: Vocabulary) {
  return {
    spins: spinsSchema(words).optional(),
    terms: words.terms(spinOrbit, crystalField, staticField).optional(),
    reduceOnlyZeeman: z.boolean().optional().describe('Keeps σ out of the spin-orbit and crystal-field terms'),
  };
}

export type IonKeys = z.output<z.ZodObject<ReturnType<typeof ionKeys>>>;
