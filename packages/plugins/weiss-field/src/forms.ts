/**
 * Every estimator of a pair of trajectories is Re(W·Σ factor·σ_left·σ_right). The components σ are the number 1, the
 * three of the total spin, and three for each site.
 */
import { forEachPair, type Modulation, type Moments } from '@spindrift/quench';
import type { Problem } from './problem.js';

export interface Forms {
  /** The moment that each form adds to, and the modulation that multiplies it. */
  readonly targets: readonly { readonly place: number; readonly modulation?: Modulation }[];
  /** Where the products of each form start. */
  readonly starts: Int32Array;
  /** Left and right of each product. */
  readonly indices: Int32Array;
  readonly factors: Float64Array;
  /** Whether the components of single sites occur. */
  readonly bySite: boolean;
}

const [ONE, TOTAL, SITES] = [0, 1, 4];
const AXES = [0, 1, 2];

export function componentCount(sites: number): number {
  return SITES + 3 * sites;
}

export function formsOf({ quench: { model, pairs }, parts }: Problem, at: Moments): Forms {
  const sites = model.spins.length;
  const targets: Forms['targets'][number][] = [];
  const [starts, indices, factors]: number[][] = [[], [], []];
  const add = (left: number, right = ONE, factor = 1): void => {
    if (factor === 0) return;
    indices.push(left, right);
    factors.push(factor);
  };
  const form = (place: number, fill: () => void, modulation?: Modulation): void => {
    targets.push({ place, modulation });
    starts.push(factors.length);
    fill();
  };
  const spin = (site: number, axis: number): number => SITES + 3 * site + axis;

  form(at.norm, () => add(ONE));
  if (at.total >= 0) for (const a of AXES) form(at.total + a, () => add(TOTAL + a));
  if (at.local >= 0) for (let k = 0; k < 3 * sites; k++) form(at.local + k, () => add(SITES + k));
  pairs.forEach(([i, j], pair) => {
    for (const a of AXES)
      for (const b of AXES) form(at.correlation + 9 * pair + 3 * a + b, () => add(spin(i, a), spin(j, b)));
  });
  // Only the symmetric part is used, so one triangle does for both. The terms i = j are δ_ab/4, not σ_i^a·σ_i^b.
  const square = (a: number, b: number): void => {
    const factor = a === b ? 1 : 2;
    add(TOTAL + a, TOTAL + b, factor);
    for (let site = 0; site < sites; site++) add(spin(site, a), spin(site, b), -factor);
    if (a === b) add(ONE, ONE, sites / 4);
  };
  if (at.square >= 0)
    for (const a of AXES) for (const b of AXES.slice(a)) form(at.square + 3 * a + b, () => square(a, b));
  const energy = (part: Problem['parts'][number]): void => {
    add(ONE, ONE, part.constant);
    part.fields.forEach((field, k) => add(SITES + k, ONE, field));
    forEachPair(part, model.lattice, (i, j, tensor) => {
      for (const a of AXES) for (const b of AXES) add(spin(i, a), spin(j, b), tensor[a][b]);
    });
  };
  if (at.energy >= 0) for (const part of parts) form(at.energy, () => energy(part), part.modulation);

  return {
    targets,
    starts: Int32Array.from([...starts, factors.length]),
    indices: Int32Array.from(indices),
    factors: Float64Array.from(factors),
    bySite: indices.some((index) => index >= SITES),
  };
}
