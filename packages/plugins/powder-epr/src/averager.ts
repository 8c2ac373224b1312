/** Cuts the average of one component into patches of directions, runs them, and adds them up. */
import type { TaskContext } from '@spindrift/core';
import { axisRange, largestMagnitude } from '@spindrift/epr';
import type { Piece } from './average/histogram.js';
import { partialSpectrum, type Unit } from './average/kernel.js';
import { tilesOf } from './average/mesh.js';
import { symmetryOf, type Symmetry } from './average/symmetry.js';
import { Detector, valuesAt } from './detection.js';
import { withDiagonaliser } from './lines/diagonaliser.js';
import { matricesOf } from './lines/operators.js';
import type { Block, Matrices, WeightedView } from './model.js';
import { detectionOf, keptPlan, planOf, type Plan } from './plan.js';
import type { Problem, Species } from './problem.js';
import type { Survey } from './survey.js';
import type { Method } from './system/molecule.js';
import { gridViews, normalised, viewAlong } from './system/sample.js';
import { FREE_GAMMA } from './units.js';

export type Context = Pick<TaskContext, 'reduce' | 'linearAlgebra' | 'warn' | 'chose' | 'freeze' | 'frozen'>;

export interface Patch {
  /** Its place in `blocks`. */
  readonly block: number;
  readonly directions: Unit['directions'];
}

/** The unbroadened spectrum, by part and class of width. */
export type Sum = Map<number, Map<number, Float64Array>>;

const VIEWS_PER_UNIT = 64;
/** Beside the free electron's 1. The errors of fainter spectra are held against this. */
const SILENT_AREA = 1e-9;

function listedViews(
  { crystal, angles, sample, options, sweep }: Problem,
  { isConvolved }: Species,
): WeightedView[] | undefined {
  const { grid, seed, separate } = options;
  if (crystal)
    return crystal.map(({ view, angle, site, orientation }) => ({
      view,
      weight: (angles?.length ?? 1) / crystal.length,
      part: separate === 'sites' ? site : separate === 'orientations' ? orientation : angle,
    }));
  if (sample === 'solution') return [{ view: viewAlong(normalised([1, 1, 1])), weight: 1, part: 0 }];
  if (!grid || (isConvolved && sweep.along === 'field')) return undefined;
  return gridViews({ ...grid, seed });
}

export class Averager {
  diagonalizations = 0;
  /** The diagonalisations, and the other work as so many more. */
  work = 0;
  readonly plan: Plan;
  blocks: { block: Block; matrices: Matrices; symmetry?: Symmetry }[] = [];
  /** The directions, where they are not a mesh. */
  readonly views?: WeightedView[];
  readonly #detector?: Detector;
  readonly #range: [number, number];

  constructor(
    readonly problem: Problem,
    readonly species: Species,
    readonly axis: Float64Array,
    readonly context: Context,
    survey: Survey,
    earlier?: Plan,
  ) {
    const { molecule, ladder, isConvolved } = species;
    const steepest = isConvolved ? 0 : matricesOf(molecule.blocks(ladder.rough, 0)[0]).steepest;
    this.plan = keptPlan(planOf(problem, species, axis, steepest, survey), earlier);
    this.#detector = this.plan.bins && new Detector(this.plan.bins, detectionOf(problem, species));
    this.#range = axisRange(axis);
    this.views = listedViews(problem, species);
  }

  /** Sets `blocks`, for so many steps on either side of each explicit strain. */
  distribute(method: Method, steps: number, findsSymmetry = !this.views): void {
    const { sweep, probe } = this.problem;
    const { molecule } = this.species;
    const field = sweep.along === 'field' ? sweep.fixed / FREE_GAMMA : Math.max(sweep.fixed, 1);
    this.blocks = molecule.blocks(method, steps).map((block) => {
      const matrices = matricesOf(block);
      if (!findsSymmetry) return { block, matrices };
      const symmetry = withDiagonaliser(matrices, probe, this.context.linearAlgebra, (solver) =>
        symmetryOf(solver, molecule.tensors, field),
      );
      return { block, matrices, symmetry };
    });
  }

