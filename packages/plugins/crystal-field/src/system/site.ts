/** From the keys of `system` to the numbers of one ion. */
import { below, componentsOf, JobError, quoted, suggest, type JobPath, type PrepareContext } from '@spindrift/core';
import { readAilft, type Ailft } from '@spindrift/formats';
import { FREE_IONS, fromRacah, RACAH_NAMES, ranksOf, toRacah, type FreeIon } from '@spindrift/ions';
import { WAVENUMBER } from '@spindrift/magnetic-response';
import { readOnce } from './files.js';
import type { MixtureKeys, Options, SiteKeys, TermOf } from './schema.js';
import { summed, wybourneOfTerm } from './terms.js';

/** Energies are in cm⁻¹. */
export interface Site {
  readonly l: number;
  readonly n: number;
  /** F², F⁴ and perhaps F⁶. */
  readonly slater: readonly number[];
  readonly zeta: number;
  readonly kappa: number;
  readonly wybourne: readonly number[];
  readonly basis: Options['basis'];
  /** Whether `slater` and `zeta` are all known. A reduced basis does without some, and has 0 in their place. */
  readonly isComplete: boolean;
}

export interface Part {
  readonly site: Site;
  readonly weight: number;
  readonly molecularField: number;
}

type PathOf = (key: string) => JobPath;
type Partly = readonly (number | undefined)[];

/** A smaller F² is probably the subscript F₂. */
const LEAST_F2 = 2000;
/** What rotations leave of a parameter that symmetry forbids, beside the largest. */
const ROUNDING = 1e-12;

function ionNamed(name: string, path: JobPath): FreeIon {
  if (Object.hasOwn(FREE_IONS, name)) return FREE_IONS[name];
  throw new JobError(
    path,
    `${quoted(name)} is not in the table, and needs "configuration" and "freeIon" instead; ${suggest(name, Object.keys(FREE_IONS))}`,
  );
}

async function ailftOf({ file, method }: TermOf<'orca-ailft'>, { readFile }: PrepareContext): Promise<Ailft> {
  const blocks = await readOnce(readFile, `orca ${file}`, () => readAilft(readFile, file));
  const block = blocks.findLast((found) => found.method === (method ?? found.method));
  if (!block) throw new JobError(['method'], `${file} has no AILFT block of ${method}, only of ${blocks[0].method}`);
  return block;
}

function configurationOf(
  keys: SiteKeys,
  ion: FreeIon | undefined,
  files: readonly (Ailft | undefined)[],
  pathOf: PathOf,
): { l: number; n: number } {
  const { configuration } = keys;
  const nameOf = ({ l, n }: { l: number; n?: number }): string => `${'spdf'[l]}${n ?? ''}`;
  const written =
    configuration === undefined
      ? undefined
      : { l: 'spdf'.indexOf(configuration[0]), n: Number(configuration.slice(1)) };
  if (ion && written && nameOf(ion) !== nameOf(written))
    throw new JobError(pathOf('configuration'), `contradicts the ion ${keys.ion}, which is ${nameOf(ion)}`);
  let known = ion ?? written;
  for (const [t, file] of files.entries()) {
    if (!file) continue;
    const [l, n, path] = [(file.matrix.length - 1) / 2, file.electrons ?? known?.n, [...pathOf('terms'), t, 'file']];
    if (n === undefined || !Number.isInteger(n) || n < 1 || n > 4 * l + 1)
      throw new JobError(path, 'its "Number of active electrons" is missing, or is not that of one open shell');
    if (known && nameOf(known) !== nameOf({ l, n }))
      throw new JobError(
        path,
        `is a calculation of ${nameOf({ l, n })}, with ${n} active electrons, which contradicts the ${ion ? `ion ${keys.ion}` : 'configuration'}, ${nameOf(known)}`,
      );
    known = { l, n };
  }
  if (!known)
    throw new JobError(
      pathOf('ion'),
      'is missing; give an ion such as Dy3+, a configuration such as f9, or an orca-ailft term',
    );
  return known;
}

const isWhole = (values: Partly): values is readonly number[] => !values.includes(undefined);

