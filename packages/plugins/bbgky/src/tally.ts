/** Sums the moments of each output time over the trajectories of a unit, in double precision. */
import type { Reals } from '@spindrift/numerics';
import type { Flow } from './flow.js';
import { EXTRA, type Plan } from './plan.js';

/** What a flow shows of its trajectories. */
export type View = Pick<Flow, 'lanes' | 'coupled' | 'addConnected'> & {
  readonly drive: { fields: Reals; constant: number };
};

export class Tally {
  readonly sums: Float64Array;
  /** The outputs before the first divergence. */
  valid: number;
  #startEnergies = new Float64Array(0);

  constructor(private readonly plan: Plan) {
    this.sums = new Float64Array(plan.outputs * plan.moments.width);
    this.valid = plan.outputs;
  }

  /** With `count` new trajectories at t = 0. */
  start(view: View, state: Reals, count: number): void {
    const { sites, moments, conservesEnergy } = this.plan;
    if (!conservesEnergy) return;
    this.#startEnergies = this.#energies(view, state, count);
    const { coupled, lanes, drive } = view;
    const square = (k: number, lane: number): number => (drive.fields[k] + coupled[k * lanes + lane]) ** 2;
    let scale = 0;
    for (let i = 0; i < sites; i++)
      for (let lane = 0; lane < count; lane++)
        scale += Math.sqrt(square(i, lane) + square(sites + i, lane) + square(2 * sites + i, lane));
    this.sums[moments.extra + EXTRA.scale] += scale / 2;
  }

  add(output: number, view: View, state: Reals, count: number): void {
    const { moments, conservesEnergy } = this.plan;
    const row = this.sums.subarray(output * moments.width);
    row[moments.norm] += count;
    this.#addSpins(row, state, view.lanes, count);
    this.#addPairs(row, state, view.lanes, count);
    const energies = this.#energies(view, state, count);
    view.addConnected?.(state, count, row, energies);
    for (let lane = 0; lane < count; lane++) {
      if (moments.energy >= 0) row[moments.energy] += energies[lane];
      if (conservesEnergy) row[moments.extra + EXTRA.drift] += Math.abs(energies[lane] - this.#startEnergies[lane]);
    }
  }

  /** A trajectory diverged before this output. */
  cut(output: number): void {
    const { moments } = this.plan;
    while (this.valid > output) this.sums[--this.valid * moments.width + moments.extra + EXTRA.diverged] = 1;
  }

  /** Without the connected correlations: Σ (h + J·s/2)·s. */
  #energies({ coupled, lanes, drive }: View, state: Reals, count: number): Float64Array<ArrayBuffer> {
    const energies = new Float64Array(count).fill(drive.constant);
    for (let k = 0; k < 3 * this.plan.sites; k++) {
      const field = drive.fields[k];
      for (let lane = 0, at = k * lanes; lane < count; lane++, at++)
        energies[lane] += (field + coupled[at] / 2) * state[at];
    }
    return energies;
  }

  /** ⟨T^a T^b⟩ takes the terms i = j as δ_ab/4, not as s_i^a·s_i^b. */
  #addSpins(row: Float64Array, state: Reals, lanes: number, count: number): void {
    const { sites, moments } = this.plan;
    const axis = sites * lanes;
    const totals = new Float64Array(3 * count);
    let [xx, yy, zz, xy, xz, yz] = [0, 0, 0, 0, 0, 0];
    for (let site = 0; site < sites; site++) {
      for (let lane = 0, at = site * lanes; lane < count; lane++, at++) {
        const x = state[at];
        const y = state[at + axis];
        const z = state[at + 2 * axis];
        totals[3 * lane] += x;
        totals[3 * lane + 1] += y;
        totals[3 * lane + 2] += z;
        xx += x * x;
        yy += y * y;
        zz += z * z;
        xy += x * y;
        xz += x * z;
        yz += y * z;
        if (moments.local >= 0) for (let a = 0; a < 3; a++) row[moments.local + 3 * site + a] += state[at + a * axis];
      }
    }
    if (moments.total >= 0) totals.forEach((total, k) => (row[moments.total + (k % 3)] += total));
    if (moments.square < 0) return;
    [xx, xy, xz, xy, yy, yz, xz, yz, zz].forEach((own, element) => {
      const [a, b] = [Math.floor(element / 3), element % 3];
      let sum = (a === b ? (count * sites) / 4 : 0) - own;
      for (let lane = 0; lane < count; lane++) sum += totals[3 * lane + a] * totals[3 * lane + b];
      row[moments.square + element] += sum;
    });
  }

  #addPairs(row: Float64Array, state: Reals, lanes: number, count: number): void {
    const { sites, pairs, moments } = this.plan;
    pairs.forEach(([i, j], pair) => {
      for (let element = 0; element < 9; element++) {
        const left = (Math.floor(element / 3) * sites + i) * lanes;
        const right = ((element % 3) * sites + j) * lanes;
        let sum = 0;
        for (let lane = 0; lane < count; lane++) sum += state[left + lane] * state[right + lane];
        row[moments.correlation + 9 * pair + element] += sum;
      }
    });
  }
}