  /** All directions of all blocks, with `size` cells along a quarter circle where there is a mesh. */
  cover(size: number): Patch[] {
    return this.blocks.flatMap(({ symmetry }, block): Patch[] => {
      if (symmetry && symmetry.octants >= 0)
        return tilesOf(symmetry, size).map((directions) => ({ block, directions }));
      const views = this.views ?? [{ view: viewAlong([0, 0, 1]), weight: 1, part: 0 }];
      return Array.from({ length: Math.ceil(views.length / VIEWS_PER_UNIT) }, (_, i) => ({
        block,
        directions: views.slice(i * VIEWS_PER_UNIT, (i + 1) * VIEWS_PER_UNIT),
      }));
    });
  }

  /** Hands the pieces of each patch, with its block's weight, to `take` in order. */
  async run(
    patches: readonly Patch[],
    take: (pieces: Piece[], index: number) => void,
    maySeparate = true,
  ): Promise<void> {
    const { probe, options } = this.problem;
    const shared = { probe, target: this.plan.target, byTransition: maySeparate && options.separate === 'transitions' };
    const units = patches.map(({ block, directions }): Unit => ({
      ...shared,
      matrices: this.blocks[block].matrices,
      directions,
    }));
    await this.context.reduce(
      partialSpectrum,
      units,
      (_, { pieces, diagonalizations, work }, index) => {
        this.work += work;
        this.diagonalizations += diagonalizations;
        take(pieces, index);
      },
      undefined as void,
    );
  }

  async sumOf(patches: readonly Patch[], maySeparate = true): Promise<Sum> {
    const sum: Sum = new Map();
    await this.run(patches, (pieces) => this.add(sum, pieces), maySeparate);
    return sum;
  }

  add(sum: Sum, pieces: readonly Piece[], sign = 1): Sum {
    for (const { part, widthClass, first, values } of pieces) {
      const classes = sum.get(part) ?? new Map<number, Float64Array>();
      const curve = classes.get(widthClass) ?? new Float64Array(this.plan.bins?.count ?? this.axis.length);
      for (let i = 0; i < values.length; i++) curve[first + i] += sign * values[i];
      sum.set(part, classes.set(widthClass, curve));
    }
    return sum;
  }

  /** The spectrum of all parts over the range of the axis, on the internal grid, and the height that errors are held against. */
  shown(sum: Sum): { curve: Float64Array; peak: number } {
    const { bins } = this.plan;
    const [first, last] = bins
      ? this.#range.map((x) => Math.round((x - bins.start) / bins.step))
      : [0, this.axis.length - 1];
    const all: Sum = new Map(sum.size === 1 ? [[0, [...sum.values()][0]]] : []);
    for (const classes of sum.size === 1 ? [] : sum.values())
      this.add(
        all,
        [...classes].map(([widthClass, values]) => ({ part: 0, widthClass, first: 0, values })),
      );
    const classes = all.get(0);
    const whole = classes ? this.#detected(classes) : new Float64Array(last + 1);
    const curve = whole.slice(first, last + 1);
    // Beside all lines, the spectrum sinks into their rounding errors.
    const silent = SILENT_AREA / this.plan.target.width ** (this.problem.sweep.harmonic + 1);
    return { curve, peak: Math.max(largestMagnitude(curve), 1e-4 * largestMagnitude(whole), silent) };
  }

  /** On the axis, by part. */
  curves(sum: Sum): Map<number, Float64Array> {
    const { bins } = this.plan;
    return new Map(
      [...sum].map(([part, classes]) => [
        part,
        bins ? valuesAt(this.#detected(classes), bins, this.axis) : this.#detected(classes),
      ]),
    );
  }

  #detected(classes: Map<number, Float64Array>): Float64Array {
    return this.#detector?.detect(classes) ?? [...classes.values()][0];
  }
}
