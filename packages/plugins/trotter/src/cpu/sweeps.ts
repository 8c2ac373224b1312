/**
 * Applies layers in few sweeps over the state. The sites are cut into groups whose tiles fit the cache. A diagonal
 * factor can act on any tiling, so the last group of one layer and the first of the next share a sweep: a layer
 * costs one sweep up to 23 spins (24 in f32), and two beyond.
 */
import { address, lazyKernels, range, splitKernels, type Team, type Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/sweeps.js';
import type { Layer } from '../machine.js';

const kernels = lazyKernels<Exports>(bytes);
const split = splitKernels<Exports>(bytes);

/** In bits of the number of 16-byte vectors. A gathered tile has 128 kB, in runs of at least 256 bytes. */
const [GATHERED, WIDEST_SPAN, LEAST_LOW, MOST_LOW] = [13, 9, 12, 14];

interface Group {
  readonly tiling: number;
  readonly tiles: number;
  /** The sites that it rotates. */
  readonly sites: readonly number[];
}

function groupsOf(sites: number, single: number, workspace: Workspace): Group[] {
  const bits = sites - single;
  const group = (run: number, first: number, span: number): Group => {
    const [low, high] = [range(run + single), range(first + single, first + span + single)];
    const inside = [...low, ...high];
    const outside = range(sites).filter((site) => !inside.includes(site));
    const tiling = workspace.int32([sites, inside.length, run, span, first, ...inside, ...outside]);
    return { tiling: address(tiling), tiles: 2 ** outside.length, sites: span > 0 ? high : low };
  };
  if (bits <= GATHERED) return [group(bits, bits, 0)];
  const count = Math.max(1, Math.ceil((bits - MOST_LOW) / WIDEST_SPAN));
  let first = Math.max(LEAST_LOW, bits - WIDEST_SPAN * count);
  const groups = [group(first, first, 0)];
  for (let left = count; left > 0; left--) {
    const span = Math.ceil((bits - first) / left);
    groups.push(group(GATHERED - span, first, span));
    first += span;
  }
  return groups;
}

export function sweeper(
  sites: number,
  isSingle: boolean,
  team: Team,
  workspace: Workspace,
): (state: number, layer: Layer, isDone: boolean) => void {
  const single = Number(isSingle);
  const groups = groupsOf(sites, single, workspace);
  const factors = workspace.float64(2 * (1 + sites + sites ** 2));
  const table = workspace.reserve(16 * 2 ** Math.min(sites, MOST_LOW + single));
  const scratch = workspace.reserve(team.seats * kernels().scratchBytes());
  const lanes = isSingle ? 4 : 2;
  let [tangents, earlier] = [0, 1].map(() => workspace[isSingle ? 'float32' : 'float64'](lanes * sites));
  /** The group that the layer before has not yet rotated. */
  let owed: Group | undefined;

  return (state, layer, isDone) => {
    [tangents, earlier] = [earlier, tangents];
    for (let k = 0; k < tangents.length; k++)
      tangents[k] = (isSingle && k < 2 ? -1 : 1) * layer.tangents[k >> (1 + single)];
    factors.set(layer.factors);
    const sweep = ({ tiles, tiling }: Group, before: number, diagonal: number): void => {
      if (!isDone)
        split(team, 'sweep', tiles, single, state, tiling, before, diagonal, table, tangents.byteOffset, scratch);
    };
    const first = owed ?? groups[0];
    if (!isDone) kernels().tabulate(single, table, first.tiling, factors.byteOffset);
    sweep(first, owed ? earlier.byteOffset : 0, factors.byteOffset);
    const others = groups.filter((group) => group !== first && group.sites.some((site) => layer.tangents[site] !== 0));
    owed = others.pop();
    for (const group of others) sweep(group, 0, 0);
  };
}
