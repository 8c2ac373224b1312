/** One sweep over a state of spins 1/2: on each tile, rotations, a diagonal factor, and rotations again. */
import { applyPhases, fillTable, Tiling } from './sweeps/phases';
import { rotate } from './sweeps/rotations';

const WORK_BYTES = 1 << 14;
/** Of a seat: the work space of the phases, and one gathered tile. */
const SCRATCH_BYTES = WORK_BYTES + (16 << 13);

export function scratchBytes(): i32 {
  return SCRATCH_BYTES;
}

/** Four runs at a time, so that their cache misses overlap. */
function copyRuns(to: usize, toStride: usize, from: usize, fromStride: usize, runs: i32, bytes: usize): void {
  const together = min(runs, 4);
  for (
    let run = 0;
    run < runs;
    run += together, to += usize(together) * toStride, from += usize(together) * fromStride
  ) {
    for (let k: usize = 0; k < bytes; k += 64) {
      for (let r = 0, p = from + k, q = to + k; r < together; r++, p += fromStride, q += toStride) {
        v128.store(q, v128.load(p));
        v128.store(q, v128.load(p, 16), 16);
        v128.store(q, v128.load(p, 32), 32);
        v128.store(q, v128.load(p, 48), 48);
      }
    }
  }
}

// prettier-ignore
function sweepTile<T>(tile: i32, state: usize, tiling: Tiling, before: usize, factors: usize, table: usize, after: usize, work: usize): void {
  const run = tiling.run, span = tiling.span, first = tiling.first;
  const between = first - run;
  const home = state + (usize(((tile & ((1 << between) - 1)) << run) | ((tile >> between) << (first + span))) << 4);
  const at = span > 0 ? work + WORK_BYTES : home;
  const from = span > 0 ? run : 0;
  const site = (span > 0 ? first : 0) + i32(sizeof<T>() === 4);
  if (span > 0) copyRuns(at, 16 << run, home, 16 << first, 1 << span, 16 << run);
  if (before) rotate<T>(at, run + span, from, before + 16 * site);
  if (factors) applyPhases<T>(at, tile, tiling, factors, table, work);
  if (after) rotate<T>(at, run + span, from, after + 16 * site);
  if (span > 0) copyRuns(home, 16 << first, at, 16 << run, 1 << span, 16 << run);
}

/** `before` and `after` are the tangents of all sites, a vector each. They and `factors` may be 0. */
// prettier-ignore
export function sweep(tile: i32, seat: i32, single: i32, state: usize, tiling: usize, before: usize, factors: usize, table: usize, after: usize, scratch: usize): void {
  const work = scratch + seat * SCRATCH_BYTES;
  if (single) sweepTile<f32>(tile, state, changetype<Tiling>(tiling), before, factors, table, after, work);
  else sweepTile<f64>(tile, state, changetype<Tiling>(tiling), before, factors, table, after, work);
}

/** `table` has 16 bytes for each amplitude of a tile. */
export function tabulate(single: i32, table: usize, tiling: usize, factors: usize): void {
  if (single) fillTable<f32>(table, changetype<Tiling>(tiling), factors);
  else fillTable<f64>(table, changetype<Tiling>(tiling), factors);
}
