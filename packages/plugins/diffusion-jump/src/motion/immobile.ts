/** Brown's equation for a particle that cannot turn, in the frame of its easy axis and in units of τ_D. */
import { esdirkPropagator, type Vector } from '@spindrift/core';
import { Harmonics, macrospinOperator } from '@spindrift/macrospin';
import { BandedLu, SparseBuilder, type SparseMatrix, type Workspace } from '@spindrift/numerics';
import type { Particle } from '../particle.js';
import { areParallel, dot, frameAbout, intoFrame, plus, ZERO } from '../vectors.js';
import { boltzmannState, observerOf } from './boltzmann.js';
import { firstOf, KEPT_BYTES, type Motion, type Setting } from './motion.js';

/** The anisotropy keeps |m| and the field changes it by one, so numbering by |m| first gives the narrowest band. */
function placesOf(basis: Harmonics): Int32Array {
  const places = new Int32Array(basis.size);
  for (let m = 0, place = 0; m <= basis.order; m++)
    for (let l = m; l <= basis.degree; l++)
      for (const signed of m ? [m, -m] : [0]) places[basis.index(l, signed)] = place++;
  return places;
}

function forEachEntry(matrix: SparseMatrix, visit: (row: number, column: number, entry: number) => void): void {
  for (let row = 0; row < matrix.rows; row++)
    for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) visit(row, matrix.column[k], matrix.real[k]);
}

/** Solves with 1 − step·A(h). */
export class BrownResolvent {
  readonly #places: Int32Array;
  readonly #matrix: SparseMatrix & { real: Float64Array };
  /** The constant part of A and those of h_x, h_y and h_z, on the pattern of the matrix. */
  readonly #parts: Float64Array[];
  readonly #workspace: Workspace;
  readonly #spare: BandedLu;
  readonly #kept = new Map<number, BandedLu>();
  readonly #mostKept: number;
  #factors: BandedLu;
  readonly #resident: Float64Array;

  constructor({ barrier, damping }: Particle, basis: Harmonics, workspace: Workspace) {
    const { constant, field } = macrospinOperator(basis, {
      damping,
      anisotropy: [ZERO, ZERO, [0, 0, barrier / damping]],
      diffusion: 1 / 2,
    });
    const places = (this.#places = placesOf(basis));
    const builder = new SparseBuilder(basis.size, basis.size);
    for (const part of [constant, ...field]) forEachEntry(part, (i, j) => builder.add(places[i], places[j], 1));
    const pattern = builder.build();
    this.#parts = [constant, ...field].map((part, index) => {
      const entries = new Float64Array(pattern.column.length);
      forEachEntry(part, (i, j, entry) => {
        let k = pattern.rowStart[places[i]];
        while (pattern.column[k] !== places[j]) k++;
        entries[k] += index === 0 ? entry : entry / (2 * damping);
      });
      return entries;
    });
    this.#matrix = { ...pattern, real: new Float64Array(pattern.column.length) };
    this.#workspace = workspace;
    this.#factors = this.#spare = new BandedLu(pattern, 'real', workspace);
    this.#mostKept = KEPT_BYTES / (40 * basis.size * (basis.order + 3));
    this.#resident = workspace.float64(basis.size);
  }

  /** With a `key`, the factors are kept for the next call with that key, while there is room. */
  factorise([hx, hy, hz]: Vector, step: number, key = NaN): void {
    const known = this.#kept.get(key);
    this.#factors = known ?? this.#spare;
    if (known) return;
    if (!Number.isNaN(key) && this.#kept.size < this.#mostKept)
      this.#kept.set(key, (this.#factors = new BandedLu(this.#matrix, 'real', this.#workspace)));
    const [{ real }, [constant, x, y, z]] = [this.#matrix, this.#parts];
    for (let k = 0; k < real.length; k++) real[k] = -step * (constant[k] + hx * x[k] + hy * y[k] + hz * z[k]);
    this.#factors.factorise(this.#matrix, { re: -1, im: 0 });
  }

  solve(state: Float64Array): void {
    const [places, resident] = [this.#places, this.#resident];
    for (let i = 0; i < places.length; i++) resident[places[i]] = state[i];
    this.#factors.solve(resident);
    for (let i = 1; i < places.length; i++) state[i] = resident[places[i]];
  }
}

/** The motion of a fixed particle whose implicit steps `solve` takes, given h in its frame and the step over τ_D. */
export function fixedMotion(
  setting: Setting,
  axis: Vector,
  basis: Harmonics,
  solve: (h: Vector, step: number, state: Float64Array, time: number) => void,
): Motion {
  const { particle, field, line } = setting;
  const frame = frameAbout(axis, line);
  // Precession has a sense, so the field is reversed not by inversion but by half a turn about y.
  const signs = new Float64Array(basis.size);
  basis.forEach((l, m, index) => (signs[index] = (-1) ** l * (m < 0 ? -1 : 1)));
  return {
    isLinear: true,
    step: esdirkPropagator.stepper(
      {
        solve: (time, step, state) => solve(intoFrame(frame, field(time)), step / particle.diffusionTime, state, time),
      },
      setting,
    ),
    isotropic: () => firstOf(basis.size),
    equilibrium: (h) => boltzmannState(particle.barrier, intoFrame(frame, h), basis),
    observe: observerOf(basis, frame),
    reverse: line && ((state) => signs.forEach((sign, k) => (state[k] *= sign))),
    opposite: ([x, y, z]) => plus([-x, -y, -z], 2 * dot([x, y, z], frame[1]), frame[1]),
  };
}

export function immobileMotion(setting: Setting, axis: Vector, degree: number): Motion {
  const basis = new Harmonics(degree, setting.line && areParallel(setting.line, axis) ? 0 : degree);
  const resolvent = new BrownResolvent(setting.particle, basis, setting.workspace);
  return fixedMotion(setting, axis, basis, (h, step, state, time) => {
    resolvent.factorise(h, step, setting.repeats ? time : NaN);
    resolvent.solve(state);
  });
}
