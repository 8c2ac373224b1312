/** The line shapes of a contour, and its derivatives for fits. */
import { largest, addMultiple, type Widths } from '@spindrift/numerics';
import { tallyOf, type Census } from '../levels/census.js';
import type { SolvedShell } from '../levels/levels.js';
import { occupancyOf, populationsOf } from '../levels/populations.js';
import { Band, type BandInput } from '../lines/band.js';
import { NotLinear, stickChanges, type Direction } from '../lines/response.js';
import { Nodes, stepOf } from '../lines/sticks.js';
import { KELVIN } from '../units.js';
import { changesOf } from './levels.js';
import { planAll, type Context, type Plan } from './plan.js';
import type { Molecule, Problem } from './problem.js';

export interface Contour extends Problem {
  readonly axis: Float64Array;
}

/** Lines from less than this share of the largest population are below the rounding of the convolution. */
const FAINT = 1e-16;
/** The relative step of the differences of Boltzmann factors and line shapes. */
const STEP = 1e-6;

export function shapesOf({ model, widths }: Molecule): { widths: Widths[]; shapeOf: number[][] } {
  const sums = model.states.map((a) => model.states.map((b) => a.width + b.width));
  const manifoldsOf = (a: number, b: number): string =>
    String([model.states[a].manifold, model.states[b].manifold].sort());
  const joined = new Set(model.moments.map(({ bra, ket }) => manifoldsOf(bra, ket)));
  const used = [...new Set(sums.flatMap((row, a) => row.filter((_, b) => joined.has(manifoldsOf(a, b)))))];
  return {
    widths: used.map((own) => ({ ...widths, lorentzian: widths.lorentzian + own })),
    shapeOf: sums.map((row) => row.map((own) => used.indexOf(own))),
  };
}

/** Leaves out the lines that cannot show. */
export function thinned<T extends BandInput>(input: T, { axis, minIntensity }: Contour, widths: readonly Widths[]): T {
  const { low, high } = new Nodes(axis, widths[0], 1);
  const reach = Math.max(...widths.map(({ gaussian, lorentzian }) => (lorentzian > 0 ? Infinity : 6 * gaussian)));
  const range = [Math.max(input.range[0], low - reach), Math.min(input.range[1], high + reach)];
  return { ...input, range, minIntensity, leastPopulation: FAINT * input.populations.peak };
}

/** All that a neighbour may change in one molecule, besides its terms. */
function settingsOf({ molecules, temperatures, populations }: Problem, m: number): number[] {
  const { weight, model, partition = 0 } = molecules[m];
  const { gaussian, lorentzian } = shapesOf(molecules[m]).widths[0];
  const { rotational, vibrational, spin } = temperatures;
  return [
    rotational,
    vibrational,
    spin,
    partition,
    gaussian,
    lorentzian,
    weight,
    ...populations.map(([, own]) => own),
    ...model.moments.map(({ strength }) => strength),
  ];
}

function directionOf(
  band: Band,
  { census, input }: Plan,
  problem: Problem,
  terms: Map<string, number>,
  base: readonly number[],
  change: readonly number[],
): Direction {
  const { model } = input;
  const given = change.slice(7, 7 + problem.populations.length);
  const strengths = change.slice(7 + given.length);
  const moves = [...terms.keys()].some((key) => model.manifolds[band.levels.rotor.manifoldOf(key)].initial);
  if (!moves && [...change.slice(0, 4), ...given].every((own) => own === 0))
    return { terms, strengths, occupancyChange: (_, shifts) => new Float64Array(shifts.length) };
  if (moves && new Set(base.slice(0, 3)).size > 1) throw new NotLinear();
  const shells = census.tallies.map((own) => own.map(({ manifold, f }) => band.levels.at(manifold, f)));
  const shifts = shells.map((own) => own.map((shell) => shell.shifts(terms)));
  const widest = largest(shifts.flat().map(largest));
  const size = Math.min(
    1,
    STEP / Math.max(widest / (30 * KELVIN * base[0]), ...[0, 1, 2].map((i) => Math.abs(change[i] / base[i]))),
  );
  const [rotational, vibrational, spin, partition] = base.map((own, i) => own + size * change[i]);
  const temperatures = { rotational, vibrational, spin };
  const moved = (shell: SolvedShell, own: Float64Array): Float64Array => addMultiple(shell.energies.slice(), size, own);
  const tallies: Census['tallies'] = shells.map((own, m) =>
    own.map((shell, i) => ({ ...tallyOf(model, shell, temperatures), energies: moved(shell, shifts[m][i]) })),
  );
  const fractions = problem.populations.map(([name, own], i) => [name, own + size * given[i]] as const);
  const occupancy = occupancyOf(
    band.levels,
    populationsOf(model, { ...census, tallies }, temperatures, fractions, partition || undefined),
  );
  return {
    terms,
    strengths,
    occupancyChange(shell, own) {
      const before = band.sideOf(shell).occupancy;
      return occupancy(shell, moved(shell, own)).map((after, i) => (after - before[i]) / size);
    },
  };
}

