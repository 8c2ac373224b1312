/** The order parameters of a potential, and the area under the autocorrelation function of D²₀₀. */
import { defineKernel } from '@spindrift/core';
import type { BrownianMotion } from '@spindrift/epr';
import {
  addScaled,
  complex,
  ContinuedFraction,
  dot,
  Lanczos,
  norm,
  sparseOperator,
  WignerGrid,
  withWorkspace,
} from '@spindrift/numerics';
import type { WignerSeries } from '@spindrift/numerics';
import { grown, INDICES, limitsOf, support, type Reach } from '../search/limits.js';
import { bodyFunction, bodySeries } from './body-function.js';
import { driftTerm, rootPopulation, seriesRank } from './equilibrium.js';
import { bodyFactors } from './factors.js';
import { orientationSpace } from './space.js';

const D200: WignerSeries = [{ L: 2, M: 0, K: 0, re: 1, im: 0 }];
/** Its real part is D²₀₂ + D²₀,₋₂. */
const D202: WignerSeries = [{ L: 2, M: 0, K: 2, re: 2, im: 0 }];
const MOST_STEPS = 20_000;

export interface Order {
  readonly s20: number;
  readonly s22: number;
  /** In seconds. */
  readonly correlationTime: number;
  /** Its last change, relative to it. */
  readonly change: number;
}

/** ⟨v|Γ⁻¹|v⟩/⟨v|v⟩, for v orthogonal to √P. Raising Γ along √P removes the zero that rounding would divide by. */
function meanTime(
  motion: BrownianMotion,
  reach: Reach,
  root: WignerSeries,
  fluctuation: WignerSeries,
  tolerance: number,
): number {
  const drift = driftTerm(motion);
  const space = orientationSpace(limitsOf(reach), bodyFactors(motion, drift, [bodyFunction(2, 0, 0)]));
  const sheet = space.sheet(-space.largestM, space.largestM);
  return withWorkspace((workspace) => {
    const diffusion = sparseOperator(space.diffusion(motion.rates, bodySeries(drift), sheet), workspace);
    const ground = workspace.float64(space.vector(sheet, bodySeries(root)));
    const lift = Math.max(...motion.rates) / norm(ground) ** 2;
    const apply = (x: Float64Array, y: Float64Array): void => {
      diffusion.apply(x, y);
      const { re, im } = dot(ground, x);
      addScaled(y, complex(lift * re, lift * im), ground);
    };
    const operator = { dimension: sheet.size, apply };
    const lanczos = new Lanczos(operator, operator, space.vector(sheet, bodySeries(fluctuation)), workspace);
    const fraction = new ContinuedFraction(new Float64Array(2), workspace);
    for (let previous = 0; lanczos.alpha.length < MOST_STEPS;) {
      const goal = 2 * lanczos.alpha.length + 20;
      while (lanczos.alpha.length < goal && lanczos.state === 'running') lanczos.step();
      const [time] = fraction.evaluate(lanczos.alpha, lanczos.beta);
      if (lanczos.state !== 'running' || Math.abs(time - previous) <= tolerance * time) return time;
      previous = time;
    }
    throw new Error('the correlation time did not converge: the barriers of the potential are too high');
  });
}

export const orderOfMotion = defineKernel({
  cpu({ motion, tolerance }: { motion: BrownianMotion; tolerance: number }): Order {
    const root = rootPopulation(motion.potential, 1e-16);
    const grid = new WignerGrid(seriesRank(root) + 2, [...motion.potential, ...D202]);
    const [values, tilt, twist] = [root, D200, D202].map((series) => grid.sample(series));
    const [s20, s22] = [tilt, twist].map((observable) => grid.mean(observable.map((x, i) => x * values[i] ** 2)));
    const fluctuation = grid.expand(values.map((value, i) => value * (tilt[i] - s20)));

    const stride = 2 * Math.ceil(Math.max(2, seriesRank(motion.potential)) / 2);
    const { L, M, K } = support([...root, ...fluctuation], tolerance / 10);
    const hasK = motion.rates[0] !== motion.rates[1] || motion.potential.some((term) => term.K !== 0);
    let reach = {
      L: Math.max(2, L + (L % 2)),
      M: motion.potential.some((term) => term.M !== 0) ? M + 1 : 0,
      K: hasK ? K + 2 : 0,
    };
    for (let previous = 0; ; reach = grown(reach, INDICES, stride)) {
      const correlationTime = meanTime(motion, reach, root, fluctuation, tolerance / 100);
      const change = Math.abs(1 - previous / correlationTime);
      if (change <= tolerance / 10 || reach.L >= seriesRank(root) + 2 * stride)
        return { s20, s22, correlationTime, change };
      previous = correlationTime;
    }
  },
});
