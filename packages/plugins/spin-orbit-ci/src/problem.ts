/** The keys that the tasks on molecules share, and the model that they pose. */
import { below, JobError, type PrepareContext, type Quantities } from '@spindrift/core';
import { decodeText, readXyz, type XyzAtom } from '@spindrift/formats';
import { framesOf, geometryKeys, type Molecule } from '@spindrift/molecules';
import { z } from 'zod';
import { readExternal } from './files/external.js';
import { readMopac } from './files/mopac.js';
import { CLOSEST, modelOf, OCCUPATIONS, SPIN_NAMES, type Model, type StateCounts } from './model.js';
import { HAMILTONIANS } from './nddo/published.js';
import { RADIANS_PER_SECOND } from './units.js';

/** The width is in hartree. */
export const DEFAULTS = { occupation: 'floating', width: 0.1, scfTolerance: 1e-10, iterations: 300 } as const;

export function systemSchema(words: Quantities) {
  return z.strictObject({
    ...geometryKeys(words),
    charge: z.int().optional().describe("0, or a MOPAC file's CHARGE="),
    hamiltonian: z.enum(HAMILTONIANS).optional().describe("Needed unless a MOPAC file's keywords name it"),
    parameters: z.string().optional().describe("A file of parameters to override, in MOPAC's EXTERNAL format"),
    active: z.strictObject({
      electrons: z.int().min(1),
      orbitals: z.int().min(1),
      occupation: z.enum(OCCUPATIONS).default(DEFAULTS.occupation).describe('Of the active orbitals in the SCF'),
      width: words
        .scalar('energy', 'positive')
        .prefault(`${DEFAULTS.width} hartree`)
        .describe('The standard deviation of the Gaussian of floating occupations'),
    }),
    spinOrbit: z
      .union([z.literal('atomic'), z.record(z.string(), words.scalar('energy'))])
      .optional()
      .describe('ξ of the p shell, by element or by atom'),
  });
}

const count = z.int().min(0).optional();
const counts = Object.fromEntries(SPIN_NAMES.map((name) => [name, count]));
export const statesSchema = z
  .union([z.literal('all'), z.strictObject(counts as Record<(typeof SPIN_NAMES)[number], typeof count>)])
  .optional()
  .describe('The model space: how many of the lowest multiplets of each spin');

export const stateName = z.union([z.string(), z.strictObject({ multiplicity: z.int().min(1), index: z.int().min(0) })]);
const targetName = z.union([...stateName.options, z.int().min(0)]);
export const targetSchema = z
  .union([...targetName.options, z.array(targetName).min(1)])
  .describe('Spin-free states such as S0 and T1, or spin-mixed ones by their number from 0');

/** So that one job serves several tasks. */
export const unusedTarget = targetSchema.optional().describe('Checked, but only other tasks use it');

export const scfTolerance = z
  .number()
  .min(1e-14)
  .max(1e-3)
  .default(DEFAULTS.scfTolerance)
  .describe('The largest change of the density');
export const iterations = z.int().min(1).max(100_000).default(DEFAULTS.iterations);
export const scfKeys = { scfTolerance, maxIterations: iterations.describe('Of the SCF') };

interface Input {
  readonly system: z.output<ReturnType<typeof systemSchema>>;
  readonly experiment: { readonly states?: StateCounts };
  readonly options: { readonly scfTolerance: number; readonly maxIterations: number };
}

/** In bohr. */
export const positionsOf = (molecule: Molecule): Float64Array =>
  Float64Array.from(molecule.flatMap(({ position }) => position));

/** The job's keys win over a MOPAC file's keywords. */
function withKeywords(system: Input['system'], keywords: readonly string[], context: PrepareContext) {
  const named = HAMILTONIANS.find((name) => keywords.includes(name.toUpperCase()));
  const stated = keywords.find((word) => word.startsWith('CHARGE='));
  const [hamiltonian, charge] = [system.hamiltonian ?? named, system.charge ?? Number(stated?.slice(7) ?? 0)];
  if (!Number.isInteger(charge)) throw new JobError(['system', 'geometry'], `${stated} needs a whole number`);
  if (!hamiltonian) {
    const other = keywords.find((word) => /^(?:PM[5-7]|MNDO.)/.test(word));
    const reason = other ? `is missing, and there are no parameters for the file's ${other}` : 'is missing';
    throw new JobError(['system', 'hamiltonian'], `${reason}; give one of ${HAMILTONIANS.join(', ')}`);
  }
  const isUsed = (word: string): boolean =>
    word === hamiltonian.toUpperCase() || (word === stated && Number(word.slice(7)) === charge);
  const ignored = keywords.filter((word) => !isUsed(word));
  if (ignored.length > 0) context.warn(`system.geometry: these MOPAC keywords are ignored: ${ignored.join(' ')}`);
  context.chose(['system', 'hamiltonian'], hamiltonian);
  context.chose(['system', 'charge'], charge);
  return { hamiltonian, charge };
}

export async function problemOf(
  { system, experiment: { states }, options }: Input,
  context: PrepareContext,
): Promise<{ model: Model; frames: Molecule[] }> {
  let keywords: readonly string[] = [];
  const frames = await framesOf(system, context, CLOSEST, (bytes, name): XyzAtom[][] => {
    if (!/\.(?:mop|dat|arc)$/i.test(name)) return readXyz(bytes, name);
    const input = readMopac(decodeText(bytes, name), name);
    keywords = input.keywords;
    return [input.atoms];
  });
  const { parameters: file, active, spinOrbit = {} } = system;
  const overrides = await below(['system', 'parameters'], async () =>
    file === undefined ? undefined : readExternal(decodeText(await context.readFile(file), file), file),
  );
  const choices = {
    symbols: frames[0].map(({ element }) => element),
    ...withKeywords(system, keywords, context),
    overrides,
    active: { ...active, width: active.width / RADIANS_PER_SECOND },
    spinOrbit:
      spinOrbit === 'atomic'
        ? spinOrbit
        : Object.fromEntries(Object.entries(spinOrbit).map(([key, xi]) => [key, xi / RADIANS_PER_SECOND])),
    states,
    scfTolerance: options.scfTolerance,
    scfIterations: options.maxIterations,
  };
  const model = modelOf(choices, context.warn);
  if (!states) {
    const chosen = model.spins.map((spin) => [SPIN_NAMES[spin.multiplicity - 1], spin.count] as const);
    context.chose(['experiment', 'states'], Object.fromEntries(chosen));
  }
  return { model, frames };
}