/** The factor by which `a` is a multiple of `b`, if it is one. */
function ratioOf(a: readonly number[], b: readonly number[]): number | undefined {
  const pivot = b.reduce((best, value, i) => (Math.abs(value) > Math.abs(b[best]) ? i : best), 0);
  const ratio = a[pivot] / b[pivot];
  return a.every((value, i) => Math.abs(value - ratio * b[i]) <= 1e-7 * Math.abs(value)) ? ratio : undefined;
}

function changesOfMolecule(
  problem: Contour,
  neighbours: readonly Contour[],
  plan: Plan,
  m: number,
  context: Context,
  totals: Float64Array[],
): void {
  const termChanges = changesOf(problem, neighbours, m)?.map((own) => new Map(own));
  const [widths] = shapesOf(plan.molecule).widths;
  const nodes = new Nodes(problem.axis, widths, plan.choices.steps?.[0] ?? stepOf(widths));
  if (
    !termChanges ||
    !nodes.fitsGrid ||
    [problem, ...neighbours].some(({ molecules }) => shapesOf(molecules[m]).widths.length > 1)
  )
    throw new NotLinear();
  const [base, keys] = [settingsOf(problem, m), [...new Set(termChanges.flatMap((own) => [...own.keys()]))]];
  const vectors = neighbours.map((other, n) => [
    ...settingsOf(other, m).map((own, i) => own - base[i]),
    ...keys.map((key) => termChanges[n].get(key) ?? 0),
  ]);
  // Neighbours on one line, as those on both sides of a parameter are, share a direction.
  const leaders: number[] = [];
  const shares = vectors.map((vector, n) => {
    if (vector.every((own) => own === 0)) return undefined;
    const known = leaders.findIndex((leader) => ratioOf(vector, vectors[leader]) !== undefined);
    return known < 0 ? [leaders.push(n) - 1, 1] : [known, ratioOf(vector, vectors[leaders[known]]) ?? 0];
  });
  if (leaders.length === 0) return;
  if (base[6] === 0 || base.slice(7 + problem.populations.length).includes(0)) throw new NotLinear();
  const band = new Band(thinned(plan.input, problem, [widths]), context.linearAlgebra);
  const directions = leaders.map((n) =>
    directionOf(band, plan, problem, termChanges[n], base, vectors[n].slice(0, base.length)),
  );
  const { heights, changes } = stickChanges(band, nodes, directions);
  const spectra = leaders.map((n, d) => {
    const [gaussian, lorentzian, weight] = vectors[n].slice(4);
    if ((gaussian !== 0 && widths.gaussian === 0) || (lorentzian !== 0 && widths.lorentzian === 0))
      throw new NotLinear();
    if (gaussian === 0 && lorentzian === 0) return nodes.spectrumOf(addMultiple(changes[d], weight / base[6], heights));
    const size =
      STEP / Math.max(Math.abs(gaussian / widths.gaussian) || 0, Math.abs(lorentzian / widths.lorentzian) || 0);
    const wider = nodes.spectrumOf(heights, {
      gaussian: widths.gaussian + size * gaussian,
      lorentzian: widths.lorentzian + size * lorentzian,
    });
    return addMultiple(
      nodes.spectrumOf(addMultiple(changes[d], weight / base[6] - 1 / size, heights)),
      1 / size,
      wider,
    );
  });
  for (const [n, share] of shares.entries()) if (share) addMultiple(totals[n], share[1], spectra[share[0]]);
}

/** One for each neighbour, or none at all where differences must serve. */
export async function contourChanges(
  problem: Contour,
  neighbours: readonly Contour[],
  context: Context,
): Promise<Float64Array[]> {
  const fixed = ({ axis, range, minIntensity }: Contour): string =>
    String([axis.length, axis[0], axis.at(-1), range, minIntensity]);
  if (problem.fields || problem.lists.length > 0 || neighbours.some((other) => fixed(other) !== fixed(problem)))
    return [];
  const totals = neighbours.map(() => new Float64Array(problem.axis.length));
  try {
    for (const [m, plan] of (await planAll(problem, false, context)).entries())
      changesOfMolecule(problem, neighbours, plan, m, context, totals);
  } catch (error) {
    if (error instanceof NotLinear) return [];
    throw error;
  }
  return totals;
}
