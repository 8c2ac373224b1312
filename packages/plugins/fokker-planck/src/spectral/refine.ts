/** The search for a basis and steps at which a result stands still. */
import { bytesOf, MOST_BYTES, type Basis, type Family } from './expansion.js';

export interface Accuracy {
  readonly tolerance: number;
  readonly basis?: Basis;
  readonly timeStep?: number;
}

export interface Resolution {
  readonly basis: Basis;
  /** Into how many parts each coarse step is cut. */
  readonly substeps: number;
}

export interface Refinement<Result> {
  run(this: void, resolution: Resolution): Result;
  /** The largest change among the numbers that miss the tolerance; 0 if none does. */
  gap(this: void, coarse: Result, fine: Result): number;
  /** A gap below this that no longer shrinks is rounding. */
  readonly noise: number;
  /** The coarse steps of a run, if it has any. */
  readonly steps?: number;
}

const SUBSTEPS = [1, 2, 3, 5, 8, 12, 18, 27, 40];
const GROWTH = 1.2;
/** No refinement is begun that would take more operations: about two minutes. */
const MOST_OPERATIONS = 4e11;

/** A level gains a factor of 7 or more, so its error is well below this share of its change from the level before. */
export const errorOf = (coarse: number, fine: number): number => Math.abs(fine - coarse) / 3;

export function operationsOf(family: Family, { basis, substeps }: Resolution, steps = 0): number {
  const { size, band } = family.shape(basis);
  return size * (10 * band ** 2 + (20 * band + 60) * steps * substeps);
}

/**
 * Runs ever finer levels until two agree, raising the basis, the steps or both, whichever still changes the result.
 * With `frozen` it runs only that. What the job fixes stays fixed, and is compared with something coarser.
 */
export function refine<Result>(
  family: Family,
  { basis: fixed, timeStep }: Accuracy,
  { run, gap, noise, steps }: Refinement<Result>,
  frozen?: Resolution,
): { coarse: Result; fine: Result; resolution: Resolution } {
  if (frozen) {
    const fine = run(frozen);
    return { coarse: fine, fine, resolution: frozen };
  }
  const levelOf = (basisLevel: number, stepLevel: number): Resolution => ({
    basis: (fixed ?? family.basis).map((size) => Math.max(2, Math.round(size * GROWTH ** (basisLevel - 1)))),
    substeps: steps === undefined ? 1 : SUBSTEPS[stepLevel],
  });
  const results = new Map<string, Result>();
  const resultAt = (resolution: Resolution): Result => {
    const key = JSON.stringify(resolution);
    const result = results.get(key) ?? run(resolution);
    results.set(key, result);
    return result;
  };
  const isAffordable = (next: Resolution): boolean =>
    (fixed !== undefined || bytesOf(family, next.basis, steps !== undefined) < MOST_BYTES) &&
    operationsOf(family, next, steps) < MOST_OPERATIONS;

  for (let basisLevel = 1, stepLevel = 1, before = Infinity; ;) {
    const resolution = levelOf(basisLevel, stepLevel);
    const [coarse, fine] = [levelOf(basisLevel - 1, stepLevel - 1), resolution].map(resultAt);
    const now = gap(coarse, fine);
    if (now === 0 || (now > before / 2 && now < noise)) return { coarse, fine, resolution };
    const between = resultAt(levelOf(basisLevel - 1, stepLevel));
    const [ofBasis, ofSteps] = [gap(between, fine), gap(coarse, between)];
    // A change that is small beside the other may be only an echo of it.
    const growsBasis = !fixed && ofBasis >= ofSteps / 10;
    const growsSteps = !timeStep && steps !== undefined && ofSteps >= ofBasis / 10;
    [basisLevel, stepLevel, before] = [basisLevel + Number(growsBasis), stepLevel + Number(growsSteps), now];
    const isLast = Math.max(basisLevel, stepLevel) === SUBSTEPS.length;
    if (!(growsBasis || growsSteps) || isLast || !isAffordable(levelOf(basisLevel, stepLevel)))
      return { coarse, fine, resolution };
  }
}
