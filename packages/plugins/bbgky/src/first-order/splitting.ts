/**
 * For Ising couplings in constant fields: exact rotations about h and about z in turn, composed to fourth order
 * (Blanes and Moan 2002, S6). Lengths are kept to rounding, and with fields along z alone one step is exact.
 */
import type { Reals } from '@spindrift/numerics';
import type { Leg } from '@spindrift/quench';
import type { Stepper } from '../integrator.js';
import { kernels, type Arrays } from '../kernels.js';
import type { Plan } from '../plan.js';
import type { FirstOrderFlow } from './flow.js';

const [A1, A2, A3] = [0.0792036964311957, 0.353172906049774, -0.0420650803577195];
const [B1, B2] = [0.209515106613362, -0.143851773179818];
const FIELD_SHARES = [A1, A2, A3, 1 - 2 * (A1 + A2 + A3)];
const COUPLING_SHARES = [0, B1, B2, 0.5 - B1 - B2, 0.5 - B1 - B2, B2, B1];
/** Once the step has settled, it is checked against two halves so seldom. */
const MOST_UNCHECKED = 24;
/** The errors of a symmetric formula are estimated exactly, where those of a Runge–Kutta pair are overestimated. */
const MARGIN = 0.1;

export class IsingSplitting implements Stepper {
  readonly state: Reals;
  shortest = Infinity;
  readonly #before: Reals;
  readonly #coarse: Reals;
  /** For each of `FIELD_SHARES`, the rotation of every site. */
  readonly #matrices: Reals[];
  #tabulated = NaN;
  #step = Infinity;
  #interval = 0;
  #unchecked = 0;
  /** The longest step that has passed a check. */
  #trusted = 0;

  constructor(
    private readonly plan: Plan,
    private readonly flow: FirstOrderFlow,
    private readonly arrays: Arrays,
  ) {
    [this.state, this.#before, this.#coarse] = [0, 1, 2].map(() => arrays.make(flow.length));
    this.#matrices = FIELD_SHARES.map(() => arrays.make(9 * plan.sites));
  }

  start(): void {
    this.flow.restart?.();
    this.flow.derivative(0, this.state, this.#coarse);
    this.#step = this.plan.hasStaticCoupling
      ? Infinity
      : (4 * this.plan.tolerance ** 0.2) / this.arrays.combine(this.#coarse, [this.#coarse], [1]);
    this.#interval = this.#unchecked = this.#trusted = 0;
  }

  advance({ from, to }: Leg): boolean {
    for (let time = from; time < to;) {
      const count = Math.max(1, Math.ceil((to - time) / this.#step));
      const step = (to - time) / count;
      if (this.plan.hasStaticCoupling) this.#compose(this.state, step, [0, 1]);
      else if (step <= 1.001 * this.#trusted && this.#unchecked++ < this.#interval) this.#compose(this.state, step);
      else if (!this.#tries(step)) continue;
      time = count === 1 ? to : time + step;
    }
    this.flow.couple(to, this.state);
    return true;
  }

  /** Takes the step in two halves, unless one whole step is too far from those. */
  #tries(step: number): boolean {
    const { state, arrays, plan } = this;
    this.#before.set(state);
    this.#coarse.set(state);
    this.#compose(this.#coarse, step);
    for (let half = 0; half < 2; half++) this.#compose(state, step / 2);
    const noise = arrays.single ? 2e-6 : 1e-13;
    const excess =
      arrays.combine(this.#coarse, [this.#coarse, state], [1, -1]) / Math.max(MARGIN * plan.tolerance, noise);
    if (!Number.isFinite(excess)) throw new Error('the rotations gave a value that is not finite');
    const allowed = 0.9 * step * excess ** -0.2;
    this.#step = Math.min(Math.max(allowed, step / 5), Math.max(3 * step, this.#step));
    this.#unchecked = 0;
    this.#trusted = excess > 1 ? 0 : step;
    this.#interval = excess > 1 ? 0 : Math.min(MOST_UNCHECKED, 3 * this.#interval + 2);
    if (excess > 1) state.set(this.#before);
    else this.shortest = Math.min(this.shortest, this.#step);
    return excess <= 1;
  }

  /** `couplingShares` has one entry more than there are rotations about z: the first turn is about h alone. */
  #compose(state: Reals, step: number, couplingShares = COUPLING_SHARES): void {
    const { flow, arrays, plan } = this;
    if (!(Math.abs(step - this.#tabulated) <= 1e-14 * step)) {
      const shares = couplingShares === COUPLING_SHARES ? FIELD_SHARES : [0.5];
      shares.forEach((share, k) => this.#tabulate(this.#matrices[k], share * step));
      this.#tabulated = step;
    }
    couplingShares.forEach((share, stage) => {
      if (stage > 0) flow.couple(0, state);
      const matrices = this.#matrices[Math.min(stage, couplingShares.length - 1 - stage)].byteOffset;
      kernels().rotate(
        arrays.single,
        state.byteOffset,
        flow.coupled.byteOffset,
        share * step,
        matrices,
        plan.sites,
        flow.rowBytes,
        flow.usedBytes,
      );
    });
  }

  /** Rodrigues' formula, for ds/dt = h × s. */
  #tabulate(matrices: Reals, duration: number): void {
    const { sites } = this.plan;
    const { fields } = this.flow.drive;
    for (let site = 0; site < sites; site++) {
      const [x, y, z] = [fields[site], fields[sites + site], fields[2 * sites + site]];
      const size = Math.sqrt(x * x + y * y + z * z) || 1;
      const cos = x || y || z ? Math.cos(size * duration) : 1;
      const [s, c] = [Math.sin(size * duration) / size, (1 - cos) / size ** 2];
      // prettier-ignore
      matrices.set([
        cos + c * x * x, c * x * y - s * z, c * x * z + s * y,
        c * x * y + s * z, cos + c * y * y, c * y * z - s * x,
        c * x * z - s * y, c * y * z + s * x, cos + c * z * z,
      ], 9 * site);
    }
  }
}
