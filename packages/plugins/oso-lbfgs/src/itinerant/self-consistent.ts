/**
 * The non-collinear Alexander-Anderson model (Bessarab, Uzdin and Jónsson 2014), with five equal orbitals:
 * h_ii = E0 + U N_i/2 − (U M_i/2) e_i·σ, and E = 5 [band energy − Σ (U/4)(N² − M²)], which is stationary in N and M.
 */
import { forEachBond, shells } from '@spindrift/core';
import { SparseBuilder, type LinearAlgebra } from '@spindrift/numerics';
import type { Planes } from '../energy/planes.js';
import type { Itinerant } from '../model/model.js';
import { isVacant } from '../model/states.js';
import { byDiagonalisation, byExpansion, hoppingBound, termCount, type Density } from './density.js';
import { mixer } from './mixing.js';

export const ORBITALS = 5;
const [TIGHTEST, LOOSEST] = [1e-10, 1e-5];
const MOST_STEPS = 1000;
/** The series is the quicker one from about so many sites for each of its terms. */
const SITES_PER_TERM = 0.25;

export class SelfConsistent {
  /** N and then M of each occupied site, for each image of a band. They are where the next solution starts. */
  readonly state: { steps: number; solutions: Float64Array[] } = { steps: 0, solutions: [] };
  /** A generous estimate of the exchange field. */
  readonly bound: number;
  readonly #sites: number[] = [];
  readonly #density: Density;

  constructor(
    readonly keys: Itinerant,
    readonly planes: Planes,
    spins: Float64Array,
    images: number,
    readonly linearAlgebra: LinearAlgebra,
  ) {
    const { level, repulsion, width, hopping } = keys;
    const { lattice, team, workspace } = planes;
    const rows = Array.from({ length: planes.sites }, (_, site) =>
      isVacant(spins, site) ? -1 : this.#sites.push(site) - 1,
    );
    const count = this.#sites.length;
    const builder = new SparseBuilder(count, count);
    (hopping.length > 0 ? shells(lattice, hopping.length) : []).forEach((shell, n) => {
      for (const bonds of shell) {
        forEachBond(lattice, bonds, (i, j) => {
          if (rows[i] < 0 || rows[j] < 0) return;
          builder.add(rows[i], rows[j], hopping[n]);
          builder.add(rows[j], rows[i], hopping[n]);
        });
      }
    });
    const matrix = builder.build();
    const reach = hoppingBound(matrix);
    this.bound = (ORBITALS * reach * Math.max(0, ...hopping.map(Math.abs))) / Math.max(4 * Math.PI * width, repulsion);
    // While |M| ≤ min(N, 2 − N), the levels of a site lie from E0 to E0 + U.
    const [centre, halfWidth] = [level + repulsion / 2, 1.001 * (repulsion / 2 + reach)];
    this.#density =
      count > SITES_PER_TERM * termCount(centre, halfWidth, width)
        ? byExpansion(matrix, width, centre, halfWidth, team, workspace)
        : byDiagonalisation(matrix, width, linearAlgebra);
    this.state.solutions = Array.from({ length: images }, () => new Float64Array(2 * count).fill(1));
  }

  /** How far N and M may be from self-consistency while the torque is this large. */
  tolerance(torque: number): number {
    return Math.min(LOOSEST, Math.max(TIGHTEST, (1e-2 * torque) / this.keys.repulsion));
  }

  /** The error of the energy at that torque. */
  noise(torque: number): number {
    return 100 * this.#sites.length * this.keys.repulsion * (this.tolerance(torque) ** 2 + 1e-14);
  }

  /** Gives the energy, and adds the part of ∂E/∂e = −(5/2) U M m that is perpendicular to e. */
  add(e: Float64Array, gradient: Float64Array, image: number, tolerance: number): number {
    const { level, repulsion } = this.keys;
    const { planes } = this;
    const count = this.#sites.length;
    const x = this.state.solutions[image];
    const places = this.#sites.map((site) => [0, 1, 2].map((axis) => planes.placeOf(site) + axis * planes.stride));
    const [blocks, mix] = [new Float64Array(4 * count), mixer(this.linearAlgebra)];
    for (let step = 1; ; step++) {
      places.forEach((place, i) => {
        x[i] = Math.min(2, Math.max(0, x[i]));
        const most = Math.min(x[i], 2 - x[i]);
        x[count + i] = Math.min(most, Math.max(-most, x[count + i]));
        blocks[4 * i] = level + (repulsion * x[i]) / 2;
        place.forEach((at, axis) => (blocks[4 * i + 1 + axis] = (-repulsion * x[count + i] * e[at]) / 2));
      });
      const { band, traces } = this.#density(blocks);
      this.state.steps++;
      const along = places.map((place, i) =>
        place.reduce((sum, at, axis) => sum + e[at] * traces[4 * i + 1 + axis], 0),
      );
      const residual = x.map((value, i) => (i < count ? traces[4 * i] : along[i - count]) - value);
      const size = residual.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      if (size <= tolerance) {
        let counted = 0;
        places.forEach((place, i) => {
          counted += x[i] ** 2 - x[count + i] ** 2;
          const factor = (-ORBITALS * repulsion * x[count + i]) / 2;
          place.forEach((at, axis) => (gradient[at] += factor * (traces[4 * i + 1 + axis] - along[i] * e[at])));
        });
        return ORBITALS * (band - (repulsion * counted) / 4);
      }
      if (step === MOST_STEPS || !Number.isFinite(size))
        throw new Error(
          `the itinerant moments are not self-consistent after ${step} steps: they still change by ${size.toPrecision(2)}. A larger system.itinerant.width makes it easier`,
        );
      mix(x, residual, size);
    }
  }

  /** 5N and 5M of every site. */
  solution(image = 0): { occupation: Float64Array; moment: Float64Array } {
    const [occupation, moment] = [0, this.#sites.length].map((first) => {
      const values = new Float64Array(this.planes.sites);
      this.#sites.forEach((site, i) => (values[site] = ORBITALS * this.state.solutions[image][first + i]));
      return values;
    });
    return { occupation, moment };
  }
}
