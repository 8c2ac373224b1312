/** From the atoms of a molecular-dynamics run to the frames of its label. Only the label and the Cα are ever kept. */
import { below, JobError, type JobPath, type PrepareContext } from '@spindrift/core';
import { readFrames, readTopology, type Atom, type Frame } from '@spindrift/formats/trajectories';
import { Cell, centred, dihedral, distance, labelFrame, superposition } from './geometry.js';
import type { TrajectoryKeys } from './keys.js';
import { findLabel, type Label } from './label.js';
import type { Recording } from './run.js';

type Context = Pick<PrepareContext, 'readFile' | 'warn'>;

/** Turns the frames of one or more files into recordings. All are laid on the first frame of the first. */
export class LabelTracker {
  readonly #atoms: number;
  /** The Cα, and after them the label's atoms. */
  readonly #chosen: readonly number[];
  readonly #backbone: number;
  /** Among the chosen. */
  readonly #label: Label;
  #reference?: Float64Array;

  private constructor(atoms: number, backbone: readonly number[], label: Label) {
    const own = [...new Set([...label.atoms, ...label.dihedrals.flat()])];
    const place = (atom: number): number => backbone.length + own.indexOf(atom);
    this.#atoms = atoms;
    this.#chosen = [...backbone, ...own];
    this.#backbone = backbone.length;
    this.#label = { atoms: label.atoms.map(place), dihedrals: label.dihedrals.map((four) => four.map(place)) };
  }

  static async of(keys: TrajectoryKeys, file: string, path: JobPath, context: Context): Promise<LabelTracker> {
    const { topology, align } = keys;
    if (topology === undefined)
      throw new JobError(
        [...path, 'topology'],
        `is missing; ${file} needs a PSF, GRO or PDB file that names its atoms`,
      );
    const atoms = await below([...path, 'topology'], async () =>
      readTopology(topology, await context.readFile(topology)),
    );
    const everything = { atoms: atoms.length, chosen: [...atoms.keys()] };
    const first = await below(
      [...path, 'file'],
      async () => (await readFrames(file, everything, context).next()).value as Frame,
    );
    const label = findLabel(atoms, first, keys.label, [...path, 'label']);
    const backbone = align ? everything.chosen.filter((atom) => isAlphaCarbon(atoms[atom])) : [];
    if (align && backbone.length < 3)
      throw new JobError(
        [...path, 'align'],
        `needs three Cα atoms, and ${topology} has ${backbone.length}; set it to false`,
      );
    return new LabelTracker(atoms.length, backbone, label);
  }

  async read(file: string, context: Context): Promise<Recording> {
    const [times, frames, dihedrals]: number[][] = [[], [], []];
    const [N, O] = this.#label.atoms;
    let bond = 0;
    for await (const { time, box, positions } of readFrames(
      file,
      { atoms: this.#atoms, chosen: this.#chosen },
      context,
    )) {
      const cell = new Cell(box);
      for (let atom = 1; atom < this.#backbone; atom++) cell.bringNear(positions, atom, atom - 1);
      for (let atom = N + 1; atom < this.#chosen.length; atom++) cell.bringNear(positions, atom, N);
      const frame = this.#aligned(labelFrame(positions, this.#label.atoms), positions);
      if (!frame.every(Number.isFinite))
        throw new JobError([], `${file}: the label's atoms span no plane in frame ${frames.length / 9}`);
      frames.push(...frame);
      for (const four of this.#label.dihedrals) dihedrals.push(dihedral(positions, four));
      if (time !== undefined) times.push(time);
      bond += distance(positions, N, O);
    }
    const angstrom = (1e10 * bond) / (frames.length / 9);
    if (angstrom < 1.2 || angstrom > 1.4)
      context.warn(
        `${file}: the label's N–O distance is ${angstrom.toFixed(2)} Å, not 1.2 to 1.4 Å; check label and topology`,
      );
    return {
      times: Float64Array.from(times),
      frames: Float64Array.from(frames),
      dihedrals: Float64Array.from(dihedrals),
      angleCount: this.#label.dihedrals.length,
    };
  }

  #aligned(frame: number[], positions: Float64Array): number[] {
    if (this.#backbone === 0) return frame;
    const turn = superposition(positions, (this.#reference ??= centred(positions, this.#backbone)));
    return frame.map((_, at) => {
      const [row, column] = [at - (at % 3), at % 3];
      return turn[row] * frame[column] + turn[row + 1] * frame[column + 3] + turn[row + 2] * frame[column + 6];
    });
  }
}

/** Calcium ions are called CA too. */
function isAlphaCarbon({ name, residue }: Atom): boolean {
  return name === 'CA' && !/^CA(?:L|2\+?)?$/.test(residue);
}
