import { BandedLu, complex, type SparseMatrix } from '@spindrift/numerics';
import type { Propagator } from './propagator.js';

/** The constant, real A of dy/dt = Ay. It must be numbered so that its entries lie near the diagonal. */
export interface BandedGenerator {
  readonly matrix: SparseMatrix;
}

// (1 + 2z/5 + z²/20)/(1 − 3z/5 + 3z²/20 − z³/60) = Σ residue/(z − pole), over a real pole and a conjugate pair.
const REAL = { pole: 3.637834252744496, residue: -18.297498174845842 };
const PAIR = {
  pole: complex(2.6810828736277523, 3.0504301992474105),
  residue: complex(7.648749087422922, 4.171640244747437),
};

/** Steps that differ only by the rounding of a time axis share their factors. */
const SAME_STEP = 1e-11;

/**
 * y ← R(A·step)·y on a real state, where R is the (2,3) Padé approximant of the exponential. It is L-stable, so stiff
 * modes die at any step. It takes the steps that it is given; each new length costs a real and a complex banded LU.
 */
export const padePropagator: Propagator<BandedGenerator> = {
  name: 'pade',
  order: 5,
  conserves: [],
  stepper({ matrix }, { workspace }) {
    const { rows } = matrix;
    const [real, pair] = [new BandedLu(matrix, 'real', workspace), new BandedLu(matrix, 'complex', workspace)];
    const [x, z] = [workspace.float64(rows), workspace.float64(2 * rows)];
    let factorised = 0;
    return (state, _time, step) => {
      if (step === 0) return;
      if (Math.abs(step - factorised) > SAME_STEP * Math.abs(step)) {
        real.factorise(matrix, complex(REAL.pole / step));
        pair.factorise(matrix, complex(PAIR.pole.re / step, PAIR.pole.im / step));
        factorised = step;
      }
      for (let i = 0; i < rows; i++) {
        x[i] = z[2 * i] = state[i];
        z[2 * i + 1] = 0;
      }
      real.solve(x);
      pair.solve(z);
      const a = REAL.residue / factorised;
      const b = (2 * PAIR.residue.re) / factorised;
      const c = (2 * PAIR.residue.im) / factorised;
      for (let i = 0; i < rows; i++) state[i] = a * x[i] + b * z[2 * i] - c * z[2 * i + 1];
    };
  },
};
