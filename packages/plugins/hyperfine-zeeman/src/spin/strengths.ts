/** Transition moments between the mixed states of two levels. */
import { complex, embeddedLinearAlgebra as la, times, type Complex, type DenseMatrix } from '@spindrift/numerics';
import { minusOneTo } from '@spindrift/rotor';
import { between, combination } from '../matrices.js';
import { sphericalPart } from '../spherical.js';
import { matrixAt, type CoupledOperator } from './coupled.js';
import { atField, type Block } from './effective.js';
import type { Solution } from './scan.js';

/** Linear in the field, between the near states of two blocks; their far parts enter to first order. */
function effectiveMoment(operator: CoupledOperator, upper: Block, lower: Block): DenseMatrix[] {
  const [own, left, right] = [
    [upper.near, lower.near],
    [upper.far, lower.near],
    [upper.near, lower.far],
  ].map(([rows, columns]) => matrixAt(operator, rows, upper.M, columns, lower.M));
  return [0, 1].map((power) =>
    combination(
      [1 - power, 1, 1],
      [own, la.multiply(upper.admixture[power], left, { a: 'adjoint' }), la.multiply(right, lower.admixture[power])],
    ),
  );
}

/**
 * The strengths between two blocks, as [upper state][lower state]; none if M_F forbids them. `parts` are the ranks of
 * the operator. `polarization` has the three or nine Cartesian factors of one contraction; without it all are summed.
 */
export function strengthsBetween(
  parts: readonly CoupledOperator[],
  upper: Block,
  lower: Block,
  polarization?: readonly Complex[],
) {
  const p = upper.M - lower.M;
  const present = parts.filter(({ rank }) => rank >= Math.abs(p));
  if (present.length === 0) return undefined;
  const moments = present.map((operator) => effectiveMoment(operator, upper, lower));
  const factors =
    polarization &&
    present.map(({ rank }) =>
      times(complex(minusOneTo(polarization.length === 3 ? p : p + rank)), sphericalPart(polarization, rank, -p)),
    );
  return (field: number, above: Solution, below: Solution): Float64Array => {
    const amplitudes = moments.map((moment) => between(above.vectors, atField(moment, field), below.vectors).data);
    return new Float64Array(amplitudes[0].length / 2).map((_, at) => {
      let [squares, re, im] = [0, 0, 0];
      amplitudes.forEach((own, k) => {
        const z = complex(own[2 * at], own[2 * at + 1]);
        const weighted = factors ? times(factors[k], z) : z;
        [squares, re, im] = [squares + z.re ** 2 + z.im ** 2, re + weighted.re, im + weighted.im];
      });
      return factors ? re ** 2 + im ** 2 : squares;
    });
  };
}
