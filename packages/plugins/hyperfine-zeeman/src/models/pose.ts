/** From the job's `system` to a model of the molecule. */
import {
  below,
  JobError,
  parseOrExplain,
  rotation,
  type JobPath,
  type PrepareContext,
  type Vocabulary,
} from '@spindrift/core';
import { readJobFile } from '@spindrift/formats';
import { range } from '@spindrift/numerics';
import { sourcesOf, type Setting, type Source } from '../couplings/sources.js';
import { turned } from '../geometry.js';
import { readElements } from '../rotor/elements-file.js';
import { surfaceSchema, systemSchema, type System } from '../schema.js';
import { spinSpace } from '../spin/spin-space.js';
import { surfaceOf } from '../triatomic/surface.js';
import type { Model } from './model.js';
import { nucleiOf } from './nuclei.js';
import { rigidModel } from './rigid.js';
import { triatomicModel } from './triatomic.js';

/** The schema of `system`, which also hands on the words in which a surface's file is read. */
export const systemWith = (words: Vocabulary) => systemSchema(words).transform((system) => ({ ...system, words }));

export interface Posed {
  readonly model: Model;
  readonly spinStates: number;
  /** Of each surface that was fitted to points. */
  readonly residuals: readonly number[];
}

/** A refusal within the file is given at its line. */
function fromFile<T>(file: string, path: JobPath, context: PrepareContext, read: (value: unknown) => T): Promise<T> {
  return below(path, async () => {
    const opened = await readJobFile(await context.readFile(file), file);
    try {
      return read(opened.value);
    } catch (error) {
      throw error instanceof JobError
        ? new JobError([], `${await opened.locate(error.path)}: ${error.message}`)
        : error;
    }
  });
}

/** A spin's shift δ counts as the shielding −δᵀ. */
function shiftsOf({ spins }: System): Source[] {
  return spins.flatMap(({ shift, shiftFrame = [0, 0, 0] }, site) => {
    if (!shift) return [];
    const own = turned(
      rotation(shiftFrame),
      range(9).map((at) => -1e6 * shift[at % 3][Math.floor(at / 3)]),
    );
    return [
      {
        kind: 'shielding',
        family: 'shift',
        sites: [site],
        path: ['system', 'spins', site, 'shift'],
        inBody: () => own,
      },
    ];
  });
}

export async function pose(system: System & { words: Vocabulary }, context: PrepareContext): Promise<Posed> {
  const { rotor, terms } = system;
  const found = nucleiOf(system);
  const { nuclei } = found;
  const spinStates = nuclei.reduce((all, { spin }) => all * (2 * spin + 1), 1);
  const sources = shiftsOf(system);

  if (rotor.model === 'elements') {
    const path = sources.at(0)?.path ?? (terms.length > 0 ? ['system', 'terms'] : undefined);
    if (path) throw new JobError(path, 'cannot stand beside a file of elements, which brings the couplings');
    const molecule = await fromFile(rotor.file, ['system', 'rotor', 'file'], context, (value) =>
      readElements(value, nuclei),
    );
    const [spins, cost] = [spinSpace(nuclei, molecule.group), { bytes: 1e6, operations: 1e6 }];
    const model = { spins, operators: molecule.operators, key: rotor.file, cost: () => cost, molecule: () => molecule };
    return { model, spinStates, residuals: [] };
  }

  if (rotor.model === 'triatomic' && nuclei.length !== 3)
    throw new JobError(['system', 'spins'], `a triatomic has three nuclei, not ${nuclei.length}`);
  const setting: Setting = {
    ...found,
    isRigid: rotor.model === 'rigid',
    ...('masses' in rotor && rotor.masses && { masses: rotor.masses }),
  };
  const residuals: number[] = [];
  for (const [index, term] of terms.entries()) {
    const path = ['system', 'terms', index];
    const { sources: own, residual } = await below(path, () => sourcesOf(term, path, setting, context));
    sources.push(...own);
    if (residual !== undefined) residuals.push(residual);
    if (residual !== undefined && residual > 0.01)
      context.warn(
        `the polynomial misses the points of term ${index} by ${(100 * residual).toPrecision(2)} % of their largest value; raise its degree`,
      );
  }
  if (rotor.model === 'rigid') return { model: rigidModel(rotor, found, sources, context), spinStates, residuals };

  const [given, path] = [rotor.surface, ['system', 'rotor', 'surface']];
  const made = (keys: Exclude<typeof given, { file: string }>) => ({ keys, surface: surfaceOf(keys) });
  const { keys, surface } =
    'file' in given
      ? await fromFile(given.file, [...path, 'file'], context, (value) =>
          made(parseOrExplain(surfaceSchema(system.words), value)),
        )
      : below(path, () => made(given));
  return { model: triatomicModel(keys, surface, setting, sources), spinStates, residuals };
}
