/** The spectrum of one component, refined where it changes until it stands. */
import { largestDifference, largestMagnitude } from '@spindrift/epr';
import { gridPoints } from '@spindrift/numerics';
import type { Piece } from './average/histogram.js';
import { halvedTiles, TILE_SPAN } from './average/mesh.js';
import { type Averager, type Patch, type Sum } from './averager.js';
import { chooseMethod } from './method.js';
import type { Plan } from './plan.js';
import { rememberedSum } from './remembered.js';
import type { Method } from './system/molecule.js';

/** What a run settled on. */
export interface Discretisation {
  readonly method: Method;
  readonly methodError: number;
  /** Left out if widths are frequencies in a field sweep. */
  readonly plan?: Plan;
  /** On either side of an explicit strain. */
  readonly steps: number;
  /** Left out where the directions are not refined. */
  readonly patches?: readonly Patch[];
  readonly error: number;
}

export interface Outcome {
  readonly settled: Discretisation;
  /** On the axis, by part. */
  readonly curves: Map<number, Float64Array>;
}

type Leaf = Patch & { readonly pieces: Piece[] };

/** The leaves that replaced one patch. */
interface Family {
  readonly parent: Leaf;
  readonly leaves: Leaf[];
  /** The most that this changed the spectrum, once that is asked for. */
  size?: number;
}

const FEWEST_STEPS = 6;
/** For one explicit strain, and for two. */
const MOST_STEPS = [384, 48];
const [FINEST_MESH, MOST_PATCHES] = [4096, 3000];
/** Refinement stops at this much work, under a minute for a small spin, or at so many times that of the first mesh if that is more. */
const MOST_WORK = { least: 8e6, perFirst: 100 };
/** Halving the mesh leaves a third of the change as error, if all is smooth. */
const ERROR_PER_CHANGE = 0.4;

const childrenOf = ({ block, directions }: Patch): Patch[] =>
  Array.isArray(directions) || directions.size >= FINEST_MESH
    ? []
    : halvedTiles(directions).map((tile) => ({ block, directions: tile }));

/** Doubles the nodes of the explicit strains, on a mesh of the given size. */
async function settleStrains(
  averager: Averager,
  method: Method,
  size: number,
  tolerance: number,
): Promise<{ steps: number; error: number }> {
  let before: Float64Array | undefined;
  for (let steps = FEWEST_STEPS; ; steps *= 2) {
    averager.distribute(method, steps);
    if (averager.species.molecule.explicitStrains === 0) return { steps, error: 0 };
    const { curve: now, peak } = averager.shown(await averager.sumOf(averager.cover(size)));
    const error = before ? (ERROR_PER_CHANGE * largestDifference(before, now)) / (peak || 1) : Infinity;
    if (error <= tolerance || steps >= MOST_STEPS[averager.species.molecule.explicitStrains - 1])
      return { steps, error };
    before = now;
  }
}

