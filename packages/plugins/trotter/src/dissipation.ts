/** The jump operators √down·S⁻, √up·S⁺ and √(2·dephasing)·S_z of every site. */
import { complexMatrix, embeddedLinearAlgebra, raising, type DenseMatrix } from '@spindrift/numerics';
import type { Quench } from '@spindrift/quench';
import { weightedSum, type LocalTerm, type Operator } from './operators.js';
import type { Space } from './space.js';

export type Rates = NonNullable<Quench['dissipation']>;

export function jumpOperators({ spins }: Space, { down, up, dephasing }: Rates): LocalTerm[] {
  return spins.flatMap((spin, site) => {
    const size = 2 * spin + 1;
    const [lowering, lifting, scrambling] = [0, 1, 2].map(() => complexMatrix(size, size));
    for (let k = 0; k < size; k++) {
      scrambling.data[2 * k * (size + 1)] = Math.sqrt(2 * dephasing) * (spin - k);
      if (k === 0) continue;
      lowering.data[2 * (k * size + k - 1)] = Math.sqrt(down) * raising(spin, spin - k);
      lifting.data[2 * ((k - 1) * size + k)] = Math.sqrt(up) * raising(spin, spin - k);
    }
    return [lowering, lifting, scrambling]
      .filter(({ data }) => data.some((value) => value !== 0))
      .map((matrix) => ({ sites: [site], matrix }));
  });
}

/** L†L */
export function squareOf({ matrix }: LocalTerm): DenseMatrix {
  return embeddedLinearAlgebra.multiply(matrix, matrix, { a: 'adjoint' });
}

/** −(i/2) Σ L†L, site by site. */
export function dampingOf(space: Space, rates: Rates): Operator {
  const jumps = jumpOperators(space, rates);
  return space.spins.map((_, site) => {
    const squares = jumps.filter(({ sites }) => sites[0] === site).map(squareOf);
    const { rows, data } = weightedSum(squares, [-0.5, -0.5, -0.5]);
    const imaginary = data.map((_, i) => (i % 2 === 1 ? data[i - 1] : 0));
    return { sites: [site], matrix: complexMatrix(rows, rows, imaginary) };
  });
}
