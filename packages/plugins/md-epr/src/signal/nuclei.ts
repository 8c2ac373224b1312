import { PATH_CHUNK } from '@spindrift/epr';
import { LANES, type Workspace, reals, type Reals } from '@spindrift/numerics';
import type { Coefficients } from './coefficients.js';
import { kernels } from './kernels.js';
import { nuclearOperators } from './operators.js';
import type { SignalPlan } from './plan.js';

interface Nucleus {
  readonly state: Reals;
  /** The rows of the state that are 1 at the start. */
  readonly ones: readonly number[];
  readonly factors: number;
  advance(steps: number): void;
}

function nucleusOf(workspace: Workspace, plan: SignalPlan, from: Coefficients, index: number, field: number): Nucleus {
  const { method, states: n, quadrupole } = plan.nuclei[index];
  const rows = (count: number): Reals => reals(workspace, plan.precision, LANES * count);
  const [single, second, { wide }] = [plan.precision === 'single', plan.secondOrder !== undefined, plan];
  const [h, { stride }, zeeman] = [from.nuclei[index], from, plan.nuclei[index].zeeman * field];
  const factors = rows(2 * PATH_CHUNK).byteOffset;
  const state = rows(method.kind === 'rotor' ? 4 : 2 * n * n);
  const [at, scratch] = [state.byteOffset, rows(method.kind === 'multiplet' ? 15 + 8 * n * n : 38).byteOffset];
  const made = (ones: number[], advance: Nucleus['advance']): Nucleus => ({ state, ones, factors, advance });
  if (method.kind === 'rotor')
    return made([0], (steps) =>
      kernels().rotor(single, factors, at, h, stride, steps, zeeman, second, wide, n, scratch),
    );
  if (method.kind === 'triplet')
    return made([0, 4, 8], (steps) =>
      kernels().triplet(
        single,
        factors,
        at,
        h,
        stride,
        steps,
        zeeman,
        second,
        quadrupole,
        wide,
        method.symmetric,
        scratch,
      ),
    );
  const operators = reals(workspace, plan.precision, nuclearOperators(n)).byteOffset;
  const diagonal = Array.from({ length: n }, (_, i) => 2 * i * (n + 1));
  return made(diagonal, (steps) =>
    // prettier-ignore
    kernels().multiplet(single, factors, at, h, stride, steps, zeeman, second, quadrupole, n, method.orders, operators, scratch),
  );
}

/** The nuclei of `LANES` paths at one field. */
export class Nuclei {
  /** After `advance`: the address of the product of their normalised traces, as [step][re, im][lane]. */
  factors: number;
  readonly #plan: SignalPlan;
  readonly #nuclei: readonly Nucleus[];
  readonly #product: number;

  constructor(workspace: Workspace, plan: SignalPlan, coefficients: Coefficients, field: number) {
    this.#plan = plan;
    this.#nuclei = plan.nuclei.map((_, index) => nucleusOf(workspace, plan, coefficients, index, field));
    const product = reals(workspace, plan.precision, 2 * LANES * PATH_CHUNK);
    for (let step = 0; step < PATH_CHUNK; step++) product.fill(1, 2 * step * LANES, (2 * step + 1) * LANES);
    this.factors = this.#product = product.byteOffset;
  }

  begin(): void {
    for (const { state, ones } of this.#nuclei) {
      state.fill(0);
      for (const row of ones) state.fill(1, row * LANES, (row + 1) * LANES);
    }
  }

  advance(steps: number): void {
    for (let i = 0; i < this.#nuclei.length; i++) {
      const nucleus = this.#nuclei[i];
      nucleus.advance(steps);
      if (i === 0) this.factors = nucleus.factors;
      for (let copy = Number(i === 0); copy < this.#plan.nuclei[i].count; copy++) {
        kernels().multiply(this.#plan.precision === 'single', this.#product, this.factors, nucleus.factors, steps);
        this.factors = this.#product;
      }
    }
  }
}