/** Fᵏ with the job's own in place of the defaults, key by key, and the names of those that neither gives. */
function slaterOf(
  l: number,
  given: Partial<Record<string, number>>,
  defaults: Partly,
): { slater: number[]; missing: string[] } {
  const [superscripts, racah] = [ranksOf(l).map((k) => `F${k}`), [...RACAH_NAMES[l as 2 | 3]] as string[]];
  const has = (name: string): boolean => given[name] !== undefined;
  const foreign = Object.keys(given).find((name) => has(name) && ![...superscripts, ...racah, 'zeta'].includes(name));
  if (foreign)
    throw new JobError(
      [foreign],
      `is not for ${'spdf'[l]} shells, which take ${superscripts.join(', ')} or ${racah.join(', ')}`,
    );
  const inRacah = racah.find(has);
  if (inRacah && superscripts.some(has))
    throw new JobError([inRacah], `stands in place of ${superscripts.join(', ')}; give only one set`);
  const names = inRacah ? racah : superscripts;
  const base: Partly = !inRacah ? defaults : isWhole(defaults) ? toRacah(defaults) : [];
  const values = names.map((name, i) => (given[name] === undefined ? base[i] : given[name] / WAVENUMBER));
  if (!isWhole(values)) return { slater: names.map(() => 0), missing: names.filter((_, i) => values[i] === undefined) };
  return { slater: inRacah ? fromRacah(values) : [...values], missing: [] };
}

/** Without a `basis`, the task uses no free-ion parameters, and none are asked for. */
async function siteOf(
  keys: SiteKeys,
  pathOf: PathOf,
  basis: Site['basis'] | undefined,
  context: PrepareContext,
): Promise<Site> {
  const { terms = [], freeIon = {}, orbitalReduction: kappa = 1 } = keys;
  const ion = keys.ion === undefined ? undefined : ionNamed(keys.ion, pathOf('ion'));
  const files: (Ailft | undefined)[] = [];
  for (const [t, term] of terms.entries())
    files.push(
      term.kind === 'orca-ailft' ? await below([...pathOf('terms'), t], () => ailftOf(term, context)) : undefined,
    );
  const { l, n } = configurationOf(keys, ion, files, pathOf);
  const fields: (readonly number[])[] = [];
  for (const [t, term] of terms.entries())
    fields.push(
      await below([...pathOf('terms'), t], () => wybourneOfTerm(term, { ...context, l, n, ion, ailft: files[t] })),
    );
  const total = summed(l, fields);
  const least = ROUNDING * Math.hypot(...total);

  const file = files.findLast((found) => found);
  const defaults = ranksOf(l).map((_, i) => file?.slater[i] ?? ion?.slater[i]);
  const { slater, missing } = below(pathOf('freeIon'), () => slaterOf(l, freeIon, defaults));
  const zeta = freeIon.zeta === undefined ? (file?.zeta ?? ion?.zeta) : freeIon.zeta / WAVENUMBER;
  const hasPairs = n > 1 && n < 4 * l + 1;
  const lacking = [...(hasPairs ? missing : []), ...(zeta === undefined ? ['zeta'] : [])];
  const needed = lacking.filter((name) =>
    name === 'zeta' ? basis === 'full' || basis === 'ground-term' : basis === 'full',
  );
  if (needed.join() === 'zeta' && l === 2)
    context.warn('freeIon.zeta is not given, so there is no spin-orbit coupling');
  else if (needed.length > 0)
    throw new JobError(
      [...pathOf('freeIon'), needed[0]],
      `is missing; give ${needed.join(', ')}, or name an ion that brings them`,
    );
  if (hasPairs && missing.length === 0 && slater[0] < LEAST_F2)
    context.warn(
      `F2 is only ${slater[0].toFixed(0)} cm-1: it is the superscript F², which is ${l === 2 ? 49 : 225} times the subscript F₂`,
    );
  const wybourne = total.map((value) => (Math.abs(value) > least ? value : 0));
  return { l, n, slater, zeta: zeta ?? 0, kappa, wybourne, basis: basis ?? 'full', isComplete: lacking.length === 0 };
}

export async function partsOf(
  system: MixtureKeys,
  basis: Site['basis'] | undefined,
  context: PrepareContext,
): Promise<Part[]> {
  const parts: Part[] = [];
  for (const { keys, weight, pathOf } of componentsOf(system))
    parts.push({ site: await siteOf(keys, pathOf, basis, context), weight, molecularField: keys.molecularField ?? 0 });
  return parts;
}
