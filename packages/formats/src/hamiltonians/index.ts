/** `system.file`: the Hamiltonians of other programs, for every solver of many spins. */
import { below, JobError, layoutOf, suggest, type Layout, type PrepareContext, type UnitSystem } from '@spindrift/core';
import { z } from 'zod';
import { textOf } from '../readers/text-of.js';
import type { HamiltonianFile } from './file.js';
import { readHphi } from './hphi.js';

export const hamiltonianFileKeys = {
  file: z.string().optional().describe('In place of lattice and terms: XDiag .toml, SpinED .yaml or HPhi namelist.def'),
  couplings: z
    .record(z.string(), z.number())
    .optional()
    .describe('With file: the values of the couplings that it names'),
};

type SystemKeys = Parameters<typeof layoutOf>[0] & z.output<z.ZodObject<typeof hamiltonianFileKeys>>;

async function read(
  path: string,
  { readFile }: PrepareContext,
  valueOf: (name: string) => number,
): Promise<HamiltonianFile> {
  const textAt = async (name: string): Promise<string> =>
    textOf({ path: name, extension: '', bytes: await readFile(name) });
  if (/\.toml$/i.test(path)) return (await import('./xdiag.js')).readXdiag(await textAt(path), path, valueOf);
  if (/\.ya?ml$/i.test(path)) return (await import('./spined.js')).readSpinEd(await textAt(path), path);
  if (!/\.def$/i.test(path))
    throw new JobError([], `${path}: expected XDiag's .toml, SpinED's .yaml or HPhi's namelist.def`);
  return readHphi(await textAt(path), path, async (file) => {
    const name = file.startsWith('/') ? file : path.replace(/[^/\\]*$/, '') + file;
    return { name, text: await textAt(name) };
  });
}

/** The sites of a system that gives `spins`, `lattice` or `file`, and what the file holds. */
export async function layoutOrFile(
  system: SystemKeys,
  units: UnitSystem,
  context: PrepareContext,
): Promise<{ layout: Layout; file?: HamiltonianFile }> {
  const { file: path, couplings } = system;
  if (path === undefined && couplings)
    throw new JobError(['system', 'couplings'], 'needs "file", whose couplings it names');
  if (path === undefined) return { layout: layoutOf(system, units) };
  if (system.spins ?? system.lattice)
    throw new JobError(
      ['system', 'file'],
      `stands in place of "${system.spins ? 'spins' : 'lattice'}"; give one of them`,
    );
  if (units !== 'natural')
    throw new JobError(['system', 'units'], 'must be natural, since the numbers of a file have no unit');

  const given = new Map(Object.entries(couplings ?? {}));
  const named = new Set<string>();
  const file = await below(['system', 'file'], () =>
    read(path, context, (name) => (named.add(name), given.get(name) ?? 0)),
  );
  const unknown = [...given.keys()].find((name) => !named.has(name));
  if (unknown !== undefined)
    throw new JobError(
      ['system', 'couplings', unknown],
      `${path} has no such coupling; ${suggest(unknown, [...named])}`,
    );
  const missing = [...named].filter((name) => !given.has(name));
  if (missing.length > 0)
    throw new JobError(
      ['system', 'couplings'],
      `${missing.join(', ')} is missing; ${path} names it, so give its value, or 0`,
    );
  const spins = Array.from({ length: file.sites }, (_, site) => ({
    type: 'electron',
    count: 1,
    position: file.positions?.[site],
  }));
  return { layout: layoutOf({ spins }, units), file };
}
