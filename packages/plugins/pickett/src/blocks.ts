/** The Hamiltonian of a `.par` or `.var` file, for other eigensolvers. */
import { embeddedLinearAlgebra } from '@spindrift/numerics';
import { readParameters } from './files/par.js';
import { sourceOf } from './files/source.js';
import { blockMatrix } from './levels/dense.js';
import { Rotors } from './levels/rotor.js';
import { spaceOf } from './levels/space.js';
import { compile } from './model/model.js';
import { specOf } from './tasks/pose.js';

/** The blocks at each ⌈F⌉ of `totals`, as whole square matrices in the file's unit. */
export function* hamiltonianBlocks(
  text: string,
  totals: Iterable<number>,
): Generator<{ f: number; size: number; real: readonly number[]; imaginary?: readonly number[] }> {
  const model = compile(specOf(readParameters(sourceOf('the text', [], text)), undefined, true, () => undefined));
  const rotors = new Rotors(model, embeddedLinearAlgebra);
  for (const total of totals) {
    rotors.forgetFor(total);
    for (const half of model.halves.filter((own) => own <= total)) {
      const space = spaceOf(rotors, total - half);
      for (const block of space.blocks)
        yield { f: space.f, size: block.functions.length, ...blockMatrix(space, block) };
    }
  }
}
