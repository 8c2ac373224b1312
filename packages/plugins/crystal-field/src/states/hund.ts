/** The states of Hund's ground term, by lowering its one determinant of highest M_L and M_S. */
import { hundTerm } from '@spindrift/ions';
import { clebschGordan, complexMatrix, embeddedLinearAlgebra, raising, range, realMatrix } from '@spindrift/numerics';
import type { DenseMatrix, SparseMatrix } from '@spindrift/numerics';
import type { Site } from '../system/site.js';
import { acting, scaleColumns, sideBySide } from './blocks.js';
import { configurationOf } from './configuration.js';

type Shell = Pick<Site, 'l' | 'n'>;

/** `first`, which has the projection `from` of j, and what the ladder makes of it on its way to `to`. */
export function laddered(ladder: SparseMatrix, first: DenseMatrix, j: number, from: number, to: number): DenseMatrix[] {
  const [sets, step] = [[first], Math.sign(to - from)];
  for (let m = from; m !== to; m += step) {
    const factors = new Float64Array(first.columns).fill(1 / raising(j, Math.min(m, m + step)));
    sets.push(scaleColumns(acting(ladder, sets[sets.length - 1]), factors));
  }
  return sets;
}

/** |L M_L S M_S⟩, both falling, and M_L the faster. */
export function termStates(shell: Shell): DenseMatrix {
  const configuration = configurationOf(shell);
  return configuration.kept('term', () => {
    const { S, L } = hundTerm(shell.l, shell.n);
    const half = 2 * shell.l + 1;
    const top = complexMatrix(configuration.dimension, 1);
    top.data[2 * configuration.shell.indexOf(range(shell.n).map((i) => 2 * (i % half) + Number(i >= half)))] = 1;
    const orbital = sideBySide(laddered(configuration.ladder(1, 0, -1), top, L, L, -L));
    return sideBySide(laddered(configuration.ladder(0, 1, -1), orbital, S, S, -S));
  });
}

/** |L S J M⟩ of the ground term. */
export function coupledStates(shell: Shell, wanted: readonly { J: number; M: number }[]): DenseMatrix {
  const { S, L } = hundTerm(shell.l, shell.n);
  const coefficients = range((2 * S + 1) * (2 * L + 1)).flatMap((i) => {
    const [mL, mS] = [L - (i % (2 * L + 1)), S - Math.floor(i / (2 * L + 1))];
    return wanted.map(({ J, M }) => (mL + mS === M ? clebschGordan(L, mL, S, mS, J) : 0));
  });
  const states = termStates(shell);
  return embeddedLinearAlgebra.multiply(
    states,
    realMatrix(states.columns, wanted.length, Float64Array.from(coefficients)),
  );
}

export function multipletStates(shell: Shell): DenseMatrix {
  const { J } = hundTerm(shell.l, shell.n);
  return configurationOf(shell).kept('multiplet', () =>
    coupledStates(
      shell,
      range(2 * J + 1).map((i) => ({ J, M: J - i })),
    ),
  );
}
