/** Where the integrals come from: a geometry with a basis, or an FCIDUMP. */
import { below, JobError, type PrepareContext } from '@spindrift/core';
import { readBasisSet, type Contraction } from '@spindrift/formats';
import { framesOf, type Atom, type Molecule } from '@spindrift/molecules';
import { range } from '@spindrift/numerics';
import { readFcidump, type Fcidump } from './files/fcidump.js';
import { atomsOf, HIGHEST_L, normOf, type Shell } from './gaussians/basis.js';
import { builtIn } from './gaussians/library.js';
import type { System } from './schema.js';

/** In ångström. */
export const CLOSEST = 0.01;
const MOST_PRIMITIVES = 40;

export type Source =
  | { readonly molecule: Molecule; readonly shells: readonly Shell[]; readonly fcidump?: undefined }
  | { readonly molecule?: undefined; readonly fcidump: Fcidump };

/** For each basis function its atom. An orbital of an FCIDUMP is a site of its own. */
export const sitesOf = (source: Source): number[] =>
  source.molecule ? atomsOf(source.shells) : range(source.fcidump.size);

async function shellsOf(basis: System['basis'], molecule: Molecule, { readFile }: PrepareContext): Promise<Shell[]> {
  if (basis === undefined) throw new JobError([], 'is missing; give sto-3g, 6-31g, cc-pvdz or {file}');
  const bytes = typeof basis === 'string' ? new Uint8Array() : await readFile(basis.file);
  const contractionsOf = ({ element, charge }: Atom): Contraction[] => {
    if (typeof basis === 'string') {
      const own = builtIn(basis, charge);
      if (!own)
        throw new JobError(
          [],
          `${basis} is built in from H to Ne, and has no basis for the element ${element}; give {file}`,
        );
      return own;
    }
    const read = readBasisSet(bytes, basis.file, { symbol: element, charge });
    const refusal = (what: string): JobError => new JobError([], `${basis.file}: gives ${element} ${what}`);
    if (read.some(({ l }) => l > HIGHEST_L)) throw refusal('a shell beyond g');
    if (read.some((shell) => !(normOf(shell) > 0))) throw refusal('a contraction whose coefficients are all zero');
    if (read.some(({ exponents }) => exponents.length > MOST_PRIMITIVES))
      throw refusal(`a shell of more than ${MOST_PRIMITIVES} primitives`);
    return read.map((shell) => (basis.spherical === undefined ? shell : { ...shell, isCartesian: !basis.spherical }));
  };
  const known = new Map<number, Contraction[]>();
  const shells = molecule.flatMap((own, atom) => {
    const contractions = known.get(own.charge) ?? contractionsOf(own);
    known.set(own.charge, contractions);
    return contractions.map((shell) => ({ ...shell, atom }));
  });
  // Molden has one convention for each l.
  const cartesian = new Set(shells.filter(({ isCartesian }) => isCartesian).map(({ l }) => l));
  return shells.map((shell) => ({ ...shell, isCartesian: cartesian.has(shell.l) }));
}

/** With every frame of a geometry; the source has the first. */
export async function sourceOf(
  system: System,
  context: PrepareContext,
): Promise<{ source: Source; frames: Molecule[] }> {
  const { fcidump: file } = system;
  if (file !== undefined) {
    const beside = (['geometry', 'atoms', 'basis'] as const).find((key) => system[key] !== undefined);
    if (beside) throw new JobError(['system', beside], 'cannot stand beside "fcidump", which has the integrals');
    const fcidump = await below(['system', 'fcidump'], async () => readFcidump(await context.readFile(file), file));
    return { source: { fcidump }, frames: [] };
  }
  const frames = await framesOf(system, context, CLOSEST);
  const shells = await below(['system', 'basis'], () => shellsOf(system.basis, frames[0], context));
  return { source: { molecule: frames[0], shells }, frames };
}
