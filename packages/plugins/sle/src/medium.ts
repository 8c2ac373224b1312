import type { WignerLimits } from '@spindrift/core';
import type { Director } from '@spindrift/epr';
import { wignerSmallD, type SparseMatrix } from '@spindrift/numerics';
import type { Model } from './model.js';
import { bodySeries, CONSTANT, type BodyTerm } from './orientation/body-function.js';
import { orientationSpace, type OrientationSpace, type Sheet } from './orientation/space.js';

/** The motion for one direction of the field. All spin blocks share it. */
export class Medium {
  readonly space: OrientationSpace;
  readonly root: readonly BodyTerm[];
  /** With axial symmetry about the field, M minus the coherence order is conserved. */
  readonly isAxial: boolean;
  readonly #model: Model;
  readonly #drift: readonly BodyTerm[];
  /** The angle from the axis that M refers to, to the field, along which spins are quantised. */
  readonly #tilt: number;
  readonly #diffusion = new Map<Sheet, SparseMatrix>();
  readonly #mixings: number[][] = [];

  constructor(model: Model, limits: WignerLimits, { tilt, azimuth }: Director) {
    this.#model = model;
    this.space = orientationSpace(limits, model.factors);
    const rate = { f: CONSTANT, M: 0, re: model.relaxation + model.exchange, im: 0 };
    this.root = bodySeries(model.root, azimuth);
    this.#drift = [...bodySeries(model.drift, azimuth), rate];
    this.#tilt = tilt;
    this.isAxial = !model.isFixed && tilt === 0 && model.root.every(({ M }) => M === 0);
  }

  /** Γ + r */
  diffusion(sheet: Sheet): SparseMatrix {
    const matrix = this.#diffusion.get(sheet) ?? this.space.diffusion(this.#model.rates, this.#drift, sheet);
    this.#diffusion.set(sheet, matrix);
    return matrix;
  }

  /** How the function with projection m multiplies each Q_m′: by d^l_mm′(tilt). */
  mixing(l: number, m: number): readonly number[] {
    const weights = (this.#mixings[l * l + l + m] ??= []);
    if (weights.length > 0) return weights;
    for (let from = -l; from <= l; from++)
      weights.push(this.#tilt === 0 ? Number(from === m) : wignerSmallD(l, m, from, this.#tilt));
    return weights;
  }
}
