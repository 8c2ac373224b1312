/**
 * The small space in which fields are applied: the occupied states, and what μ mixes into them from all the others,
 * x = (H − Eᵢ)⁻¹·Q·μ|i⟩. Each round takes in the corrections that would still move the result.
 */
import { defineKernel, rotation, transposed, type Vector } from '@spindrift/core';
import {
  BOHR,
  Boltzmann,
  BOLTZMANN,
  diagonalOf,
  principalAxes,
  response,
  responseTerms,
} from '@spindrift/magnetic-response';
import { identityMatrix, range, total, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { addTo, columnsOf, combined, copyOf, overlaps, scaleColumns, sideBySide } from '../states/blocks.js';
import { Choices } from '../states/choices.js';
import { dimensionOf, momentsOf, zeemanReach } from '../states/hamiltonian.js';
import { firstStates, FOR_MOMENTS, fromLowest, lowestStates, wholeLevels, type Lowest } from '../states/lowest.js';
import { Subspace } from '../states/subspace.js';
import type { Site } from '../system/site.js';

/** In kT: states up to here are kept. */
export const THERMAL_WINDOW = 25;
/** The relative change of a result that the last enlargement may still promise. */
const SETTLED = 3e-6;
const MOST_ROUNDS = 12;
/** In kT: the corrections of a higher state cannot matter. */
const OCCUPIED = 16;
/** In cm⁻¹: a nearer state is an exact one, and leaves no residual. */
const DISTANT = 1;

export interface Model {
  /** From the lowest. */
  readonly energies: Float64Array;
  /** In the eigenbasis, in μ_B. */
  readonly moments: readonly DenseMatrix[];
}

export interface ModelRequest {
  readonly site: Site;
  readonly staticField: Vector;
  readonly coldest: number;
  readonly hottest: number;
  /** Of the fields that will be applied. */
  readonly strongest: number;
  readonly states?: number;
  readonly frozen?: readonly number[];
}

/** ∂⟨μ_a⟩/∂(μ_B·B_b) at each temperature, in 1/cm⁻¹, as nine numbers. */
export function responseTensors({ energies, moments }: Model, temperatures: readonly number[]): number[][] {
  const coldest = temperatures.reduce((a, b) => Math.min(a, b));
  const terms = moments.map((first, a) =>
    moments.slice(0, a + 1).map((second) => responseTerms(energies, first, second, coldest)),
  );
  const state = new Boltzmann(energies);
  return temperatures.map((temperature) => {
    state.at(temperature);
    const lower = terms.map((row) => row.map((own) => response(state, own)));
    return [0, 1, 2].flatMap((a) => [0, 1, 2].map((b) => lower[Math.max(a, b)][Math.min(a, b)]));
  });
}

/** Vectors r outside the subspace, each of which would move a result by r†·(H − shift)⁻¹·r. */
interface Residuals {
  readonly vectors: DenseMatrix;
  readonly shifts: readonly number[];
  /** The move that may be left. */
  readonly allowed: number;
}

class Enlargement {
  readonly space: Subspace;
  readonly #kept: number;

  constructor(
    readonly request: ModelRequest,
    readonly lowest: Lowest,
    readonly choices: Choices,
    readonly la: LinearAlgebra,
  ) {
    const { values, vectors, hamiltonian } = lowest;
    this.#kept = values.length;
    this.space = new Subspace([hamiltonian, ...momentsOf(request.site)], vectors, la);
  }

  /** With the eigenvectors in the subspace, and the energies as they are. */
  model(): Model & { values: Float64Array; vectors: DenseMatrix } {
    const [H, ...moments] = this.space.matrices;
    const { values, vectors } = this.la.eigenHermitian(H);
    return {
      values,
      vectors,
      energies: fromLowest(values),
      moments: moments.map((moment) => overlaps(vectors, this.la.multiply(moment, vectors), this.la)),
    };
  }

  /** The square roots of the populations that the occupied states can reach, if a field may move them by `reach`. */
  #amplitudes(values: Float64Array, reach: number): number[] {
    const x = Array.from(
      values,
      (value) => Math.max(0, value - values[0] - reach) / (BOLTZMANN * this.request.hottest),
    );
    const count = this.choices.take(() =>
      Math.min(this.#kept, wholeLevels(values, x.filter((own) => own < OCCUPIED).length)),
    );
    const partition = reach > 0 ? 1 : x.reduce((sum, own) => sum + Math.exp(-own), 0);
    return x.slice(0, count).map((own) => Math.sqrt(Math.exp(-own) / partition));
  }

  /** Of the equations for x, whose solutions in the subspace are sums over its higher states. */
  ofResponse(): Residuals {
    const { la, space, request } = this;
    const model = this.model();
    const { values, vectors } = model;
    const amplitudes = this.#amplitudes(values, zeemanReach(request.site, request.strongest));
    const count = amplitudes.length;
    const occupied = scaleColumns(copyOf(columnsOf(vectors, 0, count)), amplitudes);
    const residuals = sideBySide(space.images.slice(1).map((image) => la.multiply(image, occupied)));
    const solutions = sideBySide(model.moments.map((moment) => columnsOf(moment, 0, count)));
    for (let at = 0; at < solutions.data.length; at++) {
      const [j, i] = [Math.floor(at / (6 * count)), (at >> 1) % count];
      const gap = values[j] - values[i];
      solutions.data[at] *= gap > DISTANT ? amplitudes[i] / gap : 0;
    }
    addTo(residuals, -1, la.multiply(space.images[0], la.multiply(vectors, solutions)));
    const least = Math.min(
      ...responseTensors(model, [request.coldest, request.hottest]).map((tensor) => principalAxes(tensor).values[0]),
    );
    const shifts = range(3 * count).map((i) => values[i % count]);
    return { vectors: space.outside(residuals), shifts, allowed: (SETTLED * least) / 2 };
  }

  /** Of the occupied eigenstates in the strongest field, along three axes that turn from round to round. */
  ofFields(round: number): Residuals {
    const { la, space, request } = this;
    const probes = transposed(rotation([0.7 * round, 1.1 * round, 1.9 * round])).map((axis) => {
      const factors = [1, ...axis.map((part) => -BOHR * request.strongest * part)];
      const { values, vectors } = la.eigenHermitian(combined(factors, space.matrices));
      const amplitudes = this.#amplitudes(values, 0);
      const occupied = scaleColumns(columnsOf(vectors, 0, amplitudes.length), amplitudes);
      const zeeman = diagonalOf(occupied, la.multiply(combined(factors.with(0, 0), space.matrices), occupied));
      return {
        vectors: la.multiply(combined(factors, space.images), occupied),
        shifts: amplitudes.map((_, i) => values[i]),
        // An error δ in an energy is one of δ/kT in a population, and of about 4δ in M·B.
        scale: Math.min(BOLTZMANN * request.coldest, Math.abs(total(zeeman)) / 4),
      };
    });
    return {
      vectors: space.outside(sideBySide(probes.map(({ vectors }) => vectors))),
      shifts: probes.flatMap(({ shifts }) => shifts),
      allowed: SETTLED * Math.min(...probes.map(({ scale }) => scale)),
    };
  }

  /** Adds the fewest combinations of the corrections that leave no more than is allowed. Returns whether none were needed. */
  settles({ vectors, shifts, allowed }: Residuals): boolean {
    const { la } = this;
    const corrections = this.lowest.resolvent?.(vectors, shifts) ?? vectors;
    const moves = overlaps(vectors, corrections, la);
    const mirror = overlaps(moves, identityMatrix(moves.rows, true), la);
    const { values, vectors: combinations } = la.eigenHermitian(combined([0.5, 0.5], [moves, mirror]));
    const dropped = this.choices.take(() => {
      let count = 0;
      for (let left = Math.max(allowed, 1e-16); count < values.length && values[count] < left;)
        left -= Math.max(0, values[count++]);
      // A cut through equal values would be at the mercy of rounding.
      while (count > 0 && count < values.length && values[count - 1] > 0.999 * values[count]) count--;
      return count;
    });
    if (dropped < values.length)
      this.space.add(la.multiply(corrections, columnsOf(combinations, dropped, values.length)));
    return dropped === values.length;
  }
}

export const magneticModel = defineKernel({
  cpu(request: ModelRequest, { linearAlgebra: la }) {
    const { site, staticField, hottest, strongest, states } = request;
    const choices = new Choices(request.frozen);
    const reach = zeemanReach(site, strongest);
    const found = lowestStates(
      site,
      staticField,
      states
        ? { count: states }
        : { window: THERMAL_WINDOW * BOLTZMANN * hottest + reach, kT: BOLTZMANN * hottest + reach, error: FOR_MOMENTS },
      la,
      choices,
    );
    const lowest = { ...found, ...(states && found.resolvent && firstStates(found, states)) };
    const enlargement = new Enlargement(request, lowest, choices, la);
    const settles = (residuals: (round: number) => Residuals): boolean =>
      range(MOST_ROUNDS).some((round) => enlargement.settles(residuals(round)));
    const isSettled =
      lowest.values.length === dimensionOf(site) ||
      (settles(() => enlargement.ofResponse()) && (strongest === 0 || settles((round) => enlargement.ofFields(round))));
    const { energies, moments } = enlargement.model();
    const firstLeftOut = (found.values.at(lowest.values.length) ?? found.next) - found.values[0] - reach;
    return { energies, moments, isSettled, firstLeftOut, choices: choices.made };
  },
});