/** Halves the mesh on the patches whose last halving changed the spectrum most. */
async function refine(averager: Averager, tolerance: number): Promise<{ sum: Sum; patches: Patch[]; error: number }> {
  const sum: Sum = new Map();
  const compute = async (patches: Patch[]): Promise<Leaf[]> => {
    const leaves: Leaf[] = [];
    await averager.run(patches, (pieces, index) => {
      averager.add(sum, pieces);
      leaves.push({ ...patches[index], pieces });
    });
    return leaves;
  };
  const before = averager.work;
  const first = await compute(averager.cover(TILE_SPAN));
  const limit = before + Math.max(MOST_WORK.least, MOST_WORK.perFirst * (averager.work - before));
  const settled = first.filter((leaf) => childrenOf(leaf).length === 0);
  let parents = first.filter((leaf) => childrenOf(leaf).length > 0);
  let families: Family[] = [];
  let error = 0;
  /** What the last halving changed, in all families. */
  const changes: Sum = new Map();
  const addChange = (to: Sum, { parent, leaves }: Family, sign: number): Sum =>
    averager.add(
      averager.add(to, parent.pieces, -sign),
      leaves.flatMap(({ pieces }) => pieces),
      sign,
    );
  const sizeOf = (family: Family): number =>
    (family.size ??= largestMagnitude(averager.shown(addChange(new Map(), family, 1)).curve));
  while (parents.length > 0) {
    const done = averager.work;
    const children = await compute(parents.flatMap(childrenOf));
    for (const parent of parents) {
      const family = { parent, leaves: children.splice(0, childrenOf(parent).length) };
      averager.add(sum, parent.pieces, -1);
      addChange(changes, family, 1);
      families.push(family);
    }
    error = (ERROR_PER_CHANGE * largestMagnitude(averager.shown(changes).curve)) / (averager.shown(sum).peak || 1);
    if (error <= tolerance || families.length > MOST_PATCHES + first.length) break;
    const open = families.filter(({ leaves }) => childrenOf(leaves[0]).length > 0);
    const largest = open.reduce((most, family) => Math.max(most, sizeOf(family)), 0);
    let affordable = (parents.length * (limit - averager.work)) / (averager.work - done);
    const chosen = new Set(
      open
        .filter((family) => sizeOf(family) >= largest / 2)
        .sort((a, b) => sizeOf(b) - sizeOf(a))
        .filter(({ leaves }) => (affordable -= leaves.length) >= 0),
    );
    for (const family of chosen) addChange(changes, family, -1);
    families = families.filter((family) => !chosen.has(family));
    parents = [...chosen].flatMap(({ leaves }) => leaves);
  }
  const patches = [...settled, ...families.flatMap(({ leaves }) => leaves)].map(({ block, directions }) => ({
    block,
    directions,
  }));
  return { sum, patches, error };
}

/** The patches of an earlier run in today's frames, unless a symmetry has changed. */
function thawed({ blocks }: Averager, patches: readonly Patch[]): Patch[] | undefined {
  const moved = patches.flatMap(({ block, directions }): Patch[] => {
    const symmetry = blocks[block]?.symmetry;
    if (Array.isArray(directions)) return symmetry?.octants === -1 ? [{ block, directions }] : [];
    return symmetry?.octants === directions.symmetry.octants
      ? [{ block, directions: { ...directions, symmetry } }]
      : [];
  });
  return moved.length === patches.length && new Set(moved.map(({ block }) => block)).size === blocks.length
    ? moved
    : undefined;
}

export async function solveComponent(averager: Averager, frozen?: Discretisation): Promise<Outcome> {
  const { grid, tolerance } = averager.problem.options;
  // A mesh of size m has 8m² nodes on the hemisphere.
  const size = grid ? Math.ceil(Math.sqrt(gridPoints(grid) / 8)) : TILE_SPAN;
  const { method, methodError } = frozen ?? (await chooseMethod(averager));
  if (frozen) averager.distribute(method, frozen.steps);
  const { steps, error } = frozen ?? (await settleStrains(averager, method, size, tolerance / 2));
  const settled = { method, methodError, steps, error, plan: averager.species.isConvolved ? averager.plan : undefined };
  const isFixed = grid !== undefined || averager.blocks.every(({ symmetry }) => !symmetry);
  const patches = isFixed ? averager.cover(size) : frozen?.patches && thawed(averager, frozen.patches);
  if (patches) {
    const sum = await (frozen ? rememberedSum(averager, patches) : averager.sumOf(patches));
    return { settled: { ...settled, patches: isFixed ? undefined : patches }, curves: averager.curves(sum) };
  }
  const known = frozen ? 0 : error;
  const refined = await refine(averager, Math.max(tolerance / 2, tolerance - known));
  return {
    settled: { ...settled, error: known + refined.error, patches: refined.patches },
    curves: averager.curves(refined.sum),
  };
}
