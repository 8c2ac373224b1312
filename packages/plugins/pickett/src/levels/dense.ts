import { complexMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { zeros } from '../arrays.js';
import { eigenReal } from './eigen.js';
import type { Level } from './level.js';
import { diagonalOf, type Block, type Space } from './space.js';

const NEGLIGIBLE = 1e-15;

/** H − shift, in its real and imaginary parts. */
export function blockMatrix(space: Space, block: Block, shift = 0): { real: number[]; imaginary?: number[] } {
  const n = block.functions.length;
  const real = zeros(n * n);
  let imaginary: number[] | undefined;
  for (let column = 0; column < n; column++) {
    const index = block.functions[column];
    const sheet = space.sheets[space.sheetOf[index]];
    const f = index - sheet.offset;
    real[column * (n + 1)] -= shift;
    for (const { to, factor, coupling } of space.bridges[sheet.index]) {
      const { start, bra, value } = coupling.matrix;
      for (let e = start[f]; e < start[f + 1]; e++) {
        const isReal = bra[e] < to.rotor.size;
        const other = to.offset + (isReal ? bra[e] : bra[e] - to.rotor.size);
        if (space.blockOf[other] !== block.index) continue;
        (isReal ? real : (imaginary ??= zeros(n * n)))[space.placeOf[other] * n + column] += factor * value[e];
      }
    }
  }
  return { real, imaginary };
}

// An array of doubles, as the shares of all other levels are.
const ONE = [0.5].fill(1);

export function basisLevel(space: Space, block: Block, index: number): Level {
  const energy = diagonalOf(space, index);
  return {
    block,
    energy,
    functions: [index],
    real: ONE,
    imaginary: undefined,
    cluster: undefined,
    label: index,
    mixing: 1,
  };
}

/** All levels of a block, from its whole matrix. */
export function denseLevels(space: Space, block: Block, linearAlgebra: LinearAlgebra): Level[] {
  const { functions: all } = block;
  const n = all.length;
  // Small splittings keep their digits beside a large origin.
  const shift = diagonalOf(space, all[0]);
  const matrix = blockMatrix(space, block, shift);
  const { real: re, imaginary: im } = matrix;
  const complex =
    im &&
    linearAlgebra.eigenHermitian(
      complexMatrix(
        n,
        n,
        Float64Array.from({ length: 2 * n * n }, (_, i) => (i & 1 ? im : re)[i >> 1]),
      ),
    );
  const { values, vectors } = complex
    ? { values: complex.values, vectors: complex.vectors.data }
    : eigenReal(re, n, linearAlgebra);
  const levels: Level[] = [];
  for (let j = 0; j < n; j++) {
    const [functions, real]: number[][] = [[], []];
    const imaginary: number[] | undefined = complex && [];
    for (let i = 0; i < n; i++) {
      const share = vectors[(complex ? 2 : 1) * (i * n + j)];
      if (!complex && Math.abs(share) < NEGLIGIBLE) continue;
      functions.push(all[i]);
      real.push(share);
      imaginary?.push(vectors[2 * (i * n + j) + 1]);
    }
    levels.push({
      block,
      energy: values[j] + shift,
      functions,
      real,
      imaginary,
      cluster: undefined,
      label: -1,
      mixing: 1,
    });
  }
  return levels;
}
