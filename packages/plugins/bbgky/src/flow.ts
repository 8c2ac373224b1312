import type { Reals } from '@spindrift/numerics';
import { modulationAt } from '@spindrift/quench';
import type { Arrays } from './kernels.js';
import type { Plan } from './plan.js';

/** The terms of H that hold one spin or none. */
export class Drive {
  /** h at [axis][site], at the time of the last `update`. */
  readonly fields: Reals;
  constant = 0;
  /** As the kernels take them. */
  readonly rates: Reals;
  readonly #parts: readonly Reals[];
  #isCurrent = false;

  constructor(
    private readonly plan: Plan,
    private readonly arrays: Arrays,
  ) {
    const [transverse, axial, pump] = plan.rates;
    this.rates = arrays.make([transverse, -axial, pump]);
    this.fields = arrays.make(3 * plan.sites);
    this.#parts = plan.drives.map(({ fields }) => arrays.make(fields));
  }

  update(time: number): void {
    if (this.#isCurrent) return;
    const { drives } = this.plan;
    const factors = drives.map(({ modulation }) => modulationAt(modulation, time));
    this.arrays.combine(this.fields, this.#parts, factors);
    this.constant = drives.reduce((sum, { constant }, k) => sum + factors[k] * constant, 0);
    this.#isCurrent = drives.every(({ modulation }) => !modulation);
  }
}

/** The equations of a batch of trajectories. A state begins with the spins, at [axis][site][lane]. */
export interface Flow {
  readonly lanes: number;
  /** The numbers in a state. */
  readonly length: number;
  readonly drive: Drive;
  /** J·s, laid out as the spins are, at the last call of `derivative`. */
  readonly coupled: Reals;
  /** Before new trajectories. */
  restart?(): void;
  derivative(time: number, state: Reals, slope: Reals): void;
  /** Adds what the connected correlations give to the moments of an output, and to the energy of each lane. */
  addConnected?(state: Reals, count: number, row: Float64Array, energies: Float64Array): void;
}
