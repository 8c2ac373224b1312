/** The keys `system.geometry` and `system.atoms`. */
import { below, JobError, vectorOf, type PrepareContext, type Quantities } from '@spindrift/core';
import { readXyz, type XyzAtom } from '@spindrift/formats';
import { z } from 'zod';
import { checkDistances, moleculeOf, type Molecule } from './atoms.js';

const MOST_ATOMS = 2000;

export function geometryKeys(words: Quantities) {
  return {
    geometry: z.string().optional().describe('A file with the geometry, which is never reoriented'),
    atoms: z
      .array(z.strictObject({ element: z.union([z.string(), z.int()]), position: words.vector('length') }))
      .min(1)
      .optional()
      .describe('In place of geometry'),
  };
}

export type GeometryKeys = z.output<z.ZodObject<ReturnType<typeof geometryKeys>>>;

/** The frames of a job's `system`, with atoms at least `closest` ångström apart. `read` may know more than xyz. */
export async function framesOf(
  { geometry, atoms }: GeometryKeys,
  { readFile }: Pick<PrepareContext, 'readFile'>,
  closest: number,
  read: (bytes: Uint8Array, name: string) => XyzAtom[][] = readXyz,
): Promise<Molecule[]> {
  if (atoms && geometry !== undefined)
    throw new JobError(['system', 'atoms'], 'cannot stand beside "geometry"; give one of them');
  return below(['system', atoms ? 'atoms' : 'geometry'], async () => {
    const listed = atoms?.map(({ element, position }) => ({
      element: String(element),
      position: vectorOf((axis) => position[axis] * 1e10),
    }));
    const written = geometry === undefined ? listed && [listed] : read(await readFile(geometry), geometry);
    if (!written) throw new JobError([], 'is missing; give it, or "atoms"');
    if (written[0].length > MOST_ATOMS)
      throw new JobError([], `has ${written[0].length} atoms, and may have ${MOST_ATOMS}`);
    const frames = written.map(moleculeOf);
    frames.forEach((frame, k) => {
      const other = frame.find(({ name }, i) => name !== frames[0][i].name);
      if (other) throw new JobError([], `frame ${k} has ${other.name} where the first has another element`);
      checkDistances(frame, closest);
    });
    return frames;
  });
}

/** For a task that takes one geometry. */
export function singleFrame(frames: readonly Molecule[], warn: PrepareContext['warn']): Molecule {
  if (frames.length > 1)
    warn(`system.geometry has ${frames.length} frames; the first is used, and the task scan uses all`);
  return frames[0];
}
