/** Solves in larger and larger bases, until the levels that are wanted stand still. */
import { JobError, type TaskContext } from '@spindrift/core';
import { largest, total } from '@spindrift/numerics';
import type { Wanted } from '../models/model.js';
import type { Permutation } from '../molecule.js';
import { KHZ_PER_HARTREE, KHZ_PER_WAVENUMBER } from '../units.js';
import { gridFor, shapesOf, type Grid } from './grid.js';
import { solveSpecies } from './kernel.js';
import { levelsOf, probesOf, type TriatomicLevel } from './multiplets.js';
import type { Well } from './well.js';

export interface Converged {
  readonly grid: Grid;
  readonly levels: readonly TriatomicLevel[];
  /** In kHz. */
  readonly zeroPoint: number;
  readonly warnings: readonly string[];
}

const MARGIN = 500 * KHZ_PER_WAVENUMBER;
/** The window of the search for named levels, in quanta of the stiffest vibration. */
export const WIDEST_WINDOW = 5;
const LAST_STAGE = 6;

export async function converge(
  well: Well,
  group: readonly Permutation[],
  wanted: Wanted,
  context: Pick<TaskContext, 'map'>,
): Promise<Converged> {
  const isSymmetric = group.some((p) => p.join() === '0,2,1');
  const [quantum, probes] = [Math.max(...well.quanta), probesOf(well, group)];
  const highest = largest(wanted.precise);
  const gap = 0.002 * quantum;
  const solve = async (stage: number, maxEnergy: number, jMax: number) => {
    const window = maxEnergy / KHZ_PER_HARTREE + 3 * gap;
    const grid = gridFor(well, window, jMax, stage, isSymmetric);
    const potential = Float64Array.from(shapesOf(grid), well.potential);
    const tolerance = Math.min(1e-7 * quantum, (0.05 * wanted.tolerance) / KHZ_PER_HARTREE);
    const samples = probes.flatMap((own) => own.map(({ shape }) => shape));
    const common = {
      grid,
      potential,
      jMax,
      window,
      limit: well.bottom + total(well.quanta) * 0.75 + window,
      quantum,
      tolerance,
      precise: stage < 0 ? [] : [0, ...wanted.precise],
      samples,
    };
    const states = (
      await context.map(solveSpecies, isSymmetric ? [0, 1].map((species) => ({ ...common, species })) : [common])
    ).flat();
    const ground = states.filter(({ J }) => J === 0).reduce((a, b) => (b.energy < a.energy ? b : a), states[0]);
    if (!ground)
      throw new JobError(['system', 'rotor', 'surface'], 'binds no state; check the unit of its terms, and its cap');
    const below = states.filter(({ energy }) => energy < ground.energy + window);
    return {
      grid,
      ground,
      levels: levelsOf(below, ground, group, probes, gap).filter(
        ({ energy }) => energy <= maxEnergy + gap * KHZ_PER_HARTREE,
      ),
    };
  };

  let { maxEnergy } = wanted;
  for (let window = 0.3; maxEnergy === undefined; window *= 2.5) {
    const { levels } = await solve(-1, window * quantum * KHZ_PER_HARTREE, highest);
    const places = wanted.matter(levels);
    if (places) maxEnergy = largest(places.map((place) => levels[place].energy)) + MARGIN;
    else if (2.5 * window > WIDEST_WINDOW) maxEnergy = window * quantum * KHZ_PER_HARTREE;
  }
  const limit = maxEnergy;

  const first = Math.min(3, Math.max(0, Math.round(Math.log10((3e-6 * quantum * KHZ_PER_HARTREE) / wanted.tolerance))));
  let before = await solve(first, limit, highest);
  for (let stage = first + 1; ; stage++) {
    const [earlier, now] = [before, await solve(stage, limit, wanted.jMax)];
    const shift = Math.abs(now.ground.energy - earlier.ground.energy) * KHZ_PER_HARTREE;
    const levels = now.levels
      .filter(({ energy }) => energy <= limit)
      .map((level) => {
        const alike = earlier.levels.filter(
          (own) => own.J === level.J && own.parity === level.parity && own.states.length === level.states.length,
        );
        return {
          ...level,
          convergence: Math.max(shift, Math.min(MARGIN, ...alike.map(({ energy }) => Math.abs(energy - level.energy)))),
        };
      });
    const own = (wanted.matter(levels) ?? []).map((place) => levels[place]);
    const change = largest(own.map(({ convergence }) => convergence));
    const isDone = change <= wanted.tolerance && own.every(({ isClear }) => isClear);
    before = now;
    if (!isDone && stage < LAST_STAGE) continue;
    const warnings = [
      !isDone &&
        `the levels still change by ${(change / KHZ_PER_WAVENUMBER).toPrecision(2)} cm-1 in the largest basis; ask for lower ones, or a larger options.tolerance`,
      !own.every(({ isClear }) => isClear) &&
        'the basis is too small to tell the permutation symmetry of some levels, so their spin states may be wrong',
      own.some(({ states }) => states.some(({ atEdge }) => atEdge > 1e-5)) &&
        'a state has amplitude at the edge of the grid; it may be unbound, or the surface too flat there',
      now.ground.energy < well.bottom && "a state lies below the surface's minimum, so the surface has a hole",
    ].filter((warning) => warning !== false);
    return { grid: now.grid, levels, zeroPoint: now.ground.energy * KHZ_PER_HARTREE, warnings };
  }
}
